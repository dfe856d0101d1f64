//! CSV, TSV and pasted cells.

use super::encoding::decode;
use crate::grid::Grid;
use hedgeplan_import::{Mapping, Obstacle, Preview};
use hedgeplan_report::figures::some_of;
use std::borrow::Cow;

/// How many rows show which delimiter a file has, and how wide its table is.
const TELLING_ROWS: usize = 60;

pub(crate) fn read_text(bytes: &[u8], mapping: &Mapping, preview: &mut Preview) -> Result<Grid, Obstacle> {
    let text = decode(bytes, mapping, preview)?;
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    // Excel's own hint, on a line of its own.
    let hint = text.trim_start_matches('"').strip_prefix("sep=").and_then(|rest| rest.bytes().next());
    let delimiter = mapping.delimiter.or(hint).unwrap_or_else(|| likeliest_delimiter(text));
    preview.mapping.delimiter = Some(delimiter);

    let text = with_quotes_at_cell_starts(text, delimiter);
    let width = usual_width(&text, delimiter).1;
    let mut rows = Rows { grid: Grid::default(), line: 0, delimiter, width, header_width: None, rejoined: Vec::new() };
    rows.grid.delimiter = Some(delimiter);
    let mut rest = if hint.is_some() { &text[first_line(&text).len()..] } else { &text };
    let mut stray_quotes = Vec::new();
    while let Some(from_stray_quote) = rows.read_up_to_stray_quote(rest)? {
        let line = first_line(from_stray_quote);
        rows.read_without_stray_quote(line)?;
        stray_quotes.push((rows.line + 1).to_string());
        rest = &from_stray_quote[line.len()..];
    }
    if !stray_quotes.is_empty() {
        preview.notices.push(format!(
            "A stray quote was ignored, so that it does not swallow the rows below: row {}.",
            some_of(&stray_quotes)
        ));
    }
    if !rows.rejoined.is_empty() {
        let lines = some_of(&rows.rejoined);
        preview.notices.push(format!(
            "A comma and a space were kept within their cell, where a row had more cells than the header: row {lines}."
        ));
    }
    Ok(rows.grid)
}

fn first_line(text: &str) -> &str {
    text.split(['\r', '\n']).next().unwrap_or_default()
}

fn count_line_ends(bytes: &[u8]) -> usize {
    memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|k| bytes[*k] == b'\n' || bytes.get(k + 1) != Some(&b'\n')).count()
}

struct Rows {
    grid: Grid,
    line: usize,
    delimiter: u8,
    /// How many cells most rows have.
    width: usize,
    /// How many the first row has that is no mere title.
    header_width: Option<usize>,
    /// The numbers of the lines in which a cell was put together again.
    rejoined: Vec<String>,
}

