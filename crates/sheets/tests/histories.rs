//! A file as people really save it must read the same as a clean one, or say why it cannot.

mod common;

use common::*;
use hedgeplan_editor::numbers::Notation;
use hedgeplan_import::{Bucket, DateOrder, Question, Role, Shape};
use rand::{RngExt, SeedableRng};
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

fn expected() -> Demand {
    demand(&[("007", &[1355.9, 1234.0, 20.0]), ("Größe", &[5.0, 0.0, 7.0])])
}

const CLEAN: &str = "Product,2012-07,2012-08,2012-09\n007,1355.9,1234,20\nGröße,5,0,7\n";

#[test]
fn every_way_of_saving_reads_the_same() {
    let texts = [
        CLEAN,
        "\u{feff}PRODUCT;JUL-12;AUG-12;SEP-12\r\n007;1.355,90;1.234;20\r\nGröße;5;0;7\r\n",
        "sku\t07/2012\t08/2012\t09/2012\n007\t1 355.90\t1 234\t20\n Größe \t5\t-\t7",
        "Item,Jul 2012,Aug 2012,Sep 2012\n007,\"$1,355.90\",\"$1,234\",$20\nGröße,$5,$0,$7\n",
        "Sales report,,,\nPrinted,3 May,,\n\nProduct,2012-07,2012-08,2012-09,Total\n007,1355.9,1234,20,2609.9\n\nGröße,5,0,7,12\nTOTAL,1360.9,1234,27,2621.9\n",
        "Product,Description,Price,2026-W05,2026-W06,2026-W07\n007,Agent,9,1355.9,1234,20\nGröße,Shoe,3,5,0,7\n,,,1360.9,1234,27\n",
        "007,1355.9,1234,20\nGröße,5,0,7\n",
        "Brand,2021,2022,2023\n007,1355.9,1234,20\nGröße,5,0,7\n",
        "Product,Price,1,2,3\n007,9,1355.9,1234,20\nGröße,9,5,0,7\n",
        "Product,Jan,Feb,Mar,Q1\n007,1355.9,1234,20,2609.9\nGröße,5,0,7,12\n",
        "Year,Month,007,Größe\n2011,12,1355.9,5\n2012,1,1234,0\n2012,2,20,7\n",
        "Year,Month,Product,Qty\n2011,Dec,007,1355.9\n2011,Dec,Größe,5\n2012,Jan,007,1234\n2012,Feb,007,20\n2012,Feb,Größe,7\n2012,Feb,February total,27\n",
        "Product,Week,Units per case,Order qty\n007,202552,6,1355.9\nGröße,202552,6,5\n007,202601,6,1234\n007,202602,6,20\nGröße,202602,6,7\n",
        "Product,On hand,06-Jan,13-Jan,20-Jan\n007,900,1355.9,1234,20\nGröße,400,5,0,7\n",
        "Product,Price,P1,P2,P3,FY25\n007,9,1355.9,1234,20,2609.9\nGröße,3,5,0,7,12\n",
        "Product,w/c 29/12/2025,w/c 05/01/2026,w/c 12/01/2026\n007,1355.9,1234,20\nGröße,5,0,7\nTotal units,1361,1234,28\n",
        "Product;mrt-25;apr-25;mei-25*\n007;1355,9;1234;20\nGröße;5;0;7\nExported;2025-07-01\n",
        "Product,2025-12,2025-13,2025-14\n007,1355.9,1234,20\nGröße,5,0,7\n",
        "Week,27,28,29\nGröße,5,0,7\n007,1355.9,1234,20\n",
        "Year,2024,2025,2025\nProduct,Dec,Jan,Feb\n007,1355.9,1234,20\nGröße,5,0,7\n",
        "Row Labels,007,Größe\n2024,1355.9,5\nDec,1355.9,5\nJan,1234,0\nFeb,20,7\nMax,1355.9,7\n",
        ",Date,Week no,007,Größe\n0,2025-01-05,1,1355.9,5\n1,2025-01-12,2,1234,0\n2,2025-01-19,3,20,7\n",
        "Week,Product,Qty\n51,007,1355.9\n51,Größe,5\n52,007,1234\n1,007,20\n1,Größe,7\n",
        "Product,Date,Qty\n007,2025-01-01,1355.9\n,2025-02-01,1234\n,2025-03-01,20\nGröße,2025-01-01,5\n,2025-03-01,7\n",
        "Year,2024\nPlant,1000\nProduct,Price,Jan Qty,Feb Qty,Mar Qty\n007,9,1355.9,1234,20\nGröße,3,5,0,7\n",
        "#,w/c,007,Größe\n1,2026-01-05,1355.9,5\n2,2026-01-12,1234,0\n3,2026-01-19,20,7\n",
        "w/c,007,Größe\n05-Jan,1355.9,5\n12-Jan,1234,0\n19-Jan,20,7\n",
        "Product,1,2,3\n007,1355.9,1234,20\nGröße,5,0,7\n",
        "sep=;\nMonth;007;Größe;Sum\nJan-98;1355,9 €;5;1360,9\nFeb-98;1234 €;0;1234\nMar-98;20 €;7;27\n",
        "Date,007,Größe\n31/07/2012,1355.9,5\n31/08/2012,1234,0\n30/09/2012,20,7\nTotal,2609.9,12\n",
        "Date,Weekday,007,Größe\n7/15/2012,Sun,20,7\n7/14/2012,Sat,1234,0\n7/13/2012,Fri,1355.9,5\n",
        "Date,007,Größe\n01/07/2012,1355.9,5\n01/08/2012,1234,0\n01/09/2012,20,7\n",
        "Order,Item,Price,Qty,Order date\n1,007,9,1000,2012-07-02 09:30\n2,Größe,3,5,2012-07-02\n3,007,9,355.9,2012-07-02\n4,007,9,1234,2012-07-03\n5,GRÖßE,3,7,2012-07-04\n6,007,9,20,2012-07-04\n",
        "007;01.07.2012;1.355,9\nGröße;01.07.2012;5\n007;01.08.2012;1.234\n007;01.09.2012;20\nGro\u{308}ße;01.09.2012;7\n",
    ];
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let encoded = [
        utf16(texts[1], u16::to_le_bytes),
        utf16(texts[1], u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(texts[1].trim_start_matches('\u{feff}')).0.into(),
    ];
    for bytes in texts.map(|text| text.as_bytes().to_vec()).into_iter().chain(encoded) {
        let preview = read(&bytes, |_| {});
        assert_eq!(preview.obstacle, None, "{}", String::from_utf8_lossy(&bytes));
        let mut found = demand_in(&preview);
        found.sort_by(|a, b| a.0.cmp(&b.0));
        assert_eq!(found, expected(), "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn excel_dates_and_numbers_are_taken_from_their_cells() -> Result<(), rust_xlsxwriter::XlsxError> {
    let mut book = Workbook::new();
    book.add_worksheet().write(0, 0, "Cover page")?;
    let sheet = book.add_worksheet().write(0, 1, "History")?.write_column(3, 1, ["007", "Größe"])?;
    for (k, values) in [[1355.9, 5.0], [1234.0, 0.0], [20.0, 7.0]].into_iter().enumerate() {
        sheet.write_with_format(
            2,
            2 + k as u16,
            &ExcelDateTime::from_ymd(2012, 7 + k as u8, 1)?,
            &Format::new().set_num_format("mmm-yy"),
        )?;
        sheet.write_column(3, 2 + k as u16, values)?;
    }
    let preview = read(book.save_to_buffer()?, |_| {});
    assert_eq!((demand_in(&preview), preview.patch.periods[0].as_str()), (expected(), "2012-10"));
    Ok(())
}

#[test]
fn days_roll_up_with_zeros_blanks_returns_and_partial_buckets_told_apart() {
    let orders = "Product,Date,Quantity\nA,2026-01-20,99\nA,2026-02-03,5\nA,2026-02-27,6\nB,2026-02-10,4\nA,2026-04-01,8\nA,2026-04-30,-3\nA,2026-05-02,99\n";
    let preview = read(orders, |said| said.bucket = Some(Bucket::Month));
    assert_eq!(demand_in(&preview), demand(&[("A", &[11.0, 0.0, 5.0]), ("B", &[4.0, 0.0, 0.0])]));
    let said = preview.notices.join(" ");
    assert!(said.contains("2026-01 and 2026-05") && said.contains("for 3 units, the first in row 7"), "{said}");

    let days: String =
        (3..=19).map(|day| format!("2026-01-{day:02},{day},{}\n", if day == 14 { "" } else { "1" })).collect();
    let preview = read(format!("Date,A,B\n{days}"), |said| said.bucket = Some(Bucket::Week));
    assert_eq!(demand_in(&preview), demand(&[("A", &[56.0, 105.0]), ("B", &[7.0, f64::NAN])]));
    assert_eq!(preview.history.unwrap().periods, ["2026-W02", "2026-W03"]);
}

#[test]
fn what_is_truly_ambiguous_is_asked_and_then_settled() {
    let numbers = "Product;Jan;Feb\nA;1.234;2.345\n";
    assert_eq!(question(numbers), Some(Question::Notation));
    assert_eq!(
        demand_in(&read(numbers, |said| said.notation = Some(Notation::Comma))),
        demand(&[("A", &[1234.0, 2345.0])])
    );

    let dates = "Product,Date,Quantity\nA,01/02/2026,1\nA,03/02/2026,2\n";
    assert_eq!(question(dates), Some(Question::DateOrder));
    assert_eq!(
        demand_in(&read(dates, |said| said.date_order = Some(DateOrder::DayFirst))),
        demand(&[("A", &[1.0, 0.0, 2.0])])
    );

    assert_eq!(
        question("Product,Date,X,Y\nA,2026-01-01,1,2\nB,2026-01-01,3,4\nB,2026-01-01,3,4\n"),
        Some(Question::Column(Role::Quantity))
    );
    assert_eq!(
        question("Customer,Date,Quantity\nA,2026-01-01,1\nB,2026-01-01,3\n"),
        Some(Question::Column(Role::Product))
    );
    assert_eq!(question("1,2\n3,4\n"), Some(Question::Shape));
    assert_eq!(question("Product\tJan\tFeb\nA\t1,234\t1,567\nB\t1234\t1567\n"), Some(Question::Notation));
    assert_eq!(question("Product,Jan,Feb\nA,1.200,950\n"), Some(Question::Notation));
    assert_eq!(
        question("Date,Item,Sales Order,Amount\n2026-01-01,A,5001,3\n2026-01-01,B,5002,4\n"),
        Some(Question::Column(Role::Quantity))
    );
    assert_eq!(question("Month;A\nJan;1,250\nFeb;3\n"), Some(Question::Notation));
    assert_eq!(
        question("Item,Material,Date,Qty\nX,A,2026-01,1\nX,B,2026-01,2\nX,C,2026-01,2\n"),
        Some(Question::Column(Role::Product))
    );
    assert_eq!(question("Product;Jan;Feb\nA;12,500;15\n"), Some(Question::Notation));
    assert_eq!(question("Ref,Unit,Jan,Feb\n11,EA,1,2\n12,EA,3,4\n"), Some(Question::Column(Role::Product)));
    assert_eq!(
        question("P/N,Buyer,Date,Qty\n11,Ltd,2026-01,2\n12,Ltd,2026-01,4\n"),
        Some(Question::Column(Role::Product))
    );
    assert_eq!(
        question("Item,Date,Sales,Scrap qty\nA,2026-01,2,1\nB,2026-01,4,1\n"),
        Some(Question::Column(Role::Quantity))
    );
    assert_eq!(question("M1,5,6\nM2,7,8\n"), Some(Question::Shape));
    assert_eq!(question("2026-01,10023,6\n2026-02,10023,8\n"), Some(Question::Shape));
    let stray_byte = [CLEAN.as_bytes(), b"Caf\xe9,1,2,3\n"].concat();
    assert_eq!(read(stray_byte, |_| {}).obstacle.unwrap().question, Some(Question::Encoding));
}

#[test]
fn what_cannot_be_read_is_refused_with_its_place() {
    for (text, cause) in [
        ("", "the file is empty"),
        ("Product,Date,Qty\nA,24-01-01,1\nA,24-01-02,1\nA,24-01-05,1\n", "has no clear year"),
        ("Product,Date,Qty\nA,Jan 15,1\nA,Feb 20,1\nA,Mar 12,1\n", "has no clear year"),
        ("Product,Date,Qty\nA,250106,1\nA,250107,1\n", "is not a date that can be read"),
        ("Product,Measure,Jan,Feb\nA,Units,1,2\nA,Revenue,9,18\n", "has a row for each \"Measure\""),
        ("Product,Jan,Feb\nA,1,2\nProduct,Jan,Feb\nA,3,4\n", "is in a second table"),
        ("Product,Sales,Value,Sales,Value\nA,1,9,2,18\n", "the heading \"Sales\" comes again"),
        ("Product,Jan,Feb\n\nA,1,lots\nB,2,few\nC,2,3\n", "row 3, column C: \"lots\" is not a number"),
        ("Product;Jan\nA;1,5\nB;2.5\n", "mixes decimal marks"),
        ("Product,Jan,Feb\nA,1,234,5\n", "row 2: it has more cells than the header"),
        ("Date,A\n13/01/2026,1\n01/14/2026,2\n", "mix two orders"),
        (
            "Date,A\n2026-01-01,1\n2026-02-30,2\n2026-02-31,2\n2026-01-03,2\n2026-01-04,2\n",
            "row 3, column A: \"2026-02-30\" is not a date; 2 of the 5",
        ),
        ("Product,Date,Qty\nA,1900-01-01,1\nA,2200-01-02,1\n", "is one mistyped?"),
    ] {
        let obstacle = read(text, |_| {}).obstacle.unwrap_or_else(|| panic!("{text} was accepted"));
        assert!(obstacle.cause.contains(cause), "{}", obstacle.cause);
    }
}

#[test]
fn a_lone_product_keeps_its_name_and_its_empty_periods() {
    for text in [
        ",A\n2026-01,1\n2026-02,0\n2026-03,3\n",
        "Date,A,Weekday\n2026-01-05,1,Mon\n2026-01-06,0,Tue\n2026-01-07,3,Wed\n",
        "Week,Product,Qty\n3,A,3\n1,A,1\n",
    ] {
        assert_eq!(demand_in(&read(text, |_| {})), demand(&[("A", &[1.0, 0.0, 3.0])]), "{text}");
    }
    assert_eq!(demand_in(&read("A,10,11,12,13\nB,5,9,2,7\n", |_| {})).len(), 2);
}

#[test]
fn products_that_only_sound_like_periods_stay_products() {
    assert_eq!(
        demand_in(&read("Date,M1,W2\n2026-01,1,2\n2026-02,3,4\n", |_| {})),
        demand(&[("M1", &[1.0, 3.0]), ("W2", &[2.0, 4.0])])
    );
}

#[test]
fn a_product_that_only_sounds_like_a_total_is_kept() {
    let preview = read("Product,Jan,Feb\nSoap,1,2\nTotal Care Shampoo,5,6\nTotal hair,6,8\n", |_| {});
    assert_eq!(demand_in(&preview), demand(&[("Soap", &[1.0, 2.0]), ("Total Care Shampoo", &[5.0, 6.0])]));
    assert_eq!(demand_in(&read("Product,Jan,Feb\nA,0,1\nB,0,0\nTotal Care,1,0\nAll Purpose,1,1\n", |_| {})).len(), 4);
}

#[test]
fn order_lines_give_up_their_product_and_quantity_among_look_alikes() {
    for (header, line) in [
        ("Product,Sales,Units Sold", "Colgate Total,99,5"),
        ("ProductID,Sales,OrderQty", "Colgate Total,99,5"),
        ("Item,Forecast,Actual", "Colgate Total,99,5"),
        ("Item,Qty on hand,Units returned,Qty sold", "Colgate Total,99,1,5"),
        ("Item,Qty shipped,Qty ordered", "Colgate Total,4,5"),
        ("Name,Lineitem sku,Lineitem quantity", "#1001,Colgate Total,5"),
        ("Item,Qty,Back Order Qty", "Colgate Total,5,0"),
        ("Item,Units On Order,Units Sold", "Colgate Total,500,5"),
        ("Item,Sales,Pack Qty", "Colgate Total,5,6"),
        ("Material,Sold-to party,Billed Quantity", "Colgate Total,1002,5"),
        ("Store,Item,Sales", "12,Colgate Total,5"),
    ] {
        let preview = read(format!("Date,{header}\n2026-01,{line}\n2026-02,{line}\n"), |_| {});
        assert_eq!(demand_in(&preview), demand(&[("Colgate Total", &[5.0, 5.0])]), "{header}");
    }
    let codes = read("Datum;Artikelnummer;Menge\n2026-01;4001;5\n2026-01;4002;6\n", |_| {});
    assert_eq!(demand_in(&codes), demand(&[("4001", &[5.0]), ("4002", &[6.0])]));
}

#[test]
fn years_in_a_column_follow_one_another() {
    let year = |year: u32, value: &str| format!("A,{year}{}\n", format!(",{value}").repeat(12));
    let text =
        format!("Product,Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec\n{}{}", year(2025, "2"), year(2024, "1"));
    assert_eq!(demand_in(&read(text, |_| {})), demand(&[("A", &[[1.0; 12], [2.0; 12]].concat())]));
    let quarters = "Date,Product,Qty\n2025-01-01,A,1\n2025-04-01,A,2\n2025-07-01,A,3\n2025-10-01,A,4\n";
    assert_eq!(demand_in(&read(quarters, |_| {})), demand(&[("A", &[1.0, 2.0, 3.0, 4.0])]));
}

#[test]
fn a_working_week_that_ends_on_friday_is_whole() {
    let lines: String = (0..15).map(|k| format!("A,2026-01-{:02},1\n", 5 + k / 5 * 7 + k % 5)).collect();
    let preview = read(format!("Product,Date,Qty\n{lines}"), |said| said.bucket = Some(Bucket::Week));
    assert_eq!(demand_in(&preview), demand(&[("A", &[5.0; 3])]));
}

#[test]
fn a_total_that_nothing_labels_is_pointed_out() {
    let preview = read("Product,Jan,Feb,Mar\nA,1,2,3\nB,5,6,9\nEverything,6,8,12\n", |_| {});
    assert!(preview.notices.concat().contains("\"Everything\" equals the sum"), "{:?}", preview.notices);
}

#[test]
fn no_jumble_of_cells_panics_or_yields_a_number_that_is_not_one() {
    let cells = [
        "",
        "Product",
        "Date",
        "Qty",
        "Total",
        "A",
        "é",
        "0",
        "-3",
        "1,5",
        "1.234",
        "2026-01-05",
        "2026-W05",
        "Jan-98",
        "03/04/26",
        "Jan",
        "45000",
        "\"",
        "Machine",
        "Margin",
        "Year",
        "2024",
        "Feb",
        "Mar",
        "202445",
        "9:",
        "0:06",
        "Status",
        "Cancelled",
        "Order",
        "Line",
        "UOM",
        "Week",
        "53",
        "FY24",
        "2024-P13",
        "Min",
        "-",
    ];
    let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let mut fitted = 0;
    let mut skipped = 0;
    for _ in 0..20_000 {
        let (rows, columns) = (random.random_range(1..5), random.random_range(1..5));
        let mut row =
            |_| (0..columns).map(|_| cells[random.random_range(0..cells.len())]).collect::<Vec<_>>().join(";") + "\n";
        let text: String = (0..rows).map(&mut row).collect();
        let preview = read(&text, |said| {
            said.bucket = [None, Some(Bucket::Month)][rows % 2];
            said.contents = random.random_bool(0.7).then_some(hedgeplan_import::Contents::History);
            for role in [Role::Product, Role::Date, Role::Quantity] {
                Some(random.random_range(0..40))
                    .filter(|column| *column < 5)
                    .into_iter()
                    .for_each(|column| said.set(column, role));
            }
            said.shape =
                [Shape::OrderLines, Shape::ProductsDown, Shape::DatesDown].get(random.random_range(0..9)).copied();
        });
        if preview.obstacle.is_some() {
            assert!(preview.history.is_none() && preview.patch.products.is_empty(), "{text}");
            continue;
        }
        let Some(history) = preview.history else {
            skipped += 1;
            continue;
        };
        fitted += 1;
        assert!(!history.products.is_empty(), "{text}");
        for product in &history.products {
            let values: Vec<f64> = product.values.iter().flatten().copied().collect();
            let mean = values.iter().sum::<f64>() / values.len() as f64;
            assert_eq!((product.values.len(), product.fit.observations), (history.periods.len(), values.len()));
            assert!((product.fit.mean - mean).abs() <= 1e-9 * (1.0 + mean.abs()) && product.fit.sd >= 0.0, "{text}");
        }
    }
    assert!(fitted > 1500, "only {fitted} jumbles were read, which tests too little");
    assert!(skipped < 400, "{skipped} jumbles were neither refused nor read as a history, and so went unchecked");
}
