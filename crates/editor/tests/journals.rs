//! Writing a draft in parts, and the journal of its last edits.

use hedgeplan_core::scenario::Owner;
use hedgeplan_core::study::five_by_five;
use hedgeplan_editor::draft::{Draft, Figure, Spot};
use hedgeplan_editor::journal;
use hedgeplan_editor::stored::{self, Summary};
use hedgeplan_formats::examples::SAUCE_MAKER;

fn sauces() -> Draft {
    Draft::try_from(&(SAUCE_MAKER.scenario)()).unwrap()
}

fn large() -> Draft {
    let mut scenario = five_by_five();
    let named = |k| {
        let mut product = scenario.products[0].clone();
        product.name = format!("P{k}");
        product
    };
    scenario.products = (0..1050).map(named).collect();
    scenario.name = r#"A name with "products":[] in it"#.into();
    scenario.sources = Some(serde_json::from_value("key ".repeat(100_000).into()).unwrap());
    Draft::try_from(&scenario).unwrap()
}

fn edited(before: &Draft, edit: impl FnOnce(&mut Draft)) -> Draft {
    let mut draft = before.clone();
    edit(&mut draft);
    draft
}

/// Their revisions are "0", "1" and so on.
fn journal_of(drafts: &[&Draft], most_bytes: usize) -> Option<String> {
    let summaries = Vec::from_iter(drafts.iter().zip(0..).map(|(draft, k)| Summary::of(draft, 1.7e12, format!("{k}"))));
    journal::write(&Vec::from_iter(summaries.iter().zip(drafts.iter().copied())), most_bytes)
}

fn replayed(text: &str, revision: &str, stored: &Draft) -> Option<Draft> {
    journal::read(text)?.replay(revision, stored).map(|(_, draft)| draft)
}

#[test]
fn the_parts_of_a_draft_are_its_stored_text() {
    for draft in [large(), sauces(), Draft::empty("", vec!["1".into()])] {
        let text = stored::write(&draft);
        assert_eq!(String::from_iter(stored::write_in_parts(&draft)), text);
        assert_eq!(stored::write_within(&draft, text.len() - 1), None);
        assert_eq!(stored::write_within(&draft, text.len()), Some(text));
    }
}

#[test]
fn a_journal_leads_from_any_draft_to_any_other() {
    let sauces = sauces();
    let drafts = [
        edited(&sauces, |draft| draft.remove(Owner::Product(1))),
        edited(&sauces, |draft| draft.remove(Owner::Machine(0))),
        edited(&sauces, |draft| draft.remove_line(0)),
        edited(&sauces, |draft| draft.set(Spot::new(Owner::Product(0), Figure::Margin), "")),
        edited(&sauces, |draft| draft.set(Spot::new(Owner::Scenario, Figure::Label).at(1), "Easter")),
        stored::read(include_str!("../../formats/tests/frozen/storage-4-unfinished.json")).unwrap(),
        Draft::empty("", vec!["1".into()]),
        sauces,
    ];
    for before in &drafts {
        for now in &drafts {
            let text = journal_of(&[before, now], usize::MAX).unwrap();
            assert_eq!(replayed(&text, "0", &stored::read(&stored::write(before)).unwrap()).as_ref(), Some(now));
        }
    }
}

#[test]
fn a_small_edit_of_a_large_plant_is_short_and_a_large_one_is_given_up() {
    let before = large();
    let now = edited(&before, |draft| {
        draft.remove(Owner::Product(3));
        draft.set(Spot::new(Owner::Product(900), Figure::Margin), "half-ty");
        draft.set(Spot::new(Owner::Scenario, Figure::Name), "Mine");
    });
    let text = journal_of(&[&before, &now], 1000).unwrap();
    assert!(text.len() < 1000, "{text}");
    assert_eq!(replayed(&text, "0", &before), Some(now));
    assert_eq!(journal_of(&[&sauces(), &before], 1000), None);
}

#[test]
fn a_journal_is_replayed_from_whichever_revision_was_stored() {
    let first = sauces();
    let second = edited(&first, |draft| draft.remove(Owner::Product(0)));
    let third = edited(&second, |draft| draft.set(Spot::new(Owner::Product(0), Figure::Stock), "12"));
    let text = journal_of(&[&first, &second, &third], usize::MAX).unwrap();
    assert_eq!(replayed(&text, "0", &first).as_ref(), Some(&third));
    assert_eq!(replayed(&text, "1", &second).as_ref(), Some(&third));
    assert_eq!(replayed(&text, "another tab's", &first), None);
    assert_eq!(replayed(&text, "0", &Draft::empty("", vec!["1".into()])), None);
    assert_eq!(replayed(&text[..text.len() / 2], "0", &first), None);
}

#[test]
fn a_journal_of_format_1_still_leads_to_its_last_edit() {
    let before = stored::read(include_str!("../../formats/tests/frozen/storage-4.json")).unwrap();
    let now = edited(&before, |draft| {
        draft.set(Spot::new(Owner::Scenario, Figure::Name), "Mine");
        draft.set(Spot::new(Owner::Product(1), Figure::Margin), "half-ty");
        draft.set(Spot::new(Owner::Product(1), Figure::Family), "");
        draft.set(Spot::new(Owner::Scenario, Figure::Quantity(0)), "0.03");
    });
    assert_eq!(replayed(include_str!("../../formats/tests/frozen/journal-1.json"), "0", &before), Some(now));
}
