//! The column that says how much.

use super::keys::is_name_column;
use super::scores::{best, doubt, is_complete};
use crate::table::Region;
use crate::vocabulary::columns::{FORESEEN, QUANTITY};
use crate::words::Heading;
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Contents, Mapping, Obstacle, Preview, Question, Role};
use std::cmp::Reverse;

/// How surely a heading names the demand, from the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sureness {
    /// "Amount", or a word that is not known here. It will do only if there is no other.
    Unknown,
    /// A forecast where a history is wanted, or the other way round.
    OtherKind,
    /// "Sales", "Scrap qty".
    Named,
    /// "Billed quantity".
    Plain,
    /// "Quantity". Among these, the order of the vocabulary decides.
    Exact(Reverse<usize>),
    /// What was ordered is demand; what was shipped is only what could be served.
    Ordered,
    /// In the unit of stock, so that boxes and pieces add up.
    InBaseUnits,
}

fn sureness(heading: &Heading, wants_forecast: bool) -> Option<Sureness> {
    Some(if heading.is_never_sold() {
        return None;
    } else if heading.is_base_quantity() {
        Sureness::InBaseUnits
    } else if heading.is_false_quantity() || !heading.names_quantity() {
        (!heading.is_aside()).then_some(Sureness::Unknown)?
    } else if heading.has_any(FORESEEN) != wants_forecast {
        Sureness::OtherKind
    } else if !heading.is_plainly_quantity() {
        Sureness::Named
    } else if heading.has_any(&["order", "ordered", "demand", "bestell", "auftrags"]) {
        Sureness::Ordered
    } else if heading.is_one_of(QUANTITY) {
        Sureness::Exact(Reverse(heading.rank(QUANTITY)?))
    } else {
        Sureness::Plain
    })
}

fn wants_forecast(mapping: &Mapping) -> bool {
    mapping.contents == Some(Contents::Forecast)
}

/// Among order lines. `candidates` are the columns that have no other role.
pub(super) fn quantity_column(region: &Region, candidates: &[usize], mapping: &Mapping) -> Result<usize, Obstacle> {
    let is_figure = |column: &usize| {
        let profile = region.profile(*column);
        profile.numbers && !profile.percents && !is_name_column(region, *column)
    };
    let numbers: Vec<usize> = candidates.iter().copied().filter(is_figure).collect();
    let sureness = |column: usize| sureness(region.heading(column), wants_forecast(mapping));
    let plain: Vec<usize> =
        numbers.iter().copied().filter(|column| sureness(*column) >= Some(Sureness::Plain)).collect();
    let score = |column: usize| {
        let own = sureness(column).filter(|own| *own > Sureness::Unknown || numbers.len() == 1)?;
        Some((plain.contains(&column) && is_complete(region, column, &plain), own))
    };
    match best(&numbers, score)[..] {
        [only] => Ok(only),
        _ => Err(doubt(region, &numbers, Question::Column(Role::Quantity), "quantity")),
    }
}

/// Where each period has several columns, heads those of demand by their period alone.
pub(super) fn choose_measure(region: &mut Region, preview: &mut Preview) -> Result<(), Obstacle> {
    let mapping = &preview.mapping;
    let measures = region.measures.clone();
    let mut kinds: Vec<(usize, &Heading)> = Vec::new();
    for (column, _, measure) in &measures {
        if kinds.iter().all(|kind| folded(&kind.1.text) != folded(&measure.text)) {
            kinds.push((*column, measure));
        }
    }
    let score = |(_, measure): (usize, &Heading)| {
        sureness(measure, wants_forecast(mapping)).filter(|own| *own > Sureness::Unknown)
    };
    let named = measures.iter().find(|(column, ..)| Some(*column) == mapping.column(Role::Quantity));
    let kept = || measures.iter().find(|(.., measure)| Some(&measure.text) == mapping.measure.as_ref());
    let chosen = named.or_else(kept).map(|(column, _, measure)| (*column, measure));
    let (_, wanted) = match (chosen, &kinds[..], &best(&kinds, score)[..]) {
        (_, [], _) => return Ok(()),
        (Some(one), ..) | (_, &[one], _) | (.., &[one]) => one,
        _ => {
            let columns: Vec<usize> = kinds.iter().map(|kind| kind.0).collect();
            return Err(doubt(region, &columns, Question::Column(Role::Quantity), "quantity"));
        }
    };
    preview.mapping.columns.retain(|(_, column)| column.role != Role::Quantity);
    preview.mapping.measure = Some(wanted.text.clone());
    if kinds.len() > 1 {
        preview.notices.push(format!("Of each period's columns, \"{}\" was read.", wanted.text));
    }
    for (column, period, _) in measures.iter().filter(|own| folded(&own.2.text) == folded(&wanted.text)) {
        region.rename(*column, period);
    }
    Ok(())
}
