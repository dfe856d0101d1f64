//! Drafts of plants with set-ups, minimum lots, multiples and whole units.

use hedgeplan_core::scenario::{Owner, Scenario, Series};
use hedgeplan_editor::block::Block;
use hedgeplan_editor::draft::{Draft, Feature, Figure, Pasted, Sheet, Spot};
use hedgeplan_editor::numbers::Notation;
use hedgeplan_editor::stored;
use hedgeplan_formats::json;
use serde_json::{Value, json};

const PUMP: usize = 0;
const PASTE: usize = 1;
const SEAL: usize = 2;
const LATHE: usize = 0;
const MILL: usize = 1;
const PRESS: usize = 2;

fn pumps() -> Scenario {
    json::read(include_str!("../../formats/tests/every-lot-field.json")).unwrap()
}

fn draft() -> Draft {
    Draft::try_from(&pumps()).unwrap()
}

fn simple() -> Draft {
    Draft::try_from(&hedgeplan_core::study::five_by_five()).unwrap()
}

fn product(index: usize, figure: Figure) -> Spot {
    Spot::new(Owner::Product(index), figure)
}

#[track_caller]
fn scenario(draft: &Draft) -> Scenario {
    Scenario::clone(&draft.check().unwrap().scenario)
}

#[track_caller]
fn setup_times(draft: &Draft) -> Value {
    Value::from_iter(scenario(draft).products.iter().map(|product| json!(product.setup_time)))
}

fn paste(draft: &mut Draft, sheet: Sheet, text: &str) -> Pasted {
    sheet.paste(draft, "", (1, 1), &Block::read(text, Notation::Point)).unwrap()
}

