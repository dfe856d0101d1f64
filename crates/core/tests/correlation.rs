//! Correlated normal demand, for which sums, quantiles and forecasts all have closed forms.

mod common;

use common::*;
use hedgeplan_core::insight::Bands;
use hedgeplan_core::rolling::Rolling;
use hedgeplan_core::scenario::Scenario;
use hedgeplan_core::{Foresight, Method, run_serially};
use serde_json::{Value, json};
use statrs::distribution::{Continuous, ContinuousCDF, Normal};

const SD: f64 = 10.0;

/// Each product has normal demand with a mean of 100, and these further fields.
fn scenario(products: usize, periods: usize, correlation: [f64; 2], fields: Value) -> Value {
    let product = |i: usize| {
        let mut product = fields.clone();
        product["name"] = json!(i.to_string());
        product["usage"] = json!({"M": 1});
        product["demand"] = json!({"kind": "normal", "mean": 100, "sd": SD});
        product
    };
    json!({"periods": periods, "correlation": {"periods": correlation[0], "products": correlation[1]},
        "machines": [{"name": "M", "capacity": 1e6}], "products": Vec::from_iter((0..products).map(product))})
}

/// Of one product's demand over this many periods.
fn sd_of_sum(periods: usize, persistence: f64) -> f64 {
    let pairs = (0..periods).flat_map(|t| (0..periods).map(move |u| persistence.powi(t.abs_diff(u) as i32)));
    SD * pairs.sum::<f64>().sqrt()
}

/// What stocking to the best quantile costs in one period, for a standard deviation of 1.
fn newsvendor_cost(holding: f64, waiting: f64) -> f64 {
    (holding + waiting) * Normal::standard().pdf(Normal::standard().inverse_cdf(waiting / (holding + waiting)))
}

#[test]
fn the_spread_of_profit_is_that_of_the_sum_of_all_demand() {
    for [periods, products] in [[0.0, 0.0], [0.7, 0.0], [0.0, 0.4], [0.6, 0.3]] {
        let plenty = scenario(20, 6, [periods, products], json!({"holding_cost": 0, "own_plan": {"M": 1000}}));
        let report = compare(&plenty, &[Method::Own]);
        let (score, sd) = (&report.results[0].score, sd_of_sum(6, periods) * (20.0 + 380.0 * products).sqrt());
        assert_near(score.percentile(95) - score.percentile(5), 2.0 * 1.645 * sd, 0.12 * sd);
        let stock = Bands::new(&report.plant, &report.results[0].solution.plan, 3).stock[5];
        assert_near(stock[1] - stock[0], 2.0 * 1.2816 * sd_of_sum(6, periods), 0.2 * sd_of_sum(6, periods));
    }
}

#[test]
fn where_customers_wait_all_supply_is_a_quantile_of_all_orders() {
    let waiting = scenario(2, 6, [0.7, 0.3], json!({"margin": 0, "holding_cost": 1, "backorder_cost": 9}));
    let (result, mut supply) = (compare(&waiting, &[Method::Sbo]).results.remove(0), 0.0);
    for (t, made) in result.solution.plan.production(1).into_iter().enumerate() {
        supply += made;
        assert_near(supply, 100.0 * (t + 1) as f64 + 1.2816 * sd_of_sum(t + 1, 0.7), 0.04 * sd_of_sum(t + 1, 0.7));
    }
    let cost: f64 = (1..=6).map(|t| 2.0 * sd_of_sum(t, 0.7) * newsvendor_cost(1.0, 9.0)).sum();
    assert_near(result.score.profit.mean, -cost, 0.005 * cost);
}

