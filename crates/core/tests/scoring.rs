//! Intervals that mean what they say, and answers that do not depend on how the work is shared out.

mod common;

use common::*;
use hedgeplan_core::{Comparison, Host, Method, Output, Solver, Status, Task};
use serde_json::json;

#[test]
fn about_95_in_100_intervals_hold_the_true_profit_and_the_true_gain() {
    const SEEDS: u32 = 400;
    // A fixed own plan keeps the truth the same for every seed.
    let mut scenario = with_setting(paper_plant(), "scoring_paths", json!(500));
    for (index, (machine, made)) in
        [("M1", 240), ("M2", 280), ("M3", 300), ("M4", 170), ("M5", 90)].into_iter().enumerate()
    {
        scenario["products"][index]["own_plan"] = json!({machine: made});
    }
    let methods = [Method::Det, Method::Own];
    let first = compare(&scenario, &methods);
    let [det, own] = [0, 1].map(|k| true_profit(&first.plant, &first.results[k].solution.plan));
    let fill_rate = compare(&with_setting(scenario.clone(), "scoring_paths", json!(400_000)), &methods).results[1]
        .score
        .fill_rate
        .mean;
    let mut held = [0; 3];
    for seed in 1000..1000 + SEEDS {
        let report = compare(&with_setting(scenario.clone(), "seed", json!(seed)), &methods);
        let score = &report.results[1].score;
        let pairs = [
            (score.profit, own),
            (report.gain(Method::Own, Method::Det).unwrap(), own - det),
            (score.fill_rate, fill_rate),
        ];
        held.iter_mut().zip(pairs).for_each(|(count, (estimate, truth))| {
            *count += u32::from((estimate.low()..=estimate.high()).contains(&truth))
        });
    }
    // Three standard errors either side of 95%.
    held.into_iter().for_each(|count| assert_near(f64::from(count) / f64::from(SEEDS), 0.95, 0.033));
}

#[test]
fn intervals_hold_at_the_default_size_and_for_counts() {
    const SEEDS: u32 = 300;
    // Against Poisson demand with a mean of 1, one unit sells with a chance of 1 - 1/e. The second period has a second
    // unit only if the first had no demand, and that sells if demand is then 2 or more.
    let counts = json!({"periods": 2, "machines": [{"name": "M", "capacity": 9}], "products": [
        {"name": "P", "holding_cost": 0, "usage": {"M": 1}, "own_plan": {"M": 1}, "demand": {"kind": "poisson", "mean": 1}}]});
    let none = (-1.0_f64).exp();
    let mut one_product = with_each(paper_plant(), "products", &["own_plan"], json!({"M1": 240}));
    one_product["products"].as_array_mut().unwrap().truncate(1);
    let first = compare(&one_product, &[Method::Own]);
    for (scenario, truth) in [
        (counts, 2.0 * (1.0 - none) + none * (1.0 - 2.0 * none)),
        (one_product, true_profit(&first.plant, &first.results[0].solution.plan)),
    ] {
        let holds = |seed: &u32| {
            let profit =
                compare(&with_setting(scenario.clone(), "seed", json!(seed)), &[Method::Own]).results[0].score.profit;
            (profit.low()..=profit.high()).contains(&truth)
        };
        assert_near((0..SEEDS).filter(holds).count() as f64 / f64::from(SEEDS), 0.95, 0.038);
    }
}

#[test]
fn the_plants_spread_of_profit_is_that_of_independent_products() {
    let product = |i: u32| json!({"name": i.to_string(), "holding_cost": 0, "usage": {"M": 1}, "own_plan": {"M": 1e3}, "demand": {"kind": "normal", "mean": 100, "sd": 10}});
    let scenario = json!({"periods": 1, "machines": [{"name": "M", "capacity": 1e5}], "products": Vec::from_iter((0..25).map(product))});
    assert_near(compare(&scenario, &[Method::Own]).results[0].score.percentile(5), 2500.0 - 1.645 * 50.0, 4.0);
}

#[test]
fn the_plans_are_scored_before_the_gap_is_estimated() {
    let mut task = Comparison::new(plant(&paper_plant()), &Method::PAPER);
    task.next_jobs().into_iter().enumerate().for_each(|(index, job)| task.accept(index, job.run(&mut ())));
    let mut jobs = task.next_jobs().into_iter().enumerate();
    while task.answer().is_none() {
        let (index, job) = jobs.next().unwrap();
        task.accept(index, job.run(&mut ()));
    }
    let (early, whole) =
        (task.answer().unwrap().results.remove(1), compare(&paper_plant(), &Method::PAPER).results.remove(1));
    assert!(early.score == whole.score && early.optimality_gap.is_none() && whole.optimality_gap.is_some());
    task.stop();
    assert!(task.next_jobs().is_empty() && task.answer().is_some());
}

