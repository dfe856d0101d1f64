//! Which features a draft shows.

use super::cells::Draft;
use super::feature::Feature;
use super::figure::Figure;

impl Draft {
    /// Whether any of the feature's cells is filled in. It cannot then be hidden.
    pub fn has(&self, feature: Feature) -> bool {
        let mut figures = self.machines.iter().chain(&self.products).flat_map(|record| &record.0);
        (feature == Feature::Materials && self.bill.iter().any(|line| !line.is_blank()))
            || figures.any(|(figure, _)| Feature::of(*figure) == Some(feature))
    }

    pub fn shows(&self, feature: Feature) -> bool {
        !self.plant.row(Figure::AskedFor(feature)).is_empty() || self.has(feature)
    }

    pub fn ask_for(&mut self, feature: Feature, is_wanted: bool) {
        self.plant.put(Figure::AskedFor(feature), is_wanted.then(|| "yes".to_owned()).into_iter().collect());
    }
}
