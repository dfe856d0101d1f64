//! The evidence for and against the paper's claims.

use super::case::Horizon;
use super::paper::{PaperCase, Trend, five_by_five, seeded};
use super::rolling::DEFAULT_PERIODS;
use super::study::{Row, Study};
use crate::scenario::EngineChoice;

/// Every study that bears on a claim. Pairs are the plan held, then the plan re-made each period.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Findings {
    /// The manufacturer's five products.
    pub plant: [Vec<Row>; 2],
    /// The 84 single-product cases.
    pub grid: [Vec<Row>; 2],
    /// At capacity 200, cv 1 and ratio 32.
    pub wrong_trend: [Vec<Row>; 2],
    /// The manufacturer's plant under the paper's own engine, for several seeds.
    pub cutting_planes: Vec<Row>,
}

/// Gives each study in turn to `run`, and stops at its first error.
pub fn test_claims<E>(mut run: impl FnMut(Study) -> Result<Vec<Row>, E>) -> Result<Findings, E> {
    const SEED: u64 = 1;
    const RATIO: [f64; 1] = [36.0];
    let mut both = |study: &dyn Fn(Horizon) -> Study| {
        Ok([run(study(Horizon::Held))?, run(study(Horizon::Rolling(DEFAULT_PERIODS)))?])
    };
    let plant = |scenario, seed| seeded(scenario, seed).expect("the paper's plant is valid");
    let like = PaperCase { trend: Trend::Balanced, capacity: 200.0, cv: 1.0, ratio: 32.0 };
    let mut findings = Findings {
        plant: both(&|horizon| Study::by_ratio(&plant(five_by_five(), SEED), &RATIO, horizon))?,
        grid: both(&|horizon| Study::paper_grid(SEED, horizon))?,
        wrong_trend: both(&|horizon| Study::wrong_trend(like, SEED, horizon))?,
        cutting_planes: Vec::new(),
    };
    let mut scenario = five_by_five();
    scenario.settings.engine = Some(EngineChoice::CuttingPlane);
    for seed in 1..=8 {
        findings.cutting_planes.extend(run(Study::by_ratio(&plant(scenario.clone(), seed), &RATIO, Horizon::Held))?);
    }
    Ok(findings)
}
