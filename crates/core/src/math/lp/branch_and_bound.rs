//! Branch and bound, from microlp. It has no cuts, and so proves only programs with a few dozen whole variables.

use super::program::{LinearProgram, Variable};
use super::translation::Translation;
use crate::math::Moments;
use microlp::{SolveOptions, SolveOutcome};

/// microlp's tolerances are absolute, so a variable's usual size is this many of its units.
const UNITS_PER_SIZE: f64 = 10.0;
const NODES_PER_STEP: u64 = 100;
/// Setting up a node takes about as long as this many.
const PIVOTS_PER_NODE: u64 = 2;

/// A search that its caller steps.
pub(crate) struct BranchAndBound {
    outcome: SolveOutcome,
    translation: Translation,
    /// The program's, in one unit of the objective.
    money: f64,
    constant: f64,
}

impl BranchAndBound {
    /// Takes the first step. `start` has values for some whole variables. `None` if microlp fails, as at every later step.
    pub fn new(program: &LinearProgram, start: &[(Variable, f64)]) -> Option<Self> {
        let at_stake = program.columns.iter().filter(|column| !column.is_whole).map(|column| column.scale.money());
        let money = Moments::of(at_stake).mean / UNITS_PER_SIZE;
        let (translation, problem) = Translation::new(program, money, |column| column.scale.size / UNITS_PER_SIZE);
        let mut options = SolveOptions::default();
        options.node_limit = Some(NODES_PER_STEP);
        options.warm_start =
            Some(start.iter().map(|(variable, value)| (translation.variable(variable.0), *value)).collect());
        Some(Self { outcome: problem.solve_with(options).ok()?, translation, money, constant: program.constant })
    }

    pub fn step(self) -> Option<Self> {
        Some(Self { outcome: self.outcome.resume().ok()?, ..self })
    }

    pub fn is_solved(&self) -> bool {
        self.outcome.is_optimal()
    }

    /// So far, in simplex pivots.
    pub fn work(&self) -> u64 {
        self.outcome.stats().lp_iterations + PIVOTS_PER_NODE * self.outcome.stats().nodes_solved
    }

    pub fn bound(&self) -> Option<f64> {
        self.outcome.stats().best_bound.map(|bound| self.constant + bound * self.money)
    }

    /// Of the best solution so far.
    pub fn values(&self) -> Option<Vec<f64>> {
        self.outcome.solution().map(|solution| self.translation.values(solution))
    }
}
