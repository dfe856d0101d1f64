//! A few steps of ascent on the smoothed profit, then a look at the true profit and its bound.
//!
//! Its iterates break the rows by a little, so each check repairs the latest into a plan that can be run.

use super::ascent::{CoupledAscent, supply_of};
use crate::demand::Sample;
use crate::formulation::{Relaxation, most_from_forecast};
use crate::math::Matrix;
use crate::model::{Engine, Status};
use crate::optimise::gradient::{Bias, PricedItem, Smoothing};
use crate::optimise::optimiser::{Climb, FirstOrder, Incumbent, Optimiser};
use crate::optimise::problem::{Item, ScaledProblem};
use crate::optimise::sample_average::SampleAverageProblem;
use crate::optimise::stopping::{SearchState, StoppingRule};
use crate::simulate::{Cut, Kernel};

pub(crate) struct CoupledEngine {
    search: SearchState,
    ascent: CoupledAscent,
    kernel: Kernel,
    smoothing: Smoothing,
    /// By item; flat for one that is not sampled.
    cuts: Vec<Cut>,
    latest: Matrix,
    prices: Matrix,
    best: Matrix,
    objective: f64,
    bound: f64,
}

impl CoupledEngine {
    /// With `samples_everything`, certain demand is sampled too, so that a service bonus reaches it.
    pub fn new(problem: &ScaledProblem, start: Matrix, stopping: StoppingRule, samples_everything: bool) -> Self {
        let is_uncertain = |i: usize| problem.plant.products[i].demand.iter().any(|demand| demand.sd() > 0.0);
        let has_demand = |i: usize| problem.items[i].forecast.iter().any(|units| *units > 0.0);
        Self {
            search: SearchState::new(stopping),
            ascent: CoupledAscent::new(problem, &start, |i| is_uncertain(i) || (samples_everything && has_demand(i))),
            kernel: Kernel::default(),
            smoothing: Smoothing::default(),
            cuts: vec![Cut::flat(problem.periods); problem.items.len()],
            latest: start.clone(),
            prices: problem.no_prices(),
            best: start,
            objective: f64::NEG_INFINITY,
            bound: f64::INFINITY,
        }
    }

    /// At the solver's latest prices, with the latest cuts.
    fn latest_bound(&self, saa: &SampleAverageProblem) -> f64 {
        let ScaledProblem { plant, items, money, .. } = &saa.problem;
        let mut relaxation = Relaxation::new(plant, &self.ascent.formulation, &self.ascent.solver);
        // A price that is a hair under the cut's slope would cost the bound far more than one a hair over it.
        for &(i, _) in &self.ascent.models {
            let slopes = self.cuts[i].slope.iter().map(|slope| slope * items[i].price);
            relaxation.prices.row_mut(i).iter_mut().zip(slopes).for_each(|(price, slope)| *price = price.max(slope));
        }
        let most_from_sales = |i: usize, prices: &[f64]| match self.ascent.is_sampled(i) {
            true => most_from_sample(&items[i], &saa.samples[i], &self.cuts[i], prices),
            false => most_from_forecast(plant, i, None, prices),
        };
        relaxation.bound(|i| saa.samples[i].peak * items[i].unit, most_from_sales) / money
    }

    /// `allowance` is the gap that the whole plant may have.
    fn narrow_corners(&mut self, saa: &SampleAverageProblem, production: &Matrix, profits: &[f64], allowance: f64) {
        let items = &saa.problem.items;
        let scales: f64 = self.ascent.models.iter().map(|&(i, _)| items[i].weight * items[i].scale(profits[i])).sum();
        for (i, model) in &mut self.ascent.models {
            let (item, production) = (&items[*i], production.row(*i));
            let share = item.scale(profits[*i]) / scales;
            let bias = Bias {
                size: self.cuts[*i].at(production) - profits[*i],
                gap: share * (self.bound - self.objective),
                allowance: share * allowance,
                distance: model.distance_to(&supply_of(item, production)),
            };
            if self.smoothing.narrow(*i, &saa.samples[*i], &bias) {
                model.forget_gradient();
            }
        }
    }
}

