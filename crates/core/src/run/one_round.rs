//! The tasks whose jobs are all known from the start, and so have nothing to tidy up when stopped.

use super::job::{Job, JobKind, Output, OutputKind};
use super::task::Task;
use crate::evaluate::ForesightBatch;
use crate::math::Estimate;
use crate::model::Plant;
use crate::studies::{Row, Study, Tour};
use std::ops::Range;
use std::sync::Arc;

/// Beyond this many decisions, recording would keep a class waiting.
const MOST_TOUR_DECISIONS: usize = 500;

/// The task of estimating what a planner who knew demand in advance would earn. No plan can expect more.
pub struct Foresight {
    batches: Vec<ForesightBatch>,
    profits: Vec<Option<f64>>,
}

impl Foresight {
    /// `None` when it would take too long: every future needs a linear program of its own.
    pub fn new(plant: Arc<Plant>) -> Option<Self> {
        let batches = ForesightBatch::all(&plant)?;
        Some(Self { profits: vec![None; batches.len()], batches })
    }
}

impl Task for Foresight {
    type Answer = Estimate;

    fn next_jobs(&mut self) -> Vec<Job> {
        self.batches.drain(..).map(|batch| Job(JobKind::Foresight(batch))).collect()
    }

    fn accept(&mut self, index: usize, output: Output) {
        if let OutputKind::Foresight(profit) = output.0 {
            self.profits[index] = Some(profit);
        }
    }

    fn answer(&self) -> Option<Estimate> {
        let profits: Vec<f64> = self.profits.iter().flatten().copied().collect();
        (profits.len() > 1).then(|| Estimate::of_replicates(&profits))
    }

    fn stop(&mut self) {}

    fn stage(&self) -> (&'static str, Range<f64>) {
        ("Planning with perfect information", 0.0..1.0)
    }
}

/// The task that yields a [`Tour`].
pub struct TourRecording {
    plant: Option<Arc<Plant>>,
    tour: Option<Tour>,
}

impl TourRecording {
    /// `None` if the plant is too large for cutting planes, or has [stages](Plant::has_stages) or
    /// [lots](Plant::has_lots), which they do not know.
    pub fn new(plant: Arc<Plant>) -> Option<Self> {
        (plant.decisions() <= MOST_TOUR_DECISIONS && !plant.has_stages() && !plant.has_lots())
            .then_some(Self { plant: Some(plant), tour: None })
    }
}

impl Task for TourRecording {
    type Answer = Tour;

    fn next_jobs(&mut self) -> Vec<Job> {
        Vec::from_iter(self.plant.take().map(|plant| Job(JobKind::Tour(plant))))
    }

    fn accept(&mut self, _: usize, output: Output) {
        if let OutputKind::Tour(tour) = output.0 {
            self.tour = Some(tour);
        }
    }

    fn answer(&self) -> Option<Tour> {
        self.tour.clone()
    }

    fn stop(&mut self) {}

    fn stage(&self) -> (&'static str, Range<f64>) {
        ("Recording the solver", 0.0..1.0)
    }
}

impl Task for Study {
    type Answer = Vec<Row>;

    fn next_jobs(&mut self) -> Vec<Job> {
        self.begin().into_iter().map(|case| Job(JobKind::Case(case))).collect()
    }

    fn accept(&mut self, index: usize, output: Output) {
        if let OutputKind::Outcome(outcome) = output.0 {
            self.record(index, outcome);
        }
    }

    fn answer(&self) -> Option<Vec<Row>> {
        Some(self.rows())
    }

    fn stop(&mut self) {}

    fn stage(&self) -> (&'static str, Range<f64>) {
        ("Running the study", 0.0..1.0)
    }
}
