//! Forecasts of made-up histories, whose truth is known.

mod common;

use common::assert_near;
use hedgeplan_core::history::{Basis, Forecast, ProductForecast, SeasonSource};
use hedgeplan_core::scenario::{Correlation, Oddity, ProductHistory};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus as Random;

fn normal(random: &mut Random) -> f64 {
    random.sample(StandardNormal)
}

/// `truth` with noise of 10%.
fn noisy(periods: usize, seed: u64, truth: impl Fn(usize) -> f64) -> ProductHistory {
    let mut random = Random::seed_from_u64(seed);
    ProductHistory::new((0..periods).map(|t| Some((truth(t) * (1.0 + 0.1 * normal(&mut random))).round())).collect())
}

fn together(histories: &[ProductHistory]) -> Forecast {
    Forecast::new(&Vec::from_iter(histories), Some(12), 12)
}

/// Beside a steady product, so that the plant is never silent.
fn forecast(history: &ProductHistory) -> ProductForecast {
    together(&[history.clone(), noisy(history.demand.len(), 99, |_| 50.0)]).products.remove(0)
}

fn summer(t: usize) -> f64 {
    100.0 + 60.0 * (t as f64 * std::f64::consts::TAU / 12.0).sin()
}

#[test]
fn a_level_a_trend_and_a_season_are_each_followed() {
    let mut misses = Vec::new();
    for seed in 0..20 {
        let level = forecast(&noisy(36, seed, |_| 100.0));
        level.mean.iter().for_each(|mean| assert_near(*mean, 100.0, 17.0));
        assert_near(level.cv[0], 0.115, 0.05);
        assert!(level.findings.is_empty() && level.season.is_none() && level.cv[11] > level.cv[0], "{level:?}");

        let rising = forecast(&noisy(24, seed, |t| 50.0 + 20.0 * t as f64));
        misses.push(rising.mean[0] - 530.0);
        assert!(rising.findings.is_empty(), "{rising:?}");

        let seasonal = forecast(&noisy(48, seed, summer));
        // A flat forecast would be 50% out on average.
        let error =
            seasonal.mean.iter().enumerate().map(|(t, mean)| (mean / summer(t) - 1.0).abs()).sum::<f64>() / 12.0;
        assert!(error < 0.15, "{error}");
        assert!(seasonal.season.is_some() && seasonal.findings.is_empty(), "{seasonal:?}");
    }
    // The noise there is 53, and the mean of the history is 250 too low.
    assert_near(misses.iter().sum::<f64>() / 20.0, 0.0, 35.0);
    assert!(misses.iter().map(|miss| miss * miss).sum::<f64>() / 20.0 < 53.0 * 53.0, "{misses:?}");
}

#[test]
fn a_new_product_borrows_the_plants_season() {
    let mut histories = Vec::from_iter((0..8).map(|seed| noisy(36, seed, summer)));
    histories.push(noisy(36, 8, |t| if t < 31 { 0.0 } else { 3.0 * summer(t) }));
    let new = together(&histories).products.remove(8);
    assert_eq!((new.season, new.findings[0].kind), (Some(SeasonSource::Plant), Oddity::Launch));
    assert_near(new.mean[3], 3.0 * summer(3), 100.0);
}

#[test]
fn a_fall_toward_zero_keeps_its_spread() {
    let falling = forecast(&ProductHistory::new((0..18).map(|t| Some(f64::from(580 - 32 * t + t % 3 * 9))).collect()));
    assert_eq!(falling.basis, Basis::Trend);
    assert!(falling.mean.is_sorted_by(|a, b| a > b) && falling.mean[11] > 0.0);
    assert!(falling.demand(11).sd() > falling.demand(0).sd() && falling.demand(0).sd() > 3.0);
}

#[test]
fn intermittent_demand_decays_when_sales_stop() {
    let after = |silence: usize| {
        let mut history = ProductHistory::new(
            (0..40 + silence).map(|t| Some(if t < 40 && t % 4 == 3 { 8.0 } else { 0.0 })).collect(),
        );
        history.overruled = vec![Oddity::Dormant];
        Forecast::new(&[&history], None, 1).products.remove(0)
    };
    assert_eq!(after(0).basis, Basis::Intermittent);
    assert_near(after(0).mean[0], 2.0, 0.5);
    assert!(after(24).mean[0] < after(8).mean[0] && after(8).mean[0] < 0.75 * after(0).mean[0]);
}

