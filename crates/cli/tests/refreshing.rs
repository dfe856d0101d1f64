//! Next week's exports, into the scenario that last week's gave.

mod common;
#[allow(dead_code, reason = "each test file uses its own share of these")]
#[path = "common/loading.rs"]
mod loading;

use loading::{command, load, refresh};
use serde_json::{Value, json};

const SALES: &str = "Week,A,B\n2027-W01,100,40\n2027-W02,110,50\n2027-W03,90,45\n2027-W04,100,45\n";
const PURCHASES: &str = "PO number,Item,Open qty,Due date\nP1,A,10,2027-02-03\nP2,B,20,2027-02-10\n";
const WORK: &str = "Work order,Item,Qty,Finish date\nW1,A,5,2027-02-11\n";

fn plant() -> Value {
    let tables = [
        ("sales.csv", SALES),
        ("items.csv", "Item,Sales price,Standard cost\nA,5,3\nB,6,2\n"),
        ("routing.csv", "Item,Machine,Hours\nA,Line,0.1\nB,Line,0.2\n"),
        ("machines.csv", "Machine,Hours\nLine,40\n"),
        ("stock.csv", "Item,On hand\nA,30\nB,8\n"),
        ("po.csv", PURCHASES),
        ("wo.csv", WORK),
    ];
    load(&tables, "--periods 4").scenario
}

#[test]
fn a_grown_history_closes_its_periods_and_choices_stay_with_theirs() {
    let mut plant = plant();
    plant["products"][0]["demand"]["mean"][2] = json!(777);
    plant["products"][0]["locked"] = json!([5, null, null, 60]);
    plant["products"][1]["demand"]["mean"][3] = json!(555);
    plant["machines"][0]["capacity"] = json!([40, 40, 40, 32]);
    let forecast = plant["products"][0]["demand"]["mean"][0].clone();

    // Only the last weeks, under another name and in another order of columns.
    let next = refresh(&plant, &[("export 17.csv", "B,Week,A\n46,2027-W04,101\n50,2027-W05,95\n55,2027-W06,99\n")], "");
    next.says("closes 2 periods").says("no table gave its stock");
    assert_eq!(next.at("periods"), &json!(["2027-W07", "2027-W08", "2027-W09", "2027-W10"]));
    assert_eq!(next.at("products/A/history/demand"), &json!([100, 110, 90, 101, 95, 99]));
    assert_eq!(next.at("products/A/history/planned_on/0"), &forecast);
    assert_eq!([next.at("products/A/demand/mean/0"), next.at("products/B/demand/mean/1")], [777.0, 555.0]);
    assert!(next.at("products/B/demand/mean/2").as_f64() < Some(100.0));
    assert_eq!(next.at("products/A/locked"), &json!([null, 60, null, null]));
    assert_eq!([next.at("machines/0/capacity/0"), next.at("machines/0/capacity/1")], [40.0, 32.0]);
}

#[test]
fn the_same_exports_again_change_nothing() {
    let plant = plant();
    assert_eq!(refresh(&plant, &[("sales.csv", SALES), ("po.csv", PURCHASES)], "").scenario, plant);
}

#[test]
fn what_a_snapshot_no_longer_lists_is_zero_but_another_source_still_counts() {
    let plant = plant();
    assert_eq!(common::at(&plant, "products/A/receipts"), &json!([10, 5, 0, 0]));
    let fresh = [("s.csv", "On hand,Item\n12,B\n"), ("p.csv", "PO number,Item,Open qty,Due date\nP3,A,7,2027-02-12\n")];
    let next = refresh(&plant, &fresh, "");
    assert_eq!([next.at("products/A/initial_stock"), next.at("products/B/initial_stock")], [0.0, 12.0]);
    assert_eq!([next.at("products/A/receipts"), next.at("products/B/receipts")], [&json!([0, 12, 0, 0]), &Value::Null]);
    let none = refresh(&plant, &[("p.csv", "PO number,Item,Open qty,Due date\n")], "");
    assert_eq!(none.at("products/A/receipts"), &json!([0, 5, 0, 0]));

    // An import changes only the products that its file has.
    assert_eq!(command("import", &fresh[..1], Some(&plant), "").at("products/A/initial_stock"), 30.0);
}

