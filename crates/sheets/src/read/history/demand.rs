//! Demand as it is gathered from a table.

use crate::calendar::Calendar;
use crate::read::details::Details;
use crate::table::{Region, values_of};
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Mapping, Preview, Role};
use hedgeplan_report::figures::count;
use rustc_hash::FxHashMap;

/// A notice names only the first few anyway.
const MOST_RESPELLED: usize = 100;

/// Values by product and period, where `None` is missing.
pub(super) struct Demand {
    pub products: Products,
    pub values: Vec<Vec<Option<f64>>>,
    /// The share of each period without stock, for those products that have any.
    pub out_of_stock: Vec<Vec<f64>>,
    pub calendar: Calendar,
    pub details: Details,
}

/// Product names in order of appearance. Spellings that [`folded`] makes the same are one product.
#[derive(Default)]
pub(super) struct Products {
    pub names: Vec<String>,
    pub respelled: Vec<String>,
    by_spelling: FxHashMap<String, usize>,
    by_folded: FxHashMap<String, usize>,
}

impl Products {
    pub fn find(&mut self, name: &str) -> usize {
        if let Some(index) = self.by_spelling.get(name) {
            return *index;
        }
        let index = *self.by_folded.entry(folded(name)).or_insert(self.names.len());
        if index == self.names.len() {
            self.names.push(name.to_owned());
        } else if self.respelled.len() < MOST_RESPELLED {
            self.respelled.push(name.to_owned());
        }
        self.by_spelling.insert(name.to_owned(), index);
        index
    }
}

/// Says which places were summed, although they could be kept apart.
pub(super) fn tell_of_keys(region: &Region, mapping: &Mapping, preview: &mut Preview) {
    for column in mapping.columns_of(Role::Location).into_iter().filter(|column| !mapping.apart.contains(column)) {
        let values = values_of(region, column).len();
        if values > 1 {
            let (values, title) = (count(values, "value"), region.title(column));
            preview
                .notices
                .push(format!("Demand was summed over the {values} of \"{title}\"; they can be kept apart instead."));
        }
    }
}
