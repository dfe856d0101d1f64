//! Arguments of the commands that read spreadsheets.

use super::common::Format;
use clap::{Args, ValueEnum};
use hedgeplan_editor::numbers::Notation;
use hedgeplan_import::{Bucket, ClockUnit, Contents, DateOrder, MarginRule, Sales, Shape, TimeUnit};

#[derive(Args)]
pub struct Fit {
    /// A CSV, TSV, xlsx, xls, xlsb or ods file of past demand, or - for standard input
    pub history: String,
    /// Follow a trend where the history supports one
    #[arg(long)]
    pub trend: bool,
    /// Follow a season where the history supports one
    #[arg(long)]
    pub season: bool,
    #[command(flatten)]
    pub new: NewScenario,
    /// For that scenario: how many periods to plan
    #[arg(long, value_name = "N", default_value_t = 12, value_parser = clap::value_parser!(u8).range(1..=156))]
    pub periods: u8,
    /// For that scenario: plan in whole units
    #[arg(long, requires = "scenario")]
    pub whole_units: bool,
    #[command(flatten)]
    pub format: Format,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct NewScenario {
    /// Also write a scenario (.json or .xlsx), with all products on one machine
    #[arg(long, value_name = "FILE", requires = "capacity")]
    pub scenario: Option<String>,
    /// For that scenario: the units that your plant can make in a period
    #[arg(long, value_name = "UNITS", requires = "scenario")]
    pub capacity: Option<f64>,
}

#[derive(Args)]
pub struct Import {
    /// A CSV, TSV, xlsx, xls, xlsb or ods file, or - for standard input
    pub table: String,
    /// The scenario to update; the result is printed as JSON
    #[arg(long, value_name = "SCENARIO")]
    pub into: String,
    /// What the table holds [default: judged from its header and file name]
    #[arg(long = "as")]
    pub contents: Option<ContentsName>,
    /// In a bill of materials; the parent is --product-column
    #[arg(long, value_name = "COLUMN")]
    pub component_column: Option<String>,
    /// In a routing: the numbers that put its steps in order
    #[arg(long, value_name = "COLUMN")]
    pub operation_column: Option<String>,
    /// For open orders: the day on which the scenario's first period begins. --bucket gives the periods' length
    #[arg(long, value_name = "YYYY-MM-DD")]
    pub first_day: Option<String>,
    /// What lead times are counted in [default: as their heading says]
    #[arg(long, value_name = "UNIT")]
    pub lead_time_unit: Option<UnitName>,
    /// What set-up times are counted in [default: as the file says, or else as capacity is]
    #[arg(long, value_name = "UNIT")]
    pub setup_time_unit: Option<ClockName>,
    /// What set-up times are turned into, unless run times beside them tell [default: hours]
    #[arg(long, value_name = "UNIT")]
    pub capacity_unit: Option<ClockName>,
    /// Unit costs of products that are made, which mostly include their components and machines [default: drop]
    #[arg(long)]
    pub costs_of_made: Option<Lines>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
#[command(next_help_heading = "Reading the file (all are detected unless given)")]
pub struct Reading {
    /// Roll dates up to this period [default: the file's own]
    #[arg(long)]
    pub bucket: Option<BucketName>,
    /// Which way the table runs
    #[arg(long)]
    pub layout: Option<ShapeName>,
    /// The order in dates such as 01/02/2026
    #[arg(long)]
    pub dates: Option<OrderName>,
    /// The decimal mark in numbers such as 1,234
    #[arg(long)]
    pub decimal: Option<MarkName>,
    /// By heading, by letter, or by number from 1
    #[arg(long, value_name = "COLUMN")]
    pub product_column: Option<String>,
    /// By heading, by letter, or by number from 1
    #[arg(long, value_name = "COLUMN")]
    pub date_column: Option<String>,
    /// By heading, by letter, or by number from 1
    #[arg(long, value_name = "COLUMN")]
    pub quantity_column: Option<String>,
    /// The column of each product's family or category
    #[arg(long, value_name = "COLUMN")]
    pub family_column: Option<String>,
    /// Each product's family, where the file has one [default: keep]
    #[arg(long)]
    pub families: Option<Lines>,
    /// Take margins from the file's prices or revenue: a share such as 30%, or price-less-cost [default: take none]
    #[arg(long, value_name = "RULE", value_parser = margin_rule)]
    pub margin: Option<MarginRule>,
    /// For --margin: the price of a unit or, if its heading says so, a line's revenue
    #[arg(long, value_name = "COLUMN", requires = "margin")]
    pub price_column: Option<String>,
    /// Make each value of this column, such as the store, a product of its own [default: summed]
    #[arg(long, value_name = "COLUMN")]
    pub apart: Vec<String>,
    /// Read only the lines with this value; repeat it for more values or columns
    #[arg(long, value_name = "COLUMN=VALUE", value_parser = condition)]
    pub keep: Vec<(String, String)>,
    /// Leave out the lines with this value; repeat it for more values or columns
    #[arg(long, value_name = "COLUMN=VALUE", value_parser = condition)]
    pub drop: Vec<(String, String)>,
    /// Rows that a workbook has hidden or filtered out [default: drop]
    #[arg(long)]
    pub hidden: Option<Lines>,
    /// Order lines that come twice
    #[arg(long)]
    pub duplicates: Option<Lines>,
    /// The sign of a sale. The other sign is a return or, with only-negative, is left out
    #[arg(long)]
    pub sales: Option<SalesName>,
    /// The first month of the fiscal year, from 1 to 12
    #[arg(long, value_name = "MONTH", value_parser = clap::value_parser!(u32).range(1..=12))]
    pub year_starts: Option<u32>,
    /// Whether the week of New Year is whole, or split in two as by Excel's WEEKNUM
    #[arg(long)]
    pub weeks: Option<WeekNumbers>,
    /// Whether the table's first row is a header
    #[arg(long, value_name = "true|false", hide_possible_values = true)]
    pub header: Option<bool>,
    /// The row where the table starts, from 1
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub first_row: Option<u32>,
    /// The workbook's sheet
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
    /// Such as windows-1250
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
    /// One character, or "tab"
    #[arg(long, value_name = "CHAR", value_parser = delimiter)]
    pub delimiter: Option<u8>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Lines {
    Keep,
    Drop,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum WeekNumbers {
    Whole,
    Split,
}

/// Declares a command-line name for some of a library enum's variants.
macro_rules! names {
    ($name:ident for $target:ident: $($(#[$naming:meta])? $variant:ident),+) => {
        #[derive(Clone, Copy, ValueEnum)]
        pub enum $name { $($(#[$naming])? $variant),+ }

        impl From<$name> for $target {
            fn from(name: $name) -> Self {
                match name { $($name::$variant => Self::$variant),+ }
            }
        }
    };
}
names!(BucketName for Bucket: Day, Week, Month, Quarter);
names!(ShapeName for Shape: ProductsDown, DatesDown, OrderLines);
names!(OrderName for DateOrder: DayFirst, MonthFirst);
names!(MarkName for Notation: Point, Comma);
names!(SalesName for Sales: Positive, Negative, OnlyNegative);
names!(UnitName for TimeUnit: Days, WorkingDays, Weeks, Months, Periods);
names!(ClockName for ClockUnit: Hours, Minutes, Seconds);
names!(
    ContentsName for Contents: History, Forecast, Products, Machines, Routing,
    #[value(name = "bom", aliases = ["bill", "bill-of-materials"])] Bill,
    #[value(aliases = ["purchase-orders", "work-orders"])] Receipts,
    #[value(alias = "sales-orders")] FirmOrders
);

fn condition(text: &str) -> Result<(String, String), String> {
    let (column, value) = text.split_once('=').ok_or("must be a column, \"=\" and a value, such as Status=Shipped")?;
    Ok((column.into(), value.into()))
}

fn margin_rule(text: &str) -> Result<MarginRule, String> {
    let rule = if text == "price-less-cost" { Some(MarginRule::PriceLessCost) } else { MarginRule::share(text) };
    rule.ok_or_else(|| "must be a share of the price, above 0% and at most 100%, or price-less-cost".into())
}

fn delimiter(text: &str) -> Result<u8, String> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        [byte] => Ok(*byte),
        _ => Err("must be one character, or \"tab\"".into()),
    }
}
