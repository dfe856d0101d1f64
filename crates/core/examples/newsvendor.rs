//! The smallest whole program: one product for one day, from JSON to a plan.
//!
//! `cargo run -p hedgeplan-core --example newsvendor`

use hedgeplan_core::scenario::Scenario;

const BAKERY: &str = r#"{
    "periods": 1,
    "machines": [{"name": "Oven", "capacity": 500}],
    "products": [{"name": "Bread", "margin": 3, "holding_cost": 1, "usage": {"Oven": 1},
                  "demand": {"kind": "normal", "mean": 100, "sd": 20}}]
}"#;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let report = serde_json::from_str::<Scenario>(BAKERY)?.solve()?;
    for result in &report.results {
        let (loaves, profit) = (result.solution.plan.production(0)[0], result.score.profit);
        println!(
            "{}: bake {loaves:.0} for {:.1} ± {:.1}",
            result.solution.method.label(),
            profit.mean,
            profit.half_width
        );
    }
    Ok(())
}
