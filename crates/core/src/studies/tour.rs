//! The paper's algorithm, recorded step by step for a classroom.

use crate::math::Matrix;
use crate::methods::{SBO, Sbo, Watcher};
use crate::model::{Engine, LogEntry, Plant, Status};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// As many as a chart can keep apart.
const PATHS_SHOWN: usize = 12;
/// A profit curve is drawn up to this many mean demands, if capacity allows,
const CURVE_EXTENT: f64 = 3.0;
/// in this many pieces.
const CURVE_PIECES: u32 = 90;

/// A run of SBO by cutting planes. Quantities are the first product's; profits are the whole plant's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tour {
    /// One for the start of each sample, and one for each step.
    pub frames: Vec<Frame>,
    /// For a plant with one decision, by sample: profit on that sample against the quantity made.
    pub curves: Vec<Vec<(f64, f64)>>,
    /// How the run ended.
    pub status: Status,
}

/// One moment of a [`Tour`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Frame {
    /// The solver's own account of the step.
    pub log: LogEntry,
    /// The plan that this step tried, by period.
    pub tried: Vec<f64>,
    /// Its profit on the sample.
    pub tried_profit: f64,
    /// Its gradient, by period.
    pub gradient: Vec<f64>,
    /// The best plan after this step.
    pub best: Vec<f64>,
    /// How far from that the next step may go.
    pub reach: f64,
    /// A few of the sample's paths under the plan tried: stock, or as a negative number the demand missed.
    pub paths: Vec<Vec<f64>>,
    /// On a sample's last step: the half-width of its profit's interval, as a share of profit.
    pub precision: Option<f64>,
}

impl Tour {
    pub(crate) fn record(plant: Arc<Plant>) -> Self {
        let mut sbo = Sbo::new(SBO, plant.clone(), Engine::CuttingPlane);
        let mut recorder = Recorder { plant, frames: Vec::new(), curves: Vec::new() };
        recorder.after_restart(&sbo);
        let status = sbo.run(&mut recorder).unwrap_or(Status::Stopped);
        Self { frames: recorder.frames, curves: recorder.curves, status }
    }
}

struct Recorder {
    plant: Arc<Plant>,
    frames: Vec<Frame>,
    curves: Vec<Vec<(f64, f64)>>,
}

impl Watcher for Recorder {
    const PAUSES: bool = false;

    fn after_step(&mut self, sbo: &Sbo, ended: Option<Status>) {
        self.frames.extend(frame(&self.plant, sbo, ended.map(|_| sbo.precision())));
    }

    fn after_restart(&mut self, sbo: &Sbo) {
        if self.plant.decisions() == 1 {
            self.curves.push(profit_curve(sbo));
        }
        self.frames.extend(frame(&self.plant, sbo, None));
    }
}

fn frame(plant: &Plant, sbo: &Sbo, precision: Option<f64>) -> Option<Frame> {
    let (trial, problem) = (sbo.optimiser.trial()?, &sbo.saa.problem);
    let (product, item) = (&plant.products[0], &problem.items[0]);
    let production = |decisions: &Matrix| problem.exact_plan(decisions).production(0);
    let tried = production(trial.decisions);
    let path = |path: usize| {
        let demand: Vec<f64> = sbo.saa.samples[0].path(path).iter().map(|demand| demand * item.unit).collect();
        let periods = product.opening_inventory::<f64>().run_path(&tried, &demand, product.unmet());
        periods.map(|flows| flows.closing.stock - flows.short).collect()
    };
    Some(Frame {
        log: sbo.log_entry(),
        tried_profit: trial.objective * problem.money,
        gradient: trial.tangents[0].slope.iter().map(|slope| slope * item.price).collect(),
        best: production(sbo.optimiser.incumbent().decisions),
        reach: trial.radius.unwrap_or(0.0) * item.unit,
        paths: (0..PATHS_SHOWN).map(path).collect(),
        precision,
        tried,
    })
}

fn profit_curve(sbo: &Sbo) -> Vec<(f64, f64)> {
    let problem = &sbo.saa.problem;
    let most = problem.most(0, 0).min(CURVE_EXTENT);
    let point = |made: f64| (made * problem.items[0].unit, sbo.saa.simulate(0, &[made]).profit * problem.money);
    (0..=CURVE_PIECES).map(|k| point(most * f64::from(k) / f64::from(CURVE_PIECES))).collect()
}
