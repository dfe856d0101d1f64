//! From an import to a complete plant: the checklist, and setting figures for many products.

use hedgeplan_core::scenario::Owner;
use hedgeplan_editor::draft::{Draft, Entry, Figure, Patch, Routing, Sheet, Spot, Topic};
use hedgeplan_formats::examples;

/// Two sauces and two jams, as an import leaves them.
fn imported() -> Draft {
    let entry = |(name, family): (&str, &str)| Entry {
        name: name.into(),
        cells: [(Figure::Family, family), (Figure::Forecast, "10"), (Figure::Spread, "30%")]
            .map(|(figure, text)| (figure, vec![text.to_owned()]))
            .into(),
        common_setup_time: Some("2".into()),
        ..Entry::default()
    };
    let products = [("Pesto", "Sauces"), ("Plum", "Jams"), ("Ragu", "sauces "), ("Fig", "Jams")].map(entry).into();
    Patch { products, ..Patch::default() }.start_draft("Plant").unwrap()
}

fn product(index: usize, figure: Figure) -> Spot {
    Spot::new(Owner::Product(index), figure)
}

fn add_machine(draft: &mut Draft, unit: &str) {
    draft.add_machine();
    let owner = Owner::Machine(draft.machine_count() - 1);
    draft.set(Spot::new(owner, Figure::Capacity), "100");
    draft.set(Spot::new(owner, Figure::Unit), unit);
}

fn open_items(draft: &Draft) -> Vec<String> {
    draft.checklist().items.into_iter().filter(|item| !item.is_done()).map(|item| item.progress).collect()
}

fn only_on(machine: usize, usage: &str) -> Routing<'_> {
    Routing { machine, step: 0, usage, is_only_machine: true }
}

#[test]
fn no_example_has_anything_to_do() {
    for example in examples::ALL.into_iter().chain([examples::SAUCE_MAKER]) {
        assert_eq!(Draft::try_from(&(example.scenario)()).unwrap().checklist().reminder(), None, "{}", example.title);
    }
}

#[test]
fn a_few_margins_do_not_silence_the_warning() {
    let mut draft = imported();
    draft.set(product(0, Figure::Margin), "12");
    assert_eq!(
        draft.checklist().reminder().unwrap(),
        "The inputs are not complete: no machines entered; 0 of 1 capacity entered; 0 of 4 opening stocks entered; \
         1 of 4 margins entered. The other 3 count as 1, and lose capacity to those entered."
    );
    assert_eq!(draft.checklist().item(Topic::Margins).unwrap().next_cell, Some(product(1, Figure::Margin)));
    draft.set(product(0, Figure::Margin), "0.2");
    assert!(draft.checklist().reminder().unwrap().ends_with("take capacity from those entered."));
}

#[test]
fn what_is_accepted_changes_no_plan_and_stays_accepted_in_a_file() {
    let mut draft = imported();
    draft.set(Spot::new(Owner::Machine(0), Figure::Capacity), "50");
    draft.set(product(2, Figure::Stock), "7");
    let before = draft.check().unwrap();
    assert_eq!(open_items(&Draft::try_from(&*before.scenario).unwrap()).len(), 4);
    [Topic::Machines, Topic::Margins, Topic::Stock].into_iter().for_each(|topic| draft.accept(topic));
    let after = draft.check().unwrap();
    assert_eq!(after.plant.products, before.plant.products);
    assert!(draft.checklist().is_complete() && Draft::try_from(&*after.scenario).unwrap().checklist().is_complete());
}

#[test]
fn routing_each_family_retires_the_stand_in() {
    let mut draft = imported();
    assert!(draft.route_many(&[0], only_on(0, "120/h"), false).unwrap_err().contains("counts units made"));
    add_machine(&mut draft, "minutes");
    add_machine(&mut draft, "hours");
    assert_eq!(draft.families(), [("Jams".to_owned(), vec![1, 3]), ("Sauces".to_owned(), vec![0, 2])]);
    assert_eq!(draft.route_many(&[0, 2], only_on(1, "120/h"), false), Ok(2));
    assert_eq!(open_items(&draft)[0], "2 of 4 products routed");

    let mut shared = draft.clone();
    shared.accept(Topic::Routing);
    assert_eq!(open_items(&shared)[0], "2 of 3 capacities entered");

    assert_eq!(draft.route_many(&[0, 1, 2, 3], only_on(2, "0.25"), true), Ok(2));
    assert_eq!(open_items(&draft), ["0 of 4 margins entered", "0 of 4 opening stocks entered"]);
    let scenario = draft.check().unwrap().scenario;
    assert_eq!(scenario.machines.len(), 2);
    assert_eq!(scenario.products[2].usage.0, [("Machine 2".to_owned(), 0.5)]);
    assert_eq!(scenario.products[3].usage.0, [("Machine 3".to_owned(), 0.25)]);
    assert_eq!(scenario.products[3].setup_time.0, [("Machine 3".to_owned(), 2.0)]);
}

#[test]
fn a_stand_in_that_is_typed_over_keeps_its_usages_on_the_list() {
    let mut draft = imported();
    for (figure, text) in [(Figure::Name, "Kettle"), (Figure::Capacity, "160"), (Figure::Unit, "hours")] {
        draft.set(Spot::new(Owner::Machine(0), figure), text);
    }
    draft.set(product(0, Figure::Usage(0)), "0.1");
    assert_eq!(open_items(&draft)[0], "1 of 4 products routed");
    draft.accept(Topic::Routing);
    assert!(draft.checklist().item(Topic::Routing).unwrap().is_done());
    assert_eq!(draft.check().unwrap().plant.products[1].routes[0].usage, 1.0);
}

#[test]
fn a_machine_can_be_added_replace_others_or_be_a_further_step() {
    let mut draft = Draft::try_from(&(examples::SAUCE_MAKER.scenario)()).unwrap();
    let (pizza_sauce, sugar) = (2, 6);
    let machines = |draft: &Draft| {
        let plant = draft.check().unwrap().plant;
        Vec::from_iter(plant.products[pizza_sauce].routes.iter().map(|route| (route.step, route.machine)))
    };
    let also = Routing { is_only_machine: false, ..only_on(1, "0.02") };
    assert_eq!(draft.route_many(&[pizza_sauce, sugar], also, false), Ok(1));
    draft.route_many(&[pizza_sauce], Routing { step: 1, ..only_on(3, "0.01") }, false).unwrap();
    assert_eq!(machines(&draft), [(0, 1), (0, 2), (1, 3)]);
    draft.route_many(&[pizza_sauce], only_on(0, "0.02"), false).unwrap();
    assert_eq!(machines(&draft), [(0, 0), (1, 3)]);
}

#[test]
fn a_figure_is_set_where_it_applies_and_bad_text_changes_nothing() {
    let mut draft = imported();
    draft.add_material();
    draft.set(product(1, Figure::Margin), "9");
    let before = draft.clone();
    for text in ["lots", "-1", "=1/0", "30%"] {
        assert!(draft.set_for_many(&[0, 1], Figure::Margin, text, false).is_err(), "{text}");
    }
    assert_eq!(draft, before);
    assert_eq!(draft.set_for_many(&[0, 1, 2, 4], Figure::Margin, "=2*3", true), Ok(2));
    assert_eq!([0, 1, 2, 3, 4].map(|i| draft.text(product(i, Figure::Margin))), ["=2*3", "9", "=2*3", "", ""]);
    assert_eq!(draft.set_for_many(&[3, 4], Figure::Spread, "50%", false), Ok(1));
    assert_eq!(Sheet::Products.layout(&draft, "JAM").products(), [1, 3]);
}
