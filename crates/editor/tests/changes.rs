use hedgeplan_core::scenario::Owner;
use hedgeplan_core::study::five_by_five;
use hedgeplan_editor::draft::{Draft, Figure, Spot};
use hedgeplan_formats::examples::SAUCE_MAKER;

fn changes(before: &Draft, edit: impl FnOnce(&mut Draft)) -> Vec<String> {
    let mut now = before.clone();
    edit(&mut now);
    now.changes_since(before).iter().map(|own| format!("{}: {} > {}", own.place, own.before, own.after)).collect()
}

#[test]
fn changed_cells_are_named_with_both_values() {
    let before = Draft::try_from(&five_by_five()).unwrap();
    let listed = changes(&before, |draft| {
        draft.set(Spot::new(Owner::Machine(0), Figure::Capacity).at(2), "0");
        draft.set(Spot::new(Owner::Product(1), Figure::Stock), "40");
        draft.set(Spot::new(Owner::Product(2), Figure::Locked).at(0), "5");
        draft.set(Spot::new(Owner::Product(2), Figure::Locked).at(4), "6");
        draft.set(Spot::new(Owner::Product(3), Figure::Name), "Bolt");
    });
    let expected = [
        "M1, Capacity, period 3: 300 > 0",
        "P2, Opening stock:  > 40",
        "P3, Locked starts, in 2 periods:  > 5; 6",
        "Bolt, Name: P4 > Bolt",
    ];
    assert_eq!(listed, expected);
    assert_eq!(changes(&before, |_| {}), [""; 0]);
}

#[test]
fn what_only_moved_has_not_changed() {
    let before = Draft::try_from(&five_by_five()).unwrap();
    let listed =
        changes(&before, |draft| [Owner::Machine(0), Owner::Product(0)].into_iter().for_each(|own| draft.remove(own)));
    assert_eq!(listed, ["M1:  > removed", "P1:  > removed"]);
}

#[test]
fn a_line_of_the_bill_is_named_by_its_products() {
    let before = Draft::try_from(&(SAUCE_MAKER.scenario)()).unwrap();
    let [parent, component, quantity] = [Figure::Parent(0), Figure::Component(0), Figure::Quantity(0)]
        .map(|own| before.text(Spot::new(Owner::Scenario, own)));
    assert_eq!(changes(&before, |draft| draft.remove_line(0)), [format!("{component} in {parent}: {quantity} > ")]);
}

#[test]
fn how_the_tables_were_read_is_no_change_of_an_input_or_of_the_plant() {
    let with_sources = |json: &str| {
        let mut scenario = five_by_five();
        scenario.sources = serde_json::from_str(json).unwrap();
        Draft::try_from(&scenario).unwrap()
    };
    let before = with_sources(r#"[{"file": "May.csv"}]"#);
    let now = with_sources(r#"[{"file": "June.csv"}]"#);
    assert_ne!(now, before);
    assert_eq!(now.changes_since(&before), []);
    assert_eq!(now.check().unwrap().plant, before.check().unwrap().plant);
}
