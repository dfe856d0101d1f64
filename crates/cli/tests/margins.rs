//! Margins from a file's prices, and the warning while some are missing.

mod common;

use common::*;
use serde_json::Value;

const ORDERS: &str = "Month,Product,Family,Quantity,Price
2026-01,Bolt,Fixings,30,20\n2026-01,Pipe,Tubes,5,\n2026-02,Bolt,Fixings,10,20\n2026-02,Pipe,Tubes,7,\n";

#[test]
fn margins_are_offered_taken_on_request_and_missed_where_a_price_is() {
    let path = scratch("priced.json");
    let forecast = ["forecast", "-", "--periods", "2", "--no-whole-units", "--scenario", &path, "--capacity", "50"];
    assert!(text(&forecast, ORDERS).contains("--margin 30%"));
    assert!(text(&["solve", &path, "--method", "det"], "").contains("Every margin is 1"));

    text(&[&forecast[..], &["--margin", "25%"]].concat(), ORDERS);
    let scenario: Value = serde_json::from_str(&std::fs::read_to_string(&path).unwrap()).unwrap();
    assert_eq!((&scenario["products"][0]["margin"], &scenario["products"][1]["family"]), (&5.into(), &"Tubes".into()));
    assert!(
        text(&["solve", &path, "--method", "det"], "").contains("1 of 2 margins entered. The other one counts as 1")
    );

    let entered = text(&["import", "-", "--into", &path], "Product,Margin\nPipe,1\n");
    assert!(!text(&["solve", "-", "--method", "det"], &entered).contains("margins entered"));
    assert_eq!(run(&[&forecast[..], &["--margin", "130%"]].concat(), ORDERS).status.code(), Some(2));
}
