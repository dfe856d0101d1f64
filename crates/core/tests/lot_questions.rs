//! Lots in validation, own plans, re-planning and the studies.

mod common;

use common::{assert_near, plant};
use hedgeplan_core::rolling::Rolling;
use hedgeplan_core::scenario::Scenario;
use hedgeplan_core::study::{Row, Study, TourRecording};
use hedgeplan_core::{Comparison, Foresight, Method, Report, Warning, run_serially};
use serde_json::{Value, json};

/// A run for every two periods costs 2 × 150 + 2 × 100 = 500. One for each would cost 600.
fn press(fields: Value) -> Value {
    let mut product = json!({
        "name": "Lid", "margin": 10, "holding_cost": 1, "usage": {"Press": 1}, "setup_cost": 150, "setup_time": {"Press": 20},
        "demand": {"kind": "normal", "mean": 100, "sd": 0},
    });
    product.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    json!({"periods": 4, "machines": [{"name": "Press", "capacity": 250}, {"name": "Lathe", "capacity": 9}], "products": [product]})
}

fn compare(scenario: &Value, method: Method) -> Report {
    run_serially(Comparison::new(plant(scenario), &[method]), &mut ()).unwrap()
}

#[test]
fn rules_that_no_plan_could_keep_are_named() {
    let cases = [
        (
            json!({"min_lot": 240}),
            "products[0].min_lot (product \"Lid\"): the smallest lot is 240, but its machines can make at most 230",
        ),
        (json!({"min_lot": 210, "lot_multiple": 100}), "the smallest lot is 300"),
        (
            json!({"setup_time": {"Press": 250}}),
            "setup_time (product \"Lid\", machine \"Press\"): the set-up takes 250, but this machine has at most 250",
        ),
        (json!({"usage": {}, "steps": [{"Press": 1}, {"Press": 1}], "min_lot": 120}), "can make at most 115"),
        (json!({"setup_time": {"Lathe": 1}}), "machine \"Lathe\"): this machine cannot make the product"),
        (json!({"setup_time": {"Mill": 1}}), "unknown machine"),
        (json!({"lot_multiple": -1}), "lot_multiple (product \"Lid\"): cannot be negative"),
        (json!({"min_lot": 50, "locked": [0, 20, null, null]}), "period 2): 20 is locked, but the minimum lot is 50"),
        (
            json!({"lot_multiple": 30, "locked": [100, null, null, null]}),
            "100 is locked, but this product comes in multiples of 30",
        ),
        (json!({"locked": [240, null, null, null]}), "machine \"Press\" is 10 short of capacity in period 1"),
    ];
    for (fields, message) in cases {
        let faults = serde_json::from_value::<Scenario>(press(fields)).unwrap().validate().unwrap_err();
        assert!(faults.0.len() == 1 && faults.to_string().contains(message), "{faults}");
    }
}

#[test]
fn an_own_plan_pays_for_its_setups_and_is_told_of_its_lots() {
    let report = compare(&press(json!({"own_plan": {"Press": 100}, "min_lot": 150})), Method::Own);
    assert_eq!(
        (report.results[0].score.profit.mean, &report.results[0].score.load[0]),
        (4000.0 - 600.0, &vec![120.0; 4])
    );
    assert!(matches!(report.typed_warnings[..], [Warning::OwnPlanBreaksLotRule { quantity: 100.0, others: 3, .. }]));
}

#[test]
fn capacity_is_valued_for_the_pattern_of_runs() {
    // Demand is far over capacity, so every period has a run, and one more unit sells one more.
    let report = compare(&press(json!({"demand": {"kind": "normal", "mean": 900, "sd": 10}})), Method::Sbo);
    assert_eq!(report.results[0].solution.plan.production(0), [230.0; 4]);
    report.results[0].solution.capacity_value.as_ref().unwrap()[0]
        .iter()
        .for_each(|value| assert_near(*value, 10.0, 0.05));
}

#[test]
fn replanning_certain_demand_keeps_the_best_runs() {
    let methods = [Method::Det, Method::Sbo, Method::Safety];
    let rolled = run_serially(Rolling::new(plant(&press(json!({}))), &methods, 4), &mut ()).unwrap();
    rolled.summaries.iter().for_each(|own| assert_near(own.profit.mean, 4000.0 - 500.0, 1e-6));
}

#[test]
fn replanning_random_demand_earns_more_than_holding_the_plan() {
    let scenario = press(json!({"demand": {"kind": "lognormal", "mean": 100, "cv": 0.5}}));
    let rolled = run_serially(Rolling::new(plant(&scenario), &[Method::Sbo], 4), &mut ()).unwrap();
    assert!(rolled.summaries[0].profit.low() > compare(&scenario, Method::Sbo).results[0].score.profit.high());
}

#[test]
fn easing_a_rule_gains_what_it_cost() {
    let gains = |study: Study| {
        Vec::from_iter(
            run_serially(study, &mut ()).unwrap().iter().map(|row: &Row| (row.group.clone(), row.gain.mean.round())),
        )
    };
    // Two runs of 220 leave 120, 20, 140 and 40 in stock, which costs 120 more than runs of 200 do.
    let mut scenario = press(json!({"min_lot": 220}));
    let expected = [
        ("No minimum lot", 120.0),
        ("Set-ups take half the time", 0.0),
        ("Set-ups cost half as much", 150.0),
        ("No set-ups or lot rules at all", 620.0),
    ];
    assert_eq!(gains(Study::by_lot_rule(plant(&scenario))), expected.map(|(name, gain)| (name.to_owned(), gain)));

    let other = json!({"name": "Pin", "margin": 9, "usage": {"Press": 1}, "lot_multiple": 7, "demand": {"kind": "normal", "mean": 3, "sd": 0}});
    scenario["products"].as_array_mut().unwrap().push(other);
    let report = compare(&scenario, Method::Sbo);
    let of = |product| gains(Study::by_lot_rule_of(&report.plant, &report.results[0].solution.plan, product));
    assert_eq!(of(0), expected.map(|(name, gain)| (name.to_owned(), gain)));
    assert_eq!((of(1).len(), of(2).len()), (1, 0));
}

#[test]
fn what_needs_a_plant_without_lots_is_not_offered() {
    assert!(
        TourRecording::new(plant(&press(json!({})))).is_none() && Foresight::new(plant(&press(json!({})))).is_none()
    );
}
