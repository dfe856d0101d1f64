//! CSV downloads, in the dialect of the user's spreadsheet.

use crate::browser;
use crate::chores::WriteCsv;
use hedgeplan_editor::numbers::Notation;
use hedgeplan_report::csv_file::Dialect;
use hedgeplan_report::table::Table;
use hedgeplan_worker::perform;
use leptos::prelude::window;
use std::cell::Cell;
use wasm_bindgen_futures::spawn_local;

/// In local storage.
const CHOICE: &str = "hedgeplan.csv";
/// Each with the name that it is stored by, and its label.
pub const DIALECTS: [(Dialect, &str, &str); 3] = [
    (Dialect::Commas, "commas", "Commas, and 1.5"),
    (Dialect::Semicolons, "semicolons", "Semicolons, and 1,5"),
    (Dialect::SemicolonsAndPoints, "semicolons-and-points", "Semicolons, and 1.5"),
];

thread_local! {
    /// For where storage refuses it.
    static CHOSEN: Cell<Option<Dialect>> = const { Cell::new(None) };
}

fn named(name: &str) -> Option<Dialect> {
    DIALECTS.iter().find(|(_, known, _)| *known == name).map(|(dialect, ..)| *dialect)
}

/// A page cannot see the computer's region, which spreadsheets go by, so the browser's language stands in for it.
fn likeliest() -> Dialect {
    let is_swiss = browser::language().split('-').skip(1).any(|region| ["CH", "LI"].contains(&region));
    match browser::notation() {
        Notation::Comma => Dialect::Semicolons,
        Notation::Point if is_swiss => Dialect::SemicolonsAndPoints,
        Notation::Point => Dialect::Commas,
    }
}

pub fn dialect() -> Dialect {
    let stored = || named(&window().local_storage().ok()??.get_item(CHOICE).ok()??);
    CHOSEN.get().or_else(stored).unwrap_or_else(likeliest)
}

/// By its name in [`DIALECTS`].
pub fn choose(name: &str) {
    CHOSEN.set(named(name));
    if let Ok(Some(storage)) = window().local_storage() {
        storage.set_item(CHOICE, name).ok();
    }
}

pub fn download(stem: &str, table: &Table) {
    save(stem, WriteCsv { table: table.clone(), dialect: Some(dialect()) });
}

/// For a program, whatever the user's spreadsheet is like.
pub fn download_exact(stem: &str, table: Table) {
    save(stem, WriteCsv { table, dialect: None });
}

fn save(stem: &str, writing: WriteCsv) {
    let stem = stem.to_owned();
    // Without the byte-order mark, Excel would misread accented names.
    spawn_local(
        async move { browser::download(&stem, "csv", format!("\u{feff}{}", perform(writing).await).as_bytes()) },
    );
}
