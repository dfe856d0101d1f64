//! The order in which a grid shows its rows. It belongs to the view: the draft, and so the plan, stay as they are.

use super::sheet::{Layout, Sheet};
use crate::draft::cells::{Draft, Figure, Spot};
use hedgeplan_core::scenario::Owner;
use hedgeplan_report::arrange::Sort;
use hedgeplan_report::table::{Cell, Table};
use std::collections::HashMap;

impl Draft {
    /// A figure that varies by period counts as its mean.
    fn sort_key(&self, spot: Spot) -> Cell {
        let value = |text: &str| self.read_as(spot.figure, text).ok();
        if self.varies(spot) {
            let values = Vec::from_iter((0..self.periods.len()).filter_map(|t| value(self.text(spot.at(t)))));
            return match values.len() {
                0 => Cell::Empty,
                count => Cell::Number(values.iter().sum::<f64>() / count as f64),
            };
        }
        match (spot.owner, self.text(spot).trim()) {
            (Owner::Product(product), _) if spot.figure == Figure::Kind => Cell::text(self.kind(product).title()),
            (_, text) if text.is_empty() || !self.applies(spot) => Cell::Empty,
            (_, text) if spot.figure.holds_numbers() => value(text).map_or_else(|| Cell::text(text), Cell::Number),
            (_, text) => Cell::text(text),
        }
    }
}

impl Layout {
    /// As result tables are sorted. A product's rows stay together, and go by the first that has a value.
    pub fn sorted(self, draft: &Draft, sort: Sort) -> Self {
        let rows = Vec::from_iter(0..self.rows.len());
        let are_together =
            |a: &usize, b: &usize| self.rows[*a].0 == self.rows[*b].0 && self.rows[*a].0 != Owner::Scenario;
        let groups = Vec::from_iter(rows.chunk_by(are_together));
        let key = |group: &&[usize]| {
            let mut keys = group.iter().filter_map(|row| self.spot(*row, sort.column)).map(|spot| draft.sort_key(spot));
            vec![keys.find(|key| *key != Cell::Empty).unwrap_or(Cell::Empty)]
        };
        let keys = Table { rows: groups.iter().map(key).collect(), ..Table::default() };
        let mut order = Vec::from_iter(0..groups.len());
        keys.sort(&mut order, Sort { column: 0, ..sort });
        self.with_rows(&Vec::from_iter(order.into_iter().flat_map(|group| groups[group]).copied()))
    }

    /// Whether both have the same rows, in the same order.
    pub fn has_rows_of(&self, other: &Self) -> bool {
        self.rows == other.rows
    }

    /// Only the rows that `shown` has, and in its order.
    pub fn as_shown(&self, shown: &Self) -> Self {
        let positions: HashMap<_, usize> = self.rows.iter().zip(0..).collect();
        self.with_rows(&Vec::from_iter(shown.rows.iter().filter_map(|row| positions.get(row).copied())))
    }

    /// The rows that `shown` has come first, and in its order.
    fn led_by(self, shown: Option<&Self>) -> Self {
        let Some(shown) = shown else { return self };
        let ranks: HashMap<_, usize> = shown.rows.iter().zip(0..).collect();
        let mut order = Vec::from_iter(0..self.rows.len());
        order.sort_by_cached_key(|row| ranks.get(&self.rows[*row]).copied().unwrap_or(usize::MAX));
        self.with_rows(&order)
    }

    fn with_rows(&self, order: &[usize]) -> Self {
        let mut layout = self.clone();
        (layout.rows, layout.are_lists) = order.iter().map(|row| (self.rows[*row], self.are_lists[*row])).unzip();
        layout
    }

    /// The rows that a paste by position goes into. A search keeps to those that are shown, even if they have since been
    /// renamed. Without one, rows that were added to make room follow them.
    pub(super) fn for_paste(sheet: Sheet, draft: &Draft, search: &str, shown: Option<&Self>) -> Self {
        match shown {
            Some(shown) if !search.is_empty() => sheet.layout(draft, "").as_shown(shown),
            _ => sheet.layout(draft, search).led_by(shown),
        }
    }
}
