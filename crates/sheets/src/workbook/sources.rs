//! How a scenario's tables were read: one text of JSON, in as many cells as it takes.

use super::layout::SOURCES;
use super::sheet::Sheet;
use hedgeplan_core::scenario::{Scenario, Sources};
use hedgeplan_formats::ReadError;
use hedgeplan_report::table::{Cell, Table};

/// Excel allows 32,767.
const CHARACTERS_IN_A_CELL: usize = 30_000;
const ADVICE: &str = "delete this sheet to open the workbook without what it remembers of your files";

/// The same JSON in plain ASCII, with nothing that XML refuses, that Excel takes for an escape (`_x000D_`), or that
/// could leave a cell with only spaces. Such letters are only ever inside its strings.
fn safe_in_cells(json: &str) -> String {
    let mut safe = String::with_capacity(json.len());
    for letter in json.chars() {
        let is_risky = match letter {
            'x' => safe.ends_with('_'),
            ' ' => safe.ends_with(' '),
            _ => !letter.is_ascii_graphic(),
        };
        if is_risky {
            safe.extend(letter.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")));
        } else {
            safe.push(letter);
        }
    }
    safe
}

pub(super) fn table(scenario: &Scenario) -> Option<Table> {
    let text = safe_in_cells(&serde_json::to_string(scenario.sources.as_ref()?).ok()?);
    let parts = text.as_bytes().chunks(CHARACTERS_IN_A_CELL);
    let count = parts.len() as f64;
    let row = |(part, number): (&[u8], u32)| {
        vec![Cell::Number(number.into()), Cell::Number(count), Cell::text(String::from_utf8_lossy(part))]
    };
    Some(Table { rows: parts.zip(1..).map(row).collect(), ..Table::new(SOURCES, ["Part", "Of", "Text (do not edit)"]) })
}

pub(super) fn read(sheet: &Sheet) -> Result<Option<Sources>, ReadError> {
    let rows = Vec::from_iter(sheet.rows());
    let mut text = String::new();
    for (row, number) in rows.iter().copied().zip(1u32..) {
        if sheet.number(row, 0)? != Some(number.into()) || sheet.number(row, 1)? != Some(rows.len() as f64) {
            return Err(sheet.error(row, 0, format!("a part is missing, added or out of order; {ADVICE}")));
        }
        text.push_str(sheet.grid.raw(row, 2));
    }
    let Some(first) = rows.first() else { return Ok(None) };
    serde_json::from_str(&text)
        .map_err(|error| sheet.error(*first, 2, format!("the text is damaged ({error}); {ADVICE}")))
}
