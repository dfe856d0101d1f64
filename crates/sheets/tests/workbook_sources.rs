//! Descriptions, units, and how a scenario's tables were read, in a workbook.

use calamine::{Data, Reader, Xlsx};
use hedgeplan_core::scenario::Scenario;
use hedgeplan_core::study::five_by_five;
use hedgeplan_sheets::{read_workbook, write_workbook};
use rust_xlsxwriter::Workbook;
use serde_json::{Value, json};
use std::io::Cursor;

const MOST_IN_AN_EXCEL_CELL: usize = 32_767;
const AWKWARD: &str = " =1+1 \"é\" \\ 😀 _x000D_ <&> \t\n";

type Sheets = Vec<(String, Vec<Vec<Data>>)>;

fn with_sources(sources: Value) -> Scenario {
    let mut scenario = five_by_five();
    scenario.sources = serde_json::from_value(sources).unwrap();
    scenario
}

/// About a megabyte.
fn many_keys() -> Value {
    json!(
        (0..15_000)
            .map(|k| json!({"key": format!("{k}{AWKWARD}\u{0}\r\u{ffff}"), "share": 1.0 / f64::from(k + 3)}))
            .collect::<Vec<_>>()
    )
}

fn sheets_of(scenario: &Scenario) -> Sheets {
    let sheets = Xlsx::new(Cursor::new(write_workbook(scenario, &[]).unwrap())).unwrap().worksheets().into_iter();
    sheets.map(|(name, cells)| (name, cells.rows().map(<[Data]>::to_vec).collect())).collect()
}

fn read_again(sheets: &Sheets) -> Result<Scenario, String> {
    let mut book = Workbook::new();
    for (name, rows) in sheets {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        for (row, cells) in (0..).zip(rows) {
            for (column, cell) in (0..).zip(cells) {
                match cell {
                    Data::Float(number) => sheet.write(row, column, *number),
                    other => sheet.write(row, column, other.to_string()),
                }
                .unwrap();
            }
        }
    }
    read_workbook(&book.save_to_buffer().unwrap()).map_err(|error| error.0)
}

#[test]
fn any_sources_come_back_exactly() {
    for sources in
        [many_keys(), json!(" ".repeat(70_000)), json!("a ".repeat(40_000)), json!(5), json!([]), json!(u64::MAX)]
    {
        let scenario = with_sources(sources);
        assert!(read_workbook(&write_workbook(&scenario, &[]).unwrap()).unwrap() == scenario);
    }
}

#[test]
fn descriptions_and_units_come_back_exactly() {
    let mut scenario = five_by_five();
    scenario.products[0].description = AWKWARD.into();
    scenario.products[1].description = "007".into();
    scenario.products[1].unit = "1/2".into();
    assert_eq!(read_workbook(&write_workbook(&scenario, &[]).unwrap()).unwrap(), scenario);
}

#[test]
fn sources_fit_excels_cells_and_the_plant_sheet_explains_them() {
    let sheets = sheets_of(&with_sources(many_keys()));
    let (name, parts) = sheets.last().unwrap();
    assert_eq!(name, "Sources");
    assert!(parts.len() > 30);
    assert!(parts.iter().flatten().all(|cell| cell.to_string().encode_utf16().count() <= MOST_IN_AN_EXCEL_CELL));
    let plant = &sheets[0].1;
    assert!(plant.iter().any(|row| row[0] == "Hedgeplan workbook format" && row[1] == 5.0));
    assert!(plant.iter().any(|row| row[2].to_string().starts_with("Sources remembers")));
}

#[test]
fn a_damaged_sheet_is_named_and_deleting_it_opens_the_rest() {
    let whole = sheets_of(&with_sources(json!("a".repeat(100_000))));
    let damaged = |damage: fn(&mut Vec<Vec<Data>>)| {
        let mut sheets = whole.clone();
        damage(&mut sheets.last_mut().unwrap().1);
        read_again(&sheets).unwrap_err()
    };
    // What is left of these two is still JSON.
    assert!(damaged(|rows| drop(rows.remove(2))).contains("sheet \"Sources\", cell A2: a part is missing"));
    assert!(
        damaged(|rows| rows.swap(2, 3))
            .contains("cell A3: a part is missing, added or out of order; delete this sheet")
    );
    assert!(damaged(|rows| rows[4][2] = Data::Empty).contains("cell C2: the text is damaged"));
    assert_eq!(read_again(&whole[..whole.len() - 1].to_vec()), Ok(five_by_five()));
}

#[test]
fn in_an_earlier_format_a_sheet_called_sources_is_the_users_own() {
    let mut sheets = sheets_of(&five_by_five());
    sheets.push(("Sources".into(), vec![vec![Data::String("Supplier".into())]]));
    assert_eq!(read_again(&sheets), Ok(five_by_five()));
}
