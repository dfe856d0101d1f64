//! Forecast, product, machine and routing tables going into a scenario.

use hedgeplan_core::scenario::{Scenario, Series};
use hedgeplan_core::study::five_by_five;
use hedgeplan_formats::draft::{Draft, Matching};
use hedgeplan_formats::import::{Choices, Purpose};

fn import(file_name: &str, text: &str) -> (Scenario, Matching) {
    let draft = Draft::try_from(&five_by_five()).unwrap();
    let preview =
        hedgeplan_sheets::preview(text.as_bytes(), &Choices::default(), &Purpose::for_draft(file_name, &draft));
    assert_eq!(preview.obstacle, None);
    let (draft, matching) = preview.patch.apply(&draft, false).unwrap();
    (Scenario::clone(&draft.check().unwrap().scenario), matching)
}

#[test]
fn a_forecast_sets_means_by_name_and_lists_what_did_not_match() {
    let (scenario, matching) = import("Forecast.csv", "Product,2027-01,2027-02\np2,10,\nP9,1,2\n");
    assert_eq!(scenario.periods.labels(), ["2027-01", "2027-02"]);
    assert_eq!(scenario.products[1].demand.mean, Some(Series::Each(vec![10.0, 250.0])));
    assert_eq!((matching.matched, matching.unknown, matching.untouched.len()), (1, vec!["P9".to_owned()], 4));
}

#[test]
fn a_forecast_for_some_known_periods_leaves_the_others() {
    let (scenario, matching) = import("forecast.csv", "Product,3,2\nP5,30,20\n");
    let Some(Series::Each(mean)) = &scenario.products[4].demand.mean else { panic!("not by period") };
    assert_eq!((&mean[..4], mean.len(), matching.periods), (&[75.0, 20.0, 30.0, 75.0][..], 10, None));
}

#[test]
fn product_and_machine_tables_are_recognised_by_their_headers() {
    let (scenario, _) = import("a.csv", "SKU;Unit margin (€);Holding cost;On hand;Fill rate\nP1;12,5;0,4;1.200;95%\n");
    let product = &scenario.products[0];
    assert_eq!((&product.margin, &product.holding_cost), (&Some(Series::All(12.5)), &Some(Series::All(0.4))));
    assert_eq!((product.initial_stock, product.fill_rate_target), (Some(1200.0), Some(0.95)));
    let (scenario, _) = import("a.csv", "Machine,Cost per hour,Capacity\nM5,2,250\n");
    assert_eq!(
        (&scenario.machines[4].capacity, &scenario.machines[4].cost),
        (&Series::All(250.0), &Some(Series::All(2.0)))
    );
    assert_eq!(import("a.csv", "Line,Jan,Feb\nM1,5,0\n").0.machines[0].capacity, Series::Each(vec![5.0, 0.0]));
}

#[test]
fn routings_may_be_a_list_or_a_matrix() {
    for text in ["Product,Machine,Usage\nP1,M2,1.5\nP1,M1,0\nP1,M7,1\n", "Product,M1,M2,M7\nP1,0,1.5,1\n"] {
        let (scenario, matching) = import("a.csv", text);
        assert_eq!(
            (&scenario.products[0].usage.0, matching.unknown),
            (&vec![("M2".to_owned(), 1.5)], vec!["M7".to_owned()])
        );
    }
}

#[test]
fn a_first_import_of_demand_invents_no_capacity() {
    let preview = hedgeplan_sheets::preview(b"Product,Jan,Feb\nA,1,3\n", &Choices::default(), &Purpose::default());
    let draft = preview.patch.start_draft("New").unwrap();
    let problems = draft.check().unwrap_err();
    assert_eq!(
        (problems.all().len(), problems.all()[0].place.as_str(), draft.forecast_per_period()),
        (1, "Whole plant, Capacity", Some(2.0))
    );
}
