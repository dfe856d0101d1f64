//! Solving a plant by several methods and scoring the plans, each held for the whole horizon.

use crate::math::Estimate;
use crate::model::Plant;
use crate::planning::{Contender, Planning};
use crate::score::{self, PartScore, Score};
use crate::solve::{Method, Solution, Status};
use crate::task::{Job, Output, Task, Work, Yield};
use std::ops::Range;
use std::sync::Arc;

/// The task that yields a [`Report`].
///
/// ```
/// use hedgeplan_core::{Comparison, Method, run_serially, scenario::Scenario};
///
/// let scenario: Scenario = serde_json::from_str(r#"{
///     "periods": 1,
///     "machines": [{"name": "Oven", "capacity": 500}],
///     "products": [{"name": "Bread", "margin": 3, "holding_cost": 1, "usage": {"Oven": 1},
///                   "demand": {"kind": "normal", "mean": 100, "sd": 20}}]
/// }"#)?;
/// let comparison = Comparison::new(scenario.validate()?.into(), &Method::PAPER);
/// let report = run_serially(comparison, &mut ()).ok_or("stopped")?;
/// assert!(report.gain(Method::Sbo, Method::Det).is_some_and(|gain| gain.low() > 0.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Comparison {
    /// The plant that plans are scored in, which a contender may be wrong about.
    world: Arc<Plant>,
    planning: Planning,
    stage: Stage,
    checks_optimality: bool,
    solutions: Vec<Solution>,
    /// The second round's outputs: checks, then scores.
    outputs: Vec<Option<Yield>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    New,
    Solving,
    Scoring,
    /// Scoring was abandoned, and starts again without the checks.
    Rescoring,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    pub plant: Arc<Plant>,
    pub results: Vec<MethodResult>,
    pub scoring_paths: usize,
    pub warnings: Vec<String>,
    /// `[a][b]`: result a's profit less result b's, paired.
    pub(crate) differences: Vec<Vec<Estimate>>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MethodResult {
    pub solution: Solution,
    pub score: Score,
    /// For SBO: how much more the truly best plan would earn. The estimate errs on the high side.
    pub optimality_gap: Option<Estimate>,
}

impl MethodResult {
    /// Whether no fill-rate target of the plant is clearly missed on fresh demand.
    pub fn keeps_promises(&self, plant: &Plant) -> bool {
        // Twice the interval, since one of many products is often outside its own by chance.
        let keeps = |target: Option<f64>, fill_rate: Estimate| {
            let allowance =
                |target: f64| if target < 1.0 { 2.0 * fill_rate.half_width + 0.01 * (1.0 - target) } else { 2e-5 };
            target.is_none_or(|target| fill_rate.mean + allowance(target) >= target)
        };
        keeps(plant.fill_rate_target, self.score.fill_rate)
            && plant
                .products
                .iter()
                .zip(&self.score.products)
                .all(|(product, own)| keeps(product.fill_rate_target, own.fill_rate))
    }
}

impl Report {
    pub fn result(&self, method: Method) -> Option<&MethodResult> {
        self.results.iter().find(|result| result.solution.method == method)
    }

    /// The plan to act on: the one held to the fill-rate targets if there are any, and otherwise SBO's.
    pub fn recommended(&self) -> &MethodResult {
        self.result(Method::Target).or(self.result(Method::Sbo)).unwrap_or(&self.results[0])
    }

    /// How much more `method` earns than `baseline` on the same demand.
    pub fn gain(&self, method: Method, baseline: Method) -> Option<Estimate> {
        let index = |method| self.results.iter().position(|result| result.solution.method == method);
        Some(self.differences[index(method)?][index(baseline)?])
    }
}

const CHECK_REPLICATES: usize = 4;
/// Enough to keep several workers busy; fixed, because sums must not depend on the worker count.
const SCORE_JOBS: usize = 16;

impl Comparison {
    pub fn new(plant: Arc<Plant>, methods: &[Method]) -> Self {
        Self { checks_optimality: true, ..Self::between(plant.clone(), Contender::each(&plant, methods)) }
    }

