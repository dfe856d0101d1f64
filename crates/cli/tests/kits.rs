//! A product that has components and no machine is made, and is nowhere called bought.

mod common;

use common::*;
use hedgeplan_core::{Method, MethodResult, Plant};
use hedgeplan_editor::draft::{Draft, Sheet};
use hedgeplan_formats::json;
use hedgeplan_report::stages;
use hedgeplan_report::table::{Cell, Table};

const KIT: &str = r#"{"periods": 2, "machines": [], "products": [
    {"name": "Kit", "margin": 9, "firm_orders": [0, 5], "unit_cost": 0.5, "lead_time": 1, "components": {"Screw": 4}},
    {"name": "Screw", "unit_cost": 0.1}]}"#;

#[test]
fn the_schedule_tells_a_kit_from_a_purchase() {
    let schedule = text(&["solve", "-", "--method", "det", "--csv"], KIT);
    assert_eq!(Vec::from_iter(schedule.lines().skip(1)), ["Kit,(no machine),5,0", "Screw,(bought),20,0"]);
}

#[test]
fn a_kit_is_listed_among_the_starts_and_not_among_the_purchases() {
    let report = json::read(KIT).unwrap().solve_with(&[Method::Det]).unwrap();
    let names = |make: fn(&Plant, &MethodResult) -> Option<Table>| {
        let rows = make(&report.plant, &report.results[0]).unwrap().rows;
        Vec::from_iter(rows.into_iter().map(|row| row[0].clone()))
    };
    assert_eq!(names(stages::purchases_now), [Cell::text("Screw")]);
    assert_eq!(names(stages::purchases), ["Screw"; 2].map(Cell::text));
    assert_eq!(names(stages::starts), ["Kit"; 2].map(Cell::text));
    assert!(report.plant.products[0].is_bought(), "in the public API, that means only that it needs no machine");
}

#[test]
fn the_editor_has_a_kit_started_and_a_purchase_ordered() {
    let draft = Draft::try_from(&json::read(KIT).unwrap()).unwrap();
    let own_plan = Sheet::OwnPlan.layout(&draft, "");
    assert_eq!([0, 1].map(|row| own_plan.row_title(&draft, row).unwrap()), ["Kit, started", "Screw, ordered"]);
}
