//! A program as microlp takes it. Its tolerances are absolute, so every number is brought near 1.

use super::program::{Column, Entry, Limit, LinearProgram, Sense};
use crate::math::without_noise;
use microlp::{ComparisonOp, LinearExpr, OptimizationDirection, Problem};

pub(super) struct Translation {
    /// By column: microlp's variable, and the program's units in one of its.
    variables: Vec<(microlp::Variable, f64)>,
}

impl Translation {
    /// `money` is the program's in one unit of the objective. Whole variables keep their unit, whatever `unit_of` says.
    pub fn new(program: &LinearProgram, money: f64, unit_of: impl Fn(&Column) -> f64) -> (Self, Problem) {
        let mut problem = Problem::new(OptimizationDirection::Maximize);
        let variable = |column: &Column| {
            if column.is_whole {
                return (problem.add_integer_var(column.profit / money, (0, column.upper as i32)), 1.0);
            }
            let unit = unit_of(column);
            let bounds = (without_noise(column.lower / unit), without_noise(column.upper / unit));
            (problem.add_var(without_noise(column.profit * unit / money), bounds), unit)
        };
        let translation = Self { variables: program.columns.iter().map(variable).collect() };
        let mut entries = program.entries.clone();
        entries.sort_by_key(|entry| (entry.row, entry.column));
        for row in entries.chunk_by(|a, b| a.row == b.row) {
            let (terms, comparison, rhs) = translation.row(row, program.rows[row[0].row]);
            problem.add_constraint(terms, comparison, rhs);
        }
        (translation, problem)
    }

    /// With its largest coefficient as 1. The entries are in the order of their columns.
    pub fn row(&self, entries: &[Entry], limit: Limit) -> (LinearExpr, ComparisonOp, f64) {
        let terms = entries.chunk_by(|a, b| a.column == b.column).map(|entries| {
            let (variable, unit) = self.variables[entries[0].column];
            (variable, unit * entries.iter().map(|entry| entry.coefficient).sum::<f64>())
        });
        let largest = terms.clone().map(|(_, coefficient)| coefficient.abs()).fold(f64::MIN_POSITIVE, f64::max);
        let terms = terms.map(|(variable, coefficient)| (variable, without_noise(coefficient / largest)));
        let comparison = if limit.sense == Sense::Equal { ComparisonOp::Eq } else { ComparisonOp::Le };
        (terms.collect(), comparison, without_noise(limit.rhs / largest))
    }

    pub fn variable(&self, column: usize) -> microlp::Variable {
        self.variables[column].0
    }

    /// In the program's units.
    pub fn values(&self, solution: &microlp::Solution) -> Vec<f64> {
        self.variables.iter().map(|(variable, unit)| solution.var_value(*variable) * unit).collect()
    }
}
