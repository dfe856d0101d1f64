//! Drafts of plants with steps, components, orders and locks.

use hedgeplan_core::Method;
use hedgeplan_core::scenario::{DemandKind, Owner, Scenario, Series};
use hedgeplan_editor::block::Block;
use hedgeplan_editor::draft::{Draft, Entry, Feature, Figure, Patch, Sheet, Spot};
use hedgeplan_editor::numbers::Notation;
use hedgeplan_editor::stored;
use hedgeplan_formats::json;

const PASTA: usize = 0;
const TOMATO_BASE: usize = 3;
const JARS: usize = 8;
const PAILS: usize = 9;

fn sauces() -> Scenario {
    json::read(include_str!("../../../examples/sauce-maker.json")).unwrap()
}

fn draft() -> Draft {
    Draft::try_from(&sauces()).unwrap()
}

fn product(index: usize, figure: Figure) -> Spot {
    Spot::new(Owner::Product(index), figure)
}

fn in_bill(figure: Figure) -> Spot {
    Spot::new(Owner::Scenario, figure)
}

fn scenario(draft: &Draft) -> Scenario {
    Scenario::clone(&draft.check().unwrap().scenario)
}

fn pairs<T: From<U>, U: Copy>(pairs: &[(&str, U)]) -> Vec<(String, T)> {
    pairs.iter().map(|(name, value)| (name.to_string(), T::from(*value))).collect()
}

fn paste(draft: &mut Draft, sheet: Sheet, corner: (usize, usize), text: &str) -> usize {
    sheet.paste(draft, "", corner, &Block::read(text, Notation::Point)).unwrap().left_out
}

#[test]
fn every_field_survives_a_draft_and_storage() {
    let every_field = json::read(include_str!("../../formats/tests/every-stage-field.json")).unwrap();
    for original in [sauces(), every_field] {
        assert_eq!(scenario(&stored::read(&stored::write(&Draft::try_from(&original).unwrap())).unwrap()), original);
    }
}

#[test]
fn an_unknown_component_is_kept_and_flagged_and_usage_beside_steps_is_refused() {
    let mut misspelt = sauces();
    misspelt.products[2].components.0[1].0 = "Buckets".into();
    let mut draft = Draft::try_from(&misspelt).unwrap();
    assert!(draft.check().unwrap_err().at(in_bill(Figure::Component(5))).unwrap().cause.contains("\"Buckets\""));
    assert_eq!(draft.unknown_components(), ["Buckets"]);
    draft.remove(Owner::Product(PAILS));
    draft.add_unknown_components();
    assert_eq!(draft.check().unwrap_err().all()[0].place, "Buckets, Unit cost");
    draft.set(product(PAILS, Figure::UnitCost), "1");
    assert_eq!(scenario(&draft).products[2].components, misspelt.products[2].components);

    let mut both = sauces();
    both.products[PASTA].usage = both.products[2].usage.clone();
    assert!(Draft::try_from(&both).unwrap_err().0.contains("products[0].steps"));
}

#[test]
fn each_fault_is_shown_in_a_cell_of_a_grid() {
    let machine = |figure| Spot::new(Owner::Machine(0), figure);
    let by_period = |figure| (Sheet::ByPeriod(figure), product(PASTA, figure).at(0));
    for ((sheet, spot), text, cause) in [
        ((Sheet::Products, product(JARS, Figure::LeadTime)), "1.5", "whole number"),
        ((Sheet::Products, product(JARS, Figure::LeadTime)), "-1", "negative"),
        ((Sheet::Products, product(JARS, Figure::Yield)), "120%", "at most 100%"),
        ((Sheet::Products, product(JARS, Figure::UnitCost)), "", "if it is bought"),
        ((Sheet::Products, product(JARS, Figure::EndValue)), "5", "without limit"),
        ((Sheet::Machines, machine(Figure::Overtime)), "-1", "negative"),
        ((Sheet::Machines, machine(Figure::OvertimeCost)), "x", "not a number"),
        ((Sheet::Routing, product(PASTA, Figure::usage(1, 3))), "0", "above 0"),
        ((Sheet::Bill, in_bill(Figure::Quantity(1))), "0", "above 0"),
        ((Sheet::Bill, in_bill(Figure::Parent(1))), "Soup", "\"Soup\""),
        ((Sheet::Bill, in_bill(Figure::Component(1))), "tomato BASE, kg", "already has a line"),
        ((Sheet::Bill, in_bill(Figure::Component(1))), "Pasta sauce, case", "circular"),
        ((Sheet::OwnPlan, product(JARS, Figure::OwnStarts).at(2)), "-1", "negative"),
        (by_period(Figure::Receipts), "-1", "negative"),
        (by_period(Figure::FirmOrders), "-1", "negative"),
        (by_period(Figure::Locked), "9000", "in Week 18"),
    ] {
        let mut draft = draft();
        draft.set(spot, text);
        let problems = draft.check().unwrap_err();
        assert!(problems.at(spot).is_some_and(|own| own.cause.contains(cause)), "{spot:?}: {problems:?}");
        assert!(sheet.layout(&draft, "").position(spot).is_some() && draft.text(spot) == text, "{spot:?}");
    }
}

