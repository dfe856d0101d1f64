use super::{Cut, Kernel};
use crate::math::Purpose;
use crate::model::Plant;
use crate::solve::{Fitting, Problem};
use crate::task::Host;

/// For the benchmarks: nanoseconds to simulate one product for one period on one path and take the gradient,
/// with sharp corners and with rounded ones. Each is the best of several rounds.
pub fn kernel_nanoseconds(plant: &Plant, host: &dyn Host) -> [f64; 2] {
    let fitting = Fitting::new(plant, Problem::new(plant), Purpose::Fit(0), plant.options.first_sample);
    let (mut kernel, mut cut) = (Kernel::default(), Cut::flat(plant.horizon()));
    let units = plant.cells() * fitting.paths();
    let passes = 50_000_000_usize.div_ceil(units);
    [0.0, 0.1].map(|smoothing| {
        let round = |_| {
            let started = host.now();
            for (item, sample) in (0..passes).flat_map(|_| fitting.problem.items.iter().zip(&fitting.samples)) {
                kernel.tangent(sample, &item.terms, &item.forecast, smoothing, &mut cut);
                std::hint::black_box(&cut);
            }
            1e9 * (host.now() - started) / (passes * units) as f64
        };
        (0..10).map(round).fold(f64::INFINITY, f64::min)
    })
}
