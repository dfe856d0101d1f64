//! Long tables: finding their columns, and which of their lines are demand.

mod common;

use common::*;
use hedgeplan_import::{Question, Sales};

const A: &[(&str, &[f64])] = &[("A", &[5.0, 7.0])];

#[test]
fn long_tables_are_known_by_their_structure_in_any_language_and_order() {
    let lines: Vec<(u32, u32)> = (1..=12).flat_map(|month| [(month, 1), (month, 2)]).collect();
    let by_product: Vec<(u32, u32)> =
        [1, 2].iter().flat_map(|code| (1..=12).map(move |month| (month, *code))).collect();
    let sold = |code: u32| (1..=12).map(|month| f64::from(100 * code + month)).collect::<Vec<_>>();
    for lines in [lines, by_product] {
        for (header, prefix) in [("Määrä;Päivä;Tuote", ""), ("y;ds;unique_id", "x"), ("Mennyiség;Dátum;Cikk", "700")]
        {
            let line =
                |(month, code): &(u32, u32)| format!("{};2025-{month:02}-01;{prefix}{code}\n", 100 * code + month);
            let text = format!("{header}\n{}", lines.iter().map(line).collect::<String>());
            let names = [1, 2].map(|code| format!("{prefix}{code}"));
            assert_reads(&plain(&text), &[(&names[0], &sold(1)), (&names[1], &sold(2))], "as product");
        }
    }
    // Dates repeat, but nothing is a code: these may be two products' receipts.
    assert_eq!(
        question("Päivä,X,Y\n2025-01-01,3,9\n2025-01-01,14,2\n2025-01-02,5,27\n2025-01-02,8,1\n"),
        Some(Question::Shape)
    );
}

#[test]
fn headings_that_are_run_together_are_split() {
    for header in [
        "ORDERNUMBER,QUANTITYORDERED,PRICEEACH,ORDERDATE,PRODUCTCODE",
        "Auftragsnummer,Bestellmenge,Preis,Auftragsdatum,Artikelnummer",
    ] {
        assert_reads(&plain(&format!("{header}\n1,5,9,2026-01,A\n2,7,9,2026-02,A\n")), A, "");
    }
}

#[test]
fn lines_that_are_not_sales_are_left_out_and_counted() {
    for (heading, sale, other) in [
        ("Status", "Shipped", "Draft"),
        ("Zustand", "Geliefert", "Storniert"),
        ("Entry type", "Sale", "Purchase"),
        ("Order type", "Web", "Stock transfer"),
        ("Cancelled at", "", "2026-02-03 10:00"),
        ("Void", "no", "yes"),
    ] {
        let text =
            format!("Product,Date,Qty,{heading}\nA,2026-01,5,{sale}\nA,2026-02,7,{sale}\nA,2026-02,90,{other}\n");
        assert_reads(&plain(&text), A, "Left out 1 line");
    }
    for (heading, one, other) in
        [("Type", "Bottle", "Draft"), ("Payment type", "Card", "Transfer"), ("Status", "Open", "Not cancelled")]
    {
        assert_reads(&plain(&format!("Product,Date,Qty,{heading}\nA,2026-01,5,{one}\nA,2026-02,7,{other}\n")), A, "");
    }
}

#[test]
fn an_orders_status_holds_for_all_its_lines_but_its_product_does_not() {
    let head = "Order,Date,Status,SKU,Qty\n1,2026-01,Done,A,2\n";
    for rest in [
        ",,,A,3\n2,2026-02,Cancelled,A,50\n,,,A,60\n3,2026-02,Done,A,7\n3,,,,9\n",
        "1,2026-01,,A,3\n2,2026-02,Cancelled,A,50\n2,2026-02,,A,60\n3,2026-02,Done,A,7\n3,2026-02,,,9\n",
    ] {
        let preview = plain(&format!("{head}{rest}"));
        assert_reads(&preview, A, "Left out 2 lines where");
        assert_reads(&preview, A, "row 7");
    }
    // Lines that have not shipped have no date, and do not take another order's.
    let open = "Order,SKU,Ship date,Qty\n1,A,2026-01,5\n2,A,,50\n3,A,2026-02,7\n4,A,,60\n";
    assert_reads(&plain(open), A, "Left out 2 lines");
    assert_reads(
        &plain("SKU,Date,Qty\nA,2026-01,5\n,2026-01,50\nA,2026-02,7\n,2026-02,60\n"),
        A,
        "the product is missing",
    );
}