#[test]
fn each_oddity_is_found_and_treated_unless_it_is_overruled() {
    type Truth = fn(usize) -> f64;
    let cases: [(Oddity, usize, Truth, f64); 5] = [
        (Oddity::Launch, 27, |t| if t < 27 { 0.0 } else { 100.0 }, 100.0),
        (Oddity::Dormant, 24, |t| if t < 24 { 100.0 } else { 0.0 }, 0.0),
        (Oddity::Spike, 27, |t| if t == 27 { 3000.0 } else { 100.0 }, 100.0),
        (Oddity::LevelShift, 25, |t| if t < 25 { 100.0 } else { 300.0 }, 300.0),
        (Oddity::StockOut, 28, |t| [100.0, 0.0, 60.0][t.saturating_sub(27)], 100.0),
    ];
    for ((kind, period, truth, next), seed) in cases.into_iter().flat_map(|case| (0..10).map(move |seed| (case, seed)))
    {
        let mut history = noisy(30, seed, truth);
        if kind == Oddity::StockOut {
            history.out_of_stock = [vec![0.0; 28], vec![1.0, 0.4]].concat();
        }
        let treated = forecast(&history);
        assert_eq!(
            Vec::from_iter(treated.findings.iter().map(|own| (own.kind, own.period))),
            [(kind, period)],
            "{seed}"
        );
        assert_near(treated.mean[0], next, 0.2 * next);
        history.overruled = vec![kind];
        let overruled = forecast(&history);
        assert!(overruled.findings[0].is_overruled && (overruled.mean != treated.mean || overruled.cv != treated.cv));
    }
    let stray = together(&[noisy(40, 1, |t| if t == 0 || t >= 30 { 100.0 } else { 0.0 })]).products.remove(0);
    assert_eq!(Vec::from_iter(stray.findings.iter().map(|own| own.kind)), [Oddity::StrayDate]);
    assert_near(stray.mean[0], 100.0, 15.0);
}

#[test]
fn a_closed_season_and_a_yearly_peak_are_no_oddities() {
    let ice_cream = forecast(&noisy(36, 1, |t| if (2..6).contains(&(t % 12)) { 100.0 } else { 0.0 }));
    assert!(ice_cream.findings.is_empty() && ice_cream.mean[3] > 70.0 && ice_cream.mean[9] < 15.0, "{ice_cream:?}");
    let christmas = forecast(&noisy(36, 1, |t| if t % 12 == 11 { 600.0 } else { 100.0 }));
    assert!(christmas.findings.is_empty() && christmas.mean[11] > 450.0, "{christmas:?}");
}

#[test]
fn two_cycles_are_enough_for_a_product_that_sells_once_in_each() {
    for (periods, peak, otherwise) in [(24, 11, 0.0), (24, 0, 0.0), (24, 11, 20.0), (36, 5, 0.0)] {
        let own = forecast(&noisy(periods, 1, |t| if t % 12 == peak { 500.0 } else { otherwise }));
        for (t, mean) in own.mean.iter().enumerate() {
            if t == peak { assert_near(*mean, 500.0, 110.0) } else { assert_near(*mean, otherwise, 0.05 * 500.0) }
        }
        // A first peak above steady sales may be chance, so the second was a surprise, and the band says so.
        assert!(otherwise > 0.0 || own.cv[peak] < 0.6, "{own:?}");
    }
}

#[test]
fn running_out_as_a_season_opens_does_not_cut_the_season() {
    let mut history = noisy(25, 1, |t| {
        if t == 24 {
            5.0
        } else if t % 12 < 3 {
            300.0
        } else {
            0.0
        }
    });
    history.out_of_stock = [vec![0.0; 24], vec![1.0]].concat();
    assert_near(forecast(&history).mean[0], 300.0, 60.0);
}

#[test]
fn weekdays_that_never_appear_are_closed() {
    let working_days = ProductHistory::new((0..68).map(|t| (t % 7 < 5).then_some(f64::from(95 + t % 11))).collect());
    let own = Forecast::new(&[&working_days], Some(7), 4).products.remove(0);
    own.mean.into_iter().zip([0.0, 0.0, 100.0, 100.0]).for_each(|(mean, expected)| assert_near(mean, expected, 8.0));
}

#[test]
fn bands_hold_about_as_often_as_they_say_at_every_lead() {
    let mut random = Random::seed_from_u64(1);
    let walk = |_| {
        let mut level = 1000.0;
        let demand = |_| {
            level *= 1.0 + 0.04 * normal(&mut random);
            Some(level * (1.0 + 0.1 * normal(&mut random)))
        };
        Vec::from_iter((0..72).map(demand))
    };
    let all: Vec<Vec<Option<f64>>> = (0..1000).map(walk).collect();
    let forecast = together(&Vec::from_iter(all.iter().map(|own| ProductHistory::new(own[..60].to_vec()))));
    for lead in [0, 5, 11] {
        let holds = |(own, came): &(&ProductForecast, &Vec<Option<f64>>)| {
            let band = own.demand(lead).quantiles(&[0.1, 0.9]);
            (Some(band[0])..=Some(band[1])).contains(&came[60 + lead])
        };
        assert_near(forecast.products.iter().zip(&all).filter(holds).count() as f64 / 1000.0, 0.8, 0.06);
    }
}

