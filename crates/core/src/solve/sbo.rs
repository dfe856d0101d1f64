//! SBO's outer loop: optimise a sample, and grow it until its profit is known well enough.

use super::cutting_plane::CuttingPlane;
use super::det::Search;
use super::fitting::{Fitting, Goal};
use super::gradient::{Gradient, Promises};
use super::problem::Problem;
use super::{Engine, LogEntry, Method, Solution, Status, Work, progress_toward};
use crate::math::Purpose;
use crate::math::{Moments, Z95};
use crate::model::Plan;
use crate::model::Plant;
use crate::scenario::{EngineChoice, StopRule};
use std::sync::Arc;

/// Up to this many decisions, cutting planes take a millisecond or two and land exactly on corners.
const AUTO_CUTTING_PLANE_DECISIONS: usize = 8;
const SMALL_PLANT_DECISIONS: usize = 120;
/// Past this size, pricing capacity by a second solve would take seconds.
const REPRICED_DECISIONS: usize = 1500;
/// The sample is kept under this many values (256 MB).
const LARGEST_SAMPLE: usize = 1 << 26;

/// Beyond this size the steps' linear programs add up to minutes.
pub(crate) fn cutting_planes_can_solve(plant: &Plant) -> bool {
    let routes = |group: &Vec<usize>| group.iter().map(|i| plant.products[*i].routes.len()).sum::<usize>();
    plant.groups().iter().all(|group| routes(group) * plant.horizon() <= 1_500)
}

pub(super) fn choose_engine(plant: &Plant) -> Engine {
    let cutting_planes = match plant.options.engine {
        EngineChoice::Auto => {
            plant.decisions() <= AUTO_CUTTING_PLANE_DECISIONS || plant.options.stop_rule == StopRule::TTest
        }
        EngineChoice::CuttingPlane => true,
        EngineChoice::Gradient => false,
    };
    if cutting_planes && cutting_planes_can_solve(plant) { Engine::CuttingPlane } else { Engine::Gradient }
}

/// Small problems get a tighter gap: it costs nothing, and their quantities are read to the digit.
pub(super) fn goal(plant: &Plant, method: Method, engine: Engine) -> Goal {
    let (decisions, is_large) = (plant.decisions() as f64, plant.decisions() > SMALL_PLANT_DECISIONS);
    let loosest = match (engine, method) {
        (Engine::CuttingPlane, _) if decisions > 500.0 => 1.5e-3,
        (Engine::CuttingPlane, _) if is_large => 1e-3,
        (_, Method::Dis) => 1e-3,
        _ if is_large => 3e-4,
        _ => 2e-4,
    };
    let tightest = if method == Method::Target { 5e-5 } else { 0.0 };
    let max_steps = match engine {
        Engine::CuttingPlane if is_large => 100,
        Engine::CuttingPlane => 500,
        _ => 10_000,
    };
    Goal {
        tolerance: plant.options.tolerance.unwrap_or((2e-6 * decisions * decisions).clamp(tightest, loosest)),
        max_steps: plant.options.max_steps.unwrap_or(max_steps),
    }
}

pub(crate) struct Sbo {
    /// With three-point demand, for DIS SBO.
    plant: Arc<Plant>,
    method: Method,
    goal: Goal,
    pub fitting: Fitting,
    pub optimiser: Optimiser,
    pub log: Vec<LogEntry>,
    round: usize,
    earlier_steps: usize,
    prices: Option<Vec<f64>>,
    /// Where no demand is uncertain, DET's plan: it is exact, where the engines only come close.
    certain: Option<Vec<f64>>,
}

pub(crate) enum Optimiser {
    CuttingPlane(Box<CuttingPlane>),
    Gradient(Box<Gradient>),
}

impl Optimiser {
    /// The best decisions so far, their profit, the bound and the steps taken.
    fn state(&self) -> (&[f64], f64, f64, usize) {
        match self {
            Self::CuttingPlane(engine) => (&engine.best.decisions, engine.best.profit, engine.bound, engine.steps),
            Self::Gradient(engine) => (&engine.best, engine.profit, engine.bound, engine.steps),
        }
    }
}

fn largest_sample(plant: &Plant) -> usize {
    plant.options.max_sample.min(1 << (LARGEST_SAMPLE / plant.cells()).ilog2())
}

fn cutting_planes(plant: &Plant, method: Method, fitting: &mut Fitting, start: Vec<f64>, goal: Goal) -> Optimiser {
    // Cuts find a good plan long before they can prove it good. On large plants that proof would take minutes,
    // so capacity prices supply the bound.
    let outside_bound = (plant.decisions() > SMALL_PLANT_DECISIONS).then(|| {
        let mut prover =
            Gradient::new(fitting, start.clone(), Goal { tolerance: goal.tolerance / 10.0, max_steps: 2000 }, None);
        prover.finish(fitting);
        prover.bound
    });
    let trust_region = method != Method::Dis || plant.options.dis_trust_region;
    Optimiser::CuttingPlane(Box::new(CuttingPlane::new(
        fitting,
        start,
        goal,
        plant.options.stop_rule,
        trust_region,
        outside_bound,
    )))
}

