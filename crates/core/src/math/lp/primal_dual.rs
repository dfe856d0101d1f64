//! A first-order method for large programs: the primal-dual hybrid gradient (PDHG), reflected, pulled toward an anchor
//! (Halpern's iteration) and restarted whenever its residual has fallen far enough.
//!
//! ```text
//! x' = clamp(x + τ (profit - Aᵀy))          y' = y + σ (A (2x' - x) - rhs), and not below 0 for an inequality
//! z  = 2z' - z, then z += (anchor - z) / (k + 1), for z = (x, y) and k steps since the restart
//! ```
//!
//! If every variable has finite bounds, any prices give a bound on the objective.
//!
//! A caller may also change some profits before each iteration, to the gradient of a concave function of their
//! variables. With its curvature added to 1/τ, that is the method of Condat and Vũ.

use super::program::{Column, Constraint, LinearProgram, Sense, Variable};
use crate::math::{dot, positive_part};

pub(crate) const ITERATIONS_PER_ROUND: usize = 40;
/// Of the longest step that converges.
const STEP_SHARE: f64 = 0.99;
/// A first guess, which every restart adapts.
const FIRST_PRIMAL_WEIGHT: f64 = 0.1;
/// The next three are the usual values for PDLP solvers. A restart comes once the residual is this share of what it was at the last one,
const SUFFICIENT_DECAY: f64 = 0.2;
/// or this share, if it has begun to rise again,
const NECESSARY_DECAY: f64 = 0.8;
/// or once this share of all iterations has passed without one.
const LONGEST_RUN_SHARE: f64 = 0.36;
/// A shorter move says nothing about the right primal weight.
const LEAST_MOVE: f64 = 1e-12;

pub(crate) struct PrimalDual {
    columns: Vec<SparseColumn>,
    /// Each column's rows and coefficients in turn.
    entries: Vec<(usize, f64)>,
    rhs: Vec<f64>,
    /// By row: 0 for an inequality, and minus infinity for an equation.
    least_price: Vec<f64>,
    constant: f64,
    /// The last plain step's result: within bounds, with prices of the right sign.
    settled: Point,
    point: Point,
    anchor: Point,
    /// Each column's and row's own step size, before the primal weight.
    steps: Point,
    /// How much longer the steps in prices are than those in values.
    primal_weight: f64,
    activity: Vec<f64>,
    since_restart: usize,
    iterations: usize,
    first_residual: f64,
    last_residual: f64,
}

struct SparseColumn {
    column: Column,
    entries: std::ops::Range<usize>,
    /// τ
    stride: f64,
}

#[derive(Clone)]
struct Point {
    values: Vec<f64>,
    prices: Vec<f64>,
}

impl PrimalDual {
    pub fn new(program: &LinearProgram) -> Self {
        let (columns, entries) = by_column(program);
        let point = Point { values: vec![0.0; columns.len()], prices: vec![0.0; program.rows.len()] };
        // Pock and Chambolle's diagonal rule: the inverse of a column's count of entries, and of a row's squares.
        let steps = Point {
            values: columns.iter().map(|column| STEP_SHARE / column.entries.len().max(1) as f64).collect(),
            prices: program.rows.iter().map(|row| 1.0 / row.terms.iter().map(|(_, a)| a * a).sum::<f64>()).collect(),
        };
        let least_price = |sense| if sense == Sense::Equal { f64::NEG_INFINITY } else { 0.0 };
        let mut solver = Self {
            columns,
            entries,
            rhs: program.rows.iter().map(|row| row.rhs).collect(),
            least_price: program.rows.iter().map(|row| least_price(row.sense)).collect(),
            constant: program.constant,
            settled: point.clone(),
            anchor: point.clone(),
            activity: point.prices.clone(),
            point,
            steps,
            primal_weight: FIRST_PRIMAL_WEIGHT,
            since_restart: 0,
            iterations: 0,
            first_residual: f64::INFINITY,
            last_residual: f64::INFINITY,
        };
        solver.set_strides();
        solver
    }

    /// For a program of the same shape as this one's, from where this one has got to.
    pub fn for_changed(&self, program: &LinearProgram) -> Self {
        let mut solver =
            Self { primal_weight: self.primal_weight, settled: self.settled.clone(), ..Self::new(program) };
        solver.set_strides();
        solver.point.clone_from(&self.settled);
        solver.anchor.clone_from(&self.settled);
        solver
    }

    fn set_strides(&mut self) {
        let shorten = 1.0 / self.primal_weight;
        self.columns.iter_mut().zip(&self.steps.values).for_each(|(column, step)| column.stride = step * shorten);
    }

    /// The value at which the next iteration takes its gradient. It may be out of bounds.
    pub fn value_ahead(&self, variable: Variable) -> f64 {
        variable.value_in(&self.point.values)
    }

    /// For the next iteration.
    pub fn set_gradient(&mut self, variable: Variable, slope: f64, curvature: f64) {
        let column = &mut self.columns[variable.0];
        column.column.profit = slope;
        column.stride = 1.0 / (self.primal_weight / self.steps.values[variable.0] + curvature);
    }

    /// What one more unit on the row's right-hand side would earn.
    pub fn price(&self, row: Constraint) -> f64 {
        self.settled.prices[row.0]
    }

