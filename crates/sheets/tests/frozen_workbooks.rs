//! Workbooks with stages, lots, labels and descriptions, as a release wrote them.

use calamine::{Data, Reader, Xlsx};
use hedgeplan_formats::json;
use hedgeplan_sheets::{read_workbook, write_workbook};
use std::io::Cursor;

/// Each format, a workbook in it, and the scenario that it was written from.
const FROZEN: [(u32, &[u8], &str); 4] = [
    (2, include_bytes!("frozen/workbook-2.xlsx"), include_str!("../../formats/tests/frozen/scenario-2.json")),
    (3, include_bytes!("frozen/workbook-3.xlsx"), include_str!("../../formats/tests/frozen/scenario-3.json")),
    (4, include_bytes!("frozen/workbook-4.xlsx"), include_str!("../../formats/tests/frozen/scenario-4.json")),
    (5, include_bytes!("frozen/workbook-5.xlsx"), include_str!("../../formats/tests/frozen/scenario-5.json")),
];

/// The sheets after Plant, whose settings and guide may grow.
fn input_sheets(bytes: &[u8]) -> Vec<(String, Vec<Vec<Data>>)> {
    let sheets = Xlsx::new(Cursor::new(bytes)).unwrap().worksheets().into_iter();
    let inputs = sheets.skip_while(|(name, _)| name != "Plant").skip(1);
    inputs.map(|(name, cells)| (name, cells.rows().map(<[Data]>::to_vec).collect())).collect()
}

fn stated_format(bytes: &[u8]) -> String {
    let plant = Xlsx::new(Cursor::new(bytes)).unwrap().worksheet_range("Plant").unwrap();
    plant.rows().find(|row| row[0] == "Hedgeplan workbook format").unwrap()[1].to_string()
}

#[test]
fn each_still_opens_whole() {
    for (format, workbook, scenario) in FROZEN {
        assert_eq!(stated_format(workbook), format.to_string());
        assert_eq!(read_workbook(workbook).unwrap(), json::read(scenario).unwrap(), "format {format}");
    }
}

#[test]
fn a_plant_with_no_newer_field_is_still_written_in_its_format_cell_for_cell() {
    for (format, workbook, scenario) in FROZEN {
        let written = write_workbook(&json::read(scenario).unwrap(), &[]).unwrap();
        assert_eq!(stated_format(&written), format.to_string());
        assert!(input_sheets(workbook).len() > 7);
        assert_eq!(input_sheets(&written), input_sheets(workbook), "format {format}");
    }
}
