//! Arguments of the commands that read spreadsheets.

use super::common::Format;
use clap::{Args, Parser, ValueEnum};
use hedgeplan_editor::numbers::Notation;
use hedgeplan_import::{
    Bucket, ClockUnit, Contents, DateOrder, MarginRule, OtherUnits, Replaces, Role, Sales, Several, Shape, Unit, Vendor,
};
use std::collections::BTreeSet;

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
    #[command(flatten)]
    pub table_flags: TableFlags,
}

#[derive(Args)]
pub struct Load {
    /// CSV, TSV, xlsx, xls, xlsb or ods files, in any order. Every sheet of a workbook is read
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<String>,
    /// The scenario to bring up to date [default: a new plant]
    #[arg(long, value_name = "SCENARIO")]
    pub into: Option<String>,
    /// How many periods a new plant has [default: 12]
    #[arg(long, value_name = "N", conflicts_with = "into", value_parser = clap::value_parser!(u8).range(1..=156))]
    pub periods: Option<u8>,
    /// A file, or a sheet as "FILE (SHEET)", that is not to be read
    #[arg(long, value_name = "TABLE")]
    pub skip: Vec<String>,
    /// A product to remove or not to take on, now and in later loads
    #[arg(long, value_name = "PRODUCT")]
    pub retire: Vec<String>,
    /// Retire every product that its tables no longer list [default: keep them]
    #[arg(long)]
    pub retire_vanished: bool,
    /// A product that was retired before, and is wanted again
    #[arg(long, value_name = "PRODUCT")]
    pub restore: Vec<String>,
    /// The flags below that follow it are for this table alone, up to the next --for. It comes after all other arguments
    #[arg(long = "for", value_name = "TABLE", num_args = 1.., allow_hyphen_values = true)]
    pub for_tables: Vec<String>,
    #[command(flatten)]
    pub table_flags: TableFlags,
}

/// What follows `--for`.
#[derive(Parser)]
#[command(name = "--for", no_binary_name = true)]
pub struct ForTable {
    pub table: String,
    #[command(flatten)]
    pub flags: TableFlags,
}

/// How to read a table of any kind.
#[derive(Args)]
#[command(next_help_heading = "What the table is (all are detected or asked for unless given)")]
pub struct TableFlags {
    /// What the table holds
    #[arg(long = "as")]
    pub contents: Option<ContentsName>,
    /// In a bill of materials; the parent is --product-column
    #[arg(long, value_name = "COLUMN")]
    pub component_column: Option<String>,
    /// In a routing: the numbers or names of its steps
    #[arg(long, value_name = "COLUMN")]
    pub operation_column: Option<String>,
    /// What a product's several machines are, in a routing without operations
    #[arg(long)]
    pub machines: Option<SeveralName>,
    /// Which of a product's vendors to use, where none is preferred
    #[arg(long)]
    pub vendor: Option<VendorName>,
    /// The day on which the scenario's first period begins. --bucket gives the periods' length
    #[arg(long, value_name = "YYYY-MM-DD")]
    pub first_day: Option<String>,
    /// What lead times are counted in [default: as their heading says]
    #[arg(long, value_name = "UNIT")]
    pub lead_time_unit: Option<UnitName>,
    /// What run times are counted in [default: as the file says]
    #[arg(long, value_name = "UNIT")]
    pub run_time_unit: Option<TimeName>,
    /// What set-up times are counted in [default: as the file says, or else as capacity is]
    #[arg(long, value_name = "UNIT")]
    pub setup_time_unit: Option<TimeName>,
    /// What set-up times are turned into, unless run times or the machines tell [default: hours]
    #[arg(long, value_name = "UNIT")]
    pub capacity_unit: Option<ClockName>,
    /// In a week, for a capacity by the day or the shift
    #[arg(long, value_name = "DAYS", value_parser = |text: &str| up_to(text, 7.0))]
    pub working_days: Option<f64>,
    /// Of each machine, for a table of machines that has no hours
    #[arg(long, value_name = "HOURS", value_parser = |text: &str| up_to(text, 168.0))]
    pub weekly_hours: Option<f64>,
    /// Quantities in a unit that cannot be turned into the product's
    #[arg(long)]
    pub other_units: Option<OtherUnitsName>,
    /// For load: whether its stock, orders or sales replace all others, or only its own and add to the rest
    #[arg(long)]
    pub replaces: Option<ReplacesName>,
    /// Unit costs of products that are made, which mostly include their components and machines [default: drop]
    #[arg(long)]
    pub costs_of_made: Option<Lines>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
#[command(next_help_heading = "Reading the file (all are detected unless given)")]
pub struct Reading {
    /// A column's role, such as product=Artikel or initial_stock=C; repeat it. The role "unused" leaves one out
    #[arg(long, value_name = "ROLE=HEADING", value_parser = role_and_column)]
    pub column: Vec<(Role, String)>,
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
names!(UnitName for Unit: Days, WorkingDays, Weeks, Months, Periods, Hours, Minutes, Seconds);
names!(TimeName for Unit: Hours, Minutes, Seconds, AsCapacity);
names!(SeveralName for Several: Steps, Alternatives);
names!(VendorName for Vendor: Cheapest, Fastest, First);
names!(OtherUnitsName for OtherUnits: Same, #[value(name = "drop")] LeftOut);
names!(ReplacesName for Replaces: All, Own);
names!(ClockName for ClockUnit: Hours, Minutes, Seconds);
names!(
    ContentsName for Contents: History, Forecast, Products, Stock, Machines, Routing, Operations,
    #[value(name = "bom", aliases = ["bill", "bill-of-materials"])] Bill,
    #[value(aliases = ["purchase-orders", "work-orders"])] Receipts,
    #[value(alias = "sales-orders")] FirmOrders
);

fn condition(text: &str) -> Result<(String, String), String> {
    let (column, value) = text.split_once('=').ok_or("must be a column, \"=\" and a value, such as Status=Shipped")?;
    Ok((column.into(), value.into()))
}

fn role_and_column(text: &str) -> Result<(Role, String), String> {
    let (role, column) = text.split_once('=').ok_or("must be a role, \"=\" and a heading, such as product=Artikel")?;
    let unknown = || {
        let roles = BTreeSet::from_iter(Contents::ALL.into_iter().flat_map(Role::all_of).map(Role::name));
        format!("there is no role \"{role}\"; the roles are {}", Vec::from_iter(roles).join(", "))
    };
    Ok((Role::named(role).ok_or_else(unknown)?, column.into()))
}

fn up_to(text: &str, most: f64) -> Result<f64, String> {
    text.parse()
        .ok()
        .filter(|number| *number > 0.0 && *number <= most)
        .ok_or_else(|| format!("must be a number above 0 and at most {most}"))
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
