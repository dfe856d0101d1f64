//! The groups of fields that the editor keeps out of sight until a plant needs them.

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
    /// Their costs and times.
    Setups,
    /// Minimum lots and multiples.
    LotSizes,
    Families,
    /// With units and prices.
    Descriptions,
}

impl Feature {
    pub const ALL: [Self; 9] = [
        Self::Materials,
        Self::Steps,
        Self::LeadTimes,
        Self::Orders,
        Self::Overtime,
        Self::Setups,
        Self::LotSizes,
        Self::Families,
        Self::Descriptions,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Materials => "Materials and components",
            Self::Steps => "Several steps",
            Self::LeadTimes => "Lead times and yields",
            Self::Orders => "Open orders and locks",
            Self::Overtime => "Overtime",
            Self::Setups => "Set-ups",
            Self::LotSizes => "Lot sizes",
            Self::Families => "Product families",
            Self::Descriptions => "Descriptions, units and prices",
        }
    }
}
