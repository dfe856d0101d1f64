//! Forecast, product, machine and routing tables going into a scenario.

use hedgeplan_core::scenario::{Scenario, Series};
use hedgeplan_core::study::five_by_five;
use hedgeplan_editor::draft::{Draft, Matching};
use hedgeplan_import::{Mapping, Purpose};

fn import(file_name: &str, text: &str) -> (Scenario, Matching) {
    let draft = Draft::try_from(&five_by_five()).unwrap();
    let preview =
        hedgeplan_sheets::preview(text.as_bytes(), &Mapping::default(), &Purpose::for_draft(file_name, &draft));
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
    let (listed, _) = import("a.csv", "Product,Machine,Usage\nP1,M2,1.5\nP1,M1,0\n");
    let (across, matching) = import("a.csv", "Product,M1,M2,Weight\nP1,0,1.5,1\n");
    assert_eq!(listed.products[0].usage.0, [("M2".to_owned(), 1.5)]);
    assert_eq!((&across.products[0].usage, matching.unknown), (&listed.products[0].usage, vec!["Weight".to_owned()]));
}

#[test]
fn a_first_import_of_demand_invents_no_capacity() {
    let preview = hedgeplan_sheets::preview(b"Product,Jan,Feb\nA,1,3\n", &Mapping::default(), &Purpose::default());
    let draft = preview.patch.start_draft("New").unwrap();
    let problems = draft.check().unwrap_err();
    assert_eq!(
        (problems.all().len(), problems.all()[0].place.as_str(), draft.forecast_per_period()),
        (1, "Whole plant, Capacity", Some(2.0))
    );
}

#[test]
fn columns_that_only_sound_like_figures_are_left_out() {
    let header = "Product,Last updated,Margin,Safety stock,Stock value,Current stock,Backorders,Holding cost %,CV (%)";
    let (scenario, _) = import("a.csv", &format!("{header}\nP1,2026-01-03,4,10,9000,400,120,25%,30\n"));
    let (product, before) = (&scenario.products[0], &five_by_five().products[0]);
    assert_eq!((&product.margin, product.initial_stock), (&Some(Series::All(4.0)), Some(400.0)));
    assert_eq!((&product.backorder_cost, &product.holding_cost), (&None, &before.holding_cost));
    assert_eq!((&product.demand.mean, &product.demand.cv), (&before.demand.mean, &Some(Series::All(0.3))));
    assert_eq!(
        import("a.csv", "Product,Qty on hand,Date\nP1,100,2026-01-03\n").0.products[0].initial_stock,
        Some(100.0)
    );
    assert_eq!(import("a.csv", "Machine,Cost center,Capacity\nM1,4100,160\n").0.machines[0].cost, None);
}

#[test]
fn a_routing_may_give_a_rate_or_a_set_up_time_too() {
    for text in ["Product,Machine,Units per hour\nP1,M1,50\n", "Product,Machine,Setup time,Run time\nP1,M1,45,0.02\n"] {
        assert_eq!(import("a.csv", text).0.products[0].usage.0, [("M1".to_owned(), 0.02)]);
    }
}

#[test]
fn a_name_that_comes_again_with_other_figures_is_refused() {
    let preview = hedgeplan_sheets::preview(
        b"Machine,Month,Capacity\nM1,2026-01,1\nM1,2026-02,2\n",
        &Mapping::default(),
        &Purpose::default(),
    );
    assert!(preview.obstacle.unwrap().cause.starts_with("row 3, column A: \"M1\" comes again"));
}

#[test]
fn a_shutdown_stays_in_its_month_when_a_forecast_moves_the_horizon() {
    let patch = |text: &str| hedgeplan_sheets::preview(text.as_bytes(), &Mapping::default(), &Purpose::default()).patch;
    let draft = Draft::try_from(&five_by_five()).unwrap();
    let (draft, _) = patch("Machine,Jan,Feb,Mar\nM1,500,0,400\n").apply(&draft, false).unwrap();
    for (months, expected) in [("Feb,Mar,Apr", [0.0, 400.0, 400.0]), ("Dec,Jan,Feb", [500.0, 500.0, 0.0])] {
        let (moved, _) = patch(&format!("Machine,{months}\nM2,1,2,3\n")).apply(&draft, false).unwrap();
        assert_eq!(moved.check().unwrap().scenario.machines[0].capacity, Series::Each(expected.into()));
    }
}

