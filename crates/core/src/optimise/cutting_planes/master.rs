//! The master problem: the cuts gathered so far, and the linear program that maximises over them.
//!
//! ```text
//! maximise    Σ weight[i] * (profit[i] - machine costs[i])
//! subject to  profit[i] <= cut(production[i])      for each of item i's cuts
//!             capacity, locks, and perhaps a box around a plan
//! ```

use crate::math::Matrix;
use crate::math::lp::{LinearProgram, Row, Scale, Simplex, Variable};
use crate::optimise::problem::ScaledProblem;
use crate::optimise::sample_average::SampleAverageProblem;
use crate::simulate::Cut;
use std::ops::RangeInclusive;

/// A cut must lie this share of profit below the others to be added: near-duplicates upset the simplex.
const LEAST_CUT_DEPTH: f64 = 1e-8;
/// A smaller slope is rounding, and would only make pivots unstable.
const LEAST_SLOPE: f64 = 1e-9;
/// Pruning keeps an item's newest cuts wherever they lie, or the step that made them would be taken again,
const NEWEST_CUTS_KEPT: usize = 2;
/// and of the rest about one for each period, within these limits.
const OLDER_CUTS_KEPT: (usize, usize) = (6, 10);
/// microlp's tolerances are absolute, so larger numbers are solved more finely.
const MAGNIFICATION: f64 = 100.0;

pub(super) struct MasterProblem {
    /// By item, since profit separates by product: that takes fewer steps than one cut for the plant.
    cuts: Vec<Vec<Cut>>,
    /// For each decision.
    ceilings: Matrix,
    /// The program without a box, kept so that each new cut costs a few pivots.
    unboxed: Option<Solved>,
}

struct Solved {
    simplex: Simplex,
    variables: Variables,
}

#[derive(Default)]
struct Variables {
    /// By route and period.
    decisions: Vec<Vec<Variable>>,
    /// By item and period.
    starts: Vec<Vec<Variable>>,
    /// By item.
    profits: Vec<Variable>,
}

impl MasterProblem {
    pub fn new(saa: &SampleAverageProblem) -> Self {
        let problem = &saa.problem;
        let mut ceilings = problem.no_decisions();
        for (r, route) in problem.routes.iter().enumerate() {
            problem.ceilings(r, saa.samples[route.item].peak).for_each(|(t, most)| ceilings[(r, t)] = most);
        }
        Self {
            cuts: (0..problem.items.len()).map(|item| vec![saa.never_short(item)]).collect(),
            ceilings,
            unboxed: None,
        }
    }

    /// The lowest of an item's cuts.
    pub fn item_bound(&self, item: usize, production: &[f64]) -> f64 {
        self.cuts[item].iter().map(|cut| cut.at(production)).fold(f64::INFINITY, f64::min)
    }

    /// What the cuts say that these decisions earn at most.
    pub fn predicted(&self, problem: &ScaledProblem, decisions: &Matrix) -> f64 {
        let production = problem.production(decisions);
        problem.objective(decisions, |i| self.item_bound(i, production.row(i)))
    }

    /// Adds the tangent at `production`. Returns whether it told anything new.
    pub fn add(&mut self, problem: &ScaledProblem, item: usize, cut: &Cut, production: &[f64]) -> bool {
        let profit = cut.at(production);
        if self.item_bound(item, production) - profit <= LEAST_CUT_DEPTH * problem.items[item].scale(profit) {
            return false;
        }
        self.unboxed = self.unboxed.take().and_then(|Solved { simplex, variables }| {
            Some(Solved { simplex: simplex.with_row(variables.cut_row(problem, item, cut))?, variables })
        });
        self.cuts[item].push(cut.clone());
        true
    }

    /// Keeps each item's cuts that lie closest at `centre`, so that large programs stay quick to solve cold.
    pub fn prune(&mut self, problem: &ScaledProblem, centre: &Matrix) {
        let production = problem.production(centre);
        for (item, cuts) in self.cuts.iter_mut().enumerate() {
            let newest = cuts.split_off(cuts.len().saturating_sub(NEWEST_CUTS_KEPT));
            cuts.sort_by(|a, b| a.at(production.row(item)).total_cmp(&b.at(production.row(item))));
            cuts.truncate(problem.periods.clamp(OLDER_CUTS_KEPT.0, OLDER_CUTS_KEPT.1));
            cuts.extend(newest);
        }
        self.unboxed = None;
    }

    /// The best decisions according to the cuts. A warm solve that failed is retried cold.
    pub fn maximise(&mut self, problem: &ScaledProblem) -> Option<Matrix> {
        if self.unboxed.is_none() {
            self.unboxed = self.solve(problem, &|_, _| 0.0..=f64::INFINITY);
        }
        self.unboxed.as_ref().map(|solved| solved.decisions(problem))
    }

