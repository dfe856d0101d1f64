//! A table as CSV: for a spreadsheet, which must take no name for a formula or a number, or for a program.

use crate::guards::{never_a_formula, without_inner_formulas, would_be_altered};
use crate::table::{Cell, Table};
use csv::{QuoteStyle, WriterBuilder};
use serde::{Deserialize, Serialize};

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
            false => never_a_formula(&without_inner_formulas(text, dialect.separator())),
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
