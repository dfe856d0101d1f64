//! Safety stock, the planner's own plan, capacity values, backorders and fill-rate targets.

mod common;

use common::*;
use hedgeplan_core::insight::Shortage;
use hedgeplan_core::{Foresight, Method, SafetyRule, Status, run_serially};
use serde_json::{Value, json};
use statrs::distribution::{ContinuousCDF, Normal};

fn one_product(periods: usize, capacity: f64, fields: Value) -> Value {
    let mut product = json!({"name": "P", "margin": 10, "holding_cost": 1, "usage": {"M": 1}, "demand": {"kind": "normal", "mean": 100, "sd": 20}});
    product.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    json!({"periods": periods, "machines": [{"name": "M", "capacity": capacity}], "products": [product]})
}

#[test]
fn safety_stock_follows_the_rule_given() {
    let scenario = one_product(3, 1000.0, json!({}));
    let plan = |name, value: f64| {
        solve(&with_setting(scenario.clone(), name, json!(value)), Method::Safety).plan.production(0)
    };
    // The mean of 100, and 1.95996 standard deviations of 20.
    plan("safety_service_level", 0.975)
        .into_iter()
        .zip([139.199, 100.0, 100.0])
        .for_each(|(made, expected)| assert_near(made, expected, 1e-3));
    assert_eq!(plan("safety_cover", 1.5), [250.0, 100.0, 100.0]);
    let mut costly = with_setting(scenario.clone(), "safety_cover", json!(1.5));
    costly["machines"][0]["cost"] = json!(3);
    assert_eq!(solve(&costly, Method::Safety).plan.production(0), [250.0, 100.0, 100.0]);
    // With no room for it, the target gives way and the sales do not.
    let tight = with_setting(one_product(3, 100.0, json!({})), "safety_cover", json!(2));
    assert_eq!(solve(&tight, Method::Safety).plan.production(0), [100.0; 3]);
}

#[test]
fn tuned_safety_stock_finds_the_newsvendor_and_lies_between_the_others() {
    let Some(SafetyRule::ServiceLevel(level)) = solve(&one_product(1, 1000.0, json!({})), Method::Safety).safety_rule
    else {
        panic!("not tuned")
    };
    // The critical ratio: margin over margin plus holding cost.
    assert_near(level, 10.0 / 11.0, 0.015);
    let report = compare(&paper_plant(), &[Method::Det, Method::Safety, Method::Sbo]);
    assert!(
        report.gain(Method::Safety, Method::Det).unwrap().low() > 0.0
            && report.gain(Method::Sbo, Method::Safety).unwrap().low() > 0.0
    );
    let ceiling = run_serially(Foresight::new(report.plant.clone()).unwrap(), &mut ()).unwrap();
    // No plan earns more than the margin of 36 on all 9,500 units of mean demand.
    assert!(ceiling.low() > report.results[2].score.profit.high() && ceiling.high() < 342_000.0);
}

#[test]
fn an_own_plan_is_scored_as_given_and_its_breach_is_named() {
    let same = compare(&one_product(2, 150.0, json!({"own_plan": {"M": 100}})), &[Method::Det, Method::Own]);
    assert_eq!((&same.results[0].score.profit, same.warnings.len()), (&same.results[1].score.profit, 0));
    let over = compare(&one_product(2, 150.0, json!({"own_plan": {"M": [100, 180]}})), &[Method::Own]);
    assert_eq!(over.results[0].solution.plan.production(0), [100.0, 180.0]);
    assert!(over.warnings[0].contains("needs 180 of \"M\" in period 2"));
}

