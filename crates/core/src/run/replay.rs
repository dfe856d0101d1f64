//! A replay as a task: one job for each method.

use super::job::{Job, JobKind, Output, OutputKind};
use super::task::Task;
use crate::model::Method;
use crate::scenario::{Faults, Scenario};
use crate::studies::{MethodReplay, Past, ReplayRun, Replayed};
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

/// One period would give no interval, and no forecast can be made from fewer than these before them.
const FEWEST_PERIODS: usize = 2;
/// By default a quarter of the history is replayed, up to half a year of weeks.
const MOST_BY_DEFAULT: usize = 26;

/// Why a scenario cannot be replayed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ReplayError {
    /// The scenario is not valid.
    Invalid(Faults),
    /// No product has a history.
    NoHistory,
    /// The history has only this many periods.
    TooShort(usize),
    /// The periods to replay must be within this range.
    Periods(std::ops::RangeInclusive<usize>),
    /// An own plan is for the periods to come.
    OwnPlan,
}

impl fmt::Display for ReplayError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Invalid(faults) => faults.fmt(f),
            Self::NoHistory => f.write_str("no product has a sales history"),
            Self::TooShort(periods) => {
                write!(f, "a replay needs a history of at least {} periods, and this has {periods}", 2 * FEWEST_PERIODS)
            }
            Self::Periods(range) => {
                write!(f, "from {} to {} periods of this history can be replayed", range.start(), range.end())
            }
            Self::OwnPlan => f.write_str("an own plan is for the periods to come, and cannot be replayed"),
        }
    }
}

impl std::error::Error for ReplayError {}

/// The task of finding what each method would have earned on the planner's own past.
pub struct Replay {
    runs: Vec<ReplayRun>,
    results: Vec<Option<MethodReplay>>,
    /// Without its results.
    outline: Replayed,
}

impl Replay {
    /// The paper's three, and what planners usually do.
    pub const METHODS: [Method; 4] = [Method::Det, Method::Safety, Method::Sbo, Method::Dis];

    /// How many of a history's periods are replayed by default: a quarter, and at most 26.
    pub fn default_periods(length: usize) -> usize {
        (length / 4).clamp(FEWEST_PERIODS, MOST_BY_DEFAULT)
    }

    /// Over the last `periods` of the scenario's history.
    pub fn new(scenario: &Scenario, methods: &[Method], periods: Option<usize>) -> Result<Self, ReplayError> {
        let plant = scenario.validate().map_err(ReplayError::Invalid)?;
        // Those with a history, and whatever goes into them.
        let needed = plant.explode(scenario.products.iter().map(|own| f64::from(own.history.is_some())).collect());
        let products = Vec::from_iter((0..needed.len()).filter(|i| needed[*i] > 0.0));
        let histories = Vec::from_iter(products.iter().map(|i| scenario.products[*i].history.as_ref()));
        let history = scenario.history.as_ref().filter(|_| !products.is_empty()).ok_or(ReplayError::NoHistory)?;
        let length = history.periods.len();
        let possible = FEWEST_PERIODS..=length.saturating_sub(FEWEST_PERIODS);
        let periods = periods.unwrap_or(Self::default_periods(length));
        match () {
            _ if methods.contains(&Method::Own) => return Err(ReplayError::OwnPlan),
            _ if possible.is_empty() => return Err(ReplayError::TooShort(length)),
            _ if !possible.contains(&periods) => return Err(ReplayError::Periods(possible)),
            _ => {}
        }
        let (part, first) = (plant.part(products), length - periods);
        let past = Arc::new(Past::new(&part, &histories, history.cycle.map(|cycle| cycle as usize), first));
        let outline = Replayed {
            periods: history.periods[first..].to_vec(),
            products: part.products.iter().map(|product| product.name.clone()).collect(),
            products_left_out: plant.products.len() - part.products.len(),
            counts_stock_at_cost: part.has_stages(),
            unknown_demands: histories
                .iter()
                .flatten()
                .flat_map(|own| &own.demand[first..])
                .filter(|own| own.is_none())
                .count(),
            periods_held: past.periods_held(),
            results: Vec::new(),
        };
        let runs = methods.iter().map(|&method| ReplayRun { past: past.clone(), method }).collect();
        Ok(Self { runs, results: vec![None; methods.len()], outline })
    }
}

impl Task for Replay {
    type Answer = Replayed;

    fn next_jobs(&mut self) -> Vec<Job> {
        self.runs.drain(..).map(|run| Job(JobKind::Replay(run))).collect()
    }

    fn accept(&mut self, index: usize, output: Output) {
        if let OutputKind::Replay(result) = output.0 {
            self.results[index] = Some(*result);
        }
    }

    fn answer(&self) -> Option<Replayed> {
        let results = Vec::from_iter(self.results.iter().flatten().cloned());
        (!results.is_empty()).then(|| Replayed { results, ..self.outline.clone() })
    }

    fn stop(&mut self) {}

    fn stage(&self) -> (&'static str, Range<f64>) {
        ("Replaying the past", 0.0..1.0)
    }
}
