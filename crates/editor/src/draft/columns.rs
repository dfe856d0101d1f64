//! The product's figures that are one field of a scenario each. Checking, opening, the grid and its help all follow
//! this table, so a new such field needs only its [`Figure`] and a row here.

use super::figure::Figure;
use hedgeplan_core::scenario::{Field, ProductSpec, Series};

pub struct ProductColumn {
    pub(super) figure: Figure,
    pub(super) field: Field,
    pub(super) slot: Slot,
    /// Whether most planners fill it in, so that it stands before the demand type.
    pub(super) is_everyday: bool,
    /// What a blank cell means.
    pub when_blank: &'static str,
    pub help: &'static str,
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
pub(super) static PRODUCT_COLUMNS: [ProductColumn; 6] = [
    ProductColumn {
        figure: Figure::Margin,
        field: Field::Margin,
        slot: slot!(Series, margin),
        is_everyday: true,
        when_blank: "1",
        help: "Margin: what one unit earns when it is sold.",
    },
    ProductColumn {
        figure: Figure::Holding,
        field: Field::HoldingCost,
        slot: slot!(Series, holding_cost),
        is_everyday: true,
        when_blank: "by ratio",
        help: "Holding cost: of one unit left in stock for one period. Blank: the margin divided by the ratio.",
    },
    ProductColumn {
        figure: Figure::Stock,
        field: Field::InitialStock,
        slot: slot!(Number, initial_stock),
        is_everyday: true,
        when_blank: "0",
        help: "Opening stock: units on hand now. If customers wait, a negative number is orders already waiting.",
    },
    ProductColumn {
        figure: Figure::EndValue,
        field: Field::EndValue,
        slot: slot!(Number, end_value),
        is_everyday: false,
        when_blank: "0",
        help: "End value: what a unit left at the very end is worth. Negative for a write-off.",
    },
    ProductColumn {
        figure: Figure::Backorder,
        field: Field::BackorderCost,
        slot: slot!(Series, backorder_cost),
        is_everyday: false,
        when_blank: "lost",
        help: "Backorder cost: if customers wait, the cost of one unit waiting one period. Blank: unmet demand is lost.",
    },
    ProductColumn {
        figure: Figure::FillTarget,
        field: Field::FillRateTarget,
        slot: slot!(Share, fill_rate_target),
        is_everyday: false,
        when_blank: "none",
        help: "Fill-rate target: the share of this product's demand that you promised to serve on time, such as 95%.",
    },
];

impl ProductColumn {
    pub fn of(figure: Figure) -> Option<&'static Self> {
        PRODUCT_COLUMNS.iter().find(|column| column.figure == figure)
    }
}