#[test]
fn shares_of_a_large_plant_estimate_the_same_gap_as_the_whole_of_a_smaller_one() {
    let gap_per_product = |count: u32| {
        let product = |i: u32| json!({"name": i.to_string(), "usage": {"M": 1}, "margin": 1 + i % 3, "demand": {"kind": "lognormal", "mean": 10, "cv": 1}});
        let scenario = json!({"periods": 3, "machines": [{"name": "M", "capacity": 12 * count}],
            "products": Vec::from_iter((0..count).map(product)), "settings": {"first_sample": 32, "scoring_paths": 100}});
        compare(&scenario, &[Method::Sbo]).results[0].optimality_gap.unwrap().scaled(1.0 / f64::from(count))
    };
    let (whole, shared) = (gap_per_product(999), gap_per_product(1002));
    assert!(whole.is_clear());
    assert_near(shared.mean, whole.mean, 0.3 * whole.mean + shared.half_width);
}

#[test]
fn sales_stock_and_profit_add_up() {
    let report = compare(&paper_plant(), &[Method::Det, Method::Sbo]);
    let (score, plan) = (&report.results[1].score, &report.results[1].solution.plan);
    for (index, own) in score.products.iter().enumerate() {
        let [made, sold, held] =
            [&plan.production(index), &own.sales, &own.stock].map(|series| series.iter().sum::<f64>());
        assert_near(made, sold + own.stock[9], 1e-6);
        assert_near(own.profit.mean, 36.0 * sold - held, 1e-5);
        assert_near(own.fill_rate.mean, sold / (sold + own.lost_sales.iter().sum::<f64>()), 1e-9);
    }
    let gains: f64 = score.products.iter().map(|own| own.gain_over_det.unwrap().mean).sum();
    assert_near(gains, report.gain(Method::Sbo, Method::Det).unwrap().mean, 1e-5);
}

#[test]
fn percentiles_match_the_closed_form() {
    // Making far more than is wanted at no cost earns the demand itself.
    let scenario = json!({"periods": 1, "machines": [{"name": "M", "capacity": 1e4}], "products": [
        {"name": "P", "holding_cost": 0, "usage": {"M": 1}, "own_plan": {"M": 1e4}, "demand": {"kind": "normal", "mean": 100, "sd": 10}}]});
    let score = compare(&scenario, &[Method::Own]).results.remove(0).score;
    // The normal's 5% and 95% points lie 1.645 standard deviations out.
    [(5, 83.55), (50, 100.0), (95, 116.45)]
        .into_iter()
        .for_each(|(percent, expected)| assert_near(score.percentile(percent), expected, 0.5));
}

#[test]
fn quantiles_have_the_stated_moments_for_every_kind() {
    let middles: Vec<f64> = (0..50_000).map(|k| (f64::from(k) + 0.5) / 50_000.0).collect();
    let continuous = ["gamma", "lognormal"]
        .into_iter()
        .flat_map(|kind| [0.01, 0.1, 0.6].map(|cv| json!({"kind": kind, "mean": 50, "cv": cv})));
    let others = [
        json!({"kind": "gamma", "mean": 50, "cv": 3}),
        json!({"kind": "normal", "mean": 50, "sd": 8}),
        json!({"kind": "poisson", "mean": 0.3}),
        json!({"kind": "poisson", "mean": 900}),
        json!({"kind": "poisson", "mean": 3e6}),
        json!({"kind": "discrete", "values": [9, 1, 4, 1], "weights": [1, 2, 0, 3]}),
    ];
    for spec in continuous.chain(others) {
        let plant = plant(&with_each(paper_plant(), "products", &["demand"], spec));
        let (demand, values) = (plant.products[0].demand(0), plant.products[0].demand(0).quantiles(&middles));
        let mean = values.iter().sum::<f64>() / 50_000.0;
        assert!(values.is_sorted());
        assert_near(mean, demand.mean(), 0.001 * demand.mean());
        assert_near(
            (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / 50_000.0).sqrt(),
            demand.sd(),
            0.005 * demand.sd(),
        );
    }
}

#[test]
fn the_order_in_which_jobs_finish_changes_nothing() {
    let mut task = Comparison::new(plant(&paper_plant()), &Method::PAPER);
    for _ in 0..2 {
        let jobs = task.next_jobs();
        jobs.into_iter().enumerate().rev().for_each(|(index, job)| task.accept(index, job.run(&mut ())));
    }
    assert_eq!(task.answer().unwrap(), compare(&paper_plant(), &Method::PAPER));
}

