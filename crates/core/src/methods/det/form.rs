//! DET's program in whichever form the plant needs.

use super::program::ForecastProgram;
use crate::math::Matrix;
use crate::math::lp::{LinearProgram, PrimalDual};
use crate::optimise::{NetworkProgram, ScaledProblem, StockTargets};

pub(super) enum Form {
    OneStage(ForecastProgram),
    Network(NetworkProgram),
}

impl Form {
    pub fn new(problem: &ScaledProblem, targets: Option<&StockTargets>) -> Self {
        match &problem.network {
            Some(_) => Self::Network(NetworkProgram::for_forecast(problem, targets)),
            None => Self::OneStage(ForecastProgram::new(problem, targets)),
        }
    }

    pub fn lp(&self) -> &LinearProgram {
        match self {
            Self::OneStage(program) => &program.lp,
            Self::Network(program) => &program.lp,
        }
    }

    /// Feasible ones, from values of the program's variables that need only be nearly so.
    pub fn decisions(&mut self, problem: &ScaledProblem, values: &[f64]) -> Matrix {
        match self {
            Self::OneStage(program) => program.decisions(problem, values),
            Self::Network(program) => program.decisions(problem, values),
        }
    }

    pub fn bound(&self, problem: &ScaledProblem, solver: &PrimalDual, targets: Option<&StockTargets>) -> f64 {
        match self {
            Self::OneStage(_) => solver.bound(),
            Self::Network(program) => program.forecast_bound(problem, solver, targets),
        }
    }
}
