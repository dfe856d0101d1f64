//! Demand by product and period: a history to fit, or a forecast to take as it is.

mod calendar;
mod date_column;
mod fitting;
mod order_columns;
mod orders;
mod shape;
mod totals;
mod value_columns;
mod wide;

use crate::region::Region;
use calendar::Calendar;
use hedgeplan_editor::draft::{Entry, Figure, Patch};
use hedgeplan_editor::import::{Choices, Contents, Obstacle, Preview, Purpose, Shape};
use hedgeplan_report::figures::some_of;
use std::collections::HashMap;
use unicode_normalization::UnicodeNormalization;

pub(crate) use value_columns::{period_columns, value_columns};

/// Values by product and period, where `None` is missing.
struct Demand {
    products: Products,
    values: Vec<Vec<Option<f64>>>,
    calendar: Calendar,
}

/// Product names in order of appearance. Names that differ only in letter case, or in how accents are encoded, are one product.
#[derive(Default)]
struct Products {
    names: Vec<String>,
    index: HashMap<String, usize>,
    respelled: Vec<String>,
}

impl Products {
    fn index_of(&mut self, name: &str) -> usize {
        if let Some(index) = self.index.get(name) {
            return *index;
        }
        let index = *self.index.entry(name.nfkc().collect::<String>().to_lowercase()).or_insert(self.names.len());
        if index == self.names.len() {
            self.names.push(name.to_owned());
        }
        self.index.insert(name.to_owned(), index);
        index
    }

    /// As [`index_of`](Self::index_of), noting a spelling that is not the first.
    fn find(&mut self, name: &str) -> usize {
        let index = self.index_of(name);
        if self.names[index] != name && self.respelled.len() < 100 && !self.respelled.iter().any(|known| known == name)
        {
            self.respelled.push(name.to_owned());
        }
        index
    }
}

/// Negative quantities, which are netted against sales and always reported.
#[derive(Default)]
struct Returns {
    count: usize,
    units: f64,
    first: String,
}

impl Returns {
    fn note(&mut self, value: Option<f64>, place: impl FnOnce() -> String) {
        if let Some(value) = value.filter(|value| *value < 0.0) {
            self.count += 1;
            self.units -= value;
            if self.count == 1 {
                self.first = place();
            }
        }
    }

    fn report(self, preview: &mut Preview) {
        if self.count > 0 {
            preview.notices.push(format!(
                "Returns (negative quantities): {} in all, for {} units, the first in {}. They are netted against sales; \
                 a period that nets below zero is planned for as no demand.",
                self.count, self.units, self.first
            ));
        }
    }
}

pub(crate) fn read(
    mut region: Region,
    contents: Contents,
    choices: &Choices,
    purpose: &Purpose,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let shape = choices.shape.map_or_else(|| shape::recognise(&region, choices), Ok)?;
    preview.found.shape = Some(shape);
    let demand = match shape {
        Shape::OrderLines => orders::read(&mut region, choices, purpose, preview)?,
        _ => wide::read(&mut region, shape, choices, purpose, preview)?,
    };
    if !demand.products.respelled.is_empty() {
        preview.notices.push(format!(
            "Taken as the same product despite another spelling: {}.",
            some_of(&demand.products.respelled)
        ));
    }
    let (known, blank): (Vec<_>, Vec<_>) = demand
        .products
        .names
        .into_iter()
        .zip(demand.values)
        .partition(|(_, values)| values.iter().any(Option::is_some));
    if known.is_empty() {
        return Err(Obstacle::new("no product has any quantity"));
    }
    if !blank.is_empty() {
        preview.notices.push(format!(
            "Left out for having no values: {}.",
            some_of(&blank.into_iter().map(|(name, _)| name).collect::<Vec<_>>())
        ));
    }
    if contents == Contents::Forecast {
        let entry = |(name, values): (String, Vec<Option<f64>>)| {
            let row = values.iter().map(|value| value.map(|value| value.to_string()).unwrap_or_default()).collect();
            Entry { name, cells: vec![(Figure::Forecast, row)], usage: Vec::new() }
        };
        preview.patch = Patch {
            periods: demand.calendar.labels,
            products: known.into_iter().map(entry).collect(),
            machines: Vec::new(),
        };
    } else {
        fitting::fit(known, demand.calendar, purpose, preview);
    }
    Ok(())
}
