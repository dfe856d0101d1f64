//! The columns of a product table that say how a product is had: its lead time, yield and unit cost.

use super::lead_times::{lead_time_columns, read_lead_times};
use super::unit_costs::{cost_column, read_costs};
use crate::faults::{Fault, left_out};
use crate::table::{Region, Repeats, as_share, read_quantities};
use hedgeplan_core::scenario::fields::YIELD;
use hedgeplan_editor::draft::{Entry, Figure};
use hedgeplan_editor::numbers::percent_text;
use hedgeplan_import::{Choices, Obstacle, Preview, Purpose};

/// A bare number from 1 up to this is no yield: as a share it is too large, and as a percentage too small.
const LEAST_YIELD_IN_PERCENT: f64 = 5.0;

pub(super) fn claim_sourcing(region: &Region, candidates: &[usize]) -> Vec<(usize, Figure)> {
    let is_yield = |own: &usize| region.profile(*own).numbers && !region.heading(*own).names_quantity();
    let yields = region.named(candidates.iter().copied().filter(is_yield), YIELD.synonyms);
    (lead_time_columns(region, candidates).into_iter().map(|own| (own, Figure::LeadTime)))
        .chain(yields.map(|own| (own, Figure::Yield)))
        .chain(cost_column(region, candidates).map(|own| (own, Figure::UnitCost)))
        .collect()
}

/// Returns the claims that gave any value. A column that cannot be read holds up only a table with no other figures.
pub(super) fn read_sourcing(
    region: &Region,
    mut claims: Vec<(usize, Figure)>,
    entries: &mut [Entry],
    choices: &Choices,
    purpose: &Purpose,
    preview: &mut Preview,
) -> Result<Vec<(usize, Figure)>, Obstacle> {
    let columns = |figure: Figure| Vec::from_iter(claims.iter().filter(|own| own.1 == figure).map(|own| own.0));
    let has_others = entries.iter().any(|entry| !entry.cells.is_empty() || entry.common_setup_time.is_some());
    let mut read: Vec<(Figure, Vec<Option<f64>>)> = Vec::new();
    for figure in [Figure::LeadTime, Figure::Yield, Figure::UnitCost] {
        let values = match (figure, &columns(figure)[..]) {
            (_, []) => continue,
            (Figure::LeadTime, columns) => read_lead_times(region, columns, choices, purpose, preview),
            (Figure::Yield, columns) => read_yields(region, columns[0], choices, preview),
            (_, columns) => read_costs(region, columns[0], entries, choices, purpose, preview),
        };
        match values {
            Ok(values) => read.push((figure, values)),
            Err(obstacle) if has_others => {
                preview.offers.extend(obstacle.question);
                preview.notices.push(format!("{}s were left out: {}.", figure.title(), obstacle.cause));
            }
            Err(obstacle) => return Err(obstacle),
        }
    }
    claims.retain(|claim| read.iter().any(|own| own.0 == claim.1 && own.1.iter().any(Option::is_some)));
    for (figure, values) in read {
        let write = |value: f64| if figure == Figure::Yield { percent_text(value) } else { value.to_string() };
        for (entry, value) in entries.iter_mut().zip(values) {
            entry.cells.extend(value.map(|value| (figure, vec![write(value)])));
        }
    }
    Ok(claims)
}

/// 95%, 95 and 0.95 are the same. An ERP writes 0 where it has none.
fn read_yields(
    region: &Region,
    column: usize,
    choices: &Choices,
    preview: &mut Preview,
) -> Result<Vec<Option<f64>>, Obstacle> {
    let (values, mut bad) =
        (read_quantities(region, &[column], Repeats::ForEachRow, choices, preview)?.concat(), Vec::new());
    let share = |(&row, value): (&usize, Option<f64>)| {
        let value = value.filter(|value| *value != 0.0)?;
        let share = Some(as_share(region, row, column, value, value >= LEAST_YIELD_IN_PERCENT))
            .filter(|own| (0.0..=1.0).contains(own));
        bad.extend(share.is_none().then_some(row));
        share
    };
    let shares = region.rows.iter().zip(values).map(share).collect();
    if let Some(&row) = bad.first() {
        let cause = format!(
            "{}: \"{}\" is not a yield of up to 100%",
            region.grid.place(row, column),
            region.grid.text(row, column)
        );
        Fault::Unreadable.refusal(bad.len(), region.rows.len(), &cause)?;
        preview.notices.push(left_out(bad.len(), "value", &cause));
    }
    Ok(shares)
}
