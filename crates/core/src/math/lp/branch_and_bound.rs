//! Branch and bound, from microlp. It has no cuts, and so proves only programs with a few dozen whole variables.

use super::program::{LinearProgram, Variable};
use super::simplex::problem_of;
use microlp::{SolveOptions, SolveOutcome};

const NODES_PER_STEP: u64 = 100;
/// Setting up a node takes about as long as this many.
const PIVOTS_PER_NODE: u64 = 2;

/// A search that its caller steps.
pub(crate) struct BranchAndBound {
    outcome: SolveOutcome,
    variables: Vec<microlp::Variable>,
}

impl BranchAndBound {
    /// Takes the first step. `start` has values for some variables. `None` if microlp fails, as at every later step.
    pub fn new(program: &LinearProgram, start: &[(Variable, f64)]) -> Option<Self> {
        let (problem, variables) = problem_of(program, 1.0);
        let mut options = SolveOptions::default();
        options.node_limit = Some(NODES_PER_STEP);
        options.warm_start = Some(start.iter().map(|(variable, value)| (variables[variable.0], *value)).collect());
        Some(Self { outcome: problem.solve_with(options).ok()?, variables })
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

    /// Without the program's constant.
    pub fn bound(&self) -> Option<f64> {
        self.outcome.stats().best_bound
    }

    /// Of the best solution so far.
    pub fn values(&self) -> Option<Vec<f64>> {
        self.outcome.solution().map(|solution| self.variables.iter().map(|own| solution.var_value(*own)).collect())
    }
}