#[test]
fn a_second_table_of_the_same_stock_is_asked_about() {
    let plant = plant();
    let other = [("depot.csv", "Material,Unrestricted\nA,4\n")];
    refresh(&plant, &other, "").asks("--replaces own");
    let added = refresh(&plant, &other, "--replaces own");
    assert_eq!([added.at("products/A/initial_stock"), added.at("products/B/initial_stock")], [34.0, 8.0]);
    assert_eq!(
        refresh(&added.scenario, &[("stock.csv", "Item,On hand\nA,1\n")], "").at("products/A/initial_stock"),
        5.0
    );
    let replaced = refresh(&plant, &other, "--replaces all");
    assert_eq!([replaced.at("products/A/initial_stock"), replaced.at("products/B/initial_stock")], [4.0, 0.0]);
    refresh(&plant, &[("old.csv", SALES), ("new.csv", SALES)], "").asks("--replaces");
}

#[test]
fn histories_of_several_years_join() {
    let joined = load(
        &[
            ("2026.csv", "Month,A\n2026-11,1\n2026-12,2\n"),
            ("2027.csv", "Month,A,B\n2027-01,3,8\n2027-02,4,9\n2027-03,5,9\n"),
        ],
        "",
    );
    assert_eq!(joined.at("products/A/history/demand"), &json!([1, 2, 3, 4, 5]));
    assert_eq!(joined.at("products/B/history/demand"), &json!([null, null, 8, 9, 9]));
    assert_eq!([joined.at("history/periods/0"), joined.at("periods/0")], ["2026-11", "2027-04"]);
}

#[test]
fn new_and_vanished_products_are_listed_and_a_choice_is_remembered() {
    let fresh = [
        ("items.csv", "Item,Sales price,Standard cost\nA,5,3\nC,9,4\n"),
        ("sales.csv", "Week,A,B,C\n2027-W04,100,45,\n2027-W05,90,0,12\n"),
        ("routing.csv", "Item,Machine,Hours\nA,Line,0.1\nC,Line,0.3\n"),
    ];
    let names = |outcome: &loading::Outcome| {
        Vec::from_iter(
            outcome
                .at("products")
                .as_array()
                .unwrap()
                .iter()
                .map(|product| product["name"].as_str().unwrap().to_owned()),
        )
    };
    let kept = refresh(&plant(), &fresh, "");
    kept.says("unless --retire names them: C.").says("kept unless --retire names them: B.");
    assert_eq!(names(&kept), ["A", "B", "C"]);
    assert_eq!([kept.at("products/C/margin"), kept.at("products/C/usage/Line")], [5.0, 0.3]);

    let chosen = refresh(&plant(), &fresh, "--retire-vanished --retire C");
    assert_eq!(names(&chosen), ["A"]);
    assert_eq!(names(refresh(&chosen.scenario, &fresh, "").says("Retired before")), ["A"]);
    assert_eq!(names(&refresh(&chosen.scenario, &fresh, "--restore C")), ["A", "C"]);
}

#[test]
fn a_source_whose_columns_have_changed_is_asked_about() {
    let plant = plant();
    let changed = [("po.csv", "PO number,Item,Ordered,Received,Due date\nP1,A,10,4,2027-02-03\n")];
    refresh(&plant, &changed, "").says("no longer has \"Open qty\"").asks("--for po.csv --as receipts");
    let confirmed = refresh(&plant, &changed, "--for po.csv --as receipts");
    assert_eq!(
        [confirmed.at("products/A/receipts"), confirmed.at("products/B/receipts")],
        [&json!([6, 5, 0, 0]), &Value::Null]
    );
    assert_eq!(refresh(&confirmed.scenario, &changed, "").scenario, confirmed.scenario);
}

