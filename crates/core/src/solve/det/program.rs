//! DET's linear program, written once for both of its solvers.
//!
//! Every column touches at most two rows and has a finite upper bound, so any prices give a bound on profit.

use crate::solve::problem::Problem;

pub(super) struct Program {
    /// The decisions come first, in the problem's order.
    pub columns: Vec<Column>,
    /// Stock balances (equalities), then capacities (upper limits).
    pub rhs: Vec<f64>,
    pub balances: usize,
    pub constant: f64,
    /// By item: its quantities are multiplied by this, and so are its prices. Sharing out the item's weight
    /// that way keeps both clear of solver tolerances when it is tiny beside the others.
    pub stretch: Vec<f64>,
}

#[derive(Clone, Copy)]
pub(super) struct Column {
    pub profit: f64,
    pub upper: f64,
    /// An unused entry has coefficient 0.
    pub rows: [u32; 2],
    pub coefficients: [f64; 2],
}

/// Stock targets by item and period, with the reward for each unit held up to them.
pub(crate) struct SoftTargets {
    pub level: Vec<Vec<f64>>,
    pub reward: Vec<Vec<f64>>,
}

/// Among equally good plans, this prefers the one with least stock.
const TIE_BREAK: f64 = 1e-8;

impl Program {
    pub fn new(problem: &Problem, targets: Option<&SoftTargets>) -> Self {
        let periods = problem.periods;
        let balances = problem.items.len() * periods;
        let stretch: Vec<f64> = problem.items.iter().map(|item| item.weight.sqrt()).collect();
        let peak: Vec<f64> = (problem.items.iter().zip(0..))
            .map(|(item, i)| {
                item.forecast.iter().sum::<f64>() + targets.map_or(0.0, |targets| targets.level[i].iter().sum())
            })
            .collect();
        let rhs = vec![0.0; balances + problem.machines.len() * periods];
        let mut program = Self { columns: Vec::new(), rhs, balances, constant: 0.0, stretch };
        program.add_production(problem, &peak);
        for i in 0..problem.items.len() {
            program.add_stock(problem, i, peak[i], targets);
        }
        program
    }

    fn add_production(&mut self, problem: &Problem, peak: &[f64]) {
        let periods = problem.periods;
        let load = |route: usize| problem.routes[route].load / self.stretch[problem.routes[route].item];
        let norms: Vec<f64> = problem
            .machines
            .iter()
            .map(|machine| machine.routes.iter().map(|r| load(*r) * load(*r)).sum::<f64>().sqrt())
            .collect();
        for (r, route) in problem.routes.iter().enumerate() {
            for t in 0..periods {
                let row = self.balances + route.machine * periods + t;
                let column = Column {
                    profit: -route.cost[t] * self.stretch[route.item],
                    upper: problem.ceiling(r, t, peak[route.item]) * self.stretch[route.item],
                    rows: [(route.item * periods + t) as u32, row as u32],
                    coefficients: [-1.0, load(r) / norms[route.machine]],
                };
                // Capacity beyond what could ever be used would only upset the scaling.
                let capacity = problem.machines[route.machine].capacity[t] / norms[route.machine];
                self.rhs[row] = capacity.min(self.rhs[row] + 2.0 * column.upper * column.coefficients[1]);
                self.columns.push(column);
            }
        }
    }

    /// Each balance reads: sales + closing stock - opening stock - production = 0.
    fn add_stock(&mut self, problem: &Problem, i: usize, peak: f64, targets: Option<&SoftTargets>) {
        let (item, periods, stretch) = (&problem.items[i], problem.periods, self.stretch[i]);
        let terms = &item.terms;
        self.rhs[i * periods] = terms.stock * stretch;
        if terms.backorder.is_some() {
            self.constant += item.weight * terms.order_book(&item.forecast);
        }
        let (mut supply, mut ordered) = (terms.stock.max(0.0), (-terms.stock).max(0.0));
        let mut surplus_pays = false;
        for t in 0..periods {
            let (row, is_last) = (i * periods + t, t + 1 == periods);
            for route in item.routes.clone() {
                supply += problem.ceiling(route, t, peak);
                surplus_pays |= problem.ceiling(route, t, 0.0) > (-terms.stock).max(0.0);
            }
            ordered += item.forecast[t];
            let most_stock = if surplus_pays { supply } else { supply.min(peak + terms.stock.max(0.0)) };
            let mut add = |profit: f64, upper: f64, sign: f64, carries: bool| {
                let (next, carried) = if carries && !is_last { (row + 1, -sign) } else { (row, 0.0) };
                let (profit, upper) = (profit * stretch, upper * stretch);
                self.columns.push(Column {
                    profit,
                    upper,
                    rows: [row as u32, next as u32],
                    coefficients: [sign, carried],
                });
            };
            let holding = terms.surplus_cost(t) + TIE_BREAK;
            add(-holding, most_stock, 1.0, true);
            if let Some(targets) = targets {
                add(targets.reward[i][t] - holding, targets.level[i][t], 1.0, true);
            }
            if terms.backorder.is_some() {
                // Where waiting would pay, the program must not hold stock and backlog at once.
                add(-terms.waiting_cost(t).max(TIE_BREAK - holding), ordered, -1.0, true);
                self.rhs[row] -= item.forecast[t] * stretch;
            } else {
                add(terms.margin[t], item.forecast[t], 1.0, false);
            }
        }
    }

    pub fn decisions(&self, problem: &Problem, values: &[f64]) -> Vec<f64> {
        let unstretched = |k: usize| values[k] / self.stretch[problem.routes[k / problem.periods].item];
        let mut decisions: Vec<f64> = (0..problem.decisions()).map(unstretched).collect();
        problem.make_feasible(&mut decisions);
        decisions
    }

    pub fn objective(&self, values: &[f64]) -> f64 {
        self.constant + self.columns.iter().zip(values).map(|(column, value)| column.profit * value).sum::<f64>()
    }

    /// Weak duality. Capacity prices must not be negative.
    pub fn bound(&self, prices: &[f64]) -> f64 {
        let unpaid: f64 = self.columns.iter().map(|column| column.reduced_profit(prices).max(0.0) * column.upper).sum();
        self.constant + crate::math::dot(&self.rhs, prices) + unpaid
    }
}

impl Column {
    #[inline(always)]
    pub fn reduced_profit(&self, prices: &[f64]) -> f64 {
        self.profit
            - self.coefficients[0] * prices[self.rows[0] as usize]
            - self.coefficients[1] * prices[self.rows[1] as usize]
    }
}
