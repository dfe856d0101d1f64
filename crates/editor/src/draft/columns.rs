//! The product's figures that are one field of a scenario each. Checking, opening, the grid and its help all follow
//! this table, so a new such field needs only its [`Figure`] and a row here.

use super::figure::Figure;
use hedgeplan_core::scenario::{Field, ProductSpec, Series};

pub struct ProductColumn {
    pub(super) figure: Figure,
    pub(super) field: Field,
    pub(super) slot: Slot,
    pub(super) place: Place,
    /// What a blank cell means.
    pub when_blank: &'static str,
    pub help: &'static str,
}

/// Where it is in the grid of products.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    /// Before the demand type, since most planners who see it fill it in.
    Early,
    Late,
    /// Nowhere, since it is entered period by period.
    ByPeriod,
}

/// How a field is read from a product and written to it.
#[derive(Clone, Copy)]
pub(super) enum Slot {
    Series(fn(&ProductSpec) -> &Option<Series>, fn(&mut ProductSpec, Option<Series>)),
    Number(fn(&ProductSpec) -> &Option<f64>, fn(&mut ProductSpec, Option<f64>)),
    /// Shown as a percentage.
    Share(fn(&ProductSpec) -> &Option<f64>, fn(&mut ProductSpec, Option<f64>)),
}

macro_rules! slot {
    ($shape:ident, $field:ident) => {
        Slot::$shape(|product| &product.$field, |product, value| product.$field = value)
    };
}

/// In the grid's order. The margin must come before the holding cost, whose default depends on it.
pub(super) static PRODUCT_COLUMNS: [ProductColumn; 15] = [
    ProductColumn {
        figure: Figure::Margin,
        field: Field::Margin,
        slot: slot!(Series, margin),
        place: Place::Early,
        when_blank: "1",
        help: "Margin: what one unit earns when it is sold.",
    },
    ProductColumn {
        figure: Figure::Holding,
        field: Field::HoldingCost,
        slot: slot!(Series, holding_cost),
        place: Place::Early,
        when_blank: "by ratio",
        help: "Holding cost: of one unit left in stock for one period. Blank: the margin divided by the ratio.",
    },
    ProductColumn {
        figure: Figure::Stock,
        field: Field::InitialStock,
        slot: slot!(Number, initial_stock),
        place: Place::Early,
        when_blank: "0",
        help: "Opening stock: units on hand now. If customers wait, a negative number is orders already waiting.",
    },
    ProductColumn {
        figure: Figure::UnitCost,
        field: Field::UnitCost,
        slot: slot!(Series, unit_cost),
        place: Place::Early,
        when_blank: "0",
        help: "Unit cost: of each unit bought or started. A product with a unit cost and no machine is bought.",
    },
    ProductColumn {
        figure: Figure::LeadTime,
        field: Field::LeadTime,
        slot: slot!(Number, lead_time),
        place: Place::Early,
        when_blank: "0",
        help: "Lead time: whole periods from starting or ordering a unit to having it in stock.",
    },
    ProductColumn {
        figure: Figure::Yield,
        field: Field::Yield,
        slot: slot!(Share, yield_share),
        place: Place::Early,
        when_blank: "100%",
        help: "Yield: the share of what is started or ordered that arrives fit for use, such as 95%.",
    },
    ProductColumn {
        figure: Figure::SetupCost,
        field: Field::SetupCost,
        slot: slot!(Series, setup_cost),
        place: Place::Early,
        when_blank: "0",
        help: "Set-up cost: paid in each period in which any is started, however little. For a bought product, the cost of an order.",
    },
    ProductColumn {
        figure: Figure::MinLot,
        field: Field::MinLot,
        slot: slot!(Number, min_lot),
        place: Place::Early,
        when_blank: "none",
        help: "Minimum lot: a period starts or orders nothing, or at least this many.",
    },
    ProductColumn {
        figure: Figure::LotMultiple,
        field: Field::LotMultiple,
        slot: slot!(Number, lot_multiple),
        place: Place::Early,
        when_blank: "any",
        help: "Lot multiple: a pack, pallet or batch that each lot is a multiple of. 0 allows any quantity, even in a plant of whole units.",
    },
    ProductColumn {
        figure: Figure::EndValue,
        field: Field::EndValue,
        slot: slot!(Number, end_value),
        place: Place::Late,
        when_blank: "0",
        help: "End value: what a unit left at the very end is worth. Negative for a write-off.",
    },
    ProductColumn {
        figure: Figure::Backorder,
        field: Field::BackorderCost,
        slot: slot!(Series, backorder_cost),
        place: Place::Late,
        when_blank: "lost",
        help: "Backorder cost: if customers wait, the cost of one unit waiting one period. Blank: unmet demand is lost.",
    },
    ProductColumn {
        figure: Figure::FillTarget,
        field: Field::FillRateTarget,
        slot: slot!(Share, fill_rate_target),
        place: Place::Late,
        when_blank: "none",
        help: "Fill-rate target: the share of this product's demand that you promised to serve on time, such as 95%.",
    },
    ProductColumn {
        figure: Figure::Receipts,
        field: Field::Receipts,
        slot: slot!(Series, receipts),
        place: Place::ByPeriod,
        when_blank: "0",
        help: "Due in: open purchase and work orders, in the period in which they arrive. They count as paid for.",
    },
    ProductColumn {
        figure: Figure::FirmOrders,
        field: Field::FirmOrders,
        slot: slot!(Series, firm_orders),
        place: Place::ByPeriod,
        when_blank: "0",
        help: "Firm orders: what customers have booked. They are part of the forecast, and demand is never below them.",
    },
    ProductColumn {
        figure: Figure::OwnStarts,
        field: Field::OwnStarts,
        slot: slot!(Series, own_starts),
        place: Place::ByPeriod,
        when_blank: "0",
        help: "What you would start or order. A step whose machines are left blank is shared evenly among them.",
    },
];

impl ProductColumn {
    pub fn of(figure: Figure) -> Option<&'static Self> {
        PRODUCT_COLUMNS.iter().find(|column| column.figure == figure)
    }
}
