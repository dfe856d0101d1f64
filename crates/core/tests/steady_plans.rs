//! Quantities that a planner can read: the same for any seed, in few runs, and without dust.

mod common;

use common::*;
use hedgeplan_core::scenario::Scenario;
use hedgeplan_core::{Method, Plan, Plant, Status};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};
use statrs::distribution::{ContinuousCDF, Gamma};

/// The routes on which a product runs in a period.
fn runs(plant: &Plant, plan: &Plan, product: usize, t: usize) -> Vec<usize> {
    (0..plant.products[product].routes.len()).filter(|r| plan.quantities(product, *r)[t] > 0.0).collect()
}

#[test]
fn the_paper_plants_quantities_are_the_exact_optimums_for_any_seed() {
    // By an exact expectation; see reference/README.md.
    const BEST_FOR_P1: [f64; 10] = [300.0, 300.0, 300.0, 300.0, 251.0, 238.0, 237.0, 241.0, 250.0, 271.0];
    let (plant, first) = (plant(&paper_plant()), solve(&paper_plant(), Method::Sbo).plan);
    assert!(true_profit(&plant, &first) > 290_540.0 - 5.0);
    for seed in 2..12 {
        let plan = solve(&with_setting(paper_plant(), "seed", json!(seed)), Method::Sbo).plan;
        plan.production(0).into_iter().zip(BEST_FOR_P1).for_each(|(made, best)| assert_near(made, best, 3.0));
        for (i, product) in plant.products.iter().enumerate() {
            for (made, before) in plan.production(i).into_iter().zip(first.production(i)) {
                assert_near(made, before, 0.01 * product.demand(0).mean());
            }
        }
    }
}

#[test]
fn where_customers_wait_all_supply_is_a_quantile_of_all_orders() {
    // Sums of these gamma demands are gamma too. The product beside it has corners, and is not polished.
    let scenario = json!({"periods": 8, "machines": [{"name": "M", "capacity": 1e4}], "products": [
        {"name": "A", "usage": {"M": 1}, "margin": 10, "holding_cost": 1, "backorder_cost": 9, "initial_stock": -30,
         "demand": {"kind": "gamma", "mean": 100, "cv": 0.5}},
        {"name": "B", "usage": {"M": 1}, "demand": {"kind": "normal", "mean": 7, "sd": 0}}]});
    let (plan, mut supply) = (solve(&scenario, Method::Sbo).plan, -30.0);
    for (t, made) in plan.production(0).into_iter().enumerate() {
        let ratio = if t < 7 { 0.9 } else { 0.95 };
        supply += made;
        assert_near(supply, Gamma::new(4.0 * (t + 1) as f64, 0.04).unwrap().inverse_cdf(ratio), 2.5);
    }
    assert_eq!(plan.production(1), [7.0; 8]);
}

#[test]
fn a_sample_or_an_engine_that_was_asked_for_is_left_as_it_is() {
    assert!(solve(&paper_plant(), Method::Sbo).polish_steps > 0);
    for (name, value) in
        [("engine", json!("cutting-plane")), ("engine", json!("gradient")), ("first_sample", json!(64))]
    {
        assert_eq!(solve(&with_setting(paper_plant(), name, value), Method::Sbo).polish_steps, 0);
    }
}

#[test]
fn products_on_equal_machines_are_not_both_split_and_stay_where_they_were() {
    for result in compare(&paper_plant(), &Method::PAPER).results {
        let on = |i: usize, t: usize| runs(&plant(&paper_plant()), &result.solution.plan, i, t);
        for t in 0..10 {
            assert!(on(1, t).len() + on(3, t).len() <= 3);
            assert!([1, 3].into_iter().all(|i| t == 0 || on(i, t).iter().any(|r| on(i, t - 1).contains(r))));
        }
    }
}

/// Machines are alike for even seeds, which makes every split a tie.
fn shared_machines(seed: u64) -> Value {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let machine =
        |m: u64| json!({"name": m.to_string(), "capacity": 200 + 60 * (seed % 5), "cost": m * (seed % 3) / 4});
    let machines: Vec<Value> = (0..5).map(machine).collect();
    let product = |i: u32| {
        let own = f64::from(random.random_range(1..4));
        let mean: Vec<u32> = (0..6).map(|_| random.random_range(20..90)).collect();
        let route = |_| {
            (
                random.random_range(0..5).to_string(),
                json!(own + f64::from(random.random_range(0..2)) * (seed % 2) as f64),
            )
        };
        let usage: serde_json::Map<_, _> = (0..4).map(route).collect();
        json!({"name": i.to_string(), "margin": 12, "usage": usage, "demand": {"kind": "lognormal", "mean": mean, "cv": 0.5}})
    };
    json!({"periods": 6, "machines": machines, "products": Vec::from_iter((0..12).map(product))})
}

#[test]
fn any_plant_gets_fewer_runs_than_products_and_machines_at_no_cost() {
    for seed in 0..30 {
        let report = compare(&with_setting(shared_machines(seed), "engine", json!("gradient")), &Method::PAPER);
        for (result, t) in report.results.iter().flat_map(|result| (0..6).map(move |t| (result, t))) {
            let (plant, plan) = (&report.plant, &result.solution.plan);
            assert!((0..12).map(|i| runs(plant, plan, i, t).len()).sum::<usize>() < 12 + 5, "seed {seed}");
            assert!((0..12).all(|i| runs(plant, plan, i, t).iter().all(|r| plan.quantities(i, *r)[t] > 0.01)));
        }
        // DET's plan, as handed out, earns on the forecast what its program found.
        let (det, mut certain) =
            (&report.results[0].solution, with_each(shared_machines(seed), "products", &["demand", "cv"], json!(0)));
        for (i, product) in report.plant.products.iter().enumerate() {
            for (r, route) in product.routes.iter().enumerate() {
                certain["products"][i]["own_plan"][route.machine.to_string()] = json!(det.plan.quantities(i, r));
            }
        }
        assert_near(compare(&certain, &[Method::Own]).results[0].score.profit.mean, det.fitted_profit, 0.01);
    }
}

