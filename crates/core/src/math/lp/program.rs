//! A linear program with sparse rows: maximise `constant + profit · x`, for `x` within its bounds and its rows.
//!
//! It is written in its author's own units. Each variable comes with a [`Scale`], from which every solver works out the
//! scaling that suits it.

use std::ops::RangeInclusive;

#[derive(Clone, Default)]
pub(crate) struct LinearProgram {
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<Limit>,
    /// In no order. Those for the same row and column add up.
    pub(super) entries: Vec<Entry>,
    pub constant: f64,
}

/// Rough sizes, both above 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    /// Of the variable's value.
    pub size: f64,
    /// Of the money that one unit of it can earn or cost.
    pub worth: f64,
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
    pub scale: Scale,
    /// Only branch and bound may be given a program that has such a column.
    pub is_whole: bool,
}

/// A row without its terms.
#[derive(Clone, Copy)]
pub(super) struct Limit {
    pub sense: Sense,
    pub rhs: f64,
    /// Roughly its price. Infinite if that is not known.
    pub worth: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub row: usize,
    pub column: usize,
    pub coefficient: f64,
}

/// Its terms are variables with their coefficients.
pub(crate) struct Row<Terms> {
    pub(super) terms: Terms,
    pub(super) limit: Limit,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sense {
    Equal,
    AtMost,
}

impl Scale {
    /// For a variable that needs no scaling.
    pub const ONE: Self = Self { size: 1.0, worth: 1.0 };

    pub fn money(self) -> f64 {
        self.size * self.worth
    }

    /// For the same thing, counted in units that are `factor` times smaller.
    pub fn times(self, factor: f64) -> Self {
        Self { size: self.size * factor, worth: self.worth / factor }
    }
}

impl Variable {
    pub fn value_in(self, values: &[f64]) -> f64 {
        values[self.0]
    }

    pub fn set_in(self, values: &mut [f64], value: f64) {
        values[self.0] = value;
    }
}

impl Constraint {
    pub fn value_in(self, values: &[f64]) -> f64 {
        values[self.0]
    }

    pub fn set_in(self, values: &mut [f64], value: f64) {
        values[self.0] = value;
    }
}

impl<Terms: IntoIterator<Item = (Variable, f64)>> Row<Terms> {
    pub fn equal(terms: Terms, rhs: f64) -> Self {
        Self { terms, limit: Limit { sense: Sense::Equal, rhs, worth: f64::INFINITY } }
    }

    pub fn at_most(terms: Terms, rhs: f64) -> Self {
        Self { terms, limit: Limit { sense: Sense::AtMost, rhs, worth: f64::INFINITY } }
    }

    /// With a rough idea of its price, which lets the primal-dual method take longer steps.
    pub fn worth(self, worth: f64) -> Self {
        Self { limit: Limit { worth, ..self.limit }, ..self }
    }
}

impl LinearProgram {
    pub fn add_variable(&mut self, scale: Scale, profit: f64, bounds: RangeInclusive<f64>) -> Variable {
        self.columns.push(Column { profit, lower: *bounds.start(), upper: *bounds.end(), scale, is_whole: false });
        Variable(self.columns.len() - 1)
    }

    /// From 0 to `most`.
    pub fn add_whole_variable(&mut self, profit: f64, most: f64) -> Variable {
        self.columns.push(Column { profit, lower: 0.0, upper: most, scale: Scale::ONE, is_whole: true });
        Variable(self.columns.len() - 1)
    }

    pub fn add_row(&mut self, row: Row<impl IntoIterator<Item = (Variable, f64)>>) -> Constraint {
        let constraint = Constraint(self.rows.len());
        self.rows.push(row.limit);
        row.terms.into_iter().for_each(|(variable, coefficient)| self.add_term(constraint, variable, coefficient));
        constraint
    }

    pub fn add_term(&mut self, row: Constraint, variable: Variable, coefficient: f64) {
        self.entries.push(Entry { row: row.0, column: variable.0, coefficient });
    }

    pub fn add_to_rhs(&mut self, row: Constraint, amount: f64) {
        self.rows[row.0].rhs += amount;
    }

    pub fn add_profit(&mut self, variable: Variable, profit: f64) {
        self.columns[variable.0].profit += profit;
    }

    pub fn set_bounds(&mut self, variable: Variable, bounds: RangeInclusive<f64>) {
        let column = &mut self.columns[variable.0];
        (column.lower, column.upper) = bounds.into_inner();
    }

    /// A 0 for each variable.
    pub fn no_values(&self) -> Vec<f64> {
        vec![0.0; self.columns.len()]
    }

    /// A 0 for each row.
    pub fn no_prices(&self) -> Vec<f64> {
        vec![0.0; self.rows.len()]
    }

    /// Whether it has as many rows and as many columns.
    pub fn has_shape_of(&self, other: &Self) -> bool {
        self.rows.len() == other.rows.len() && self.columns.len() == other.columns.len()
    }

    pub fn objective(&self, values: &[f64]) -> f64 {
        self.constant + self.columns.iter().zip(values).map(|(column, value)| column.profit * value).sum::<f64>()
    }

    /// By row: its left side less its right.
    pub fn excess(&self, values: &[f64]) -> Vec<f64> {
        let mut excess = Vec::from_iter(self.rows.iter().map(|row| -row.rhs));
        self.entries.iter().for_each(|entry| excess[entry.row] += entry.coefficient * values[entry.column]);
        excess
    }

    /// The most that is at stake in any one variable.
    pub(super) fn money(&self) -> f64 {
        let continuous = self.columns.iter().filter(|column| !column.is_whole);
        continuous.map(|column| column.scale.money()).fold(0.0, f64::max)
    }
}
