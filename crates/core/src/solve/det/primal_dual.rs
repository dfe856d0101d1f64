//! A first-order method for large programs: the primal-dual hybrid gradient, reflected, pulled toward an
//! anchor (Halpern's iteration) and restarted whenever its residual has fallen far enough.

use super::program::Program;

pub(super) struct PrimalDual {
    /// The last plain step's result: within bounds, with capacity prices of the right sign.
    pub settled: Point,
    point: Point,
    anchor: Point,
    /// Each column's and row's own step size, before `balance`.
    steps: Point,
    /// How much longer the steps in prices are than those in values.
    balance: f64,
    activity: Vec<f64>,
    since_restart: usize,
    pub iterations: usize,
    first_residual: f64,
    last_residual: f64,
}

#[derive(Clone)]
pub(super) struct Point {
    pub values: Vec<f64>,
    pub prices: Vec<f64>,
}

const ITERATIONS_PER_ROUND: usize = 40;

impl PrimalDual {
    pub fn new(program: &Program) -> Self {
        let point = Point { values: vec![0.0; program.columns.len()], prices: vec![0.0; program.rhs.len()] };
        // Pock and Chambolle's rule: each step is the inverse of a count or a sum of squares.
        let mut steps = point.clone();
        for (column, step) in program.columns.iter().zip(&mut steps.values) {
            *step = 0.99 / column.coefficients.iter().filter(|coefficient| **coefficient != 0.0).count() as f64;
            column.rows.iter().zip(column.coefficients).for_each(|(row, a)| steps.prices[*row as usize] += a * a);
        }
        steps.prices.iter_mut().for_each(|step| *step = 1.0 / *step);
        Self {
            settled: point.clone(),
            anchor: point.clone(),
            activity: point.prices.clone(),
            point,
            steps,
            balance: 0.1,
            since_restart: 0,
            iterations: 0,
            first_residual: f64::INFINITY,
            last_residual: f64::INFINITY,
        }
    }

    pub fn run_round(&mut self, program: &Program) {
        for _ in 1..ITERATIONS_PER_ROUND {
            self.iterate(program);
        }
        let before = self.point.clone();
        self.iterate(program);
        let (values, prices) = self.distances(&before, &self.settled);
        let residual = (values * values * self.balance + prices * prices / self.balance).sqrt();
        let fell = residual < 0.2 * self.first_residual;
        let turned = residual < 0.8 * self.first_residual && residual > self.last_residual;
        let overdue = self.since_restart as f64 > 0.36 * self.iterations as f64;
        self.last_residual = residual;
        if fell || turned || overdue {
            self.restart(residual);
        }
    }

    fn iterate(&mut self, program: &Program) {
        self.since_restart += 1;
        self.iterations += 1;
        let pull = 1.0 / (self.since_restart + 1) as f64;
        let (point, settled, shorten) = (&mut self.point, &mut self.settled, 1.0 / self.balance);
        self.activity.fill(0.0);
        let values = point.values.iter_mut().zip(&mut settled.values).zip(&self.anchor.values).zip(&self.steps.values);
        for (column, (((value, settled), anchor), step)) in program.columns.iter().zip(values) {
            let moved = *value + step * shorten * column.reduced_profit(&point.prices);
            let floored = if moved < 0.0 { 0.0 } else { moved };
            *settled = if column.upper < floored { column.upper } else { floored };
            let reflected = 2.0 * *settled - *value;
            self.activity[column.rows[0] as usize] += column.coefficients[0] * reflected;
            self.activity[column.rows[1] as usize] += column.coefficients[1] * reflected;
            *value = reflected + pull * (anchor - reflected);
        }
        for (row, price) in point.prices.iter_mut().enumerate() {
            let moved = *price + self.steps.prices[row] * self.balance * (self.activity[row] - program.rhs[row]);
            settled.prices[row] = if row < program.balances { moved } else { moved.max(0.0) };
            let reflected = 2.0 * settled.prices[row] - *price;
            *price = reflected + pull * (self.anchor.prices[row] - reflected);
        }
    }

    fn restart(&mut self, residual: f64) {
        let (values, prices) = self.distances(&self.anchor, &self.settled);
        if values > 1e-12 && prices > 1e-12 {
            self.balance = (self.balance * prices / values).sqrt();
        }
        self.point.clone_from(&self.settled);
        self.anchor.clone_from(&self.settled);
        (self.since_restart, self.first_residual, self.last_residual) = (0, residual, f64::INFINITY);
    }

    fn distances(&self, from: &Point, to: &Point) -> (f64, f64) {
        let distance = |from: &[f64], to: &[f64], steps: &[f64]| {
            from.iter()
                .zip(to)
                .zip(steps)
                .map(|((from, to), step)| (to - from) * (to - from) / step)
                .sum::<f64>()
                .sqrt()
        };
        (distance(&from.values, &to.values, &self.steps.values), distance(&from.prices, &to.prices, &self.steps.prices))
    }
}
