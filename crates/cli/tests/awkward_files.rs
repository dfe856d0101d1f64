//! Files as ERPs and Excel really write them. `files/cases.json` has the right reading of each, and why.

mod common;

use common::run;
use serde_json::Value;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/files");

/// `notice` is part of what the user must be told.
fn check(file: &str, notice: &str) {
    let cases: Value = serde_json::from_str(include_str!("files/cases.json")).unwrap();
    let (case, path) = (&cases[file], format!("{FOLDER}/{file}"));
    let scenario = case["into"].as_str().map(|name| format!("{FOLDER}/{name}"));
    let mut arguments = match &scenario {
        Some(scenario) => vec!["import", &path, "--into", scenario],
        None => vec!["fit", &path, "--json"],
    };
    arguments.extend(case["flags"].as_array().into_iter().flatten().filter_map(Value::as_str));
    let output = run(&arguments, "");
    let mut said = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{said}");
    let answer: Value = serde_json::from_slice(&output.stdout).unwrap();
    said.extend(answer["warnings"].as_array().into_iter().flatten().filter_map(Value::as_str));
    assert!(said.contains(notice), "{said}");

    let (products, wanted) = (answer["products"].as_array().unwrap(), case["want"].as_object().unwrap());
    assert!(scenario.is_some() || products.len() == wanted.len(), "{products:?}");
    for (name, figures) in wanted {
        let product = products.iter().find(|product| product["name"] == *name).unwrap_or_else(|| panic!("no {name}"));
        for (field, figure) in figures.as_object().unwrap() {
            let (found, figure) =
                (product.pointer(&format!("/{field}")).and_then(Value::as_f64), figure.as_f64().unwrap());
            // The figures are given to four decimals.
            assert!(
                found.is_some_and(|found| (found - figure).abs() < 1e-4),
                "{name}: {field} is {found:?}, not {figure}"
            );
        }
    }
}

macro_rules! cases {
    ($($name:ident: $file:literal, $notice:literal;)+) => {
        $(#[test] fn $name() { check($file, $notice) })+
    };
}

cases! {
    long_series_sorted: "long-series-sorted.csv", "";
    long_polish: "long-polish.csv", "";
    long_german_codes: "long-german-codes.csv", "";
    cancelled: "cancelled.csv", "Left out 2 lines where \"Status\" is \"Cancelled\"";
    mixed_uom: "mixed-uom.csv", "\"Qty as per Stock UOM\" as quantity";
    odoo_continuation_rows: "odoo-continuation-rows.csv", "carried down to 6 lines";
    shopify_paid_at: "shopify-paid-at.csv", "";
    shopify_few_skus: "shopify-few-skus.csv", "";
    one_undated_line: "one-undated-line.csv", "row 14, column B: the date is missing";
    blank_quantity_lines: "blank-quantity-lines.csv", "6 lines without a quantity";
    fiscal_445_long: "fiscal-445-long.csv", "4-4-5";
    thirteen_periods: "thirteen-periods.csv", "thirteen periods a year";
    calendar_year_iso_week: "calendar-year-iso-week.csv", "2 lines around New Year";
    weekly_to_month: "weekly-to-month.csv", "spread evenly over its 7 days";
    ledger_negative_sales: "ledger-negative-sales.csv", "the sign of 12 lines";
    duplicate_lines: "duplicate-lines.csv", "6 duplicate lines";
    headerless_column_1: "headerless-column-1.csv", "";
    tz_java: "tz-java.csv", "";
    percent_cv: "percent-cv.xlsx", "";
    percent_margin: "percent-margin.xlsx", "may matter: \"Margin\"";
    cycle_time: "cycle-time.xlsx", "0:06:00 is 0.1";
    padded_code: "padded-code.xlsx", "";
    merged_routing: "merged-routing.xlsx", "";
    filtered_rows: "filtered-rows.xlsx", "12 rows that the sheet has hidden";
    two_row_header: "two-row-header.xlsx", "one header";
    stray_quote: "stray-quote.csv", "stray quote";
    part_weeks: "part-weeks.csv", "2026-W53 with 2027-W01";
    names: "names.csv", "";
    cyrillic: "cyrillic.csv", "windows-1251";
    summary_rows: "summary-rows.csv", "totals or notes";
}

#[test]
fn flags_name_columns_by_heading_letter_or_number_and_filter_by_value() {
    let lines = "When,Store,Ref,State,N\n2026-01,Leeds,A,ok,1\n2026-01,York,A,ok,2\n2026-01,York,A,held,4\n2026-01,Hull,A,ok,8\n";
    let means = |flags: &str| {
        let arguments: Vec<&str> = "fit - --product-column c --date-column 1 --quantity-column N"
            .split(' ')
            .chain(flags.split_whitespace())
            .collect();
        let products = common::result(&arguments, lines)["products"].take();
        products
            .as_array()
            .unwrap()
            .iter()
            .map(|own| format!("{}={}", own["name"].as_str().unwrap(), own["mean"]))
            .collect::<Vec<_>>()
    };
    assert_eq!(means(""), ["A=15.0"]);
    assert_eq!(means("--keep store=LEEDS --keep B=York --drop State=held"), ["A=3.0"]);
    assert_eq!(means("--apart Store --drop Store=Hull"), ["A / Leeds=1.0", "A / York=6.0"]);
    let mistyped = run(&["fit", "-", "--product-column", "C", "--drop", "State=hold"], lines);
    assert!(String::from_utf8_lossy(&mistyped.stderr).contains("no line has \"hold\" under \"State\""));
}

#[test]
fn a_damaged_xls_file_is_refused_in_plain_words() {
    let mut bytes = include_bytes!("../../sheets/tests/files/shown.xls").to_vec();
    // A record of several numbers, whose first column is put after its last.
    let record = bytes.windows(4).position(|start| start == [0xBD, 0, 0x12, 0]).unwrap();
    bytes[record + 6] = 0xFF;
    let file = common::scratch("damaged.xls");
    std::fs::write(&file, bytes).unwrap();
    for command in ["fit", "solve"] {
        let output = run(&[command, &file], "");
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && said.contains("save it again") && !said.contains("panic"), "{said}");
    }
}
