use hedgeplan_core::scenario::{Lists, Owner, Series};
use hedgeplan_core::study::five_by_five;
use hedgeplan_editor::block::Block;
use hedgeplan_editor::draft::{Draft, Figure, Kind, Problem, Sheet, Spot};
use hedgeplan_editor::numbers::{Notation, parse};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

fn draft() -> Draft {
    Draft::try_from(&five_by_five()).unwrap()
}

fn product(index: usize, figure: Figure) -> Spot {
    Spot::new(Owner::Product(index), figure)
}

#[test]
fn numbers_are_read_as_people_write_them() {
    use Notation::*;
    let good = [
        ("1,234.5", Point, 1234.5),
        ("1.355,90", Comma, 1355.9),
        ("1\u{a0}234\u{202f}567", Point, 1_234_567.0),
        ("1'234.5", Point, 1234.5),
        ("12,34,567", Point, 1_234_567.0),
        ("-€ 12,5", Comma, -12.5),
        ("$(1,200)", Point, -1200.0),
        ("7-", Point, -7.0),
        ("1.5E+03", Point, 1500.0),
        (".5", Point, 0.5),
        ("'-5", Point, -5.0),
        ("－１，２３４．５", Point, -1234.5),
    ];
    good.into_iter().for_each(|(text, notation, value)| assert_eq!(parse(text, notation), Some(value), "{text}"));
    ["", "-", "1,5", "0,123", "1,2345", "1.2.3", "12 34", "NaN", "inf", "1e999", "e5", "--1", "2024-01"]
        .into_iter()
        .for_each(|text| assert_eq!(parse(text, Point), None, "{text}"));
}

#[test]
fn every_bad_cell_is_found_and_keeps_its_text() {
    let mut draft = draft();
    let bad = [
        (product(0, Figure::Forecast).at(3), "12o"),
        (product(1, Figure::Margin), "-4"),
        (product(2, Figure::Usage(2)), "0"),
        (product(3, Figure::Name), "P1"),
    ];
    bad.iter().for_each(|(spot, text)| draft.set(*spot, text));
    let problems = draft.check().unwrap_err();
    assert_eq!(problems.all().len(), bad.len());
    assert!(bad.iter().all(|(spot, text)| problems.at(*spot).is_some() && draft.text(*spot) == *text));
    assert!(problems.at(product(0, Figure::Forecast).at(4)).is_none());
    assert_eq!(problems.all()[0].place, "P1, Forecast, period 4");
}

#[test]
fn a_spread_is_units_or_a_percentage_and_three_cases_start_from_it() {
    let mut draft = draft();
    draft.set(product(0, Figure::Spread), "25%");
    draft.set(product(1, Figure::Spread).at(1), "10 %");
    let plant = draft.check().unwrap().plant;
    assert_eq!(
        [plant.products[0].demand(5).sd(), plant.products[1].demand(0).sd(), plant.products[1].demand(1).sd()],
        [50.0, 250.0, 25.0]
    );
    draft.set_kind(0, Kind::ThreeCases);
    assert_eq!(draft.check().unwrap().scenario.products[0].demand.values, Some(Lists::All(vec![136.0, 200.0, 264.0])));
    draft.set(product(0, Figure::High), "150");
    assert!(draft.check().unwrap_err().at(product(0, Figure::High)).is_some());
}

#[test]
fn machines_and_periods_take_their_figures_with_them() {
    let mut draft = draft();
    draft.duplicate(Owner::Machine(1));
    draft.remove(Owner::Machine(1));
    draft.set(product(0, Figure::Forecast).at(1), "7");
    draft.duplicate_period(1);
    draft.remove_period(0);
    draft.set_period_count(3);
    let scenario = draft.check().unwrap().scenario;
    assert_eq!(scenario.products[1].usage.0, [("M2 2".to_owned(), 1.0), ("M4".to_owned(), 1.0)]);
    assert_eq!(scenario.products[0].demand.mean, Some(Series::Each(vec![7.0, 7.0, 200.0])));
    assert_eq!(scenario.periods.labels(), ["1", "2", "3"]);
}

