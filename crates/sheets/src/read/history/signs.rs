//! Negative quantities: returns in a list of sales, but the sales themselves in a stock ledger.

use hedgeplan_import::{Mapping, Obstacle, Preview, Question, Sales};
use hedgeplan_report::figures::{count, quantity};

/// Returns are at most this share of the lines, and of the units sold. More are something else.
const MOST_RETURNS: f64 = 1.0 / 3.0;
/// Fewer negative quantities than this are returns in a file of any length.
const FEWEST_TO_DOUBT: usize = 3;

/// How many quantities have one sign, and their size in all.
fn tally(columns: &[Vec<Option<f64>>], sign: f64) -> (usize, f64) {
    let sizes = columns.iter().flatten().flatten().map(|value| sign * value).filter(|size| *size > 0.0);
    sizes.fold((0, 0.0), |(count, units), size| (count + 1, units + size))
}

/// Makes sales positive, and reports returns. `place` is given an index into `columns`, and one into that column.
pub(super) fn settle_signs(
    columns: &mut [Vec<Option<f64>>],
    place: impl Fn(usize, usize) -> String,
    mapping: &Mapping,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let ((positive, units_in), (negative, units_out)) = (tally(columns, 1.0), tally(columns, -1.0));
    if negative == 0 && mapping.sales.is_none() {
        return Ok(());
    }
    let are_few = |count: usize| count as f64 <= MOST_RETURNS * (positive + negative) as f64;
    let sales = match mapping.sales {
        Some(chosen) => chosen,
        None if are_few(positive) && units_in <= MOST_RETURNS * units_out => Sales::Negative,
        None if are_few(negative) || negative < FEWEST_TO_DOUBT => Sales::Positive,
        None => {
            let cause = format!(
                "{negative} quantities are negative and {positive} positive, so it is not clear which sign a sale has"
            );
            return Err(Obstacle::asking(Question::Sales, cause));
        }
    };
    preview.mapping.sales = Some(sales);
    if sales != Sales::Positive {
        let least = if sales == Sales::OnlyNegative { 0.0 } else { f64::NEG_INFINITY };
        columns.iter_mut().flatten().flatten().for_each(|value| *value = (0.0 - *value).max(least));
        let others = match sales {
            Sales::OnlyNegative => format!(" Left out {} with a positive quantity.", count(positive, "line")),
            _ => String::new(),
        };
        preview.notices.push(format!(
            "Sales are written as negatives, so the sign of {} was turned.{others}",
            count(negative, "line")
        ));
    }
    let is_return = |value: &Option<f64>| value.is_some_and(|value| value < 0.0);
    if let Some((column, row)) =
        columns.iter().enumerate().find_map(|(k, own)| Some((k, own.iter().position(is_return)?)))
    {
        let (returns, units) = tally(columns, -1.0);
        preview.notices.push(format!(
            "Returns: {returns} in all, for {} units, the first in {}. They are netted against sales; \
             a period that nets below zero is planned for as no demand.",
            quantity(units),
            place(column, row)
        ));
    }
    Ok(())
}
