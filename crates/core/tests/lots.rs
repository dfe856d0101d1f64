//! Plans for plants with lots, against published answers, enumeration and a plain simulation.

mod common;
mod networks;

use common::{assert_near, certain, plant, true_profit, with_setting};
use hedgeplan_core::{Comparison, Method, Report, Solver, Status, run_serially};
use networks::{check_rules, random_network_with_lots, simulate, valid_plants};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus as Random};
use serde_json::{Value, json};

const COMPUTED: [Method; 5] = [Method::Det, Method::Sbo, Method::Dis, Method::Safety, Method::Target];

fn compare(scenario: &Value, methods: &[Method]) -> Report {
    let report = run_serially(Comparison::new(plant(scenario), methods), &mut ()).unwrap();
    report.results.iter().for_each(|result| drop(check_rules(&report.plant, &result.solution.plan)));
    report
}

fn on_one_machine(periods: usize, capacity: f64, products: Value) -> Value {
    json!({"periods": periods, "machines": [{"name": "M", "capacity": capacity}], "products": products})
}

/// The example of Wagner and Whitin (1958), whose least cost is 864.
#[test]
fn wagner_and_whitins_example_is_solved_and_proven_by_every_method() {
    let product = json!({
        "name": "P", "margin": 500, "holding_cost": 1, "unit_cost": 0,
        "demand": certain(json!([69, 29, 36, 61, 61, 26, 34, 67, 45, 67, 79, 56])),
        "setup_cost": [85, 102, 102, 101, 98, 114, 105, 86, 119, 110, 98, 114],
    });
    for result in compare(&json!({"periods": 12, "machines": [], "products": [product]}), &Method::PAPER).results {
        assert_near(500.0 * 630.0 - result.score.profit.mean, 864.0, 1e-6);
        assert_near(result.solution.decided_costs.unwrap(), 864.0, 1e-6);
        assert_eq!(result.solution.status, Status::Converged);
    }
}

#[test]
fn one_product_with_certain_demand_is_exact_over_a_long_horizon() {
    for seed in 0..8 {
        let mut random = Random::seed_from_u64(seed);
        let [demand, setup] =
            [100, 900].map(|most| Vec::from_iter((0..52).map(|_| f64::from(random.random_range(1..most)))));
        let mut least = vec![0.0];
        for end in 1..=52 {
            let with_last_run =
                |run: usize| least[run] + setup[run] + (run..end).map(|t| (t - run) as f64 * demand[t]).sum::<f64>();
            least.push((0..end).map(with_last_run).fold(f64::INFINITY, f64::min));
        }
        let product = json!({"name": "P", "margin": 1000, "holding_cost": 1, "usage": {"M": 1}, "setup_cost": setup, "demand": certain(json!(demand))});
        let det = compare(&on_one_machine(52, 1e6, json!([product])), &[Method::Det]).results.remove(0);
        assert_near(1000.0 * demand.iter().sum::<f64>() - det.score.profit.mean, least[52], 1e-6);
        assert_near(det.solution.bound.unwrap(), det.score.profit.mean, 1e-6);
    }
}

/// Each pattern's best quantities come from the solver without lots, and every plan is judged by the exact expectation.
#[test]
fn with_random_demand_no_pattern_of_setups_does_better() {
    for (seed, count, periods) in [(1, 1, 5), (2, 1, 5), (3, 2, 3), (4, 2, 3)] {
        let mut random = Random::seed_from_u64(seed);
        let product = |i: usize| {
            let mean = Vec::from_iter((0..periods).map(|_| random.random_range(30..120)));
            let demand = json!({"kind": "lognormal", "mean": mean, "cv": random.random_range(0.2..0.7)});
            json!({"name": format!("P{i}"), "margin": 10, "holding_cost": 0.6, "usage": {"M": 1}, "demand": demand})
        };
        let (plain, setup_cost, setup_time) =
            (on_one_machine(periods, 280.0, (0..count).map(product).collect()), 70.0, 25.0);
        let profit = |plan: &hedgeplan_core::Plan| {
            let runs = (0..count).flat_map(|i| plan.production(i)).filter(|units| *units > 0.0).count();
            true_profit(&plant(&plain), plan) - setup_cost * runs as f64
        };
        let with_pattern = |pattern: usize| {
            let (mut fixed, runs) = (plain.clone(), |i: usize, t: usize| pattern >> (i * periods + t) & 1 == 1);
            let room = |t: usize| 280.0 - setup_time * (0..count).filter(|i| runs(*i, t)).count() as f64;
            fixed["machines"][0]["capacity"] = (0..periods).map(room).collect();
            (0..count).for_each(|i| {
                fixed["products"][i]["locked"] = (0..periods).map(|t| (!runs(i, t)).then_some(0)).collect()
            });
            profit(&Solver::new(plant(&fixed), Method::Sbo).finish().plan)
        };
        let best = (0..1 << (count * periods)).map(with_pattern).fold(f64::NEG_INFINITY, f64::max);
        let mut scenario = common::with_each(plain.clone(), "products", &["setup_cost"], json!(setup_cost));
        scenario = common::with_each(scenario, "products", &["setup_time"], json!({"M": setup_time}));
        let sbo = compare(&scenario, &[Method::Sbo]).results.remove(0).solution;
        assert_near(profit(&sbo.plan), best, 0.02 * setup_cost);
        assert!(sbo.bound.unwrap() > best && sbo.status == Status::Unproven, "seed {seed}");
    }
}

