//! CSV for spreadsheets.

use hedgeplan_report::csv_file::Dialect;
use hedgeplan_report::table::{Cell, Table, without_guard};

fn csv(name: &str, dialect: Dialect) -> String {
    let rows = vec![vec![Cell::Number(-1234.5), Cell::text(name), Cell::Share(0.25)]];
    Table { rows, ..Table::new("", ["Profit", "Name", "Share"]) }.to_spreadsheet_csv(dialect)
}

fn cells(text: &str, separator: u8) -> Vec<Vec<String>> {
    let reader =
        csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    reader.into_records().map(|record| record.unwrap().iter().map(String::from).collect()).collect()
}

#[test]
fn each_dialect_has_its_separator_and_its_decimal_mark_in_numbers_only() {
    assert_eq!(csv("M8 1.5, zinc", Dialect::Commas), "Profit,Name,Share\n-1234.5,\"M8 1.5, zinc\",0.25\n");
    assert_eq!(csv("M8 1.5, zinc", Dialect::Semicolons), "Profit;Name;Share\n-1234,5;M8 1.5, zinc;0,25\n");
    assert_eq!(csv("a;=1+1", Dialect::SemicolonsAndPoints), "Profit;Name;Share\n-1234.5;\"a;=1+1\";0.25\n");
}

#[test]
fn no_part_of_a_name_is_a_formula_even_in_a_spreadsheet_of_another_dialect() {
    for name in ["=1+1", "a;=1+1;b", "a,=1+1,b", "a\t@SUM(1)", "a;\"=1+1\"", "a\n+1", "é;-raw,-raw"] {
        for (dialect, its_separator) in [(Dialect::Commas, b','), (Dialect::Semicolons, b';')] {
            let text = csv(name, dialect);
            assert_eq!(cells(&text, its_separator)[1].len(), 3, "{text}");
            for cell in [b',', b';', b'\t'].into_iter().flat_map(|separator| cells(&text, separator)).flatten() {
                assert!(!cell.starts_with(['=', '+', '-', '@']) || cell.starts_with("-1234"), "{cell} in {text}");
            }
        }
    }
}

#[test]
fn a_code_that_looks_like_a_number_or_a_date_stays_as_it_is() {
    let written = |name| cells(&csv(name, Dialect::Semicolons), b';')[1][1].clone();
    for code in ["007", "1E5", "3-4", "1.10", "10/12", "4006381333931"] {
        assert_eq!(written(code), format!("=\"{code}\""));
        assert_eq!(without_guard(&written(code)), code);
    }
    for plain in ["0", "4711", "2026-01", "2026-01-05", "A-007", "E", "12 + 2", ""] {
        assert_eq!(written(plain), plain);
    }
}
