//! Random plants that must get the same answers when they are stated or solved in another way.

mod common;
mod networks;

use common::{plant, with_setting};
use hedgeplan_core::{Engine, Method, Plan, Plant, Solution, Solver};
use networks::{check_rules, random_network, random_network_with_lots, random_separable_plant, valid_plants};
use serde_json::{Value, json};

fn solve(scenario: &Value, method: Method) -> Solution {
    let solution = Solver::new(plant(scenario), method).finish();
    check_rules(&plant(scenario), &solution.plan);
    solution
}

/// Odd seeds are separable.
fn either_kind(seed: u64) -> Value {
    if seed % 2 == 1 { random_separable_plant(seed) } else { random_network(seed) }
}

/// With demand in every period and none of it certain, so that the polish reaches every product.
fn smooth(mut scenario: Value) -> Value {
    for demand in
        scenario["products"].as_array_mut().unwrap().iter_mut().filter_map(|product| product.get_mut("demand"))
    {
        demand["cv"] = json!(demand["cv"].as_f64().unwrap().max(0.2));
        demand["mean"]
            .as_array_mut()
            .unwrap()
            .iter_mut()
            .for_each(|mean| *mean = json!(mean.as_f64().unwrap().max(20.0)));
    }
    scenario
}

/// The largest change of a start, as a share of its product's mean start or mean demand.
fn largest_move(plant: &Plant, before: &Plan, after: &Plan) -> f64 {
    let of_product = |i: usize| {
        let periods = plant.periods.len();
        let demand: f64 = (0..periods).map(|t| plant.products[i].forecast(t)).sum();
        let size = demand.max(before.production(i).iter().sum()).max(1.0) / periods as f64;
        let moves = before.production(i).into_iter().zip(after.production(i));
        moves.map(|(before, after)| (after - before).abs() / size).fold(0.0, f64::max)
    };
    (0..plant.products.len()).map(of_product).fold(0.0, f64::max)
}

#[test]
fn a_lock_at_the_planned_value_changes_nothing() {
    for (seed, scenario, plant) in valid_plants(40, |seed| smooth(either_kind(seed))) {
        for method in [Method::Det, Method::Sbo] {
            let planned = solve(&scenario, method);
            let mut locked = scenario.clone();
            for (i, product) in
                plant.products.iter().enumerate().filter(|(i, _)| !(*i as u64 + seed / 2).is_multiple_of(3))
            {
                let lock =
                    |t: usize| if t < 2 { Some(planned.plan.production(i)[t]) } else { product.sourcing.lock_in(t) };
                locked["products"][i]["locked"] = (0..plant.periods.len()).map(lock).collect();
            }
            let again = solve(&locked, method);
            let moved = largest_move(&plant, &planned.plan, &again.plan);
            assert!(moved < 0.03, "seed {seed}, {method:?}: {moved}");
        }
    }
}

#[test]
fn a_yield_is_the_same_as_taking_more_of_everything() {
    for (seed, scenario, plant) in valid_plants(30, |seed| smooth(either_kind(seed))) {
        let mut rescaled = scenario.clone();
        for product in rescaled["products"].as_array_mut().unwrap() {
            let share = product.as_object_mut().unwrap().remove("yield").unwrap().as_f64().unwrap();
            for (field, factor) in
                [("unit_cost", 1.0 / share), ("steps", 1.0 / share), ("components", 1.0 / share), ("locked", share)]
            {
                product.get_mut(field).into_iter().for_each(|value| multiply(value, factor));
            }
        }
        for method in [Method::Det, Method::Sbo] {
            let [with_yield, without] = [&scenario, &rescaled].map(|scenario| solve(scenario, method));
            assert!(
                with_yield.share_of_profit(with_yield.fitted_profit - without.fitted_profit).abs() < 4e-4,
                "seed {seed}"
            );
            for (i, product) in plant.products.iter().enumerate() {
                for (started, good) in with_yield.plan.production(i).into_iter().zip(without.plan.production(i)) {
                    assert!(
                        (started * product.sourcing.yield_share - good).abs() < 1.0,
                        "seed {seed}, {method:?}: {started} and {good}"
                    );
                }
            }
        }
    }
}

/// Every number in it.
fn multiply(value: &mut Value, factor: f64) {
    match value {
        Value::Array(values) => values.iter_mut().for_each(|value| multiply(value, factor)),
        Value::Object(values) => values.values_mut().for_each(|value| multiply(value, factor)),
        Value::Number(number) => *value = json!(number.as_f64().unwrap() * factor),
        _ => {}
    }
}

/// An unused component makes a plant coupled, and changes nothing else.
fn coupled(mut scenario: Value) -> Value {
    let products = scenario["products"].as_array_mut().unwrap();
    products[0]["components"] = json!({"Air": 1});
    products.push(json!({"name": "Air", "unit_cost": 0, "holding_cost": 0}));
    scenario
}

#[test]
fn on_a_separable_plant_each_engines_bound_holds_for_the_others_plans() {
    for (seed, scenario, _) in valid_plants(40, |seed| smooth(random_separable_plant(seed))) {
        let scenario = with_setting(with_setting(scenario, "first_sample", json!(256)), "max_sample", json!(256));
        let by = |engine: &str| solve(&with_setting(scenario.clone(), "engine", json!(engine)), Method::Sbo);
        let solutions = [by("gradient"), by("cutting-plane"), solve(&coupled(scenario.clone()), Method::Sbo)];
        let engines = solutions.each_ref().map(|solution| solution.engine.unwrap());
        assert_eq!(engines, [Engine::Gradient, Engine::CuttingPlane, Engine::PrimalDual]);
        let best = solutions.iter().map(|solution| solution.fitted_profit).fold(f64::NEG_INFINITY, f64::max);
        for solution in &solutions {
            let [over, under] = [solution.bound.unwrap() - best, best - solution.fitted_profit]
                .map(|gap| solution.share_of_profit(gap));
            assert!(over > -1e-5 && under < 5e-4, "seed {seed}, {:?}: {over} and {under}", solution.engine);
        }
    }
}

#[test]
fn no_plan_earns_more_than_its_bound_or_has_dust() {
    let any_kind = |seed: u64| match seed % 3 {
        0 => with_setting(random_network_with_lots(seed), "max_steps", json!(20)),
        _ => either_kind(seed),
    };
    for (seed, scenario, plant) in valid_plants(60, any_kind) {
        for method in Method::PAPER {
            let solution = solve(&scenario, method);
            assert!(solution.bound.unwrap() >= solution.fitted_profit, "seed {seed}, {method:?}: {solution:?}");
            // Demand is at least 20, where there is any.
            for (i, product) in plant.products.iter().enumerate() {
                let is_dust =
                    |(t, start): (usize, f64)| start > 0.0 && start < 0.01 && product.sourcing.lock_in(t).is_none();
                assert!(
                    !solution.plan.production(i).into_iter().enumerate().any(is_dust),
                    "seed {seed}, {method:?}: {:?}",
                    solution.plan
                );
            }
        }
    }
}