#[test]
fn every_field_survives_a_draft_and_storage() {
    assert_eq!(scenario(&stored::read(&stored::write(&draft())).unwrap()), pumps());
    let on_no_machine = stored::write(&draft()).replace(r#"{"setup_time":2}"#, r#"{"setup_time":3}"#);
    assert_eq!(stored::read(&on_no_machine), None);
}

#[test]
fn the_columns_appear_only_when_asked_for_or_in_use() {
    let (mut plain, width) = (simple(), |draft: &Draft| Sheet::Products.layout(draft, "").size().1);
    let usual = width(&plain);
    plain.set_whole_units(true);
    assert_eq!((width(&plain), scenario(&plain).whole_units), (usual, true));
    plain.ask_for(Feature::Setups, true);
    assert_eq!(width(&plain), usual + 1);
    plain.ask_for(Feature::LotSizes, true);
    assert_eq!(width(&plain), usual + 3);
    assert!(draft().has(Feature::Setups) && draft().has(Feature::LotSizes));
}

#[test]
fn set_up_times_follow_machines_and_products_through_renaming_copying_and_removal() {
    let mut draft = draft();
    draft.set(Spot::new(Owner::Machine(MILL), Figure::Name), "Old mill");
    draft.duplicate(Owner::Machine(MILL));
    draft.duplicate(Owner::Product(PASTE));
    draft.remove(Owner::Product(PASTE));
    assert_eq!(setup_times(&draft), json!([{"Lathe": 8.0, "Old mill": 2.5, "Old mill 2": 2.5}, {"Press": 4.0}, {}]));
    draft.remove(Owner::Machine(MILL));
    assert_eq!(setup_times(&draft), json!([{"Lathe": 8.0, "Old mill 2": 2.5}, {"Press": 4.0}, {}]));
    assert!(draft.is_well_formed());
}

#[test]
fn a_set_up_time_rests_while_its_machine_has_no_usage() {
    let mut draft = draft();
    draft.remove_step(PUMP, 1);
    draft.set(product(PASTE, Figure::Usage(PRESS)), "");
    assert!(!draft.applies(product(PASTE, Figure::SetupTime(PRESS))));
    assert_eq!(setup_times(&draft), json!([{"Lathe": 8.0, "Mill": 2.5}, {}, {}]));
    draft.set(product(PASTE, Figure::Usage(PRESS)), "3");
    assert_eq!(setup_times(&draft)[PASTE], json!({"Press": 4.0}));
}

#[test]
fn set_up_costs_stay_with_their_periods() {
    let mut draft = draft();
    draft.remove_period(0);
    draft.set_period_count(3);
    draft.set(product(SEAL, Figure::SetupCost).at(1), "");
    let costs = [PUMP, SEAL].map(|i| scenario(&draft).products[i].setup_cost.clone());
    assert_eq!(costs, [[0.0, 150.5, 150.5], [25.0, 0.0, 25.0]].map(|own| Some(Series::Each(own.into()))));
}

#[test]
fn each_fault_is_shown_in_a_cell_of_a_grid() {
    for (sheet, spot, text, cause) in [
        (Sheet::Products, product(SEAL, Figure::SetupCost), "-1", "negative"),
        (Sheet::ByPeriod(Figure::SetupCost), product(PUMP, Figure::SetupCost).at(1), "-1", "negative"),
        (Sheet::Products, product(PUMP, Figure::MinLot), "9000", "smallest lot is 9000"),
        (Sheet::Products, product(PASTE, Figure::LotMultiple), "9000", "smallest lot is 9000"),
        (Sheet::Products, product(PASTE, Figure::LotMultiple), "pallet", "not a number"),
        (Sheet::SetupTimes, product(PUMP, Figure::SetupTime(MILL)), "-1", "negative"),
        (Sheet::SetupTimes, product(PASTE, Figure::SetupTime(PRESS)), "240", "at most 200"),
        (Sheet::ByPeriod(Figure::Locked), product(PUMP, Figure::Locked).at(2), "24", "minimum lot is 30"),
        (Sheet::ByPeriod(Figure::Locked), product(PUMP, Figure::Locked).at(2), "40", "multiples of 12"),
        (Sheet::ByPeriod(Figure::Locked), product(SEAL, Figure::Locked).at(0), "500.5", "whole units"),
    ] {
        let mut draft = draft();
        draft.set(spot, text);
        let problems = draft.check().unwrap_err();
        assert!(matches!(problems.all(), [own] if own.spot == spot && own.cause.contains(cause)), "{problems:?}");
        assert!(sheet.layout(&draft, "").position(spot).is_some(), "{spot:?}");
    }
    assert_eq!(draft().describe(product(PUMP, Figure::SetupTime(LATHE))), "Pump, Set-up time on Lathe");
}

#[test]
fn a_unit_that_no_period_can_make_is_shown_at_the_switch_while_multiples_are_hidden() {
    let mut draft = simple();
    draft.set_whole_units(true);
    (0..draft.machine_count()).for_each(|k| draft.set(Spot::new(Owner::Machine(k), Figure::Capacity), "0.1"));
    let problem = draft.check().unwrap_err().all()[0].clone();
    assert_eq!(problem.spot, Spot::new(Owner::Scenario, Figure::WholeUnits));
    assert!(problem.cause.contains("\"P1\""), "{problem:?}");
}

#[test]
fn pasting_shows_the_columns_that_it_names() {
    let mut draft = simple();
    paste(&mut draft, Sheet::Products, "Product\tMOQ\tSetup cost\tOrder multiple\nP2\t50\t1,200\t10\n");
    let second = scenario(&draft).products.remove(1);
    assert_eq!((second.min_lot, second.lot_multiple), (Some(50.0), Some(10.0)));
    assert_eq!(second.setup_cost, Some(Series::All(1200.0)));
}

#[test]
fn pasting_and_filling_pass_over_machines_that_a_product_does_not_use() {
    let mut draft = draft();
    let pasted = paste(&mut draft, Sheet::SetupTimes, "Product\tPress\tMill\nPaste\t5\t6\nPump\t7\t1\nFan\t2\t\n");
    assert_eq!(pasted.left_out, 2);
    assert_eq!(setup_times(&draft), json!([{"Lathe": 8.0, "Mill": 1.0}, {"Mill": 6.0, "Press": 5.0}, {}]));
    let layout = Sheet::SetupTimes.layout(&draft, "");
    layout.fill_row(&mut draft, PUMP, 1);
    layout.fill_down(&mut draft, PUMP, 1);
    draft.set(product(PUMP, Figure::Usage(PRESS)), "1");
    draft.set(product(PASTE, Figure::Usage(LATHE)), "1");
    assert_eq!(setup_times(&draft), json!([{"Lathe": 8.0, "Mill": 8.0}, {"Mill": 6.0, "Press": 5.0}, {}]));
}

#[test]
fn a_copied_plan_keeps_every_lot_rule_and_has_no_dust() {
    let original = json::read(
        r#"{"periods": 3, "machines": [{"name": "A", "capacity": 1e5}, {"name": "B", "capacity": 1e5}], "products": [
            {"name": "Split", "demand": {"kind": "poisson", "mean": 9}, "usage": {"A": 1, "B": 1}, "lot_multiple": 12.25},
            {"name": "Least", "demand": {"kind": "poisson", "mean": 9}, "usage": {"A": 1}, "min_lot": 100.75},
            {"name": "Any", "demand": {"kind": "poisson", "mean": 9}, "usage": {"A": 1}, "setup_cost": 5}
        ]}"#,
    )
    .unwrap();
    let (mut draft, plant) = (Draft::try_from(&original).unwrap(), original.validate().unwrap());
    let third = 122.5 / 3.0;
    let quantities = json!([[third, 1237.25, 0, 122.5 - third, 1e-13, 0], [100.75, 0, 0], [third, 1e-13, 0]]);
    draft.copy_to_own_plan(&plant, &serde_json::from_value(json!({"periods": 3, "products": quantities})).unwrap());
    let copied = Value::from_iter(scenario(&draft).products.iter().map(|product| json!(product.own_plan)));
    let expected = json!([
        {"A": [third, 1237.25, 0.0], "B": [122.5 - third, 0.0, 0.0]},
        {"A": [100.75, 0.0, 0.0]},
        {"A": [40.8, 0.0, 0.0]},
    ]);
    assert_eq!(copied, expected);
}
