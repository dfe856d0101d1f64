//! The command as other programs rely on it.

use serde_json::{Value, json};
use std::io::Write;
use std::process::{Command, Output, Stdio};

const PLANT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/five-by-five.json");

fn run(arguments: &[&str], input: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_hedgeplan"));
    let mut child =
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A command that refuses its arguments never reads its input.
    child.stdin.take().unwrap().write_all(input.as_bytes()).ok();
    child.wait_with_output().unwrap()
}

fn text(arguments: &[&str], input: &str) -> String {
    let output = run(arguments, input);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Without the timings, which differ from run to run.
fn result(arguments: &[&str], input: &str) -> Value {
    let mut result: Value = serde_json::from_str(&text(&[arguments, &["--json"]].concat(), input)).unwrap();
    for each in result.get_mut("results").and_then(Value::as_array_mut).into_iter().flatten() {
        assert!(each["solve_seconds"].take().as_f64().unwrap() >= 0.0);
    }
    result
}

fn scratch(name: &str) -> String {
    format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"))
}

#[test]
fn solve_prints_the_agreed_fields() {
    let result = result(&["solve", PLANT], "");
    let methods: Vec<&Value> = result["results"].as_array().unwrap().iter().map(|each| &each["method"]).collect();
    assert_eq!((json!(methods), &result["warnings"]), (json!(["det", "sbo", "dis"]), &json!([])));
    let sbo = &result["results"][1];
    assert_eq!((&sbo["status"], &sbo["engine"]), (&json!("converged"), &json!("gradient")));
    assert!(
        (sbo["expected_profit"]["mean"].as_f64().unwrap() - 290_540.0).abs()
            < 2.0 * sbo["expected_profit"]["half_width"].as_f64().unwrap()
    );
    assert_eq!(result["results"][0]["plan"][0], json!({"product": "P1", "machine": "M1", "quantity": vec![200.0; 10]}));
    assert_eq!(
        (&sbo["capacity_value"][4]["machine"], sbo["capacity_value"][4]["value"].as_array().unwrap().len()),
        (&json!("M5"), 10)
    );
    assert!(text(&["solve", PLANT], "").contains("more than planning to the forecast"));
}

#[test]
fn a_file_a_pipe_a_link_a_workbook_and_any_thread_count_give_one_result() {
    let (expected, link, workbook) =
        (result(&["solve", PLANT, "--threads", "1"], ""), text(&["link", PLANT], ""), scratch("plant.xlsx"));
    assert!(link.starts_with('#'));
    assert_eq!(
        result(&["solve", "-", "--threads", "5", "--workbook", &workbook], &std::fs::read_to_string(PLANT).unwrap()),
        expected
    );
    assert_eq!(result(&["solve", &format!("https://example.org/a/{}", link.trim())], ""), expected);
    assert_eq!(result(&["solve", &workbook], ""), expected);
    assert_ne!(result(&["solve", PLANT, "--seed", "2"], ""), expected);
}

#[test]
fn bad_input_gives_status_2_a_cause_and_no_output() {
    let cases: [(&[&str], &str, &str); 9] = [
        (&["solve", "-"], "{\"periods\": 1,", "standard input: not valid JSON"),
        (&["solve", "missing.json"], "", "missing.json: cannot be read"),
        (&["solve", "#1.AAAA"], "", "link: this link is cut short or damaged"),
        (&["solve", PLANT, "--method", "own"], "", "no product has an own_plan"),
        (&["solve", PLANT, "--fill-rate", "195"], "", "must be from 0% to 100%"),
        (&["tradeoff", PLANT, "--ratios", "1,0"], "", "--ratios"),
        (&["capacity", PLANT, "--machine", "M9"], "", "no machine named \"M9\""),
        (&["close-period", PLANT, "--made", "1", "--sold", "1"], "", "--made has 1 values"),
        (&["fit", "-"], "Product,Date,Qty\nA,01/02/2026,1\nA,03/02/2026,2\n", "--dates day-first"),
    ];
    for (arguments, input, cause) in cases {
        let output = run(arguments, input);
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{arguments:?}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(cause), "{}", String::from_utf8_lossy(&output.stderr));
    }
}

#[test]
fn studies_print_their_points() {
    let rolling = result(&["rolling", PLANT, "--periods", "2", "--method", "det,safety"], "");
    assert_eq!((&rolling["periods_scored"], rolling["results"][1].get("plan")), (&json!(2), None));
    let tradeoff = result(&["tradeoff", PLANT, "--ratios", "2,36"], "");
    let point = &tradeoff["points"][4];
    assert_eq!((&point["ratio"], &point["method"]), (&json!(36.0), &json!("sbo")));
    let solved = &result(&["solve", PLANT], "")["results"][1];
    assert!(["expected_profit", "average_stock", "average_lost_sales"].iter().all(|key| point[key] == solved[key]));
    for (arguments, lines) in [(&["wrong-forecast"][..], 37), (&["samples", PLANT], 25), (&["capacity", PLANT], 10)] {
        assert_eq!(text(&[arguments, &["--csv"]].concat(), "").lines().count(), lines);
    }
    assert_eq!(result(&["tour", PLANT], "")["status"], "converged");
}

#[test]
fn a_history_becomes_a_scenario_that_solves() {
    let (history, scenario) = ("Month,A,B\n2026-01,10,0\n2026-02,20,\n2026-03,30,4\n", scratch("fitted.json"));
    let fitted = result(&["fit", "-", "--scenario", &scenario, "--capacity", "40", "--periods", "2"], history);
    let [a, b] = [0, 1].map(|k| ["name", "mean", "sd", "observations"].map(|key| fitted["products"][k][key].clone()));
    assert_eq!(json!([a, b]), json!([["A", 20.0, 10.0, 3], ["B", 2.0, 8f64.sqrt(), 2]]));
    let updated = text(&["import", "-", "--into", &scenario], "Product,Margin\na,7\n");
    let solved = result(&["solve", "-", "--method", "det"], &updated);
    assert_eq!(
        (&solved["periods"], &solved["results"][0]["fit"]["objective"].as_f64().unwrap().round()),
        (&json!(["2026-04", "2026-05"]), &284.0)
    );
}
