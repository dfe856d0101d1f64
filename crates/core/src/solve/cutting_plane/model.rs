//! The cuts gathered so far, and the linear program that maximises over them.

use crate::kernel::Cut;
use crate::solve::fitting::Fitting;
use crate::solve::problem::Problem;
use microlp::{ComparisonOp, LinearExpr, OptimizationDirection, Variable};

pub(super) struct Model {
    /// By item, since profit separates by product: that takes fewer steps than one cut for the plant.
    cuts: Vec<Vec<Cut>>,
    ceilings: Vec<f64>,
    /// The program without a box, kept so that each new cut costs a few pivots.
    unboxed: Option<Solved>,
}

struct Solved {
    solution: microlp::Solution,
    variables: Variables,
}

struct Variables {
    decisions: Vec<Variable>,
    /// By item and period, summed over machines.
    production: Vec<Variable>,
    profits: Vec<Variable>,
}

/// microlp's tolerances are absolute, so larger numbers are solved more finely.
const MAGNIFY: f64 = 100.0;

impl Model {
    pub fn new(fitting: &Fitting) -> Self {
        let problem = &fitting.problem;
        let ceiling = |k: usize| {
            let route = k / problem.periods;
            problem.ceiling(route, k % problem.periods, fitting.samples[problem.routes[route].item].peak)
        };
        let cuts = (0..problem.items.len()).map(|item| vec![fitting.never_short(item)]).collect();
        Self { cuts, ceilings: (0..problem.decisions()).map(ceiling).collect(), unboxed: None }
    }

    /// The lowest of an item's cuts.
    pub fn at(&self, item: usize, production: &[f64]) -> f64 {
        self.cuts[item].iter().map(|cut| cut.at(production)).fold(f64::INFINITY, f64::min)
    }

    /// Adds the tangent at `production`, unless it tells nothing new: near-duplicates upset the simplex.
    pub fn add(&mut self, problem: &Problem, item: usize, cut: &Cut, production: &[f64]) -> bool {
        let profit = cut.at(production);
        if self.at(item, production) - profit <= 1e-8 * problem.items[item].scale(profit) {
            return false;
        }
        self.unboxed = self.unboxed.take().and_then(|Solved { solution, variables }| {
            let (row, rhs) = variables.cut_row(problem, item, cut);
            let solution = solution.add_constraint(row, ComparisonOp::Le, rhs).ok()?.into_solution().ok()?;
            Some(Solved { solution, variables })
        });
        self.cuts[item].push(cut.clone());
        true
    }

    /// Keeps each item's cuts that lie closest at `centre`, so that large programs stay quick to solve cold.
    pub fn prune(&mut self, problem: &Problem, centre: &[f64]) {
        let mut production = vec![0.0; problem.periods];
        for (item, cuts) in self.cuts.iter_mut().enumerate() {
            problem.production(item, centre, &mut production);
            // The newest stay wherever they lie, or the step that made them would be taken again.
            let newest = cuts.split_off(cuts.len().saturating_sub(2));
            cuts.sort_by(|a, b| a.at(&production).total_cmp(&b.at(&production)));
            cuts.truncate(problem.periods.clamp(6, 10));
            cuts.extend(newest);
        }
        self.unboxed = None;
    }

    /// The best decisions according to the cuts. A warm solve that failed is retried cold.
    pub fn maximise(&mut self, problem: &Problem) -> Option<Vec<f64>> {
        if self.unboxed.is_none() {
            self.unboxed = self.solve(problem, |_, _| (0.0, f64::INFINITY));
        }
        self.unboxed.as_ref().map(|solved| solved.decisions(problem))
    }

    /// The same, with no product's production further than `radius` from what it is at `centre`.
    /// Moving work between machines is not held back: profit is linear in that, so the cuts are exact.
    pub fn maximise_near(&self, problem: &Problem, centre: &[f64], radius: f64) -> Option<Vec<f64>> {
        let range = |item: usize, t: usize| {
            let made: f64 = problem.items[item]
                .routes
                .clone()
                .map(|r| centre[r * problem.periods + t].min(self.ceilings[r * problem.periods + t]))
                .sum();
            ((made - radius).max(0.0), made + radius)
        };
        self.solve(problem, range).map(|solved| solved.decisions(problem))
    }

