//! Solving a plant by several methods and scoring the plans, each held for the whole horizon.

use super::job::{Job, JobKind, Output, OutputKind};
use super::planning::Planning;
use super::task::Task;
use crate::evaluate::{GapReplicate, PartScore, Report, ScoringPart};
use crate::methods::Contender;
use crate::model::{Method, Plant, Solution};
use crate::studies::Horizon;
use std::ops::Range;
use std::sync::Arc;

/// The task that yields a [`Report`]. [`Scenario::solve`](crate::scenario::Scenario::solve) runs one in a single call.
///
/// It has an answer as soon as the plans are scored. The estimate of the optimality gap joins that at the very end.
///
/// ```
/// use hedgeplan_core::{Comparison, Method, run_serially, study::five_by_five};
///
/// let comparison = Comparison::new(five_by_five().validate()?.into(), &Method::PAPER);
/// let report = run_serially(comparison, &mut ()).ok_or("stopped")?;
/// assert!(report.gain(Method::Sbo, Method::Det).is_some_and(|gain| gain.low() > 0.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Comparison {
    plant: Arc<Plant>,
    planning: Planning,
    stage: Stage,
    estimates_gap: bool,
    solutions: Vec<Solution>,
    /// The second round's outputs: scores, then replicates of the gap.
    parts: Vec<Option<PartScore>>,
    gaps: Vec<Option<f64>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    New,
    Solving,
    Scoring,
    /// Plans that are already made are to be scored again, without the gap estimate.
    Rescoring,
}

impl Comparison {
    /// Plans by each of `methods`. With none, there is no answer.
    pub fn new(plant: Arc<Plant>, methods: &[Method]) -> Self {
        Self {
            planning: Planning::new(Contender::each(&plant, methods)),
            plant,
            stage: Stage::New,
            estimates_gap: true,
            solutions: Vec::new(),
            gaps: Vec::new(),
            parts: Vec::new(),
        }
    }

    /// Scores the plans of `earlier` again, in its own plant but on the draws of demand that `later` met. The answer can
    /// then be given to [`later.gain_since`](Report::gain_since).
    pub fn paired(earlier: &Report, later: &Report) -> Self {
        let solutions = earlier.results.iter().map(|result| result.solution.clone()).collect();
        let plant = Arc::new(earlier.plant_paired_with(later));
        Self { stage: Stage::Rescoring, estimates_gap: false, solutions, ..Self::new(plant, &[]) }
    }

    fn begin_scoring(&mut self) -> Vec<Job> {
        let gaps = if self.estimates_gap { GapReplicate::all(&self.plant, &self.solutions) } else { Vec::new() };
        let parts = ScoringPart::all(&self.plant, &self.solutions);
        (self.stage, self.gaps, self.parts) = (Stage::Scoring, vec![None; gaps.len()], vec![None; parts.len()]);
        let parts = parts.into_iter().map(|part| JobKind::Score(part.into()));
        parts.chain(gaps.into_iter().map(JobKind::Gap)).map(Job).collect()
    }
}

impl Task for Comparison {
    type Answer = Report;

    fn next_jobs(&mut self) -> Vec<Job> {
        match self.stage {
            Stage::New => {
                self.stage = Stage::Solving;
                self.planning.begin()
            }
            Stage::Solving => {
                (_, self.solutions) = self.planning.finish();
                self.begin_scoring()
            }
            Stage::Rescoring => self.begin_scoring(),
            Stage::Scoring => Vec::new(),
        }
    }

    fn accept(&mut self, index: usize, output: Output) {
        match output.0 {
            OutputKind::Solution(solution) => self.planning.accept(index, *solution),
            OutputKind::Gap(gap) => self.gaps[index - self.parts.len()] = Some(gap),
            OutputKind::Score(part) => self.parts[index] = Some(part),
            _ => {}
        }
    }

    fn answer(&self) -> Option<Report> {
        let gaps: Vec<f64> = self.gaps.iter().copied().collect::<Option<_>>().unwrap_or_default();
        let parts: Vec<&PartScore> = self.parts.iter().map(Option::as_ref).collect::<Option<_>>()?;
        (!parts.is_empty()).then(|| Report::new(self.plant.clone(), &self.solutions, &parts, &gaps))
    }

    fn stop(&mut self) {
        self.estimates_gap = false;
        if self.stage == Stage::Scoring && self.parts.iter().any(Option::is_none) {
            self.stage = Stage::Rescoring;
        }
    }

    fn stage(&self) -> (&'static str, Range<f64>) {
        let share = Horizon::Held.planning_share();
        if self.stage == Stage::Scoring { ("Scoring the plans", share..1.0) } else { ("Planning", 0.0..share) }
    }
}
