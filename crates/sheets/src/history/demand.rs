//! Demand as it is gathered from a table.

use super::calendar::Calendar;
use hedgeplan_editor::import::Preview;
use std::collections::HashMap;
use unicode_normalization::UnicodeNormalization;

/// Values by product and period, where `None` is missing.
pub(super) struct Demand {
    pub products: Products,
    pub values: Vec<Vec<Option<f64>>>,
    pub calendar: Calendar,
}

/// Product names in order of appearance. Names that differ only in letter case, or in how accents are encoded, are one product.
#[derive(Default)]
pub(super) struct Products {
    pub names: Vec<String>,
    index: HashMap<String, usize>,
    pub respelled: Vec<String>,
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
    pub fn find(&mut self, name: &str) -> usize {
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
pub(super) struct Returns {
    count: usize,
    units: f64,
    first: String,
}

impl Returns {
    pub fn note(&mut self, value: Option<f64>, place: impl FnOnce() -> String) {
        if let Some(value) = value.filter(|value| *value < 0.0) {
            self.count += 1;
            self.units -= value;
            if self.count == 1 {
                self.first = place();
            }
        }
    }

    pub fn report(self, preview: &mut Preview) {
        if self.count > 0 {
            preview.notices.push(format!(
                "Returns (negative quantities): {} in all, for {} units, the first in {}. They are netted against sales; \
                 a period that nets below zero is planned for as no demand.",
                self.count, self.units, self.first
            ));
        }
    }
}
