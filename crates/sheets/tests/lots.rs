//! Set-ups and lot sizes under the headings that ERPs give them.

#[allow(dead_code, reason = "each test file uses its own share of these")]
#[path = "common/importing.rs"]
mod importing;

use hedgeplan_core::scenario::Series;
use hedgeplan_import::{ClockUnit, Contents, Mapping, Preview, Purpose, Question, Role};
use importing::*;
use serde_json::{Value, json};

/// The set-up cost, minimum lot and multiple. Nothing else may have changed.
#[track_caller]
fn lots(imported: &Imported, name: &str) -> [Option<f64>; 3] {
    let mut product = imported.product(name);
    product.unit.clear();
    let cost = product.setup_cost.take().and_then(|cost| cost.at(0));
    let found = [cost, product.min_lot.take(), product.lot_multiple.take()];
    assert!(imported.draft.check().unwrap().scenario.products.contains(&product), "{product:?}");
    found
}

/// Bike's steps, and its set-up times.
#[track_caller]
fn times(imported: &Imported) -> Value {
    let bike = imported.product("Bike");
    json!([bike.all_steps(), bike.setup_time])
}

fn history(text: &str) -> Preview {
    let mut said = Mapping::default();
    said.contents = Some(Contents::History);
    hedgeplan_sheets::preview(text.as_bytes(), &said, &Purpose::default())
}

#[test]
fn a_product_master_gives_costs_minimums_and_multiples() {
    #[rustfmt::skip]
    let headings: [(&[&str], _); 4] = [
        (&[
            "Setup cost", "Set-up Cost ($)", "SETUPCOST", "Changeover cost per run", "Setup (EUR)", "Ordering cost",
            "Cost per order", "Lot-size-independent costs", "Rüstkosten", "Coût de lancement", "Costo de preparación",
        ], [Some(24.0), None, None]),
        (&[
            "MOQ", "Min lot", "Minimum Lot Size", "Min. order qty", "MINORDERQTY", "Minimum Order Quantity", "Min run",
            "Minimal Quantity", "Min batch size", "Mindestlosgröße", "Mindestbestellmenge", "Lote mínimo", "Lotto minimo",
            "Quantité minimum de commande", "Minimale bestelhoeveelheid", "Минимальная партия", "最小批量",
        ], [None, Some(24.0), None]),
        (&[
            "Order Multiple", "Rounding value", "Multiple Quantity", "Reorder Multiple", "qty_multiple", "Pack size",
            "Case qty", "Units per case", "Pallet quantity", "Qty/pallet", "Rundungswert", "VPE", "Valeur d'arrondi",
        ], [None, None, Some(24.0)]),
        (&["Fixed lot size", "Fixed Order Qty", "Feste Losgröße", "Batch size"], [None, Some(24.0), Some(24.0)]),
    ];
    for (headings, expected) in headings {
        for heading in headings {
            for name in ["Bike", "Tube"] {
                let imported = import(&format!("Item;{heading}\n{name};24\n"));
                assert_eq!(lots(imported.says(&format!("\"{heading}\" as")), name), expected, "{heading}");
            }
        }
    }
}

#[test]
fn what_only_sounds_like_a_rule_is_left_out() {
    #[rustfmt::skip]
    let headings = [
        "Minimum order value", "Min order ($)", "Maximum lot size", "Reorder quantity", "EOQ", "Setup cost per hour",
        "Setup cost per unit", "Setup scrap", "Setup crew size", "Min stock qty", "Min sales order qty", "Pallet weight",
        "Min qty;Max qty",
    ];
    for heading in headings {
        let imported = import(
            &format!("Item;MOQ;{heading}\nTube;5;24;90\n").replace(";90", ["", ";90"][heading.matches(';').count()]),
        );
        assert_eq!(lots(imported.says("eft out"), "Tube"), [None, Some(5.0), None], "{heading}");
    }
    let levels = import("Product,Min Quantity,Max Quantity,Multiple Quantity\nTube,10,90,5\n");
    assert_eq!(lots(&levels, "Tube"), [None, None, Some(5.0)]);
}

