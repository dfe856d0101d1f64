//! What a bought product costs. The standard cost of a made one is not its unit cost: that would count its components
//! and its machines twice.

use crate::measures::tidy;
use crate::table::{Region, Repeats, is_headed_in_percent, read_quantities};
use crate::words::plain;
use hedgeplan_core::scenario::fields::UNIT_COST;
use hedgeplan_editor::draft::{Entry, Figure};
use hedgeplan_editor::names::{folded, some_names};
use hedgeplan_import::{Choices, MarginRule, Obstacle, Preview, Purpose};
use rustc_hash::FxHashSet;

/// Unlike the field's synonyms, these do not say that the product is bought.
#[rustfmt::skip]
const OF_ANY_PRODUCT: &[&str] = &[
    "unit cost", "cost per unit", "landed cost", "last direct cost", "last cost", "cost price",
    "standard cost", "std cost", "standard price", "moving average price", "average cost", "material cost", "stückkosten",
];
/// SAP gives a price for 100 or 1,000 units.
pub(super) const PRICE_UNIT: &[&str] = &["price unit", "preiseinheit", "price per"];
const MADE: [&str; 9] =
    ["make", "made", "m", "e", "manufacture", "manufactured", "prod order", "production", "assembly"];

pub(super) fn cost_column(region: &Region, candidates: &[usize]) -> Option<usize> {
    let is_cost = |own: &usize| {
        let (heading, profile) = (region.heading(*own), region.profile(*own));
        let is_other =
            heading.has_any(&["holding", "carrying", "storage", "backorder", "backlog", "total", "setup", "variance"]);
        profile.numbers && !profile.percents && !is_headed_in_percent(region, *own) && !is_other
    };
    let costs = || candidates.iter().copied().filter(is_cost);
    region
        .named(costs(), UNIT_COST.synonyms)
        .or(region.named(costs(), OF_ANY_PRODUCT))
        .or_else(|| costs().find(|own| region.heading(*own).plain() == "cost"))
}

/// For each entry its unit cost, unless it is made. The entries have their other figures already.
pub(super) fn read_costs(
    region: &Region,
    column: usize,
    entries: &[Entry],
    choices: &Choices,
    purpose: &Purpose,
    preview: &mut Preview,
) -> Result<Vec<Option<f64>>, Obstacle> {
    let set = |names: &[String]| names.iter().map(|name| folded(name)).collect::<FxHashSet<_>>();
    let (known, made) = (set(&purpose.products), set(&purpose.made));
    let source = region.headed(|own| {
        own.has_any(&["make buy", "make or buy", "procurement", "replenishment system", "beschaffungsart"])
    });
    let has = |entry: &Entry, figure: Figure| entry.cells.iter().any(|own| own.0 == figure);
    // A new product may be given its components later, so it is bought only if the file says so.
    let is_of_buying = region.heading(column).has_any(UNIT_COST.synonyms);
    let is_made = |k: usize| {
        let (entry, name) = (&entries[k], folded(&entries[k].name));
        let is_said_so = source.map(|own| MADE.contains(&plain(region.grid.text(region.rows[k], own)).as_str()));
        let is_sold = has(entry, Figure::Margin) || has(entry, Figure::Forecast);
        made.contains(&name) || is_said_so.unwrap_or(!known.contains(&name) && (is_sold || !is_of_buying))
    };
    // An ERP writes 0 where it has no price, and nothing is to be had for that.
    let is_costed = |k: &usize| region.grid.text(region.rows[*k], column).contains(|c| ('1'..='9').contains(&c));
    let of_made: Vec<usize> = (0..entries.len()).filter(|k| is_made(*k)).filter(is_costed).collect();
    let (title, reads_all) = (region.title(column), choices.reads_costs_of_made.unwrap_or(false));
    // A cost that comes off the price is not left out, and the notice on margins tells of it.
    let comes_off_the_price = choices.margins == Some(MarginRule::PriceLessCost) && !reads_all;
    if !of_made.is_empty() && !comes_off_the_price {
        preview.found.reads_costs_of_made = Some(reads_all);
        let names = some_names(&Vec::from_iter(of_made.iter().map(|k| entries[*k].name.clone())));
        preview.notices.push(match reads_all {
            true => format!("\"{title}\" is paid on top of components and machines for what is made: {names}."),
            false => format!("\"{title}\" was left out for what is made or new, whose components, machines or margin may count it already: {names}."),
        });
    }
    let is_read = |k: usize| reads_all || of_made.binary_search(&k).is_err();
    if !(0..entries.len()).filter(is_costed).any(is_read) {
        return Ok(vec![None; entries.len()]);
    }
    let per = region.headed(|own| own.is_one_of(PRICE_UNIT)).filter(|own| region.profile(*own).numbers);
    let columns: Vec<usize> = [column].into_iter().chain(per).collect();
    let values = read_quantities(region, &columns, Repeats::ForEachRow, choices, preview)?;
    preview.notices.extend(per.map(|per| format!("\"{title}\" was divided by \"{}\".", region.title(per))));
    let units = |k: usize| values.get(1).and_then(|own| own[k]).filter(|units| *units > 0.0).unwrap_or(1.0);
    let costs: Vec<Option<f64>> = (0..entries.len())
        .map(|k| Some(tidy(values[0][k].filter(|cost| is_read(k) && *cost != 0.0)? / units(k))))
        .collect();
    let with_margin = Vec::from_iter(
        (0..entries.len())
            .filter(|k| costs[*k].is_some() && has(&entries[*k], Figure::Margin))
            .map(|k| entries[k].name.clone()),
    );
    if !with_margin.is_empty() {
        preview.notices.push(format!(
            "The unit cost is taken off the margin, which must not be net of it already: {}.",
            some_names(&with_margin)
        ));
    }
    Ok(costs)
}
