mod common;

use common::*;
use hedgeplan_core::rolling::Rolling;
use hedgeplan_core::scenario::{Actual, Periods, Scenario, Series};
use hedgeplan_core::study::{Horizon, PaperCase, RATIOS, Row, Study, TourRecording, Trend};
use hedgeplan_core::{Method, run_serially};
use serde_json::json;

fn rows(study: Study, method: Method) -> Vec<Row> {
    run_serially(study, &mut ()).unwrap().into_iter().filter(|row| row.summary.method == method).collect()
}

#[test]
fn rolling_agrees_with_the_reference_and_knows_its_gain() {
    let outcome = run_serially(Rolling::new(plant(&paper_plant()), &Method::PAPER, 4), &mut ()).unwrap();
    // From a separate simulation of 600 runs: see `reference/README.md`.
    for (summary, expected) in outcome.summaries.iter().zip([91_415.0, 115_200.0, 113_700.0]) {
        assert_near(summary.profit.mean, expected, 0.01 * expected);
    }
    assert!(outcome.gain(Method::Sbo, Method::Det).unwrap().half_width < 0.01 * 91_415.0);
}

#[test]
fn rolling_a_fixed_plan_to_the_end_is_the_same_as_holding_it() {
    let mut scenario = reference("overtime");
    scenario["products"][0]["own_plan"] = json!({"Regular": 200, "Overtime": [0, 80, 40]});
    for backorder_cost in [json!(null), json!(3)] {
        scenario["products"][0]["backorder_cost"] = backorder_cost;
        let held = compare(&scenario, &[Method::Own]).results.remove(0).score;
        let rolled =
            run_serially(Rolling::new(plant(&scenario), &[Method::Own], 99), &mut ()).unwrap().summaries.remove(0);
        assert_near(rolled.profit.mean, held.profit.mean, 1.5 * (rolled.profit.half_width + held.profit.half_width));
        assert_near(rolled.average_lost_sales, held.average_lost_sales, 0.04 * held.average_lost_sales);
        assert_near(rolled.stock_left, held.products[0].stock[2], 0.04 * rolled.stock_left);
    }
}

#[test]
fn a_higher_ratio_buys_fewer_lost_sales_with_more_stock() {
    for horizon in [Horizon::Held, Horizon::Rolling(4)] {
        let curve = rows(Study::by_ratio(&plant(&paper_plant()), &RATIOS, horizon), Method::Sbo);
        assert_eq!(curve.len(), RATIOS.len());
        assert!(curve.is_sorted_by(|a, b| a.summary.average_stock < b.summary.average_stock
            && a.summary.average_lost_sales > b.summary.average_lost_sales));
    }
}

#[test]
fn a_wrong_trend_costs_what_the_exact_expectation_says() {
    let like = PaperCase { trend: Trend::Balanced, capacity: 200.0, cv: 1.0, ratio: 32.0 };
    let study = rows(Study::wrong_trend(like, 1, Horizon::Held), Method::Sbo);
    assert_eq!(study.len(), 12);
    let [planned, met] =
        [Trend::Increasing, Trend::Decreasing].map(|trend| json!(PaperCase { trend, ..like }.scenario()));
    let [wrong, right] = [&planned, &met].map(|believed| true_profit(&plant(&met), &solve(believed, Method::Sbo).plan));
    let row = study.iter().find(|row| row.group == "Planned increasing, met decreasing" && row.x == 1.0).unwrap();
    assert_near(row.gain.mean, wrong - right, 2.0 * row.gain.half_width);
}

#[test]
fn no_forecast_error_helps_sbo_and_none_at_all_costs_nothing() {
    for scenario in [paper_plant(), reference("cabin-space"), reference("newsvendor-poisson")] {
        let wrong = rows(Study::wrong_forecast(plant(&scenario), 0.3, Horizon::Held), Method::Sbo);
        assert!(wrong.iter().all(|row| row.gain.low() <= 0.0) && wrong.iter().any(|row| row.gain.high() < 0.0));
        assert!(
            rows(Study::wrong_forecast(plant(&scenario), 0.0, Horizon::Held), Method::Sbo).iter().all(|row| row
                .gain
                .mean
                .abs()
                < 1e-3)
        );
    }
}

#[test]
fn more_paths_and_more_capacity_both_help() {
    let by_size = rows(Study::by_sample_size(&plant(&paper_plant())), Method::Sbo);
    let (few, many) = (&by_size[0], &by_size[by_size.len() - 1]);
    assert!(few.summary.profit.mean < many.summary.profit.mean);
    let by_capacity = rows(Study::by_capacity(plant(&paper_plant()), 0), Method::Sbo);
    assert!(by_capacity.iter().all(|row| if row.x == 1.0 {
        row.gain.mean == 0.0
    } else {
        (row.gain.mean > 0.0) == (row.x > 1.0)
    }));
}

#[test]
fn the_tour_shows_cuts_that_touch_the_curve_and_never_cross_it() {
    let scenario =
        with_setting(with_setting(reference("newsvendor-normal"), "first_sample", json!(16)), "precision", json!(0.02));
    let tour = run_serially(TourRecording::new(plant(&scenario)).unwrap(), &mut ()).unwrap();
    assert!(tour.curves.len() > 1);
    assert_near(tour.frames[0].tried[0], 50.0, 1e-9);
    for frame in &tour.frames {
        let clearance = |(x, y): &(f64, f64)| frame.tried_profit + frame.gradient[0] * (x - frame.tried[0]) - y;
        let least = tour.curves[frame.log.sample - 1].iter().map(clearance).fold(f64::INFINITY, f64::min);
        assert!((-1e-4..0.05).contains(&least), "{least}");
    }
}

#[test]
fn closing_a_period_carries_stock_and_moves_every_series_on() {
    let scenario: Scenario = serde_json::from_value(reference("overtime")).unwrap();
    let next = scenario.close_period(&[Actual { made: 200.0, sold: 140.5 }]).unwrap();
    assert_eq!(next.periods.labels(), ["2", "3", "4"]);
    assert_eq!(
        (next.products[0].initial_stock, &next.products[0].demand.mean),
        (Some(59.5), &Some(Series::Each(vec![320.0, 260.0, 260.0])))
    );
    let oversold = [Actual { made: 100.0, sold: 130.0 }];
    assert!(scenario.close_period(&oversold).unwrap_err().to_string().contains("130 sold, but only 100"));
    let mut waits = scenario;
    waits.products[0].backorder_cost = Some(Series::All(1.0));
    assert_eq!(waits.close_period(&oversold).unwrap().products[0].initial_stock, Some(-30.0));
}

#[test]
fn labels_carry_on_as_a_planner_would() {
    let pairs = [
        ("Dec", "Jan"),
        ("Dec 26", "Jan 27"),
        ("March", "April"),
        ("W09", "W10"),
        ("2026-12", "2027-01"),
        ("2026-W52", "2026-W53"),
        ("2025-W52", "2026-W01"),
        ("2026-Q4", "2027-Q1"),
        ("2026-02-28", "2026-03-01"),
        ("Größe", "Größe +1"),
    ];
    for (last, next) in pairs {
        assert_eq!(Periods::label_after(&[last.to_owned()]), next);
    }
    assert_eq!(Periods::label_after(&["2026-12-21".into(), "2026-12-28".into()]), "2027-01-04");
}
