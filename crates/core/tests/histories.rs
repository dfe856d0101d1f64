//! A scenario that keeps its history: closing a period, and replaying the past.

mod common;

use common::*;
use hedgeplan_core::history::{Replay, ReplayError, Replayed};
use hedgeplan_core::scenario::{Actual, Correlation, Scenario, Series};
use hedgeplan_core::{Method, run_serially};
use serde_json::{Value, json};

/// Three years of months, with 400 in December and about 100 otherwise.
fn sales() -> Vec<f64> {
    (0..36).map(|t| if t % 12 == 11 { 400.0 } else { f64::from(90 + t * 7 % 20) }).collect()
}

fn with_history(sales: &[f64]) -> Scenario {
    let month = |t: usize| format!("{}-{:02}", 2023 + t / 12, t % 12 + 1);
    let product = json!({"name": "A", "usage": {"M": 1}, "margin": 5, "holding_cost": 1,
        "demand": {"kind": "gamma", "mean": 1, "cv": 1}, "history": {"demand": sales}});
    let scenario = json!({"periods": Vec::from_iter((sales.len()..sales.len() + 12).map(month)), "products": [product],
        "machines": [{"name": "M", "capacity": 300}], "history": {"periods": Vec::from_iter((0..sales.len()).map(month)), "cycle": 12}});
    serde_json::from_value::<Scenario>(scenario).unwrap().forecast_again()
}

fn means(scenario: &Scenario) -> Vec<f64> {
    (0..12).map(|t| scenario.products[0].demand.mean.as_ref().unwrap().at(t).unwrap()).collect()
}

#[test]
fn closing_a_period_adds_its_sales_and_forecasts_again_around_what_was_typed() {
    let mut scenario = with_history(&sales());
    let mut typed = means(&scenario);
    assert_near(typed[11], 400.0, 60.0);
    (typed[0], typed[3]) = (555.0, 777.0);
    (scenario.products[0].demand.mean, scenario.correlation) =
        (Some(Series::Each(typed)), Some(Correlation::new(0.11, 0.22)));

    let next = scenario.close_period(&[Actual { made: 300.0, sold: 130.0 }]).unwrap();
    let mut expected = means(&with_history(&[sales(), vec![130.0]].concat()));
    expected[2] = 777.0;
    assert_eq!((means(&next), next.correlation), (expected, scenario.correlation));
    assert_near(means(&next)[11], 110.0, 25.0);
    assert_eq!(next.products[0].history.as_ref().unwrap().planned_on, [555.0]);
    assert_eq!(next.history.as_ref().unwrap().periods.last().unwrap(), "2026-01");
    next.validate().unwrap();
}

#[test]
fn selling_out_does_not_pull_the_forecast_down() {
    let after = |made: f64| means(&with_history(&sales()).close_period(&[Actual { made, sold: 40.0 }]).unwrap())[0];
    assert_near(after(40.0), means(&with_history(&sales()))[1], 3.0);
    assert!(after(50.0) < after(40.0));
}

#[test]
fn without_a_history_a_new_january_repeats_the_last_one() {
    let scenario = with_history(&sales()).without_history();
    let next = scenario.close_period(&[Actual { made: 1.0, sold: 1.0 }]).unwrap();
    assert_eq!(means(&next)[11], means(&scenario)[0]);
}

fn replay(sales: &[f64]) -> Replayed {
    run_serially(Replay::new(&with_history(sales), &Replay::METHODS, Some(8)).unwrap(), &mut ()).unwrap()
}

#[test]
fn a_replay_never_sees_the_future() {
    let first = replay(&sales());
    // The scenario's own forecasts, spreads and correlation change with these too.
    for (now, later) in [(0, 5000.0), (3, 0.0), (5, 20.0)] {
        let mut changed = sales();
        changed[28 + now..].fill(later);
        for (one, other) in first.results.iter().zip(replay(&changed).results) {
            assert_eq!(one.made[..=now], other.made[..=now]);
            assert_eq!(one.profit_by_period[..now], other.profit_by_period[..now]);
            assert_ne!(one.made[now + 1..], other.made[now + 1..]);
        }
    }
}

#[test]
fn a_replays_figures_follow_from_what_was_made() {
    for result in replay(&sales()).results {
        let (mut stock, mut sold, mut held) = (0.0, 0.0, 0.0);
        for (made, demand) in result.made.iter().zip(&sales()[28..]) {
            assert!(made[0] <= 300.0);
            sold += demand.min(stock + made[0]);
            stock = (stock + made[0] - demand).max(0.0);
            held += stock;
        }
        assert_near(result.profit().mean, 5.0 * sold - held, 1e-6);
        assert_near(result.fill_rate, sold / sales()[28..].iter().sum::<f64>(), 1e-9);
        assert_near(result.average_stock, held / 8.0, 1e-9);
        assert_eq!((result.profit_band.trials, result.demand_band.trials), (5, 8));
    }
}

#[test]
fn what_cannot_be_replayed_or_kept_is_named() {
    let refusal = |scenario: &Scenario, periods| Replay::new(scenario, &[Method::Det], periods).err();
    assert_eq!(refusal(&with_history(&sales()).without_history(), None), Some(ReplayError::NoHistory));
    assert_eq!(refusal(&with_history(&[1.0; 3]), None), Some(ReplayError::TooShort(3)));
    assert_eq!(refusal(&with_history(&sales()), Some(35)), Some(ReplayError::Periods(2..=34)));
    for (pointer, value, cause) in
        [("/history", Value::Null, "names its periods"), ("/products/0/history/demand", json!([1]), "has 1 entries")]
    {
        let mut broken = json!(with_history(&sales()));
        *broken.pointer_mut(pointer).unwrap() = value;
        let faults = serde_json::from_value::<Scenario>(broken).unwrap().validate().unwrap_err().to_string();
        assert!(faults.contains("history") && faults.contains(cause), "{faults}");
    }
}
