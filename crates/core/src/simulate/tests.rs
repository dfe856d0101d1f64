use super::{Cut, DemandGrid, Economics, Expectation, Kernel, Rounding, backlog_probabilities, simulate};
use crate::demand::{Design, Discretiser, Sample};
use crate::math::{Generator, Purpose};
use crate::model::Product;
use crate::scenario::Scenario;
use rand::{RngExt, SeedableRng};
use serde_json::json;

const PERIODS: usize = 7;

struct Case {
    product: Product,
    economics: Economics,
    sample: Sample,
    random: Generator,
}

/// Concave economics that vary by period. Any four seeds in a row cover every variant of the kernel: odd ones have
/// backorders, and every other pair has a period of no demand.
fn case(seed: u64) -> Case {
    let mut random = Generator::seed_from_u64(seed);
    let mut series =
        |low: f64, high: f64| -> Vec<f64> { (0..PERIODS).map(|_| random.random_range(low..high)).collect() };
    let mut mean = series(0.5, 2.0);
    let has_zeros = seed % 4 >= 2;
    if has_zeros {
        mean[seed as usize % PERIODS] = 0.0;
    }
    let mut product = json!({
        "name": "P", "usage": {"M": 1}, "margin": series(1.0, 1.05), "holding_cost": series(0.05, 0.2),
        "initial_stock": series(0.0, 2.0)[0], "end_value": series(-0.5, 0.5)[0],
        "demand": {"kind": "lognormal", "mean": mean, "cv": series(0.2, 1.5)},
    });
    if seed % 2 == 1 {
        product["backorder_cost"] = json!(series(0.0, 0.4));
        product["initial_stock"] = json!(series(-2.0, 2.0)[0]);
    }
    let scenario = json!({"periods": PERIODS, "machines": [{"name": "M", "capacity": 9}], "products": [product]});
    let product = serde_json::from_value::<Scenario>(scenario).unwrap().validate().unwrap().products.remove(0);
    let design = Design::new(seed, Purpose::Fit(0), 1024, PERIODS);
    let economics = Economics {
        margin: product.margin.clone(),
        holding: (0..PERIODS).map(|t| product.rates(t).holding).collect(),
        backorder: product.backorder.clone(),
        opening: product.initial_stock,
        service_bonus: 0.0,
        backlog_probability: Vec::new(),
    };
    let sample = design.sample(product.demand_process(), &design.levels(), 1.0);
    assert_eq!(sample.has_atoms, has_zeros);
    Case { sample, product, economics, random }
}

impl Case {
    fn any_production(&mut self) -> Vec<f64> {
        (0..PERIODS).map(|_| self.random.random_range(0.01..2.5)).collect()
    }

    /// By the model's own stock balance, path by path, in double precision.
    fn scalar_profit(&self, production: &[f64]) -> f64 {
        let (product, mut profit) = (&self.product, 0.0);
        for demand in (0..self.sample.paths()).map(|path| self.sample.path(path)) {
            let periods = product.opening_inventory::<f64>().run_path(production, &demand, product.unmet());
            profit += periods.zip(0..).map(|(flows, t)| product.rates(t).profit(&flows, product.unmet())).sum::<f64>();
        }
        profit / self.sample.paths() as f64
    }

    /// As `scalar_profit`, with stock as `Rounding` defines it around its first centres.
    fn rounded_profit(&self, production: &[f64], smoothing: f64) -> f64 {
        let Product { margin, holding, backorder, end_value, initial_stock, .. } = &self.product;
        let mut profit = 0.0;
        for demand in (0..self.sample.paths()).map(|path| self.sample.path(path)) {
            let (mut stock, mut backlog) = (initial_stock.max(0.0), (-initial_stock).max(0.0));
            for t in 0..PERIODS {
                let net = stock - backlog + production[t] - demand[t];
                let width = smoothing * self.sample.typical[t].max(0.05);
                let centre = if demand[t] > 0.0 || backorder.is_some() { 0.5 } else { 1.0 };
                let share = (centre + net / width).clamp(0.0, 1.0);
                // Without centres, and when customers wait, the parabola is raised to meet the two lines.
                let raise = if self.sample.has_atoms && backorder.is_none() { 0.0 } else { width / 8.0 };
                let left = share * net - width / 2.0 * (share - centre).powi(2) + raise;
                profit += margin[t] * (stock + production[t] - left) - holding[t] * left;
                stock = left;
                if let Some(cost) = backorder {
                    backlog = left - net;
                    profit -= cost[t] * backlog;
                }
            }
            profit += end_value * stock;
        }
        profit / self.sample.paths() as f64
    }

