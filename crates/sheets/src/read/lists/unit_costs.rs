//! What a bought product costs. The standard cost of a made one is not its unit cost: that would count its components
//! and its machines twice.

use crate::known::Known;
use crate::measures::is_not_zero;
use crate::table::{Region, Repeats, read_quantities};
use crate::words::means_made;
use hedgeplan_editor::draft::{Entry, Figure};
use hedgeplan_editor::names::some_names;
use hedgeplan_editor::numbers::tidy;
use hedgeplan_import::{Mapping, MarginRule, Obstacle, Preview, Role};

/// By row: whether the scenario or the table says that it is made. `None` where neither tells.
pub(super) fn are_made(region: &Region, entries: &[Entry], mapping: &Mapping, known: &Known) -> Vec<Option<bool>> {
    let is_made = |(entry, row): (&Entry, &usize)| {
        let in_scenario = known.product(&entry.name).and_then(|product| product.is_made);
        let in_table = mapping.column(Role::MakeOrBuy).and_then(|column| means_made(region.name(*row, column)));
        let has_a_vendor = mapping.has(Role::Vendor).then_some(false);
        in_scenario.filter(|is_made| *is_made).or(in_table).or(in_scenario).or(has_a_vendor)
    };
    entries.iter().zip(&region.rows).map(is_made).collect()
}

/// For each entry its unit cost, unless it is made. The entries have their other figures already, and `factors` has each
/// row's units of stock in one that is bought.
pub(super) fn read_unit_costs(
    region: &Region,
    entries: &[Entry],
    (are_made, factors): (&[Option<bool>], &[f64]),
    mapping: &Mapping,
    preview: &mut Preview,
) -> Result<Vec<Option<f64>>, Obstacle> {
    let roles = [Role::Field(Figure::UnitCost), Role::PurchasePrice, Role::StandardCost];
    let sources = Vec::from_iter(roles.into_iter().filter_map(|role| Some((role, mapping.column(role)?))));
    let has = |k: usize, figure: Figure| entries[k].cells.iter().any(|(held, _)| *held == figure);
    // An ERP writes 0 where it has no price, and nothing is to be had for that.
    let source =
        |k: usize| sources.iter().position(|(_, column)| is_not_zero(region.grid.text(region.rows[k], *column)));
    // A new product may be given its components later, so it is bought only if the table says so.
    let is_made = |k: usize, role: Role| {
        let may_be_made = has(k, Figure::Margin) || has(k, Figure::Forecast) || role == Role::StandardCost;
        role != Role::Field(Figure::UnitCost) && are_made[k].unwrap_or(may_be_made)
    };
    let of_made =
        Vec::from_iter((0..entries.len()).filter(|k| source(*k).is_some_and(|source| is_made(*k, sources[source].0))));
    let reads_all = mapping.reads_costs_of_made.unwrap_or(false);
    // A cost that comes off the price is not left out, and the notice on margins tells of it.
    let comes_off_the_price = mapping.margins == Some(MarginRule::PriceLessCost) && !reads_all;
    if let Some(first) = of_made.first().and_then(|k| source(*k)).filter(|_| !comes_off_the_price) {
        preview.mapping.reads_costs_of_made = Some(reads_all);
        let title = region.title(sources[first].1);
        let names = some_names(&Vec::from_iter(of_made.iter().map(|k| entries[*k].name.clone())));
        preview.notices.push(match reads_all {
            true => format!("\"{title}\" is paid on top of components and machines for what is made: {names}."),
            false => format!("\"{title}\" was left out for what is made or new, whose components, machines or margin may count it already: {names}."),
        });
    }
    let read_from = |k: usize| source(k).filter(|_| reads_all || of_made.binary_search(&k).is_err());
    if (0..entries.len()).all(|k| read_from(k).is_none()) {
        return Ok(Vec::new());
    }

    let per = mapping.column(Role::PriceUnit);
    let columns = Vec::from_iter(sources.iter().map(|(_, column)| *column).chain(per));
    let values = read_quantities(region, &columns, Repeats::ForEachRow, mapping, preview)?;
    let units =
        |k: usize| values.get(sources.len()).and_then(|units| units[k]).filter(|units| *units > 0.0).unwrap_or(1.0);
    let costs =
        Vec::from_iter((0..entries.len()).map(|k| Some(tidy(values[read_from(k)?][k]? / units(k) / factors[k]))));
    let with_margin = (0..entries.len()).filter(|k| costs[*k].is_some() && has(*k, Figure::Margin));
    let with_margin = Vec::from_iter(with_margin.map(|k| entries[k].name.clone()));
    if !with_margin.is_empty() {
        let names = some_names(&with_margin);
        preview
            .notices
            .push(format!("The unit cost is taken off the margin, which must not be net of it already: {names}."));
    }
    Ok(costs)
}
