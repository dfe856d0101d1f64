//! Plants whose lots could trap a search.

mod common;
mod networks;

use common::{assert_near, plant};
use hedgeplan_core::scenario::Scenario;
use hedgeplan_core::{Comparison, Method, MethodResult, run_serially};
use serde_json::{Value, json};

fn solve(periods: usize, machines: Value, products: Value, method: Method) -> MethodResult {
    let plant = plant(&json!({"periods": periods, "machines": machines, "products": products}));
    let result = run_serially(Comparison::new(plant.clone(), &[method]), &mut ()).unwrap().results.remove(0);
    networks::check_rules(&plant, &result.solution.plan);
    result
}

fn normal(mean: f64, sd: f64) -> Value {
    json!({"kind": "normal", "mean": mean, "sd": sd})
}

fn machine(capacity: f64) -> Value {
    json!([{"name": "M", "capacity": capacity}])
}

#[test]
fn a_hair_of_excess_is_cut_from_its_own_machine() {
    let machines =
        json!([{"name": "M", "capacity": 100}, {"name": "K", "capacity": 50, "overtime": 50, "overtime_cost": 0.5}]);
    let product = json!({"name": "A", "demand": normal(500.0, 0.0), "margin": 10, "usage": {"M": 1, "K": 1}, "setup_time": {"M": 1e-6}});
    assert_near(solve(1, machines, json!([product]), Method::Det).score.profit.mean, 2000.0 - 25.0, 1e-3);
}

#[test]
fn a_pallet_of_material_is_bought_only_if_it_pays() {
    // About 500 are sold, for 3 each.
    for (pallet, bought) in [(500, 500.0), (5000, 0.0)] {
        let products = json!([
            {"name": "A", "demand": normal(100.0, 20.0), "margin": 3, "holding_cost": 0.1, "components": {"C": 1}, "usage": {"M": 1}},
            {"name": "C", "unit_cost": 1, "holding_cost": 0.02, "lot_multiple": pallet},
        ]);
        assert_eq!(
            solve(5, machine(400.0), products, Method::Sbo).solution.plan.production(1).iter().sum::<f64>(),
            bought
        );
    }
}

#[test]
fn a_component_that_only_locks_need_gets_its_runs_chosen() {
    let products = json!([
        {"name": "A", "demand": normal(0.0, 0.0), "components": {"C": 1}, "usage": {"M": 1}, "locked": [0, 40, 40, 40]},
        {"name": "C", "holding_cost": 0.01, "setup_cost": 500, "usage": {"M": 1}},
        {"name": "D", "demand": normal(50.0, 10.0), "margin": 5, "usage": {"M": 1}},
    ]);
    let starts = solve(4, machine(1000.0), products, Method::Sbo).solution.plan.production(1);
    starts.into_iter().zip([0.0, 120.0, 0.0, 0.0]).for_each(|(start, best)| assert_near(start, best, 1e-6));
}

#[test]
fn a_target_is_met_though_sales_earn_nothing() {
    let product = json!({"name": "A", "demand": {"kind": "poisson", "mean": 3}, "margin": 0, "holding_cost": 0.001,
                         "setup_cost": 400, "fill_rate_target": 0.95, "usage": {"M": 1}});
    let score = solve(12, machine(1000.0), json!([product]), Method::Target).score;
    assert!(score.fill_rate.mean > 0.945);
    assert_near(score.profit.mean, -400.0, 1.0);
}

#[test]
fn machines_share_a_batch_that_neither_could_make() {
    let machines = json!([{"name": "M", "capacity": 60}, {"name": "K", "capacity": 60}]);
    let product = json!({"name": "A", "demand": normal(100.0, 5.0), "margin": 10, "usage": {"M": 1, "K": 1}, "lot_multiple": 100});
    assert_eq!(
        solve(3, machines, json!([product]), Method::Sbo)
            .solution
            .plan
            .production(0)
            .iter()
            .map(|units| units.round())
            .collect::<Vec<_>>(),
        [100.0; 3]
    );
}

#[test]
fn stock_that_no_plan_can_avoid_is_not_a_decided_cost() {
    let products = json!([
        {"name": "A", "demand": normal(100.0, 0.0), "margin": 10, "holding_cost": 1, "setup_cost": 150, "usage": {"M": 1}},
        {"name": "Dead", "demand": normal(1.0, 0.0), "holding_cost": 1, "initial_stock": 1e5, "usage": {"M": 1}},
    ]);
    assert_near(solve(4, machine(1000.0), products, Method::Det).solution.decided_costs.unwrap(), 500.0, 1e-6);
}

#[test]
fn billions_of_multiples_are_counted_exactly() {
    let product = json!({"name": "A", "demand": normal(1.9e9, 0.0), "margin": 10, "usage": {"M": 1}, "min_lot": 2e9, "lot_multiple": 1});
    assert_eq!(solve(1, machine(1e10), json!([product]), Method::Det).solution.plan.production(0), [2e9]);
}

#[test]
fn a_yield_decides_the_same_costs_as_the_usage_that_it_amounts_to() {
    // Half of the orders must wait, whatever the runs.
    let decided_costs = |usage: f64, yield_share: f64| {
        let product = json!({"name": "A", "demand": normal(100.0, 0.0), "margin": 50, "holding_cost": 1, "backorder_cost": 10,
                             "setup_cost": 5, "usage": {"M": usage}, "yield": yield_share});
        solve(4, machine(100.0), json!([product]), Method::Det).solution.decided_costs.unwrap()
    };
    assert_near(decided_costs(2.0, 1.0), 20.0, 1e-6);
    assert_near(decided_costs(1.0, 0.5), 20.0, 1e-6);
}

#[test]
fn a_vast_demand_for_one_user_of_a_component_makes_none_of_it_for_another() {
    let products = json!([
        {"name": "Vast", "demand": normal(1e7, 0.0), "margin": 1, "yield": 1e-6, "components": {"C": 1}, "usage": {"M": 1}},
        {"name": "B", "demand": normal(50.0, 0.0), "margin": 10, "setup_cost": 5, "components": {"C": 1}, "usage": {"M": 1}},
        {"name": "C", "unit_cost": 1, "holding_cost": 0.01, "lead_time": 9, "initial_stock": 60},
    ]);
    assert_near(solve(4, machine(1000.0), products, Method::Det).solution.plan.production(1).iter().sum(), 60.0, 1e-6);
}

#[test]
fn a_lock_is_refused_if_the_lots_of_its_components_rule_it_out() {
    let fault = |field: &str, value: Value| {
        let mut products = json!([
            {"name": "A", "demand": normal(50.0, 0.0), "components": {"B": 1, "C": 1}, "unit_cost": 1, "locked": [null, 95]},
            {"name": "B", "usage": {"M": 1}},
            {"name": "C", "usage": {"M": 1}},
        ]);
        (1..3).for_each(|i| products[i][field] = value.clone());
        let scenario = json!({"periods": 2, "machines": machine(100.0), "products": products});
        serde_json::from_value::<Scenario>(scenario).unwrap().validate().err().map(|faults| faults.to_string())
    };
    // Each component can have a period to itself.
    assert_eq!([fault("setup_time", json!({"M": 5})), fault("lot_multiple", json!(50))], [None, None]);
    for refusal in [fault("setup_time", json!({"M": 6})), fault("lot_multiple", json!(60))] {
        assert!(
            refusal.as_ref().is_some_and(|text| text.contains("products[0].locked") && text.contains(r#""M""#)),
            "{refusal:?}"
        );
    }
}
