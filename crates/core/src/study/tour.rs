//! The paper's algorithm, recorded step by step for a classroom.

use crate::kernel::simulate;
use crate::ledger::run_path;
use crate::model::Plant;
use crate::solve::{Engine, LogEntry, Method, Optimiser, Sbo, Status};
use crate::task::{Job, Output, Task, Work, Yield};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::sync::Arc;

const PATHS_SHOWN: usize = 12;

/// A run of SBO by cutting planes. Quantities are the first product's; profits are the whole plant's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tour {
    pub frames: Vec<Frame>,
    /// For a plant with one decision, by sample: profit on that sample against the quantity made.
    pub curves: Vec<Vec<(f64, f64)>>,
    pub status: Status,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Frame {
    pub log: LogEntry,
    /// The plan that this step tried, its profit on the sample and its gradient, by period.
    pub tried: Vec<f64>,
    pub tried_profit: f64,
    pub gradient: Vec<f64>,
    /// The best plan after this step, and how far from it the next step may go.
    pub best: Vec<f64>,
    pub reach: f64,
    /// A few of the sample's paths under the plan tried: stock, or as a negative number the demand missed.
    pub paths: Vec<Vec<f64>>,
    /// On a sample's last step: the half-width of its profit's interval, as a share of profit.
    pub precision: Option<f64>,
}

impl Tour {
    pub(crate) fn record(plant: Arc<Plant>) -> Self {
        let mut sbo = Sbo::new(plant.clone(), Method::Sbo, Engine::CuttingPlane);
        let (mut frames, mut curves) = (Vec::new(), Vec::new());
        loop {
            curves.extend((plant.decisions() == 1).then(|| profit_curve(&sbo)));
            frames.extend(frame(&plant, &sbo, None));
            let ended = loop {
                let ended = sbo.optimise();
                frames.extend(frame(&plant, &sbo, ended.map(|_| sbo.precision())));
                if let Some(ended) = ended {
                    break ended;
                }
            };
            if let Some(status) = sbo.conclude_sample(ended) {
                return Self { frames, curves, status };
            }
        }
    }
}

fn frame(plant: &Plant, sbo: &Sbo, precision: Option<f64>) -> Option<Frame> {
    let Optimiser::CuttingPlane(engine) = &sbo.optimiser else { return None };
    let (problem, sample) = (&sbo.fitting.problem, &sbo.fitting.samples[0]);
    let item = &problem.items[0];
    let production = |decisions: &[f64]| problem.exact_plan(plant, decisions).production(0);
    let tried = production(&engine.trial.decisions);
    let path = |path: usize| {
        let demand: Vec<f64> = sample.path(path).iter().map(|demand| demand * item.unit).collect();
        run_path(&plant.products[0], &tried, &demand).iter().map(|entry| entry.stock - entry.short).collect()
    };
    Some(Frame {
        log: sbo.log_entry(),
        tried_profit: engine.trial.profit * problem.money,
        gradient: engine.trial.tangents[0].slope.iter().map(|slope| slope * item.price).collect(),
        best: production(&engine.best.decisions),
        reach: engine.radius.unwrap_or(0.0) * item.unit,
        paths: (0..PATHS_SHOWN).map(path).collect(),
        precision,
        tried,
    })
}

fn profit_curve(sbo: &Sbo) -> Vec<(f64, f64)> {
    let (problem, sample) = (&sbo.fitting.problem, &sbo.fitting.samples[0]);
    let (item, most) = (&problem.items[0], problem.most(0, 0).min(3.0));
    let point = |made: f64| (made * item.unit, simulate(sample, &item.terms, &[made], None).profit * problem.money);
    (0..=90).map(|k| point(most * f64::from(k) / 90.0)).collect()
}

/// The task that yields a [`Tour`].
pub struct TourRecording {
    plant: Option<Arc<Plant>>,
    tour: Option<Tour>,
}

impl TourRecording {
    /// `None` if the plant is too large for cutting planes.
    pub fn new(plant: Arc<Plant>) -> Option<Self> {
        (plant.decisions() <= 500).then_some(Self { plant: Some(plant), tour: None })
    }
}

impl Task for TourRecording {
    type Answer = Tour;

    fn next_jobs(&mut self) -> Vec<Job> {
        self.plant.take().map(|plant| Job(Work::Tour(plant))).into_iter().collect()
    }

    fn accept(&mut self, _: usize, output: Output) {
        if let Yield::Tour(tour) = output.0 {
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
