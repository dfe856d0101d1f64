#![allow(dead_code, reason = "each test file uses its own share of these")]

use serde_json::Value;
use std::io::Write;
use std::process::{Command, Output, Stdio};

pub const PLANT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/five-by-five.json");

pub fn run(arguments: &[&str], input: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_hedgeplan"));
    let mut child =
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A command that refuses its arguments never reads its input.
    child.stdin.take().unwrap().write_all(input.as_bytes()).ok();
    child.wait_with_output().unwrap()
}

pub fn text(arguments: &[&str], input: &str) -> String {
    let output = run(arguments, input);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Without the timings, which differ from run to run.
pub fn result(arguments: &[&str], input: &str) -> Value {
    let mut result: Value = serde_json::from_str(&text(&[arguments, &["--json"]].concat(), input)).unwrap();
    for each in result.get_mut("results").and_then(Value::as_array_mut).into_iter().flatten() {
        assert!(each["solve_seconds"].take().as_f64().unwrap() >= 0.0);
    }
    result
}

pub fn scratch(name: &str) -> String {
    format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"))
}

/// A path goes by key, by a list's index, or by the name of one of its items. `Null` where there is nothing.
pub fn at<'a>(value: &'a Value, path: &str) -> &'a Value {
    path.split('/').fold(value, |value, key| match value.as_array() {
        Some(items) => {
            let named = items.iter().find(|item| item["name"] == key);
            named.or_else(|| items.get(key.parse::<usize>().ok()?)).unwrap_or(&Value::Null)
        }
        None => &value[key],
    })
}