#[test]
fn only_a_numbered_line_is_surely_a_duplicate() {
    let text = "Order,Date,SKU,Qty\n1,2026-01,A,5\n2,2026-02,A,7\n2,2026-02,A,7\n";
    assert_reads(&plain(text), &[("A", &[5.0, 14.0])], "1 possible duplicate");
    assert_reads(&read(text, |said| said.reads_duplicates = Some(false)), A, "1 duplicate line: row 4");
    let deliveries =
        "Order,Line,Delivery,Date,SKU,Qty\n1,1,D1,2026-01,A,5\n2,1,D2,2026-02,A,3.5\n2,1,D3,2026-02,A,3.5\n";
    assert_reads(&plain(deliveries), A, "1 possible duplicate");
}

#[test]
fn a_ledger_with_both_signs_is_asked_about() {
    let text = "Item,Date,Qty\nA,2026-01,-5\nA,2026-01,20\nA,2026-02,-3\nA,2026-02,'-4\nA,2026-02,10\n";
    assert_eq!(question(text), Some(Question::Sales));
    assert_reads(&read(text, |said| said.sales = Some(Sales::OnlyNegative)), A, "Left out 2 lines");
    assert_reads(&plain("Item,Jan,Feb\nA,-5,-7\n"), A, "sign");
}

#[test]
fn units_are_converted_or_kept_apart() {
    let factor = "Item,Date,Qty,UOM,Conversion factor\nA,2026-01,5,Pcs,1\nA,2026-02,1,Box,7\n";
    assert_reads(&plain(factor), A, "Converted 1 line");
    let apart: &[(&str, &[f64])] = &[("A", &[5.0, 7.0]), ("A (box)", &[0.0, 2.0])];
    assert_reads(
        &plain("Item,Date,Qty,Unit\nA,2026-01,5,EA\nA,2026-02,7,pcs\nA,2026-02,2,box\n"),
        apart,
        "units of measure",
    );
    assert_reads(
        &plain("Item,Date,Qty\nA,2026-01,5 pcs\nA,2026-02,7 pcs\nA,2026-02,2 box\n"),
        apart,
        "units of measure",
    );
}

#[test]
fn one_bad_line_is_left_out_and_many_refuse_the_file() {
    let good = "Product,Date,Qty\nA,2025-12-01,1\nA,2026-01-01,5\nA,2026-02-01,7\n";
    for (bad, cause) in [
        ("A,2026-02-01,lots\n", "row 5, column C: \"lots\" is not a number"),
        ("A,2026-02-30,9\n", "row 5, column B: \"2026-02-30\" is not a date"),
        ("A,2026-02-01,1,200\n", "row 5: it has more cells than the header"),
        ("A,1900-01-01,9\n", "over ten years from the other dates"),
    ] {
        assert_reads(&plain(&format!("{good}{bad}")), &[("A", &[1.0, 5.0, 7.0])], cause);
        assert!(
            bad.contains("1900")
                || plain(&format!("{good}{bad}{bad}")).obstacle.is_some_and(|own| own.cause.contains(cause)),
            "{bad}"
        );
    }
}

#[test]
fn a_stray_quote_swallows_no_rows_but_a_cell_may_have_several_lines() {
    for first in ["\"A,2026-01,5,x", "A,2026-01,5,\"12 inch", "A,\"2026-01,5,x"] {
        assert_reads(
            &plain(&format!("Product,Date,Qty,Note\n{first}\nA,2026-02,3,y\nA,2026-02,4,\"z\"\n")),
            A,
            "stray quote",
        );
    }
    let preview = plain("Product,Date,Qty,Note\nA,2026-01,5,\"1 Mill Lane,\nLeeds\"\nA,2026-02,7,\n");
    assert!(demand_in(&preview) == demand(A) && !preview.notices.join("").contains("quote"));
}

#[test]
fn legacy_encodings_are_detected() {
    use encoding_rs::*;
    for (encoding, names) in [
        (WINDOWS_1250, ["Żółty ser łagodny", "Śmietana świeża"]),
        (WINDOWS_1252, ["Crème brûlée", "Pâté de campagne"]),
        (WINDOWS_1253, ["Γιαούρτι στραγγιστό", "Ελαιόλαδο"]),
        (SHIFT_JIS, ["抹茶アイス", "しょうゆラーメン"]),
        (GBK, ["绿茶饮料", "牛肉方便面"]),
        (EUC_KR, ["김치 라면", "보리차 음료"]),
    ] {
        let text = format!("Product,Jan,Feb\n{},1,2\n{},3,4\n", names[0], names[1]);
        assert_reads(
            &read(encoding.encode(&text).0, |_| {}),
            &[(names[0], &[1.0, 2.0]), (names[1], &[3.0, 4.0])],
            encoding.name(),
        );
    }
}
