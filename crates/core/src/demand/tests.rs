use super::design::{Design, MIDDLE};
use crate::math::Purpose;
use crate::scenario::Scenario;

/// A link must keep showing the same plan, so the samples that plans are fitted to may never change.
#[test]
fn a_seed_gives_the_samples_of_release_1() {
    let scenario: Scenario = serde_json::from_str(include_str!("../../tests/frozen/every-demand.json")).unwrap();
    let products = scenario.validate().unwrap().products;
    let mut lines = String::new();
    for (purpose, paths) in
        [(Purpose::Fit(0), 1024), (Purpose::Fit(1), 64), (Purpose::Check(2), 64), (Purpose::Tune, 128)]
    {
        let design = Design::new(7, purpose, paths, 6);
        for product in &products {
            let sample = design.sample(product.demand_process(), &design.levels_at(MIDDLE), 1.0);
            // Weighted by position, so that a change of order shows too.
            let values = (0..paths).flat_map(|path| sample.path(path));
            let checksum: f64 = values.zip(1..).map(|(value, k)| value * f64::from(k % 101)).sum();
            let first: Vec<f32> = sample.path(0).into_iter().map(|value| value as f32).collect();
            lines += &format!("{purpose:?} {} {first:?} {checksum:.2}\n", product.name);
        }
    }
    assert_eq!(lines, include_str!("../../tests/frozen/samples-1.txt"));
}
