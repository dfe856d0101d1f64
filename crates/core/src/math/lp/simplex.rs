//! The simplex method, from microlp: exact at corners, but with no duals, and slow on large programs.

use super::program::{Column, Entry, LinearProgram, Row, Variable};
use super::translation::Translation;

/// Moving a variable down from the origin costs this share of what moving it up does.
const COST_OF_FALLING: f64 = 1e-3;

/// A solved program, which can take more rows for a few pivots each.
pub(crate) struct Simplex {
    solution: microlp::Solution,
    translation: Translation,
}

impl Simplex {
    /// `None` if microlp fails. It is given the program with every quantity and price multiplied by `magnification`,
    /// which it then solves that much more finely.
    pub fn solve(program: &LinearProgram, magnification: f64) -> Option<Self> {
        let money = program.money() / (magnification * magnification);
        // Where little is at stake in a variable, its quantities and its prices share that, so that neither gets too small.
        let unit = |column: &Column| (column.scale.size * money / column.scale.worth).sqrt();
        let (translation, problem) = Translation::new(program, money, unit);
        Some(Self { solution: problem.solve().ok()?.into_solution().ok()?, translation })
    }

    /// Values within the bounds and rows, for which what rises above `origin` costs least. No variable may have a profit
    /// above 0, and `origin` is within the bounds. It takes few pivots if that breaks few rows, whatever the size.
    pub fn nearest(program: &LinearProgram, origin: &[f64], magnification: f64) -> Option<Vec<f64>> {
        let mut moves = program.clone();
        moves.rows.iter_mut().zip(program.excess(origin)).for_each(|(row, excess)| row.rhs = -excess);
        let mut falls = vec![None; origin.len()];
        for (index, (column, origin)) in program.columns.iter().zip(origin).enumerate() {
            moves.set_bounds(Variable(index), 0.0..=column.upper - origin);
            let room = origin - column.lower;
            falls[index] =
                (room > 0.0).then(|| moves.add_variable(column.scale, COST_OF_FALLING * column.profit, 0.0..=room));
        }
        let fall =
            |entry: &Entry| Some(Entry { column: falls[entry.column]?.0, coefficient: -entry.coefficient, ..*entry });
        moves.entries.extend(program.entries.iter().filter_map(fall));
        let moved = Self::solve(&moves, magnification)?.values();
        let value =
            |index: usize| origin[index] + moved[index] - falls[index].map_or(0.0, |fall| fall.value_in(&moved));
        Some((0..origin.len()).map(value).collect())
    }

    pub fn with_row(self, row: Row<impl IntoIterator<Item = (Variable, f64)>>) -> Option<Self> {
        let entry = |(variable, coefficient): (Variable, f64)| Entry { row: 0, column: variable.0, coefficient };
        let mut entries = Vec::from_iter(row.terms.into_iter().map(entry));
        entries.sort_by_key(|entry| entry.column);
        let (terms, comparison, rhs) = self.translation.row(&entries, row.limit);
        let outcome = self.solution.add_constraint(terms, comparison, rhs).ok()?;
        Some(Self { solution: outcome.into_solution().ok()?, ..self })
    }

    pub fn values(&self) -> Vec<f64> {
        self.translation.values(&self.solution)
    }
}
