//! Changes a plant in code, reads a typed fault, and asks where more capacity would pay.
//!
//! `cargo run -p hedgeplan-core --example what_if`

use hedgeplan_core::scenario::{FaultKind, Series};
use hedgeplan_core::study::five_by_five;
use hedgeplan_core::{Method, SolveError};

fn main() -> Result<(), SolveError> {
    let mut scenario = five_by_five();
    for capacity in [-100.0, 200.0, 300.0, 400.0] {
        scenario.machines[0].capacity = Series::All(capacity);
        let report = match scenario.solve_with(&[Method::Sbo]) {
            Err(SolveError::Invalid(faults)) if matches!(faults.0[0].kind, FaultKind::Negative(_)) => {
                println!("M1 at {capacity}: {faults}");
                continue;
            }
            solved => solved?,
        };
        let profit = report.recommended().score.profit;
        let bottleneck = report.bottleneck().map_or("none", |found| &report.plant.machines[found.machine].name);
        println!("M1 at {capacity}: {:.0} ± {:.0}; bottleneck: {bottleneck}", profit.mean, profit.half_width);
    }
    Ok(())
}
