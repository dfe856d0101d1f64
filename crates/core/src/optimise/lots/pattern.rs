//! A plan's pattern of runs as a plant without lots, whose best quantities the usual engines can find.

use crate::model::{Plan, Plant};

/// A start this close to its minimum is held there by it.
const AT_MINIMUM: f64 = 1.0 + 1e-6;

/// Set-up times are taken from capacity, and runs that the plan lacks are closed. A start at its minimum lot is locked,
/// as is a purchase in multiples. Other multiples are left free, so that capacity has a value.
pub(crate) fn with_runs_fixed(plant: &Plant, plan: &Plan) -> Plant {
    let mut fixed = plant.without_lots().with_load_taken(&plan.setup_load(plant));
    for (i, (product, stated)) in fixed.products.iter_mut().zip(&plant.products).enumerate() {
        let (lots, starts) = (&stated.lots, plan.production(i));
        let is_closed = |t: usize| starts[t] == 0.0 && lots.has_runs_to_choose();
        for (r, route) in stated.routes.iter().enumerate() {
            let needs_a_setup =
                |t: usize| lots.setup_time_on(route.machine) > 0.0 && !plan.runs_on(plant, i, route.machine, t);
            product
                .closed_runs
                .extend((0..starts.len()).filter(|t| is_closed(*t) || needs_a_setup(*t)).map(|t| (r, t)));
        }
        let lock = |t: usize| {
            let is_at_minimum = starts[t] > 0.0 && starts[t] <= lots.min_lot * AT_MINIMUM;
            let is_a_fixed_order = stated.is_bought() && (lots.multiple > 0.0 || is_closed(t));
            (is_at_minimum || is_a_fixed_order || stated.sourcing.lock_in(t).is_some()).then_some(starts[t])
        };
        let locked = Vec::from_iter((0..starts.len()).map(lock));
        product.sourcing.locked = if locked.iter().any(Option::is_some) { locked } else { Vec::new() };
    }
    fixed
}
