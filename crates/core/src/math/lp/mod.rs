//! Linear programs: one way to write them, two to solve them, and one for when some variables are whole.

mod branch_and_bound;
mod primal_dual;
mod program;
mod simplex;
#[cfg(test)]
mod tests;
mod translation;

pub(crate) use branch_and_bound::BranchAndBound;
pub(crate) use primal_dual::{Parabola, PrimalDual};
pub(crate) use program::{Constraint, LinearProgram, Row, Scale, Variable};
pub(crate) use simplex::Simplex;
