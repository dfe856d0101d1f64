//! Open purchase, work and sales orders.

#[allow(dead_code, reason = "each test file uses its own share of these")]
#[path = "common/importing.rs"]
mod importing;

use hedgeplan_import::{Bucket, Contents, Question, Role, Shape};
use importing::*;

#[track_caller]
fn receipts(imported: &Imported) -> Vec<f64> {
    by_period(imported.product("Tube").receipts)
}

#[test]
fn what_is_still_to_come_is_read_by_its_due_date() {
    for text in [
        "PO number,Supplier,Item,Order date,Due date,Qty ordered,Qty received,Unit price\n\
         1,Acme,Tube,2026-11-01,2027-01-20,10,4,2\n2,Acme,Tube,2026-11-01,2027-03-31,5,,2\n3,Acme,Tube,2026-11-01,2027-02-14,9,9,2\n",
        "Purchasing Document;Material;Delivery date;Order Quantity;Still to be delivered (qty);Still to be delivered (value)\n\
         45001;Tube;20.01.2027;10;6;12,00\n45002;Tube;31.03.2027;5;5;10,00\n",
        "Work order,Item,Start date,Finish date,Quantity,Status\nW1,Tube,2026-12-01,2027-01-20,6,Released\n\
         W2,Tube,2027-01-01,2027-03-01,5,Partially completed\nW3,Tube,2027-01-01,2027-02-01,9,Completed\n\
         W4,Tube,2027-01-01,2027-02-01,9,Cancelled\nW5,Tube,2027-01-01,2027-02-01,9,Planned\n",
        "PO,Vendor,Item,Requested date,Confirmed date,Qty,Closed\n\
         1,Acme,Tube,2027-02-15,2027-01-20,6,No\n2,Acme,Tube,2027-03-15,,5,No\n3,Acme,Tube,2027-03-15,,5,Yes\n",
        "PO,Line,Item,ETA,Open qty\n1,1,Tube,2027-01-20,6\n1,1,Tube,2027-01-20,6\n1,2,Tube,2027-03-20,5\nTotal,,,,17\n",
        "Order Reference,Vendor,Status,Order Lines/Product,Order Lines/Expected Arrival,Order Lines/Quantity\n\
         P1,Acme,Purchase Order,Tube,2027-01-20,6\n,,,Tube,2027-03-20,5\nP2,Acme,RFQ,Bolt,2027-01-20,1\n,,,Tube,2027-01-20,9\n",
        "Order,Material,Order quantity,Delivered quantity,Basic start date,Basic finish date,System Status\n\
         1,Tube,8,2,04.01.2027,20.01.2027,REL PDLV\n2,Tube,10,9,04.01.2027,20.01.2027,TECO DLV\n3,Tube,5,0,04.01.2027,20.03.2027,CRTD\n",
        "Item,Period,Scheduled receipts\nTube,1,6\nTube,3,5\n",
        "PO,Item,Due date,Qty,Received date\n1,Tube,2027-01-20,6,\n2,Tube,2027-03-20,5,\n3,Tube,2026-12-20,9,2026-12-19\n",
    ] {
        let imported = import(text);
        assert_eq!(
            (imported.preview.mapping.contents, receipts(&imported)),
            (Some(Contents::Receipts), vec![6.0, 0.0, 5.0]),
            "{text}"
        );
    }
}

#[test]
fn sales_orders_become_firm_orders_and_what_does_not_fit_is_counted() {
    let imported = import(
        "Sales order,Customer,Customer PO,Item,Ship date,Ordered,Shipped,Status\n\
         1,A,X1,Bike,2026-12-20,10,4,Open\n2,A,X2,Bike,2027-02-01,5,0,Open\n3,B,X3,Bike,2027-04-01,7,0,Open\n\
         4,B,X4,Boat,2027-01-15,2,0,Open\n5,B,X5,Bike,2027-01-15,3,0,Shipped\n",
    );
    imported.says("Overdue, and so put in 2027-01: 1 line (6").says("Due after 2027-03, and so left out: 1 line (7");
    imported.says("not in the scenario: 1 line (2");
    assert_eq!(by_period(imported.product("Bike").firm_orders), [6.0, 5.0, 0.0]);
    let once = imported.preview.apply(&imported.draft, false).unwrap().0;
    assert_eq!(imported.preview.apply(&once, false).unwrap().0, once);
}

