//! Plants at the edges of what makes sense, and plants drawn at random.

mod common;

use common::*;
use hedgeplan_core::{Engine, Method, Report, Status};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

fn products(path: &[&str], value: Value) -> Value {
    with_each(paper_plant(), "products", path, value)
}

fn capacities(value: Value) -> Value {
    with_each(paper_plant(), "machines", &["capacity"], value)
}

/// Runs both engines, which must converge and never clearly lose to DET.
fn check(scenario: Value, assertions: impl Fn(&Report)) {
    for engine in ENGINES {
        let report = compare(
            &with_setting(with_setting(scenario.clone(), "engine", json!(engine)), "scoring_paths", json!(4000)),
            &Method::PAPER,
        );
        assert!(
            report.results.iter().all(|result| result.solution.status == Status::Converged),
            "{engine}: {:?}",
            report.warnings
        );
        assert!(
            report.gain(Method::Sbo, Method::Det).unwrap().high() >= -3e-4 * report.results[0].score.profit.mean.abs()
        );
        assertions(&report);
    }
}

fn made(report: &Report, result: usize) -> f64 {
    (0..report.plant.products.len()).flat_map(|index| report.results[result].solution.plan.production(index)).sum()
}

#[test]
fn nothing_is_made_without_demand_or_margin_or_with_stock_to_spare() {
    check(products(&["demand", "mean"], json!(0)), |report| assert_eq!([0, 1, 2].map(|k| made(report, k)), [0.0; 3]));
    check(products(&["margin"], json!(0)), |report| assert_eq!([0, 1].map(|k| made(report, k)), [0.0; 2]));
    check(products(&["initial_stock"], json!(1e6)), |report| assert_eq!([0, 1, 2].map(|k| made(report, k)), [0.0; 3]));
}

#[test]
fn certain_demand_is_made_exactly() {
    check(products(&["demand", "sd"], json!(0)), |report| {
        for result in &report.results {
            // A margin of 36 on 950 units in each of 10 periods.
            assert_near(result.score.profit.mean, 342_000.0, 1e-3);
            assert_eq!(result.score.profit.half_width, 0.0);
        }
    });
}

#[test]
fn wild_demand_free_storage_and_one_period_all_beat_the_forecast() {
    let gains = |report: &Report| assert!(report.gain(Method::Sbo, Method::Det).unwrap().low() > 0.0);
    for kind in ["lognormal", "gamma"] {
        check(products(&["demand"], json!({"kind": kind, "mean": 100, "cv": 10})), gains);
    }
    check(products(&["holding_cost"], json!(0)), gains);
    check(with_each(capacities(json!(1e9)), "products", &["holding_cost"], json!(0)), gains);
    let mut one_period = paper_plant();
    one_period["periods"] = json!(1);
    check(one_period, gains);
}

#[test]
fn capacity_may_be_absent_vast_or_tiny() {
    let mut gaps = paper_plant();
    gaps["machines"][0]["capacity"] = json!(0);
    gaps["machines"][4]["capacity"] = json!([200, 200, 200, 0, 200, 200, 200, 200, 200, 200]);
    check(gaps, |report| {
        let plan = &report.results[1].solution.plan;
        assert_eq!(plan.production(0), [0.0; 10]);
        assert!(plan.production(4)[3] == 0.0 && plan.production(4)[2] > 75.0);
    });
    check(capacities(json!(1e12)), |report| assert!(report.bottleneck().is_none()));
    check(capacities(json!(0.001)), |report| assert_near(made(report, 1), 0.05, 1e-6));
}

