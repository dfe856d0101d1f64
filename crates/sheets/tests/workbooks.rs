use calamine::{Reader, Xlsx};
use hedgeplan_core::scenario::{Scenario, Series};
use hedgeplan_editor::draft::Draft;
use hedgeplan_editor::stored;
use hedgeplan_formats::{examples, json, link};
use hedgeplan_sheets::{read_workbook, write_workbook};
use std::io::{Cursor, Write};

fn everything() -> Scenario {
    json::read(include_str!("../../formats/tests/frozen/scenario-1.json")).unwrap()
}

fn with_stages() -> Scenario {
    json::read(include_str!("../../formats/tests/every-stage-field.json")).unwrap()
}

fn with_lots() -> Scenario {
    json::read(include_str!("../../formats/tests/every-lot-field.json")).unwrap()
}

/// The workbook as a spreadsheet program would save it after typing `text` into one cell.
fn edited(bytes: &[u8], sheet_name: &str, cell: (u32, u16), text: &str) -> Vec<u8> {
    let mut copy = rust_xlsxwriter::Workbook::new();
    for (name, range) in Xlsx::new(Cursor::new(bytes)).unwrap().worksheets() {
        let sheet = copy.add_worksheet().set_name(&name).unwrap();
        for (row, column, value) in range.used_cells() {
            match value {
                calamine::Data::Float(number) => sheet.write(row as u32, column as u16, *number),
                other => sheet.write(row as u32, column as u16, other.to_string()),
            }
            .unwrap();
        }
        if name == sheet_name {
            sheet.write(cell.0, cell.1, text).unwrap();
        }
    }
    copy.save_to_buffer().unwrap()
}

#[test]
fn an_unedited_workbook_gives_exactly_the_same_scenario() {
    let with_history = json::read(include_str!("../../formats/tests/frozen/history-1.json")).unwrap();
    for scenario in examples::ALL.iter().map(|example| (example.scenario)()).chain([everything(), with_history]) {
        assert_eq!(read_workbook(&write_workbook(&scenario, &[]).unwrap()).unwrap(), scenario);
    }
    assert_eq!(read_workbook(include_bytes!("frozen/workbook-1.xlsx")).unwrap(), everything());
}

#[test]
fn a_workbook_saved_by_libreoffice_opens_with_its_formula_worked_out() {
    let mut expected = everything();
    // Cell E2 of Machines holds =D2/2+5.
    expected.machines[0].capacity = Series::Each(vec![900.0, 455.0, 900.25]);
    // Spreadsheet programs keep 15 digits.
    expected.products[0].holding_cost = Some(Series::All(0.3));
    assert_eq!(read_workbook(include_bytes!("frozen/workbook-1-libreoffice.xlsx")).unwrap(), expected);
}

#[test]
fn a_plant_with_stages_or_lots_survives_every_form_in_turn() {
    for original in [with_stages(), with_lots(), (examples::SAUCE_MAKER.scenario)()] {
        let linked = link::read(&link::write(&original, "")).unwrap().scenario;
        let filed = json::read(&json::write(&linked)).unwrap();
        let kept = stored::read(&stored::write(&Draft::try_from(&filed).unwrap())).unwrap().check().unwrap().scenario;
        assert_eq!(read_workbook(&write_workbook(&kept, &[]).unwrap()).unwrap(), original);
    }
}

#[test]
fn a_workbook_loses_nothing_of_a_plant_with_no_machines_or_with_faults() {
    let (mut bought, mut faulty) = (with_stages(), with_stages());
    (bought.machines, bought.products) = (Vec::new(), vec![bought.products.remove(2)]);
    faulty.products[0].usage = faulty.products[3].usage.clone();
    faulty.products[0].components.0[1].0 = "Axle".into();
    for scenario in [bought, faulty] {
        assert_eq!(read_workbook(&write_workbook(&scenario, &[]).unwrap()).unwrap(), scenario);
    }
}