#[test]
fn a_product_with_no_demand_in_a_simple_plant_needs_firm_orders() {
    let mut draft = Draft::try_from(&hedgeplan_core::study::five_by_five()).unwrap();
    draft.set(product(2, Figure::Kind), "No demand");
    assert!(draft.check().unwrap_err().at(product(2, Figure::Kind)).unwrap().cause.contains("nothing needs"));
    draft.set(product(2, Figure::FirmOrders).at(3), "40");
    assert!(scenario(&draft).products[2].demand.is_none());
}

#[test]
fn the_bill_follows_products_through_renaming_copying_and_removal() {
    let mut draft = draft();
    for name in ["", "Pails", "Pails of glass"] {
        draft.set(product(JARS, Figure::Name), name);
    }
    draft.duplicate(Owner::Product(PASTA));
    draft.remove(Owner::Product(PASTA));
    let products = scenario(&draft).products;
    assert_eq!(products[PASTA].components.0, pairs(&[("Tomato base, kg", 6.0), ("Pails of glass", 12.0)]));
    assert_eq!(products[2].components, sauces().products[2].components);
    assert!(products[PASTA].locked.is_empty() && products[PASTA].firm_orders.is_none());

    draft.remove(Owner::Product(JARS));
    assert_eq!(draft.unknown_components(), ["Pails of glass"]);
    assert_eq!(draft.check().unwrap_err().all().len(), 2);
}

#[test]
fn steps_keep_their_machines_when_either_is_added_or_removed() {
    let mut draft = draft();
    draft.add_step(PASTA, 0).unwrap();
    assert_eq!(draft.check().unwrap_err().all()[0].place, "Pasta sauce, case, step 2, Usage on Kettles");
    assert_eq!(paste(&mut draft, Sheet::Routing, (1, 1), "Product\tJar line\nPasta sauce, case, step 2\t0.001\n"), 0);
    draft.duplicate(Owner::Machine(1));
    draft.remove(Owner::Machine(1));
    let steps = Vec::from_iter(scenario(&draft).products[PASTA].steps.iter().map(|step| step.0.clone()));
    assert_eq!(steps, [("Jar line 2", 0.0125), ("Jar line 2", 0.001), ("Case packer", 0.01)].map(|own| pairs(&[own])));
    (0..3).for_each(|_| draft.remove_step(PASTA, 0));
    assert_eq!(scenario(&draft).products[PASTA].usage.0, pairs(&[("Case packer", 0.01)]));
}

#[test]
fn a_new_period_has_no_orders_or_lock() {
    let mut draft = draft();
    draft.set_period_count(1);
    draft.set_period_count(2);
    draft.duplicate_period(0);
    let products = scenario(&draft).products;
    assert_eq!(products[PASTA].locked, [Some(1500.0), None, None]);
    assert_eq!(products[PASTA].firm_orders, Some(Series::Each(vec![1400.0, 0.0, 0.0])));
    assert_eq!(products[4].receipts, Some(Series::Each(vec![3400.0, 0.0, 0.0])));
    draft.remove_period(0);
    assert!(!draft.has(Feature::Orders));
}

#[test]
fn columns_appear_when_asked_for_or_pasted_and_stay_when_cleared() {
    let mut draft = Draft::try_from(&hedgeplan_core::study::five_by_five()).unwrap();
    let columns = |draft: &Draft| Sheet::Products.layout(draft, "").size().1;
    let (plain, original) = (columns(&draft), scenario(&draft));
    assert!(Feature::ALL.iter().all(|feature| !draft.shows(*feature)));
    paste(&mut draft, Sheet::Products, (1, 1), "Product\tLead time\nP2\t1\n");
    assert_eq!(scenario(&draft).products[1].lead_time, Some(1.0));
    draft.set(product(1, Figure::LeadTime), "");
    assert_eq!((columns(&draft), scenario(&draft)), (plain + 2, original));
    draft.ask_for(Feature::LeadTimes, false);
    assert_eq!(columns(&draft), plain);
}