#[test]
fn a_stated_rule_comes_before_a_pack_or_a_costing_lot_and_0_is_no_rule() {
    let central =
        import("No.,Lot Size,Pallet qty,Minimum Order Quantity,Order Multiple\nBike,7,80,20,0\nCart,7,80,0,4\n");
    assert_eq!(["Bike", "Cart"].map(|name| lots(&central, name)), [[None, Some(20.0), None], [None, None, Some(4.0)]]);
    let sap = import(
        "Material;Lot size;Fix. lot size;Min. Lot Sze;Rounding val.;Changed on\n\
         Tube;FX;1.200;0;0;03.01.2026\nBolt;EX;0;2.500;12,5;04.01.2026\n",
    );
    assert_eq!(lots(&sap, "Tube"), [None, Some(1200.0), Some(1200.0)]);
    assert_eq!(lots(&sap, "Bolt"), [None, Some(2500.0), Some(12.5)]);
}

#[test]
fn a_lot_size_in_another_unit_is_not_taken_as_it_stands() {
    for (text, why) in [
        ("Item,MOQ\nTube,2 pallets\nBolt,6\n", "does not count units"),
        ("Item,MOQ (pallets),Multiple\nTube,2,\nBolt,,6\n", "does not count units"),
        ("Item,Pack size\nTube,500 g\nBolt,6\n", "does not count units"),
        ("Item,UoM,Units per case\nTube,Case,24\nBolt,Each,6\n", "contents of one unit"),
    ] {
        let imported = import(text);
        assert_eq!(lots(imported.says(why), "Tube"), [None; 3], "{text}");
        assert!(lots(&imported, "Bolt").contains(&Some(6.0)), "{text}");
    }
    import("Item,MOQ (kg)\nTube,25\n").says("counted by the kg");
}

#[test]
fn a_bad_value_or_column_does_not_hold_up_the_rest() {
    for bad in ["ask", "-5", "10%"] {
        let imported = import(&format!("Item,MOQ\nBolt,6\nTube,{bad}\nCart,2\n"));
        imported.says("row 3, column B");
        assert_eq!(["Tube", "Bolt"].map(|name| imported.product(name).min_lot), [None, Some(6.0)]);
    }
    let beside = import("Item;On hand;MOQ\nTube;5;1,250\n");
    assert_eq!(beside.says("\"MOQ\" was left out").product("Tube").initial_stock, Some(5.0));
    assert_eq!(beside.preview.offers, [Question::Notation]);
    assert_eq!(import("Item;MOQ\nTube;1,250\n").question(), Some(Question::Notation));
}

#[test]
fn set_up_times_of_a_routing_take_the_unit_of_its_run_times() {
    for (headings, cells, usage, setup, notice) in [
        ("Setup time,Run time", "2,0.5", 0.5, 2.0, "name no unit"),
        ("Setup (min),Hours per unit", "30,0.5", 0.5, 0.5, "30 minutes became 0.5"),
        ("Setup Time (Min),Run Rate (Min/Unit)", "30,2", 2.0, 30.0, "are in minutes, like the run times"),
        ("Changeover hours,Cycle time (sec)", "0.01,9", 9.0, 36.0, "turned into seconds"),
        ("Changeover (min),Units per hour", "45,4", 0.25, 0.75, "like the run times"),
        ("Teardown time,C/O time (min),Cycle time (min)", "9,20,2", 2.0, 20.0, "may matter: \"Teardown time\""),
        ("Setup hours,Batch size,Hours per batch", "1,50,5", 0.1, 1.0, "divided by \"Batch size\""),
        ("Setup hours,Batch quantity,Hours per unit", "1,50,5", 5.0, 1.0, "are in hours"),
        ("Setup,Run time", "0:45,0:06", 0.1, 0.75, "are in hours"),
        ("Setup,Run time", "1 h,6 min", 6.0, 60.0, "turned into minutes"),
        ("Setup (minutes),Usage", "90,2", 2.0, 1.5, "hours, which capacity must be"),
        ("Setup time,Run time,Time unit", "30,2,MIN", 2.0, 30.0, "are in minutes"),
        ("Setup,Unit,Machine time,Unit,Base quantity", "30,MIN,5,H,10", 0.5, 0.5, "divided by"),
        (
            "Setup Time,Run Time,Setup Time Unit of Meas. Code,Run Time Unit of Meas. Code",
            "1,2,HOURS,MINUTES",
            2.0,
            60.0,
            "turned",
        ),
        ("Rüstzeit (Std),Minutes,Lot size", "1,3,50", 3.0, 60.0, "head it \"Base quantity\""),
    ] {
        for (operation, number) in [("", ""), ("Op,", "10,")] {
            let imported = import(&format!("Item,{operation}Work center,{headings}\nBike,{number}Bench,{cells}\n"));
            assert_eq!(times(imported.says(notice)), json!([[{"Bench": usage}], {"Bench": setup}]), "{headings}");
        }
    }
}

