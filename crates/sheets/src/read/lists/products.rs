//! A table with a row for each product, or for each of its vendors or places.

use super::lead_times::read_lead_times;
use super::lots::read_lots;
use super::rows::{entries_named, keep_named, put_numbers, read_by_period, read_plain_fields, refuse_contradictions};
use super::setup_times::read_common_setups;
use super::stock::read_stock;
use super::unit_costs::{are_made, read_unit_costs};
use super::vendors::{choose_vendors, doubt_costs, purchase_factors};
use crate::faults::{Fault, left_out};
use crate::known::Known;
use crate::read::details::{Details, Owners};
use crate::read::required::required;
use crate::table::{Region, Repeats, as_share, read_quantities};
use hedgeplan_editor::draft::{Entry, Figure};
use hedgeplan_editor::numbers::percent_text;
use hedgeplan_import::{Contents, Mapping, Obstacle, Preview, Question, Role, Unit};

/// These take units, or their meaning, from other columns.
#[rustfmt::skip]
const READ_APART: [Figure; 9] = [
    Figure::Family, Figure::Price, Figure::Stock, Figure::LeadTime, Figure::Yield, Figure::UnitCost, Figure::SetupCost,
    Figure::MinLot, Figure::LotMultiple,
];
/// A bare number from 1 up to this is no yield: as a share it is too large, and as a percentage too small.
const LEAST_YIELD_IN_PERCENT: f64 = 5.0;

pub(crate) fn read_products(
    region: &mut Region,
    mapping: &Mapping,
    known: &Known,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let name = required(mapping, Role::Product)?;
    keep_named(region, &[name], None, mapping, preview)?;
    choose_vendors(region, name, mapping, known, preview)?;
    let factors = purchase_factors(region, name, mapping, known, preview)?;
    doubt_costs(region, name, mapping, preview);
    let mut entries = entries_named(region, name);
    if mapping.has(Role::Across) {
        read_by_period(region, Figure::SetupCost, &mut entries, mapping, preview)?;
    } else {
        let first_notice = preview.notices.len();
        read_figures(region, &factors, &mut entries, mapping, known, preview)?;
        let has_figures = |entry: &Entry| !entry.cells.is_empty() || entry.common_setup_time.is_some();
        // An item master says at least which products there are, and a list of vendors may have only those that are made.
        let may_have_none = known.purpose.is_of_a_load && mapping.columns.len() > 1;
        if !may_have_none && !entries.iter().any(has_figures) {
            return Err(nothing_read(region, first_notice, mapping, preview));
        }
    }
    refuse_contradictions(region, name, &entries)?;
    preview.patch.products = entries;
    Ok(())
}

/// `factors` has each row's units of stock in one that is bought.
fn read_figures(
    region: &Region,
    factors: &[f64],
    entries: &mut [Entry],
    mapping: &Mapping,
    known: &Known,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    // Only an item master says what stock is kept in. Elsewhere a unit is that of its row.
    let states_units = mapping.is_item_master() || !mapping.has(Role::STOCK);
    let apart = Vec::from_iter(READ_APART.into_iter().chain((!states_units).then_some(Figure::ProductUnit)));
    read_plain_fields(region, &apart, entries, mapping, preview)?;
    read_stock(region, entries, !states_units, mapping, known, preview)?;
    read_demand(region, entries, mapping, preview)?;
    read_lots(region, factors, entries, mapping, preview);
    read_common_setups(region, None, entries, mapping, known, preview);

    // A column that cannot be read holds up only a table with no other figures.
    let has_others = entries
        .iter()
        .any(|entry| entry.cells.iter().any(|(figure, _)| figure.holds_numbers()) || entry.common_setup_time.is_some());
    let are_made = are_made(region, entries, mapping, known);
    for figure in [Figure::LeadTime, Figure::Yield, Figure::UnitCost] {
        let values = match figure {
            Figure::LeadTime => read_lead_times(region, &are_made, mapping, known.purpose, preview),
            Figure::Yield => read_yields(region, mapping, preview),
            _ => read_unit_costs(region, entries, (&are_made, factors), mapping, preview),
        };
        match values {
            Ok(values) => put_numbers(entries, figure, values),
            Err(obstacle) if has_others && !known.purpose.is_of_a_load => {
                preview.offers.extend(obstacle.question);
                preview.notices.push(format!("{}s were left out: {}.", figure.title(), obstacle.cause));
            }
            Err(obstacle) => return Err(obstacle),
        }
    }

    let names = Vec::from_iter(entries.iter().map(|entry| entry.name.clone()));
    let by_row = Vec::from_iter((0..entries.len()).map(Some));
    let owners = Owners { by_row: &by_row, names: &names };
    Details::read(region, (owners, None), entries, mapping, known.purpose, preview)?.add_to(entries);
    Ok(())
}

