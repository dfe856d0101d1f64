//! A linear program with sparse rows: maximise `constant + profit · x`, for `x` within its bounds and its rows.

use std::ops::RangeInclusive;

#[derive(Clone, Default)]
pub(crate) struct LinearProgram {
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<Row>,
    pub constant: f64,
}

/// A column of a program, and so a position in a list of its values.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Variable(pub(super) usize);

/// A row of a program, and so a position in a list of its prices.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Constraint(pub(super) usize);

#[derive(Clone, Copy)]
pub(super) struct Column {
    pub profit: f64,
    pub lower: f64,
    pub upper: f64,
    /// Only branch and bound may be given a program that has such a column.
    pub is_whole: bool,
}

#[derive(Clone)]
pub(crate) struct Row {
    pub(super) terms: Vec<(Variable, f64)>,
    pub(super) sense: Sense,
    pub(super) rhs: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sense {
    Equal,
    AtMost,
}

impl Variable {
    pub fn value_in(self, values: &[f64]) -> f64 {
        values[self.0]
    }
}

/// A row's terms are variables with their coefficients, and name each variable once at most.
impl Row {
    pub fn equal(terms: impl IntoIterator<Item = (Variable, f64)>, rhs: f64) -> Self {
        Self { terms: terms.into_iter().collect(), sense: Sense::Equal, rhs }
    }

    pub fn at_most(terms: impl IntoIterator<Item = (Variable, f64)>, rhs: f64) -> Self {
        Self { terms: terms.into_iter().collect(), sense: Sense::AtMost, rhs }
    }

    /// For terms that may name a variable more than once.
    pub fn merged(mut self) -> Self {
        self.terms.sort_by_key(|(variable, _)| variable.0);
        self.terms.dedup_by(|later, first| (later.0.0 == first.0.0).then(|| first.1 += later.1).is_some());
        self
    }
}

impl LinearProgram {
    pub fn add_variable(&mut self, profit: f64, bounds: RangeInclusive<f64>) -> Variable {
        self.columns.push(Column { profit, lower: *bounds.start(), upper: *bounds.end(), is_whole: false });
        Variable(self.columns.len() - 1)
    }

    /// From 0 to `most`.
    pub fn add_whole_variable(&mut self, profit: f64, most: f64) -> Variable {
        self.columns.push(Column { profit, lower: 0.0, upper: most, is_whole: true });
        Variable(self.columns.len() - 1)
    }

    pub fn add_row(&mut self, row: Row) -> Constraint {
        self.rows.push(row);
        Constraint(self.rows.len() - 1)
    }

    pub fn upper_bound(&self, variable: Variable) -> f64 {
        self.columns[variable.0].upper
    }

    pub fn objective(&self, values: &[f64]) -> f64 {
        self.constant + self.columns.iter().zip(values).map(|(column, value)| column.profit * value).sum::<f64>()
    }
}