#[test]
fn each_line_of_a_routing_may_have_its_own_units() {
    let imported = import(
        "Material,Operation,Work center,Setup,Unit,Machine time,Unit\n\
         Bike,10,Saw,30,MIN,6,MIN\nBike,10,Laser,1,DAY,1,H\nBike,20,Bench,2,H,2,H\n",
    );
    let expected = json!([[{"Saw": 0.1, "Laser": 1.0}, {"Bench": 2.0}], {"Saw": 0.5, "Bench": 2.0}]);
    assert_eq!(times(imported.says("row 3, column D: \"1\" cannot be turned")), expected);
    let daily = import("Item,Machine,Units per day,Setup (min)\nBike,Bench,4,30\n");
    assert_eq!(times(daily.says("cannot be turned")), json!([[{"Bench": 0.25}], {}]));
}

#[test]
fn set_ups_of_one_machine_add_up_over_its_operations() {
    let imported = import(
        "Item,Op,Machine,Setup hours,Run hours\n\
         Bike,5,Bench,3,0\nBike,10,Saw,1,1\nBike,10,Saw,1,1\nBike,20,Bench,0,1\nBike,30,Saw,0.5,2\nBike,40,Laser,9,0\n",
    );
    let expected = json!([[{"Saw": 1.0}, {"Bench": 1.0}, {"Saw": 2.0}], {"Saw": 1.5, "Bench": 3.0}]);
    assert_eq!(times(imported.says("added up")), expected);
    assert_eq!(imported.preview.apply(&imported.draft, false).unwrap().1.stray_setups, ["Bike on Laser"]);
}

#[test]
fn set_up_times_alone_leave_the_usage_as_it_is() {
    for (file, text) in [
        ("a.csv", "Item,Plant,Machine,Changeover time\nBike,1000,Bench,2\n"),
        ("a.csv", "Item,Op,Machine,Setup (min)\nBike,10,Bench,90\nBike,20,Bench,30\n"),
        ("a.csv", "Item,Setup time (min)\nBike,120\nTube,5\n"),
        ("a.csv", "Work center,Setup Time,Capacity\nBench,2,100\nSaw,0,100\n"),
        ("a.csv", "Item,Bench,Setup time\nBike,1,2\n"),
        ("a.csv", "Setup time (min),Saw,Bench\nBike,,120\n"),
        ("exports/changeovers.csv", "Item,Saw,Bench\nBike,0,2\n"),
    ] {
        let imported = import_named(file, &MONTHS, text, |_| {});
        assert_eq!(times(&imported), json!([[{"Bench": 1.0}], {"Bench": 2.0}]), "{text}");
        assert_eq!(imported.scenario().machines, imported.draft.check().unwrap().scenario.machines, "{text}");
    }
}

#[test]
fn set_up_costs_may_be_by_period_but_times_not_by_the_product_before() {
    for (file, corner) in [("Setup costs.csv", "Item"), ("a.csv", "Changeover cost")] {
        let imported = import_named(file, &MONTHS, &format!("{corner},2027-01,2027-02,2027-03\nBike,2,3,4\n"), |_| {});
        assert_eq!(by_period(imported.product("Bike").setup_cost), [2.0, 3.0, 4.0]);
        assert_eq!(lots(&imported, "Bike"), [Some(2.0), None, None]);
    }
    import("Machine,From,To,Changeover time\nBench,Bike,Cart,2\nBench,Cart,Bike,3\n").is_refused("the product before");
}

