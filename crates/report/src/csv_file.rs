//! A table as CSV: for a spreadsheet, which must take no name for a formula or a number, or for a program.

use crate::table::{Cell, Table};
use csv::{QuoteStyle, WriterBuilder};
use serde::{Deserialize, Serialize};

const FORMULA_SIGNS: [char; 4] = ['=', '+', '-', '@'];
/// Where a spreadsheet that expects another dialect may start a cell, whatever is quoted.
const CELL_ENDS: [char; 5] = [',', ';', '\t', '\n', '\r'];
/// It cannot be seen, and names are compared without it.
const WORD_JOINER: char = '\u{2060}';
/// Excel shows a longer whole number with an exponent.
const MOST_DIGITS_SHOWN: usize = 11;

/// What a spreadsheet expects of CSV, which goes by the region that its computer is set to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Dialect {
    /// `a,1.5`
    Commas,
    /// `a;1,5`
    Semicolons,
    /// `a;1.5`, as in Switzerland.
    SemicolonsAndPoints,
}

impl Dialect {
    fn separator(self) -> char {
        if self == Self::Commas { ',' } else { ';' }
    }

    fn number(self, value: f64) -> String {
        if self == Self::Semicolons { value.to_string().replace('.', ",") } else { value.to_string() }
    }
}

impl Table {
    /// For the command's output, which both programs and people read: commas, and no text that starts like a formula.
    pub fn to_csv(&self) -> String {
        write(self, Dialect::Commas, never_a_formula)
    }

    /// For a program that must find its own codes again: commas, and every text exactly as it is.
    pub fn to_exact_csv(&self) -> String {
        write(self, Dialect::Commas, str::to_owned)
    }

    pub fn to_spreadsheet_csv(&self, dialect: Dialect) -> String {
        write(self, dialect, |text| match would_be_altered(text) {
            true => format!("=\"{text}\""),
            false => never_a_formula(&without_inner_formulas(text, dialect)),
        })
    }
}

fn write(table: &Table, dialect: Dialect, text: impl Fn(&str) -> String) -> String {
    let flat = table.flattened();
    let field = |cell: &Cell| cell.value().map_or_else(|| text(&cell.shown()), |value| dialect.number(value));
    let header = flat.headers.iter().map(|header| text(header)).collect();
    let records: Vec<Vec<String>> =
        std::iter::once(header).chain(flat.rows.iter().map(|row| row.iter().map(field).collect())).collect();
    // Some spreadsheets split on these as well as on the file's own separator.
    let is_other_separator = |letter: char| [';', '\t'].contains(&letter) && letter != dialect.separator();
    let has_other_separators = records.iter().flatten().any(|field| field.contains(is_other_separator));
    let quoting = if has_other_separators { QuoteStyle::NonNumeric } else { QuoteStyle::Necessary };
    let mut writer = WriterBuilder::new()
        .delimiter(dialect.separator() as u8)
        .quote_style(quoting)
        .flexible(true)
        .from_writer(Vec::new());
    for record in records {
        writer.write_record(record).expect("writing to memory cannot fail");
    }
    String::from_utf8_lossy(&writer.into_inner().expect("writing to memory cannot fail")).into_owned()
}

/// Spreadsheets run text that starts like a formula, unless an apostrophe comes first.
fn never_a_formula(text: &str) -> String {
    let is_risky = text.starts_with(['\t', '\r']) || text.trim_start().starts_with(FORMULA_SIGNS);
    if is_risky { format!("'{text}") } else { text.to_owned() }
}

/// Opened in the wrong dialect, `a;=1+1` is two cells. The second then starts with a letter that cannot be seen.
fn without_inner_formulas(text: &str, dialect: Dialect) -> String {
    let mut guarded = String::with_capacity(text.len());
    for (at, letter) in text.char_indices() {
        guarded.push(letter);
        let may_end_a_cell = CELL_ENDS.contains(&letter) && letter != dialect.separator();
        if may_end_a_cell && text[at + 1..].trim_start_matches('"').starts_with(FORMULA_SIGNS) {
            guarded.push(WORD_JOINER);
        }
    }
    guarded
}

/// Whether a spreadsheet would read a code such as `007`, `1E5` or `3-4` as a number or a date, and show another.
fn would_be_altered(text: &str) -> bool {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let parts = Vec::from_iter(text.split(['.', ',', '-', '/', ':', 'E', 'e']));
    let lengths = Vec::from_iter(parts.iter().map(|part| part.len()));
    // Periods are named so, and are meant as dates.
    let is_iso_date = matches!(lengths[..], [4, 2] | [4, 2, 2]) && text.split('-').count() == parts.len();
    match parts[..] {
        _ if !parts.iter().all(|part| is_digits(part)) => false,
        [whole] => whole.len() > MOST_DIGITS_SHOWN || (whole.len() > 1 && whole.starts_with('0')),
        _ => !is_iso_date,
    }
}

/// Takes the apostrophe, or the `=""` around a code, off text that comes back.
pub fn without_guard(text: &str) -> &str {
    let code = || text.strip_prefix("=\"")?.strip_suffix('"').filter(|code| would_be_altered(code));
    text.strip_prefix('\'').filter(|rest| never_a_formula(rest) == text).or_else(code).unwrap_or(text)
}
