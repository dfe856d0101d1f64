//! What the cells of a draft can stand for.

use super::setting::Setting;
use crate::names::folded;
use hedgeplan_core::scenario::Field;
use hedgeplan_core::scenario::fields::{self, Definition, Feature, Shape};
use serde::{Deserialize, Serialize};

/// Stored drafts hold these names, in this order. A new figure goes anywhere between `Margin` and `ListMean`: the runs
/// from `Kind` to `Chances` and from `ListMean` on are taken for demand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Figure {
    Name,
    /// A period's name.
    Label,
    Ratio,
    Currency,
    /// What a machine's capacity is counted in.
    Unit,
    Family,
    Kind,
    /// The mean, or the likely value between low and high.
    Forecast,
    /// A standard deviation in units, or as a percentage of the forecast.
    Spread,
    Low,
    High,
    Values,
    Chances,
    Margin,
    Description,
    /// What a product is counted in.
    ProductUnit,
    Price,
    Holding,
    Stock,
    EndValue,
    Backorder,
    FillTarget,
    Capacity,
    Cost,
    Overtime,
    OvertimeCost,
    LeadTime,
    Yield,
    UnitCost,
    Receipts,
    FirmOrders,
    Locked,
    SetupCost,
    MinLot,
    LotMultiple,
    /// By the machine's position. A machine that serves two steps has only one.
    SetupTime(usize),
    /// The plant's switch, which is on unless it is blank.
    WholeUnits,
    /// How many steps a product has, unless its machines are a plain usage. It has no cell.
    StepCount,
    /// In a product's first or only step, by the machine's position.
    Usage(usize),
    /// By step, counted from 0 but never the first, and then by machine.
    LaterUsage(usize, usize),
    Own(usize),
    /// The own plan over all machines.
    OwnStarts,
    /// The three cells of a line of the bill of materials, which belongs to the plant.
    Parent(usize),
    Component(usize),
    Quantity(usize),
    /// Whether the planner wants to see a feature that the plant may not have yet. It has no cell.
    AskedFor(Feature),
    /// Whether the plant was started from a file, and so has defaults that nobody chose. It has no cell.
    Imported,
    /// How the plant's tables were read, as JSON. It has no cell.
    Sources,
    Setting(Setting),
    /// A mean that a list of values is scaled to.
    ListMean,
    Persistence,
    Togetherness,
    /// The plant's or a product's history as JSON, less what has a figure of its own. It has no cell.
    History,
    /// What Forecast and Spread were computed as. They are figures so that they follow edits of the periods.
    ComputedForecast,
    ComputedSpread,
}

/// Pairs figures with their rows in the table of fields. It gives a `match`, as each keystroke looks up every cell.
macro_rules! plain_fields {
    ($($figure:ident => $definition:ident,)*) => {
        impl Figure {
            /// `None` unless it stands for a plain field of a product or a machine.
            pub fn definition(self) -> Option<&'static Definition> {
                match self {
                    $(Self::$figure => Some(&fields::$definition),)*
                    _ => None,
                }
            }

            /// `None` unless the field is in the table.
            pub fn of(field: Field) -> Option<Self> {
                [$((Self::$figure, &fields::$definition),)*]
                    .into_iter()
                    .find_map(|(figure, definition)| (definition.field == field).then_some(figure))
            }
        }
    };
}

plain_fields! {
    Family => FAMILY,
    Description => DESCRIPTION,
    ProductUnit => PRODUCT_UNIT,
    Price => PRICE,
    Margin => MARGIN,
    Holding => HOLDING_COST,
    Stock => INITIAL_STOCK,
    UnitCost => UNIT_COST,
    LeadTime => LEAD_TIME,
    Yield => YIELD,
    SetupCost => SETUP_COST,
    MinLot => MIN_LOT,
    LotMultiple => LOT_MULTIPLE,
    EndValue => END_VALUE,
    Backorder => BACKORDER_COST,
    FillTarget => FILL_RATE_TARGET,
    Receipts => RECEIPTS,
    FirmOrders => FIRM_ORDERS,
    Locked => LOCKED,
    OwnStarts => OWN_STARTS,
    Capacity => CAPACITY,
    Cost => COST,
    Overtime => OVERTIME,
    OvertimeCost => OVERTIME_COST,
    Unit => UNIT,
}

impl Figure {
    pub fn shape(self) -> Option<Shape> {
        self.definition().map(|definition| definition.shape)
    }