impl Rows {
    /// Returns the rest of the text, from the first line that has a stray quote.
    fn read_up_to_stray_quote<'a>(&mut self, text: &'a str) -> Result<Option<&'a str>, Obstacle> {
        let (mut reader, mut record) = (reader(text, self.delimiter), csv::StringRecord::new());
        let (bytes, mut counted) = (text.as_bytes(), 0);
        let unreadable = |line: usize, error| Obstacle::new(format!("line {}: {error}", line + 1));
        while reader.read_record(&mut record).map_err(|error| unreadable(self.line, error))? {
            // The reader's own line count is off after blank lines and lone carriage returns.
            let from = record.position().map_or(0, |position| position.byte() as usize);
            let start = from + bytes[from..].iter().take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
            self.line += count_line_ends(&bytes[counted..start]);
            counted = start;
            let written = text.get(start..reader.position().byte() as usize).unwrap_or_default();
            let has_line_end = memchr::memchr2(b'\n', b'\r', record.as_slice().as_bytes()).is_some();
            let is_unclosed = start + written.len() == text.len() && written.matches('"').count() % 2 == 1;
            if (has_line_end && self.are_whole_rows(written)) || (is_unclosed && self.has_swallowed_cells(&record)) {
                return Ok(Some(&text[start..]));
            }
            match self.rejoin(&record) {
                Some(cells) => self.push(cells.iter().map(String::as_str))?,
                None => self.push(record.iter())?,
            }
        }
        Ok(None)
    }

    /// An export that quotes nothing splits "Helmet, Red" in two. It shows where a row has just as many cells too many as
    /// it has cells that begin with a space.
    fn rejoin(&mut self, record: &csv::StringRecord) -> Option<Vec<String>> {
        self.header_width = self.header_width.or((2 * record.len() > self.width).then_some(record.len()));
        let surplus =
            record.len().checked_sub(self.header_width?).filter(|surplus| *surplus > 0 && self.delimiter == b',')?;
        let mut cells: Vec<String> = Vec::new();
        for cell in record {
            match cells.last_mut() {
                Some(before) if cell.starts_with(' ') && before.contains(char::is_alphabetic) => {
                    *before += &format!(",{cell}")
                }
                _ => cells.push(cell.to_owned()),
            }
        }
        // A row that has a space after every comma shows nothing.
        let is_clear =
            cells.len() + surplus == record.len() && record.iter().skip(1).any(|cell| !cell.starts_with(' '));
        self.rejoined.extend(is_clear.then(|| (self.line + 1).to_string()));
        is_clear.then_some(cells)
    }

    /// A cell may have several lines, but then they do not each have a whole row's cells.
    fn are_whole_rows(&self, written: &str) -> bool {
        let is_whole = |line: &&str| {
            let cells = line.split(char::from(self.delimiter)).count();
            cells == self.width || (cells > self.width && line.contains('"'))
        };
        let lines: Vec<&str> = written.split(['\r', '\n']).filter(|line| !line.is_empty()).collect();
        self.width > 1 && 4 * lines.iter().copied().filter(is_whole).count() > 3 * lines.len()
    }

    fn has_swallowed_cells(&self, record: &csv::StringRecord) -> bool {
        record.iter().next_back().is_some_and(|last| last.contains([char::from(self.delimiter), '\n', '\r']))
    }

    /// The stray quote is the last one that opens a cell.
    fn read_without_stray_quote(&mut self, line: &str) -> Result<(), Obstacle> {
        let stray = line.rfind(&format!("{}\"", char::from(self.delimiter))).map(|at| at + 1);
        let is_closed = |at: &usize| line[at + 1..].contains('"');
        let mended = match stray.filter(|at| !is_closed(at)).or(line.starts_with('"').then_some(0)) {
            Some(at) => format!("{}{}", &line[..at], &line[at + 1..]),
            None => line.replace('"', ""),
        };
        let record = reader(&mended, self.delimiter).into_records().flatten().next().unwrap_or_default();
        self.push(record.iter())
    }

    fn push<'a>(&mut self, cells: impl Iterator<Item = &'a str>) -> Result<(), Obstacle> {
        cells.enumerate().try_for_each(|(column, cell)| {
            // ="007" is how some exports keep leading zeros.
            let cell = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell);
            self.grid.push(self.line, column, cell, false)
        })
    }
}

/// People type a space after each separator, which would hide the quotation mark that follows.
fn with_quotes_at_cell_starts(text: &str, delimiter: u8) -> Cow<'_, str> {
    let (spaced, tight) = (format!("{} \"", char::from(delimiter)), format!("{}\"", char::from(delimiter)));
    if text.contains(&spaced) && !text.contains(&format!("{spaced}\"")) {
        text.replace(&spaced, &tight).into()
    } else {
        text.into()
    }
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes())
}

/// How well the first rows agree on a number of cells above one, and that number.
fn usual_width(text: &str, delimiter: u8) -> (usize, usize) {
    let records = reader(text, delimiter).into_records().take(TELLING_ROWS).flatten();
    let widths: Vec<usize> = records.map(|record| record.len()).filter(|width| *width > 1).collect();
    let agreement = |width: &usize| (widths.len() + widths.iter().filter(|other| *other == width).count(), *width);
    widths.iter().map(agreement).max().unwrap_or((0, 1))
}

/// A comma loses ties, since numbers hold commas.
fn likeliest_delimiter(text: &str) -> u8 {
    [b',', b'|', b';', b'\t'].into_iter().max_by_key(|delimiter| usual_width(text, *delimiter).0).unwrap_or(b',')
}
