//! Production planning for uncertain demand. Pure: no files, clock, threads or browser.
//!
//! ```
//! use hedgeplan_core::{Method, scenario::Scenario};
//!
//! let scenario: Scenario = serde_json::from_str(r#"{
//!     "periods": 1,
//!     "machines": [{"name": "Oven", "capacity": 500}],
//!     "products": [{"name": "Bread", "margin": 3, "holding_cost": 1, "usage": {"Oven": 1},
//!                   "demand": {"kind": "normal", "mean": 100, "sd": 20}}]
//! }"#)?;
//! let report = scenario.solve()?;
//! // A sale earns three times what a spare loaf costs, so the plan covers three days in four.
//! assert_eq!(report.recommended().solution.plan.production(0)[0].round(), 113.0);
//! assert!(report.gain(Method::Sbo, Method::Det).is_some_and(|gain| gain.low() > 0.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Scenario`](scenario::Scenario) is validated into a [`Plant`]. A [`Task`] such as [`Comparison`] turns
//! that into rounds of [`Job`]s for any number of workers, and folds their outputs into an answer. The crate's
//! `examples` folder has programs that run.

#![warn(missing_docs)]

// The layers. Each uses only those above it, and a test checks that. Blank lines keep rustfmt from sorting them.
mod math;

mod demand;

mod model;

mod formulation;

mod feasibility;

pub mod scenario;

mod forecast;

mod simulate;

mod optimise;

mod methods;

mod evaluate;

mod studies;

mod run;

pub use demand::{Demand, ThreePoints};
pub use evaluate::{MethodResult, ProductScore, Report, Score, Warning};
pub use math::Estimate;
pub use methods::Solver;
pub use model::{
    Component, Engine, LogEntry, Lots, Machine, Method, Plan, Plant, Product, Route, SafetyRule, Solution, Sourcing,
    Status,
};
pub use run::{Comparison, Foresight, Host, Job, Output, SolveError, Task, run_serially};
#[doc(hidden)]
pub use run::{kernel_nanoseconds, plan_serially};

/// From a history of demand to a distribution for the periods to come.
pub mod fit {
    pub use crate::forecast::{Fit, FitOptions, Suggestion};
}

/// Forecasts from a history, and what they would have earned in it.
pub mod history {
    pub use crate::forecast::{Basis, Finding, Forecast, ProductForecast, SeasonSource};
    pub use crate::run::{Replay, ReplayError};
    pub use crate::studies::{Coverage, MethodReplay, Replayed};
}

/// Readings of a finished report: bottlenecks, reasons for shortage, and the range of stock.
pub mod insight {
    pub use crate::evaluate::{Bands, Bottleneck, Shortage};
    pub use crate::model::{is_breach, is_full};
}

/// The rolling horizon: in each period, re-plan from the actual stock, run the first period, and meet its demand.
pub mod rolling {
    pub use crate::run::{Rolling, RollingOutlook};
    pub use crate::studies::{DEFAULT_PERIODS, Replanned};
}

/// Sweeps over a plant's figures, and the paper's own experiments.
pub mod study {
    pub use crate::run::TourRecording;
    pub use crate::studies::{
        CAPACITY_FACTORS, Findings, Frame, Horizon, Outcome, PaperCase, RATIOS, Row, SAMPLE_SIZES, Study, Summary,
        Tour, Trend, five_by_five, table_one, test_claims,
    };
}
