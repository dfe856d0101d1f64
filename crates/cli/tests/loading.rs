//! A whole plant from its tables.

mod common;
#[allow(dead_code, reason = "each test file uses its own share of these")]
#[path = "common/loading.rs"]
mod loading;

use loading::{Tables, command, load};
use serde_json::{Value, json};

const SALES: &str = "Week,J1,J2\n2027-W01,100,40\n2027-W02,110,50\n2027-W03,90,45\n2027-W04,100,45\n";
const JAM: [(&str, &str); 8] = [
    ("sales.csv", SALES),
    (
        "items.csv",
        "Item,Description,UoM,Sales price,Standard cost\nJ1,Plum jam,jar,5,3\nJ2,Fig jam,jar,6,2\nSUG,Sugar,kg,,1\nFRU,Fruit,kg,,2\nOLD,Lid,pc,,\n",
    ),
    ("bom.csv", "Parent,Component,Qty per,UoM\n[J1] Plum jam,Sugar,250,g\nJ1,FRU,0.5,kg\nFig jam,SUG,0.2,kg\n"),
    ("routing.csv", "Item,Operation,Work center,Run time (min)\nJ1,10,Kettle,3\nJ1,20,Filler,1.5\nJ2,10,K1,6\n"),
    (
        "machines.csv",
        "Code,Name,Machines,Shifts,Hours per shift,Days per week,Efficiency\nK1,Kettle,2,1,8,5,50%\nF1,Filler,1,2,7.5,4,\n",
    ),
    (
        "stock.csv",
        "Item,Warehouse,On hand\nSUG,Main,100\nSUG,Line,20\nSUG,Quarantine,500\nFRU,Main,-4\nJ1,Main,30\nZZ9,Main,7\n",
    ),
    (
        "vendors.csv",
        "Item,Vendor,Price,Lead time (days),MOQ\nSUG,Sweet,0.8,14,100\nSUG,Quick,0.9,3,25\nFRU,Farm,2,7,\n",
    ),
    ("open-po.csv", "PO number,Item,Open qty,UoM,Due date\nP1,SUG,0.2,t,2027-02-10\n"),
];

#[test]
fn a_plants_tables_join_by_code_or_name_in_any_order() {
    load(&JAM, "").asks("--for vendors.csv --vendor cheapest, fastest or first");
    let plant = load(&JAM, "--for vendors.csv --vendor cheapest");
    assert_eq!(plant.at("periods/0"), "2027-W05");
    assert_eq!(plant.at("products/J1/components"), &json!({"SUG": 0.25, "FRU": 0.5}));
    assert_eq!(plant.at("products/J1/steps"), &json!([{"Kettle": 0.05}, {"Filler": 0.025}]));
    assert_eq!(plant.at("products/J2/usage"), &json!({"Kettle": 0.1}));
    assert_eq!(
        plant.at("machines"),
        &json!([{"name": "Kettle", "capacity": 40, "unit": "hours"}, {"name": "Filler", "capacity": 60, "unit": "hours"}])
    );
    let sugar = ["description", "unit", "initial_stock", "unit_cost", "lead_time", "min_lot", "receipts/1"]
        .map(|field| plant.at(&format!("products/SUG/{field}")));
    assert_eq!(json!(sugar), json!(["Sugar", "kg", 120, 0.8, 2, 100, 200]));
    assert_eq!(load(&JAM, "--vendor fastest").at("products/SUG/unit_cost"), 0.9);

    let mut reversed = JAM;
    reversed.reverse();
    assert_eq!(load(&reversed, "--vendor cheapest").scenario, plant.scenario);
    common::result(&["solve", "-", "--method", "det"], &plant.scenario.to_string());
}

#[test]
fn a_standard_cost_comes_off_the_margin_only_as_far_as_the_plan_does_not_pay_it() {
    let plant = load(&JAM, "--vendor cheapest");
    // Of the 3 that plum jam costs, 0.25 × 0.8 + 0.5 × 2 is for its components.
    assert_eq!(
        [plant.at("products/J1/price"), plant.at("products/J1/margin"), plant.at("products/J1/unit_cost")],
        [&json!(5), &json!(3.2), &Value::Null]
    );

    // It is the same when the bill comes after the margins.
    let first = load(&[JAM[0], JAM[1]], "");
    assert_eq!(first.at("products/J1/margin"), 2.0);
    let later = command("import", &[JAM[2]], Some(&first.scenario), "");
    assert_eq!(later.at("products/J1/margin"), 3.25);
}

