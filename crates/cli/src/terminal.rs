//! Tables and sentences for a person at a terminal.

use crate::arguments::Format;
use comfy_table::CellAlignment;
use hedgeplan_report::table::Table;
use serde_json::Value;

/// Names come from files, and must not be able to steer the terminal.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() && c != '\n' { '\u{fffd}' } else { c }).collect()
}

pub fn render(table: &Table) -> String {
    let mut layout = comfy_table::Table::new();
    layout.load_style(comfy_table::presets::NOTHING).set_header(&table.headers);
    layout.add_rows(table.rows.iter().map(|row| row.iter().map(|cell| cell.shown())));
    for (index, column) in layout.column_iter_mut().enumerate() {
        if table.is_numeric(index) {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    format!("{}\n{}", table.title, layout.trim_fmt())
}

pub fn paragraphs(paragraphs: impl IntoIterator<Item = String>) -> String {
    printable(&paragraphs.into_iter().collect::<Vec<_>>().join("\n\n")) + "\n"
}

impl Format {
    /// For a command whose result is one table, which people get with `notes` below it.
    pub fn present(
        self,
        table: &Table,
        json: impl FnOnce() -> Value,
        notes: impl IntoIterator<Item = String>,
    ) -> String {
        match self {
            Self { json: true, .. } => format!("{}\n", json()),
            Self { csv: true, .. } => table.to_csv(),
            _ => paragraphs(std::iter::once(render(table)).chain(notes)),
        }
    }
}
