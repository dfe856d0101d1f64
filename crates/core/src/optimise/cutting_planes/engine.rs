//! Each step maximises over the cuts within the trust region, simulates that plan, and adds its cuts.

use super::master::MasterProblem;
use super::trust_region::{FIRST_RADIUS, resized};
use crate::math::{Matrix, Moments, Z95};
use crate::model::{Engine, Status, StopRule};
use crate::optimise::gradient::ProjectedGradient;
use crate::optimise::optimiser::{Incumbent, Optimiser, Trial};
use crate::optimise::problem::ScaledProblem;
use crate::optimise::sample_average::SampleAverageProblem;
use crate::optimise::stopping::{ITEM_TOLERANCE_FACTOR, StoppingRule};
use crate::simulate::{Cut, Kernel};

/// After more steps than this with neither a new cut nor a gain, the master problem is only repeating itself.
const MOST_FRUITLESS_STEPS: usize = 3;
/// A box that predicts less than this share of the allowed gap cannot close it; only cuts far away can.
const LEAST_USEFUL_PREDICTION: f64 = 0.1;
/// An item with less of the objective than this could be far from its best without showing in the plant's gap.
const SMALL_ITEM_WEIGHT: f64 = 0.01;
/// A Lagrangian bound is found this many times more finely than the gap that it has to prove,
const BOUND_REFINEMENT: f64 = 10.0;
/// in at most this many steps.
const BOUND_STEPS: usize = 2000;
/// The line search tries these shares of the last step, since some products always overshoot,
const BACKTRACKS: [f64; 2] = [0.5, 0.25];
/// and these multiples of the way from an earlier plan to the best,
const EXTRAPOLATIONS: [f64; 3] = [1.25, 1.5, 2.0];
/// for this many earlier plans.
const EARLIER_PLANS: usize = 4;
/// Keep the t statistic finite where all paths gain alike.
const LEAST_STANDARD_ERROR: f64 = 1e-9;
const LARGEST_T: f64 = 1e3;

#[derive(Clone, Copy)]
pub(crate) struct CuttingPlaneSettings {
    pub stopping: StoppingRule,
    pub stop_rule: StopRule,
    pub has_trust_region: bool,
    /// Cuts find a good plan long before they can prove it good, which on a large plant would take minutes. There,
    /// capacity prices give the bound, old cuts are dropped, and each step is followed by a line search.
    pub is_large: bool,
}

pub(crate) struct CuttingPlanes {
    settings: CuttingPlaneSettings,
    master: MasterProblem,
    kernel: Kernel,
    best: Point,
    /// The latest plan tried, whether or not it was better.
    trial: Point,
    bound: f64,
    radius: Option<f64>,
    t_statistic: Option<f64>,
    steps: usize,
    /// The master problem's solution without the box, where that gives the bound.
    global_maximiser: Option<Matrix>,
    /// The best plan before each step, for the line search.
    earlier: Vec<Matrix>,
    fruitless_steps: usize,
}

#[derive(Clone, Default)]
struct Point {
    decisions: Matrix,
    profit: f64,
    tangents: Vec<Cut>,
    path_profits: Vec<f64>,
}

impl Optimiser for CuttingPlanes {
    fn engine(&self) -> Engine {
        Engine::CuttingPlane
    }

    fn step(&mut self, saa: &mut SampleAverageProblem) -> Option<Status> {
        self.steps += 1;
        let Some(candidate) = self.candidate(&saa.problem) else { return Some(Status::Stalled) };
        let predicted_gain = self.master.predicted(&saa.problem, &candidate) - self.best.profit;
        let has_new_cut = self.try_plan(saa, candidate);
        let gain = self.trial.profit - self.best.profit;
        let t = paired_t(&self.trial.path_profits, &self.best.path_profits);
        self.t_statistic = Some(t);
        self.radius = self.radius.map(|radius| resized(radius, gain, predicted_gain));
        let before = self.best.decisions.clone();
        if gain > 0.0 {
            self.best = self.trial.clone();
        }
        if self.settings.is_large {
            self.line_search(saa, before);
        }
        self.fruitless_steps = if has_new_cut || gain > 0.0 { 0 } else { self.fruitless_steps + 1 };
        self.update_bound(&saa.problem);
        self.status(saa, t)
    }

    fn incumbent(&self) -> Incumbent<'_> {
        Incumbent { decisions: &self.best.decisions, objective: self.best.profit, bound: self.bound, steps: self.steps }
    }

    /// Cuts hold for one sample only, so nothing is kept.
    fn restart(&mut self, saa: &mut SampleAverageProblem, start: Matrix) {
        *self = Self::new(saa, start, self.settings);
    }

    fn trial(&self) -> Option<Trial<'_>> {
        let Point { decisions, profit, tangents, .. } = &self.trial;
        Some(Trial { decisions, objective: *profit, tangents, t_statistic: self.t_statistic, radius: self.radius })
    }
}

impl CuttingPlanes {
    pub fn new(saa: &mut SampleAverageProblem, start: Matrix, settings: CuttingPlaneSettings) -> Self {
        let mut engine = Self {
            bound: if settings.is_large { lagrangian_bound(saa, &start, settings.stopping) } else { f64::INFINITY },
            settings,
            master: MasterProblem::new(saa),
            kernel: Kernel::default(),
            best: Point::default(),
            trial: Point::default(),
            radius: settings.has_trust_region.then_some(FIRST_RADIUS),
            t_statistic: None,
            steps: 0,
            global_maximiser: None,
            earlier: Vec::new(),
            fruitless_steps: 0,
        };
        engine.try_plan(saa, start);
        engine.best = engine.trial.clone();
        engine.update_bound(&saa.problem);
        engine
    }

