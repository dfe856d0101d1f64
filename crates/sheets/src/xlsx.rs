//! Excel files, read cell by cell so that their claimed size is never trusted.

use crate::grid::{Grid, LARGEST_UNPACKED, column_letters};
use calamine::{DataRef, Reader, SheetVisible, Xlsx};
use hedgeplan_editor::import::{Choices, Obstacle, Preview, Question};
use std::io::{Cursor, Read};

pub(crate) struct Book<'a>(Xlsx<Cursor<&'a [u8]>>);

fn damaged(error: impl std::fmt::Display) -> Obstacle {
    Obstacle::new(format!("this is not an xlsx file that can be read; save it again as .xlsx or .csv ({error})"))
}

impl<'a> Book<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Obstacle> {
        if !bytes.starts_with(b"PK") {
            return Err(Obstacle::new(
                "this is an old-style or password-protected Excel file; save it as a plain .xlsx or .csv",
            ));
        }
        check_unpacked_size(bytes)?;
        Xlsx::new(Cursor::new(bytes)).map(Self).map_err(damaged)
    }

    pub fn sheet_names(&self) -> Vec<String> {
        self.0.sheet_names()
    }

    pub fn sheet(&mut self, name: &str) -> Result<Grid, Obstacle> {
        let mut grid = Grid::default();
        let mut cells = self.0.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula().map_err(damaged)? {
            let (line, column) = (cell.pos.0 as usize, cell.pos.1 as usize);
            match cell.value {
                DataRef::Empty if cell.formula.is_some() => {
                    let place = format!("sheet \"{name}\", cell {}{}", column_letters(column), line + 1);
                    return Err(Obstacle::new(format!(
                        "{place}: the formula has no saved value; open the file in a spreadsheet program and save it"
                    )));
                }
                DataRef::Empty => Ok(()),
                DataRef::Int(number) => grid.push(line, column, &number.to_string(), true),
                DataRef::Float(number) => grid.push(line, column, &number.to_string(), true),
                DataRef::SharedString(text) => grid.push(line, column, text, false),
                DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                    grid.push(line, column, &text, false)
                }
                DataRef::Bool(flag) => grid.push(line, column, &flag.to_string(), false),
                DataRef::Error(error) => grid.push(line, column, &error.to_string(), false),
                DataRef::DateTime(time) if !(0.0..3e6).contains(&time.as_f64()) => {
                    grid.push(line, column, &time.as_f64().to_string(), true)
                }
                DataRef::DateTime(time) => {
                    let (year, month, day, ..) = time.to_ymd_hms_milli();
                    grid.push(line, column, &format!("{year}-{month:02}-{day:02}"), false)
                }
            }?;
        }
        Ok(grid)
    }
}

/// The sizes that the archive states are checked first, which is instant, and then that they are true.
fn check_unpacked_size(bytes: &[u8]) -> Result<(), Obstacle> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let stated: Vec<u64> = (0..archive.len())
        .map(|k| archive.by_index_raw(k).map(|entry| entry.size()))
        .collect::<Result<_, _>>()
        .map_err(damaged)?;
    if stated.iter().fold(0, |sum: u64, size| sum.saturating_add(*size)) > LARGEST_UNPACKED as u64 {
        return Err(Obstacle::new(format!(
            "the workbook unpacks to more than the limit of {} MB",
            LARGEST_UNPACKED >> 20
        )));
    }
    for (index, size) in stated.into_iter().enumerate() {
        let mut entry = archive.by_index(index).map_err(damaged)?.take(size + 1);
        if std::io::copy(&mut entry, &mut std::io::sink()).map_err(damaged)? > size {
            return Err(damaged("a part is larger than it claims"));
        }
    }
    Ok(())
}

/// The chosen sheet, or else the first visible one that holds a table.
pub(crate) fn read_chosen_sheet(bytes: &[u8], choices: &Choices, preview: &mut Preview) -> Result<Grid, Obstacle> {
    let mut book = Book::open(bytes)?;
    preview.sheets = book.sheet_names();
    let is_candidate = |sheet: &&calamine::Sheet| match &choices.sheet {
        Some(chosen) => sheet.name.to_lowercase() == chosen.to_lowercase(),
        None => sheet.visible == SheetVisible::Visible && sheet.typ == calamine::SheetType::WorkSheet,
    };
    let candidates: Vec<String> =
        book.0.sheets_metadata().iter().filter(is_candidate).map(|sheet| sheet.name.clone()).collect();
    for name in &candidates {
        let grid = book.sheet(name)?;
        let has_number = |row: usize| grid.filled(row).any(|column| crate::grid::is_number(&grid, row, column));
        if (0..grid.height().min(100)).any(|row| grid.filled(row).count() > 1 && has_number(row))
            || choices.sheet.is_some()
        {
            if candidates.len() > 1 {
                preview.notices.push(format!("The workbook has {} sheets; \"{name}\" was read.", candidates.len()));
            }
            preview.found.sheet = Some(name.clone());
            return Ok(grid);
        }
    }
    let cause = choices
        .sheet
        .as_ref()
        .map_or("no sheet holds a table of numbers".into(), |name| format!("there is no sheet named \"{name}\""));
    Err(Obstacle::asking(Question::Sheet, format!("{cause}; the sheets are {}", preview.sheets.join(", "))))
}

/// The start of the part that names a workbook's sheets.
pub(crate) fn sheet_list(bytes: &[u8]) -> Option<String> {
    let mut text = String::new();
    zip::ZipArchive::new(Cursor::new(bytes))
        .ok()?
        .by_name("xl/workbook.xml")
        .ok()?
        .take(1 << 20)
        .read_to_string(&mut text)
        .ok()?;
    Some(text)
}
