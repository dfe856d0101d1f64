//! Linear programs: one way to write them, two to solve them, and one for when some variables are whole.

mod branch_and_bound;
mod primal_dual;
mod program;
mod simplex;
#[cfg(test)]
mod tests;

pub(crate) use branch_and_bound::BranchAndBound;
pub(crate) use primal_dual::{ITERATIONS_PER_ROUND, PrimalDual};
pub(crate) use program::{Constraint, LinearProgram, Row, Variable};
pub(crate) use simplex::Simplex;
