//! A draft's history, and forecasts that are typed over.

use hedgeplan_core::scenario::{Oddity, Owner, Scenario};
use hedgeplan_editor::draft::{Draft, Figure, Sheet, Spot};
use hedgeplan_editor::stored;
use hedgeplan_formats::{json, link};

fn scenario() -> Scenario {
    json::read(include_str!("../../formats/tests/frozen/history-1.json")).unwrap()
}

#[test]
fn a_history_survives_files_drafts_and_storage_but_stays_out_of_links() {
    assert_eq!(json::read(&json::write(&scenario())).unwrap(), scenario());
    let draft = stored::read(&stored::write(&Draft::try_from(&scenario()).unwrap())).unwrap();
    assert_eq!(*draft.check().unwrap().scenario, scenario());
    assert_eq!(link::read(&link::write(&scenario(), "")).unwrap().scenario, scenario().without_history());
}

#[test]
fn overruling_and_adding_periods_forecast_again_around_what_was_typed() {
    let mut draft = Draft::try_from(&scenario().forecast_again()).unwrap();
    let forecast =
        |draft: &Draft, t| draft.text(Spot::new(Owner::Product(0), Figure::Forecast).at(t)).parse::<f64>().unwrap();
    // A cell elsewhere may be unfinished.
    draft.set(Spot::new(Owner::Machine(0), Figure::Capacity), "");
    assert!(draft.is_typed_over(0) && forecast(&draft, 0) > 150.0);
    draft.overrule(0, Oddity::Spike, false).unwrap();
    draft.set_period_count(4);
    assert!([0, 2, 3].iter().all(|t| (90.0..110.0).contains(&forecast(&draft, *t))) && forecast(&draft, 1) == 555.0);
    draft.restore_forecast(0);
    assert!(!draft.is_typed_over(0) && forecast(&draft, 1) < 110.0);
}

#[test]
fn a_list_of_values_shows_its_mean_and_is_scaled_to_one_that_is_typed() {
    let mut draft = Draft::try_from(&scenario()).unwrap();
    let spot = Sheet::ByPeriod(Figure::Forecast).layout(&draft, "").spot(1, 2).unwrap();
    assert_eq!(draft.mean_of_list(spot), Some(1.0));
    draft.set(spot, "3");
    let plant = draft.check().unwrap().plant;
    assert_eq!([0, 1].map(|t| plant.products[1].demand(t).outcomes().unwrap()[1]), [(4.0, 0.25), (12.0, 0.25)]);
}
