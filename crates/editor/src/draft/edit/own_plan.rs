//! Starting the planner's own plan from a computed one.

use crate::draft::cells::{Draft, Figure};
use hedgeplan_core::{Plan, Plant, Product};
use hedgeplan_report::figures::decimals_for;
use std::sync::Arc;

/// Enough for a planner to type over.
const ROUND_DIGITS: i32 = 3;
/// In a plant with stages, less of a component starves its users and more may not fit a machine. So quantities keep
/// enough digits that rounding stays under the billionth that typed numbers are allowed.
const EXACT_DIGITS: usize = 11;
/// Less than this share of a product's largest lot is left over from arithmetic, and would cost a set-up.
const DUST: f64 = 1e-12;

/// Rounded down, so that the copy still fits the machines.
fn round_text(made: &f64) -> String {
    let power = 10f64.powi(decimals_for(*made, ROUND_DIGITS).max(0));
    ((made * power).floor() / power).to_string()
}

fn exact_text(made: &f64) -> String {
    format!("{made:.*e}", EXACT_DIGITS - 1).parse().unwrap_or(*made).to_string()
}

/// How a product's quantities are written.
fn writer(plant: &Plant, product: &Product) -> fn(&f64) -> String {
    // Any rounding could leave a multiple or go under a minimum, or leave a whole lot a hair short of a component.
    let needs_every_digit = product.lots.least_lot() > 0.0 || (plant.has_stages() && plant.has_lots());
    match (needs_every_digit, plant.has_stages()) {
        (true, _) => f64::to_string,
        (false, true) => exact_text,
        (false, false) => round_text,
    }
}

impl Draft {
    /// `plan` must be for `plant`, and that for this draft.
    pub fn copy_to_own_plan(&mut self, plant: &Plant, plan: &Plan) {
        self.clear_figures(Figure::is_own_plan);
        for (i, (product, record)) in plant.products.iter().zip(&mut self.products).enumerate() {
            let (record, has_one_step) = (Arc::make_mut(record), product.steps().count() == 1);
            let (write, started) = (writer(plant, product), plan.production(i));
            let dust = if product.lots.is_none() { 0.0 } else { DUST * started.iter().copied().fold(0.0, f64::max) };
            let text = |made: &f64| write(if *made > dust { made } else { &0.0 });
            if !has_one_step {
                record.put(Figure::OwnStarts, started.iter().map(text).collect());
            }
            // What is started already says all about a step that has one machine.
            for r in product.steps().filter(|step| has_one_step || step.len() > 1).flatten() {
                record.put(Figure::Own(product.routes[r].machine), plan.quantities(i, r).iter().map(text).collect());
            }
        }
    }
}
