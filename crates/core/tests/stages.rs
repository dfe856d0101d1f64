//! Plans for plants with stages, against closed forms, published answers and a plain simulation.

mod common;
mod networks;

use common::{assert_near, certain, plant, reference};
use hedgeplan_core::history::Replay;
use hedgeplan_core::insight::Shortage;
use hedgeplan_core::rolling::Rolling;
use hedgeplan_core::study::{Study, TourRecording};
use hedgeplan_core::{Comparison, Foresight, Method, Report, Status, Warning, run_serially};
use networks::{check_rules, random_network, simulate, valid_plants};
use serde_json::{Value, json};
use statrs::distribution::{ContinuousCDF, Normal};

const COMPUTED: [Method; 5] = [Method::Det, Method::Sbo, Method::Dis, Method::Safety, Method::Target];

fn compare(scenario: &Value, methods: &[Method]) -> Report {
    run_serially(Comparison::new(plant(scenario), methods), &mut ()).unwrap()
}

/// Bread is baked from flour, which takes a period to come.
fn bakery() -> Value {
    json!({"periods": 4, "machines": [{"name": "Oven", "capacity": 500}], "products": [
        {"name": "Bread", "margin": 5, "holding_cost": 0.5, "usage": {"Oven": 1}, "components": {"Flour": 2}, "demand": certain(json!(100))},
        {"name": "Flour", "unit_cost": 1, "holding_cost": 0.1, "lead_time": 1, "initial_stock": 200},
    ]})
}

fn changed(mut scenario: Value, changes: &[(&str, &str, Value)]) -> Value {
    for (owner, field, value) in changes {
        scenario.pointer_mut(owner).unwrap()[field] = value.clone();
    }
    scenario
}

#[test]
fn every_plan_for_a_random_network_can_be_run_and_earns_what_is_scored() {
    let mut with_locks = 0;
    for (seed, _, plant) in
        valid_plants(60, |seed| changed(random_network(seed), &[("", "fill_rate_target", json!(0.7))]))
    {
        let methods = &COMPUTED[..if seed % 4 == 0 { 5 } else { 4 }];
        let report = run_serially(Comparison::new(plant, methods), &mut ()).unwrap();
        let sbo = report.result(Method::Sbo).unwrap();
        for result in &report.results {
            let (solution, profit) = (&result.solution, result.score.profit);
            let (mean, error) = simulate(&report.plant, &solution.plan, 2000);
            let allowed = 4.0 * error + 2.0 * profit.half_width + 1e-9 * mean.abs();
            assert!((profit.mean - mean).abs() <= allowed, "seed {seed}, {:?}: {profit:?} and {mean}", solution.method);
            assert!(
                solution.method == Method::Target || solution.status.is_solved(),
                "seed {seed}: {:?} {:?}",
                solution.method,
                solution.status
            );
            let lead = report.gain(solution.method, Method::Sbo).unwrap().low();
            assert!(sbo.solution.share_of_profit(lead) < 2e-3, "seed {seed}: {:?} beats SBO", solution.method);
        }
        with_locks += usize::from(report.plant.products.iter().any(|own| !own.sourcing.locked.is_empty()));
    }
    assert!(with_locks > 10, "{with_locks}");
}

/// The models `prodmix` and `mrp2` of the GAMS library; the optimum of the second is HiGHS's.
#[test]
fn published_plants_get_their_known_answers() {
    for (name, best) in [("gams-prodmix", 56_000.0 / 3.0), ("gams-mrp2", 99_470.0)] {
        for result in compare(&reference(name), &Method::PAPER).results {
            assert_near(result.score.profit.mean, best, 0.01);
            assert!(result.solution.bound.unwrap() >= best - 0.01 && result.solution.status == Status::Converged);
        }
    }
}

#[test]
fn a_newsvendor_pays_for_components_and_yield() {
    let scenario = json!({"periods": 2, "machines": [], "products": [
        {"name": "Kit", "margin": 10, "holding_cost": 0, "unit_cost": 0.4, "yield": 0.8, "components": {"Part": 2},
         "demand": {"kind": "normal", "mean": [0, 100], "sd": [0, 20]}},
        {"name": "Part", "unit_cost": 1, "lead_time": 1},
    ]});
    let report = compare(&scenario, &[Method::Sbo]);
    assert_eq!(report.bottleneck(), None);
    let plan = &report.results[0].solution.plan;
    // A good kit costs 3, so it pays to cover 70% of demand.
    let started = Normal::new(100.0, 20.0).unwrap().inverse_cdf(0.7) / 0.8;
    assert_near(plan.production(0)[1], started, 0.5);
    assert_near(plan.production(1)[0], 2.0 * started, 1.0);
}

