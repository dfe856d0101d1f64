use super::design::{Design, MIDDLE};
use super::net::Net;
use crate::math::{Purpose, generator};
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

#[test]
fn a_net_draws_from_the_same_distributions_as_plain_sampling() {
    const PATHS: usize = 1 << 15;
    let scenario: Scenario = serde_json::from_str(include_str!("../../tests/frozen/every-demand.json")).unwrap();
    let (net, mut random) = (Net::new(1, Default::default(), PATHS, 6), generator(1, Purpose::Tune, 0));
    for product in scenario.validate().unwrap().products {
        let mut draws = net.draws(product.demand_process());
        draws.begin_batch();
        for t in 0..6 {
            let (mut even, mut plain) = (vec![[0.0; 4]; PATHS / 4], vec![0.0; PATHS]);
            draws.draw(t, 0, &mut even);
            product.demand(t).draw(&mut random, &mut plain);
            for &value in &plain[..40] {
                let share = |all: &[f64]| all.iter().filter(|own| **own <= value).count() as f64 / PATHS as f64;
                // Kolmogorov and Smirnov's limit at one in 100,000.
                assert!((share(even.as_flattened()) - share(&plain)).abs() < 0.014, "{} in period {t}", product.name);
            }
        }
    }
}
