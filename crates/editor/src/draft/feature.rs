//! The parts of the editor that stay out of sight until a plant needs them.

use super::cells::Draft;
use super::figure::Figure;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Feature {
    /// Bought products, and bills of materials.
    Materials,
    Steps,
    /// With yields.
    LeadTimes,
    /// Receipts, firm orders and locks.
    Orders,
    Overtime,
}

impl Feature {
    pub const ALL: [Self; 5] = [Self::Materials, Self::Steps, Self::LeadTimes, Self::Orders, Self::Overtime];

    /// `None` for a figure that every plant shows.
    pub fn of(figure: Figure) -> Option<Self> {
        use Figure::*;
        match figure {
            UnitCost | Parent(_) | Component(_) | Quantity(_) => Some(Self::Materials),
            StepCount | LaterUsage(..) => Some(Self::Steps),
            LeadTime | Yield => Some(Self::LeadTimes),
            Receipts | FirmOrders | Locked => Some(Self::Orders),
            Overtime | OvertimeCost => Some(Self::Overtime),
            _ => None,
        }
    }
}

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