#[test]
fn a_product_whose_orders_are_all_closed_loses_its_receipts() {
    let imported = import("PO,Item,Due date,Qty,Status\n1,Tube,2027-01-20,6,Closed\n2,Bolt,2027-01-20,6,Open\n");
    assert_eq!(receipts(&imported), [0.0; 3]);
    assert_eq!(receipts(&import("PO,Item,Due date,Qty\n2,Bolt,2027-01-20,6\n")), [7.0; 3]);
}

#[test]
fn dates_find_their_periods_however_those_are_labelled() {
    let text = "PO,Item,Due date,Qty\n1,Tube,2027-01-10,1\n2,Tube,2027-01-11,2\n3,Tube,2027-02-28,4\n";
    let (weekly, monthly) = ([1.0, 2.0, 0.0], [3.0, 4.0, 0.0]);
    for (periods, expected) in [
        (WEEKS, weekly),
        (["2027-01-04", "2027-01-11", "2027-01-18"], weekly),
        (["04/01/2027", "11/01/2027", "18/01/2027"], weekly),
        (["w/e 2027-01-10", "w/e 2027-01-17", "w/e 2027-01-24"], weekly),
        (["Week 53", "Week 1", "Week 2"], [0.0, 1.0, 2.0]),
        (["Jan 2027", "Feb 2027", "Mar 2027"], monthly),
        (["2027-01-31", "2027-02-28", "2027-03-31"], monthly),
        (["Dec", "Jan", "Feb"], [0.0, 3.0, 4.0]),
        (["2026-Q4", "2027-Q1", "2027-Q2"], [0.0, 7.0, 0.0]),
    ] {
        assert_eq!(receipts(&import_with(&periods, text, |_| {})), expected, "{periods:?}");
    }
    for periods in [
        NUMBERED,
        ["Week 1", "Week 2", "Week 3"],
        ["2027-P01", "2027-P02", "2027-P03"],
        ["2027-01", "2027-03", "2027-04"],
    ] {
        assert_eq!(import_with(&periods, text, |_| {}).question(), Some(Question::FirstDay), "{periods:?}");
    }
    let from = |bucket| {
        import_with(&NUMBERED, text, |said| (said.first_day, said.bucket) = (Some("2027-01-04".into()), bucket))
    };
    assert_eq!(from(None).question(), Some(Question::PeriodLength));
    assert_eq!(receipts(from(Some(Bucket::Week)).says("from 2027-01-04 to 2027-01-24")), weekly);
    let two_years = "PO,Item,Due date,Qty\n1,Tube,2026-01-20,1\n2,Tube,2027-01-20,2\n";
    assert_eq!(import_with(&["Jan", "Feb", "Mar"], two_years, |_| {}).question(), Some(Question::FirstDay));
}

#[test]
fn periods_may_be_given_by_their_numbers() {
    let read = |periods: [&str; 3], heading: &str, [a, b, c]: [&str; 3]| {
        let text = format!("Item,{heading},Qty\nTube,{a},1\nTube,{b},2\nTube,{c},4\n");
        import_with(&periods, &text, |said| said.contents = Some(Contents::Receipts))
    };
    let weeks = ["Week 18", "Week 19", "Week 20"];
    for imported in [
        read(NUMBERED, "Period", ["0", "2", "9"]),
        read(weeks, "Week", ["17", "19", "21"]),
        read(weeks, "Period", ["1", "2", "4"]),
        read(WEEKS, "Due week", ["52", "2", "4"]),
        read(WEEKS, "Due week", ["2026-W52", "2027-W02", "2027-W04"]),
        read(MONTHS, "Month", ["Dec", "Feb", "Apr"]),
    ] {
        assert_eq!(receipts(&imported), [1.0, 2.0, 0.0], "{:?}", imported.preview.sample);
    }
    read(MONTHS, "Week", ["1", "2", "3"]).is_refused("it is not clear where");
}

