#![allow(dead_code, reason = "each test file uses its own share of these")]

use hedgeplan_core::scenario::Scenario;
use hedgeplan_core::study::five_by_five;
use hedgeplan_core::{Comparison, Method, Plan, Plant, Report, Solution, Solver, run_serially};
use serde_json::{Value, json};
use statrs::distribution::{ContinuousCDF, Normal};
use std::sync::Arc;

pub fn plant(scenario: &Value) -> Arc<Plant> {
    Arc::new(serde_json::from_value::<Scenario>(scenario.clone()).unwrap().validate().unwrap())
}

pub fn reference(name: &str) -> Value {
    let path = format!("{}/tests/reference/{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

/// Demand without any spread.
pub fn certain(mean: Value) -> Value {
    json!({"kind": "normal", "mean": mean, "sd": 0})
}

pub fn paper_plant() -> Value {
    json!(five_by_five())
}

/// The scenario with the field at `path` set in each entry of the list `owners`.
pub fn with_each(mut scenario: Value, owners: &str, path: &[&str], value: Value) -> Value {
    for owner in scenario[owners].as_array_mut().unwrap() {
        *path.iter().fold(owner, |inside, key| &mut inside[key]) = value.clone();
    }
    scenario
}

pub fn with_setting(mut scenario: Value, name: &str, value: Value) -> Value {
    scenario["settings"][name] = value;
    scenario
}

pub const ENGINES: [&str; 2] = ["cutting-plane", "gradient"];

pub fn compare(scenario: &Value, methods: &[Method]) -> Report {
    let report = run_serially(Comparison::new(plant(scenario), methods), &mut ()).unwrap();
    for result in report.results.iter().filter(|result| result.solution.method != Method::Own) {
        assert_feasible(&report.plant, &result.solution.plan);
        assert!(result.score.profit.mean.is_finite() && result.score.profit.half_width.is_finite());
    }
    report
}

pub fn solve(scenario: &Value, method: Method) -> Solution {
    let plant = plant(scenario);
    let solution = Solver::new(plant.clone(), method).finish();
    assert_feasible(&plant, &solution.plan);
    solution
}

/// With no allowance for rounding.
pub fn assert_feasible(plant: &Plant, plan: &Plan) {
    for (machine, load) in plant.machines.iter().zip(plan.load(plant)) {
        assert!(
            load.iter().zip(&machine.capacity).all(|(load, capacity)| load <= capacity),
            "{load:?} on {}",
            machine.name
        );
    }
    for (i, product) in plant.products.iter().enumerate() {
        assert!((0..product.routes.len()).flat_map(|r| plan.quantities(i, r)).all(|made| *made >= 0.0));
    }
}

#[track_caller]
pub fn assert_near(value: f64, expected: f64, allowed: f64) {
    assert!((value - expected).abs() <= allowed, "{value} is not within {allowed} of {expected}");
}

/// A product's expected profit without sampling, for log-normal demand and lost sales, before machine costs.
///
/// The value of stock is carried backward as a piecewise linear function: a sum of hinges, each of whose
/// expectations has a closed form.
pub fn true_product_profit(plant: &Plant, plan: &Plan, index: usize) -> f64 {
    const KNOTS: usize = 700;
    let (product, made, normal) = (&plant.products[index], plan.production(index), Normal::standard());
    let spacing = (product.initial_stock + made.iter().sum::<f64>()).max(1e-12) / (KNOTS - 1) as f64;
    let mut value: Vec<f64> = (0..KNOTS).map(|k| product.end_value * k as f64 * spacing).collect();
    for t in (0..made.len()).rev() {
        let (mean, sd) = (product.demand(t).mean(), product.demand(t).sd());
        let sigma = (1.0 + (sd / mean).powi(2)).ln().sqrt();
        let left_over = |supply: f64| {
            let z = (supply / mean).ln() / sigma + sigma / 2.0;
            if supply > 0.0 { supply * normal.cdf(z) - mean * normal.cdf(z - sigma) } else { 0.0 }
        };
        let slope = |k: usize| (value[k + 1] - value[k]) / spacing;
        let hinges: Vec<f64> = (0..KNOTS - 1).map(|k| slope(k) - if k > 0 { slope(k - 1) } else { 0.0 }).collect();
        let supply = made[t] + if t == 0 { product.initial_stock } else { 0.0 };
        let table: Vec<f64> = (0..2 * KNOTS).map(|k| left_over(supply + (k as f64 - KNOTS as f64) * spacing)).collect();
        let at_knot = |j: usize| {
            let left = table[KNOTS + j];
            let later: f64 =
                hinges.iter().zip(table[..=KNOTS + j].iter().rev()).map(|(hinge, left)| hinge * left).sum();
            product.margin[t] * (supply + j as f64 * spacing - left) - product.holding[t] * left + value[0] + later
        };
        value = (0..KNOTS).map(at_knot).collect();
    }
    value[0]
}

pub fn true_profit(plant: &Plant, plan: &Plan) -> f64 {
    (0..plant.products.len()).map(|index| true_product_profit(plant, plan, index)).sum()
}