#[test]
fn the_account_has_lines_totals_and_whatever_looks_wrong() {
    let plant = load(&JAM, "--vendor cheapest");
    let row = plant.said.lines().find(|line| line.trim_start().starts_with("stock.csv")).unwrap();
    assert_eq!(Vec::from_iter(row.split_whitespace().rev().take(4)), ["150", "153", "2", "4"], "{row}");
    plant
        .says("stock.csv: no product matches ZZ9")
        .says("Negative stock: FRU")
        .says("nothing sells, uses, makes or prices them: OLD");
    assert_eq!(plant.at("products/FRU/initial_stock"), 0.0);

    let in_hours = [JAM[0], ("routing.csv", "Item,Machine,Hours\nJ1,Kettle,30\nJ2,Kettle,0.1\n"), JAM[4]];
    load(&in_hours, "").says("Demand would load \"Kettle\" to 7,").says("\"Filler\" to 0%");
}

#[test]
fn a_key_that_another_table_explains_never_meets_a_like_number_of_a_third() {
    let plant = load(
        &[
            (
                "Product.csv",
                "ProductID,Name,ProductNumber,MakeFlag,StandardCost\n1,Bike, Red,BK-R,1,90\n2,Wheel,WH-1,0,20\n3,Bell,BL-1,0,2\n",
            ),
            ("Dimension.csv", "ProductKey,ProductSKU,ProductPrice\n2,BK-R,150\n1,BL-1,5\n"),
            ("Sales.csv", "OrderDate,ProductKey,OrderQuantity\n2026-01,2,7\n2026-02,2,9\n2026-01,1,30\n2026-02,1,30\n"),
            ("Bill.csv", "ProductAssemblyID,ComponentID,PerAssemblyQty\n1,2,2\n"),
            ("Inventory.csv", "ProductID,LocationID,Quantity,ModifiedDate\n2,1,40,2026-02-01\n2,6,2,2026-02-03\n"),
        ],
        "",
    );
    assert_eq!(plant.at("products/BK-R/history/demand"), &json!([7, 9]));
    assert_eq!(plant.at("products/BK-R/components"), &json!({"WH-1": 2}));
    assert_eq!(plant.at("products/BK-R/description"), "Bike, Red");
    assert_eq!(plant.at("products/WH-1/initial_stock"), 42.0);
    assert_eq!([plant.at("products/BL-1/unit_cost"), plant.at("products/BL-1/margin")], [2.0, 5.0]);
}

#[test]
fn operations_explain_the_tables_that_go_by_them() {
    let tables = [
        ("item.csv", "Name,Cost\ntable,\ntop,4\n"),
        (
            "operation.csv",
            "Name,Item,Duration,Duration Per Unit,Owner\nMake table,table,,,\nGlue,,1800,360,Make table\n",
        ),
        ("operation material.csv", "Operation,Item,Quantity\nGlue,top,-4\nGlue,table,2\n"),
        ("operation resource.csv", "Operation,Resource,Quantity\nGlue,press,1\nGlue,crew,2\n"),
        ("sales order.csv", "Item,Customer,Status,Quantity,Due\ntable,Shop,open,30,2027-01-13\n"),
    ];
    let unanswered = load(&tables, "");
    unanswered.says("--run-time-unit").says("--machines steps").asks("--first-day");
    let plant = load(&tables, "--run-time-unit seconds --machines steps --first-day 2027-01-04");
    assert_eq!(plant.at("products/table/components"), &json!({"top": 2}));
    assert_eq!(plant.at("products/table/steps"), &json!([{"press": 0.1}, {"crew": 0.2}]));
    assert_eq!(plant.at("products/table/setup_time"), &json!({"press": 0.5, "crew": 1}));
    assert_eq!(plant.at("products/table/firm_orders/1"), 30.0);

    // Its machines have no capacity yet, and a later load gives them one.
    plant.says("No capacity, so there is no plan yet: press, crew");
    let unsolved = common::run(&["solve", "-"], &plant.scenario.to_string());
    assert!(String::from_utf8_lossy(&unsolved.stderr).contains("machine \"press\""));
    let whole =
        loading::refresh(&plant.scenario, &[("m.csv", "Machine,Minutes per week\npress,2400\ncrew,4800\n")], "");
    assert_eq!([whole.at("machines/press/capacity"), whole.at("products/table/steps/0/press")], [2400.0, 6.0]);
}

