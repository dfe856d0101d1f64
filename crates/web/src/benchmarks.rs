//! Timings that the page's own measures cannot give. `scripts/bench` calls these.

use hedgeplan_core::{Method, Plant};
use std::sync::Arc;
use wasm_bindgen::prelude::*;

fn read_plant(scenario: &str) -> Result<Plant, String> {
    hedgeplan_formats::json::read(scenario).map_err(|error| error.0)?.validate().map_err(|faults| faults.to_string())
}

/// Runs SBO alone, here. Returns the seconds taken, then each product's production.
#[wasm_bindgen]
pub fn benchmark_sbo(scenario: &str) -> Result<Vec<f64>, String> {
    let (plant, started) = (Arc::new(read_plant(scenario)?), hedgeplan_worker::now());
    let solution = hedgeplan_core::plan_serially(plant.clone(), Method::Sbo);
    let seconds = hedgeplan_worker::now() - started;
    Ok(std::iter::once(seconds)
        .chain((0..plant.products.len()).flat_map(|index| solution.plan.production(index)))
        .collect())
}

/// See [`hedgeplan_core::kernel_nanoseconds`].
#[wasm_bindgen]
pub fn benchmark_kernel(scenario: &str) -> Result<Vec<f64>, String> {
    struct Clock;
    impl hedgeplan_core::Host for Clock {
        fn now(&self) -> f64 {
            hedgeplan_worker::now()
        }
    }
    Ok(hedgeplan_core::kernel_nanoseconds(&read_plant(scenario)?, &Clock).to_vec())
}
