//! Reading all the details, and adding them to the products' entries.

use super::families::read_families;
use super::margins::{Earnings, Sold, read_earnings};
use super::owners::Owners;
use crate::table::Region;
use hedgeplan_editor::draft::{Entry, Figure};
use hedgeplan_import::{Mapping, Obstacle, Preview, Purpose, Role};
use rustc_hash::FxHashMap;

/// By the product's name: its family, and what it earns.
#[derive(Default)]
pub(crate) struct Details(FxHashMap<String, (Option<String>, Earnings)>);

impl Details {
    /// `entries` are those of a table that has one for each product.
    pub fn read(
        region: &Region,
        (owners, sold): (Owners, Option<Sold>),
        entries: &[Entry],
        mapping: &Mapping,
        purpose: &Purpose,
        preview: &mut Preview,
    ) -> Result<Self, Obstacle> {
        if mapping.has(Role::Field(Figure::Margin)) && mapping.margins.is_some() {
            return Err(Obstacle::new("the table has margins of its own"));
        }
        let pays_its_cost = |product: usize| {
            entries.get(product).is_some_and(|entry| entry.cells.iter().any(|(figure, _)| *figure == Figure::UnitCost))
        };
        let mut families = read_families(region, owners, mapping, preview).into_iter();
        let mut earnings =
            read_earnings(region, (owners, sold), &pays_its_cost, (mapping, purpose), preview)?.into_iter();
        let details = |name: &String| (name.clone(), (families.next().flatten(), earnings.next().unwrap_or_default()));
        Ok(Self(owners.names.iter().map(details).collect()))
    }

    pub fn add_to(&self, entries: &mut [Entry]) {
        for entry in entries {
            let Some((family, earnings)) = self.0.get(&entry.name) else { continue };
            let texts = [
                (Figure::Family, family.clone()),
                (Figure::Price, earnings.price.map(|price| price.to_string())),
                (Figure::Margin, earnings.margin.map(|margin| margin.to_string())),
            ];
            entry.cells.extend(texts.into_iter().filter_map(|(figure, text)| Some((figure, vec![text?]))));
            entry.standard_cost = earnings.standard_cost;
        }
    }
}