#[test]
fn meaningless_headings_are_asked_about_and_then_read_as_told() {
    let plant = load(&[JAM[0]], "").scenario;
    for (table, flags, path, wanted) in [
        ("a,b,c\n7,J1,9\n", "--as stock --column product=b --column quantity=c", "products/J1/initial_stock", json!(9)),
        (
            "a,b,c\n7,J1,9\n",
            "--as products --column product=b --column margin=a --column unit_cost=c",
            "products/J1/unit_cost",
            json!(9),
        ),
        ("a,b,c\n7,J1,9\n", "--column holding_cost=a --column product=b", "products/J1/holding_cost", json!(7)),
        (
            "a,b,c\nx,J1,kg\n",
            "--as products --column product=b --column description=a --column unit=c",
            "products/J1/unit",
            json!("kg"),
        ),
        ("a,b,c\n7,Pan,9\n", "--as machines --column machine=b --column capacity=c", "machines/Pan/capacity", json!(9)),
        (
            "a,b,c,d\nPan,2,J1,0.5\nPot,1,J1,3\n",
            "--as routing --column machine=a --column operation=b --column product=c --column usage=d",
            "products/J1/steps",
            json!([{"Pot": 3}, {"Pan": 0.5}]),
        ),
        (
            "a,b,c,d\nJ2,8,J1,2\n",
            "--as bom --column component=a --column product=c --column quantity=d",
            "products/J1/components/J2",
            json!(2),
        ),
        (
            "a,b,c,d\n5,2027-02-09,J1,6\n",
            "--as receipts --column date=b --column product=c --column receipts=d",
            "products/J1/receipts/1",
            json!(6),
        ),
    ] {
        let tables: &Tables = &[("export.csv", table)];
        for name in ["import", "load"] {
            command(name, tables, Some(&plant), "").asks("--");
            let unit = if name == "load" { "--run-time-unit hours" } else { "" };
            let told = command(name, tables, Some(&plant), &format!("{flags} {unit}"));
            assert_eq!(told.at(path), &wanted, "{name} {flags}");
            // The scenario remembers.
            let again = command("load", &[("other.csv", table)], Some(&told.scenario), "");
            assert_eq!(again.at(path), &wanted, "{name} {flags}");
        }
    }
    command("import", &[("x.csv", "a,b\nJ1,2\n")], Some(&plant), "--column colour=a")
        .asks("there is no role \"colour\"");
}

#[test]
fn an_unknown_table_is_never_taken_for_demand() {
    let plant = load(&[JAM[0]], "").scenario;
    for table in [
        "Item,Quantity\nJ1,400\nJ2,90\n",
        "Nimike,Saldo,Varattu\nJ1,400,3\nJ2,90,0\n",
        "Item,Quantity,Date\nJ1,400,2027-01-29\nJ2,90,2027-01-29\n",
        "Item,Quantity,Expiry date\nJ1,400,2027-06-01\nJ2,90,2027-07-01\n",
        "Nimike,Määrä,Päivä\nJ1,400,2027-02-10\nJ2,90,2027-03-01\n",
    ] {
        command("import", &[("export.csv", table)], Some(&plant), "").asks("--as");
    }
}

#[test]
fn a_likely_column_that_is_left_unused_is_pointed_out() {
    let plant = load(&[JAM[0]], "").scenario;
    let stock = command(
        "import",
        &[("s.csv", "Item,On hand,Reserved qty,Colour\nJ1,9,2,red\nJ2,4,0,blue\n")],
        Some(&plant),
        "",
    );
    stock.says("though they may matter: \"Reserved qty\"").says("Columns left out: \"Colour\"");
}

#[test]
fn a_workbooks_sheets_are_tables() {
    let works = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/erp/works.json");
    let book = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/erp/many-sheets.xlsx");
    let plant: Value = serde_json::from_str(&common::text(&["load", book, "--into", works], "")).unwrap();
    let figures = ["Stool/components/Leg", "Stool/firm_orders/1", "Leg/initial_stock"]
        .map(|path| common::at(&plant, &format!("products/{path}")));
    assert_eq!(figures, [3.0, 30.0, 100.0]);
    let skipping = common::text(&["load", book, "--into", works, "--skip", "many-sheets.xlsx (Stock)"], "");
    assert!(common::at(&serde_json::from_str::<Value>(&skipping).unwrap(), "products/Leg/initial_stock").is_null());
}