    fn solve(&self, problem: &Problem, range: impl Fn(usize, usize) -> (f64, f64)) -> Option<Solved> {
        let periods = problem.periods;
        let mut lp = microlp::Problem::new(OptimizationDirection::Maximize);
        let mut variables = Variables { decisions: Vec::new(), production: Vec::new(), profits: Vec::new() };
        for (i, item) in problem.items.iter().enumerate() {
            let (stretch, has_one_route) = (stretch(problem, i), item.routes.len() == 1);
            for (r, t) in item.routes.clone().flat_map(|r| (0..periods).map(move |t| (r, t))) {
                let (low, high) = range(i, t);
                let bounds = (
                    if has_one_route { low * stretch } else { 0.0 },
                    high.min(self.ceilings[r * periods + t]) * stretch,
                );
                variables.decisions.push(lp.add_var(-problem.routes[r].cost[t] * stretch, bounds));
            }
            for t in 0..periods {
                let parts = item.routes.clone().map(|r| variables.decisions[r * periods + t]);
                if has_one_route {
                    variables.production.extend(parts);
                    continue;
                }
                let (low, high) = range(i, t);
                let most: f64 = item.routes.clone().map(|r| self.ceilings[r * periods + t]).sum();
                let total = lp.add_var(0.0, (low * stretch, high.min(most) * stretch));
                lp.add_constraint(
                    parts.map(|part| (part, 1.0)).chain([(total, -1.0)]).collect::<LinearExpr>(),
                    ComparisonOp::Eq,
                    0.0,
                );
                variables.production.push(total);
            }
            variables.profits.push(lp.add_var(stretch, (f64::NEG_INFINITY, f64::INFINITY)));
        }
        for machine in &problem.machines {
            let load = |route: usize| problem.routes[route].load / stretch(problem, problem.routes[route].item);
            let largest = machine.routes.iter().map(|route| load(*route)).fold(0.0, f64::max);
            for t in 0..periods {
                let most: f64 = machine
                    .routes
                    .iter()
                    .map(|route| problem.routes[*route].load * self.ceilings[route * periods + t])
                    .sum();
                if most > machine.capacity[t] {
                    let row = machine
                        .routes
                        .iter()
                        .map(|route| (variables.decisions[route * periods + t], load(*route) / largest));
                    lp.add_constraint(row.collect::<LinearExpr>(), ComparisonOp::Le, machine.capacity[t] / largest);
                }
            }
        }
        for (item, cuts) in self.cuts.iter().enumerate() {
            for cut in cuts {
                let (row, rhs) = variables.cut_row(problem, item, cut);
                lp.add_constraint(row, ComparisonOp::Le, rhs);
            }
        }
        Some(Solved { solution: lp.solve().ok()?.into_solution().ok()?, variables })
    }
}

/// Half of an item's weight goes on its quantities and half on its prices, so that neither gets too small.
fn stretch(problem: &Problem, item: usize) -> f64 {
    MAGNIFY * problem.items[item].weight.sqrt()
}

impl Variables {
    fn cut_row(&self, problem: &Problem, item: usize, cut: &Cut) -> (LinearExpr, f64) {
        let mut row = LinearExpr::empty();
        for (variable, slope) in self.production[item * problem.periods..].iter().zip(&cut.slope) {
            if slope.abs() > 1e-9 {
                row.add(*variable, -slope);
            }
        }
        row.add(self.profits[item], 1.0);
        (row, cut.constant() * stretch(problem, item))
    }
}

impl Solved {
    fn decisions(&self, problem: &Problem) -> Vec<f64> {
        let value = |(variable, k): (&Variable, usize)| {
            self.solution.var_value(*variable) / stretch(problem, problem.routes[k / problem.periods].item)
        };
        let mut decisions: Vec<f64> = self.variables.decisions.iter().zip(0..).map(value).collect();
        problem.make_feasible(&mut decisions);
        decisions
    }
}