#[test]
fn capacity_values_agree_with_solving_again() {
    for (scenario, machines) in
        [(paper_plant(), [0, 2]), (reference("overtime"), [0, 1]), (reference("cabin-space"), [0, 0])]
    {
        let exact = with_setting(with_setting(scenario.clone(), "tolerance", json!(2e-6)), "engine", json!("gradient"));
        let (plant, base) = (plant(&scenario), solve(&exact, Method::Sbo).fitted_profit);
        let values = ENGINES.map(|engine| {
            solve(&with_setting(scenario.clone(), "engine", json!(engine)), Method::Sbo).capacity_value.unwrap()
        });
        let mut compared = 0;
        for (machine, t) in
            machines.into_iter().flat_map(|machine| (0..plant.periods.len().min(3)).map(move |t| (machine, t)))
        {
            let (mut more, mut capacity) = (exact.clone(), plant.machines[machine].capacity.clone());
            capacity[t] += 2.0;
            more["machines"][machine]["capacity"] = json!(capacity);
            let gained = (solve(&more, Method::Sbo).fitted_profit - base) / 2.0;
            for value in values.iter().map(|values| values[machine][t]) {
                let is_large = gained > 0.05 * plant.products[0].margin[0];
                compared += usize::from(is_large);
                assert_near(value, gained, if is_large { 0.05 * gained } else { 0.01 * plant.products[0].margin[0] });
            }
        }
        assert!(compared > 0);
    }
}

#[test]
fn idle_machines_are_worth_nothing_and_shortages_get_their_reason() {
    let mut scenario = paper_plant();
    scenario["machines"][0]["capacity"] = json!(5000);
    scenario["machines"].as_array_mut().unwrap().push(json!({"name": "Unused", "capacity": 10}));
    let report = compare(&scenario, &[Method::Sbo]);
    let values = report.results[0].solution.capacity_value.as_ref().unwrap();
    assert_eq!((&values[0], &values[5]), (&vec![0.0; 10], &vec![0.0; 10]));
    assert_eq!(report.shortage(0), Some(Shortage::NotWorthTheStock));
    assert!(matches!(report.shortage(2), Some(Shortage::NoCapacity(periods)) if periods[0] == 0));
    // Exactly enough capacity for certain demand: one fewer would cost a sale, but one more earns nothing.
    let exact = one_product(2, 100.0, json!({"demand": {"kind": "normal", "mean": 100, "sd": 0}}));
    assert_eq!(solve(&exact, Method::Sbo).capacity_value.unwrap(), [[0.0, 0.0]]);
}

#[test]
fn capacity_at_a_corner_is_worth_what_the_next_unit_earns() {
    let mut shutdown =
        one_product(3, 0.0, json!({"holding_cost": 3, "demand": {"kind": "discrete", "values": [0, 100]}}));
    shutdown["machines"][0]["capacity"] = json!([300, 300, 0]);
    let mut opened = shutdown.clone();
    opened["machines"][0]["capacity"][2] = json!(10);
    let [closed, opened] =
        [shutdown, opened].map(|scenario| solve(&with_setting(scenario, "precision", json!(1)), Method::Sbo));
    let gained = (opened.fitted_profit - closed.fitted_profit) / 10.0;
    assert_near(closed.capacity_value.unwrap()[0][2], gained, 0.05 * gained);
}

#[test]
fn a_plan_let_down_by_its_sample_gets_a_warning() {
    let scenario =
        one_product(4, 1000.0, json!({"backorder_cost": 1e6, "demand": {"kind": "lognormal", "mean": 100, "cv": 0.5}}));
    assert!(compare(&scenario, &[Method::Sbo]).warnings[0].contains("missed rare but costly demand"));
}

#[test]
fn backorder_plans_are_quantiles_of_cumulative_demand() {
    let (periods, waiting) = (6, 4.0);
    for engine in ENGINES {
        let scenario = one_product(periods, 1e5, json!({"backorder_cost": waiting, "initial_stock": -30}));
        let mut supply = -30.0;
        for (t, made) in solve(&with_setting(scenario, "engine", json!(engine)), Method::Sbo)
            .plan
            .production(0)
            .into_iter()
            .enumerate()
        {
            // Waiting past the last period also forfeits the margin.
            let (short, count) = (waiting + if t + 1 == periods { 10.0 } else { 0.0 }, (t + 1) as f64);
            let expected = Normal::new(100.0 * count, 20.0 * count.sqrt()).unwrap().inverse_cdf(short / (short + 1.0));
            supply += made;
            assert_near(supply, expected, 0.01 * expected);
        }
    }
}

