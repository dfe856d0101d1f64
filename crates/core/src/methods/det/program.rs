//! DET's linear program.
//!
//! ```text
//! maximise    margin * sales - holding * stock - waiting * backlog - machine costs
//! subject to  sales[t] + stock[t] - stock[t-1] - made[t] = 0,   sales[t] <= forecast[t]           (lost sales)
//!             (stock - backlog)[t] - (stock - backlog)[t-1] - made[t] = -forecast[t]              (backorders)
//!             load <= capacity
//! ```
//!
//! Every variable has a finite upper bound, as the primal-dual method needs.

use crate::math::Matrix;
use crate::math::lp::{LinearProgram, Row, Variable};
use crate::model::Unmet;
use crate::optimise::{ScaledProblem, StockTargets};

/// Added to the holding cost: among equally good plans, this prefers the one with least stock.
const TIE_BREAK: f64 = 1e-8;
/// Capacity beyond this multiple of what could ever be used would only upset the scaling.
const MOST_SPARE_CAPACITY: f64 = 2.0;

pub(super) struct ForecastProgram {
    pub lp: LinearProgram,
    /// By route and period.
    made: Vec<Vec<Variable>>,
    /// By item: its quantities are multiplied by this, and so are its prices. Sharing out the item's weight
    /// that way keeps both clear of solver tolerances when it is tiny beside the others.
    stretch: Vec<f64>,
}

impl ForecastProgram {
    pub fn new(problem: &ScaledProblem, targets: Option<&StockTargets>) -> Self {
        let stretch = problem.items.iter().map(|item| item.weight.sqrt()).collect();
        let mut program = Self { lp: LinearProgram::default(), made: Vec::new(), stretch };
        let most_wanted = |i: usize| {
            let safety_stock = targets.map_or(0.0, |targets| targets.level.row(i).iter().sum());
            problem.items[i].forecast.iter().sum::<f64>() + safety_stock
        };
        let most_wanted: Vec<f64> = (0..problem.items.len()).map(most_wanted).collect();
        program.add_production(problem, &most_wanted);
        for i in 0..problem.items.len() {
            program.add_stock_balances(problem, i, most_wanted[i], targets);
        }
        program.add_capacity(problem);
        program
    }

    fn add_variable(&mut self, item: usize, profit: f64, most: f64) -> Variable {
        self.lp.add_variable(profit * self.stretch[item], 0.0..=most * self.stretch[item])
    }

    fn add_production(&mut self, problem: &ScaledProblem, most_wanted: &[f64]) {
        for (r, route) in problem.routes.iter().enumerate() {
            let made = |t: usize| {
                self.add_variable(route.item, -route.cost[t], problem.ceiling(r, t, most_wanted[route.item]))
            };
            let made = (0..problem.periods).map(made).collect();
            self.made.push(made);
        }
    }

    fn add_stock_balances(&mut self, problem: &ScaledProblem, i: usize, wanted: f64, targets: Option<&StockTargets>) {
        let (item, stretch) = (&problem.items[i], self.stretch[i]);
        let (economics, opening) = (&item.economics, item.economics.opening_inventory());
        if economics.unmet() == Unmet::Backordered {
            self.lp.constant += item.weight * economics.order_book(&item.forecast);
        }
        let mut ordered = opening.backlog;
        // The terms of the position at the end of the last period.
        let mut carried: Vec<(Variable, f64)> = Vec::new();
        for (t, most_stock) in most_stock(problem, i, wanted).into_iter().enumerate() {
            let mut terms: Vec<_> = item.routes.clone().map(|r| (self.made[r][t], -1.0)).collect();
            terms.extend(carried.drain(..).map(|(variable, sign)| (variable, -sign)));
            let mut rhs = if t == 0 { economics.opening * stretch } else { 0.0 };

            let holding = economics.surplus_cost(t) + TIE_BREAK;
            carried.push((self.add_variable(i, -holding, most_stock), 1.0));
            if let Some(StockTargets { level, reward }) = targets {
                carried.push((self.add_variable(i, reward[(i, t)] - holding, level[(i, t)]), 1.0));
            }
            match economics.unmet() {
                Unmet::Lost => terms.push((self.add_variable(i, economics.margin[t], item.forecast[t]), 1.0)),
                Unmet::Backordered => {
                    ordered += item.forecast[t];
                    // Where waiting would pay, the program must not hold stock and backlog at once.
                    let waiting = economics.waiting_cost(t).max(TIE_BREAK - holding);
                    carried.push((self.add_variable(i, -waiting, ordered), -1.0));
                    rhs -= item.forecast[t] * stretch;
                }
            }
            terms.extend(&carried);
            self.lp.add_row(Row::equal(terms, rhs));
        }
    }

    /// Each row is scaled to length 1.
    fn add_capacity(&mut self, problem: &ScaledProblem) {
        let load = |r: usize| problem.routes[r].load / self.stretch[problem.routes[r].item];
        for (m, machine) in problem.machines.iter().enumerate() {
            let length = machine.routes.iter().map(|&r| load(r) * load(r)).sum::<f64>().sqrt();
            for t in 0..problem.periods {
                let terms = machine.routes.iter().map(|&r| (self.made[r][t], load(r) / length));
                let usable: f64 = terms.clone().map(|(made, load)| self.lp.upper_bound(made) * load).sum();
                let capacity = (problem.capacity[(m, t)] / length).min(MOST_SPARE_CAPACITY * usable);
                self.lp.add_row(Row::at_most(terms, capacity));
            }
        }
    }

    /// From the values of the program's variables, which need only be nearly feasible.
    pub fn decisions(&self, problem: &ScaledProblem, values: &[f64]) -> Matrix {
        let mut decisions = Matrix::from_fn(problem.routes.len(), problem.periods, |r, t| {
            self.made[r][t].value_in(values) / self.stretch[problem.routes[r].item]
        });
        problem.make_feasible(&mut decisions);
        decisions
    }
}

/// By period: stock that some best plan does not exceed, if no more than `wanted` is ever sold or rewarded.
fn most_stock(problem: &ScaledProblem, item: usize, wanted: f64) -> Vec<f64> {
    let (item, opening) = (&problem.items[item], problem.items[item].economics.opening_inventory());
    let (mut supply, mut surplus_pays) = (opening.stock, false);
    let most = |t: usize| {
        for r in item.routes.clone() {
            supply += problem.ceiling(r, t, wanted);
            surplus_pays |= problem.ceiling(r, t, 0.0) > opening.backlog;
        }
        if surplus_pays { supply } else { supply.min(wanted + opening.stock) }
    };
    (0..problem.periods).map(most).collect()
}
