//! The command as other programs rely on it.

mod common;

use common::*;
use serde_json::{Value, json};

#[test]
fn solve_prints_the_agreed_fields() {
    let result = result(&["solve", PLANT], "");
    let methods: Vec<&Value> = result["results"].as_array().unwrap().iter().map(|each| &each["method"]).collect();
    assert_eq!((json!(methods), &result["warnings"]), (json!(["det", "sbo", "dis"]), &json!([])));
    let sbo = &result["results"][1];
    assert_eq!((&sbo["status"], &sbo["engine"]), (&json!("converged"), &json!("gradient")));
    // The true optimum, by exact expectation: see the core's `tests/reference/README.md`.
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
    assert_eq!(result(&["tour", PLANT], "")["status"], "converged");
}

#[test]
fn a_study_has_the_same_figures_in_csv_as_in_json() {
    // Six errors by two forecasts by three methods; eight sample sizes by three methods; nine capacities.
    for (arguments, count) in [(&["wrong-forecast"][..], 36), (&["samples", PLANT], 24), (&["capacity", PLANT], 9)] {
        let (csv, printed) = (text(&[arguments, &["--csv"]].concat(), ""), result(arguments, ""));
        let mut reader = csv::Reader::from_reader(csv.as_bytes());
        let headers = reader.headers().unwrap().clone();
        let rows: Vec<csv::StringRecord> = reader.records().map(Result::unwrap).collect();
        let points = printed["points"].as_array().unwrap();
        assert_eq!((rows.len(), points.len()), (count, count));
        for (row, point) in rows.iter().zip(points) {
            for (header, pointer) in [
                ("Expected profit", "/expected_profit/mean"),
                ("Expected profit (95% half-width)", "/expected_profit/half_width"),
                ("Average stock", "/average_stock"),
                ("Fill rate", "/fill_rate"),
            ] {
                let cell = &row[headers.iter().position(|own| own == header).unwrap()];
                assert_eq!(cell.parse::<f64>().ok(), point.pointer(pointer).unwrap().as_f64(), "{header}");
            }
        }
    }
}

#[test]
fn a_history_becomes_a_scenario_that_solves() {
    let (history, scenario) = ("Month,A,B\n2026-01,10,0\n2026-02,20,\n2026-03,30,4\n", scratch("fitted.json"));
    let fitted = result(&["fit", "-", "--scenario", &scenario, "--capacity", "40", "--periods", "2"], history);
    let [a, b] = [0, 1].map(|k| ["name", "mean", "sd", "observations"].map(|key| fitted["products"][k][key].clone()));
    assert_eq!(json!([a, b]), json!([["A", 20.0, 10.0, 3], ["B", 2.0, 8f64.sqrt(), 2]]));
    let updated = text(&["import", "-", "--into", &scenario], "Product,Margin\na,7\n");
    let solved = result(&["solve", "-", "--method", "det"], &updated);
    // Two months of A's mean of 20 at a margin of 7, and of B's mean of 2 at the default margin of 1.
    assert_eq!(
        (&solved["periods"], &solved["results"][0]["fit"]["objective"].as_f64().unwrap().round()),
        (&json!(["2026-04", "2026-05"]), &284.0)
    );
}