    fn tangent(&self, production: &[f64], smoothing: f64) -> Cut {
        let mut cut = Cut::flat(PERIODS);
        let (Self { sample, economics, .. }, mut kernel) = (self, Kernel::default());
        match smoothing {
            0.0 => kernel.tangent(sample, economics, production, &mut cut),
            _ => kernel.rounded_tangent(sample, economics, production, &mut Rounding::new(smoothing), &mut cut),
        }
        cut
    }
}

#[test]
fn lanes_agree_with_the_scalar_simulation() {
    for mut case in (0..20).map(case) {
        let production = case.any_production();
        let expected = case.scalar_profit(&production);
        assert!((case.tangent(&production, 0.0).at(&production) - expected).abs() < 2e-5);
        assert!((simulate(&case.sample, &case.economics, &production).profit - expected).abs() < 2e-5);
    }
}

#[test]
fn the_gradient_matches_finite_differences() {
    for mut case in (0..20).map(case) {
        let production = case.any_production();
        for (t, slope) in case.tangent(&production, 0.0).slope.into_iter().enumerate() {
            let nudged = |by: f64| {
                let mut production = production.clone();
                production[t] += by;
                case.scalar_profit(&production)
            };
            let difference = (nudged(1e-8) - nudged(-1e-8)) / 2e-8;
            assert!((slope - difference).abs() < 1e-4, "period {t}: {slope} against {difference}");
        }
    }
}

#[test]
fn with_rounded_corners_the_gradient_matches_finite_differences_of_the_rounded_profit() {
    for (mut case, smoothing) in (0..12).map(case).zip([0.02, 0.15, 0.6].into_iter().cycle()) {
        let production = case.any_production();
        for (t, slope) in case.tangent(&production, smoothing).slope.into_iter().enumerate() {
            let nudged = |by: f64| {
                let mut production = production.clone();
                production[t] += by;
                case.rounded_profit(&production, smoothing)
            };
            let difference = (nudged(1e-6) - nudged(-1e-6)) / 2e-6;
            assert!((slope - difference).abs() < 1e-5, "period {t}: {slope} against {difference}");
        }
    }
}

#[test]
fn a_rounded_cut_closes_on_the_profit_as_its_corners_narrow() {
    for mut case in (0..12).map(case) {
        let production = case.any_production();
        let profit = case.scalar_profit(&production);
        let [wide, narrow] = [0.3, 0.03].map(|smoothing| case.tangent(&production, smoothing).at(&production) - profit);
        // The excess goes with the square of the width: a hundredth here, less the sample's graininess.
        assert!(wide > 1e-4 && narrow < wide / 20.0, "{wide} and {narrow}");
    }
}

#[test]
fn recentring_closes_a_rounded_cut_on_the_profit_at_the_same_width() {
    for mut case in (0..12).map(case).filter(|case| case.sample.has_atoms) {
        let (production, elsewhere) = (case.any_production(), case.any_production());
        let (mut rounding, mut cut) = (Rounding::new(0.3), Cut::flat(PERIODS));
        let excess = |_| {
            rounding.recentre();
            Kernel::default().rounded_tangent(&case.sample, &case.economics, &production, &mut rounding, &mut cut);
            assert!(cut.at(&elsewhere) >= case.scalar_profit(&elsewhere) - 2e-5);
            cut.at(&production) - case.scalar_profit(&production)
        };
        let excesses: Vec<f64> = (0..10).map(excess).collect();
        assert!(excesses[0] > 1e-4 && excesses[9] < excesses[0] / 20.0, "{excesses:?}");
    }
}