#[test]
fn overtime_is_used_while_it_pays_and_prices_capacity() {
    let changes = [
        ("/machines/0", "capacity", json!(80)),
        ("/machines/0", "overtime", json!(50)),
        ("/machines/0", "overtime_cost", json!(1.5)),
    ];
    let report = compare(&changed(bakery(), &changes), &[Method::Sbo]);
    let sbo = &report.results[0];
    assert_near(sbo.score.profit.mean, 400.0 * 5.0 - 600.0 - 80.0 * 1.5, 1e-6);
    sbo.solution.capacity_value.as_ref().unwrap()[0].iter().for_each(|value| assert_near(*value, 1.5, 0.02));
    let too_dear =
        changed(bakery(), &[changes[0].clone(), changes[1].clone(), ("/machines/0", "overtime_cost", json!(9))]);
    assert_eq!(compare(&too_dear, &[Method::Det]).results[0].score.load[0], [80.0; 4]);
}

#[test]
fn the_plan_has_first_claim_on_a_component_that_is_also_sold() {
    let flour =
        [("lead_time", json!(9)), ("initial_stock", json!(900)), ("margin", json!(1)), ("demand", certain(json!(500)))];
    let scenario = changed(bakery(), &flour.map(|(field, value)| ("/products/1", field, value)));
    let score = compare(&scenario, &[Method::Sbo]).results.remove(0).score;
    assert_eq!(
        (&score.products[1].sales[..], &score.products[1].stock[..]),
        (&[100.0, 0.0, 0.0, 0.0][..], &[600.0, 400.0, 200.0, 0.0][..])
    );
}

#[test]
fn firm_orders_are_a_floor_under_demand_in_a_plant_of_one_stage_too() {
    let demand = json!({"kind": "discrete", "values": [0, 100], "weights": [9, 1]});
    let product =
        json!({"name": "P", "margin": 2, "holding_cost": 1, "usage": {"M": 1}, "demand": demand, "firm_orders": 40});
    let report = compare(
        &json!({"periods": 1, "machines": [{"name": "M", "capacity": 500}], "products": [product]}),
        &Method::PAPER,
    );
    assert!(!report.plant.has_stages());
    for result in &report.results {
        assert_near(result.score.profit.mean, 80.0, 1e-3);
        assert_near(result.score.fill_rate.mean, 40.0 / 46.0, 2e-3);
    }
}

#[test]
fn a_shortage_names_its_cause() {
    let cause =
        |changes: &[(&str, &str, Value)]| compare(&changed(bakery(), changes), &[Method::Sbo]).shortage(0).unwrap();
    assert_eq!(cause(&[]), Shortage::None);
    assert_eq!(cause(&[("/products/0", "lead_time", json!(2))]), Shortage::TooLate(vec![0, 1]));
    assert_eq!(cause(&[("/products/0", "locked", json!([10, null, null, null]))]), Shortage::Locked(vec![0]));
    assert_eq!(cause(&[("/products/1", "unit_cost", json!(3))]), Shortage::NotWorthTheStock);
    assert!(matches!(cause(&[("/machines/0", "capacity", json!(60))]), Shortage::Machine { machine: 0, .. }));
    assert!(
        matches!(cause(&[("/products/1", "lead_time", json!(3))]), Shortage::Material { component: 1, periods, .. } if periods == [1, 2])
    );
    let with_mill = [
        ("", "machines", json!([{"name": "Oven", "capacity": 500}, {"name": "Mill", "capacity": 50}])),
        ("/products/1", "usage", json!({"Mill": 1})),
    ];
    assert!(matches!(cause(&with_mill), Shortage::Machine { machine: 1, .. }));
}

