//! A first-order method for large programs: the primal-dual hybrid gradient (PDHG), reflected, pulled toward an anchor
//! (Halpern's iteration) and restarted whenever its residual has fallen far enough.
//!
//! ```text
//! x' = clamp(x + τ (profit - Aᵀy))          y' = y + σ (A (2x' - x) - rhs), and not below 0 for an inequality
//! z  = 2z' - z, then z += (anchor - z) / (k + 1), for z = (x, y) and k steps since the restart
//! ```
//!
//! A caller may also give a variable a profit that is a concave [`Parabola`], and change that as it goes.

use super::program::{Constraint, LinearProgram, Sense, Variable};
use crate::math::Amount;
use std::ops::Range;

const ITERATIONS_PER_ROUND: usize = 40;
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
/// An anchor that was set for earlier profits holds the iterates back, so then no run is longer than this.
const LONGEST_RUN_WITH_CHANGES: usize = 200;
/// A shorter move says nothing about the right primal weight.
const LEAST_MOVE: f64 = 1e-12;

#[derive(Clone)]
pub(crate) struct PrimalDual {
    columns: Vec<SparseColumn>,
    /// Each column's rows and coefficients in turn.
    entries: Vec<(usize, f64)>,
    rhs: Vec<f64>,
    /// By row: 0 for an inequality, and minus infinity for an equation.
    least_price: Vec<f64>,
    /// The last plain step's result: within bounds, with prices of the right sign.
    settled: Point,
    point: Point,
    anchor: Point,
    /// Each column's and row's own step size, before the primal weight.
    steps: Point,
    /// How much longer the steps in prices are than those in values.
    primal_weight: f64,
    /// What distances are measured against.
    money: f64,
    activity: Vec<f64>,
    has_changing_profits: bool,
    since_restart: usize,
    iterations: usize,
    first_residual: f64,
    last_residual: f64,
}

/// A profit with this slope at its centre, and a slope that falls by `curvature` for each unit more.
#[derive(Clone, Copy)]
pub(crate) struct Parabola {
    pub centre: f64,
    pub slope: f64,
    pub curvature: f64,
}

#[derive(Clone)]
struct SparseColumn {
    /// Its slope at 0.
    profit: f64,
    curvature: f64,
    lower: f64,
    upper: f64,
    entries: Range<usize>,
    /// τ, shortened by the curvature.
    stride: f64,
}

#[derive(Clone)]
struct Point {
    values: Vec<f64>,
    prices: Vec<f64>,
}

impl PrimalDual {
    pub fn new(program: &LinearProgram) -> Self {
        Self::starting_at(program, program.no_values(), program.no_prices())
    }

