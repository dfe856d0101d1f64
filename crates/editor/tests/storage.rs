//! Drafts in browser storage.

use hedgeplan_core::scenario::Scenario;
use hedgeplan_editor::draft::Draft;
use hedgeplan_editor::stored;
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