/// Shared links must keep showing the same numbers, so a dependency that changes its draws has to be noticed.
#[test]
fn a_seed_gives_the_draws_it_always_has() {
    let kinds = [
        json!({"kind": "lognormal", "mean": 200, "cv": 1}),
        json!({"kind": "gamma", "mean": 200, "cv": 1}),
        json!({"kind": "poisson", "mean": 200}),
    ];
    let profits = kinds.map(|demand| {
        compare(&with_each(paper_plant(), "products", &["demand"], demand), &[Method::Det]).results[0]
            .score
            .profit
            .mean
            .round()
    });
    // Not independent truths: they change only when scoring is changed on purpose.
    assert_eq!(profits, [283_837.0, 277_667.0, 353_981.0]);
}

#[test]
fn a_stopped_run_scores_the_best_plan_so_far() {
    /// Keeps the third report, as a page would that was stopped just then.
    struct Interrupted(usize, Option<Output>);
    impl Host for Interrupted {
        fn now(&self) -> f64 {
            0.0
        }
        fn report(&mut self, _: f64, so_far: &dyn Fn() -> Option<Output>) {
            self.0 += 1;
            self.1 = self.1.take().or_else(|| (self.0 == 3).then(so_far)?);
        }
    }
    let mut task = Comparison::new(plant(&reference("plant-50")), &Method::PAPER);
    let mut host = Interrupted(0, None);
    task.next_jobs().remove(0).run(&mut host);
    task.accept(0, host.1.unwrap());
    task.stop();
    task.next_jobs().into_iter().enumerate().for_each(|(index, job)| task.accept(index, job.run(&mut ())));
    let report = task.answer().unwrap();
    let [result] = &report.results[..] else { panic!("only SBO had begun") };
    assert_eq!((result.solution.method, result.solution.status), (Method::Sbo, Status::Stopped));
    assert_feasible(&report.plant, &result.solution.plan);
    // Within 8% of the best known for this plant.
    assert!(result.score.profit.mean > 1.4e6 && result.optimality_gap.is_none());
}

#[test]
fn every_step_has_a_feasible_plan_and_a_bound_that_holds() {
    for engine in ENGINES {
        let plant = plant(&with_setting(paper_plant(), "engine", json!(engine)));
        let mut solver = Solver::new(plant.clone(), Method::Sbo);
        while solver.step().is_none() {
            assert_feasible(&plant, &solver.solution().plan);
            assert_eq!(solver.solution().status, Status::Stopped);
        }
        let log = solver.solution().log;
        let best = log.last().unwrap().profit;
        assert!(log.len() > 3 && log.iter().all(|entry| entry.bound.unwrap() >= best - 0.5));
        assert_eq!(
            log.iter().all(|entry| entry.box_radius.is_some() && entry.t_statistic.is_some()),
            engine == "cutting-plane"
        );
    }
}

#[test]
fn the_status_says_why_a_solver_ended() {
    let ending = |settings| {
        let mut scenario = paper_plant();
        scenario["settings"] = settings;
        solve(&scenario, Method::Sbo)
    };
    for engine in ENGINES {
        assert_eq!(ending(json!({"engine": engine, "max_steps": 2})).status, Status::StepLimit);
        assert_eq!(ending(json!({"engine": engine, "max_sample": 32, "precision": 0.001})).status, Status::SampleLimit);
        let grown = ending(json!({"engine": engine, "first_sample": 16, "precision": 0.01}));
        assert_eq!((grown.status, grown.log[0].paths), (Status::Converged, 16));
        assert!(grown.paths >= 512 && grown.log.last().unwrap().sample > 1);
    }
    assert_eq!(ending(json!({"stop_rule": "t-test"})).status, Status::TTest);
}

#[test]
fn a_gap_too_fine_for_the_gradient_engine_ends_as_stalled_with_a_good_plan() {
    // A millionth of profit is about the rounding of the kernel's single-precision sums.
    let mut scenario = paper_plant();
    scenario["settings"] = json!({"engine": "gradient", "tolerance": 1e-6, "first_sample": 64, "precision": 1});
    let report = compare(&scenario, &[Method::Sbo]);
    let stalled = &report.results[0].solution;
    assert_eq!(stalled.status, Status::Stalled);
    assert!(
        report.warnings[0].contains("stopped improving") && report.warnings[0].contains("looser tolerance"),
        "{:?}",
        report.warnings
    );
    let exact = solve(&with_setting(scenario, "engine", json!("cutting-plane")), Method::Sbo);
    assert_near(stalled.fitted_profit, exact.fitted_profit, 2e-5 * exact.fitted_profit);
    assert!(stalled.gap().unwrap() > 1e-6 && stalled.bound.unwrap() >= exact.fitted_profit * (1.0 - 1e-6));
}