#[test]
fn slow_movers_converge_soon_and_mostly_on_whole_units() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let product = |i: u32| {
        let weights = [random.random_range(4..60), random.random_range(1..9), random.random_range(0..4), 1];
        json!({"name": i.to_string(), "usage": {"M": 1}, "demand": {"kind": "discrete", "values": [0, 1, 2, 5], "weights": weights}})
    };
    let products = Vec::from_iter((0..200).map(product));
    let solution =
        solve(&json!({"periods": 12, "machines": [{"name": "M", "capacity": 100}], "products": products}), Method::Sbo);
    assert!(solution.status == Status::Converged && solution.steps < 500, "{} steps", solution.steps);
    let made: Vec<f64> = (0..200).flat_map(|i| solution.plan.production(i)).collect();
    assert!(made.iter().all(|made| *made == 0.0 || *made >= 0.02));
    let whole = made.iter().filter(|made| made.fract() == 0.0).count();
    assert!(whole > made.len() * 4 / 5, "{whole}");
}

/// Two shops under flat demand draw on a depot, which is supplied from a cheap and a dear part. Its pipeline is full.
fn supply_chain() -> Value {
    let stage = |name: &str, holding: f64, flow: f64, lead_time: usize, components: Value| {
        let receipts = Vec::from_iter((0..16).map(|t| if t < lead_time { flow } else { 0.0 }));
        json!({"name": name, "unit_cost": 1, "holding_cost": holding, "lead_time": lead_time, "receipts": receipts, "components": components})
    };
    let shop = |name: &str, mean: f64, cv: f64| {
        let mut shop = stage(name, 0.31, mean, 1, json!({"Depot": 1}));
        shop["margin"] = json!(60);
        shop["initial_stock"] = json!(1.6 * cv * mean);
        shop["demand"] = json!({"kind": "gamma", "mean": mean, "cv": cv});
        shop
    };
    json!({"periods": 16, "machines": [], "products": [
        shop("Large", 900.0, 0.6), shop("Small", 20.0, 0.05), stage("Depot", 0.3, 920.0, 2, json!({"Dear": 1, "Cheap": 1})),
        stage("Dear", 0.25, 920.0, 1, json!({})), stage("Cheap", 0.0, 920.0, 2, json!({})),
    ]})
}

#[test]
fn a_supply_chains_orders_are_the_same_for_any_seed_and_no_part_comes_early() {
    let first = solve(&supply_chain(), Method::Sbo).plan;
    for seed in 2..6 {
        let plan = solve(&with_setting(supply_chain(), "seed", json!(seed)), Method::Sbo).plan;
        for (i, flow) in [900.0, 20.0, 920.0, 920.0, 920.0].into_iter().enumerate() {
            plan.production(i)
                .into_iter()
                .zip(first.production(i))
                .for_each(|(start, before)| assert_near(start, before, 0.02 * flow));
        }
        (3..14).for_each(|t| assert_near(plan.production(4)[t], plan.production(2)[t + 2], 0.1));
    }
}

#[test]
fn firm_orders_are_polished_around_but_never_blurred() {
    // Capacity is so dear that B gets just its firm orders, while they last.
    let scenario = |seed: u64| {
        json!({"periods": 6, "machines": [{"name": "M", "capacity": [200, 200, 900, 900, 900, 900]}], "settings": {"seed": seed}, "products": [
            {"name": "A", "usage": {"M": 1}, "margin": 10, "holding_cost": 1, "demand": {"kind": "gamma", "mean": 100, "cv": 0.5}},
            {"name": "B", "usage": {"M": 1}, "margin": 6, "holding_cost": 1, "demand": {"kind": "gamma", "mean": 50, "cv": 0.5},
             "firm_orders": [80, 80, 0, 0, 0, 0]}]})
    };
    let [first, second] = [1, 2].map(|seed| solve(&scenario(seed), Method::Sbo).plan.production(1));
    first[..2].iter().for_each(|made| assert_near(*made, 80.0, 0.2));
    first.iter().zip(second).for_each(|(first, second)| assert_near(*first, second, 0.3));
}

#[test]
fn a_whole_plan_can_be_locked_on_machines_that_it_fills() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(5);
    let product = |i: usize| {
        let usage: Value =
            (0..2).map(|k| (format!("M{}", (i + k * (1 + i % 3)) % 5), random.random_range(0.5..2.0))).collect();
        json!({"name": format!("P{i}"), "usage": usage, "margin": random.random_range(5..30), "demand": {"kind": "gamma", "mean": 100, "cv": 0.5}})
    };
    let products = Vec::from_iter((0..30).map(product));
    let machines = Vec::from_iter((0..5).map(|m| json!({"name": format!("M{m}"), "capacity": 500})));
    let scenario = json!({"periods": 3, "machines": machines, "products": products});
    let planned = solve(&scenario, Method::Det).plan;
    let locked = |factor: f64| {
        let mut locked = scenario.clone();
        (0..30).for_each(|i| {
            locked["products"][i]["locked"] = planned.production(i).iter().map(|start| start * factor).collect()
        });
        serde_json::from_value::<Scenario>(locked).unwrap().solve_with(&[Method::Sbo])
    };
    let report = locked(1.0).unwrap();
    assert!(report.warnings.is_empty(), "{:?}", report.warnings);
    assert!(report.results[0].score.load.iter().flatten().all(|load| (499.99..500.000001).contains(load)));
    assert!(locked(1.0001).is_err());
}