#[test]
fn a_target_is_met_at_its_quantile_or_proven_out_of_reach() {
    let demand = json!({"kind": "lognormal", "mean": 100, "cv": 0.5});
    let scenario = |target: f64, flour: f64| {
        changed(
            bakery(),
            &[
                ("", "fill_rate_target", json!(target)),
                ("/products/0", "demand", demand.clone()),
                ("/products/1", "initial_stock", json!(flour)),
            ],
        )
    };
    let report = compare(&scenario(0.98, 600.0), &[Method::Sbo, Method::Target]);
    assert!(report.results[0].score.fill_rate.mean < 0.95);
    assert_eq!(report.results[1].solution.status, Status::Converged);
    assert_near(report.results[1].score.fill_rate.mean, 0.98, 0.002);
    // Without flour, the first period's quarter of demand is lost.
    let result = compare(&scenario(0.9, 0.0), &[Method::Target]).results.remove(0);
    assert_eq!(result.solution.status, Status::TargetUnreachable);
    assert_near(result.score.fill_rate.mean, 0.75, 0.01);
}

#[test]
fn an_own_plan_is_cut_to_its_components_and_told_of_its_locks() {
    let own = |flour: Value| {
        let changes = [
            ("/products/0", "own_plan", json!({"Oven": 100})),
            ("/products/1", "own_starts", flour),
            ("/products/0", "locked", json!([null, 100, null, null])),
        ];
        compare(&changed(bakery(), &changes), &[Method::Own])
    };
    let whole = own(json!([200, 200, 200, 0]));
    assert_eq!((whole.results[0].score.profit.mean, whole.warnings.len()), (1400.0, 0));
    let short = own(json!([100, 200, 200, 0]));
    assert_eq!(short.results[0].solution.plan.production(0), [100.0, 50.0, 100.0, 100.0]);
    assert!(
        matches!(&short.typed_warnings[..], [Warning::OwnPlanLacksComponent { component, period, .. }, Warning::LockNotKept { .. }] if component == "Flour" && period == "2")
    );
}

#[test]
fn with_certain_demand_replanning_and_foresight_earn_what_the_held_plan_does() {
    let with_certain_demand = |seed: u64| {
        let mut scenario = random_network(seed);
        let demands =
            scenario["products"].as_array_mut().unwrap().iter_mut().filter_map(|product| product.get_mut("demand"));
        demands.for_each(|demand| demand["cv"] = json!(0));
        scenario
    };
    for (seed, _, plant) in valid_plants(12, with_certain_demand) {
        let methods = [Method::Det, Method::Sbo];
        let held = run_serially(Comparison::new(plant.clone(), &methods), &mut ()).unwrap().results.remove(0);
        let is_same = |profit: f64| held.solution.share_of_profit(profit - held.score.profit.mean).abs() < 3e-3;
        let rolled = run_serially(Rolling::new(plant.clone(), &methods, plant.periods.len()), &mut ()).unwrap();
        assert!(
            rolled.summaries.iter().all(|own| is_same(own.profit.mean)),
            "seed {seed}: {rolled:?}, {:?}",
            held.score.profit
        );
        assert!(is_same(run_serially(Foresight::new(plant).unwrap(), &mut ()).unwrap().mean), "seed {seed}");
    }
}

#[test]
fn what_is_bought_for_later_periods_is_no_loss_in_the_first() {
    let plant = plant(&changed(bakery(), &[("/products/0", "demand", certain(json!([100, 100, 400, 400])))]));
    let rolled = run_serially(Rolling::new(plant, &[Method::Det], 2), &mut ()).unwrap();
    assert_near(rolled.summaries[0].profit.mean, 200.0 * (5.0 - 2.0), 1e-4);
    assert_eq!(rolled.typed_warnings, [Warning::StockCountsAtCost]);
}

#[test]
fn more_capacity_saves_overtime_in_the_capacity_study() {
    let oven = [("capacity", 80), ("overtime", 80), ("overtime_cost", 1)]
        .map(|(field, value)| ("/machines/0", field, json!(value)));
    for row in run_serially(Study::by_capacity(plant(&changed(bakery(), &oven)), 0), &mut ()).unwrap() {
        assert_near(row.gain.mean, 4.0 * (20.0 - (100.0 - 80.0 * row.x).max(0.0)), 1e-4);
    }
}

#[test]
fn a_replay_of_steady_sales_buys_ahead_and_earns_their_margin() {
    let mut scenario = changed(bakery(), &[("/products/0", "history", json!({"demand": vec![100; 16]}))]);
    scenario["history"] = json!({"periods": Vec::from_iter((1..=16).map(|t| t.to_string()))});
    let replay = Replay::new(&serde_json::from_value(scenario).unwrap(), &[Method::Det, Method::Sbo], Some(5)).unwrap();
    let replayed = run_serially(replay, &mut ()).unwrap();
    assert_eq!(replayed.products, ["Bread", "Flour"]);
    replayed.results.iter().flat_map(|own| &own.profit_by_period).for_each(|profit| assert_near(*profit, 300.0, 1e-4));
}

