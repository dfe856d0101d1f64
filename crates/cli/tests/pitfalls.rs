//! Tables whose plainest reading is wrong. Each is read right, asked about, or pointed out.

mod common;
#[allow(dead_code, reason = "each test file uses its own share of these")]
#[path = "common/loading.rs"]
mod loading;

use loading::{Outcome, command};
use serde_json::json;

fn import(table: &str, flags: &str) -> Outcome {
    let sold = json!({"kind": "gamma", "mean": 10, "cv": 0.2});
    let plant = json!({
        "periods": ["2027-W01", "2027-W02", "2027-W03"],
        "machines": [{"name": "Oven", "capacity": 1, "unit": "hours"}],
        "products": [
            {"name": "Loaf", "margin": 2, "components": {"Flour": 1}, "usage": {"Oven": 1}, "demand": sold},
            {"name": "Flour", "unit": "kg", "unit_cost": 1},
        ],
    });
    command("import", &[("export.csv", table)], Some(&plant), flags)
}

#[track_caller]
fn assert_each_gives(path: &str, cases: &[(&str, f64)]) {
    for (table, wanted) in cases {
        assert_eq!(import(table, "").at(path), wanted, "{table}");
    }
}

#[test]
fn stock_counts_once_and_only_if_it_can_be_used() {
    assert_each_gives(
        "products/Flour/initial_stock",
        &[
            ("Item,As of,On hand\nFlour,2026-12-27,7\nFlour,2026-12-20,9\n", 7.0),
            ("Item,Location,On hand\nFlour,Shed,7\nFlour,Loft,2\nFlour,All locations,9\n", 9.0),
            ("Item,Location,On hand\nFlour,All locations,9\n", 9.0),
            ("Item,Location,On hand\nFlour,WH/Stock,7\nFlour,Partners/Vendors,-7\n", 7.0),
            ("Item,Bin,On hand,Non-nettable\nFlour,A,7,False\nFlour,B,2,True\n", 7.0),
            ("Material,Unrestricted,BUn\nFlour,1500,G\n", 1.5),
        ],
    );
}

#[test]
fn only_what_is_still_to_come_is_an_open_order() {
    assert_each_gives(
        "products/Flour/receipts/0",
        &[
            ("PO number,Item,Qty,Due date,Received\nP1,Flour,9,2027-01-05,Yes\nP2,Flour,4,2027-01-06,No\n", 4.0),
            (
                "PO,Part,Order qty,Release qty,Due date,Open release\n1,Flour,9,4,2027-01-05,T\n1,Flour,9,5,2027-01-06,F\n",
                4.0,
            ),
        ],
    );
    let rejected =
        "Sales order,Item,Qty,Delivery date,Reason for rejection\n1,Loaf,3,2027-01-05,\n2,Loaf,8,2027-01-05,Late\n";
    assert_each_gives("products/Loaf/firm_orders/0", &[(rejected, 3.0)]);
}

#[test]
fn a_credit_note_is_never_a_sale() {
    let lines = |credited: i32| {
        format!(
            "Month,Document type,Item,Qty\n2026-10,Invoice,A,9\n2026-10,Credit note,A,{credited}\n2026-11,Invoice,A,5\n"
        )
    };
    assert_eq!(loading::load(&[("a.csv", &lines(2))], "").at("products/A/history/demand"), &json!([9, 5]));
    assert_eq!(loading::load(&[("a.csv", &lines(-2))], "").at("products/A/history/demand"), &json!([7, 5]));
}

#[test]
fn capacity_is_multiplied_only_by_what_it_does_not_include() {
    assert_each_gives(
        "machines/Oven/capacity",
        &[
            ("Work center,Machines,Hours per week\nOven,3,30\n", 90.0),
            ("Efficiency,Hours per week,Work center\n0.5,30,Oven\n", 15.0),
            ("Work center,Machines,Total hours per week\nOven,3,90\n", 90.0),
            ("Work center,Shifts per week,Hours per shift,Operators\nOven,12,7,2\n", 84.0),
        ],
    );
    let side_by_side = "Work center,Capacity,Time efficiency,Cost per hour\nOven,2,50,30\n";
    import(side_by_side, "").asks("--weekly-hours");
    assert_eq!(import(side_by_side, "--weekly-hours 35").at("machines/Oven/capacity"), 35.0);
}

#[test]
fn run_times_become_hours_or_are_asked_about() {
    assert_each_gives(
        "products/Loaf/usage/Oven",
        &[
            ("Item,Machine,Duration (minutes)\nLoaf,Oven,07:30\n", 0.125),
            ("Item,Machine,Duration (minutes)\nLoaf,Oven,0:45\n", 0.75),
        ],
    );
    import("Item,Machine,Output per shift\nLoaf,Oven,80\n", "").asks("how many hours that is");
}

#[test]
fn one_bill_and_one_vendor_hold() {
    assert_each_gives(
        "products/Loaf/components/Flour",
        &[
            ("Parent,Rev,Component,Qty per\nLoaf,A,Flour,3\nLoaf,B,Flour,2\n", 3.0),
            ("Parent,Is default,Component,Qty per\nLoaf,0,Flour,3\nLoaf,1,Salt,2\n,,Flour,5\n", 5.0),
        ],
    );
    assert_each_gives(
        "products/Flour/unit_cost",
        &[
            ("Item,Vendor,Preferred,Purchase price\nFlour,Mill,F,2\nFlour,Farm,T,3\n", 3.0),
            ("Item,Vendor,Purchase price\nFlour,Mill,２．５\n", 2.5),
            ("Item,Vendor,Price,Valid until\nFlour,Mill,2,2026-06-30\nFlour,Farm,3,2027-06-30\n", 3.0),
        ],
    );
}

#[test]
fn what_could_change_a_figure_is_pointed_out_under_any_heading() {
    for (table, words) in [
        ("Item,Machine,Hours,Zorp\nLoaf,Oven,1,4\n", "may matter: \"Zorp\""),
        ("Item,Bin,On hand,Zorp\nFlour,A,7,Y\nFlour,B,2,N\n", "may matter: \"Zorp\""),
        ("Item,Lot,On hand,Expiry date\nFlour,A,7,2026-01-31\nFlour,B,2,2028-01-31\n", "may matter: \"Expiry date\""),
        ("Item,Lot,Status,On hand\nFlour,L1,A,7\nFlour,L2,Q,2\n", "All stock was counted"),
        ("Item,Stock (000s)\nFlour,1.5\n", "may be in thousands"),
        ("Item,Unit cost,Currency\nFlour,2,EUR\nLoaf,300,JPY\n", "several currencies"),
        ("Item,Stock unit,Purchase unit,Purchase price\nFlour,kg,sack,20\n", "bought by another: Flour"),
    ] {
        import(table, "").says(words);
    }
    assert!(!import("Item,Machine,Hours,Routing no,Weight\nLoaf,Oven,1,4,2\n", "").said.contains("may matter"));
}