#[test]
fn every_product_is_planned_well_however_small() {
    let volumes = [0.001, 10.0, 100.0, 1e3, 1e4, 1e5, 1e6, 1e7];
    let product = |volume: f64| json!({"name": volume.to_string(), "margin": 20, "usage": {"M": 1}, "demand": {"kind": "lognormal", "mean": volume, "cv": 0.8}});
    // Alike but for size and on one tight machine, so each one's best profit is proportional to its volume.
    let scenario = json!({"periods": 6, "machines": [{"name": "M", "capacity": 1.2 * volumes.iter().sum::<f64>()}], "products": volumes.map(product)});
    let report = compare(&scenario, &[Method::Det, Method::Sbo]);
    let priced = |result: usize, index: usize| {
        let (plan, prices) =
            (&report.results[result].solution.plan, &report.results[1].solution.capacity_value.as_ref().unwrap()[0]);
        let charge: f64 = plan.production(index).iter().zip(prices).map(|(made, price)| made * price).sum();
        (true_product_profit(&report.plant, plan, index) - charge) / volumes[index]
    };
    for index in 0..volumes.len() {
        assert_near(report.results[0].solution.plan.production(index)[2] / volumes[index], 1.0, 1e-6);
        assert_near(priced(1, index), priced(1, 7), 0.001 * priced(1, 7));
    }
    let pair =
        json!({"periods": 3, "machines": [{"name": "M", "capacity": 1e8}], "products": [product(0.001), product(1e7)]});
    check(pair, |report| {
        let [tiny, huge] =
            [0, 1].map(|index| true_product_profit(&report.plant, &report.results[1].solution.plan, index));
        assert_near(tiny / 0.001, huge / 1e7, 0.002 * huge / 1e7);
    });
}

#[test]
fn rarely_sold_products_converge_and_get_no_litter_of_tiny_quantities() {
    let mut scenario = paper_plant();
    scenario["products"][3]["demand"] = json!({"kind": "discrete", "values": [0, 2], "weights": [30, 1]});
    let solution = solve(&scenario, Method::Sbo);
    assert_eq!((solution.engine, solution.status), (Some(Engine::Gradient), Status::Converged));
    assert_eq!(solution.plan.production(3)[0], 0.0);
}

#[test]
fn larger_units_give_the_same_plan_scaled() {
    for engine in ENGINES {
        let scenario = with_setting(paper_plant(), "engine", json!(engine));
        let mut scaled = scenario.clone();
        for pointer in (0..5).flat_map(|k| {
            [
                format!("/machines/{k}/capacity"),
                format!("/products/{k}/demand/mean"),
                format!("/products/{k}/demand/sd"),
            ]
        }) {
            let value = scaled.pointer_mut(&pointer).unwrap();
            *value = json!(value.as_f64().unwrap() * 1000.0);
        }
        for (small, large) in
            compare(&scenario, &Method::PAPER).results.iter().zip(compare(&scaled, &Method::PAPER).results)
        {
            for (small, large) in (0..5)
                .flat_map(|i| small.solution.plan.quantities(i, 0).iter().zip(large.solution.plan.quantities(i, 0)))
            {
                assert_near(*large, 1000.0 * small, 1e-3);
            }
        }
    }
}

#[test]
fn fast_rising_margins_get_a_plan_a_warning_and_no_claim() {
    for engine in ENGINES {
        let rising = products(&["margin"], json!([10, 20, 30, 40, 50, 60, 70, 80, 90, 100]));
        let report = compare(&with_setting(rising, "engine", json!(engine)), &Method::PAPER);
        assert!(report.warnings[0].contains("not concave"));
        assert!(report.results.iter().all(|result| result.solution.status == Status::NotConcave
            && result.solution.bound.is_none()
            && result.optimality_gap.is_none()));
        assert!(report.gain(Method::Sbo, Method::Det).unwrap().low() > 0.0);
    }
}

