//! SBO's engine for plants with stages: primal-dual steps on the sparse rows, with the kernel's gradient for sales.
//!
//! Its iterates break the rows by a little, so each check repairs the latest into a plan that can be run.

use super::program::{NetworkProgram, capacity_prices, network};
use crate::math::Matrix;
use crate::math::lp::{ITERATIONS_PER_ROUND, PrimalDual};
use crate::model::{Engine, Status};
use crate::optimise::gradient::{Bias, Smoothing, StepSize};
use crate::optimise::optimiser::{FirstOrder, Incumbent, Optimiser};
use crate::optimise::problem::ScaledProblem;
use crate::optimise::sample_average::SampleAverageProblem;
use crate::optimise::stopping::{SearchState, StoppingRule};
use crate::simulate::{Cut, Kernel};

/// Steps that lengthen wherever profit is flat can overshoot its next corner for ever. So the largest curvature seen is
/// kept, and fades only with this power of the number of steps.
const CURVATURE_FADING: f64 = 5.0;

pub(crate) struct NetworkEngine {
    search: SearchState,
    /// Whether certain demand is sampled too, so that a service bonus reaches it.
    samples_everything: bool,
    program: NetworkProgram,
    solver: PrimalDual,
    kernel: Kernel,
    smoothing: Smoothing,
    /// By item.
    step_sizes: Vec<StepSize>,
    curvatures: Vec<f64>,
    cuts: Vec<Cut>,
    latest: Matrix,
    prices: Matrix,
    best: Matrix,
    objective: f64,
    bound: f64,
}

fn program(problem: &ScaledProblem, samples_everything: bool) -> NetworkProgram {
    let plant = &network(problem).plant;
    let is_uncertain = |i: usize| plant.products[i].demand.iter().any(|demand| demand.sd() > 0.0);
    let has_demand = |i: usize| problem.items[i].forecast.iter().any(|units| *units > 0.0);
    NetworkProgram::new(problem, None, |i| is_uncertain(i) || (samples_everything && has_demand(i)))
}

impl NetworkEngine {
    pub fn new(problem: &ScaledProblem, stopping: StoppingRule, samples_everything: bool) -> Self {
        let (program, start) = (program(problem, samples_everything), problem.just_in_time());
        Self {
            search: SearchState::new(stopping),
            samples_everything,
            solver: PrimalDual::new(&program.lp),
            program,
            kernel: Kernel::default(),
            smoothing: Smoothing::default(),
            step_sizes: vec![StepSize::new(problem.periods); problem.items.len()],
            curvatures: vec![0.0; problem.items.len()],
            cuts: vec![Cut::flat(problem.periods); problem.items.len()],
            latest: start.clone(),
            prices: problem.no_prices(),
            best: start,
            objective: f64::NEG_INFINITY,
            bound: f64::INFINITY,
        }
    }

    fn sampled_items(&self) -> Vec<usize> {
        (0..self.program.items.len()).filter(|i| !self.program.items[*i].offered.is_empty()).collect()
    }

    /// `allowance` is the gap that the whole plant may have.
    fn narrow_corners(&mut self, saa: &SampleAverageProblem, production: &Matrix, profits: &[f64], allowance: f64) {
        let (items, sampled) = (&saa.problem.items, self.sampled_items());
        let scales: f64 = sampled.iter().map(|&i| items[i].weight * items[i].scale(profits[i])).sum();
        for i in sampled {
            let size = self.cuts[i].at(production.row(i)) - profits[i];
            let share = items[i].scale(profits[i]) / scales;
            let distance = self.step_sizes[i].distance_to(production.row(i));
            let bias =
                Bias { size, gap: share * (self.bound - self.objective), allowance: share * allowance, distance };
            if self.smoothing.narrow(i, &saa.samples[i], &bias) {
                self.step_sizes[i].forget_gradient();
            }
        }
    }
}

impl Optimiser for NetworkEngine {
    fn engine(&self) -> Engine {
        Engine::PrimalDual
    }

    fn step(&mut self, saa: &mut SampleAverageProblem) -> Option<Status> {
        self.ascend_and_check(saa)
    }

    fn incumbent(&self) -> Incumbent<'_> {
        Incumbent { decisions: &self.best, objective: self.objective, bound: self.bound, steps: self.search.steps }
    }

    /// It goes on from its own quantities and prices, which are a better start than any plan alone.
    fn restart(&mut self, saa: &mut SampleAverageProblem, start: Matrix) {
        self.program = program(&saa.problem, self.samples_everything);
        self.solver = self.solver.for_changed(&self.program.lp);
        self.smoothing.widen();
        self.forget_objective();
        self.forget_gradients();
        (self.best, self.search) = (start, SearchState::new(self.search.stopping));
    }

    fn prices(&self) -> Option<&Matrix> {
        Some(&self.prices)
    }
}

impl FirstOrder for NetworkEngine {
    const STEPS_PER_CHECK: usize = ITERATIONS_PER_ROUND;
    const PATIENCE: usize = 6000;

    fn search(&mut self) -> &mut SearchState {
        &mut self.search
    }

    fn production_ahead(&self, problem: &ScaledProblem) -> Matrix {
        let mut production = Matrix::zeros(problem.items.len(), problem.periods);
        for (i, rows) in self.program.items.iter().enumerate() {
            for (made, offered) in production.row_mut(i).iter_mut().zip(&rows.offered) {
                *made = self.solver.value_ahead(*offered) / rows.stretch;
            }
            production[(i, 0)] -= problem.items[i].economics.opening_inventory().stock;
        }
        production
    }

    fn ascend(&mut self, saa: &SampleAverageProblem) {
        self.search.steps += 1;
        let fading = self.search.steps as f64 / (self.search.steps as f64 + CURVATURE_FADING);
        let (recentres, production) = (self.smoothing.begin_step(saa), self.production_ahead(&saa.problem));
        for (i, rows) in self.program.items.iter().enumerate().filter(|(_, rows)| !rows.offered.is_empty()) {
            let (rounding, step_size, cut) =
                (&mut self.smoothing.roundings[i], &mut self.step_sizes[i], &mut self.cuts[i]);
            self.kernel.rounded_tangent(
                &saa.samples[i],
                &saa.problem.items[i].economics,
                production.row(i),
                rounding,
                cut,
            );
            step_size.observe(production.row(i), &cut.slope);
            if recentres && rounding.has_centres() {
                step_size.forget_gradient();
            }
            let curvature = &mut self.curvatures[i];
            *curvature = f64::max(*curvature * fading, 1.0 / step_size.get());
            for (offered, slope) in rows.offered.iter().zip(&cut.slope) {
                self.solver.set_gradient(*offered, slope * rows.stretch, *curvature);
            }
        }
        self.solver.step();
    }

    fn check_gap(&mut self, saa: &SampleAverageProblem) -> bool {
        let problem = &saa.problem;
        self.latest = self.program.decisions(problem, self.solver.values());
        let production = problem.production(&self.latest);
        let profits = Vec::from_iter((0..problem.items.len()).map(|i| saa.simulate(i, production.row(i)).profit));
        let objective = problem.objective(&self.latest, |i| profits[i]);
        if objective > self.objective {
            self.objective = objective;
            self.best.copy_from(&self.latest);
        }
        let bound = self.program.sample_bound(problem, &self.solver, &saa.samples, &self.cuts);
        self.bound = self.bound.min(bound);
        self.prices = capacity_prices(&self.program, problem.periods, |row| self.solver.price(row));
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
        self.step_sizes.iter_mut().for_each(StepSize::forget_gradient);
    }
}
