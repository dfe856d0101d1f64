//! The kinds of table.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Contents {
    History,
    Forecast,
    Products,
    Machines,
    Routing,
    /// A bill of materials.
    Bill,
    /// Open purchase orders or work orders.
    Receipts,
    /// Open sales orders.
    FirmOrders,
    /// What is on hand, perhaps in several places.
    Stock,
    /// Operations or other keys that further tables go by, each with its product.
    Operations,
}

impl Contents {
    pub const ALL: [Self; 10] = [
        Self::History,
        Self::Forecast,
        Self::Products,
        Self::Stock,
        Self::Machines,
        Self::Routing,
        Self::Operations,
        Self::Bill,
        Self::Receipts,
        Self::FirmOrders,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::History => "Sales history",
            Self::Forecast => "Forecast",
            Self::Products => "Product table",
            Self::Stock => "Stock on hand",
            Self::Machines => "Machine table",
            Self::Routing => "Routing table",
            Self::Operations => "Operations and their products",
            Self::Bill => "Bill of materials",
            Self::Receipts => "Open purchase or work orders",
            Self::FirmOrders => "Open sales orders",
        }
    }

    pub fn is_demand(self) -> bool {
        matches!(self, Self::History | Self::Forecast)
    }

    pub fn is_orders(self) -> bool {
        matches!(self, Self::Receipts | Self::FirmOrders)
    }

    /// Whether it only adds to products that a scenario has, and so cannot start one.
    pub fn needs_a_scenario(self) -> bool {
        matches!(self, Self::Bill | Self::Receipts | Self::FirmOrders | Self::Stock | Self::Operations)
    }
}
