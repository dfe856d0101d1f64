//! What the benchmarks time and no task isolates. These are not part of the public API.

use super::job::{Host, HostMonitor};
use crate::math::Purpose;
use crate::methods::Contender;
use crate::model::{Method, Plant, Solution};
use crate::optimise::SampleAverageProblem;
use crate::simulate::{Cut, Kernel, Rounding};
use std::sync::Arc;

/// Product-period-paths in a round: long enough for a browser's coarse clock.
const UNITS_PER_ROUND: usize = 50_000_000;
const ROUNDS: usize = 10;
/// Any width above 0 takes the same time.
const SMOOTHING: f64 = 0.1;

/// One method's plan, as a comparison would make it, without scoring.
pub fn plan_serially(plant: Arc<Plant>, method: Method) -> Solution {
    Contender { method, plant }.solve(&mut HostMonitor(&mut ()))
}

/// Nanoseconds to simulate one product for one period on one path and take the gradient, with sharp corners and with
/// rounded ones. Each is the best of several rounds.
pub fn kernel_nanoseconds(plant: &Plant, host: &dyn Host) -> [f64; 2] {
    let saa = SampleAverageProblem::new(plant, Purpose::Fit(0), plant.options.first_sample);
    let (mut kernel, mut cut) = (Kernel::default(), Cut::flat(plant.horizon()));
    let units = plant.cells() * saa.paths();
    let passes = UNITS_PER_ROUND.div_ceil(units);
    let mut rounding = Rounding::new(SMOOTHING);
    [false, true].map(|is_rounded| {
        let round = |_| {
            let started = host.now();
            for (item, sample) in (0..passes).flat_map(|_| saa.problem.items.iter().zip(&saa.samples)) {
                match is_rounded {
                    true => kernel.rounded_tangent(sample, &item.economics, &item.forecast, &mut rounding, &mut cut),
                    false => kernel.tangent(sample, &item.economics, &item.forecast, &mut cut),
                }
                std::hint::black_box(&cut);
            }
            1e9 * (host.now() - started) / (passes * units) as f64
        };
        (0..ROUNDS).map(round).fold(f64::INFINITY, f64::min)
    })
}
