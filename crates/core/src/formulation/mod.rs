//! The plant as a linear program, in the planner's units. Its rows are written once, in [`rows`], and each form adds
//! variables to them:
//!
//! | Form | Adds | For |
//! |---|---|---|
//! | [`forecast`] | sales of certain demand, and safety stock | DET, and products without uncertainty |
//! | [`sampled`] | supply, whose profit an engine gives | SBO on coupled plants |
//! | [`integer`] | runs and multiples | proofs with lots |
//! | [`elastic`] | what is lacking, at a cost | meeting and explaining locks |

mod bound;
mod ceilings;
mod elastic;
mod forecast;
mod integer;
mod plans;
mod rows;
mod sampled;

pub(crate) use bound::Relaxation;
pub(crate) use elastic::{Lack, Slack};
pub(crate) use forecast::{StockTargets, most_from_forecast};
pub(crate) use integer::most_started_in_lots;
pub(crate) use rows::Formulation;
