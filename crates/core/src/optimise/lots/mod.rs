//! The search for runs and their sizes, where set-ups and lot rules make the problem mixed-integer. It works in the
//! planner's own units.

mod annealing;
mod bound;
mod cooling;
mod exact;
mod incumbent;
mod item;
mod ledger;
mod market;
mod moves;
mod pattern;
mod penalties;
mod relotting;
mod rounding;
mod schedule;
mod sizes;

pub(crate) use annealing::Annealing;
pub(crate) use bound::LagrangianBound;
pub(crate) use cooling::Effort;
pub(crate) use exact::ExactSearch;
pub(crate) use market::DemandModel;
pub(crate) use pattern::with_runs_fixed;
