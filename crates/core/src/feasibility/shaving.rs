//! Taking a hair off loads that rounding has left over their limits. Only one run is cut, so the others keep their digits.

use crate::math::round_to_digits;
use crate::model::{Plan, Plant, Product};

/// A load is kept this share under capacity, which covers the rounding of any order of summing it.
pub(super) const SUMMING_MARGIN: f64 = 1e-12;
/// A smaller cut, as a share of capacity, could vanish in the sum.
const LEAST_CUT: f64 = 1e-14;
/// A quantity that is cut keeps this many digits, so that files show 303.1031999 and not 303.10319999936.
const CUT_DIGITS: i32 = 10;
/// Just over half of the last of those digits, at its largest.
const HALF_LAST_DIGIT: f64 = 6e-10;

/// How far under its limit a load is left.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Headroom {
    /// Enough for any order of summing it, and for the run that is cut to have few digits.
    Safe,
    /// Next to none, for a plan whose users are not cut afterwards and so must not notice.
    Least,
}

/// A product, its route, and that route's load.
type Run = (usize, usize, f64);

/// A run that is locked, or that its lots hold, is never cut. If there are only such, the load stays as it is.
pub(crate) fn shave_loads(plant: &Plant, plan: &mut Plan, headroom: Headroom) {
    let mut routes_on = vec![Vec::new(); plant.machines.len()];
    for (i, product) in plant.products.iter().enumerate() {
        product.routes.iter().enumerate().for_each(|(r, route)| routes_on[route.machine].push((i, r, route.usage)));
    }
    for (m, setups) in plan.setup_load(plant).into_iter().enumerate() {
        for (t, setups) in setups.into_iter().enumerate() {
            loop {
                let runs = routes_on[m].iter().map(|&(i, r, usage)| (i, r, usage * plan.quantities(i, r)[t]));
                let runs = Vec::from_iter(runs.filter(|(.., load)| *load > 0.0));
                let load = setups + runs.iter().map(|(.., load)| load).sum::<f64>();
                let limit = plant.machines[m].limit_for(t, load);
                let sums_exactly =
                    (runs.len() == 1 && setups == 0.0) || runs.iter().all(|(.., load)| load.fract() == 0.0);
                let margin = if headroom == Headroom::Safe && !sums_exactly { SUMMING_MARGIN } else { 0.0 };
                let excess = load - limit * (1.0 - margin);
                let cut = if runs.len() == 1 { excess } else { excess.max(LEAST_CUT * limit) };
                if excess <= 0.0 || !cut_largest_run(plant, plan, &runs, t, cut, headroom) {
                    break;
                }
            }
        }
    }
}

/// Returns whether any could spare that load.
fn cut_largest_run(plant: &Plant, plan: &mut Plan, runs: &[Run], t: usize, cut: f64, headroom: Headroom) -> bool {
    let can_spare = |&&(i, _, load): &&Run| {
        let Product { lots, sourcing, .. } = &plant.products[i];
        let keeps_its_lot = lots.min_lot == 0.0 || (1.0 - cut / load) * plan.start(i, t) > lots.min_lot;
        sourcing.lock_in(t).is_none() && lots.multiple == 0.0 && keeps_its_lot
    };
    let Some(&(i, r, load)) = runs.iter().filter(can_spare).max_by(|a, b| a.2.total_cmp(&b.2)) else { return false };
    let product = &plant.products[i];
    let made = plan.quantities(i, r)[t];
    let kept = ((load - cut) / product.routes[r].usage).min(made.next_down()).max(0.0);
    let kept = if headroom == Headroom::Safe { rounded_down(kept) } else { kept };
    let start = plan.start(i, t) - (made - kept);
    plan.set_quantity(i, r, t, kept);
    if !product.has_one_step() {
        plan.resize_start(plant, i, t, start.max(0.0));
    }
    true
}

pub(super) fn rounded_down(most: f64) -> f64 {
    let candidates = [most, most * (1.0 - HALF_LAST_DIGIT)].map(|value| round_to_digits(value, CUT_DIGITS));
    candidates.into_iter().find(|rounded| *rounded <= most).unwrap_or(most)
}
