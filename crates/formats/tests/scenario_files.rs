use hedgeplan_core::study::five_by_five;
use hedgeplan_formats::{ReadError, examples, json, link};

use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

/// Uses every field of format 1. Files in `frozen/` stand for what users have stored, and never change.
const EVERYTHING: &str = include_str!("frozen/scenario-1.json");

fn refusal(text: &str) -> String {
    json::read(text).and_then(|scenario| scenario.validate().map_err(ReadError::from)).unwrap_err().0
}

#[test]
fn each_fault_is_named_with_its_place_and_cause() {
    let cases: [(&str, Value, &str); 23] = [
        ("/machines/1/capacity", json!(-1), "machines[1].capacity (machine \"M2\"): cannot be negative"),
        (
            "/machines/1/capacity",
            json!([1, 2]),
            "capacity (machine \"M2\"): has 2 entries, but needs one for each of the 10",
        ),
        ("/machines/1/capacity", json!("300"), "machines[1].capacity: invalid type: string"),
        ("/machines/1/name", json!("M1"), "machines[1].name (machine \"M1\"): duplicate name"),
        ("/products/4/name", json!("P1"), "products[4].name (product \"P1\"): duplicate name"),
        ("/products/0/name", json!(" "), "a name is needed"),
        (
            "/products/0/margin",
            json!([1, 1, -1, 1, 1, 1, 1, 1, 1, 1]),
            "margin (product \"P1\", period 3): cannot be negative",
        ),
        ("/products/0/holding_cost", json!(1e300), "holding_cost (product \"P1\"): 1e300 is too large"),
        ("/products/0/usage", json!({}), "usage (product \"P1\"): no machine can make"),
        ("/products/0/usage", json!({"M9": 1}), "machine \"M9\"): unknown machine"),
        ("/products/0/usage/M1", json!(0), "usage (product \"P1\", machine \"M1\"): must be above 0"),
        ("/products/0/demand/sd", json!(-2), "demand.sd (product \"P1\"): cannot be negative"),
        ("/products/0/demand/kind", json!("weibull"), "products[0].demand.kind: unknown variant `weibull`"),
        ("/products/0/demand", json!({"kind": "normal", "mean": 1, "sd": 1, "cv": 1}), "give sd or cv, not both"),
        ("/products/0/demand", json!({"kind": "gamma", "mean": 1}), "a spread is needed"),
        ("/products/0/demand", json!({"kind": "poisson", "mean": 1, "sd": 1}), "does not take this field"),
        (
            "/products/0/demand",
            json!({"kind": "discrete", "values": [1, 2], "weights": [1]}),
            "has 1 weights for 2 values",
        ),
        ("/products/0/demand", json!({"kind": "discrete", "values": [1], "weights": [0]}), "at least one weight"),
        ("/products/0/demand", json!({"kind": "normal", "men": 1}), "products[0].demand.men: unknown field `men`"),
        ("/periods", json!(0), "periods: there must be at least one period"),
        ("/periods", json!(4_000_000_000_u64), "periods: 4000000000 periods are more than the limit"),
        ("/products", json!([]), "at least one product"),
        ("/version", json!(2), "version: format 2 is newer"),
    ];
    for (pointer, value, expected) in cases {
        let mut scenario = json!(five_by_five());
        *scenario.pointer_mut(pointer).unwrap() = value;
        let message = refusal(&scenario.to_string());
        assert!(message.contains(expected), "{pointer}: {message}");
    }
}

