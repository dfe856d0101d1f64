use hedgeplan_core::run_serially;
use hedgeplan_core::study::TourRecording;
use hedgeplan_report::baker::{Baker, Lesson};

fn lesson([margin, leftover_cost, forecast, spread]: [f64; 4]) -> Lesson {
    Lesson::new(Baker { margin, leftover_cost, forecast, spread }).unwrap()
}

/// With `s² = ln(1 + cv²)` and `z = (ln(q / mean) + s² / 2) / s`, the best bake has `Φ(z) = m / (m + c)`, and a bake
/// earns `m q - (m + c) (q Φ(z) - mean Φ(z - s))`. The figures are from Python's `statistics.NormalDist`.
#[test]
fn the_lesson_agrees_with_the_newsvendors_closed_form() {
    let cases = [
        ([4.0, 1.0, 100.0, 40.0], [128.406, 337.9687, 323.6257, 0.42363]),
        ([1.0, 3.0, 100.0, 40.0], [71.6011, 57.8523, 38.9006, 0.42363]),
        ([9.0, 0.5, 2000.0, 15.0], [2518.466, 17656.9375, 16870.3806, 0.47027]),
        // The oven is full first.
        ([50.0, 1.0, 40.0, 100.0], [120.0, 1799.03, 1341.5025, 0.3386]),
    ];
    for (figures, exact) in cases {
        let Lesson { best, at_forecast, .. } = lesson(figures);
        for (found, exact) in [best.loaves, best.profit, at_forecast.profit, at_forecast.chance].into_iter().zip(exact)
        {
            assert!((found / exact - 1.0).abs() < 3e-4, "{figures:?}: {found} against {exact}");
        }
    }
}

#[test]
fn the_advice_follows_the_numbers() {
    for (figures, verdict, reason) in [
        ([4.0, 1.0, 100.0, 40.0], "28 more than the forecast", "42% of 4, or 1.69"),
        ([1.0, 3.0, 100.0, 40.0], "28 fewer than the forecast", "It is not worth baking"),
        ([1.0, 1.0, 100.0, 1.0], "the forecast happens to be best", "on 50% of Saturdays"),
        ([4.0, 0.0, 100.0, 5.0], "Bake 300", "until the oven is full"),
    ] {
        let lesson = lesson(figures);
        assert!(lesson.verdict().contains(verdict), "{}", lesson.verdict());
        assert!(lesson.reasoning().contains(reason), "{}", lesson.reasoning());
    }
}

#[test]
fn at_every_extreme_the_solver_ends_at_the_top_of_the_lessons_curve() {
    let ranges = [Baker::MARGINS, Baker::LEFTOVER_COSTS, Baker::FORECASTS, Baker::SPREADS];
    for corner in 0..1 << ranges.len() {
        let lesson =
            lesson(std::array::from_fn(|k| if corner >> k & 1 == 0 { *ranges[k].start() } else { *ranges[k].end() }));
        let scenario = lesson.baker.scenario();
        let tour = run_serially(TourRecording::new(scenario.validate().unwrap().into()).unwrap(), &mut ()).unwrap();
        let last = tour.frames.last().unwrap();
        assert_eq!(tour.curves.len(), last.log.sample);
        let shortfall = 1.0 - last.log.profit / lesson.best.profit;
        assert!(shortfall.abs() < 0.1, "{:?}: {} against {:?}", lesson.baker, last.log.profit, lesson.best);
    }
}
