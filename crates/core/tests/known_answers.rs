//! Plans against answers found by other means: closed forms, published examples, and exact expectations.
//! `reference/README.md` gives the source of each figure.

mod common;

use common::*;
use hedgeplan_core::study::{PaperCase, table_one};
use hedgeplan_core::{Engine, Foresight, Method, Status, run_serially};
use serde_json::json;

const BEST_ON_THE_PAPER_PLANT: f64 = 290_540.0;

#[test]
fn the_paper_plant_is_solved_by_both_engines() {
    for (engine, seed) in ENGINES.into_iter().flat_map(|engine| (1..=3).map(move |seed| (engine, seed))) {
        let report = compare(
            &with_setting(with_setting(paper_plant(), "engine", json!(engine)), "seed", json!(seed)),
            &Method::PAPER,
        );
        let [det, sbo, dis] = [0, 1, 2].map(|k| true_profit(&report.plant, &report.results[k].solution.plan));
        assert_near(det, 269_636.0, 3.0);
        assert_near(sbo, BEST_ON_THE_PAPER_PLANT, 0.0005 * BEST_ON_THE_PAPER_PLANT);
        assert!(dis >= 289_700.0 && dis < sbo, "{engine}: {dis}");
        assert!(report.results.iter().all(|result| result.solution.status == Status::Converged));
        let estimate = report.results[1].optimality_gap.unwrap();
        assert!(BEST_ON_THE_PAPER_PLANT - sbo <= estimate.high() && estimate.high() < 0.0015 * sbo, "{estimate:?}");
    }
}

#[test]
fn all_84_single_product_cases_match() {
    let lines: Vec<&str> = include_str!("reference/single-product.csv").lines().skip(1).collect();
    assert_eq!(lines.len(), PaperCase::all().count());
    for (case, line) in PaperCase::all().zip(lines) {
        let fields: Vec<&str> = line.split(',').collect();
        assert_eq!(
            fields[..4].join(" "),
            format!("{} {} {} {}", case.trend.name(), case.capacity, case.cv, case.ratio)
        );
        let (scenario, number) = (json!(case.scenario()), |k: usize| fields[k].parse::<f64>().ok());
        let (plant, det) = (plant(&scenario), solve(&scenario, Method::Det));
        assert_near(det.fitted_profit, number(4).unwrap(), 1e-3);
        number(5).inspect(|mean_plan| assert_near(true_profit(&plant, &det.plan), *mean_plan, 0.3));
        for engine in ENGINES {
            let sbo = solve(&with_setting(scenario.clone(), "engine", json!(engine)), Method::Sbo);
            assert_near(true_profit(&plant, &sbo.plan), number(6).unwrap(), 0.002 * number(6).unwrap());
            assert_eq!(sbo.status, Status::Converged, "{line}");
        }
    }
}

#[test]
fn small_published_cases_give_their_quantities_and_profits() {
    let cases: [(&str, &[f64], f64); 4] = [
        ("newsvendor-normal", &[56.604], 33.0024),
        ("newsvendor-poisson", &[8.0], 20.4299),
        ("pop-up-shop", &[400.0], 8920.0),
        ("cabin-space", &[10.0, 20.0, 150.0], 209.333),
    ];
    for (name, quantities, profit) in cases {
        for (engine, allowed) in [("auto", 0.001), ("gradient", 0.003)] {
            let result =
                compare(&with_setting(reference(name), "engine", json!(engine)), &[Method::Sbo]).results.remove(0);
            for (index, expected) in quantities.iter().enumerate() {
                assert_near(result.solution.plan.production(index)[0], *expected, allowed * expected);
            }
            assert_near(result.score.profit.mean, profit, 2.0 * result.score.profit.half_width);
        }
    }
}

#[test]
fn overtime_and_gamma_demand_reach_the_known_best() {
    let result = compare(&with_setting(reference("overtime"), "scoring_paths", json!(2_000_000)), &[Method::Sbo])
        .results
        .remove(0);
    assert_near(result.score.profit.mean, 11_658.3, 2.0 * result.score.profit.half_width + 1.0);
    assert!(result.score.profit.half_width < 4.0);
}

#[test]
fn the_pop_up_shop_has_its_forecast_plan_and_its_ceiling() {
    let report = compare(&reference("pop-up-shop"), &[Method::Det]);
    let det = &report.results[0];
    assert_eq!(det.solution.plan.production(0), [365.0]);
    assert_near(det.score.profit.mean, 8339.0, 2.0 * det.score.profit.half_width);
    let ceiling = run_serially(Foresight::new(report.plant.clone()).unwrap(), &mut ()).unwrap();
    assert_near(ceiling.mean, 10_220.0, 1e-6);
    assert_eq!(ceiling.half_width, 0.0);
}

#[test]
fn fifty_products_come_within_the_promised_gap() {
    let scenario = reference("plant-50");
    let sbo = solve(&scenario, Method::Sbo);
    assert_eq!((sbo.engine, sbo.status), (Some(Engine::Gradient), Status::Converged));
    assert!(true_profit(&plant(&scenario), &sbo.plan) > 1_512_219.0 * (1.0 - 0.0015));
}

#[test]
fn table_one_is_reproduced() {
    // The row, then the paper's mean, standard deviation and three points.
    let published = [
        (0, [60.0, 60.0, 15.3, 42.4, 117.6]),
        (4, [100.0, 100.0, 25.5, 70.7, 196.0]),
        (8, [140.0, 140.0, 35.7, 99.0, 274.4]),
        (9, [60.0, 120.0, 5.7, 26.8, 126.9]),
        (13, [100.0, 200.0, 9.5, 44.7, 211.5]),
        (17, [140.0, 280.0, 13.2, 62.6, 296.1]),
        (18, [200.0, 200.0, 51.0, 141.4, 392.1]),
        (19, [250.0, 250.0, 63.8, 176.8, 490.1]),
        (20, [275.0, 275.0, 70.1, 194.5, 539.1]),
        (21, [150.0, 150.0, 38.3, 106.1, 294.0]),
        (22, [75.0, 75.0, 19.1, 53.0, 147.0]),
    ];
    let table = table_one();
    assert_eq!(table.len(), 23);
    for (row, expected) in published {
        let (mean, sd, three) = table[row];
        [mean, sd]
            .into_iter()
            .chain(three.points)
            .zip(expected)
            .for_each(|(value, expected)| assert_near(value, expected, 0.051));
    }
}