/// A forecast and its spread. A spread that is shown as 25% is a quarter of the forecast, whatever its heading.
fn read_demand(
    region: &Region,
    entries: &mut [Entry],
    mapping: &Mapping,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let roles = [Role::Cv, Role::Sd, Role::Mean].into_iter().filter_map(|role| Some((role, mapping.column(role)?)));
    let (roles, columns): (Vec<Role>, Vec<usize>) = roles.unzip();
    let values = read_quantities(region, &columns, Repeats::ForEachRow, mapping, preview)?;
    for ((role, column), values) in roles.into_iter().zip(columns).zip(values) {
        for ((entry, &row), value) in entries.iter_mut().zip(&region.rows).zip(values) {
            let Some(value) = value else { continue };
            let is_shown_in_percent = region.grid.text(row, column).ends_with('%');
            let cell = match role {
                Role::Mean => (Figure::Forecast, value.to_string()),
                Role::Sd if !is_shown_in_percent => (Figure::Spread, value.to_string()),
                _ => (
                    Figure::Spread,
                    percent_text(as_share(region, row, column, value, mapping.unit(column) == Some(Unit::Percent))),
                ),
            };
            entry.cells.push((cell.0, vec![cell.1]));
        }
    }
    Ok(())
}

/// 95%, 95 and 0.95 are the same. An ERP writes 0 where it has none.
fn read_yields(region: &Region, mapping: &Mapping, preview: &mut Preview) -> Result<Vec<Option<f64>>, Obstacle> {
    let Some(column) = mapping.column(Role::Field(Figure::Yield)) else { return Ok(Vec::new()) };
    let values = read_quantities(region, &[column], Repeats::ForEachRow, mapping, preview)?.concat();
    let mut bad = Vec::new();
    let share = |(&row, value): (&usize, Option<f64>)| {
        let value = value.filter(|value| *value != 0.0)?;
        let share = Some(as_share(region, row, column, value, value >= LEAST_YIELD_IN_PERCENT))
            .filter(|share| (0.0..=1.0).contains(share));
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

/// The notices from `first_notice` on say why.
fn nothing_read(region: &Region, first_notice: usize, mapping: &Mapping, preview: &mut Preview) -> Obstacle {
    let why = preview.notices.split_off(first_notice).join(" ");
    if why.is_empty() {
        let percents = region.columns_with(|column| region.profile(column).percents && mapping.at(column).is_none());
        let hint =
            (!percents.is_empty()).then(|| format!(" ({} is in percent, not per unit)", region.listed(&percents)));
        let figures = Role::all_of(Contents::Products)
            .into_iter()
            .filter(|role| matches!(role, Role::Field(_) | Role::Mean | Role::Sd | Role::SetupTime));
        let figures = Vec::from_iter(figures.map(Role::name)).join(", ");
        return Obstacle::asking(
            Question::Roles,
            format!("no column was recognised{}; it could be any of {figures}", hint.unwrap_or_default()),
        );
    }
    let cause = format!("no figure could be taken from it. {why}").trim_end_matches(['.', ' ']).to_owned();
    let of_costs = (preview.mapping.reads_costs_of_made == Some(false)).then_some(Question::CostsOfMade);
    match of_costs.or(preview.offers.first().copied()) {
        Some(question) => Obstacle::asking(question, cause),
        None => Obstacle::new(cause),
    }
}
