//! Workbooks: xlsx, xlsb, xls and ods. The large kinds are read cell by cell, so that a claimed size is never trusted.

use super::archive::{Archive, damaged};
use super::cells::{borrowed, push};
use super::look::{self, Look};
use super::number_format::Format;
use crate::grid::{Grid, column_letters};
use calamine::{Data, Ods, Range, Reader, SheetType, SheetVisible, Xls, Xlsb, Xlsx};
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Mapping, Obstacle, Preview, Question};
use std::io::Cursor;

type Bytes<'a> = Cursor<&'a [u8]>;

/// A sheet with no row of numbers this far down is a cover page.
const ROWS_OF_A_COVER_PAGE: usize = 100;

enum Kind<'a> {
    Xlsx(Box<Xlsx<Bytes<'a>>>, Archive<'a>),
    Xlsb(Box<Xlsb<Bytes<'a>>>, Archive<'a>),
    /// With its stream of records.
    Xls(Box<Xls<Bytes<'a>>>, Vec<u8>),
    /// With each sheet's look.
    Ods(Box<Ods<Bytes<'a>>>, Vec<Look>),
}

pub(crate) struct Book<'a>(Kind<'a>);

impl<'a> Book<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Obstacle> {
        let source = Cursor::new(bytes);
        if !bytes.starts_with(b"PK") {
            let records = look::xls_records(bytes)?;
            return Ok(Self(Kind::Xls(Box::new(Xls::new(source).map_err(damaged)?), records)));
        }
        let mut archive = Archive::open(bytes)?;
        Ok(Self(if archive.has("xl/workbook.bin") {
            Kind::Xlsb(Box::new(Xlsb::new(source).map_err(damaged)?), archive)
        } else if archive.has("content.xml") {
            let looks = look::of_ods(&mut archive)?;
            Kind::Ods(Box::new(Ods::new(source).map_err(damaged)?), looks)
        } else {
            Kind::Xlsx(Box::new(Xlsx::new(source).map_err(damaged)?), archive)
        }))
    }

    fn sheets(&self) -> &[calamine::Sheet] {
        match &self.0 {
            Kind::Xlsx(book, _) => book.sheets_metadata(),
            Kind::Xlsb(book, _) => book.sheets_metadata(),
            Kind::Xls(book, _) => book.sheets_metadata(),
            Kind::Ods(book, _) => book.sheets_metadata(),
        }
    }

    pub fn sheet_names(&self) -> Vec<String> {
        self.sheets().iter().map(|sheet| sheet.name.clone()).collect()
    }

    pub fn visible_sheet_names(&self) -> Vec<String> {
        let is_visible =
            |sheet: &&calamine::Sheet| sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet;
        self.sheets().iter().filter(is_visible).map(|sheet| sheet.name.clone()).collect()
    }

    /// The cells as they are shown: in their formats, with merged ones repeated and hidden rows marked.
    pub fn sheet(&mut self, name: &str) -> Result<Grid, Obstacle> {
        let (grid, look) = self.read(name, true)?;
        let mut grid = grid.with_merged_cells(&look.merged)?;
        grid.hidden = look.hidden;
        Ok(grid)
    }

    /// The cells' own values, however they are shown.
    pub fn values(&mut self, name: &str) -> Result<Grid, Obstacle> {
        Ok(self.read(name, false)?.0)
    }

    fn read(&mut self, name: &str, as_shown: bool) -> Result<(Grid, Look), Obstacle> {
        let index = self.sheets().iter().position(|sheet| sheet.name == name).unwrap_or_default();
        let mut look = match &mut self.0 {
            Kind::Xlsx(_, archive) => look::of_xlsx(archive, index)?,
            Kind::Xlsb(_, archive) => look::of_xlsb(archive, index)?,
            Kind::Xls(_, records) => look::of_xls(records, index),
            Kind::Ods(_, looks) => looks.get(index).cloned().unwrap_or_default(),
        };
        if let Some((line, column)) = look.formula_without_value {
            return Err(Obstacle::new(format!(
                "sheet \"{name}\", cell {}{}: the formula has no saved value; \
                 open the file in a spreadsheet program and save it",
                column_letters(column as usize),
                u64::from(line) + 1
            )));
        }
        if !as_shown {
            look = Look::default();
        }
        let mut grid = Grid::default();
        match &mut self.0 {
            Kind::Xlsx(book, _) => {
                let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
                let format = |style: &calamine::Style| {
                    style.number_format.as_ref().map_or(Format::Plain, |own| Format::of_code(&own.format_code))
                };
                let formats: Vec<Format> = cells.styles().iter().filter(|_| as_shown).map(format).collect();
                while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
                    push(
                        &mut grid,
                        cell.get_position(),
                        cell.get_value(),
                        formats.get(style).unwrap_or(&Format::Plain),
                    )?;
                }
            }
            Kind::Xlsb(book, _) => {
                let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
                while let Some(cell) = cells.next_cell().map_err(damaged)? {
                    push(&mut grid, cell.get_position(), cell.get_value(), look.format(cell.get_position()))?;
                }
            }
            Kind::Xls(book, _) => push_all(&mut grid, &book.worksheet_range(name).map_err(damaged)?, &look)?,
            Kind::Ods(book, _) => push_all(&mut grid, &book.worksheet_range(name).map_err(damaged)?, &look)?,
        }
        Ok((grid, look))
    }
}

fn push_all(grid: &mut Grid, range: &Range<Data>, look: &Look) -> Result<(), Obstacle> {
    let (top, left) = range.start().unwrap_or_default();
    range.used_cells().try_for_each(|(row, column, value)| {
        let at = (top + row as u32, left + column as u32);
        push(grid, at, &borrowed(value), look.format(at))
    })
}

/// The chosen sheet, or else the first visible one that holds a table.
pub(crate) fn read_chosen_sheet(bytes: &[u8], mapping: &Mapping, preview: &mut Preview) -> Result<Grid, Obstacle> {
    let mut book = Book::open(bytes)?;
    preview.sheets = book.sheet_names();
    let candidates = match &mapping.sheet {
        Some(chosen) => preview.sheets.iter().filter(|name| folded(name) == folded(chosen)).cloned().collect(),
        None => book.visible_sheet_names(),
    };
    for name in &candidates {
        let grid = book.sheet(name)?;
        let is_figure =
            |row, column| grid.is_number(row, column) || crate::measures::parse_time(grid.text(row, column)).is_some();
        let has_figures = |row| grid.filled(row).count() > 1 && grid.filled(row).any(|column| is_figure(row, column));
        if mapping.sheet.is_some() || (0..grid.height().min(ROWS_OF_A_COVER_PAGE)).any(has_figures) {
            if candidates.len() > 1 {
                preview.notices.push(format!("The workbook has {} sheets; \"{name}\" was read.", candidates.len()));
            }
            preview.mapping.sheet = Some(name.clone());
            return Ok(grid);
        }
    }
    let cause = (mapping.sheet.as_ref())
        .map_or("no sheet holds a table of numbers".into(), |name| format!("there is no sheet named \"{name}\""));
    Err(Obstacle::asking(Question::Sheet, format!("{cause}; the sheets are {}", preview.sheets.join(", "))))
}
