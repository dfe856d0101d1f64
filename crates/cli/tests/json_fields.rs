//! Every JSON field that a release has printed must still be printed, with the same type.

mod common;

use common::*;
use serde_json::Value;
use std::collections::BTreeSet;

const EVERYTHING: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../formats/tests/frozen/scenario-1.json");
const WITH_STAGES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../formats/tests/frozen/scenario-2.json");
const WITH_LOTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../formats/tests/frozen/scenario-3.json");
const WITH_LABELS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../formats/tests/frozen/scenario-4.json");
const ONE_PRODUCT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/newsvendor.json");

/// Adds a line for each value within `value`, such as `.results[].fit.gap number`.
fn collect_fields(path: &str, value: &Value, fields: &mut BTreeSet<String>) {
    let kind = match value {
        Value::Object(entries) => {
            return entries.iter().for_each(|(key, inner)| collect_fields(&format!("{path}.{key}"), inner, fields));
        }
        Value::Array(items) => {
            items.iter().for_each(|item| collect_fields(&format!("{path}[]"), item, fields));
            "list"
        }
        Value::Null => return,
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "text",
    };
    fields.insert(format!("{path} {kind}"));
}

/// Each command line with its standard input. Together they reach every optional field.
fn command_lines() -> Vec<(Vec<&'static str>, String)> {
    let over_capacity = std::fs::read_to_string(EVERYTHING)
        .unwrap()
        .replace("[100, 0, 90]", "[100, 7, 90]")
        .replace("\"safety_service_level\": 0.9", "\"safety_cover\": 1");
    let too_long_for_a_ceiling = std::fs::read_to_string(PLANT).unwrap().replace("\"periods\": 10", "\"periods\": 156");
    let history = "Month,A,B\n2026-01,10,0\n2026-02,20,\n2026-03,30,4\n";
    vec![
        (vec!["solve", PLANT, "--method", "det,sbo,dis,safety", "--log", "--json"], String::new()),
        (vec!["solve", "-", "--method", "sbo,safety,target,own", "--log", "--json"], over_capacity),
        (vec!["solve", "-", "--method", "det", "--ceiling", "--json"], too_long_for_a_ceiling),
        (vec!["rolling", EVERYTHING, "--method", "det,dis", "--periods", "1", "--json"], String::new()),
        (vec!["tradeoff", ONE_PRODUCT, "--ratios", "2", "--json"], String::new()),
        (vec!["grid", "--json"], String::new()),
        (vec!["wrong-forecast", ONE_PRODUCT, "--json"], String::new()),
        (vec!["samples", ONE_PRODUCT, "--json"], String::new()),
        (vec!["capacity", ONE_PRODUCT, "--json"], String::new()),
        (vec!["tour", ONE_PRODUCT, "--json"], String::new()),
        (vec!["fit", "-", "--json"], history.into()),
        (vec!["convert", EVERYTHING, "-"], String::new()),
        (vec!["import", "-", "--into", PLANT], "Product,Margin\nP1,7\n".into()),
        (vec!["close-period", PLANT, "--made", "9,9,9,9,9", "--sold", "1,2,3,4,5"], String::new()),
    ]
}

/// As [`command_lines`], for stages, lots, labels, forecasts and replay.
fn later_command_lines() -> Vec<(Vec<&'static str>, String)> {
    // Bolt has a spike, and Nut has no values at all.
    let month = |k: u32| {
        let sold = if k == 20 { 3000 } else { 95 + k * 7 % 11 };
        format!("{}-{:02},{sold},\n", 2024 + k / 12, k % 12 + 1)
    };
    let history = format!("Month,Bolt,Nut\n{}", (0..24).map(month).collect::<String>());
    vec![
        (vec!["solve", PLANT, "--method", "sbo", "--json"], String::new()),
        (vec!["solve", WITH_STAGES, "--json"], String::new()),
        (vec!["solve", WITH_LOTS, "--json"], String::new()),
        (vec!["lots", WITH_LOTS, "--json"], String::new()),
        (vec!["forecast", "-", "--json"], history.clone()),
        (vec!["replay", "-", "--periods", "3", "--json"], history),
        (vec!["convert", WITH_STAGES, "-"], String::new()),
        (vec!["convert", WITH_LOTS, "-"], String::new()),
        (vec!["convert", WITH_LABELS, "-"], String::new()),
        (vec!["close-period", WITH_LABELS, "--made", "50,100,10", "--sold", "290,70,0"], String::new()),
    ]
}

fn assert_still_printed(frozen: &str, command_lines: Vec<(Vec<&str>, String)>) {
    let mut printed = BTreeSet::new();
    for (arguments, input) in command_lines {
        collect_fields(arguments[0], &serde_json::from_str(&text(&arguments, &input)).unwrap(), &mut printed);
    }
    let lost: Vec<&str> = frozen.lines().filter(|field| !printed.contains(*field)).collect();
    assert!(lost.is_empty(), "no longer printed: {lost:#?}");
}

#[test]
fn every_command_still_prints_the_fields_of_release_1() {
    assert_still_printed(include_str!("frozen/json-fields-1.txt"), command_lines());
}

#[test]
fn the_fields_of_stages_lots_forecasts_and_replay_are_still_printed() {
    assert_still_printed(include_str!("frozen/json-fields-2.txt"), later_command_lines());
}