/// What is estimated from 150 periods of 40 products, whose shocks last and are shared as given.
fn estimated_correlation(persistence: f64, shared: f64, seed: u64) -> Correlation {
    let mut random = Random::seed_from_u64(seed);
    let mut scores = [0.0; 40];
    let mut histories = vec![ProductHistory::default(); 40];
    for _ in 0..150 {
        let common = normal(&mut random);
        for (score, history) in scores.iter_mut().zip(&mut histories) {
            *score = persistence * *score + shared.sqrt() * common + (1.0 - shared).sqrt() * normal(&mut random);
            history.demand.push(Some(1000.0 + 30.0 * *score));
        }
    }
    Forecast::new(&Vec::from_iter(&histories), None, 6).correlation
}

#[test]
fn shocks_that_last_show_in_the_correlation_between_periods() {
    let independent = estimated_correlation(0.0, 0.0, 1);
    let lasting = estimated_correlation(0.9, 0.0, 1);
    // Even independent demand leaves some, since every lead shares the error in the level.
    assert!(independent.periods < 0.3 && independent.products < 0.03, "{independent:?}");
    assert!((0.8..0.9).contains(&lasting.periods) && lasting.products < 0.03, "{lasting:?}");
}

#[test]
fn the_share_of_shocks_that_products_have_in_common_is_estimated_without_bias() {
    const SEEDS: u32 = 64;
    for shared in [0.2, 0.5, 0.8] {
        let errors =
            Vec::from_iter((0..SEEDS).map(|seed| estimated_correlation(0.0, shared, seed.into()).products - shared));
        // One estimate has a standard deviation of up to 0.085, so this allows three standard errors of the mean.
        assert_near(errors.iter().sum::<f64>() / f64::from(SEEDS), 0.0, 0.03);
        let typical_error = (errors.iter().map(|error| error * error).sum::<f64>() / f64::from(SEEDS)).sqrt();
        assert!(typical_error < 0.1, "{typical_error} at {shared}");
    }
}

#[test]
fn thin_histories_give_something_sensible_and_say_so() {
    for (values, basis, mean) in [
        (vec![], Basis::NoValues, 0.0),
        (vec![None; 5], Basis::NoValues, 0.0),
        (vec![Some(0.0); 30], Basis::NoSales, 0.0),
        (vec![Some(7.0); 30], Basis::Constant, 7.0),
        (vec![Some(7.0)], Basis::Short, 7.0),
    ] {
        let whole = together(&[ProductHistory::new(values)]);
        let own = &whole.products[0];
        assert_eq!((own.basis, &own.mean, whole.correlation), (basis, &vec![mean; 12], Default::default()));
        assert_eq!(own.cv[0] > 0.3, basis == Basis::Short);
    }
}

#[test]
fn no_history_gives_a_forecast_that_is_not_a_usable_number() {
    let mut random = Random::seed_from_u64(1);
    let values =
        [None, Some(0.0), Some(0.0), Some(1.0), Some(-3.0), Some(40.0), Some(1e-25), Some(1e15), Some(f64::NAN)];
    let mut empty = 0;
    for round in 0..3000 {
        let products = if round % 41 == 0 { 0 } else { 1 + round % 3 };
        let periods = if round % 43 == 0 { 0 } else { 1 + round % 7 };
        let history = |_| {
            let few = [(); 3].map(|()| values[random.random_range(0..values.len())]);
            let mut history =
                ProductHistory::new((0..random.random_range(0..30)).map(|_| few[random.random_range(0..3)]).collect());
            history.out_of_stock = (0..random.random_range(0..4)).map(|_| random.random_range(-1.0..2.0)).collect();
            history
        };
        let histories = Vec::from_iter((0..products).map(history));
        let cycle = [None, Some(0), Some(2), Some(4), Some(12)][round % 5];
        let forecast = Forecast::new(&Vec::from_iter(&histories), cycle, periods);
        let numbers =
            Vec::from_iter(forecast.products.iter().flat_map(|product| product.mean.iter().chain(&product.cv)));
        assert_eq!(numbers.len(), 2 * products * periods);
        empty += usize::from(numbers.is_empty());
        let is_usable = |value: &f64| *value == 0.0 || (1e-30..=1e15).contains(value);
        assert!(numbers.into_iter().all(is_usable), "{histories:?} {forecast:?}");
        let Correlation { periods, products, .. } = forecast.correlation;
        assert!((0.0..1.0).contains(&periods) && (0.0..1.0).contains(&products));
    }
    assert!(empty < 150, "{empty} rounds of 3,000 had no forecast to check");
}
