//! Reading all the details, and adding them to the products' entries.

use super::families::read_families;
use super::margins::{Sold, read_margins};
use super::owners::{Detail, Owners};
use crate::table::Region;
use hedgeplan_editor::draft::{Entry, Figure};
use hedgeplan_import::{Choices, Obstacle, Preview};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct Details {
    /// Those that were read.
    pub columns: Vec<usize>,
    by_name: FxHashMap<String, Vec<(Figure, Vec<String>)>>,
}

impl Details {
    /// `free` are the columns that have no other role, and `known` the entries of a table that has one for each product.
    pub fn read(
        region: &Region,
        free: &[usize],
        (owners, sold): (Owners, Option<Sold>),
        known: &[Entry],
        choices: &Choices,
        preview: &mut Preview,
    ) -> Result<Self, Obstacle> {
        let has = |entry: &Entry, figure: Figure| entry.cells.iter().any(|own| own.0 == figure);
        let pays_its_cost = |product: usize| known.get(product).is_some_and(|entry| has(entry, Figure::UnitCost));
        let families = read_families(region, free, owners, choices, preview);
        let margins = match known.iter().any(|entry| has(entry, Figure::Margin)) {
            true if choices.margins.is_some() => return Err(Obstacle::new("the table has margins of its own")),
            true => None,
            false => read_margins(region, free, (owners, sold), &pays_its_cost, choices, preview)?,
        };
        let mut details = Self::default();
        for (figure, detail) in [(Figure::Family, families), (Figure::Margin, margins)] {
            let Some(Detail { columns, texts }) = detail else { continue };
            details.columns.extend(columns);
            for (name, text) in owners.names.iter().zip(texts) {
                details.by_name.entry(name.clone()).or_default().extend(text.map(|text| (figure, vec![text])));
            }
        }
        Ok(details)
    }

    pub fn add_to(&self, entries: &mut [Entry]) {
        for entry in entries {
            entry.cells.extend(self.by_name.get(&entry.name).into_iter().flatten().cloned());
        }
    }
}
