//! How a file is to be read.

use hedgeplan_editor::numbers::{Notation, parse_share};
use hedgeplan_editor::time_units::{Bucket, ClockUnit};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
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
}

impl Contents {
    /// Whether it only adds to products that a scenario has, and so cannot start one.
    pub fn needs_a_scenario(self) -> bool {
        matches!(self, Self::Bill | Self::Receipts | Self::FirmOrders)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Shape {
    ProductsDown,
    DatesDown,
    OrderLines,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// Which quantities are sales.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Sales {
    /// Negative ones are returns.
    Positive,
    /// Positive ones are returns.
    Negative,
    /// Positive ones are receipts, and are left out.
    OnlyNegative,
}

/// How margins follow from a file's prices.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum MarginRule {
    /// Above 0 and at most 1.
    ShareOfPrice(f64),
    PriceLessCost,
}

impl MarginRule {
    /// From `30%`, `30` or `0.3`.
    pub fn share(text: &str) -> Option<Self> {
        parse_share(text).filter(|share| *share > 0.0 && *share <= 1.0).map(Self::ShareOfPrice)
    }
}

/// What a lead time is counted in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum TimeUnit {
    Days,
    /// Five to a week.
    WorkingDays,
    Weeks,
    Months,
    Periods,
}

impl TimeUnit {
    pub fn name(self) -> &'static str {
        match self {
            Self::Days => "days",
            Self::WorkingDays => "working days",
            Self::Weeks => "weeks",
            Self::Months => "months",
            Self::Periods => "periods",
        }
    }
}

/// Keeps only the lines that have one of these values in a column, or else leaves those out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Filter {
    pub column: usize,
    pub keeps: bool,
    pub values: Vec<String>,
}

/// How to read a file. Given to the reader, `None` means "find out"; in its answer, "does not apply".
/// Rows and columns count from 0.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Choices {
    pub sheet: Option<String>,
    pub encoding: Option<String>,
    pub delimiter: Option<u8>,
    pub first_row: Option<usize>,
    pub has_header: Option<bool>,
    pub contents: Option<Contents>,
    pub shape: Option<Shape>,
    /// In a bill of materials, the parent's.
    pub product_column: Option<usize>,
    pub component_column: Option<usize>,
    pub operation_column: Option<usize>,
    pub date_column: Option<usize>,
    pub quantity_column: Option<usize>,
    pub family_column: Option<usize>,
    pub reads_families: Option<bool>,
    /// Of a price or, if its heading says so, of revenue.
    pub price_column: Option<usize>,
    /// Without one, prices are only pointed out.
    pub margins: Option<MarginRule>,
    pub date_order: Option<DateOrder>,
    pub notation: Option<Notation>,
    /// What a history is counted by. For open orders and lead times, the length of the scenario's periods.
    pub bucket: Option<Bucket>,
    /// The date on which the scenario's first period begins.
    pub first_day: Option<String>,
    pub lead_time_unit: Option<TimeUnit>,
    /// Of set-up times whose cells name none.
    pub setup_time_unit: Option<ClockUnit>,
    /// What set-up times are turned into, unless run times beside them tell.
    pub capacity_unit: Option<ClockUnit>,
    /// Whether a product that is made takes a unit cost too.
    pub reads_costs_of_made: Option<bool>,
    /// The first month of the fiscal year, from 1.
    pub year_starts: Option<u32>,
    /// Whether a year's last week and the next year's first are the two parts of one.
    pub splits_new_year_week: Option<bool>,
    pub sales: Option<Sales>,
    pub reads_hidden_rows: Option<bool>,
    pub reads_duplicates: Option<bool>,
    /// Columns, such as the store, whose values each make a product of their own.
    pub apart: Vec<usize>,
    /// One on a column of statuses replaces what the reader would leave out by itself.
    pub filters: Vec<Filter>,
    /// The column whose values [`Preview::values`](crate::Preview::values) lists.
    pub listed_column: Option<usize>,
}
