//! What a Rust program gets back when it asks for something odd.

mod common;

use common::*;
use hedgeplan_core::scenario::{Counted, Fault, FaultKind, Field, Owner, Periods, Scenario, Series};
use hedgeplan_core::study::{Horizon, PaperCase, Study, Trend, five_by_five};
use hedgeplan_core::{Method, SolveError, Warning, run_serially};
use serde_json::json;

#[test]
fn one_call_gives_what_a_comparison_does_or_says_why_not() {
    let scenario = five_by_five();
    assert_eq!(scenario.solve().unwrap(), compare(&paper_plant(), &Method::PAPER));
    assert_eq!(scenario.solve_with(&[]), Err(SolveError::NoMethods));
    assert_eq!(scenario.solve_with(&[Method::Det, Method::Target]), Err(SolveError::NoFillRateTarget));
    assert_eq!(scenario.solve_with(&[Method::Own]), Err(SolveError::NoOwnPlan));
}

#[test]
fn faults_have_a_kind() {
    let fault = |change: fn(&mut Scenario)| {
        let mut scenario = five_by_five();
        change(&mut scenario);
        let Err(SolveError::Invalid(mut faults)) = scenario.solve() else { panic!("it was accepted") };
        faults.0.remove(0)
    };
    let negative = fault(|scenario| scenario.products[1].margin = Some(Series::All(-2.0)));
    assert_eq!(negative.kind, FaultKind::Negative(-2.0));
    assert_eq!(negative, Fault::new(Owner::Product(1), "P2", Field::Margin, "cannot be negative, but is -2"));
    let too_long = fault(|scenario| scenario.periods = Periods::Count(200));
    assert!(matches!(too_long.kind, FaultKind::TooMany { what: Counted::Periods, count: 200, limit: 156, .. }));
}

#[test]
fn warnings_have_a_type_as_well_as_words() {
    let mut scenario = paper_plant();
    scenario["products"][0]["own_plan"] = json!({"M1": 310});
    scenario["products"][2]["end_value"] = json!(50);
    let report = compare(&scenario, &[Method::Own]);
    let [Warning::NotConcave { product, period: None, .. }, Warning::OwnPlanOverCapacity { load, others, .. }] =
        &report.typed_warnings[..]
    else {
        panic!("{:?}", report.typed_warnings)
    };
    assert_eq!((product.as_str(), *load, *others), ("P3", 310.0, 9));
    assert!(report.warnings[0].starts_with("For \"P3\", stock left at the end is worth more than selling it. Profit"));
}

#[test]
fn a_study_of_what_makes_no_sense_has_no_rows() {
    let plant = plant(&paper_plant());
    let impossible = PaperCase { trend: Trend::Balanced, capacity: -1.0, cv: 1.0, ratio: 1.0 };
    for study in [
        Study::by_capacity(plant.clone(), 5),
        Study::by_ratio(&plant, &[0.0, -1.0, f64::NAN], Horizon::Held),
        Study::wrong_forecast(plant.clone(), f64::NAN, Horizon::Held),
        Study::wrong_trend(impossible, 1, Horizon::Held),
    ] {
        assert_eq!(run_serially(study, &mut ()), Some(Vec::new()));
    }
    assert_eq!(compare(&paper_plant(), &[Method::Sbo]).shortage(5), None);
}