#[test]
fn a_pasted_bill_is_matched_by_heading_or_keeps_its_shape() {
    let mut draft = draft();
    let text = "Qty\tParent\tComponent\n13\tpasta sauce, case\tJARS\n0.05\tTomato base, kg\tSugar, kg\n";
    paste(&mut draft, Sheet::Bill, (1, 0), text);
    let end = draft.line_count() + 1;
    assert_eq!(paste(&mut draft, Sheet::Bill, (end, 0), "Pasta sauce, case\tPails\t0.2\tnote\n"), 1);
    let products = scenario(&draft).products;
    assert_eq!(products[PASTA].components.0, pairs(&[("Tomato base, kg", 6.0), ("Jars", 13.0), ("Pails", 0.2)]));
    assert_eq!(products[TOMATO_BASE].components.0[2], ("Sugar, kg".into(), 0.05));
}

#[test]
fn an_import_sets_steps_components_and_orders() {
    let pails = Entry {
        name: "pizza sauce, pail".into(),
        cells: vec![(Figure::FirmOrders, vec!["70".into()]), (Figure::LeadTime, vec!["1".into()])],
        steps: vec![pairs(&[("Kettles", "0.001")]), pairs(&[("Pail filler", "0.02")])],
        components: pairs(&[("Pails", "1"), ("Lids", "2")]),
        ..Entry::default()
    };
    let pasta =
        Entry { name: "Pasta sauce, case".into(), usage: pairs(&[("Case packer", "0.02")]), ..Entry::default() };
    let patch = Patch { periods: vec!["Week 19".into()], products: vec![pails, pasta], ..Patch::default() };
    assert_eq!(patch.apply(&draft(), false).unwrap().0.unknown_components(), ["Lids"]);

    let (mut draft, matching) = patch.apply(&draft(), true).unwrap();
    draft.set(product(10, Figure::UnitCost), "0.1");
    let products = scenario(&draft).products;
    assert_eq!((matching.unknown, products[10].demand.kind), (vec!["Lids".to_owned()], DemandKind::None));
    assert_eq!(products[2].components.0, pairs(&[("Pails", 1.0), ("Lids", 2.0)]));
    assert_eq!((products[2].steps.len(), products[2].usage.is_empty(), products[2].lead_time), (2, true, Some(1.0)));
    assert_eq!([0, 1, 2].map(|t| products[2].firm_orders.as_ref().unwrap().at(t).unwrap()), [0.0, 70.0, 0.0]);
    assert_eq!(products[PASTA].steps[1].0, pairs(&[("Case packer", 0.02)]));
}

#[test]
fn a_copied_plan_has_what_is_started_and_the_machines_where_there_is_a_choice() {
    let mut original = json::read(include_str!("../../formats/tests/every-stage-field.json")).unwrap();
    original.products[0].steps[1].0[0].0 = "Mill".into();
    original.products[0].own_plan.0.clear();
    let (mut draft, plant) = (Draft::try_from(&original).unwrap(), original.validate().unwrap());
    let third = 10.0 / 3.0;
    let plan = serde_json::json!({
        "periods": 3,
        "products": [[third, 20, 0, 2.0 * third, 0, 0, 10, 20, 0], [7, 0, 0], [], [0, 6, 6]],
        "starts": [[10, 20, 0], [], [0.1 + 0.2, 15, 0], []],
    });
    draft.copy_to_own_plan(&plant, &serde_json::from_value(plan).unwrap());
    let products = scenario(&draft).products;
    let each = |values: [f64; 3]| Series::Each(values.to_vec());
    assert_eq!(products[0].own_starts, Some(each([10.0, 20.0, 0.0])));
    assert_eq!(products[0].own_plan.0[0], ("Lathe".into(), each([3.3333333333, 20.0, 0.0])));
    assert_eq!((&products[1].own_starts, &products[1].own_plan.0[0].1), (&None, &each([7.0, 0.0, 0.0])));
    assert_eq!(products[2].own_starts, Some(each([0.3, 15.0, 0.0])));
    let layout = Sheet::OwnPlan.layout(&draft, "");
    let titles = Vec::from_iter((0..layout.size().0).filter_map(|row| layout.row_title(&draft, row)));
    assert_eq!(
        titles,
        ["Pump, started", "Pump on Lathe", "Pump on Mill", "Shaft on Mill", "=Seal, ordered", "Spare kit on Lathe"]
    );
}

#[test]
fn a_copied_plan_can_be_run_and_earns_what_the_original_does() {
    let (mut draft, original) = (draft(), sauces().solve_with(&[Method::Det]).unwrap());
    draft.copy_to_own_plan(&original.plant, &original.result(Method::Det).unwrap().solution.plan);
    let report = scenario(&draft).solve_with(&[Method::Det, Method::Own]).unwrap();
    let [det, own] = [Method::Det, Method::Own].map(|method| report.result(method).unwrap().score.profit.mean);
    assert!((own / det - 1.0).abs() < 1e-8, "{own} against {det}");
    assert_eq!(report.warnings, original.warnings);
}
