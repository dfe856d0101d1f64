//! Drafts in browser storage.

use hedgeplan_core::scenario::{Owner, Scenario};
use hedgeplan_editor::draft::{Draft, Feature, Figure, Spot};
use hedgeplan_editor::{backup, stored};
use hedgeplan_formats::{examples, json};

fn everything() -> Scenario {
    json::read(include_str!("../../formats/tests/frozen/scenario-1.json")).unwrap()
}

#[test]
fn every_example_survives_a_draft_and_storage() {
    for scenario in examples::ALL.iter().map(|example| (example.scenario)()).chain([everything()]) {
        let draft = stored::read(&stored::write(&Draft::try_from(&scenario).unwrap())).unwrap();
        assert_eq!(*draft.check().unwrap().scenario, scenario);
    }
}

#[test]
fn what_format_1_stored_still_opens_whole() {
    let draft = stored::read(include_str!("../../formats/tests/frozen/storage-1.json")).unwrap();
    assert_eq!(*draft.check().unwrap().scenario, everything());
}

#[test]
fn stored_drafts_with_stages_lots_and_labels_still_open_whole() {
    for (text, scenario) in [
        (
            include_str!("../../formats/tests/frozen/storage-2.json"),
            include_str!("../../formats/tests/frozen/scenario-2.json"),
        ),
        (
            include_str!("../../formats/tests/frozen/storage-3.json"),
            include_str!("../../formats/tests/frozen/scenario-3.json"),
        ),
        (
            include_str!("../../formats/tests/frozen/storage-4.json"),
            include_str!("../../formats/tests/frozen/scenario-4.json"),
        ),
    ] {
        let scenario = json::read(scenario).unwrap();
        let draft = stored::read(text).unwrap();
        assert_eq!(*draft.check().unwrap().scenario, scenario);
        assert_eq!(stored::write(&draft), text.trim_end());
    }
}

#[test]
fn a_stored_draft_that_is_unfinished_keeps_every_cell_and_switch() {
    let text = include_str!("../../formats/tests/frozen/storage-4-unfinished.json");
    let draft = stored::read(text).unwrap();
    assert_eq!(stored::write(&draft), text.trim_end());
    assert_eq!(draft.text(Spot::new(Owner::Product(0), Figure::Margin)), "=4+");
    assert_eq!(draft.text(Spot::new(Owner::Product(1), Figure::ListMean)), "90");
    assert_eq!(draft.unknown_components(), ["Zinc"]);
    assert!(draft.shows(Feature::Overtime));
    let problems = draft.check().unwrap_err();
    let places = Vec::from_iter(problems.all().iter().map(|problem| problem.place.as_str()));
    assert_eq!(places, ["Bolt, Component in line 2", "Bolt, Margin"]);
}

#[test]
fn a_backup_of_format_1_still_opens_whole_and_a_damaged_one_is_named() {
    let text = include_str!("../../formats/tests/frozen/backup-1.json");
    let kept = backup::read(text).unwrap();
    assert_eq!(*kept[0].draft.check().unwrap().scenario, everything());
    assert_eq!(backup::read(&backup::write(&kept)).unwrap(), kept);

    let half = &text[..text.len() / 2];
    assert!(backup::is_backup(half) && backup::read(half).unwrap_err().contains("cut short"));
    assert!(backup::read(&text.replacen(":1,", ":2,", 1)).unwrap_err().contains("newer"));
    assert!(backup::read(&text.replacen("products", "other", 1)).unwrap_err().contains("Scenario 1"));
}
