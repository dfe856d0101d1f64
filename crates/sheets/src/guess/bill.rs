//! The columns of a bill of materials.

use super::bill_names::Names;
use super::scores::{best, doubt};
use super::value_columns::period_columns;
use crate::table::{Region, is_headed_in_percent};
use crate::words::Heading;
use crate::words::supply::*;
use crate::words::vocabulary::{DATE, MACHINE, PROPERTY, QUANTITY};
use hedgeplan_import::{Choices, Obstacle, Question};

/// Quantities that are not what a parent takes.
#[rustfmt::skip]
const NOT_TAKEN: &[&str] = &[
    "hand", "stock", "available", "sold", "ordered", "order", "shipped", "sales", "demand", "actual", "min", "max",
    "fixed", "cost", "price", "type", "uom",
];

pub(crate) struct BillColumns {
    /// An indented bill needs none.
    pub parent: Option<usize>,
    pub component: usize,
    pub level: Option<usize>,
    pub quantity: usize,
    pub base: Option<usize>,
    pub scrap: Option<usize>,
}

impl BillColumns {
    pub fn choose(region: &Region, choices: &Choices, known: &[String]) -> Result<Self, Obstacle> {
        let (names, level) = (Names::new(region, choices, known), level_column(region));
        let [parent, component] = names.by_headings(level.is_some());
        let [parent, component] = match (parent, component, level, &names.columns[..]) {
            // No heading is known, so the order decides.
            (None, None, None, &[first, second]) => [Some(first), Some(second)],
            (Some(one), None, None, &[other]) if one != other => [parent, Some(other)],
            (None, Some(one), None, &[other]) if one != other => [Some(other), component],
            _ => [parent, component],
        };
        if parent.is_none() && level.is_none() {
            return Err(doubt(region, &names.columns, Question::ProductColumn, "parent"));
        }
        let others: Vec<usize> = names.columns.iter().copied().filter(|own| Some(*own) != parent).collect();
        let component = component.ok_or_else(|| doubt(region, &others, Question::ComponentColumn, "component"))?;
        let is_free = |own: usize| ![parent, Some(component), level, choices.quantity_column].contains(&Some(own));
        let figures = region.columns_with(|own| is_free(own) && region.profile(own).numbers);
        let headed = |test: &dyn Fn(&Heading) -> bool| figures.iter().copied().find(|own| test(region.heading(*own)));
        let scrap = headed(&|heading| {
            heading.has_any(SCRAP) && !heading.names(QUANTITY) && !heading.has_any(&["cost", "assembly"])
        });
        let named_base = headed(&|heading| heading.has_any(BASE_QUANTITY) || heading.is_one_of(&["batch size", "per"]));
        let rest: Vec<usize> =
            figures.iter().copied().filter(|own| ![scrap, named_base].contains(&Some(*own))).collect();
        let quantity = choices.quantity_column.map_or_else(|| quantity_column(region, &rest), Ok)?;
        // Odoo has the parent's bare "Quantity" before the component, and the line's own after it.
        let is_parents =
            |own: &usize| *own < component && component < quantity && region.heading(*own).is_one_of(QUANTITY);
        let is_per_unit = region.heading(quantity).in_full().has_any(PER_UNIT);
        let base = named_base.or(rest.iter().copied().find(is_parents)).filter(|_| !is_per_unit);
        if base.is_none() && region.heading(quantity).in_full().has_any(&["per batch", "per lot"]) {
            let title = region.title(quantity);
            return Err(Obstacle::new(format!(
                "\"{title}\" needs the size of a batch beside it, under \"Base quantity\""
            )));
        }
        Ok(Self { parent, component, level, quantity, base, scrap })
    }

    pub fn all(&self) -> Vec<usize> {
        [self.parent, Some(self.component), self.level, Some(self.quantity), self.base, self.scrap]
            .into_iter()
            .flatten()
            .collect()
    }
}

/// Whether the headings are plainly those of a bill. Sales may have parent and child items too, but also dates.
pub(super) fn is_bill(region: &Region, choices: &Choices, known: &[String]) -> bool {
    if choices.component_column.is_some() {
        return true;
    }
    let is_of_sales = |own: usize| {
        let heading = region.heading(own);
        (region.profile(own).dates || heading.is_one_of(DATE)) && !heading.has_any(VALIDITY)
    };
    let quantities = region.columns_with(|own| region.profile(own).numbers && sureness(region, own).is_some());
    if quantities.is_empty() || period_columns(region, &region.columns).len() > 1 {
        return false;
    }
    let is_per_parent = quantities.iter().any(|own| region.heading(*own).has_any(&QUANTITY_PER[..2]));
    let has_level = level_column(region).is_some();
    let [parent, component] = Names::new(region, choices, known).by_headings(has_level);
    let says_component = component.is_some_and(|own| region.heading(own).has_any(COMPONENT));
    let has_machines = region.headed(|heading| heading.is_one_of(MACHINE) && !heading.has_any(&["line"])).is_some();
    // One that lacks a column is still no history.
    let is_plainly_one =
        says_component && quantities.iter().any(|own| region.heading(*own).is_one_of(&QUANTITY_PER[..2]));
    let has_links = component.is_some() && (parent.is_some() || has_level);
    let is_undated = (says_component && is_per_parent) || region.columns_with(is_of_sales).is_empty();
    is_plainly_one || (has_links && is_undated && (says_component || is_per_parent || !has_machines))
}

/// "BOM level", but not "Stock level".
fn level_column(region: &Region) -> Option<usize> {
    let others = ["bom", "explosion", "structure", "no", "number"];
    region.columns.iter().copied().find(|own| {
        let heading = region.heading(*own);
        heading.has_any(LEVEL)
            && heading.words().all(|word| LEVEL.contains(&word) || others.contains(&word))
            && region.profile(*own).holds(|row| region.grid.text(row, *own).ends_with(|c: char| c.is_ascii_digit()))
    })
}

/// How surely a column holds what a parent takes, from the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sureness {
    Percentage,
    Extended,
    Quantity,
    OfTheComponent,
    PerParent,
}

fn sureness(region: &Region, column: usize) -> Option<Sureness> {
    let heading = region.heading(column);
    let is_quantity = heading.names(QUANTITY) || heading.has_any(&["amount", "komponentenmenge", "dosage"]);
    let is_percentage = is_headed_in_percent(region, column) && heading.words().all(|word| word.starts_with("percent"));
    let signs = [
        (is_quantity && heading.has_any(EXTENDED), Sureness::Extended),
        (heading.has_any(QUANTITY_PER) && !heading.has_any(&["bom"]), Sureness::PerParent),
        (is_quantity && (heading.has_any(COMPONENT) || heading.has_any(&["line", "lines"])), Sureness::OfTheComponent),
        (is_quantity, Sureness::Quantity),
        (is_percentage, Sureness::Percentage),
    ];
    let is_other = heading.has_any(NOT_TAKEN) || heading.has_any(SCRAP) || heading.is_never_sold();
    signs.into_iter().find(|sign| sign.0 && !is_other).map(|sign| sign.1)
}

fn quantity_column(region: &Region, figures: &[usize]) -> Result<usize, Obstacle> {
    // Beside a quantity, an amount is money.
    let score = |own: usize| Some((!region.heading(own).has_any(&["amount"]), sureness(region, own)?));
    match (&best(figures, score)[..], figures) {
        (&[only], _) => Ok(only),
        ([], &[only]) if !region.heading(only).has_any(PROPERTY) && !region.heading(only).is_of_lots() => Ok(only),
        _ => Err(doubt(region, figures, Question::QuantityColumn, "quantity")),
    }
}
