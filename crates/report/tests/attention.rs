use hedgeplan_core::rolling::RollingOutlook;
use hedgeplan_core::scenario::Scenario;
use hedgeplan_core::{Method, Report, run_serially};
use hedgeplan_report::attention::{Attention, Place};
use hedgeplan_report::risks::Kind;
use hedgeplan_report::{outlook, what_if};

fn solved(products: &str) -> Report {
    let scenario = format!(
        r#"{{"periods": ["May", "June", "July", "August"], "currency": "€",
            "machines": [{{"name": "Press", "capacity": 100, "unit": "hours"}}, {{"name": "Lathe", "capacity": 900}}],
            "products": [{products}]}}"#
    );
    serde_json::from_str::<Scenario>(&scenario).unwrap().solve().unwrap()
}

fn certain(name: &str, mean: f64, rest: &str) -> String {
    format!(r#"{{"name": "{name}", "demand": {{"kind": "normal", "mean": {mean}, "sd": 0}}, {rest}}}"#)
}

#[test]
fn risks_are_ranked_with_their_figures_causes_and_remedies() {
    let products = [
        certain("Old", 0.0, r#""usage": {"Lathe": 1}, "holding_cost": 1, "initial_stock": 5"#),
        certain("Heap", 10.0, r#""usage": {"Lathe": 1}, "holding_cost": 1, "initial_stock": 60"#),
        certain("Cheap", 40.0, r#""usage": {"Press": 1}, "margin": 2, "initial_stock": 60"#),
        certain("Dear", 110.0, r#""usage": {"Press": 1}, "margin": 10, "holding_cost": 1"#),
        certain("Late", 20.0, r#""usage": {"Lathe": 1}, "margin": 3, "lead_time": 1"#),
        certain("Fine", 20.0, r#""usage": {"Lathe": 1}, "initial_stock": 30"#),
    ];
    let report = solved(&products.join(","));
    let attention = Attention::new(&report, report.recommended());
    let line = |risk| {
        let advice = attention.advice(risk);
        [attention.name(risk), &attention.stake(risk), &attention.facts(risk), &advice.cause].join(" | ")
    };
    let expected = [
        "Dear | €400 at stake | 100% chance in May · 90.9% served · no stock now | No room on Press",
        "Cheap | €200 at stake | 100% chance in June · 37.5% served · stock for 1.5 periods | No room on Press, where other work earns more",
        "Late | €60.0 at stake | 100% chance in May · 75.0% served · no stock now | Nothing started now arrives in time",
        "Press |  | In May to August | Having one more hour in each would earn €40.0",
        "Heap | €140 to hold | 60 in stock · stock for 6.0 periods | More is in stock than will be needed soon",
        "Old | €20.0 to hold | 5 in stock | Next to no demand is forecast",
    ];
    assert_eq!(Vec::from_iter(attention.risks.iter().map(line)), expected);
    assert_eq!(attention.advice(&attention.risks[1]).place, Place::Margin(2));
    assert_eq!(attention.table().headers[6], "At stake, €");
}

#[test]
fn a_slow_mover_that_is_never_served_is_listed_and_a_plan_without_a_buffer_is_blamed() {
    let report = solved(
        r#"{"name": "Rare", "usage": {"Lathe": 1}, "margin": 1, "holding_cost": 5, "demand": {"kind": "poisson", "mean": 0.1}},
           {"name": "Gone", "usage": {"Lathe": 1}, "margin": 1, "holding_cost": 5, "demand": {"kind": "poisson", "mean": 0.001}},
           {"name": "Usual", "usage": {"Lathe": 1}, "margin": 36, "demand": {"kind": "normal", "mean": 100, "sd": 20}}"#,
    );
    let [risk, gone] = &Attention::new(&report, report.recommended()).risks[..] else { panic!("only Rare is at risk") };
    assert_eq!((&gone.kind, gone.subject), (&Kind::Dormant, 1));
    let Kind::RunsOut { period: 0, chance } = risk.kind else { panic!("{risk:?}") };
    assert!((chance - (1.0 - (-0.1f64).exp())).abs() < 1e-3 && (risk.at_stake - 0.4).abs() < 1e-2, "{risk:?}");
    let to_forecast = Attention::new(&report, report.result(Method::Det).unwrap());
    assert_eq!(to_forecast.advice(&to_forecast.risks[0]).place, Place::RecommendedPlan);
}

#[test]
fn a_lock_costs_the_margin_that_it_gives_up() {
    let lid = |rest: &str| solved(&certain("Lid", 50.0, &format!(r#""usage": {{"Press": 1}}, "margin": 10 {rest}"#)));
    let (free, locked) = (lid(""), lid(r#", "locked": [20, null, null, null]"#));
    assert!(what_if::differ_only_in_locks(&locked.plant, &free.plant));
    assert!(!what_if::differ_only_in_locks(&locked.plant, &lid(r#", "initial_stock": 1"#).plant));
    let cost = |now, earlier| what_if::cost_since(now, earlier, Method::Det).unwrap();
    assert_eq!(cost(&locked, &free), "costs €300.0 ± 0.0 of expected profit");
    assert_eq!(cost(&free, &locked), "gains €300.0 ± 0.0 of expected profit");
    let attention = Attention::new(&locked, locked.recommended());
    assert_eq!(attention.advice(&attention.risks[0]).place, Place::Lock(0, 0));
}

#[test]
fn other_work_is_not_said_to_earn_more_where_margins_are_equal() {
    let report = solved(&["A", "B"].map(|name| certain(name, 500.0, r#""usage": {"Press": 1}"#)).join(","));
    let attention = Attention::new(&report, report.recommended());
    assert!(attention.is_severe(&attention.risks[0]));
    assert_eq!(attention.advice(&attention.risks[0]).cause, "No room on Press");
}

#[test]
fn a_product_that_makes_way_for_a_promise_is_told_so_and_so_is_the_rivals_advantage() {
    let promised = certain("Promised", 60.0, r#""usage": {"Press": 1}, "margin": 1, "fill_rate_target": 0.99"#);
    let report = solved(&[promised, certain("Dear", 100.0, r#""usage": {"Press": 1}, "margin": 10"#)].join(","));
    let attention = Attention::new(&report, report.recommended());
    assert_eq!(attention.advice(&attention.risks[0]).cause, "What it needs goes to meet fill-rate targets");
    let replanned = run_serially(RollingOutlook::new(&report), &mut ()).unwrap();
    let sentence = outlook::against_safety_stock(&report, &replanned).unwrap();
    assert!(sentence.contains("less than tuned safety stock. That is not held to your target"), "{sentence}");
}

#[test]
fn the_cause_is_that_of_the_period_named() {
    let scenario = r#"{"periods": 4, "machines": [{"name": "Press", "capacity": [500, 0, 500, 500]}],
        "products": [{"name": "Lid", "margin": 2, "holding_cost": 1, "usage": {"Press": 1}, "locked": [190, null, null, null],
                      "demand": {"kind": "normal", "mean": [100, 100, 300, 300], "sd": [0, 0, 100, 100]}}]}"#;
    let report = serde_json::from_str::<Scenario>(scenario).unwrap().solve().unwrap();
    let attention = Attention::new(&report, report.recommended());
    // More is lost later, by choice. But period 2 is short because of the lock before its shutdown.
    assert!(matches!(attention.risks[0].kind, Kind::RunsOut { period: 1, .. }));
    assert_eq!(attention.advice(&attention.risks[0]).place, Place::Lock(0, 0));
}
