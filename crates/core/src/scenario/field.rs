//! Places in a scenario.

use std::fmt;

/// What a field belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Owner {
    /// The scenario as a whole.
    Scenario,
    /// The machine at this position.
    Machine(usize),
    /// The product at this position.
    Product(usize),
}

/// A field of a scenario, a machine or a product. It displays as its name in JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Field {
    /// `version`
    Version,
    /// `name`
    Name,
    /// `periods`
    Periods,
    /// `machines`
    Machines,
    /// `products`
    Products,
    /// `margin_to_holding`
    MarginToHolding,
    /// `fill_rate_target`
    FillRateTarget,
    /// `capacity`
    Capacity,
    /// `cost`
    Cost,
    /// `margin`
    Margin,
    /// `holding_cost`
    HoldingCost,
    /// `backorder_cost`
    BackorderCost,
    /// `initial_stock`
    InitialStock,
    /// `end_value`
    EndValue,
    /// `usage`
    Usage,
    /// `own_plan`
    OwnPlan,
    /// `demand.kind`
    Kind,
    /// `demand.mean`
    Mean,
    /// `demand.sd`
    Sd,
    /// `demand.cv`
    Cv,
    /// `demand.values`
    Values,
    /// `demand.weights`
    Weights,
    /// `correlation.periods`
    PeriodCorrelation,
    /// `correlation.products`
    ProductCorrelation,
    /// `history`
    History,
    /// The one of `settings` that has this name.
    Setting(&'static str),
    /// `steps`
    Steps,
    /// `components`
    Components,
    /// `lead_time`
    LeadTime,
    /// `yield`
    Yield,
    /// `unit_cost`
    UnitCost,
    /// `receipts`
    Receipts,
    /// `firm_orders`
    FirmOrders,
    /// `locked`
    Locked,
    /// `own_starts`
    OwnStarts,
    /// `overtime`
    Overtime,
    /// `overtime_cost`
    OvertimeCost,
    /// `demand`
    Demand,
    /// `setup_cost`
    SetupCost,
    /// `setup_time`
    SetupTime,
    /// `min_lot`
    MinLot,
    /// `lot_multiple`
    LotMultiple,
    /// `currency`
    Currency,
    /// `unit`
    Unit,
    /// `family`
    Family,
    /// `description`
    Description,
    /// A product's `unit`
    ProductUnit,
    /// `price`
    Price,
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Version => "version",
            Self::Name => "name",
            Self::Periods => "periods",
            Self::Machines => "machines",
            Self::Products => "products",
            Self::MarginToHolding => "margin_to_holding",
            Self::FillRateTarget => "fill_rate_target",
            Self::Capacity => "capacity",
            Self::Cost => "cost",
            Self::Margin => "margin",
            Self::HoldingCost => "holding_cost",
            Self::BackorderCost => "backorder_cost",
            Self::InitialStock => "initial_stock",
            Self::EndValue => "end_value",
            Self::Usage => "usage",
            Self::OwnPlan => "own_plan",
            Self::Kind => "demand.kind",
            Self::Mean => "demand.mean",
            Self::Sd => "demand.sd",
            Self::Cv => "demand.cv",
            Self::Values => "demand.values",
            Self::Weights => "demand.weights",
            Self::PeriodCorrelation => "correlation.periods",
            Self::ProductCorrelation => "correlation.products",
            Self::History => "history",
            Self::Steps => "steps",
            Self::Components => "components",
            Self::LeadTime => "lead_time",
            Self::Yield => "yield",
            Self::UnitCost => "unit_cost",
            Self::Receipts => "receipts",
            Self::FirmOrders => "firm_orders",
            Self::Locked => "locked",
            Self::OwnStarts => "own_starts",
            Self::Overtime => "overtime",
            Self::OvertimeCost => "overtime_cost",
            Self::Demand => "demand",
            Self::SetupCost => "setup_cost",
            Self::SetupTime => "setup_time",
            Self::MinLot => "min_lot",
            Self::LotMultiple => "lot_multiple",
            Self::Currency => "currency",
            Self::Unit | Self::ProductUnit => "unit",
            Self::Description => "description",
            Self::Price => "price",
            Self::Family => "family",
            Self::Setting(name) => return write!(f, "settings.{name}"),
        })
    }
}