#[test]
fn faults_in_the_text_itself_are_placed_too() {
    let good = json::write(&five_by_five());
    for (text, expected) in [
        (good[..200].to_owned(), "not valid JSON: EOF"),
        (good.replacen("36", "NaN", 1), "products[0].margin: not valid JSON"),
        (good.replacen("36", "1e999", 1), "products[0].margin: must be a finite number"),
        (good.replacen("\"margin\"", "\"initial_stock\": -5, \"margin\"", 1), "give it a backorder cost"),
        (good.replacen("{\"M1\": 1}", "{\"M1\": 1, \"M1\": 2}", 1), "listed twice"),
        (good.replacen("\"version\": 1", "\"version\": 3, \"shifts\": []", 1), "format 3 is newer"),
        (good.replacen("\"version\": 1", "\"settings\": {\"tolerance\": 9}", 1), "settings.tolerance: must be between"),
        (good.replacen("\"margin\"", "margin", 1), "products[0]: not valid JSON: key must be a string"),
        (good.replacen("\"name\": \"M2\", ", "", 1), "machines[1]: missing field `name`"),
        (good.clone() + "{}", "trailing characters"),
    ] {
        assert!(refusal(&text).contains(expected), "{}", refusal(&text));
    }
}

#[test]
fn text_is_read_however_windows_saved_it() {
    let utf16 =
        |bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{EVERYTHING}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    for bytes in [utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), format!("\u{feff}{EVERYTHING}").into_bytes()] {
        assert_eq!(json::decode(&bytes).unwrap(), EVERYTHING);
    }
}

#[test]
fn every_example_survives_a_file_and_a_link() {
    for scenario in examples::ALL.iter().map(|example| (example.scenario)()).chain(json::read(EVERYTHING)) {
        assert_eq!(json::read(&json::write(&scenario)).unwrap(), scenario);
        let shared = link::read(&format!("https://example.org/plan/{}", link::write(&scenario, "tab=inputs"))).unwrap();
        assert_eq!((&shared.scenario, shared.view.as_str()), (&scenario, "tab=inputs"));
    }
    assert_eq!(json::read(include_str!("../../../examples/five-by-five.json")).unwrap(), five_by_five());
    assert!(link::write(&five_by_five(), "tab=studies&study=wrong&subject=paper").len() <= 600);
}

#[test]
fn a_currency_a_unit_and_a_family_reach_the_plant_and_have_limits() {
    let mut scenario = five_by_five();
    assert!(["currency", "\"unit\"", "family"].iter().all(|field| !json::write(&scenario).contains(field)));
    scenario.currency = " € ".into();
    scenario.machines[1].unit = "hours".into();
    scenario.products[2].family = "Sauces".into();
    let plant = link::read(&link::write(&scenario, "")).unwrap().scenario.validate().unwrap();
    assert_eq!([&plant.currency, &plant.machines[1].unit, &plant.products[2].family], ["€", "hours", "Sauces"]);
    scenario.machines[1].unit = "é".repeat(25);
    assert_eq!(
        refusal(&json::write(&scenario)),
        "machines[1].unit (machine \"M2\"): has 25 characters; the limit is 24"
    );
}

#[test]
fn what_format_1_stored_still_opens_whole() {
    let scenario = json::read(EVERYTHING).unwrap();
    let shared = link::read(include_str!("frozen/link-1.txt")).unwrap();
    assert_eq!(shared.scenario, scenario);
}

#[test]
fn a_cut_or_altered_link_never_opens_as_something_else() {
    let fragment = link::write(&five_by_five(), "");
    assert!(
        (1..fragment.len())
            .all(|length| link::read(&fragment[..length]).unwrap_err().0.contains("cut short or damaged"))
    );
    let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let mut unchanged = 0;
    for _ in 0..500 {
        let mut bytes = fragment.clone().into_bytes();
        bytes[random.random_range(3..fragment.len())] = random.random_range(b'0'..=b'z');
        if let Ok(link) = link::read(&String::from_utf8(bytes).unwrap()) {
            unchanged += 1;
            assert_eq!(link.scenario, five_by_five());
        }
    }
    // One in 75 replaces a character with itself.
    assert!(unchanged < 20, "{unchanged} of 500 alterations changed nothing");
    assert!(link::read(&fragment.replacen("#1.", "#2.", 1)).unwrap_err().0.contains("newer"));
}

#[test]
fn a_link_that_inflates_past_the_limit_is_refused() {
    let mut scenario = five_by_five();
    scenario.name = "x".repeat(link::LARGEST_CONTENT);
    assert!(link::read(&link::write(&scenario, "")).unwrap_err().0.contains("more than the limit of 16 MB"));
}
