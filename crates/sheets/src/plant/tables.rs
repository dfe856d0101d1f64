//! The tables that a load's files hold.

use crate::files::{read_grid, visible_sheets};
use crate::grid::Grid;
use crate::workbook::is_hedgeplan_workbook;
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Account, Answers, Contents, File, Mapping, Obstacle, Source, Sources, base_name};

pub(super) struct Table {
    /// Its preview's mapping starts from `said`, and ends as it was applied.
    pub account: Account,
    /// The words that may say what it holds: its file's name, or its sheet's.
    pub title: String,
    pub grid: Grid,
    /// By the user, or by the kept source.
    pub said: Mapping,
    /// The position of that source.
    pub kept: Option<usize>,
    pub contents: Option<Contents>,
    /// Once it has been read.
    pub source: Option<Source>,
    /// By product: what it sold in all, if it is a history.
    pub sold: Vec<(String, f64)>,
}

impl Table {
    /// Whether it is still to be read.
    pub fn is_waiting(&self) -> bool {
        !self.account.is_skipped && self.account.preview.obstacle.is_none() && self.source.is_none()
    }

    pub fn holds(&self, contents: Contents) -> bool {
        self.is_waiting() && self.contents == Some(contents)
    }
}

/// The longest first, so that nothing depends on the order of the files.
pub(super) fn open(files: &[File], answers: &Answers, sources: &Sources) -> Vec<Table> {
    let mut tables = Vec::new();
    for file in files {
        let base = base_name(&file.name);
        match &visible_sheets(&file.bytes)[..] {
            sheets @ [_, _, ..] if !is_hedgeplan_workbook(&file.bytes) => {
                let chosen = said_of(&file.name, file, answers).sheet;
                let wanted =
                    sheets.iter().filter(|sheet| chosen.as_ref().is_none_or(|chosen| folded(chosen) == folded(sheet)));
                let opened = wanted.map(|sheet| {
                    open_one(file, format!("{} ({sheet})", file.name), sheet.clone(), Some(sheet), answers, sources)
                });
                // A cover page or a note has no row of two cells.
                let is_a_table = |table: &Table| {
                    !table.is_waiting() || (0..table.grid.height()).any(|row| table.grid.filled(row).nth(1).is_some())
                };
                tables.extend(opened.filter(is_a_table));
            }
            sheets => {
                let title = Vec::from_iter([base].into_iter().chain(sheets.first().map(String::as_str))).join(" ");
                tables.push(open_one(file, file.name.clone(), title, sheets.first(), answers, sources));
            }
        }
    }
    tables.sort_by(|one, other| {
        other.grid.height().cmp(&one.grid.height()).then_with(|| one.account.name.cmp(&other.account.name))
    });
    tables
}

fn said_of(table: &str, file: &File, answers: &Answers) -> Mapping {
    let for_name =
        |name: &str| answers.tables.iter().find(|(answered, _)| answered == name).map(|(_, said)| said.clone());
    for_name(table).or_else(|| for_name(&file.name)).unwrap_or_default().over(&answers.others)
}

fn open_one(
    file: &File,
    name: String,
    title: String,
    sheet: Option<&String>,
    answers: &Answers,
    sources: &Sources,
) -> Table {
    let mut said = said_of(&name, file, answers);
    said.sheet = sheet.cloned();
    // Its headings cannot be read without these, so only its name can tell which source has them.
    if let Some(source) = sources.tables.iter().find(|source| name.ends_with(&source.name)) {
        said.encoding = said.encoding.or(source.mapping.encoding.clone());
        said.delimiter = said.delimiter.or(source.mapping.delimiter);
    }
    let mut account = Account::default();
    account.is_skipped = answers.skipped.iter().any(|skipped| *skipped == name || *skipped == file.name);
    account.name = name;
    account.preview.mapping = said.clone();
    let grid = match is_hedgeplan_workbook(&file.bytes) {
        _ if account.is_skipped => Ok(Grid::default()),
        true => Err(Obstacle::new("it is a Hedgeplan workbook; open it by itself, and load the tables into it")),
        false => read_grid(&file.bytes, &said, &mut account.preview),
    };
    let grid = grid.unwrap_or_else(|obstacle| {
        account.preview.obstacle = Some(obstacle);
        Grid::default()
    });
    account.preview.sheets.clear();
    Table { account, title, grid, said, kept: None, contents: None, source: None, sold: Vec::new() }
}