    pub(crate) fn between(world: Arc<Plant>, contenders: Vec<Contender>) -> Self {
        let planning = Planning::new(contenders);
        Self {
            world,
            planning,
            stage: Stage::New,
            checks_optimality: false,
            solutions: Vec::new(),
            outputs: Vec::new(),
        }
    }

    fn scoring_jobs(&self) -> Vec<Job> {
        let mut jobs = Vec::new();
        let provable = |solution: &&Solution| {
            solution.method == Method::Sbo && solution.bound.is_some() && solution.status != Status::Stopped
        };
        if let Some(sbo) = self.solutions.iter().find(provable).filter(|_| self.checks_optimality) {
            let (plan, paths) = (Arc::new(sbo.plan.clone()), sbo.paths.min(1024));
            let check =
                |replicate| Job(Work::Check { plant: self.world.clone(), plan: plan.clone(), paths, replicate });
            jobs.extend((0..CHECK_REPLICATES).map(check));
        }
        let (products, paths) = (self.world.products.len(), score::scoring_paths(&self.world));
        let det = self.solutions.iter().position(|solution| solution.method == Method::Det);
        let size = products.div_ceil(SCORE_JOBS);
        for first in (0..products).step_by(size).filter(|_| !self.solutions.is_empty()) {
            let part = first..(first + size).min(products);
            let plans = self.solutions.iter().map(|solution| solution.plan.part(part.clone())).collect();
            jobs.push(Job(Work::Score { plant: self.world.part(part).into(), plans, det, paths }));
        }
        jobs
    }
}

impl Task for Comparison {
    type Answer = Report;

    fn next_jobs(&mut self) -> Vec<Job> {
        match self.stage {
            Stage::New => {
                self.stage = Stage::Solving;
                return self.planning.jobs();
            }
            Stage::Solving => self.solutions = self.planning.take_solutions(),
            Stage::Rescoring => {}
            Stage::Scoring => return Vec::new(),
        }
        let jobs = self.scoring_jobs();
        (self.stage, self.outputs) = (Stage::Scoring, vec![None; jobs.len()]);
        jobs
    }

    fn accept(&mut self, index: usize, output: Output) {
        match self.stage {
            Stage::Solving => self.planning.accept(index, output),
            _ => self.outputs[index] = Some(output.0),
        }
    }

    fn stop(&mut self) {
        self.checks_optimality = false;
        if self.stage == Stage::Scoring {
            self.stage = Stage::Rescoring;
        }
    }

    fn stage(&self) -> (&'static str, Range<f64>) {
        if self.stage == Stage::Scoring { ("Scoring the plans", 0.6..1.0) } else { ("Planning", 0.0..0.6) }
    }

    fn answer(&self) -> Option<Report> {
        let (mut parts, mut gaps): (Vec<&PartScore>, Vec<f64>) = (Vec::new(), Vec::new());
        for output in &self.outputs {
            match output.as_ref()? {
                Yield::Score(part) => parts.push(part),
                Yield::Number(gap) => gaps.push(*gap),
                _ => return None,
            }
        }
        if parts.is_empty() {
            return None;
        }
        let scoring_paths = score::scoring_paths(&self.world);
        let plans: Vec<_> = self.solutions.iter().map(|solution| &solution.plan).collect();
        let (scores, differences) = score::join(&self.world, &plans, &parts, scoring_paths);
        let result = |(solution, score): (&Solution, Score)| MethodResult {
            optimality_gap: (solution.method == Method::Sbo && !gaps.is_empty())
                .then(|| Estimate::of_replicates(&gaps)),
            solution: solution.clone(),
            score,
        };
        let results: Vec<MethodResult> = self.solutions.iter().zip(scores).map(result).collect();
        let mut warnings = crate::warnings::about(&self.world, &self.solutions);
        warnings.extend(results.iter().find_map(crate::warnings::missed_tail));
        warnings.extend(results.iter().find_map(|result| crate::warnings::broken_promise(&self.world, result)));
        Some(Report { plant: self.world.clone(), results, scoring_paths, warnings, differences })
    }
}
