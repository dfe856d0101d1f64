//! What the page and the spreadsheet reader say to each other. The reader is a crate of its own, so that
//! the page can load it only when needed.

use crate::draft::{Draft, Matching, Patch};
use crate::import_bill;
use crate::numbers::{Notation, parse_share};
pub use crate::time_units::{Bucket, ClockUnit, TimeUnit};
use hedgeplan_core::fit::Fit;
use hedgeplan_core::history::Forecast;
use hedgeplan_core::scenario::{Oddity, Owner};
use hedgeplan_formats::ReadError;
use hedgeplan_report::table::Table;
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

/// The titles of the columns that margins could be taken from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Prices {
    /// Of a price, or of revenue.
    pub price: String,
    pub cost: Option<String>,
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
    /// The column whose values [`Preview::values`] lists.
    pub listed_column: Option<usize>,
}

/// What the file is being read for.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Purpose {
    pub file_name: String,
    /// Of the open scenario; they help to recognise forecast sheets and master data.
    pub periods: Vec<String>,
    pub products: Vec<String>,
    pub machines: Vec<String>,
    /// Those of the products that have a machine or components.
    pub made: Vec<String>,
    /// For a history: how many periods to forecast.
    pub horizon: usize,
    /// Whether a history is forecast and kept, rather than fitted.
    pub forecasts: bool,
    /// For all products, in a forecast.
    pub overruled: Vec<Oddity>,
    pub use_trend: bool,
    pub use_season: bool,
    /// Whether that trend or season is for `periods`, rather than for those right after the history.
    pub keeps_periods: bool,
    /// Whether days are rolled up to a period that suits planning, unless a bucket is chosen.
    pub prefers_planning_periods: bool,
}

impl Purpose {
    pub fn for_draft(file_name: &str, draft: &Draft) -> Self {
        let machines = (0..draft.machine_count()).map(|k| draft.name(Owner::Machine(k)).to_owned()).collect();
        let products = (0..draft.product_count()).map(|i| draft.name(Owner::Product(i)).to_owned()).collect();
        Self {
            products,
            file_name: file_name.into(),
            periods: draft.periods().to_vec(),
            machines,
            made: import_bill::made(draft),
            horizon: draft.periods().len(),
            ..Self::default()
        }
    }
}

/// The choice that would settle an [`Obstacle`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Question {
    Sheet,
    Encoding,
    Shape,
    ProductColumn,
    DateColumn,
    QuantityColumn,
    DateOrder,
    Notation,
    Bucket,
    YearStart,
    Sales,
    Contents,
    ComponentColumn,
    FirstDay,
    PeriodLength,
    LeadTimeUnit,
    CostsOfMade,
    Margins,
    PriceColumn,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Obstacle {
    pub cause: String,
    pub question: Option<Question>,
}

impl Obstacle {
    pub fn new(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), question: None }
    }

    pub fn asking(question: Question, cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), question: Some(question) }
    }
}

/// Everything found in a file, as far as reading got.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Preview {
    pub found: Choices,
    pub sheets: Vec<String>,
    /// A title for each column.
    pub columns: Vec<String>,
    /// The first rows below the header.
    pub sample: Vec<Vec<String>>,
    /// What a filter can choose from, each with its number of lines.
    pub values: Vec<(String, usize)>,
    pub notices: Vec<String>,
    pub obstacle: Option<Obstacle>,
    /// Questions that are open beside any obstacle, or that need no answer to read the rest of the file.
    pub offers: Vec<Question>,
    pub prices: Option<Prices>,
    /// Empty if there is an obstacle.
    pub patch: Patch,
    pub history: Option<History>,
}

impl Preview {
    /// Whether it is a history with some demand, and none of that in fractions.
    pub fn is_in_whole_units(&self) -> bool {
        let Some(History { products, forecast, .. }) = &self.history else { return false };
        let rows = products.iter().map(|own| &own.values).chain(forecast.iter().flat_map(|own| &own.values));
        let mut sold = rows.flatten().flatten().filter(|units| **units != 0.0).peekable();
        sold.peek().is_some() && sold.all(|units| units.fract() == 0.0)
    }

    /// The draft with this file's contents in it. A history keeps the draft's periods.
    pub fn apply(&self, draft: &Draft, add_unknown: bool) -> Result<(Draft, Matching), ReadError> {
        match &self.history {
            None if self.found.contents == Some(Contents::Bill) && !add_unknown => {
                import_bill::apply_to_known(&self.patch, draft)
            }
            None => self.patch.apply(draft, add_unknown),
            Some(History { clash: Some(cause), .. }) => Err(ReadError(cause.clone())),
            Some(_) => Patch { periods: draft.periods().to_vec(), ..self.patch.clone() }.apply(draft, add_unknown),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct History {
    pub periods: Vec<String>,
    /// Empty if it was forecast.
    pub products: Vec<FittedProduct>,
    pub forecast: Option<Forecasted>,
    /// Why it cannot go into the open scenario, whose periods are of another length.
    pub clash: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Forecasted {
    pub names: Vec<String>,
    /// By product, then past period.
    pub values: Vec<Vec<Option<f64>>>,
    pub forecast: Forecast,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FittedProduct {
    pub name: String,
    pub values: Vec<Option<f64>>,
    pub fit: Fit,
}

#[derive(Serialize, Deserialize)]
#[non_exhaustive]
pub enum Request {
    Read {
        bytes: Vec<u8>,
        choices: Box<Choices>,
        purpose: Purpose,
    },
    /// The scenario as JSON, and the result sheets.
    Write {
        scenario: String,
        results: Vec<Table>,
    },
    /// Result sheets alone.
    WriteResults(Vec<Table>),
}

#[derive(Serialize, Deserialize)]
#[non_exhaustive]
pub enum Reply {
    Preview(Box<Preview>),
    /// The file was a Hedgeplan workbook; this is its scenario as JSON.
    Scenario(String),
    Workbook(Vec<u8>),
    Refusal(String),
}
