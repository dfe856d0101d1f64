//! Drafts in browser storage.

use hedgeplan_core::scenario::Scenario;
use hedgeplan_editor::draft::Draft;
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
