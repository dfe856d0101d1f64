//! Arguments that several commands take.

use clap::{Args, ValueEnum};
use hedgeplan_core::Method;
use hedgeplan_core::scenario::EngineChoice;
use hedgeplan_core::study::Horizon;

#[derive(Args)]
pub struct Source {
    /// A JSON file, a workbook, a share link, or - for standard input
    pub scenario: String,
    /// Fixes every random draw [default: the scenario's, or 1]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// How SBO is solved [default: the scenario's, or auto]
    #[arg(long)]
    pub engine: Option<EngineName>,
}

#[derive(Args)]
pub struct Methods {
    /// Methods to run [default: det,sbo,dis, and target or own if the scenario has them]
    #[arg(long = "method", value_name = "METHODS", value_delimiter = ',')]
    pub names: Vec<MethodName>,
}

#[derive(Args)]
pub struct StudyOptions {
    /// Re-plan each period and score this many, instead of holding the first plan
    #[arg(long, value_name = "K", num_args = 0..=1, default_missing_value = "4", value_parser = clap::value_parser!(u16).range(1..))]
    rolling: Option<u16>,
    #[command(flatten)]
    pub format: Format,
}

impl StudyOptions {
    pub fn horizon(&self) -> Horizon {
        self.rolling.map_or(Horizon::Held, |periods| Horizon::Rolling(periods.into()))
    }
}

#[derive(Args, Clone, Copy)]
pub struct Format {
    /// Print JSON for programs
    #[arg(long)]
    pub json: bool,
    /// Print the main table as CSV
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum MethodName {
    /// Plan to the forecast
    Det,
    /// Plan for uncertainty
    Sbo,
    /// Plan for three points of demand
    Dis,
    /// Plan to the forecast plus safety stock
    Safety,
    /// Meet the fill-rate targets at least cost
    Target,
    /// Score the scenario's own_plan
    Own,
}

impl From<MethodName> for Method {
    fn from(name: MethodName) -> Self {
        match name {
            MethodName::Det => Self::Det,
            MethodName::Sbo => Self::Sbo,
            MethodName::Dis => Self::Dis,
            MethodName::Safety => Self::Safety,
            MethodName::Target => Self::Target,
            MethodName::Own => Self::Own,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum EngineName {
    /// Pick by size
    Auto,
    /// The paper's cutting planes in a trust region
    CuttingPlane,
    /// Accelerated projected gradient, for any size
    Gradient,
}

impl From<EngineName> for EngineChoice {
    fn from(name: EngineName) -> Self {
        match name {
            EngineName::Auto => Self::Auto,
            EngineName::CuttingPlane => Self::CuttingPlane,
            EngineName::Gradient => Self::Gradient,
        }
    }
}
