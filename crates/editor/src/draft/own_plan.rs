//! Starting the planner's own plan from a computed one.

use super::cells::Draft;
use super::figure::Figure;
use hedgeplan_core::{Plan, Plant};
use hedgeplan_report::figures::decimals_for;
use std::sync::Arc;

/// Enough for a planner to type over.
const ROUND_DIGITS: i32 = 3;
/// In a plant with stages, less of a component starves its users and more may not fit a machine. So quantities keep
/// enough digits that rounding stays under the billionth that typed numbers are allowed.
const EXACT_DIGITS: usize = 11;

/// Rounded down, so that the copy still fits the machines.
fn round_text(made: &f64) -> String {
    let power = 10f64.powi(decimals_for(*made, ROUND_DIGITS).max(0));
    ((made * power).floor() / power).to_string()
}

fn exact_text(made: &f64) -> String {
    format!("{made:.*e}", EXACT_DIGITS - 1).parse().unwrap_or(*made).to_string()
}

impl Draft {
    /// `plan` must be for `plant`, and that for this draft.
    pub fn copy_to_own_plan(&mut self, plant: &Plant, plan: &Plan) {
        let text = if plant.has_stages() { exact_text } else { round_text };
        self.clear_figures(Figure::is_own_plan);
        for (i, (product, record)) in plant.products.iter().zip(&mut self.products).enumerate() {
            let (record, has_one_step) = (Arc::make_mut(record), product.steps().count() == 1);
            if !has_one_step {
                record.put(Figure::OwnStarts, plan.production(i).iter().map(text).collect());
            }
            // What is started already says all about a step that has one machine.
            for r in product.steps().filter(|step| has_one_step || step.len() > 1).flatten() {
                record.put(Figure::Own(product.routes[r].machine), plan.quantities(i, r).iter().map(text).collect());
            }
        }
    }
}
