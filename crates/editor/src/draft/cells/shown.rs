//! Which features a draft shows.

use super::draft::{Draft, Record};
use super::figure::Figure;
use hedgeplan_core::scenario::fields::Feature;

impl Draft {
    /// Whether any of the feature's cells is filled in. It cannot then be hidden.
    pub fn has(&self, feature: Feature) -> bool {
        let is_in = |record: &Record| {
            record.0.iter().any(|(figure, _)| figure.feature() == Some(feature) && record.takes(*figure))
        };
        (feature == Feature::Materials && self.bill.iter().any(|line| !line.is_blank()))
            || self.machines.iter().chain(&self.products).any(|record| is_in(record))
    }

    pub fn shows(&self, feature: Feature) -> bool {
        !self.plant.row(Figure::AskedFor(feature)).is_empty() || self.has(feature)
    }

    pub fn ask_for(&mut self, feature: Feature, is_wanted: bool) {
        self.plant_mut().switch(Figure::AskedFor(feature), is_wanted);
    }
}
