//! The commands.

use super::common::{Format, Methods, Source, StudyOptions};
use super::histories::{Forecast, Replay};
use super::tables::{Fit, Import, Load};
use clap::{Args, Parser, Subcommand};
use hedgeplan_core::study::RATIOS;

/// Production planning for uncertain demand
///
/// Says how much of what to make, where and when, and what that earns over planning to the forecast.
/// Every profit is measured on demand that the plan was not fitted to, with a 95% interval.
#[derive(Parser)]
#[command(name = "hedgeplan", version, max_term_width = 110, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Threads to use [default: one for each core]. Results do not depend on it
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub threads: Option<u16>,
}

const EXAMPLES: &str = "Examples:
  hedgeplan solve examples/five-by-five.json
  hedgeplan solve plant.json --method det,sbo,safety --json
  hedgeplan forecast sales.csv --bucket month --scenario plant.xlsx --capacity 5000
  hedgeplan replay sales.csv --bucket month --into plant.xlsx
  hedgeplan tradeoff plant.json --ratios 4,8,16 --csv

Bad input ends with a message on standard error and exit status 2.";

#[derive(Subcommand)]
pub enum Command {
    /// Plan by each method, and score the plans on the same fresh demand
    Solve(Solve),
    /// Print the URL fragment that opens this scenario in the page
    Link {
        #[command(flatten)]
        source: Source,
        /// Accepted like everywhere else; the output is the fragment either way
        #[arg(long, hide = true)]
        json: bool,
    },
    /// Score the methods when the plan is made again each period from the actual stock
    Rolling {
        #[command(flatten)]
        source: Source,
        /// How many periods to score [default: 4, or all if there are fewer]
        #[arg(long, value_name = "K", value_parser = clap::value_parser!(u16).range(1..))]
        periods: Option<u16>,
        #[command(flatten)]
        methods: Methods,
        #[command(flatten)]
        format: Format,
    },
    /// Stock, lost sales and profit as the margin-to-holding ratio varies
    #[command(visible_alias = "ratios")]
    Tradeoff {
        #[command(flatten)]
        source: Source,
        /// Each holding cost is replaced by the margin divided by these
        #[arg(long, value_delimiter = ',', default_values_t = RATIOS, value_parser = positive, allow_hyphen_values = true)]
        ratios: Vec<f64>,
        #[command(flatten)]
        study: StudyOptions,
    },
    /// The paper's 84 single-product cases
    Grid {
        /// Fixes every random draw
        #[arg(long, value_name = "N", default_value_t = 1)]
        seed: u64,
        #[command(flatten)]
        study: StudyOptions,
    },
    /// What a wrong forecast costs each method
    WrongForecast(WrongForecast),
    /// Plan quality and time against the size of the fitted sample
    Samples {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        format: Format,
    },
    /// The paper's algorithm step by step: cuts, box, t-test and resampling
    Tour {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        format: Format,
    },
    /// Profit against one machine's capacity
    Capacity {
        #[command(flatten)]
        source: Source,
        /// The machine's name [default: the bottleneck]
        #[arg(long, value_name = "NAME")]
        machine: Option<String>,
        #[command(flatten)]
        format: Format,
    },
    /// What minimum lots, multiples and set-ups cost
    Lots {
        #[command(flatten)]
        source: Source,
        /// Ease only this product's rules, and keep the other products' runs
        #[arg(long, value_name = "NAME")]
        product: Option<String>,
        #[command(flatten)]
        format: Format,
    },
    /// Record what happened in the first period, and print the scenario one period on
    ClosePeriod {
        #[command(flatten)]
        source: Source,
        /// Units made, for each product in order
        #[arg(long, value_delimiter = ',', required = true, allow_hyphen_values = true)]
        made: Vec<f64>,
        /// Units sold, for each product in order; units ordered, where customers wait
        #[arg(long, value_delimiter = ',', required = true, allow_hyphen_values = true)]
        sold: Vec<f64>,
    },
    /// Estimate each product's demand from a sales history
    Fit(Fit),
    /// Forecast each product from a sales history, with its level, trend, season and risk
    Forecast(Forecast),
    /// What each method would have earned over the last periods of a sales history
    Replay(Replay),
    /// Put a forecast, master data, a bill of materials or open orders into a scenario, matched by name
    Import(Import),
    /// Read a whole plant from its tables, or bring a scenario up to date with fresh exports
    Load(Load),
    /// Write a scenario as JSON or as a workbook
    Convert {
        #[command(flatten)]
        source: Source,
        /// The file to write, ending in .json or .xlsx; or - for JSON on standard output
        output: String,
    },
    /// Test each claim of the paper, and print the table in Markdown
    Paper,
}

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    pub methods: Methods,
    /// Also plan to serve this share of all demand on time, such as 0.95 or 95%
    #[arg(long, value_name = "SHARE", allow_hyphen_values = true, value_parser = fill_rate)]
    pub fill_rate: Option<f64>,
    /// Also find what knowing demand in advance would earn (always, with the method safety)
    #[arg(long)]
    pub ceiling: bool,
    /// Also write the inputs and results as an Excel workbook
    #[arg(long, value_name = "FILE", visible_alias = "xlsx")]
    pub workbook: Option<String>,
    /// Print the recommended plan as a list of orders in CSV: product, machine, start, due and quantity.
    /// Codes are exact, for an ERP; for a spreadsheet, use the sheet in --workbook
    #[arg(long, conflicts_with_all = ["json", "csv"])]
    pub orders: bool,
    /// Include each solver's log
    #[arg(long)]
    pub log: bool,
    #[command(flatten)]
    pub format: Format,
}

#[derive(Args)]
pub struct WrongForecast {
    /// Your plant; without it, the paper's six trend errors are run
    pub scenario: Option<String>,
    /// For your plant: how wrong the forecast is, as a share
    #[arg(long, default_value_t = 0.2, value_parser = share, requires = "scenario")]
    pub error: f64,
    /// For the paper's case: capacity in each period
    #[arg(long, default_value_t = 200.0, value_parser = positive, conflicts_with = "scenario")]
    pub capacity: f64,
    /// For the paper's case: standard deviation over mean
    #[arg(long, default_value_t = 1.0, value_parser = positive, conflicts_with = "scenario")]
    pub cv: f64,
    /// For the paper's case: margin over holding cost
    #[arg(long, default_value_t = 32.0, value_parser = positive, conflicts_with = "scenario")]
    pub ratio: f64,
    /// Fixes every random draw [default: the scenario's, or 1]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    #[command(flatten)]
    pub study: StudyOptions,
}

fn within(text: &str, low: f64, high: f64) -> Result<f64, String> {
    let number = text.trim().parse().ok().filter(|number| (low..=high).contains(number));
    number.ok_or_else(|| format!("must be a number from {low} to {high}"))
}

fn positive(text: &str) -> Result<f64, String> {
    within(text, 1e-6, 1e6)
}

fn share(text: &str) -> Result<f64, String> {
    within(text, 0.0, 1.0)
}

fn fill_rate(text: &str) -> Result<f64, String> {
    let share = hedgeplan_editor::numbers::parse_share(text);
    share.filter(|share| (0.0..=1.0).contains(share)).ok_or_else(|| "must be from 0% to 100%".into())
}