#[test]
fn a_history_meets_the_open_scenario_in_the_right_months() {
    let months =
        hedgeplan_sheets::preview(b"Machine,Nov,Dec,Jan\nM1,1,1,1\n", &Mapping::default(), &Purpose::default());
    let (draft, _) = months.patch.apply(&Draft::try_from(&five_by_five()).unwrap(), false).unwrap();
    let mut purpose = Purpose::for_draft("sales.csv", &draft);
    (purpose.use_season, purpose.keeps_periods) = (true, true);
    let apply = |lines: String| {
        hedgeplan_sheets::preview(format!("Date,P1\n{lines}").as_bytes(), &Mapping::default(), &purpose)
            .apply(&draft, false)
    };
    let line =
        |k: usize| format!("{}-{:02},{}\n", 2023 + k / 12, k % 12 + 1, if k % 12 == 11 { 600 } else { 200 } + k % 5);
    let scenario = apply((0..40).map(line).collect()).unwrap().0.check().unwrap().scenario;
    let Some(Series::Each(mean)) = &scenario.products[0].demand.mean else { panic!("not by period") };
    assert_eq!(mean.iter().map(|mean| (mean / 100.0).round()).collect::<Vec<_>>(), [2.0, 6.0, 2.0]);

    let refusal = apply("2026-W01,50\n2026-W02,50\n".into()).unwrap_err().0;
    assert!(refusal.contains("counted by the week, but the scenario's periods are months"), "{refusal}");
}

#[test]
fn master_data_is_known_by_the_scenarios_names_whatever_its_headings() {
    let (scenario, _) = import("a.csv", "name,description,maximum\nM1,,160\nm2,,80\n");
    assert_eq!([0, 1].map(|k| scenario.machines[k].capacity.clone()), [Series::All(160.0), Series::All(80.0)]);
    for text in [
        "operation,resource,quantity\nP1,M1,0.5\n",
        "Artikel;Anlage;Faktor\nP1;M1;0,5\n",
        "Item,Work centre,Valid from,Cycle time,Operators\nP1,M1,2026-01-01,0:30:00,2\n",
        "Machine,Product,Hours\nM1,P2,1\n,P1,0.5\n",
        "Product,Machine,Time\nP1,M1,30 min\nP2,M1,1 h\n",
    ] {
        assert_eq!(import("a.csv", text).0.products[0].usage.0, [("M1".to_owned(), 0.5)], "{text}");
    }
    for text in [
        "Description,Name,Margin\n,P1,7\n",
        "SKU,Title,Margin\nX-1,P1,7\nX-2,P2,3\n",
        "Item,Margin\nP1,7\nP2,tbd\n,4\n",
    ] {
        assert_eq!(import("a.csv", text).0.products[0].margin, Some(Series::All(7.0)), "{text}");
    }
}

#[test]
fn a_product_master_is_not_a_history() {
    for text in [
        "Item,Description,Price,Weight,Lead time\nP1,Bolt,2,0.1,14\nP2,Nut,1,0.05,7\n",
        "Item,Created,Weight\nP1,2026-01-01,3\nP2,2026-01-02,4\nP3,2026-01-03,5\n",
        "Item,Created,Tiefe\nP1,2026-01-01,3\nP2,2026-01-02,4\nP3,2026-01-03,5\n",
    ] {
        for contents in [None, Some(hedgeplan_import::Contents::History)] {
            let mut said = Mapping::default();
            said.contents = contents;
            assert!(
                hedgeplan_sheets::preview(text.as_bytes(), &said, &Purpose::default()).obstacle.is_some(),
                "{text}"
            );
        }
    }
}
