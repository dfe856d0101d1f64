//! The page's CSV downloads can be imported again.

mod common;

use common::*;
use hedgeplan_editor::names::folded;
use hedgeplan_report::csv_file::Dialect;
use hedgeplan_report::table::{Cell, Table};

#[test]
fn names_and_numbers_come_back_in_every_dialect() {
    let names = ["-raw", "007", "a;=1+1", "b,=1+1", "Größe; 1,5", "3-4"];
    let row = |name| vec![Cell::text(name), Cell::Number(1.125), Cell::Number(2400.0)];
    let table = Table { rows: names.map(row).into(), ..Table::new("", ["Product", "2026-01", "2026-02"]) };
    for dialect in [Dialect::Commas, Dialect::Semicolons, Dialect::SemicolonsAndPoints] {
        let row_with_half = vec![Cell::text("Nut"), Cell::Number(0.5), Cell::Number(3.0)];
        let table = Table { rows: [table.rows.clone(), vec![row_with_half]].concat(), ..table.clone() };
        let read = demand_in(&plain(&format!("\u{feff}{}", table.to_spreadsheet_csv(dialect))));
        assert_eq!(read.len(), names.len() + 1, "{dialect:?}");
        for ((name, values), written) in read.iter().zip(names) {
            assert_eq!(folded(name), folded(written), "{dialect:?}");
            assert_eq!(values, &[Some(1.125), Some(2400.0)], "{dialect:?}");
        }
    }
}