    /// The same, with no product's starts further than `radius` from what they are at `centre`.
    /// Moving work between machines is not held back: profit is linear in that, so the cuts are exact.
    pub fn maximise_near(&self, problem: &ScaledProblem, centre: &Matrix, radius: f64) -> Option<Matrix> {
        let allowed = |item: usize, t: usize| {
            let made: f64 = problem.items[item].routes.clone().map(|r| centre[(r, t)].min(self.ceilings[(r, t)])).sum();
            (made - radius).max(0.0)..=made + radius
        };
        self.solve(problem, &allowed).map(|solved| solved.decisions(problem))
    }

    fn solve(&self, problem: &ScaledProblem, allowed: &AllowedStarts) -> Option<Solved> {
        let (mut program, mut variables) = (LinearProgram::default(), Variables::default());
        for item in 0..problem.items.len() {
            self.add_item(&mut program, &mut variables, problem, item, allowed);
        }
        self.add_capacity(&mut program, &variables, problem);
        for (item, cuts) in self.cuts.iter().enumerate() {
            for cut in cuts {
                program.add_row(variables.cut_row(problem, item, cut));
            }
        }
        Some(Solved { simplex: Simplex::solve(&program, MAGNIFICATION)?, variables })
    }

    /// An item with one route needs no variables for its starts, which are that route's.
    fn add_item(
        &self,
        program: &mut LinearProgram,
        variables: &mut Variables,
        problem: &ScaledProblem,
        index: usize,
        allowed: &AllowedStarts,
    ) {
        let item = &problem.items[index];
        let scale = Scale { size: 1.0, worth: item.weight };
        let allowed = |t: usize| item.fixed_start(t).map_or(allowed(index, t).into_inner(), |start| (start, start));
        let has_one_route = item.routes.len() == 1;
        for r in item.routes.clone() {
            let decision = |t: usize| {
                let (low, high) = allowed(t);
                let bounds = if has_one_route { low } else { 0.0 }..=high.min(self.ceilings[(r, t)]);
                program.add_variable(scale, -problem.routes[r].cost[t] * item.weight, bounds)
            };
            variables.decisions.push((0..problem.periods).map(decision).collect());
        }
        let start = |t: usize| {
            if has_one_route {
                return variables.decisions[item.routes.start][t];
            }
            let (low, high) = allowed(t);
            let most: f64 = item.routes.clone().map(|r| self.ceilings[(r, t)]).sum();
            let total = program.add_variable(scale, 0.0, low..=high.min(most));
            let parts = item.routes.clone().map(|r| (variables.decisions[r][t], 1.0));
            program.add_row(Row::equal(parts.chain([(total, -1.0)]), 0.0));
            total
        };
        variables.starts.push((0..problem.periods).map(start).collect());
        variables.profits.push(program.add_variable(scale, item.weight, f64::NEG_INFINITY..=f64::INFINITY));
    }

    /// Only the rows that could bind.
    fn add_capacity(&self, program: &mut LinearProgram, variables: &Variables, problem: &ScaledProblem) {
        for (m, machine) in problem.machines.iter().enumerate() {
            for t in (0..problem.periods).filter(|&t| problem.load(m, t, &self.ceilings) > problem.capacity[(m, t)]) {
                let terms = machine.routes.iter().map(|&r| (variables.decisions[r][t], problem.routes[r].load));
                let row = program.add_row(Row::at_most(terms, problem.capacity[(m, t)]));
                if let Some(overtime) = machine.overtime.get(t) {
                    let used = program.add_variable(Scale::ONE, -overtime.cost, 0.0..=overtime.most);
                    program.add_term(row, used, -1.0);
                }
            }
        }
    }
}

/// By item and period.
type AllowedStarts<'a> = dyn Fn(usize, usize) -> RangeInclusive<f64> + 'a;

impl Variables {
    fn cut_row(&self, problem: &ScaledProblem, index: usize, cut: &Cut) -> Row<Vec<(Variable, f64)>> {
        let item = &problem.items[index];
        let slopes = self.starts[index].iter().zip(cut.slope.iter().skip(item.lead_time));
        let terms = slopes.filter(|(_, slope)| slope.abs() > LEAST_SLOPE).map(|(variable, slope)| (*variable, -slope));
        Row::at_most(terms.chain([(self.profits[index], 1.0)]).collect(), cut.at(&item.receipts))
    }
}

impl Solved {
    fn decisions(&self, problem: &ScaledProblem) -> Matrix {
        let values = self.simplex.values();
        let mut decisions = Matrix::from_fn(problem.routes.len(), problem.periods, |r, t| {
            self.variables.decisions[r][t].value_in(&values)
        });
        problem.make_feasible(&mut decisions);
        decisions
    }
}
