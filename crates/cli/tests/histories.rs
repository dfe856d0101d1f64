//! `forecast` and `replay`, from a file to their output.

mod common;

use common::*;
use serde_json::{Value, json};

/// Bolt was out of stock in May. Nut has no values at all.
fn sales() -> String {
    let line = |month: u32| {
        let (sold, days_out) = if month == 5 { (0, 31) } else { (95 + month * 7 % 11, 0) };
        format!("Bolt,2025-{month:02},{sold},{days_out}\nNut,2025-{month:02},,\n")
    };
    format!("Product,Month,Units Sold,Days Out of Stock\n{}", (1..=12).map(line).collect::<String>())
}

#[test]
fn a_forecast_has_its_bands_and_findings_and_its_scenario_keeps_the_history() {
    let file = scratch("forecast.xlsx");
    let printed = result(&["forecast", "-", "--periods", "3", "--scenario", &file, "--capacity", "150"], &sales());
    let [bolt, nut] = [0, 1].map(|k| &printed["products"][k]);
    let [low, mean, high] = ["p10", "mean", "p90"].map(|field| bolt[field][2].as_f64().unwrap());
    assert!(90.0 < low && low < mean && mean < high && high < 112.0, "{bolt}");
    assert_eq!(
        (&bolt["findings"][0]["kind"], &bolt["findings"][0]["period"]),
        (&json!("stock_out"), &json!("2025-05"))
    );
    assert_eq!((&nut["model"], &nut["mean"]), (&json!("no history"), &json!([0.0, 0.0, 0.0])));
    assert!(printed["warnings"].to_string().contains("Nut: The history is empty"));

    let closed = run(&["close-period", &file, "--made", "150,0", "--sold", "104,0"], "");
    assert!(String::from_utf8_lossy(&closed.stderr).contains("Sales against the forecast in 2026-01"));
    let next: Value = serde_json::from_slice(&closed.stdout).unwrap();
    assert_eq!((&next["products"][0]["history"]["demand"][12], &next["periods"][2]), (&json!(104), &json!("2026-04")));

    let overruled = result(&["forecast", "-", "--overrule", "stock-out,spike"], &sales());
    assert!(overruled["products"][0]["p10"][2].as_f64().unwrap() < 80.0);
}

#[test]
fn a_replay_runs_on_the_plant_that_is_given() {
    let plant = scratch("replayed.json");
    let product =
        |name: &str| json!({"name": name, "margin": 10, "usage": {"M": 1}, "demand": {"kind": "poisson", "mean": 1}});
    let scenario = json!({"periods": 3, "machines": [{"name": "M", "capacity": 50}], "products": [product("bolt"), product("Washer")]});
    std::fs::write(&plant, scenario.to_string()).unwrap();
    let printed: Value =
        serde_json::from_str(&text(&["replay", "-", "--into", &plant, "--periods", "4", "--json"], &sales())).unwrap();
    // Demand is twice the capacity, so every method sells all that it can make.
    let results = printed["results"].as_array().unwrap();
    assert!(results.len() == 4 && results.iter().all(|own| own["profit"]["mean"] == 2000.0), "{printed}");
    assert!(printed["warnings"].to_string().contains("has a history: 1"));
    assert!(text(&["replay", "-"], &sales()).contains("proves little"));
    assert_eq!(run(&["replay", "-", "--periods", "11"], &sales()).status.code(), Some(2));
}
