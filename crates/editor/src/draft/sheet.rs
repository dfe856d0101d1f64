//! A draft seen as grids, and the edits that spreadsheet users expect of them.

use super::cells::{Draft, Spot};
use super::columns::PRODUCT_COLUMNS;
use super::figure::{Figure, Kind};
use crate::names::folded;
use hedgeplan_core::scenario::Owner;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sheet {
    Products,
    Machines,
    /// Products down, machines across.
    Routing,
    /// Products or machines down, periods across.
    ByPeriod(Figure),
    OwnPlan,
    /// Products down, and only these figures across.
    Columns(&'static [Figure]),
}

/// Which cell is where. Column 0 holds each row's name.
#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    sheet: Sheet,
    /// With the machine, in the own-plan sheet.
    rows: Vec<(Owner, usize)>,
    columns: Vec<(Figure, Option<usize>)>,
    /// By row: whether its demand is a list of values, whose forecast is a figure of its own.
    are_lists: Vec<bool>,
}

impl Sheet {
    pub fn lists_machines(self) -> bool {
        matches!(self, Self::Machines | Self::ByPeriod(Figure::Capacity | Figure::Cost))
    }

    /// Only rows whose name contains `search`, in any letter case.
    pub fn layout(self, draft: &Draft, search: &str) -> Layout {
        use Figure::*;
        let search = folded(search);
        let mut rows: Vec<(Owner, usize)> = match self {
            _ if self.lists_machines() => (0..draft.machines.len()).map(|k| (Owner::Machine(k), k)).collect(),
            Self::OwnPlan => (draft.products.iter().zip(0..))
                .flat_map(|(record, i)| record.machines().map(move |k| (Owner::Product(i), k)))
                .collect(),
            _ => (0..draft.products.len()).map(|i| (Owner::Product(i), 0)).collect(),
        };
        rows.retain(|(owner, _)| search.is_empty() || folded(draft.name(*owner)).contains(&search));
        let by_period = |figure| (0..draft.periods.len()).map(|t| (figure, Some(t))).collect();
        let figures: Vec<(Figure, Option<usize>)> = match self {
            Self::Products => {
                let columns = |are_everyday| {
                    PRODUCT_COLUMNS.iter().filter(move |own| own.is_everyday == are_everyday).map(|own| own.figure)
                };
                let demand = [Low, Forecast, High, Spread, Values, Chances];
                let all = demand.into_iter().chain(columns(true)).chain([Kind]).chain(columns(false));
                all.filter(|figure| draft.uses(*figure)).map(|figure| (figure, None)).collect()
            }
            Self::Columns(figures) => figures.iter().map(|figure| (*figure, None)).collect(),
            Self::Machines => vec![(Capacity, None), (Cost, None)],
            Self::Routing => (0..draft.machines.len()).map(|k| (Usage(k), None)).collect(),
            Self::ByPeriod(figure) => by_period(figure),
            Self::OwnPlan => by_period(Own(0)),
        };
        let is_list =
            |row: &(Owner, usize)| matches!(row.0, Owner::Product(i) if draft.kind(i) == super::figure::Kind::List);
        Layout {
            sheet: self,
            are_lists: rows.iter().map(is_list).collect(),
            rows,
            columns: [(Name, None)].into_iter().chain(figures).collect(),
        }
    }
}

impl Draft {
    /// Whether any product's kind of demand takes this figure.
    pub fn uses(&self, figure: Figure) -> bool {
        Kind::LogNormal.takes(figure) || self.products.iter().any(|product| product.kind().takes(figure))
    }
}

impl Layout {
    pub fn size(&self) -> (usize, usize) {
        (self.rows.len(), self.columns.len())
    }

    pub fn column(&self, column: usize) -> Option<(Figure, Option<usize>)> {
        self.columns.get(column).copied()
    }

    pub fn spot(&self, row: usize, column: usize) -> Option<Spot> {
        let ((owner, machine), (figure, period)) = (*self.rows.get(row)?, self.column(column)?);
        let figure = match figure {
            Figure::Own(0) => Figure::Own(machine),
            Figure::Forecast if self.are_lists[row] => Figure::ListMean,
            figure => figure,
        };
        Some(Spot { owner, figure, period })
    }

    /// As [`spot`](Self::spot), counting the header as row 0. Only periods' names can be edited there.
    pub fn cell(&self, row: usize, column: usize) -> Option<Spot> {
        match row.checked_sub(1) {
            Some(row) => self.spot(row, column),
            None => self.column(column)?.1.map(|period| Spot::new(Owner::Scenario, Figure::Label).at(period)),
        }
    }

    pub fn position(&self, spot: Spot) -> Option<(usize, usize)> {
        let in_row = |row: usize| {
            (0..self.columns.len()).find(|column| self.spot(row, *column) == Some(spot)).map(|column| (row, column))
        };
        (0..self.rows.len()).filter(|row| self.rows[*row].0 == spot.owner).find_map(in_row)
    }

    /// Copies a cell into the rest of its row; into the whole row, where the columns are periods.
    pub fn fill_row(&self, draft: &mut Draft, row: usize, column: usize) {
        let Some(from) = self.spot(row, column).filter(|_| column > 0) else { return };
        let text = draft.text(from).to_owned();
        match from.period {
            Some(_) => draft.set(Spot { period: None, ..from }, &text),
            None => {
                (column..self.columns.len()).filter_map(|to| self.spot(row, to)).for_each(|spot| draft.set(spot, &text))
            }
        }
    }

    /// Copies a cell into the rows below it.
    pub fn fill_down(&self, draft: &mut Draft, row: usize, column: usize) {
        let Some(from) = self.spot(row, column).filter(|from| column > 0 && !draft.varies(*from)) else { return };
        let text = draft.text(from).to_owned();
        (row..self.rows.len()).filter_map(|to| self.spot(to, column)).for_each(|spot| draft.set(spot, &text));
    }
}