impl Sbo {
    pub fn new(stated: Arc<Plant>, method: Method, engine: Engine) -> Self {
        let plant = if method == Method::Dis { Arc::new(stated.with_three_points()) } else { stated };
        let engine = if method == Method::Target { Engine::Gradient } else { engine };
        let goal = goal(&plant, method, engine);
        // A promise is checked on fresh demand to a fraction of a point, which takes a finer sample.
        let wanted = if method == Method::Target { (1 << 20) / plant.cells().next_power_of_two() } else { 0 };
        let paths = plant.options.first_sample.max(wanted.min(8192)).min(largest_sample(&plant));
        let mut fitting = Fitting::new(&plant, Problem::new(&plant), Purpose::Fit(0), paths);
        let problem = &fitting.problem;
        let is_certain = plant.products.iter().flat_map(|product| &product.demand).all(|demand| demand.sd() == 0.0);
        let certain = (is_certain && method != Method::Target && problem.is_concave())
            .then(|| Search::new(problem, None).finish(problem).decisions);
        let optimiser = if engine == Engine::CuttingPlane {
            let start = Search::new(problem, None).finish(problem).decisions;
            cutting_planes(&plant, method, &mut fitting, start, goal)
        } else {
            let promises = (method == Method::Target).then(|| Promises::new(&plant, problem));
            Optimiser::Gradient(Box::new(Gradient::new(&fitting, problem.just_in_time(), goal, promises)))
        };
        Self {
            plant,
            method,
            goal,
            fitting,
            optimiser,
            log: Vec::new(),
            round: 0,
            earlier_steps: 0,
            prices: None,
            certain,
        }
    }

    /// One step on the current sample. Returns how work on that sample ended, once it has.
    pub fn optimise(&mut self) -> Option<Status> {
        let ended = match &mut self.optimiser {
            Optimiser::CuttingPlane(engine) => engine.step(&self.fitting),
            Optimiser::Gradient(engine) => engine.step(&mut self.fitting),
        };
        self.log.push(self.log_entry());
        ended
    }

    pub fn log_entry(&self) -> LogEntry {
        let ((_, profit, _, step), money) = (self.optimiser.state(), self.fitting.problem.money);
        let (box_radius, t_statistic) = match &self.optimiser {
            Optimiser::CuttingPlane(engine) => (engine.radius, engine.t_statistic),
            Optimiser::Gradient(_) => (None, None),
        };
        let (sample, paths) = (self.round + 1, self.fitting.paths());
        LogEntry { group: 0, sample, paths, step, profit: profit * money, bound: self.bound(), box_radius, t_statistic }
    }

    fn bound(&self) -> Option<f64> {
        let ((_, profit, bound, _), problem) = (self.optimiser.state(), &self.fitting.problem);
        (bound.is_finite() && problem.is_concave() && self.method != Method::Target)
            .then(|| bound.max(profit) * problem.money)
    }

    /// The half-width of the sample profit's 95% interval, as a share of profit.
    pub fn precision(&self) -> f64 {
        let profits = Moments::of(self.fitting.path_profits(self.optimiser.state().0).into_iter());
        // Unlike the paper's (3.14), the scale stays sound when profit is near zero or negative.
        let scale = self.fitting.problem.scale(profits.mean).max(3.0 * self.fitting.problem.scale(0.0));
        Z95 * profits.standard_error() / scale
    }

    /// Ends the run, or starts on a larger sample.
    pub fn conclude_sample(&mut self, ended: Status) -> Option<Status> {
        if self.can_change_engine() && matches!(ended, Status::Stalled | Status::StepLimit) {
            let (start, _, _, steps) = self.optimiser.state();
            self.earlier_steps += steps;
            self.goal = goal(&self.plant, self.method, Engine::CuttingPlane);
            self.optimiser = cutting_planes(&self.plant, self.method, &mut self.fitting, start.to_vec(), self.goal);
            return None;
        }
        let shortfall = self.precision() / self.plant.options.precision;
        let (paths, largest) = (self.fitting.paths(), largest_sample(&self.plant));
        // For a target on products with backorders, a plan that no small change improves is as far as solving goes.
        let is_solved = matches!(ended, Status::Converged | Status::TTest | Status::NotConcave);
        if shortfall > 1.0 && paths < largest && is_solved {
            let wanted = (paths as f64 * shortfall * shortfall).min(largest as f64).ceil() as usize;
            self.resample(wanted.next_power_of_two());
            return None;
        }
        if self.method == Method::Sbo {
            self.prices = Some(self.capacity_prices());
        }
        Some(match ended {
            Status::Converged | Status::Stalled if !self.fitting.problem.is_concave() => Status::NotConcave,
            Status::Converged if shortfall > 1.0 => Status::SampleLimit,
            ended => ended,
        })
    }

    /// Sharp corners beside long flat stretches slow the gradient engine, and mean nothing to cutting planes.
    fn can_change_engine(&self) -> bool {
        let is_free = self.plant.options.engine == EngineChoice::Auto && self.plant.options.max_steps.is_none();
        let is_suited = self.method != Method::Target && self.plant.decisions() <= SMALL_PLANT_DECISIONS;
        is_free && is_suited && matches!(self.optimiser, Optimiser::Gradient(_))
    }

