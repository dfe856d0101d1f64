//! Linear programs: one way to write them, and two to solve them.

mod primal_dual;
mod program;
mod simplex;
#[cfg(test)]
mod tests;

pub(crate) use primal_dual::{ITERATIONS_PER_ROUND, PrimalDual};
pub(crate) use program::{Constraint, LinearProgram, Row, Variable};
pub(crate) use simplex::Simplex;