#[test]
fn waiting_orders_are_delivered_late_and_unfilled_ones_earn_nothing() {
    let demand = json!({"kind": "normal", "mean": [150, 0, 130], "sd": 0});
    let report = compare(
        &one_product(3, 80.0, json!({"backorder_cost": 2, "initial_stock": -10, "demand": demand})),
        &Method::PAPER,
    );
    for result in &report.results {
        let own = &result.score.products[0];
        assert_eq!(
            (&own.sales, &own.backlog, &own.lost_sales),
            (&vec![80.0; 3], &vec![80.0, 0.0, 50.0], &vec![0.0, 0.0, 50.0])
        );
        assert_eq!(result.score.profit.mean, 10.0 * 240.0 - 2.0 * 130.0);
        assert_near(own.fill_rate.mean, (70.0 + 80.0) / 280.0, 1e-12);
    }
}

#[test]
fn fill_rate_targets_hold_on_fresh_demand_at_a_cost() {
    let ample = with_each(paper_plant(), "machines", &["capacity"], json!(700));
    let mut plant_wide = ample.clone();
    plant_wide["fill_rate_target"] = json!(0.97);
    let mut waits = with_each(paper_plant(), "products", &["backorder_cost"], json!(1));
    waits["fill_rate_target"] = json!(0.8);
    for (scenario, target) in
        [(plant_wide, 0.97), (with_each(ample, "products", &["fill_rate_target"], json!(0.98)), 0.98), (waits, 0.8)]
    {
        let report = compare(&scenario, &[Method::Sbo, Method::Target]);
        let kept = &report.results[1];
        let own =
            kept.score.products.iter().filter(|_| report.plant.fill_rate_target.is_none()).map(|own| own.fill_rate);
        own.chain([kept.score.fill_rate])
            .for_each(|fill_rate| assert_near(fill_rate.mean, target, 2.0 * fill_rate.half_width));
        let waits = report.plant.products[0].backorder.is_some();
        assert_eq!(kept.solution.status, if waits { Status::NotConcave } else { Status::Converged });
        assert!(kept.keeps_promises(&report.plant));
        assert!(report.gain(Method::Sbo, Method::Target).unwrap().low() > 0.0);
    }
}

#[test]
fn a_target_takes_no_more_stock_than_it_needs() {
    // The normal loss function is 0.0833 at one sd, so making 120 misses 1.666% of demand.
    let binding = one_product(1, 1000.0, json!({"margin": 1, "fill_rate_target": 0.98334}));
    assert_near(solve(&binding, Method::Target).plan.production(0)[0], 120.0, 0.1);
    let slack = one_product(1, 1000.0, json!({"margin": 1, "fill_rate_target": 0.5}));
    assert_near(solve(&slack, Method::Target).plan.production(0)[0], 100.0, 0.2);
    let lumpy = one_product(
        1,
        1000.0,
        json!({"margin": 1, "holding_cost": 2, "fill_rate_target": 0.9, "demand": {"kind": "discrete", "values": [100, 300]}}),
    );
    // Making x serves (100 + x) / 2 of a mean of 200, which is 90% at 260.
    assert_near(solve(&lumpy, Method::Target).plan.production(0)[0], 260.0, 0.3);
}

#[test]
fn an_impossible_target_says_so_and_comes_as_close_as_it_can() {
    let solution = solve(&one_product(3, 90.0, json!({"margin": 0.1, "fill_rate_target": 0.99})), Method::Target);
    assert_eq!((solution.status, solution.plan.production(0)), (Status::TargetUnreachable, vec![90.0; 3]));
    let waits = one_product(3, 90.0, json!({"backorder_cost": 1, "fill_rate_target": 0.99}));
    let solution = solve(&waits, Method::Target);
    assert_eq!((solution.status, solution.plan.production(0)), (Status::TargetUnreachable, vec![90.0; 3]));
    let certain =
        one_product(4, 1000.0, json!({"fill_rate_target": 0.9, "demand": {"kind": "normal", "mean": 100, "sd": 0}}));
    assert_eq!(solve(&certain, Method::Target).status, Status::Converged);
}

