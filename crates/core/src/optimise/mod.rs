//! The engines. They see a rescaled problem and a sample, and know nothing of methods.

mod assignment;
mod capacity_prices;
mod coupled;
mod cutting_planes;
mod fill_rates;
mod gradient;
mod lots;
mod optimiser;
mod polish;
mod problem;
mod repairs;
mod sample_average;
mod scaling;
mod stopping;
mod tidying;

pub(crate) use capacity_prices::capacity_prices;
pub(crate) use coupled::CoupledEngine;
pub(crate) use cutting_planes::{CuttingPlaneSettings, CuttingPlanes};
pub(crate) use fill_rates::MethodOfMultipliers;
pub(crate) use gradient::ProjectedGradient;
pub(crate) use lots::{Annealing, DemandModel, Effort, ExactSearch, LagrangianBound, with_runs_fixed};
pub(crate) use optimiser::{FirstOrder, Incumbent, Optimiser};
pub(crate) use polish::Polish;
pub(crate) use problem::{Item, ScaledProblem};
pub(crate) use sample_average::SampleAverageProblem;
pub(crate) use stopping::{StoppingRule, progress_toward};
