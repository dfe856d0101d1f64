//! A plant with stages, built up by one import after another.

mod common;

use common::{PLANT, run, scratch, text};
use serde_json::{Value, json};

const SAUCES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/sauce-maker.json");

/// Returns the path of the new scenario, and the notes.
fn import(table: &str, into: &str, flags: &[&str], name: &str) -> (String, String) {
    let output = run(&[&["import", "-", "--into", into], flags].concat(), table);
    let (path, notes) = (scratch(name), String::from_utf8(output.stderr).unwrap());
    assert!(output.status.success(), "{notes}");
    std::fs::write(&path, output.stdout).unwrap();
    (path, notes)
}

fn refusal(arguments: &[&str], input: &str) -> String {
    let output = run(arguments, input);
    assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
    String::from_utf8(output.stderr).unwrap()
}

fn product(path: &str, name: &str) -> Value {
    let scenario: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    scenario["products"].as_array().unwrap().iter().find(|own| own["name"] == name).unwrap().clone()
}

#[test]
fn new_components_hold_up_solving_until_other_files_have_sourced_them() {
    let (first, notes) = import("Parent,Component,Qty\nP1,Frame,1\nFrame,=Tube,3\n", PLANT, &[], "with-bill.json");
    assert!(notes.contains("a unit cost if bought, or a machine if made: Frame, =Tube"), "{notes}");
    assert_eq!(product(&first, "Frame"), json!({"name": "Frame", "components": {"=Tube": 3}}));
    assert!(refusal(&["solve", &first], "").contains("\"Frame\""));

    let routing = "Item,Op,Machine,Hours\nFrame,20,M2,2\nFrame,10,M1,1\n";
    let (second, notes) = import(routing, &first, &[], "with-routing.json");
    assert!(notes.contains("a machine if made: =Tube."), "{notes}");
    let master = "Item,Standard cost,Lead time\nFrame,9,0\n=Tube,2,10\n";
    let (third, _) = import(master, &second, &["--lead-time-unit", "days", "--bucket", "week"], "with-costs.json");
    assert_eq!(product(&third, "=Tube"), json!({"name": "=Tube", "lead_time": 2, "unit_cost": 2}));
    let frame = product(&third, "Frame");
    assert_eq!((&frame["steps"], &frame["unit_cost"]), (&json!([{"M1": 1}, {"M2": 2}]), &Value::Null));
    assert!(text(&["link", &third], "").contains('#'));
}

#[test]
fn importing_orders_twice_changes_nothing() {
    let orders = "PO,Supplier,Item,Due date,Open qty\n1,Acme,Jars,2027-05-12,500\n2,Acme,Jars,2027-04-20,100\n";
    let (once, notes) = import(orders, SAUCES, &[], "orders-once.json");
    assert!(notes.contains("from 2027-05-03") && notes.contains("Overdue"), "{notes}");
    assert_eq!(product(&once, "Jars")["receipts"], json!([100, 500, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]));
    let (twice, _) = import(orders, &once, &[], "orders-twice.json");
    assert_eq!(std::fs::read(once).unwrap(), std::fs::read(twice).unwrap());
}

#[test]
fn each_question_names_the_flag_that_settles_it() {
    let (orders, mut flags) = ("Item,Due date,Open qty\nP1,2027-02-15,5\n", vec![]);
    for answer in [["--as", "sales-orders"], ["--first-day", "2027-01-01"], ["--bucket", "month"]] {
        let cause = refusal(&[&["import", "-", "--into", PLANT], &flags[..]].concat(), orders);
        assert!(cause.contains(&format!("settle it with {}", answer[0])), "{cause}");
        flags.extend(answer);
    }
    assert_eq!(product(&import(orders, PLANT, &flags, "firm.json").0, "P1")["firm_orders"][1], 5);
    let named = ["--as", "bom", "--product-column", "B", "--component-column", "Osa"];
    let (path, _) = import("Osa,Tuote,Määrä\nP2,P1,3\n", PLANT, &named, "named.json");
    assert_eq!(product(&path, "P1")["components"], json!({"P2": 3}));
}

#[test]
fn a_loop_is_refused_by_name() {
    let refused = |table: &str| refusal(&["import", "-", "--into", PLANT], table);
    let cause = refused("Parent,Component,Qty\nP1,P2,1\nP2,P1,1\n");
    assert!(cause.contains("P1") && cause.contains("P2"), "{cause}");
}
