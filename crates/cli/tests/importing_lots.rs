//! Whole units from a history, and set-up times from a table.

mod common;

use common::{PLANT, run, scratch, text};
use serde_json::{Value, json};

const WHOLE: &str = "Product,2026-01,2026-02,2026-03\nP1,3,0,4\n";

/// Whether the scenario that the command writes is in whole units, and whether it says so.
fn started(command: &[&str], history: &str) -> (bool, bool) {
    let path = scratch("whole-units.json");
    let printed = text(&[command, &["-", "--scenario", &path, "--capacity", "9"]].concat(), history);
    let scenario: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    (scenario["whole_units"] == true, printed.contains("plans in whole units"))
}

#[test]
fn a_forecast_of_whole_numbers_plans_in_whole_units_and_a_fit_only_if_asked() {
    assert_eq!(started(&["forecast"], WHOLE), (true, true));
    assert_eq!(started(&["forecast", "--json"], WHOLE), (true, true));
    assert_eq!(started(&["forecast", "--no-whole-units"], WHOLE), (false, false));
    assert_eq!(started(&["forecast"], &WHOLE.replace(",4", ",4.5")), (false, false));
    assert_eq!(started(&["fit"], WHOLE), (false, false));
    assert!(started(&["fit", "--whole-units"], WHOLE).0);
    assert!(!text(&["forecast", "-"], WHOLE).contains("whole units"));
}

#[test]
fn a_history_leaves_an_existing_plant_its_own_choice() {
    for (whole_units, history) in [(false, WHOLE.to_owned()), (true, WHOLE.replace(",4", ",4.5"))] {
        let (path, lock) = (scratch("own-choice.json"), if whole_units { 2.0 } else { 2.5 });
        let product =
            json!({"name": "P1", "demand": {"kind": "poisson", "mean": 1}, "usage": {"M": 1}, "locked": [lock]});
        let machines = json!([{"name": "M", "capacity": 9}]);
        let plant = json!({"periods": 1, "whole_units": whole_units, "machines": machines, "products": [product]});
        std::fs::write(&path, plant.to_string()).unwrap();
        let updated: Value = serde_json::from_str(&text(&["import", "-", "--into", &path], &history)).unwrap();
        assert_eq!(updated["whole_units"] == true, whole_units);
    }
}

#[test]
fn flags_say_what_set_up_times_and_capacity_are_counted_in() {
    let import = |heading: &str, flags: &[&str]| {
        let table = format!("Item,Machine,{heading}\nP1,M1,30\n");
        let output = run(&[&["import", "-", "--into", PLANT], flags].concat(), &table);
        let scenario: Value = serde_json::from_slice(&output.stdout).unwrap();
        (scenario["products"][0]["setup_time"]["M1"].as_f64().unwrap(), String::from_utf8(output.stderr).unwrap())
    };
    let (time, notes) = import("Setup", &[]);
    assert!(time == 30.0 && notes.contains("see --setup-time-unit, --capacity-unit"), "{notes}");
    assert_eq!(import("Setup", &["--setup-time-unit", "minutes"]).0, 0.5);
    assert_eq!(import("Setup (min)", &["--capacity-unit", "minutes"]).0, 30.0);
}
