//! The fields of a plant with stages: their faults, their defaults, and what closing a period does to them.

use hedgeplan_core::scenario::{Actual, Scenario, Series};
use serde_json::{Value, json};

/// Sauce is filled from base, which is cooked from tomatoes. Each change is to a product, by its position.
fn sauce(changes: &[(usize, &str, Value)]) -> Scenario {
    let mut scenario = json!({"periods": 4, "margin_to_holding": 10,
    "machines": [{"name": "Kettle", "capacity": 100, "cost": 2}, {"name": "Filler", "capacity": 80}],
    "products": [
        {"name": "Sauce", "margin": 20, "usage": {"Filler": 1}, "components": {"Base": 2}, "demand": {"kind": "poisson", "mean": 30}},
        {"name": "Base", "usage": {"Kettle": 0.5}, "components": {"Tomatoes": 3}, "yield": 0.8},
        {"name": "Tomatoes", "unit_cost": 1, "lead_time": 2, "initial_stock": 300},
    ]});
    for (product, field, value) in changes {
        scenario["products"][product][field] = value.clone();
    }
    serde_json::from_value(scenario).unwrap()
}

#[test]
fn each_fault_names_its_place_and_cause() {
    for (product, field, value, expected) in [
        (2, "components", json!({"Sauce": 1}), r#"circular: "Sauce" needs "Base" needs "Tomatoes" needs "Sauce""#),
        (
            1,
            "components",
            json!({"Base": 1}),
            r#"products[1].components (product "Base", component "Base"): the bill of materials is circular: "Base" needs "Base""#,
        ),
        (0, "components", json!({"Bass": 1}), r#"(product "Sauce", component "Bass"): unknown component"#),
        (0, "components", json!({"Base": 0}), r#"component "Base"): must be above 0"#),
        (0, "steps", json!([{"Filler": 1}]), r#"products[0].steps (product "Sauce"): give usage or steps, not both"#),
        (2, "steps", json!([{"Filler": 1}, {}]), "step 2): this step has no machine"),
        (2, "steps", json!([{"Oven": 1}]), r#"step 1, machine "Oven"): unknown machine"#),
        (2, "lead_time", json!(-1), r#"lead_time (product "Tomatoes"): cannot be negative"#),
        (2, "lead_time", json!(1.5), "must be a whole number of periods, but is 1.5"),
        (1, "yield", json!(95), "such as 0.95 for 95%"),
        (2, "unit_cost", Value::Null, "or a unit cost if it is bought"),
        (2, "end_value", json!(1.2), r#"end_value (product "Tomatoes"): is more than the product costs"#),
        (0, "locked", json!([1, 2]), "has 2 entries"),
        (
            0,
            "locked",
            json!([null, null, null, 90]),
            r#"locked (product "Sauce", period 4): this lock cannot be met: machine "Filler" is 10 short of capacity in period 4"#,
        ),
        (
            0,
            "locked",
            json!([null, 50, null, null]),
            r#"period 2): this lock cannot be met: "Tomatoes" is 75 short in period 2"#,
        ),
    ] {
        let message = sauce(&[(product, field, value)]).validate().unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn the_later_of_two_locks_that_share_a_material_is_blamed() {
    let faults = sauce(&[(0, "locked", json!([30, 30, null, null]))]).validate().unwrap_err();
    assert_eq!(faults.0[0].period, Some(1));
}

#[test]
fn a_lock_may_take_all_that_there_is() {
    let report = sauce(&[(0, "locked", json!([null, 40, null, 80]))]).solve().unwrap();
    assert!(report.results.iter().all(|own| own.solution.plan.production(0)[..2] == [0.0, 40.0]));
}

#[test]
fn chains_have_a_limit() {
    let chain = |levels: usize| {
        let product = |i: usize| {
            let components = if i + 1 < levels { json!({format!("P{}", i + 1): 1}) } else { json!({}) };
            json!({"name": format!("P{i}"), "unit_cost": 1, "components": components})
        };
        serde_json::from_value::<Scenario>(
            json!({"periods": 2, "machines": [], "products": Vec::from_iter((0..levels).map(product))}),
        )
        .unwrap()
    };
    assert!(chain(20).validate().is_ok());
    assert!(
        chain(21)
            .validate()
            .unwrap_err()
            .to_string()
            .ends_with("21 levels of components are more than the limit of 20")
    );
}

#[test]
fn a_component_is_held_at_what_has_gone_into_it() {
    let plant = sauce(&[]).validate().unwrap();
    let holding =
        |plant: &hedgeplan_core::Plant| Vec::from_iter(plant.products.iter().map(|product| product.holding[0]));
    // Base takes 3 in tomatoes and 1 in the kettle, for 0.8 of a unit.
    assert_eq!((holding(&plant), holding(&plant.with_ratio(5.0))), (vec![2.0, 0.5, 0.1], vec![4.0, 1.0, 0.2]));
}

#[test]
fn closing_a_period_uses_up_components_and_turns_open_lots_into_receipts() {
    let scenario = sauce(&[
        (2, "receipts", json!([50, 60, 70, 80])),
        (0, "firm_orders", json!([9, 8, 7, 6])),
        (0, "locked", json!([30, 5, null, 1])),
    ]);
    let actuals = |base: f64| [(30.0, 25.0), (base, 0.0), (400.0, 0.0)].map(|(made, sold)| Actual { made, sold });
    let next = scenario.close_period(&actuals(100.0)).unwrap().products;
    assert_eq!(Vec::from_iter(next.iter().map(|own| own.initial_stock.unwrap())), [5.0, 20.0, 50.0]);
    assert_eq!(next[2].receipts, Some(Series::Each(vec![60.0, 470.0, 80.0, 0.0])));
    assert_eq!(next[0].firm_orders, Some(Series::Each(vec![8.0, 7.0, 6.0, 0.0])));
    assert_eq!(next[0].locked, [Some(5.0), None, Some(1.0), None]);
    let refusal = scenario.close_period(&actuals(50.0)).unwrap_err().to_string();
    assert!(
        refusal.ends_with(r#"(product "Base"): 60 went into other products, but only 40 were in stock or arrived"#),
        "{refusal}"
    );
}
