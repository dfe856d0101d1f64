//! Cells mean what a spreadsheet program shows, in every kind of workbook.

mod common;

use common::*;
use hedgeplan_editor::draft::Figure;
use rust_xlsxwriter::{Format, Workbook, XlsxError};
use std::io::{Cursor, Read, Write};

/// One workbook, saved as xls and ods by LibreOffice and as xlsb by SheetJS. In its routing, the code 123 is formatted
/// 00000 and merged over two rows, times are formatted h:mm:ss and [h]:mm, and row 4 is hidden. Its products have a
/// CV in percent, and stock formatted with a unit.
const SAVED: [&[u8]; 4] = [
    include_bytes!("files/shown.xlsx"),
    include_bytes!("files/shown.xls"),
    include_bytes!("files/shown.xlsb"),
    include_bytes!("files/shown.ods"),
];

#[test]
fn every_kind_of_workbook_reads_as_it_is_shown() {
    for (kind, bytes) in SAVED.iter().enumerate() {
        let sheet = |name: &str| read(bytes, |said| said.sheet = Some(name.into()));
        let routing = sheet("routing");
        let usage: Vec<String> = routing
            .patch
            .products
            .iter()
            .map(|own| format!("{} {} {}", own.name, own.usage[0].0, own.usage[0].1))
            .collect();
        assert_eq!(usage, ["00123 Lathe 0.1", "00123 Mill 30", "A-007 Lathe 0.25"], "{kind}: {:?}", routing.obstacle);
        assert!(routing.notices.join("").contains("Left out 1 row that the sheet has hidden"), "{kind}");
        assert_eq!(sheet("Products").sample[0], ["A", "30%", "12.5 kg"], "{kind}");
        let cells = &sheet("Products").patch.products[0].cells;
        assert_eq!(cells, &[(Figure::Stock, vec!["12.5".into()]), (Figure::Spread, vec!["30%".into()])], "{kind}");
        assert_reads(&sheet("Sales"), &[("Größe", &[5.0, 7.0])], "");
    }
}

#[test]
fn a_workbook_that_is_cut_short_is_refused() {
    for bytes in SAVED {
        assert!(read(&bytes[..bytes.len() / 2], |_| {}).obstacle.is_some());
    }
}

#[test]
fn a_format_changes_a_number_only_where_it_changes_its_meaning() -> Result<(), XlsxError> {
    for (code, value, shown) in [
        ("#,##0.0", 1234.56, "1234.56"),
        ("#,##0,\"K\"", 1200.0, "1200"),
        ("0.0%", 0.125, "12.5%"),
        ("0\"%\"", 30.0, "30%"),
        ("0 \\d\\a\\y\\s", 14.0, "14 days"),
        ("000-00", 1234.0, "012-34"),
        ("_-* #,##0.00\\ [$€-407]_-;\\-0", 5.0, "5"),
        ("mm:ss.0", 1.5 / 86_400.0, "0:00:01.500"),
        ("dd.mm.yyyy hh:mm", 46_023.5, "2026-01-01"),
    ] {
        let mut book = Workbook::new();
        let sheet =
            book.add_worksheet().write_row(0, 0, ["Product", "Margin", "Other"])?.write(1, 0, "A")?.write(1, 1, 1)?;
        sheet.write_with_format(1, 2, value, &Format::new().set_num_format(code))?;
        assert_eq!(read(book.save_to_buffer()?, |_| {}).sample[0][2], shown, "{code}");
    }
    Ok(())
}

#[test]
fn a_collapsed_group_is_read_and_a_merged_quantity_counts_once() -> Result<(), XlsxError> {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet().write_row(0, 0, ["Product", "Date", "Qty"])?;
    sheet.write_column(1, 0, ["A"; 4])?.write_column(1, 1, ["2026-01", "2026-01", "2026-02", "2026-02"])?;
    sheet.merge_range(1, 2, 2, 2, "", &Format::new())?.write(1, 2, 5)?.write_column(3, 2, [7, 90])?;
    sheet.group_rows_collapsed(1, 2)?.set_row_hidden(4)?;
    let bytes = book.save_to_buffer()?;
    assert_reads(&read(&bytes, |_| {}), &[("A", &[5.0, 7.0])], "Left out 1 row");
    assert_reads(&read(&bytes, |said| said.reads_hidden_rows = Some(true)), &[("A", &[5.0, 97.0])], "Read 1 row");
    Ok(())
}

/// The saved xls, with a chart where Excel puts one: after the routing's cells, and before its merged ones.
fn xls_with_a_chart() -> std::io::Result<Vec<u8>> {
    const BOUND_SHEET: [u8; 2] = [0x85, 0];
    const MERGE_CELLS: [u8; 2] = [0xE5, 0];
    let record = |kind: u16, body: &[u8]| [&kind.to_le_bytes(), &(body.len() as u16).to_le_bytes(), body].concat();
    let start_of_chart = record(0x0809, &[0, 6, 0x20, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
    // The chart's copy of a value, at A2 of its own data and in its own style.
    let value = record(0x0203, &[&[1, 0, 0, 0, 0, 0][..], &9f64.to_le_bytes()].concat());
    let chart = [start_of_chart, value, record(0x000A, &[])].concat();

    let mut file = cfb::CompoundFile::open(Cursor::new(SAVED[1].to_vec()))?;
    let mut stream = Vec::new();
    file.open_stream("Workbook")?.read_to_end(&mut stream)?;
    let next = |at: &usize| Some(at + 4 + usize::from(u16::from_le_bytes(*stream.get(at + 2..)?.first_chunk()?)));
    let starts = Vec::from_iter(std::iter::successors(Some(0), next));
    let [sheets, merges] = [BOUND_SHEET, MERGE_CELLS]
        .map(|kind| Vec::from_iter(starts.iter().filter(|at| stream.get(**at..**at + 2) == Some(&kind))));
    let place = *merges[0];
    for at in sheets {
        let offset = stream[at + 4..].first_chunk_mut().unwrap();
        if u32::from_le_bytes(*offset) as usize > place {
            *offset = (u32::from_le_bytes(*offset) + chart.len() as u32).to_le_bytes();
        }
    }
    file.create_stream("Workbook")?.write_all(&[&stream[..place], &chart, &stream[place..]].concat())?;
    file.flush()?;
    Ok(file.into_inner().into_inner())
}

#[test]
fn a_chart_in_an_xls_changes_nothing_of_its_sheet() {
    let routing = |bytes: &[u8]| read(bytes, |choices| choices.sheet = Some("routing".into()));
    let charted = routing(&xls_with_a_chart().unwrap());
    assert_eq!([&charted.sample[0][0], &charted.sample[1][0]], ["00123", "00123"]);
    assert_eq!(charted.sample, routing(SAVED[1]).sample);
}