    /// The best plan in the box or, once the box predicts little, the best anywhere.
    fn candidate(&mut self, problem: &ScaledProblem) -> Option<Matrix> {
        let nearby = self.radius.and_then(|radius| self.master.maximise_near(problem, &self.best.decisions, radius));
        let least_gain = LEAST_USEFUL_PREDICTION * self.allowed_gap(problem);
        let is_worth_trying = |plan: &Matrix| {
            self.settings.is_large || self.master.predicted(problem, plan) - self.best.profit > least_gain
        };
        nearby
            .filter(is_worth_trying)
            .or_else(|| self.global_maximiser.clone())
            .or_else(|| self.master.maximise(problem))
    }

    /// Simulates a plan and adds its cuts. Returns whether any was new.
    fn try_plan(&mut self, saa: &SampleAverageProblem, decisions: Matrix) -> bool {
        let problem = &saa.problem;
        let production = problem.production(&decisions);
        let mut tangents = vec![Cut::flat(problem.periods); problem.items.len()];
        let mut has_new_cut = false;
        for (i, (item, cut)) in problem.items.iter().zip(&mut tangents).enumerate() {
            self.kernel.tangent(&saa.samples[i], &item.economics, production.row(i), cut);
            has_new_cut |= self.master.add(problem, i, cut, production.row(i));
        }
        let profit = problem.objective(&decisions, |i| tangents[i].at(production.row(i)));
        self.trial = Point { path_profits: saa.path_profits(&decisions), decisions, profit, tangents };
        has_new_cut
    }

    /// On a large plant a program costs as much as a hundred simulations, so a dozen more for each step are cheap.
    fn line_search(&mut self, saa: &SampleAverageProblem, before: Matrix) {
        let along = |from: &Matrix, to: &Matrix, share: f64| {
            let mut decisions = from.toward(to, share);
            saa.problem.make_feasible(&mut decisions);
            decisions
        };
        let mut plans = Vec::from(BACKTRACKS.map(|share| along(&before, &self.trial.decisions, share)));
        self.earlier.push(before);
        for earlier in self.earlier.iter().rev().take(EARLIER_PLANS) {
            plans.extend(EXTRAPOLATIONS.map(|share| along(earlier, &self.best.decisions, share)));
            let best = plans.drain(..).map(|plan| (saa.profit(&plan), plan)).max_by(|a, b| a.0.total_cmp(&b.0));
            if let Some((profit, plan)) = best.filter(|(profit, _)| *profit > self.best.profit) {
                (self.best.profit, self.best.decisions) = (profit, plan);
            }
        }
        self.try_plan(saa, self.best.decisions.clone());
        self.best = self.trial.clone();
    }

    fn update_bound(&mut self, problem: &ScaledProblem) {
        if self.settings.is_large {
            return self.master.prune(problem, &self.best.decisions);
        }
        self.global_maximiser = self.master.maximise(problem);
        if let Some(maximiser) = &self.global_maximiser {
            self.bound = self.bound.min(self.master.predicted(problem, maximiser));
        }
    }

    /// `t` is the last step's statistic.
    fn status(&self, saa: &SampleAverageProblem, t: f64) -> Option<Status> {
        let is_gap_closed = self.bound - self.best.profit <= self.allowed_gap(&saa.problem);
        // On a large sample, even the rounding between two equal plans can pass the t-test.
        let has_stopped_gaining = t < Z95 || self.settings.is_large || self.fruitless_steps > 0;
        if is_gap_closed && has_stopped_gaining && (self.fruitless_steps > 0 || self.suits_small_items(saa)) {
            Some(Status::Converged)
        } else if self.settings.stop_rule == StopRule::TTest && t.abs() < Z95 {
            Some(Status::TTest)
        } else if self.fruitless_steps > MOST_FRUITLESS_STEPS {
            Some(Status::Stalled)
        } else {
            (self.steps >= self.settings.stopping.max_steps).then_some(Status::StepLimit)
        }
    }

    fn allowed_gap(&self, problem: &ScaledProblem) -> f64 {
        self.settings.stopping.tolerance * problem.scale(self.best.profit)
    }

    /// A product too small to matter to the plant's gap must still be near its own best.
    fn suits_small_items(&self, saa: &SampleAverageProblem) -> bool {
        let (problem, Some(maximiser)) = (&saa.problem, &self.global_maximiser) else { return true };
        let (hoped, planned) = (problem.production(maximiser), problem.production(&self.best.decisions));
        let tolerance = ITEM_TOLERANCE_FACTOR * self.settings.stopping.tolerance;
        problem.items.iter().enumerate().filter(|(_, item)| item.weight < SMALL_ITEM_WEIGHT).all(|(i, item)| {
            let profit = saa.simulate(i, planned.row(i)).profit;
            self.master.item_bound(i, hoped.row(i)) - profit <= tolerance * item.scale(profit)
        })
    }
}

fn lagrangian_bound(saa: &mut SampleAverageProblem, start: &Matrix, stopping: StoppingRule) -> f64 {
    let finer = StoppingRule { tolerance: stopping.tolerance / BOUND_REFINEMENT, max_steps: BOUND_STEPS };
    let mut engine = ProjectedGradient::new(&saa.problem, start.clone(), finer);
    engine.finish(saa);
    engine.incumbent().bound
}

/// The paper's (3.13) pools two samples; these are the same paths, so the differences are tested.
fn paired_t(new: &[f64], old: &[f64]) -> f64 {
    let differences = Moments::of(new.iter().zip(old).map(|(new, old)| new - old));
    (differences.mean / differences.standard_error().max(LEAST_STANDARD_ERROR)).clamp(-LARGEST_T, LARGEST_T)
}
