//! Arguments of the commands that read spreadsheets.

use super::common::Format;
use clap::{Args, ValueEnum};
use hedgeplan_editor::import::{Bucket, Contents, DateOrder, Shape};
use hedgeplan_editor::numbers::Notation;

#[derive(Args)]
pub struct Fit {
    /// A CSV, TSV or xlsx file of past demand, or - for standard input
    pub history: String,
    /// Follow a trend where the history supports one
    #[arg(long)]
    pub trend: bool,
    /// Follow a season where the history supports one
    #[arg(long)]
    pub season: bool,
    /// Also write a scenario (.json or .xlsx), with all products on one machine
    #[arg(long, value_name = "FILE", requires = "capacity")]
    pub scenario: Option<String>,
    /// For that scenario: the units that your plant can make in a period
    #[arg(long, value_name = "UNITS", requires = "scenario")]
    pub capacity: Option<f64>,
    /// For that scenario: how many periods to plan
    #[arg(long, value_name = "N", default_value_t = 12, value_parser = clap::value_parser!(u8).range(1..=156))]
    pub periods: u8,
    #[command(flatten)]
    pub format: Format,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Import {
    /// A CSV, TSV or xlsx file, or - for standard input
    pub table: String,
    /// The scenario to update; the result is printed as JSON
    #[arg(long, value_name = "SCENARIO")]
    pub into: String,
    /// What the table holds [default: judged from its header and file name]
    #[arg(long = "as")]
    pub contents: Option<ContentsName>,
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
    /// By header, or by number from 1
    #[arg(long, value_name = "COLUMN")]
    pub product_column: Option<String>,
    /// By header, or by number from 1
    #[arg(long, value_name = "COLUMN")]
    pub date_column: Option<String>,
    /// By header, or by number from 1
    #[arg(long, value_name = "COLUMN")]
    pub quantity_column: Option<String>,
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

/// Declares a command-line name for some of a library enum's variants.
macro_rules! names {
    ($name:ident for $target:ident: $($variant:ident),+) => {
        #[derive(Clone, Copy, ValueEnum)]
        pub enum $name { $($variant),+ }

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
names!(ContentsName for Contents: History, Forecast, Products, Machines, Routing);

fn delimiter(text: &str) -> Result<u8, String> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        [byte] => Ok(*byte),
        _ => Err("must be one character, or \"tab\"".into()),
    }
}
