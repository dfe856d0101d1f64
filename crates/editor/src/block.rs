//! A block of cells from the clipboard, and where each belongs in a grid. Row 0 of a grid is its header, and
//! column 0 holds its names.

use crate::names::folded;
use crate::numbers::{Notation, parse_written, telltale};
use hedgeplan_report::table::without_guard;
use std::collections::HashMap;

#[rustfmt::skip]
const NAME_HEADINGS: [&str; 14] = [
    "product", "products", "product name", "sku", "item", "item name", "article", "part", "material", "name", "machine",
    "machines", "resource", "line",
];

pub struct Block {
    rows: Vec<Vec<String>>,
    notation: Notation,
}

/// What a block's first row says, where that is a row of headings.
pub struct Headings {
    /// The block's column of names, if it has one.
    pub names: Option<usize>,
    /// For each of the block's columns, the grid's.
    pub columns: Vec<Option<usize>>,
}

/// A grid's rows, by their names in any spelling.
pub struct RowNames(HashMap<String, usize>);

impl RowNames {
    /// A name that comes again keeps its first row.
    pub fn new(rows: impl IntoIterator<Item = (String, usize)>) -> Self {
        let mut by_name = HashMap::new();
        rows.into_iter().for_each(|(name, row)| _ = by_name.entry(folded(&name)).or_insert(row));
        Self(by_name)
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.0.get(&folded(name)).copied()
    }
}

impl Block {
    /// `locale` decides what `1.200` means, unless the block's other numbers do.
    pub fn read(text: &str, locale: Notation) -> Self {
        // The reader skips blank lines, but in a pasted column they are cells.
        let text =
            text.replace("\r\n", "\n").trim_end_matches('\n').replace("\n\n", "\n\"\"\n").replace("\n\n", "\n\"\"\n");
        let text = if text.starts_with('\n') { format!("\"\"{text}") } else { text };
        let reader =
            csv::ReaderBuilder::new().delimiter(b'\t').has_headers(false).flexible(true).from_reader(text.as_bytes());
        let cells =
            |record: csv::StringRecord| record.iter().map(|cell| without_guard(cell.trim()).to_owned()).collect();
        let rows: Vec<Vec<String>> = reader.into_records().flatten().map(cells).collect();
        let shows = |notation| rows.iter().flatten().any(|cell| telltale(cell.trim_end_matches('%')) == Some(notation));
        let notation = match (shows(Notation::Point), shows(Notation::Comma)) {
            (true, false) => Notation::Point,
            (false, true) => Notation::Comma,
            _ => locale,
        };
        Self { rows, notation }
    }

    /// Rows, and columns.
    pub fn size(&self) -> (usize, usize) {
        (self.rows.len(), self.rows.iter().map(Vec::len).max().unwrap_or(0))
    }

    pub(crate) fn rows(&self) -> &[Vec<String>] {
        &self.rows
    }

    pub fn first_row(&self) -> &[String] {
        self.rows.first().map_or(&[], Vec::as_slice)
    }

    /// Below the first row.
    pub fn column(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().skip(1).filter_map(move |row| row.get(column)).map(String::as_str)
    }

    /// As a cell of numbers is stored.
    pub fn stored_number(&self, text: &str) -> String {
        self.notation.translate(text)
    }

    /// `None` if the first row is data. `column_headed` finds the grid's column for a folded heading.
    pub fn headings(&self, column_headed: impl Fn(&str) -> Option<usize>, rows: &RowNames) -> Option<Headings> {
        let tops: Vec<String> = self.first_row().iter().map(|top| folded(top)).collect();
        let without_unit =
            |top: &str| top.split(['(', '[']).next().filter(|_| !top.contains('%')).map(|own| own.trim().to_owned());
        let column =
            |top: &String| column_headed(top).or_else(|| column_headed(&without_unit(top)?)).filter(|own| *own > 0);
        let mut columns: Vec<Option<usize>> = tops.iter().map(column).collect();
        let holds_names = |k: &usize| {
            let is_unclaimed =
                columns[*k].is_none() && rows.find(&tops[*k]).is_none() && parse_written(&tops[*k]).is_none();
            is_unclaimed && self.column(*k).any(|name| rows.find(name).is_some())
        };
        let headed = (0..tops.len()).find(|k| columns[*k].is_none() && NAME_HEADINGS.contains(&tops[*k].as_str()));
        let under_a_blank_corner =
            tops.first().is_some_and(String::is_empty) && self.column(0).any(|name| name.contains(char::is_alphabetic));
        let names = (0..tops.len()).find(holds_names).or(headed).or(under_a_blank_corner.then_some(0));
        // Periods may be called 1, 2, 3, which alone are more likely quantities.
        let has_a_word =
            tops.iter().zip(&columns).any(|(top, column)| column.is_some() && parse_written(top).is_none());
        let has_a_corner = headed.is_some() || (under_a_blank_corner && columns.iter().any(Option::is_some));
        // Of two columns with one heading, the first counts.
        (1..columns.len()).for_each(|k| columns[k] = columns[k].filter(|own| !columns[..k].contains(&Some(*own))));
        (self.rows.len() > 1 && (has_a_word || (has_a_corner && tops.len() > 1))).then_some(Headings { names, columns })
    }

    /// Each cell with its row and column in the grid, if it has any. Without headings the block keeps its shape, with
    /// its top left at `corner`.
    pub fn place(
        &self,
        corner: (usize, usize),
        headings: Option<&Headings>,
        rows: &RowNames,
    ) -> Vec<(Option<(usize, usize)>, &str)> {
        let mut placed = Vec::new();
        for (r, cells) in self.rows.iter().skip(usize::from(headings.is_some())).enumerate() {
            let names = headings.and_then(|headings| headings.names);
            let row = match names {
                Some(names) => cells.get(names).and_then(|name| rows.find(name)),
                None => Some(r + if headings.is_some() { corner.0.max(1) } else { corner.0 }),
            };
            for (c, text) in cells.iter().enumerate().filter(|(c, _)| Some(*c) != names) {
                let column = headings.map_or(Some(corner.1 + c), |headings| *headings.columns.get(c)?);
                placed.push((row.zip(column), text.as_str()));
            }
        }
        placed
    }
}
