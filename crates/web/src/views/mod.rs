//! One view for each tab.

mod correlation;
mod forecast;
mod inputs;
mod plan;
mod questions;
mod report;
mod studies;
mod tour;
mod tradeoff;

pub use forecast::{Forecast, history_chart};
pub use inputs::Inputs;
pub use plan::{Plan, download_plan, headline, shown_result};
pub use questions::Questions;
pub use studies::Studies;
pub use tour::Tour;
pub use tradeoff::Tradeoff;
