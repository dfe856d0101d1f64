//! From a scenario to a report in one call.

use super::comparison::Comparison;
use super::task::run_serially;
use crate::evaluate::Report;
use crate::model::{Method, Plant};
use crate::scenario::{Faults, Scenario};
use std::fmt;

/// Why a scenario could not be solved.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum SolveError {
    /// The scenario is not valid.
    Invalid(Faults),
    /// The list of methods was empty.
    NoMethods,
    /// [`Method::Target`] was asked for, but the scenario has no fill-rate target.
    NoFillRateTarget,
    /// [`Method::Own`] was asked for, but no product has an own plan.
    NoOwnPlan,
}

impl fmt::Display for SolveError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Invalid(faults) => faults.fmt(f),
            Self::NoMethods => f.write_str("at least one method is needed"),
            Self::NoFillRateTarget => f.write_str("the method `target` needs a fill_rate_target"),
            Self::NoOwnPlan => f.write_str("the method `own` needs a product with an own_plan"),
        }
    }
}

impl std::error::Error for SolveError {}

impl From<Faults> for SolveError {
    fn from(faults: Faults) -> Self {
        Self::Invalid(faults)
    }
}

impl Scenario {
    /// Plans by [the default methods](Method::defaults_for), and scores the plans on the same fresh demand.
    ///
    /// It runs on this thread and has no clock, so every [`seconds`](crate::Solution::seconds) is 0. For threads,
    /// progress or stopping, drive a [`Comparison`].
    pub fn solve(&self) -> Result<Report, SolveError> {
        let plant = self.validate()?;
        let methods = Method::defaults_for(&plant);
        compare(plant, &methods)
    }

    /// As [`solve`](Self::solve), by these methods.
    pub fn solve_with(&self, methods: &[Method]) -> Result<Report, SolveError> {
        compare(self.validate()?, methods)
    }
}

fn compare(plant: Plant, methods: &[Method]) -> Result<Report, SolveError> {
    if methods.contains(&Method::Target) && !plant.has_fill_rate_target() {
        return Err(SolveError::NoFillRateTarget);
    }
    if methods.contains(&Method::Own) && !plant.has_own_plan() {
        return Err(SolveError::NoOwnPlan);
    }
    run_serially(Comparison::new(plant.into(), methods), &mut ()).ok_or(SolveError::NoMethods)
}
