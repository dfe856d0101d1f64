//! Sorting a table's rows and adding them up, as a spreadsheet does. Rows are given by position, and stay where they are.

use crate::figures::decimals_for;
use crate::table::{Cell, Table};
use std::cmp::Ordering;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sort {
    pub column: usize,
    pub is_descending: bool,
}

impl Sort {
    /// Clicks on a heading go round its usual order, the reverse, and none. Names begin at A, and figures at the largest.
    pub fn after_click(before: Option<Self>, column: usize) -> Option<Self> {
        let usual = Self { column, is_descending: column > 0 };
        match before.filter(|before| before.column == column) {
            None => Some(usual),
            Some(before) => (before == usual).then_some(Self { is_descending: !usual.is_descending, ..usual }),
        }
    }
}

/// In any letter case, and with "Item 9" before "Item 10".
pub fn natural_order(mut a: &str, mut b: &str) -> Ordering {
    fn leading_number(text: &str) -> (&str, &str) {
        let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
        (digits.trim_start_matches('0'), rest)
    }
    loop {
        let (Some(x), Some(y)) = (a.chars().next(), b.chars().next()) else { return a.len().cmp(&b.len()) };
        let order;
        if x.is_ascii_digit() && y.is_ascii_digit() {
            let (first, second) = (leading_number(a), leading_number(b));
            (order, a, b) = ((first.0.len(), first.0).cmp(&(second.0.len(), second.0)), first.1, second.1);
        } else {
            order = if x == y { Ordering::Equal } else { x.to_lowercase().cmp(y.to_lowercase()) };
            (a, b) = (&a[x.len_utf8()..], &b[y.len_utf8()..]);
        }
        if order.is_ne() {
            return order;
        }
    }
}

/// Some of a table's columns.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Columns {
    #[default]
    None,
    /// All that hold figures.
    Figures,
    /// Those whose headings begin like one of these, since a unit may follow.
    Named(&'static [&'static str]),
}

#[doc(hidden)]
impl Table {
    pub fn positions(&self, columns: Columns) -> Vec<usize> {
        let is_among = |k: &usize| match columns {
            Columns::None => false,
            Columns::Figures => self.is_numeric(*k),
            Columns::Named(names) => names.iter().any(|name| self.headers[*k].starts_with(name)),
        };
        (1..self.headers.len()).filter(is_among).collect()
    }

    /// Figures come before text, and blanks last, in either direction. Equal rows keep their order.
    pub fn sort(&self, rows: &mut [usize], Sort { column, is_descending }: Sort) {
        let directed = |order: Ordering| if is_descending { order.reverse() } else { order };
        let rank = |cell: &Cell| (*cell == Cell::Empty, cell.value().is_none());
        let cell = |row: usize| self.rows[row].get(column).unwrap_or(&Cell::Empty);
        rows.sort_by(|a, b| match (cell(*a), cell(*b)) {
            (Cell::Text(a), Cell::Text(b)) => directed(natural_order(a, b)),
            (a, b) => match a.value().zip(b.value()) {
                Some((a, b)) => directed(a.total_cmp(&b)),
                None => rank(a).cmp(&rank(b)),
            },
        });
    }

    /// Whether the row has figures in these columns, and all of them are 0.
    pub fn is_zero(&self, row: usize, columns: &[usize]) -> bool {
        let mut figures = columns.iter().filter_map(|k| self.rows[row][*k].value()).peekable();
        figures.peek().is_some() && figures.all(|figure| figure == 0.0)
    }

    /// A row to go under these. Only plain figures are added up: shares and intervals have no such sum.
    pub fn totals(&self, rows: &[usize], columns: &[usize]) -> Vec<Cell> {
        let mut totals = vec![Cell::Empty; self.headers.len()];
        for &k in columns {
            let cells = || rows.iter().map(|row| &self.rows[*row][k]);
            let sum = cells().filter_map(Cell::value).sum::<f64>() + 0.0;
            totals[k] = match cells().find(|cell| cell.value().is_some()) {
                Some(Cell::Number(_) | Cell::Rounded(..)) => Cell::Number(sum),
                Some(Cell::Change(..)) => Cell::Change(sum, decimals_for(sum, 2).clamp(0, 2)),
                _ => Cell::Empty,
            };
        }
        totals[0] = Cell::text("Total");
        totals
    }
}