#[test]
fn a_product_masters_set_up_time_is_in_hours_unless_told() {
    let told = |heading: &str, choose: fn(&mut Mapping)| {
        let imported = import_with(&MONTHS, &format!("Item,{heading}\nBike,30\nTube,5\n"), choose);
        assert_eq!(imported.preview.apply(&imported.draft, false).unwrap().1.stray_setups, ["Tube"]);
        imported.says("on each of a product's machines").product("Bike").setup_time.0[0].1
    };
    assert_eq!(told("Setup (min)", |_| {}), 0.5);
    assert_eq!(told("Setup (min)", |own| own.capacity_unit = Some(ClockUnit::Minutes)), 30.0);
    assert_eq!(told("Setup time", |own| own.setup_time_unit = Some(hedgeplan_import::Unit::Minutes)), 0.5);
    let new = import("Item,Forecast,Setup hours\nFan,30,2\n").preview.patch.start_draft("New").unwrap();
    assert!(new.has(hedgeplan_editor::draft::Feature::Setups));
}

#[test]
fn a_routing_may_give_a_products_lots_if_its_lines_agree() {
    let imported = import("Item,Machine,Min lot,Setup cost,Run\nBike,Saw,10,5,2\nBike,Bench,,6,1\nCart,Bench,0,7,1\n");
    let [bike, cart] = ["Bike", "Cart"].map(|name| imported.says("the set-up cost of Bike").product(name));
    assert_eq!((bike.min_lot, bike.setup_cost, bike.usage.0[0].1), (Some(10.0), None, 2.0));
    assert_eq!((cart.min_lot, cart.setup_cost), (None, Some(Series::All(7.0))));
    assert_eq!(lots(&import("Item,Machine,Batch quantity multiple\nBike,Bench,5\n"), "Bike"), [None, None, Some(5.0)]);
}

#[test]
fn no_such_column_is_taken_for_demand_an_order_a_component_or_a_machines_figure() {
    for heading in ["Minimum order quantity", "Pallet qty", "Order multiple", "Setup time", "Rounding quantity"] {
        let lines = |quantity: &str, one: &str, other: &str| {
            history(&format!("Date,Item,{heading}{quantity}\n2026-01,A,50{one}\n2026-02,A,50{other}\n"))
        };
        assert_eq!(lines("", "", "").obstacle.unwrap().question, Some(Question::Column(Role::Quantity)), "{heading}");
        let wide = history(&format!("Month,A,{heading}\n2026-01,3,50\n2026-02,4,50\n"));
        for preview in [lines(",Sales", ",3", ",4"), wide] {
            let products = preview.history.unwrap().products;
            assert_eq!((products.len(), &products[0].values[..]), (1, &[Some(3.0), Some(4.0)][..]), "{heading}");
        }
        let orders = format!("PO,Supplier,Item,Due date,{heading},Qty\n1,Acme,Bolt,2027-02-10,50,3\n");
        assert_eq!(by_period(import(&orders).product("Bolt").receipts), [0.0, 3.0, 0.0], "{heading}");
        let bill = import_with(&MONTHS, &format!("Parent,Component,{heading}\nBike,Bolt,50\n"), |own| {
            own.contents = Some(Contents::Bill)
        });
        assert_eq!(bill.question(), Some(Question::Column(Role::Quantity)), "{heading}");
    }
    assert!(history("Date,Item,Case qty\n2026-01,A,3\n2026-02,A,4\n").history.is_some());
    let saw = import("Machine,Setup cost,Setup hours,Hours\nSaw,9,2,80\n").scenario().machines.remove(0);
    assert_eq!((saw.capacity, saw.cost), (Series::All(80.0), None));
}

#[test]
fn a_history_is_in_whole_units_only_if_all_of_it_is() {
    let is_whole = |cells: &str| history(&format!("Item,2026-01,2026-02,2026-03\nA,{cells}\n")).is_in_whole_units();
    assert_eq!(["3,,0", "3.0,-1,2", "3,2.5,1", "0,0,0"].map(is_whole), [true, true, false, false]);
    assert!(!import("Item,2027-01,2027-02,2027-03\nBike,1,2,3\n").preview.is_in_whole_units());
}