#[test]
fn correlation_widens_the_risk_of_a_plant_with_stages_and_replanning_follows_it() {
    let scenario = changed(bakery(), &[("/products/0", "demand", json!({"kind": "normal", "mean": 100, "sd": 20}))]);
    let correlated = changed(scenario.clone(), &[("", "correlation", json!({"periods": 0.9}))]);
    let [free, tied] = [&scenario, &correlated].map(|own| compare(own, &[Method::Sbo]).results.remove(0).score);
    assert!(tied.percentile(5) < free.percentile(5) - 100.0);
    let rolled = run_serially(Rolling::new(plant(&correlated), &[Method::Sbo], 4), &mut ()).unwrap();
    assert!(rolled.summaries[0].profit.low() > tied.profit.high(), "{rolled:?}, {tied:?}");
}

#[test]
fn a_plan_that_is_stopped_at_any_step_can_be_run() {
    let locked = changed(bakery(), &[("/products/0", "locked", json!([null, null, 450, null]))]);
    for method in [Method::Det, Method::Sbo] {
        let mut solver = hedgeplan_core::Solver::new(plant(&locked), method);
        for _ in 0..3 {
            check_rules(&plant(&locked), &solver.solution().plan);
            solver.step();
        }
    }
}

#[test]
fn what_cannot_work_is_said_by_name() {
    let warnings =
        |changes: &[(&str, &str, Value)]| compare(&changed(bakery(), changes), &[Method::Sbo]).typed_warnings;
    assert_eq!(warnings(&[("", "settings", json!({"engine": "cutting-plane"}))]), [Warning::OwnEngineForStages]);
    assert!(matches!(
        warnings(&[("/products/0", "lead_time", json!(2))])[..],
        [Warning::ShortHorizon { lead_time: 3, periods: 4, .. }]
    ));
    let advice = |lead_time: usize| warnings(&[("/products/0", "lead_time", json!(lead_time))])[0].to_string();
    assert!(advice(77).ends_with("plan at least 156 periods.") && advice(78).contains("use longer periods"));
    assert!(TourRecording::new(plant(&bakery())).is_none());
    let locked = plant(&changed(bakery(), &[("/products/0", "locked", json!([null, null, 450, null]))]));
    let rows = run_serially(Study::by_capacity(locked, 0), &mut ()).unwrap();
    assert_eq!(rows.iter().map(|row| row.x).fold(f64::INFINITY, f64::min), 0.9, "less capacity cannot meet the lock");
}

#[test]
fn a_target_that_only_the_solvers_iterate_meets_is_not_called_met() {
    let scenario = json!({"periods": 3, "machines": [{"name": "M", "capacity": [0, 0, 300]}], "products": [
        {"name": "A", "demand": certain(json!(1)), "margin": 0, "holding_cost": 1, "components": {"C": 1}, "locked": [0, null, 60], "usage": {"M": 1}},
        {"name": "C", "demand": certain(json!(1)), "margin": 5, "holding_cost": 1, "fill_rate_target": 0.9, "usage": {"M": 1}},
    ]});
    let status = compare(&scenario, &[Method::Target]).results[0].solution.status;
    assert!(matches!(status, Status::TargetMissed | Status::TargetUnreachable), "{status:?}");
}

#[test]
fn a_small_users_component_is_no_dust_beside_a_large_users_demand() {
    let scenario = json!({"periods": 2, "machines": [{"name": "M", "capacity": [1e6, 0]}], "products": [
        {"name": "Large", "margin": 1, "unit_cost": 2, "components": {"Part": 1}, "demand": certain(json!(1e6))},
        {"name": "Small", "margin": 9, "unit_cost": 2, "components": {"Part": 1}, "demand": certain(json!([0, 5]))},
        {"name": "Part", "holding_cost": 0.1, "usage": {"M": 1}},
    ]});
    assert_near(compare(&scenario, &[Method::Det]).results[0].score.profit.mean, 5.0 * (9.0 - 2.0 - 0.1), 1e-6);
}