/// In the planner's money, as `prices` are.
fn most_from_sample(Item { economics, unit, price, .. }: &Item, sample: &Sample, cut: &Cut, prices: &[f64]) -> f64 {
    // Here opening stock is paid for like any other supply.
    let [cut, floor] = [cut.clone(), Cut::never_short(sample, economics)].map(|mut cut| {
        cut.offset[0] -= cut.slope[0] * economics.opening_inventory().stock;
        cut
    });
    // No price is under the floor, but for the rounding of a change of units.
    let costs = prices.iter().zip(&floor.slope).map(|(cost, least)| (cost / price).max(*least));
    unit * price * PricedItem::buying_at(costs.collect()).most_profit(&cut, &floor, economics.unmet())
}

impl Optimiser for CoupledEngine {
    fn engine(&self) -> Engine {
        Engine::PrimalDual
    }

    fn step(&mut self, saa: &mut SampleAverageProblem) -> Option<Status> {
        self.ascend_and_check(saa)
    }

    fn incumbent(&self) -> Incumbent<'_> {
        Incumbent { decisions: &self.best, objective: self.objective, bound: self.bound, steps: self.search.steps }
    }

    fn restart(&mut self, saa: &mut SampleAverageProblem, start: Matrix) {
        self.ascent.restart(&saa.problem);
        self.smoothing.widen();
        self.forget_objective();
        (self.best, self.search) = (start, SearchState::new(self.search.stopping));
    }

    fn prices(&self) -> Option<&Matrix> {
        Some(&self.prices)
    }

    /// Its prices took long to find.
    fn ascent_for_polish(
        &self,
        problem: &ScaledProblem,
        production: &Matrix,
        held_periods: &[usize],
    ) -> Option<Box<dyn Climb>> {
        let mut ascent = self.ascent.clone();
        ascent.forget_gradients();
        for (i, model) in &mut ascent.models {
            model.hold_at(&supply_of(&problem.items[*i], production.row(*i))[..held_periods[*i]]);
        }
        Some(Box::new(ascent))
    }
}

impl FirstOrder for CoupledEngine {
    const STEPS_PER_CHECK: usize = 8;
    const PATIENCE: usize = 1500;

    fn search(&mut self) -> &mut SearchState {
        &mut self.search
    }

    fn production_ahead(&self, problem: &ScaledProblem) -> Matrix {
        self.ascent.production_ahead(problem)
    }

    fn ascend(&mut self, saa: &SampleAverageProblem) {
        self.search.steps += 1;
        let recentres = self.smoothing.begin_step(saa);
        let production = self.production_ahead(&saa.problem);
        for &(i, _) in &self.ascent.models {
            let economics = &saa.problem.items[i].economics;
            let rounding = &mut self.smoothing.roundings[i];
            self.kernel.rounded_tangent(&saa.samples[i], economics, production.row(i), rounding, &mut self.cuts[i]);
        }
        self.ascent.advance(&saa.problem, &production, &self.cuts);
        for (i, model) in &mut self.ascent.models {
            if recentres && self.smoothing.roundings[*i].has_centres() {
                model.forget_gradient();
            }
        }
    }

    fn check_gap(&mut self, saa: &SampleAverageProblem) -> bool {
        let problem = &saa.problem;
        self.latest = self.ascent.feasible_decisions(problem);
        let production = problem.production(&self.latest);
        let profits = Vec::from_iter((0..problem.items.len()).map(|i| saa.simulate(i, production.row(i)).profit));
        let objective = problem.objective(&self.latest, |i| profits[i]);
        if objective > self.objective {
            self.objective = objective;
            self.best.copy_from(&self.latest);
        }
        let bound = self.latest_bound(saa);
        self.bound = self.bound.min(bound);
        for (m, machine) in problem.machines.iter().enumerate() {
            for (t, price) in self.prices.row_mut(m).iter_mut().enumerate() {
                let row = self.ascent.formulation.capacity(machine.index, t);
                *price = row.map_or(0.0, |row| self.ascent.solver.price(row)) * machine.unit / problem.money;
            }
        }
        let allowance = self.search.stopping.tolerance * problem.scale(self.objective);
        self.search.observe((self.bound - self.objective) / allowance);
        self.narrow_corners(saa, &production, &profits, allowance);
        self.bound - self.objective <= allowance
    }

    fn decisions(&self) -> &Matrix {
        &self.latest
    }

    fn forget_objective(&mut self) {
        (self.objective, self.bound) = (f64::NEG_INFINITY, f64::INFINITY);
    }

    fn forget_gradients(&mut self) {
        self.ascent.forget_gradients();
    }
}