    fn resample(&mut self, paths: usize) {
        let (start, _, _, steps) = self.optimiser.state();
        let start = start.to_vec();
        self.earlier_steps += steps;
        self.round += 1;
        // Two samples at once might not fit in memory.
        self.fitting.samples.clear();
        self.fitting = Fitting::new(&self.plant, self.fitting.problem.clone(), Purpose::Fit(self.round), paths);
        match &mut self.optimiser {
            Optimiser::Gradient(engine) => engine.restart(start),
            optimiser => *optimiser = cutting_planes(&self.plant, self.method, &mut self.fitting, start, self.goal),
        }
    }

    /// What one more unit of capacity adds. At a corner of the profit curve that is less than one fewer
    /// would cost, and microlp gives no prices at all, so both cases take a short solve with a little more.
    fn capacity_prices(&mut self) -> Vec<f64> {
        let is_smooth = self
            .plant
            .products
            .iter()
            .flat_map(|product| &product.demand)
            .all(|demand| demand.is_continuous() || demand.mean() == 0.0);
        let start = self.optimiser.state().0.to_vec();
        let mut prices = match &self.optimiser {
            Optimiser::Gradient(engine) if is_smooth || start.len() > REPRICED_DECISIONS => engine.prices().to_vec(),
            _ => {
                let machines = self.fitting.problem.machines.clone();
                for machine in &mut self.fitting.problem.machines {
                    let sliver =
                        machine.routes.iter().map(|r| 0.01 * self.fitting.problem.routes[*r].load).fold(1.0, f64::min);
                    machine
                        .capacity
                        .iter_mut()
                        .for_each(|capacity| *capacity = if *capacity > 0.0 { 1.001 * *capacity } else { sliver });
                }
                let mut engine =
                    Gradient::new(&self.fitting, start.clone(), Goal { tolerance: 2e-5, max_steps: 2000 }, None);
                engine.finish(&mut self.fitting);
                self.fitting.problem.machines = machines;
                engine.prices().to_vec()
            }
        };
        let problem = &self.fitting.problem;
        for (k, price) in prices.iter_mut().enumerate() {
            let (machine, t) = (k / problem.periods, k % problem.periods);
            // Below a twentieth of a percent of every product's margin, a price is only the solver's noise.
            let is_noise =
                |r: &usize| *price * problem.routes[*r].load < 5e-4 * problem.items[problem.routes[*r].item].weight;
            let is_idle = problem.load(machine, t, &start) < 0.95 * problem.machines[machine].capacity[t];
            if is_idle || problem.machines[machine].routes.iter().all(is_noise) {
                *price = 0.0;
            }
        }
        prices
    }
}

impl Work for Sbo {
    fn step(&mut self) -> Option<Status> {
        let ended = self.optimise()?;
        self.conclude_sample(ended)
    }

    fn solution(&self, method: Method, status: Status) -> Solution {
        let ((decisions, profit, _, steps), problem) = (self.optimiser.state(), &self.fitting.problem);
        let (decisions, digits) = self.certain.as_deref().map_or((decisions, 6), |exact| (exact, 9));
        let is_outdated = steps == 0 || method == Method::Target || self.certain.is_some();
        let profit = if is_outdated { self.fitting.profit(decisions) } else { profit };
        Solution {
            engine: Some(match self.optimiser {
                Optimiser::CuttingPlane(_) => Engine::CuttingPlane,
                Optimiser::Gradient(_) => Engine::Gradient,
            }),
            fitted_profit: profit * problem.money,
            bound: self.bound(),
            paths: self.fitting.paths(),
            steps: self.earlier_steps + steps,
            capacity_value: self.prices.as_ref().map(|prices| problem.capacity_value(&self.plant, prices)),
            log: self.log.clone(),
            scale: problem.scale(profit) * problem.money,
            ..Solution::unsolved(method, problem.plan(&self.plant, decisions, digits), status)
        }
    }

    fn progress(&self) -> f64 {
        let (_, profit, bound, steps) = self.optimiser.state();
        if steps == 0 {
            0.0
        } else {
            progress_toward((bound - profit) / self.fitting.problem.scale(profit), self.goal.tolerance)
        }
    }
}

/// One replicate of Mak, Morton and Wood's estimate: how far `plan` is below the bound on a fresh sample.
/// Its mean is at least the plan's gap to the true optimum.
pub(crate) fn optimality_gap(plant: &Plant, plan: &Plan, paths: usize, replicate: usize) -> f64 {
    let mut fitting = Fitting::new(plant, Problem::new(plant), Purpose::Check(replicate), paths);
    let decisions = fitting.problem.decisions_of(plan);
    let profit = fitting.profit(&decisions);
    let mut engine =
        Gradient::new(&fitting, decisions, Goal { max_steps: 400, ..goal(plant, Method::Sbo, Engine::Gradient) }, None);
    engine.finish(&mut fitting);
    (engine.bound - profit).max(0.0) * fitting.problem.money
}