fn random_plant(seed: u64, products: usize, periods: usize) -> Value {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut product = |index: usize| {
        let (volume, margin) = (10f64.powf(random.random_range(1.0..2.5)), random.random_range(1.0..40.0));
        let mean: Vec<f64> = (0..periods)
            .map(|_| if random.random_bool(0.1) { 0.0 } else { volume * random.random_range(0.3..1.7) })
            .collect();
        let demand = match random.random_range(0..5) {
            0 => json!({"kind": "poisson", "mean": mean}),
            1 => json!({"kind": "discrete", "values": [0, volume, 3.0 * volume], "weights": [2, 5, 1]}),
            kind => {
                json!({"kind": (["normal", "gamma", "lognormal"][kind - 2]), "mean": mean, "cv": random.random_range(0.05..1.5)})
            }
        };
        let mut product = json!({
            "name": format!("P{index}"), "margin": margin, "holding_cost": margin * random.random_range(0.0..0.2), "demand": demand,
            "initial_stock": volume * random.random_range(0.0..1.5), "end_value": margin * random.random_range(-0.3..0.3), "usage": {},
            "backorder_cost": random.random_bool(0.3).then(|| margin * random.random_range(0.0..0.3)),
        });
        for _ in 0..2 {
            product["usage"][format!("M{}", random.random_range(0..3))] = json!(random.random_range(0.5..2.0));
        }
        product
    };
    let listed: Vec<Value> = (0..products).map(&mut product).collect();
    let machine = |index| {
        let capacity: Vec<f64> =
            (0..periods).map(|_| products as f64 * f64::max(0.0, random.random_range(-8.0..90.0))).collect();
        json!({"name": format!("M{index}"), "capacity": capacity, "cost": f64::max(0.0, random.random_range(-4.0..4.0))})
    };
    json!({"periods": periods, "machines": (0..3).map(machine).collect::<Vec<_>>(), "products": listed})
}

#[test]
fn on_random_plants_each_engine_stays_under_the_other_ones_bound() {
    for (seed, method) in (0..60).zip([Method::Sbo, Method::Dis].into_iter().cycle()) {
        let scenario =
            with_setting(random_plant(seed, 1 + seed as usize % 5, 1 + seed as usize % 7), "precision", json!(1));
        let [cuts, gradient] =
            ENGINES.map(|engine| solve(&with_setting(scenario.clone(), "engine", json!(engine)), method));
        for (one, other) in [(&cuts, &gradient), (&gradient, &cuts)] {
            assert_eq!(one.status, Status::Converged, "seed {seed}, {:?}", one.engine);
            assert!(one.share_of_profit(one.fitted_profit - other.bound.unwrap()) < 5e-6, "seed {seed}");
            assert!(one.share_of_profit(other.fitted_profit - one.fitted_profit) < 0.0011, "seed {seed}");
        }
    }
}

#[test]
fn the_fast_method_for_det_is_as_good_as_simplex_under_real_demand() {
    for seed in 0..3 {
        // A second, separate copy of the plant makes one program too large for simplex, whose answer is known.
        let single = random_plant(seed, 40, 12);
        let mut doubled = single.clone();
        let copy: Value =
            serde_json::from_str(&single.to_string().replace("\"M", "\"N").replace("\"P", "\"Q")).unwrap();
        ["machines", "products"]
            .into_iter()
            .for_each(|list| doubled[list].as_array_mut().unwrap().extend(copy[list].as_array().unwrap().clone()));
        let (exact, fast) = (solve(&single, Method::Det), solve(&doubled, Method::Det));
        assert_eq!(
            (exact.engine, fast.engine, fast.status),
            (Some(Engine::Simplex), Some(Engine::PrimalDual), Status::Converged)
        );
        assert!(fast.gap().unwrap() <= 1e-4 && fast.bound.unwrap() >= 2.0 * exact.fitted_profit - 1e-3);
        assert_near(fast.fitted_profit, 2.0 * exact.fitted_profit, 1e-4 * fast.fitted_profit);

        let (plant, mut with_fast_plan) = (plant(&single), single.clone());
        for (i, product) in plant.products.iter().enumerate() {
            for (r, route) in product.routes.iter().enumerate() {
                with_fast_plan["products"][i]["own_plan"][&plant.machines[route.machine].name] =
                    json!(fast.plan.quantities(i, r));
            }
        }
        let loss = compare(&with_fast_plan, &[Method::Det, Method::Own]).gain(Method::Det, Method::Own).unwrap();
        assert!(loss.mean < 3e-4 * exact.fitted_profit, "{loss:?}");
    }
}