#[test]
fn a_chosen_filter_is_kept_and_a_proposed_one_is_proposed_afresh() {
    let orders =
        |lines: &str| format!("PO number,Plant,Item,Qty,Status,Due date\nP1,North,A,10,Open,2027-02-03\n{lines}");
    let first = refresh(
        &load(&[("sales.csv", SALES)], "").scenario,
        &[("po.csv", &orders("P2,South,A,1,Open,2027-02-03\n"))],
        "--keep Plant=North",
    );
    let next = refresh(
        &first.scenario,
        &[("po.csv", &orders("P3,East,A,2,Open,2027-02-03\nP4,North,A,4,Cancelled,2027-02-03\n"))],
        "",
    );
    assert_eq!([first.at("products/A/receipts/0"), next.at("products/A/receipts/0")], [10.0, 10.0]);
}

/// The scenario was written by the first release that kept sources.
#[test]
fn stored_sources_still_read_their_tables() {
    let stored: Value = serde_json::from_str(include_str!("frozen/sources-1.json")).unwrap();
    let fresh = [
        ("x.csv", "c,a,b\nNorth,A-1,7\nSouth,A-1,100\n"),
        ("y.csv", "Week,A\n2027-W05,90\n"),
        ("z.csv", "Item,Code,Days\nA,A-1,15\n"),
    ];
    let next = refresh(&stored, &fresh, "");
    assert_eq!(
        [next.at("products/A/initial_stock"), next.at("products/A/lead_time"), next.at("products/A/receipts/0")],
        [7.0, 3.0, 5.0]
    );
    assert_eq!(next.at("periods/0"), "2027-W06");
}

#[test]
fn each_warehouse_may_be_refreshed_by_itself() {
    let stock = |units: u32| format!("Item,On hand\nA,{units}\n");
    let both = [("sales.csv", SALES), ("north 1.csv", &stock(80)), ("south 1.csv", &stock(40))];
    let plant = load(&both, "--replaces own").scenario;
    assert_eq!(refresh(&plant, &[("south feb.csv", &stock(1))], "").at("products/A/initial_stock"), 81.0);
    let next = refresh(&plant, &[("south 2.csv", &stock(1)), ("north 2.csv", &stock(2))], "");
    assert_eq!(next.at("products/A/initial_stock"), 3.0);

    let whole = [("everything.csv", &stock(7)[..])];
    refresh(&plant, &whole, "").asks("--replaces");
    let merged = refresh(&plant, &whole, "--replaces all");
    assert_eq!(refresh(&merged.scenario, &[("x.csv", &stock(9))], "").at("products/A/initial_stock"), 9.0);

    let one = load(&both[..2], "").scenario;
    assert_eq!(refresh(&one, &both[2..], "--replaces own").at("products/A/initial_stock"), 120.0);
}

#[test]
fn one_working_week_of_order_lines_closes_that_week() {
    let lines =
        |days: &[&str]| format!("Date,Item,Qty\n{}", days.iter().map(|day| format!("{day},A,5\n")).collect::<String>());
    let plant = load(&[("s.csv", &lines(&["2027-01-04", "2027-01-12", "2027-01-24"]))], "--bucket week").scenario;
    let next = refresh(&plant, &[("s.csv", &lines(&["2027-01-25", "2027-01-27", "2027-01-29"]))], "");
    assert_eq!(next.at("products/A/history/demand"), &json!([5, 5, 5, 15]));
}

#[test]
fn a_product_that_has_left_the_routing_is_pointed_out() {
    let next = refresh(&plant(), &[("routing.csv", "Item,Machine,Hours\nA,Line,0.1\n")], "");
    assert_eq!(next.says("keeps its earlier routing: B.").at("products/B/usage/Line"), 0.2);
}