#[test]
fn every_plan_for_a_random_network_keeps_its_lots_and_earns_what_is_scored() {
    let scenario = |seed: u64| {
        let mut scenario = with_setting(random_network_with_lots(seed), "max_steps", json!(20));
        scenario["fill_rate_target"] = json!(0.7);
        scenario
    };
    let mut proven = 0;
    for (seed, _, plant) in valid_plants(50, scenario) {
        let methods = &COMPUTED[..if seed % 5 == 0 { 5 } else { 3 }];
        let report = run_serially(Comparison::new(plant, methods), &mut ()).unwrap();
        let det = &report.results[0].solution;
        for result in &report.results {
            let ((mean, error), profit) = (simulate(&report.plant, &result.solution.plan, 2000), result.score.profit);
            let rounding = 1e-7 * (1.0 + mean.abs());
            assert!(
                (profit.mean - mean).abs() <= 4.0 * error + 2.0 * profit.half_width + rounding,
                "seed {seed}: {profit:?} and {mean}"
            );
            assert!(seed % 2 == 0 || mean <= det.bound.unwrap() + rounding, "seed {seed}: {mean} is over the bound");
        }
        proven += usize::from(det.status == Status::Converged);
    }
    assert!(proven > 10, "{proven}");
}

/// Too large for branch and bound, so the plan and the bound are found independently of each other.
#[test]
fn on_a_crowded_machine_the_plan_comes_near_its_bound() {
    let mut random = Random::seed_from_u64(1);
    let product = |i: usize| {
        let demand = Vec::from_iter((0..12).map(|_| random.random_range(60..140)));
        json!({"name": format!("P{i}"), "margin": 500, "holding_cost": 1 + i % 4, "usage": {"M": 1}, "demand": certain(json!(demand)),
               "initial_stock": 100, "setup_cost": random.random_range(200..900), "setup_time": {"M": 30}, "backorder_cost": (i < 3).then_some(4)})
    };
    let det = compare(&on_one_machine(12, 1600.0, (0..15).map(product).collect()), &[Method::Det]).results.remove(0);
    assert!((1e-9..0.02).contains(&det.solution.gap_in_costs().unwrap()), "{:?}", det.solution.gap_in_costs());
    assert!(det.score.load[0].iter().filter(|load| **load > 1595.0).count() > 2);
}

#[test]
fn slow_movers_get_the_whole_units_that_earn_most() {
    // The chance of selling a first, second and third unit, times the margin: 6, 3, 1; 2.4, 1.2, 0.4; 1.2, 0.6, 0.2.
    let demand = json!({"kind": "discrete", "values": [0, 1, 2, 3], "weights": [4, 3, 2, 1]});
    let product = |margin: usize| json!({"name": format!("P{margin}"), "margin": margin, "holding_cost": 0, "usage": {"M": 1}, "demand": demand});
    let mut scenario = on_one_machine(1, 3.5, json!([10, 4, 2].map(product)));
    scenario["whole_units"] = json!(true);
    let plan = compare(&scenario, &[Method::Sbo]).results.remove(0).solution.plan;
    assert_eq!([0, 1, 2].map(|i| plan.production(i)[0]), [2.0, 1.0, 0.0]);
}

#[test]
fn whole_units_leave_a_plan_of_large_quantities_as_steady_as_it_was() {
    let mut whole = common::paper_plant();
    whole["whole_units"] = json!(true);
    let [plain, whole] =
        [common::paper_plant(), whole].map(|own| compare(&own, &[Method::Sbo]).results.remove(0).solution);
    assert_eq!(whole.status, Status::Converged);
    for i in 0..5 {
        plain
            .plan
            .production(i)
            .into_iter()
            .zip(whole.plan.production(i))
            .for_each(|(any, whole)| assert_near(whole, any, 2.5));
    }
}

#[test]
fn a_minimum_lot_is_made_or_skipped_by_what_it_earns() {
    // Of a lot of 100, 30 sell on average and 70 are held, so it pays from a margin of 7/3.
    for (margin, made) in [(2.2, 0.0), (2.5, 100.0)] {
        let demand = json!({"kind": "poisson", "mean": 30});
        let product = json!({"name": "P", "margin": margin, "holding_cost": 1, "usage": {"M": 1}, "min_lot": 100, "demand": demand});
        for result in compare(&on_one_machine(1, 500.0, json!([product])), &[Method::Det, Method::Sbo]).results {
            assert_eq!(result.solution.plan.production(0), [made]);
        }
    }
}

#[test]
fn a_fill_rate_target_is_met_with_the_fewest_pallets() {
    // Of normal demand with mean 100 and sd 20, 120 units serve 98.3% and 140 serve 99.8%.
    let demand = json!({"kind": "normal", "mean": 100, "sd": 20});
    let product = json!({"name": "P", "margin": 1, "holding_cost": 1, "usage": {"M": 1}, "lot_multiple": 20, "demand": demand, "fill_rate_target": 0.99});
    let target = |capacity| {
        compare(&on_one_machine(1, capacity, json!([product])), &[Method::Target]).results.remove(0).solution
    };
    assert_eq!((target(500.0).plan.production(0), target(500.0).status.is_solved()), (vec![140.0], true));
    assert_eq!((target(135.0).plan.production(0), target(135.0).status), (vec![120.0], Status::TargetMissed));
}

#[test]
fn a_search_can_be_stopped_at_any_step_and_always_ends_alike() {
    let plant = plant(&with_setting(random_network_with_lots(2), "max_steps", json!(5)));
    let mut solver = Solver::new(plant.clone(), Method::Sbo);
    while solver.step().is_none() {
        check_rules(&plant, &solver.solution().plan);
    }
    assert_eq!(solver.solution().plan, Solver::new(plant, Method::Sbo).finish().plan);
}
