//! Every JSON field that a release has printed must still be printed, with the same type.

mod common;

use common::*;
use serde_json::Value;
use std::collections::BTreeSet;

const EVERYTHING: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../formats/tests/frozen/scenario-1.json");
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

#[test]
fn every_command_still_prints_the_fields_of_release_1() {
    let mut printed = BTreeSet::new();
    for (arguments, input) in command_lines() {
        collect_fields(arguments[0], &serde_json::from_str(&text(&arguments, &input)).unwrap(), &mut printed);
    }
    let lost: Vec<&str> =
        include_str!("frozen/json-fields-1.txt").lines().filter(|field| !printed.contains(*field)).collect();
    assert!(lost.is_empty(), "no longer printed: {lost:#?}");
}
