//! Arguments of the commands that forecast.

use super::common::{Format, MethodName};
use super::tables::{NewScenario, Reading};
use clap::Args;
use hedgeplan_core::scenario::Oddity;

#[derive(Args)]
pub struct Forecast {
    /// A CSV, TSV, xlsx, xls, xlsb or ods file of past demand, or - for standard input
    pub history: String,
    /// How many periods to forecast
    #[arg(long, value_name = "N", default_value_t = 12, value_parser = clap::value_parser!(u8).range(1..=156))]
    pub periods: u8,
    /// Take these as ordinary demand: stray-date, launch, dormant, spike, level-shift, stock-out
    #[arg(long, value_name = "KINDS", value_delimiter = ',', value_parser = oddity)]
    pub overrule: Vec<Oddity>,
    #[command(flatten)]
    pub new: NewScenario,
    /// For that scenario: allow fractions, even if the history has only whole numbers
    #[arg(long, requires = "scenario")]
    pub no_whole_units: bool,
    #[command(flatten)]
    pub format: Format,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Replay {
    /// A CSV, TSV, xlsx, xls, xlsb or ods file of past demand, or - for standard input
    pub history: String,
    /// Your plant, whose products are matched by name [default: one machine, and margins of 1]
    #[arg(long, value_name = "SCENARIO")]
    pub into: Option<String>,
    /// Of that one machine, in units [default: 125% of mean demand just before the replay]
    #[arg(long, value_name = "UNITS", conflicts_with = "into")]
    pub capacity: Option<f64>,
    /// How many of the last periods to replay [default: a quarter of them, and at most 26]
    #[arg(long, value_name = "N")]
    pub periods: Option<usize>,
    /// Methods to run [default: det,safety,sbo,dis]
    #[arg(long = "method", value_name = "METHODS", value_delimiter = ',')]
    pub methods: Vec<MethodName>,
    #[command(flatten)]
    pub format: Format,
    #[command(flatten)]
    pub reading: Reading,
}

fn oddity(name: &str) -> Result<Oddity, String> {
    Oddity::named(name).ok_or_else(|| "must be stray-date, launch, dormant, spike, level-shift or stock-out".into())
}