    pub fn starting_at(program: &LinearProgram, values: Vec<f64>, prices: Vec<f64>) -> Self {
        let (columns, entries) = by_column(program);
        let point = Point { values, prices };
        let least_price = |sense| if sense == Sense::Equal { f64::NEG_INFINITY } else { 0.0 };
        let mut solver = Self {
            columns,
            entries,
            rhs: program.rows.iter().map(|row| row.rhs).collect(),
            least_price: program.rows.iter().map(|row| least_price(row.sense)).collect(),
            settled: point.clone(),
            anchor: point.clone(),
            point,
            steps: step_sizes(program),
            primal_weight: FIRST_PRIMAL_WEIGHT,
            money: program.money(),
            activity: program.no_prices(),
            has_changing_profits: false,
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
        let Point { values, prices } = self.settled.clone();
        let mut solver = Self { primal_weight: self.primal_weight, ..Self::starting_at(program, values, prices) };
        solver.set_strides();
        solver
    }

    fn set_strides(&mut self) {
        (0..self.columns.len()).for_each(|column| self.set_stride(column));
    }

    fn set_stride(&mut self, index: usize) {
        let column = &mut self.columns[index];
        column.stride = 1.0 / (self.primal_weight / self.steps.values[index] + column.curvature);
    }

    /// In place of the variable's profit so far.
    pub fn set_profit(&mut self, variable: Variable, Parabola { centre, slope, curvature }: Parabola) {
        let column = &mut self.columns[variable.0];
        column.profit = slope + curvature * centre;
        column.curvature = curvature;
        self.set_stride(variable.0);
        self.has_changing_profits = true;
    }

    /// What one more unit on the row's right-hand side would earn.
    pub fn price(&self, row: Constraint) -> f64 {
        self.settled.prices[row.0]
    }

    /// What the rows charge for a unit of the variable, at their prices.
    pub fn charge(&self, variable: Variable) -> f64 {
        let entries = &self.entries[self.columns[variable.0].entries.clone()];
        entries.iter().map(|&(row, coefficient)| coefficient * self.settled.prices[row]).sum()
    }

    /// Within their bounds, but only nearly within the rows.
    pub fn values(&self) -> &[f64] {
        &self.settled.values
    }

    pub fn iterations(&self) -> usize {
        self.iterations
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
        let is_overdue = self.since_restart as f64 > LONGEST_RUN_SHARE * self.iterations as f64
            || (self.has_changing_profits && self.since_restart >= LONGEST_RUN_WITH_CHANGES);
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
        let prices = &mut point.prices[..];
        let activity = &mut self.activity[..prices.len()];
        let values = point.values.iter_mut().zip(&mut settled.values).zip(&self.anchor.values);
        for (column, ((value, settled), anchor)) in self.columns.iter().zip(values) {
            let entries = &self.entries[column.entries.clone()];
            let slope = column.profit - column.curvature * *value;
            let gain = entries.iter().fold(slope, |gain, &(row, coefficient)| gain - coefficient * prices[row]);
            *settled = (*value + column.stride * gain).greatest(column.lower).least(column.upper);
            let reflected = 2.0 * *settled - *value;
            for &(row, coefficient) in entries {
                activity[row] += coefficient * reflected;
            }
            *value = reflected + pull * (anchor - reflected);
        }
        // Slices of one length, so that the loop has no checks and runs in lanes.
        let rows = prices.len();
        let (steps, rhs, least) = (&self.steps.prices[..rows], &self.rhs[..rows], &self.least_price[..rows]);
        let (settled, anchor) = (&mut settled.prices[..rows], &self.anchor.prices[..rows]);
        for row in 0..rows {
            let moved = prices[row] + steps[row] * self.primal_weight * (std::mem::take(&mut activity[row]) - rhs[row]);
            settled[row] = if moved < least[row] { least[row] } else { moved };
            let reflected = 2.0 * settled[row] - prices[row];
            prices[row] = reflected + pull * (anchor[row] - reflected);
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
            let moves = from.iter().zip(to).zip(steps).filter(|(_, step)| **step > 0.0);
            (moves.map(|((from, to), step)| (to - from) * (to - from) / step).sum::<f64>() / self.money).sqrt()
        };
        (distance(&from.values, &to.values, &self.steps.values), distance(&from.prices, &to.prices, &self.steps.prices))
    }
}

/// Pock and Chambolle's diagonal rule, which converges for any weight `c` above 0 on each entry `a`:
///
/// ```text
/// τ = size / Σ c, down its column          σ = 1 / Σ (a² size / c), along its row
/// ```
///
/// The weight here is what the row may charge for a unit of the variable. So thirty cheap components shorten a product's
/// step no more than one dear one. A fixed variable shortens no row's step.
fn step_sizes(program: &LinearProgram) -> Point {
    let mut sums = Point { values: program.no_values(), prices: program.no_prices() };
    for entry in &program.entries {
        let column = &program.columns[entry.column];
        let weight = (entry.coefficient.abs() * program.rows[entry.row].worth).min(column.scale.worth);
        if column.lower < column.upper {
            sums.values[entry.column] += weight;
            sums.prices[entry.row] += entry.coefficient * entry.coefficient * column.scale.size / weight;
        }
    }
    let columns = program.columns.iter().zip(sums.values);
    Point {
        values: columns.map(|(column, sum)| STEP_SHARE * column.scale.size / sum.max(column.scale.worth)).collect(),
        prices: sums.prices.into_iter().map(|sum| if sum > 0.0 { 1.0 / sum } else { 0.0 }).collect(),
    }
}

/// The program's matrix in compressed sparse columns.
fn by_column(program: &LinearProgram) -> (Vec<SparseColumn>, Vec<(usize, f64)>) {
    let mut counts = vec![0; program.columns.len()];
    program.entries.iter().for_each(|entry| counts[entry.column] += 1);
    let mut next = Vec::from_iter(counts.iter().scan(0, |first, count| Some(std::mem::replace(first, *first + count))));
    let mut entries = vec![(0, 0.0); program.entries.len()];
    for entry in &program.entries {
        entries[next[entry.column]] = (entry.row, entry.coefficient);
        next[entry.column] += 1;
    }
    let columns = program.columns.iter().zip(counts).zip(next).map(|((column, count), end)| SparseColumn {
        profit: column.profit,
        curvature: 0.0,
        lower: column.lower,
        upper: column.upper,
        entries: end - count..end,
        stride: 0.0,
    });
    (columns.collect(), entries)
}