#[test]
fn after_any_edits_a_draft_reopens_as_the_same_plant_or_names_its_bad_cells() {
    let texts = ["", " ", "0", "-1", "5", "30%", "1; 2", "1e400", "x", "Poisson", "Shaft", "a\tb\n1\t2\t3"];
    let sheets = [
        Sheet::Products,
        Sheet::Machines,
        Sheet::Routing,
        Sheet::OwnPlan,
        Sheet::Bill,
        Sheet::ByPeriod(Figure::Locked),
        Sheet::ByPeriod(Figure::Receipts),
        Sheet::ByPeriod(Figure::Spread),
        Sheet::ByPeriod(Figure::Low),
    ];
    let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let (mut accepted, mut refused) = (0, 0);
    let with_stages =
        hedgeplan_formats::json::read(include_str!("../../formats/tests/every-stage-field.json")).unwrap();
    for mut draft in [draft(), Draft::try_from(&with_stages).unwrap()].into_iter().cycle().take(160) {
        let mut last_valid = draft.clone();
        for _ in 0..40 {
            let (sheet, text) = (*sheets.choose(&mut random).unwrap(), *texts.choose(&mut random).unwrap());
            let (layout, row, column) =
                (sheet.layout(&draft, ""), random.random_range(0..6), random.random_range(0..9));
            match (random.random_range(0..11), layout.spot(row, column)) {
                (0, Some(spot)) => draft.remove(spot.owner),
                (1, Some(spot)) => draft.duplicate(spot.owner),
                (2, _) => draft.set_period_count(column),
                (3, _) => draft.duplicate_period(column),
                (4, _) => draft.set_kind(row, *Kind::ALL.choose(&mut random).unwrap()),
                (5, _) => layout.fill_row(&mut draft, row, column),
                (7, _) if column % 2 == 0 => draft.add_step(row, column).unwrap(),
                (7, _) => draft.remove_step(row, column / 2),
                (8, _) => draft.add_unknown_components(),
                (6, Some(spot)) => draft.set(spot, text),
                _ => assert!(sheet.paste(&mut draft, "", (row, column), &Block::read(text, Notation::Point)).is_ok()),
            }
            assert!(draft.is_well_formed());
            match draft.check() {
                Ok(checked) => {
                    accepted += 1;
                    let reopened = Draft::try_from(&*checked.scenario).unwrap().check().unwrap();
                    assert_eq!(reopened.plant, checked.plant);
                    last_valid = draft.clone();
                }
                Err(problems) => {
                    refused += 1;
                    problems.all().iter().for_each(|problem| assert_names_a_real_cell(&draft, problem));
                    // Random edits hardly ever mend a draft, so without Undo few would be reopened.
                    if random.random_bool(0.5) {
                        draft = last_valid.clone();
                    }
                }
            }
        }
    }
    assert!(accepted > 2000 && refused > 2000, "{accepted} accepted, {refused} refused");
}

fn assert_names_a_real_cell(draft: &Draft, problem: &Problem) {
    let owner_exists = match problem.spot.owner {
        Owner::Product(index) => index < draft.product_count(),
        Owner::Machine(index) => index < draft.machine_count(),
        _ => true,
    };
    let period_exists = problem.spot.period.is_none_or(|period| period < draft.periods().len());
    assert!(owner_exists && period_exists && draft.applies(problem.spot), "{problem:?}");
    assert!(problem.place.contains(draft.name(problem.spot.owner).trim()) || problem.spot.owner == Owner::Scenario);
}

#[test]
fn names_match_in_any_script_form_and_spacing() {
    use hedgeplan_editor::names::folded;
    for [one, other] in [
        ["SỮA", "Su\u{31b}\u{303}a"],
        ["Green\u{a0} tea\u{200b}", " green tea"],
        ["ΟΔΟΣ", "οδος"],
        ["GRÖSSE", "Größe"],
        ["İnce", "ince"],
        ["ＡＢ－１", "ab-1"],
    ] {
        assert_eq!(folded(one), folded(other));
    }
    assert_ne!(folded("Sữa"), folded("Sua"));
}