    /// Steps count from 0.
    pub fn usage(step: usize, machine: usize) -> Self {
        if step == 0 { Self::Usage(machine) } else { Self::LaterUsage(step, machine) }
    }

    /// The step and machine of a usage.
    pub fn route(self) -> Option<(usize, usize)> {
        match self {
            Self::Usage(machine) => Some((0, machine)),
            Self::LaterUsage(step, machine) => Some((step, machine)),
            _ => None,
        }
    }

    /// The position of the machine that it is for.
    pub fn machine(mut self) -> Option<usize> {
        self.machine_mut().copied()
    }

    pub(crate) fn machine_mut(&mut self) -> Option<&mut usize> {
        match self {
            Self::Usage(k) | Self::LaterUsage(_, k) | Self::SetupTime(k) | Self::Own(k) => Some(k),
            _ => None,
        }
    }

    /// Of the bill of materials.
    pub fn line(self) -> Option<usize> {
        match self {
            Self::Parent(line) | Self::Component(line) | Self::Quantity(line) => Some(line),
            _ => None,
        }
    }

    pub fn is_own_plan(self) -> bool {
        matches!(self, Self::Own(_) | Self::OwnStarts)
    }

    /// Whether it is an order or a lock, which holds for its own period and for no other.
    pub fn is_dated(self) -> bool {
        self.shape() == Some(Shape::Dated)
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Name => "Name",
            Self::Label => "Period",
            Self::Ratio => "Margin-to-holding ratio",
            Self::Currency => "Currency",
            Self::Kind => "Demand type",
            Self::Forecast | Self::ListMean => "Forecast",
            Self::Spread => "Spread",
            Self::Low => "Low",
            Self::High => "High",
            Self::Values => "Possible values",
            Self::Chances => "Their weights",
            Self::SetupTime(_) => "Set-up time",
            Self::WholeUnits => "Whole units",
            Self::StepCount => "Steps",
            Self::Usage(_) | Self::LaterUsage(..) => "Usage",
            Self::Own(_) => fields::OWN_STARTS.title,
            Self::Parent(_) => "Product",
            Self::Component(_) => "Component",
            Self::Quantity(_) => "Quantity per unit",
            Self::AskedFor(_) | Self::Imported | Self::Sources => "Plant",
            Self::Setting(Setting::SafetyServiceLevel) => "Service level",
            Self::Setting(Setting::SafetyCover) => "Periods of cover",
            Self::Setting(_) => "Advanced setting",
            Self::Persistence => "Surprises that last",
            Self::Togetherness => "Surprises that products share",
            Self::History | Self::ComputedForecast | Self::ComputedSpread => "Sales history",
            plain => plain.definition().map_or("", |definition| definition.title),
        }
    }

    /// Whether a pasted column with this folded heading is of it.
    pub(crate) fn is_headed(self, heading: &str) -> bool {
        self.synonyms().iter().chain([&self.title()]).any(|name| folded(name) == heading)
    }

    fn synonyms(self) -> &'static [&'static str] {
        match self {
            Self::Forecast => &["forecast or likely", "likely", "mean", "demand"],
            Self::Spread => &["sd", "standard deviation", "std dev"],
            Self::Parent(_) => &["parent", "parent item", "assembly"],
            Self::Component(_) => &["child", "material", "ingredient", "part"],
            Self::Quantity(_) => &["quantity", "qty", "quantity per", "qty per"],
            other => other.definition().map_or(&[], |definition| definition.synonyms),
        }
    }

    /// Whether its cells hold numbers, whose decimal mark follows the user's language.
    pub fn holds_numbers(self) -> bool {
        match self {
            Self::Name | Self::Label | Self::Currency | Self::Kind | Self::Parent(_) | Self::Component(_) => false,
            other => other.shape() != Some(Shape::Text),
        }
    }

    pub fn varies_by_period(self) -> bool {
        use Figure::*;
        match self {
            Forecast | Spread | Low | High | Values | Chances | ListMean => true,
            ComputedForecast | ComputedSpread | Own(_) => true,
            other => matches!(other.shape(), Some(Shape::Series | Shape::Dated)),
        }
    }

    /// `None` for a figure that every plant shows.
    pub fn feature(self) -> Option<Feature> {
        match self {
            Self::Parent(_) | Self::Component(_) | Self::Quantity(_) => Some(Feature::Materials),
            Self::StepCount | Self::LaterUsage(..) => Some(Feature::Steps),
            Self::SetupTime(_) => Some(Feature::Setups),
            other => other.definition()?.feature,
        }
    }
}