#[test]
fn an_order_book_may_have_its_periods_across_or_down() {
    let across = "Item,Past due,2027-01,2027-03,2027-04,Total\nTube,1,2,4,8,15\n";
    let down = "Month,Tube\n2027-01,3\n2027-03,4\n";
    for (text, shape) in [(across, None), (down, Some(Shape::DatesDown))] {
        let imported =
            import_with(&MONTHS, text, |said| (said.contents, said.shape) = (Some(Contents::Receipts), shape));
        assert_eq!(receipts(&imported), [3.0, 0.0, 4.0]);
    }
}

#[test]
fn a_history_stays_a_history_and_a_doubt_is_a_question() {
    for text in [
        "Order,Customer,PO number,Item,Order date,Qty\n1,A,X,Bike,2026-01-20,6\n2,A,Y,Bike,2026-02-20,6\n",
        "Order,Customer,Item,Due date,Ordered,Shipped\n1,A,Bike,2026-01-20,6,5\n2,A,Bike,2026-02-20,6,4\n",
        "Order,Item,Due date,Qty,Status\n1,Bike,2026-01-20,6,Closed\n2,Bike,2026-02-20,6,Closed\n3,Bike,2026-03-20,6,Open\n",
        "Order,Item,Date,Qty,Open qty\n1,Bike,2026-01-20,6,0\n2,Bike,2026-02-20,6,0\n3,Bike,2026-03-20,6,1\n",
        "Date,Vendor,Item,Qty\n2027-01-20,Acme,Bike,6\n2027-02-20,Acme,Bike,6\n",
        "Item,Supplier,Ship date,Qty\nBike,Acme,2026-01-20,6\nBike,Acme,2026-02-20,6\n",
        "PO number,Item,Ship date,Qty\n1,Bike,2026-01-20,6\n2,Bike,2026-02-20,6\n",
        "Item,Period end,Quantity\nBike,2027-01-31,5\nBike,2027-02-28,6\n",
        "Item,Delivery date,Qty\nBike,2026-01-20,6\nBike,2026-02-20,6\n",
    ] {
        assert_eq!(import(text).preview.mapping.contents, Some(Contents::History), "{text}");
    }
    let master = import("Item,Supplier,On hand,Open PO qty,Lead time (days),Updated\nTube,Acme,5,6,14,2026-01-01\n");
    assert_eq!(master.preview.mapping.contents, Some(Contents::Products));
    let stock = import("Item,On hand,Next delivery date\nTube,5,2027-02-20\n");
    assert_eq!(stock.preview.mapping.contents, Some(Contents::Products));
    let numbered =
        import("Document Number,Item,Ship Date,Quantity,Quantity Fulfilled/Received\nSO1,Bike,2027-01-20,9,0\n");
    assert_eq!(numbered.preview.mapping.contents, Some(Contents::FirmOrders));
    let text = "Item,Due date,Qty\nBike,2027-01-20,6\n";
    assert_eq!(import(text).question(), Some(Question::Contents));
    for (file, contents) in [("Open POs.csv", Contents::Receipts), ("open_sales_orders.csv", Contents::FirmOrders)] {
        assert_eq!(import_named(file, &MONTHS, text, |_| {}).preview.mapping.contents, Some(contents));
    }
    let undated = import("PO,Supplier,Item,Order date,Qty,Status\n1,Acme,Tube,2026-12-20,6,Open\n");
    assert_eq!(undated.question(), Some(Question::Column(Role::Date)));
}

#[test]
fn one_bad_line_is_left_out_and_many_refuse_the_file() {
    for (line, cause) in [
        ("3,Tube,soon,1,0", "row 5, column C: \"soon\" is not a date"),
        ("3,Tube,1900-01-01,1,0", "row 5, column C"),
        ("3,Tube,2027-01-20,few,0", "row 5, column D"),
        ("3,Tube,2027-01-20,1,some", "row 5, column E"),
    ] {
        let good = "1,Tube,2027-01-20,6,0\n2,Tube,2027-03-20,4,0\n4,Tube,2027-03-21,1,0\n";
        let text =
            |lines: usize| format!("PO,Item,Due date,Qty,Qty received\n{good}{}", format!("{line}\n").repeat(lines));
        assert_eq!(receipts(import(&text(1)).says(cause)), [6.0, 0.0, 5.0]);
        import(&text(2)).is_refused(cause);
    }
    import("PO,Item,Due date,Qty,UoM\n1,Tube,2027-01-20,6,box\n2,Tube,2027-01-20,6,ea\n").is_refused("by the box");
}