#[test]
fn where_customers_wait_a_target_may_be_met_by_serving_one_product_first() {
    // Shared evenly, both products fall behind at once and serve 1 unit in 16 on time. One alone serves half.
    let with_target = |target: f64| {
        let demand = json!({"kind": "normal", "mean": 100, "sd": 0});
        let mut scenario = one_product(8, 100.0, json!({"backorder_cost": 1, "demand": demand}));
        let mut twin = scenario["products"][0].clone();
        twin["name"] = json!("Twin");
        scenario["products"].as_array_mut().unwrap().push(twin);
        scenario["fill_rate_target"] = json!(target);
        compare(&scenario, &[Method::Target]).results.remove(0)
    };
    let (met, impossible) = (with_target(0.45), with_target(0.9));
    assert!(met.solution.status == Status::NotConcave && met.score.fill_rate.mean > 0.448);
    assert_eq!(impossible.solution.status, Status::TargetUnreachable);
    assert_near(impossible.score.fill_rate.mean, 0.5, 1e-4);
    // Just above a half is out of reach too, but the bound is too loose to prove it, so no more is claimed.
    let missed = with_target(0.55);
    assert_eq!(missed.solution.status, Status::TargetMissed);
    assert_near(missed.score.fill_rate.mean, 0.5, 1e-4);
}

#[test]
fn the_papers_plant_cannot_promise_ninety_percent_to_customers_who_wait() {
    let mut waits = with_each(paper_plant(), "products", &["backorder_cost"], json!(1));
    waits["fill_rate_target"] = json!(0.9);
    let closest = compare(&waits, &[Method::Target]).results.remove(0);
    assert_eq!(closest.solution.status, Status::TargetUnreachable);
    waits["fill_rate_target"] = json!(closest.score.fill_rate.mean - 0.01);
    assert_eq!(solve(&waits, Method::Target).status, Status::NotConcave);
}

#[test]
fn a_cheap_product_keeps_its_promise_beside_a_far_richer_one() {
    for own in
        [json!({"margin": 0.01}), json!({"backorder_cost": 0.1, "initial_stock": -100}), json!({"backorder_cost": 0.1})]
    {
        let mut scenario = one_product(4, 300.0, own);
        scenario["products"][0]["fill_rate_target"] = json!(0.9);
        let rich = json!({"name": "Rich", "margin": 300, "usage": {"M": 1}, "demand": {"kind": "normal", "mean": 400, "sd": 50}});
        scenario["products"].as_array_mut().unwrap().push(rich);
        let fill_rate = compare(&scenario, &[Method::Target]).results[0].score.products[0].fill_rate;
        assert_near(fill_rate.mean, 0.9, 2.0 * fill_rate.half_width);
    }
}

#[test]
fn all_demand_can_be_promised_only_if_it_has_a_limit() {
    let promising =
        |demand| compare(&one_product(3, 1e5, json!({"fill_rate_target": 1, "demand": demand})), &[Method::Target]);
    let limited = promising(json!({"kind": "discrete", "values": [10, 50, 200], "weights": [5, 3, 1]}));
    assert_eq!((limited.results[0].solution.status, limited.warnings.len()), (Status::Converged, 0));
    assert_near(limited.results[0].score.fill_rate.mean, 1.0, 2e-5);
    let unlimited = promising(json!({"kind": "lognormal", "mean": 100, "cv": 2}));
    assert!(
        unlimited.warnings.iter().any(|warning| warning.contains("not on fresh demand")),
        "{:?}",
        unlimited.warnings
    );
}