    /// Within their bounds, but only nearly within the rows.
    pub fn values(&self) -> &[f64] {
        &self.settled.values
    }

    pub fn iterations(&self) -> usize {
        self.iterations
    }

    /// Weak duality: the rows' worth at the current prices, and the most that each variable could earn paying them.
    pub fn bound(&self) -> f64 {
        let most = |SparseColumn { column, entries, .. }: &SparseColumn| {
            let profit = reduced_profit(column, &self.entries[entries.clone()], &self.settled.prices);
            profit * if profit > 0.0 { column.upper } else { column.lower }
        };
        self.constant + dot(&self.rhs, &self.settled.prices) + self.columns.iter().map(most).sum::<f64>()
    }

    pub fn run_round(&mut self) {
        (0..ITERATIONS_PER_ROUND).for_each(|_| self.step());
    }

    /// One iteration, and after the last of a round any restart.
    pub fn step(&mut self) {
        if !(self.iterations + 1).is_multiple_of(ITERATIONS_PER_ROUND) {
            return self.iterate();
        }
        let before = self.point.clone();
        self.iterate();
        let (values, prices) = self.distances(&before, &self.settled);
        let residual = (values * values * self.primal_weight + prices * prices / self.primal_weight).sqrt();
        let has_fallen = residual < SUFFICIENT_DECAY * self.first_residual;
        let has_turned = residual < NECESSARY_DECAY * self.first_residual && residual > self.last_residual;
        let is_overdue = self.since_restart as f64 > LONGEST_RUN_SHARE * self.iterations as f64;
        self.last_residual = residual;
        if has_fallen || has_turned || is_overdue {
            self.restart(residual);
        }
    }

    fn iterate(&mut self) {
        self.since_restart += 1;
        self.iterations += 1;
        let pull = 1.0 / (self.since_restart + 1) as f64;
        let (point, settled) = (&mut self.point, &mut self.settled);
        self.activity.fill(0.0);
        let values = point.values.iter_mut().zip(&mut settled.values).zip(&self.anchor.values);
        for (SparseColumn { column, entries, stride }, ((value, settled), anchor)) in self.columns.iter().zip(values) {
            let entries = &self.entries[entries.clone()];
            let moved = *value + stride * reduced_profit(column, entries, &point.prices);
            let floored = column.lower + positive_part(moved - column.lower);
            *settled = if column.upper < floored { column.upper } else { floored };
            let reflected = 2.0 * *settled - *value;
            for &(row, coefficient) in entries {
                self.activity[row] += coefficient * reflected;
            }
            *value = reflected + pull * (anchor - reflected);
        }
        for (row, price) in point.prices.iter_mut().enumerate() {
            let moved = *price + self.steps.prices[row] * self.primal_weight * (self.activity[row] - self.rhs[row]);
            settled.prices[row] = if moved < self.least_price[row] { self.least_price[row] } else { moved };
            let reflected = 2.0 * settled.prices[row] - *price;
            *price = reflected + pull * (self.anchor.prices[row] - reflected);
        }
    }

    fn restart(&mut self, residual: f64) {
        let (values, prices) = self.distances(&self.anchor, &self.settled);
        if values > LEAST_MOVE && prices > LEAST_MOVE {
            self.primal_weight = (self.primal_weight * prices / values).sqrt();
            self.set_strides();
        }
        self.point.clone_from(&self.settled);
        self.anchor.clone_from(&self.settled);
        (self.since_restart, self.first_residual, self.last_residual) = (0, residual, f64::INFINITY);
    }

    /// In values and in prices, each in the norm that its step sizes define.
    fn distances(&self, from: &Point, to: &Point) -> (f64, f64) {
        let distance = |from: &[f64], to: &[f64], steps: &[f64]| {
            let squares = from.iter().zip(to).zip(steps).map(|((from, to), step)| (to - from) * (to - from) / step);
            squares.sum::<f64>().sqrt()
        };
        (distance(&from.values, &to.values, &self.steps.values), distance(&from.prices, &to.prices, &self.steps.prices))
    }
}

#[inline(always)]
fn reduced_profit(column: &Column, entries: &[(usize, f64)], prices: &[f64]) -> f64 {
    entries.iter().fold(column.profit, |profit, &(row, coefficient)| profit - coefficient * prices[row])
}

/// The program's matrix in compressed sparse columns.
fn by_column(program: &LinearProgram) -> (Vec<SparseColumn>, Vec<(usize, f64)>) {
    let mut counts = vec![0; program.columns.len()];
    for (variable, _) in program.rows.iter().flat_map(|row| &row.terms) {
        counts[variable.0] += 1;
    }
    let (mut columns, mut start) = (Vec::with_capacity(counts.len()), 0);
    for (&column, count) in program.columns.iter().zip(counts) {
        columns.push(SparseColumn { column, entries: start..start, stride: 0.0 });
        start += count;
    }
    let mut entries = vec![(0, 0.0); start];
    for (index, row) in program.rows.iter().enumerate() {
        for &(variable, coefficient) in &row.terms {
            let filled = &mut columns[variable.0].entries;
            entries[filled.end] = (index, coefficient);
            filled.end += 1;
        }
    }
    (columns, entries)
}