#[test]
fn a_simple_plant_has_the_sheets_and_cells_of_the_first_format() {
    let sheets = |bytes: &[u8]| {
        let sheets = Xlsx::new(Cursor::new(bytes)).unwrap().worksheets();
        // Plant has gained settings since.
        Vec::from_iter(
            sheets
                .into_iter()
                .skip(1)
                .map(|(name, cells)| (name, cells.cells().map(|own| own.2.clone()).collect::<Vec<_>>())),
        )
    };
    assert_eq!(sheets(&write_workbook(&everything(), &[]).unwrap()), sheets(include_bytes!("frozen/workbook-1.xlsx")));
}

#[test]
fn edits_of_stages_come_back_and_bad_ones_name_their_cell() {
    let bytes = write_workbook(&with_stages(), &[]).unwrap();
    let pump =
        |sheet, cell, text| read_workbook(&edited(&bytes, sheet, cell, text)).map(|mut own| own.products.remove(0));
    assert_eq!(pump("Orders and locks", (1, 3), " ").unwrap().firm_orders, Some(Series::Each(vec![0.0, 0.0, 5.0])));
    assert_eq!(pump("Orders and locks", (2, 4), " ").unwrap().locked, [None, None, Some(0.0)]);
    assert_eq!(pump("Bill of materials", (2, 1), " shaft").unwrap(), with_stages().products[0]);
    let last = pump("Routing", (1, 3), "30").unwrap().steps.remove(2);
    assert_eq!(last.0, [("Lathe".to_owned(), 1.0)]);
    for (sheet, cell, text, expected) in [
        ("Bill of materials", (1, 0), "Fan", "cell A2: \"Fan\" is not listed"),
        ("Bill of materials", (1, 1), " ", "cell B2: the component is needed"),
        ("Bill of materials", (1, 2), " ", "cell C2: the quantity is needed"),
        ("Orders and locks", (2, 6), "4", "cell G3: this is past the 3 periods"),
        ("Orders and locks", (1, 1), "Locked starts", "cell B3: this figure is given twice"),
        ("Routing", (1, 3), "first", "cell D2: \"first\" is not a number"),
    ] {
        let message = pump(sheet, cell, text).unwrap_err().0;
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn any_one_field_of_lots_marks_the_workbook_so_that_older_releases_refuse_it() {
    let format = |scenario: &Scenario| {
        let bytes = write_workbook(scenario, &[]).unwrap();
        assert_eq!(read_workbook(&bytes).unwrap(), *scenario);
        Xlsx::new(Cursor::new(bytes)).unwrap().worksheet_range("Plant").unwrap().get_value((4, 1)).unwrap().to_string()
    };
    assert_eq!([everything(), with_stages()].each_ref().map(format), ["1", "2"]);
    let changes: [fn(&mut Scenario); 5] = [
        |own| own.whole_units = true,
        |own| own.products[0].setup_cost = Some(Series::All(5.0)),
        |own| own.products[0].setup_time = own.products[0].usage.clone(),
        |own| own.products[0].min_lot = Some(5.0),
        |own| own.products[0].lot_multiple = Some(0.0),
    ];
    for change in changes {
        let mut scenario = everything();
        change(&mut scenario);
        assert_eq!(format(&scenario), "3");
    }
}

#[test]
fn edits_of_lots_come_back_and_bad_ones_name_their_cell() {
    let bytes = write_workbook(&with_lots(), &[]).unwrap();
    let read = |sheet, cell, text| read_workbook(&edited(&bytes, sheet, cell, text));
    assert_eq!(["No", " ", "TRUE"].map(|text| read("Plant", (5, 1), text).unwrap().whole_units), [false, false, true]);
    assert_eq!(read("Set-up times", (1, 2), " ").unwrap().products[0].setup_time.0, [("Mill".to_owned(), 2.5)]);
    for (sheet, cell, text, expected) in [
        ("Plant", (5, 1), "mostly", "cell B6: \"mostly\" is neither yes nor no"),
        ("Set-up times", (1, 1), "Oven", "cell B2: \"Oven\" is not listed"),
        ("Set-up times", (1, 1), "mill", "cell B3: this product's set-up time on this machine is given twice"),
        ("Products", (1, 7), "a pallet", "cell H2: \"a pallet\" is not a number"),
    ] {
        let message = read(sheet, cell, text).unwrap_err().0;
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn no_text_becomes_a_formula() {
    let mut book = Xlsx::new(Cursor::new(write_workbook(&everything(), &[]).unwrap())).unwrap();
    assert!(book.sheet_names().iter().all(|name| book.worksheet_formula(name).unwrap().is_empty()));
    assert_eq!(
        book.worksheet_range("Products").unwrap().get_value((1, 0)),
        Some(&calamine::Data::String("=1+1".into()))
    );
}

#[test]
fn edits_come_back_and_bad_ones_name_their_cell() {
    let bytes = write_workbook(&everything(), &[]).unwrap();
    let scenario = read_workbook(&edited(&bytes, "Machines", (2, 4), "12,5")).unwrap();
    assert_eq!(scenario.machines[1].capacity, Series::Each(vec![300.0, 12.5, 300.0]));
    for (sheet, cell, text, expected) in [
        ("Demand", (1, 3), "lots", "sheet \"Demand\", cell D2: \"lots\" is not a number"),
        ("Demand", (1, 1), "Guess", "cell B2: \"Guess\" is not a figure"),
        ("Routing", (1, 1), "Lathe", "cell B2: \"Lathe\" is not listed in the sheet \"Machines\""),
        ("Machines", (1, 8), "5", "cell I2: this is past the 3 periods"),
        ("Plant", (4, 1), "999", "from a newer Hedgeplan"),
    ] {
        let message = read_workbook(&edited(&bytes, sheet, cell, text)).unwrap_err().0;
        assert!(message.contains(expected), "{message}");
    }
    assert!(read_workbook(&bytes[..bytes.len() / 2]).unwrap_err().0.contains("not a workbook"));
}

#[test]
fn a_file_too_large_packed_or_unpacked_is_refused() {
    assert!(read_workbook(&vec![0; hedgeplan_formats::LARGEST_FILE + 1]).unwrap_err().0.contains("limit of 64 MB"));
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("xl/sharedStrings.xml", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(&[b' '; 4096]).unwrap();
    let honest = archive.finish().unwrap().into_inner();
    let size_field = honest.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap() + 24;
    for (stated, expected) in [(300_u32 << 20, "unpacks to more than the limit of 256 MB"), (10, "not a workbook")] {
        let mut bytes = honest.clone();
        bytes[size_field..size_field + 4].copy_from_slice(&stated.to_le_bytes());
        assert!(read_workbook(&bytes).unwrap_err().0.contains(expected));
    }
}

#[test]
fn a_currency_units_and_families_survive_a_workbook_of_a_newer_format_and_a_draft() {
    let mut scenario = everything();
    scenario.currency = "€".into();
    scenario.machines[0].unit = "hours".into();
    scenario.products[1].family = "=007".into();
    let bytes = write_workbook(&scenario, &[]).unwrap();
    assert_eq!(read_workbook(&bytes).unwrap(), scenario);
    let plant = Xlsx::new(Cursor::new(&bytes)).unwrap().worksheet_range("Plant").unwrap();
    assert_eq!(plant.get_value((4, 1)), Some(&calamine::Data::Float(4.0)));
    let draft = stored::read(&stored::write(&Draft::try_from(&scenario).unwrap())).unwrap();
    assert_eq!(*draft.check().unwrap().scenario, scenario);
    // Row 7 is the seed.
    assert!(read_workbook(&edited(&bytes, "Plant", (6, 1), "=1+1")).unwrap_err().0.contains("B7: \"=1+1\" is text"));
}
