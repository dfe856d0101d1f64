use hedgeplan_core::fit::{Fit, FitOptions, Suggestion};
use hedgeplan_core::scenario::{DemandSpec, Lists, Series};
use rand::SeedableRng;
use rand_distr::{Distribution, LogNormal};
use rand_xoshiro::Xoshiro256PlusPlus;

fn fit(history: &[f64], use_patterns: bool) -> (Fit, DemandSpec) {
    let mut options = FitOptions::default();
    (options.horizon, options.cycle, options.use_trend, options.use_season) = (3, Some(12), use_patterns, use_patterns);
    let history: Vec<Option<f64>> = history.iter().map(|value| Some(*value).filter(|value| !value.is_nan())).collect();
    let fitted = Fit::new(&history, options).unwrap();
    assert!(fitted.0.curve.iter().flatten().all(|value| value.is_finite()));
    fitted
}

fn noise(seed: u64, count: usize) -> Vec<f64> {
    LogNormal::from_mean_cv(100.0, 0.4)
        .unwrap()
        .sample_iter(Xoshiro256PlusPlus::seed_from_u64(seed))
        .take(count)
        .collect()
}

#[test]
fn moments_are_plain_and_skip_what_is_missing() {
    let (fit, _) = fit(&[2.0, f64::NAN, 4.0, 4.0, -2.0], false);
    assert_eq!((fit.mean, fit.sd, fit.observations), (2.0, 8f64.sqrt(), 4));
    assert!(Fit::new(&[None, None], FitOptions::default()).is_none());
}

#[test]
fn thin_histories_say_what_they_are() {
    let cases: [(&[f64], Suggestion); 5] = [
        (&[0.0; 30], Suggestion::NoDemand),
        (&[7.0; 30], Suggestion::Constant),
        (&[7.0], Suggestion::OneObservation),
        (&[0.0, 0.0, 9.0, 0.0], Suggestion::OneSale),
        (&[0.0, 5.0, 0.0, 0.0, 3.0, 5.0], Suggestion::Intermittent),
    ];
    cases.into_iter().for_each(|(history, expected)| assert_eq!(fit(history, true).0.suggestion, expected));
    let (_, demand) = fit(cases[4].0, false);
    assert_eq!(
        (demand.values, demand.weights),
        (Some(Lists::All(vec![0.0, 3.0, 5.0])), Some(Lists::All(vec![3.0, 1.0, 2.0])))
    );
    let two_humps: Vec<f64> = (0..80).map(|k| f64::from(k % 2 * 200 + 10 + k % 3)).collect();
    assert_eq!(fit(&two_humps, false).0.suggestion, Suggestion::Irregular);
}

#[test]
fn noise_is_seldom_taken_for_a_pattern_or_a_bad_fit() {
    let fits: Vec<Fit> = (0..200).map(|seed| fit(&noise(seed, 48), false).0).collect();
    assert!(fits.iter().filter(|fit| fit.has_trend || fit.has_season).count() <= 10);
    assert!(fits.iter().filter(|fit| fit.suggestion != Suggestion::LogNormal).count() <= 4);
}

#[test]
fn a_trend_and_a_season_are_offered_and_then_followed() {
    let truth = |k: usize| 500.0 + 5.0 * k as f64 + if k % 12 == 1 { 300.0 } else { 0.0 };
    let history: Vec<f64> =
        noise(1, 36).into_iter().enumerate().map(|(k, noise)| truth(k) + (noise - 100.0) / 10.0).collect();
    let (offered, flat) = fit(&history, false);
    assert!(offered.has_trend && offered.has_season && !matches!(flat.mean, Some(Series::Each(_))));
    let Some(Series::Each(forecast)) = fit(&history, true).1.mean else { panic!("the forecast is flat") };
    assert!(forecast.iter().zip(36..).all(|(value, k)| (value - truth(k)).abs() < 10.0), "{forecast:?}");
}
