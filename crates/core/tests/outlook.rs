//! Chances of shortage, what re-planning brings, and paired changes, against closed forms.

mod common;

use common::{assert_near, compare, paper_plant, with_setting};
use hedgeplan_core::rolling::RollingOutlook;
use hedgeplan_core::{Comparison, Method, Report, SafetyRule, run_serially};
use serde_json::{Value, json};
use statrs::distribution::{Continuous, ContinuousCDF, Normal};

/// Capacity never binds, and a spare unit costs a ninth of what a sale earns.
fn roomy(periods: usize, sd: f64) -> Value {
    json!({"periods": periods, "machines": [{"name": "Oven", "capacity": 1000}],
        "products": [{"name": "Bread", "margin": 9, "holding_cost": 1, "usage": {"Oven": 1},
                      "demand": {"kind": "normal", "mean": 100, "sd": sd}}]})
}

#[test]
fn the_chance_of_shortage_is_that_of_demand_above_supply() {
    let chances =
        |scenario: &Value, method| compare(scenario, &[method]).results[0].score.products[0].shortage_chance.clone();
    assert_near(chances(&roomy(1, 20.0), Method::Sbo)[0], 0.1, 0.004);
    assert_near(chances(&roomy(1, 20.0), Method::Det)[0], 0.5, 0.004);
    assert_eq!(chances(&roomy(3, 0.0), Method::Sbo), [0.0; 3]);
    // Where orders wait, it is the sum of two periods' demand that must be covered: 220 against a sd of 20√2.
    let mut waiting = roomy(2, 20.0);
    waiting["products"][0]["backorder_cost"] = json!(2);
    waiting["products"][0]["own_starts"] = json!([100, 120]);
    assert_near(chances(&waiting, Method::Own)[1], Normal::standard().sf(0.5f64.sqrt()), 0.004);
}

/// With room to spare, the best policy tops stock up to the newsvendor's level in every period. Safety stock at a
/// service level of 90% is that policy, so nothing beats it.
#[test]
fn replanned_stock_and_the_tuned_rival_are_the_newsvendors() {
    let report = compare(&roomy(8, 20.0), &[Method::Sbo]);
    let replanned = run_serially(RollingOutlook::new(&report), &mut ()).unwrap();
    let (normal, rival) = (Normal::standard(), &replanned.outcome.summaries[1]);
    let z = normal.inverse_cdf(0.9);
    assert_near(rival.profit.mean, 8.0 * (900.0 - 10.0 * 20.0 * normal.pdf(z)), rival.profit.half_width + 10.0);
    let Some(SafetyRule::ServiceLevel(level)) = replanned.safety_rule else { panic!("no level was tuned") };
    assert_near(level, 0.9, 0.03);
    assert!(replanned.outcome.gain(Method::Sbo, Method::Safety).unwrap().low() < 5.0);

    let (held, revised) = (&report.results[0].score, &replanned.outcome.summaries[0]);
    assert_near(replanned.stock[0].iter().map(|own| own.mean).sum::<f64>() / 8.0, revised.average_stock, 1e-9);
    // The first period is decided already, so revising changes nothing in it.
    assert_near(replanned.stock[0][0].mean, held.products[0].stock[0], replanned.stock[0][0].half_width + 0.2);
    assert!(revised.average_stock < 0.9 * held.average_stock && revised.profit.low() > held.profit.high());
}

#[test]
fn a_safety_rule_that_is_given_is_the_rivals() {
    let report = compare(&with_setting(roomy(3, 20.0), "safety_cover", json!(0.5)), &[Method::Sbo]);
    let replanned = run_serially(RollingOutlook::new(&report), &mut ()).unwrap();
    assert_eq!(replanned.safety_rule, Some(SafetyRule::Cover(0.5)));
    assert_near(replanned.outcome.summaries[1].average_stock, 50.0, 1.0);
}

fn gain_since(now: &Report, earlier: &Report) -> hedgeplan_core::Estimate {
    let paired = run_serially(Comparison::paired(earlier, now), &mut ()).unwrap();
    now.gain_since(&paired, Method::Det).unwrap()
}

#[test]
fn a_change_that_chance_has_no_part_in_is_known_exactly() {
    let earlier = compare(&paper_plant(), &[Method::Det]);
    // A certain product on a machine of its own goes first, which moves every other product's random numbers.
    let mut later = with_setting(with_setting(paper_plant(), "seed", json!(7)), "scoring_paths", json!(1000));
    later["machines"].as_array_mut().unwrap().push(json!({"name": "Own", "capacity": 10}));
    let certain =
        json!({"name": "Sure", "margin": 2, "usage": {"Own": 1}, "demand": {"kind": "normal", "mean": 5, "sd": 0}});
    later["products"].as_array_mut().unwrap().insert(0, certain);
    let later = compare(&later, &[Method::Det]);
    assert_eq!(later.gain_since(&earlier, Method::Det), None);
    for (gain, expected) in [(gain_since(&later, &earlier), 100.0), (gain_since(&earlier, &later), -100.0)] {
        assert_near(gain.mean, expected, 1e-4);
        assert_near(gain.half_width, 0.0, 1e-4);
    }
    assert!(later.results[0].score.profit.half_width > 100.0);
}

#[test]
fn a_renamed_product_keeps_its_demand_and_other_periods_are_not_compared() {
    let (earlier, mut renamed) = (compare(&roomy(2, 20.0), &[Method::Det]), roomy(2, 20.0));
    renamed["products"][0]["name"] = json!("Loaf");
    assert_eq!(compare(&renamed, &[Method::Det]).gain_since(&earlier, Method::Det), Some(Default::default()));
    assert_eq!(compare(&roomy(3, 20.0), &[Method::Det]).gain_since(&earlier, Method::Det), None);
}