#[test]
fn the_slope_of_the_expectation_is_that_of_a_very_large_sample() {
    const SPACING: f64 = 0.02;
    let design = Design::new(1, Purpose::Fit(0), 1 << 16, PERIODS);
    // The first period always has demand in these, so that no backlog is cleared at a corner.
    for mut case in (1..14).filter(|seed| *seed != 7).map(case) {
        let (production, process) = (case.any_production(), case.product.demand_process());
        let masses = Discretiser::new().masses(process, PERIODS, SPACING, 1000).into_iter().enumerate();
        let by_period = masses.map(|(t, masses)| (process.at(t).mean() > 0.0).then_some(masses)).collect();
        let mut slope = [0.0; PERIODS];
        Expectation::default().slope(
            &DemandGrid { spacing: SPACING, by_period },
            &case.economics,
            &production,
            &mut slope,
        );
        case.sample = design.sample(process, &design.levels(), 1.0);
        for (exact, sampled) in slope.into_iter().zip(case.tangent(&production, 0.0).slope) {
            assert!((exact - sampled).abs() < 0.004, "{exact} against {sampled}");
        }
    }
}

#[test]
fn no_plan_earns_more_than_any_cut_allows() {
    for mut case in (0..20).map(case) {
        let at = case.any_production();
        let floor = Cut::never_short(&case.sample, &case.economics);
        for cut in [case.tangent(&at, 0.0), case.tangent(&at, 0.05), case.tangent(&at, 1.0), floor.clone()] {
            for production in [at.clone(), case.any_production(), case.any_production(), vec![0.0; PERIODS]] {
                assert!(cut.at(&production) >= case.scalar_profit(&production) - 2e-5);
            }
            assert!(cut.slope.iter().zip(&floor.slope).all(|(slope, floor)| *slope >= floor - 1e-5));
        }
        let plenty = vec![1000.0; PERIODS];
        assert!((floor.at(&plenty) - case.scalar_profit(&plenty)).abs() < 1e-6);
    }
}

#[test]
fn a_service_bonus_is_counted_alike_by_both_passes() {
    for mut case in (0..6).map(case) {
        let production = case.any_production();
        case.economics.service_bonus = 0.7;
        let simulated = simulate(&case.sample, &case.economics, &production).profit;
        assert!((case.tangent(&production, 0.0).at(&production) - simulated).abs() < 5e-5);
    }
}

#[test]
fn where_customers_wait_the_bonus_follows_the_slope_of_service_on_time() {
    for mut case in (1..12).step_by(2).map(case) {
        let production = case.any_production();
        let plain = case.tangent(&production, 0.0).slope;
        (case.economics.service_bonus, case.economics.backlog_probability) =
            (1.0, backlog_probabilities(&case.sample, &case.economics, &production));
        for (t, slope) in case.tangent(&production, 0.0).slope.into_iter().enumerate() {
            let on_time = |by: f64| {
                let mut production = production.clone();
                production[t] += by;
                simulate(&case.sample, &case.economics, &production).on_time
            };
            let difference = (on_time(1e-3) - on_time(-1e-3)) / 2e-3;
            assert!(
                (slope - plain[t] - difference).abs() < 0.01,
                "period {t}: {} against {difference}",
                slope - plain[t]
            );
        }
    }
}

#[test]
fn every_period_takes_one_value_from_each_equally_likely_slice() {
    let Case { product, sample, .. } = case(0);
    let middles: Vec<f64> = (0..1024).map(|slice| (f64::from(slice) + 0.5) / 1024.0).collect();
    for t in 0..PERIODS {
        let mut values: Vec<f64> = (0..1024).map(|path| sample.path(path)[t]).collect();
        values.sort_by(f64::total_cmp);
        for (value, expected) in values.into_iter().zip(product.demand(t).quantiles(&middles)) {
            assert!((value - expected).abs() <= 1e-6 * expected);
        }
    }
}