#[test]
fn about_95_in_100_intervals_hold_the_true_profit() {
    const SEEDS: u32 = 400;
    let fields = json!({"margin": 0, "holding_cost": 1, "backorder_cost": 9, "own_plan": {"M": 100}});
    let to_forecast = with_setting(scenario(20, 4, [0.6, 0.5], fields), "scoring_paths", json!(512));
    let truth: f64 = (1..=4).map(|t| -20.0 * 10.0 * sd_of_sum(t, 0.6) * Normal::standard().pdf(0.0)).sum();
    let holds = |seed: &u32| {
        let profit =
            compare(&with_setting(to_forecast.clone(), "seed", json!(seed)), &[Method::Own]).results[0].score.profit;
        (profit.low()..=profit.high()).contains(&truth)
    };
    assert_near((0..SEEDS).filter(holds).count() as f64 / f64::from(SEEDS), 0.95, 0.033);
}

#[test]
fn replanning_uses_what_it_has_seen() {
    let waiting = scenario(3, 5, [0.8, 0.2], json!({"margin": 0, "holding_cost": 1, "backorder_cost": 9}));
    let outcome = run_serially(Rolling::new(plant(&waiting), &[Method::Det, Method::Sbo], 5), &mut ()).unwrap();
    // After the first period, only √(1 - 0.8²) of the spread is still unknown.
    let unknown = 3.0 * SD * (1.0 + 4.0 * 0.6);
    let costs = [10.0 * Normal::standard().pdf(0.0), newsvendor_cost(1.0, 9.0)];
    for (summary, cost) in outcome.summaries.iter().zip(costs) {
        assert_near(summary.profit.mean, -cost * unknown, 2.0 * summary.profit.half_width + 0.02 * cost * unknown);
        assert!(summary.profit.half_width < 0.08 * cost * unknown);
    }
}

#[test]
fn every_kind_of_demand_gains_from_what_it_has_seen() {
    for demand in [
        json!({"kind": "gamma", "mean": 50, "cv": 0.8}),
        json!({"kind": "lognormal", "mean": 50, "cv": 0.8}),
        json!({"kind": "poisson", "mean": 4}),
        json!({"kind": "discrete", "values": [0, 5, 20]}),
    ] {
        let cost = |persistence: f64| {
            let waiting =
                scenario(1, 4, [persistence, 0.0], json!({"margin": 0, "holding_cost": 1, "backorder_cost": 1}));
            let rolling =
                Rolling::new(plant(&with_each(waiting, "products", &["demand"], demand.clone())), &[Method::Sbo], 4);
            -run_serially(rolling, &mut ()).unwrap().summaries[0].profit.mean
        };
        assert!(cost(0.95) < 0.8 * cost(0.0), "{demand}");
    }
}

#[test]
fn perfect_information_meets_products_that_peak_together() {
    // Two products want 0 or 10 each, and 10 can be made. Scores with a correlation of 1/2 are both low one time in three.
    let mut two = with_each(
        scenario(2, 1, [0.0, 0.5], json!({})),
        "products",
        &["demand"],
        json!({"kind": "discrete", "values": [0, 10]}),
    );
    two["machines"][0]["capacity"] = json!(10);
    let ceiling = run_serially(Foresight::new(plant(&two)).unwrap(), &mut ()).unwrap();
    assert_near(ceiling.mean, 20.0 / 3.0, 0.4);
}

#[test]
fn cutting_planes_that_have_closed_their_gap_have_converged() {
    let counts = json!({"kind": "discrete", "values": [0, 10, 50], "weights": [5, 3, 1]});
    let mut tiny = with_each(scenario(2, 4, [0.9, 0.9], json!({"holding_cost": 0.1})), "products", &["demand"], counts);
    tiny["machines"][0]["capacity"] = json!(80);
    assert_eq!(solve(&tiny, Method::Sbo).status, hedgeplan_core::Status::Converged);
}

#[test]
fn a_correlation_of_none_changes_nothing_and_one_out_of_range_is_named() {
    let mut stated = paper_plant();
    stated["correlation"] = json!({"periods": 0});
    assert_eq!(compare(&stated, &Method::PAPER), compare(&paper_plant(), &Method::PAPER));
    stated["correlation"] = json!({"products": 1});
    let faults = serde_json::from_value::<Scenario>(stated).unwrap().validate().unwrap_err().to_string();
    assert!(faults.contains("correlation.products: must be from 0 to below 1"), "{faults}");
}
