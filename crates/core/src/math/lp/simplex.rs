//! The simplex method, from microlp: exact at corners, but with no duals, and slow on large programs.

use super::program::{Column, LinearProgram, Row, Sense};
use microlp::{ComparisonOp, LinearExpr, OptimizationDirection};

/// A solved program, which can take more rows for a few pivots each.
pub(crate) struct Simplex {
    solution: microlp::Solution,
    variables: Vec<microlp::Variable>,
    magnification: f64,
}

impl Simplex {
    /// `None` if microlp fails. Its tolerances are absolute, so it is given the program with every quantity and price
    /// multiplied by `magnification`, which it then solves that much more finely.
    pub fn solve(program: &LinearProgram, magnification: f64) -> Option<Self> {
        let (lp, variables) = problem_of(program, magnification);
        Some(Self { solution: lp.solve().ok()?.into_solution().ok()?, variables, magnification })
    }

    pub fn with_row(self, row: &Row) -> Option<Self> {
        let (terms, comparison) = left_side(row, &self.variables);
        let outcome = self.solution.add_constraint(terms, comparison, row.rhs * self.magnification).ok()?;
        Some(Self { solution: outcome.into_solution().ok()?, ..self })
    }

    pub fn values(&self) -> Vec<f64> {
        self.variables.iter().map(|variable| self.solution.var_value(*variable) / self.magnification).collect()
    }
}

/// Whole variables cannot be magnified.
pub(super) fn problem_of(program: &LinearProgram, magnification: f64) -> (microlp::Problem, Vec<microlp::Variable>) {
    let mut lp = microlp::Problem::new(OptimizationDirection::Maximize);
    let variable = |&Column { profit, lower, upper, is_whole }: &Column| match is_whole {
        true => lp.add_integer_var(profit, (lower as i32, upper as i32)),
        false => lp.add_var(profit * magnification, (lower * magnification, upper * magnification)),
    };
    let variables = Vec::from_iter(program.columns.iter().map(variable));
    for row in &program.rows {
        let (terms, comparison) = left_side(row, &variables);
        lp.add_constraint(terms, comparison, row.rhs * magnification);
    }
    (lp, variables)
}

fn left_side(row: &Row, variables: &[microlp::Variable]) -> (LinearExpr, ComparisonOp) {
    let terms = row.terms.iter().map(|(variable, coefficient)| (variables[variable.0], *coefficient)).collect();
    (terms, if row.sense == Sense::Equal { ComparisonOp::Eq } else { ComparisonOp::Le })
}
