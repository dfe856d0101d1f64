//! A draft seen as grids, and the edits that spreadsheet users expect of them.

use super::cells::{Draft, Spot};
use super::columns::PRODUCT_COLUMNS;
use super::figure::{Figure, Kind};
use crate::names::folded;
use crate::numbers::{Notation, parse, telltale};
use hedgeplan_core::scenario::Owner;
use hedgeplan_report::table::without_guard;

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
        Layout { sheet: self, rows, columns: [(Name, None)].into_iter().chain(figures).collect() }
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
        Some(Spot { owner, figure: if figure == Figure::Own(0) { Figure::Own(machine) } else { figure }, period })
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

impl Sheet {
    /// Pastes tab-separated cells with their top left at `corner`, adding rows and periods to make room.
    /// Row 0 is the header, where cells name periods.
    /// Returns how many cells still found none, or why the plant cannot grow that far.
    pub fn paste(self, draft: &mut Draft, search: &str, corner: (usize, usize), text: &str) -> Result<usize, String> {
        // The reader skips blank lines, but in a pasted column they are cells.
        let text =
            text.replace("\r\n", "\n").trim_end_matches('\n').replace("\n\n", "\n\"\"\n").replace("\n\n", "\n\"\"\n");
        let text = if text.starts_with('\n') { format!("\"\"{text}") } else { text };
        let block: Vec<csv::StringRecord> = csv::ReaderBuilder::new()
            .delimiter(b'\t')
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes())
            .into_records()
            .flatten()
            .collect();
        let (rows, columns) = self.layout(draft, search).size();
        // A block copied with its header, pasted on the first name, is meant to start one row higher.
        let is_header = |cell: &str| ["product", "machine", "name"].contains(&folded(cell).as_str());
        let has_header = corner == (1, 0) && block.len() > 1 && block[0].len() > 1 && is_header(&block[0][0]);
        let corner = if has_header { (0, 0) } else { corner };
        let can_grow = search.is_empty() && self != Self::OwnPlan;
        let new_rows = if can_grow { (corner.0 + block.len()).saturating_sub(rows + 1) } else { 0 };
        let width = block.iter().map(csv::StringRecord::len).max().unwrap_or(0);
        let new_periods =
            if matches!(self, Self::ByPeriod(_)) { (corner.1 + width).saturating_sub(columns) } else { 0 };
        let (new_machines, new_products) = if self.lists_machines() { (new_rows, 0) } else { (0, new_rows) };
        draft.refuses(new_products, new_machines, new_periods).map_or(Ok(()), Err)?;
        (0..new_machines).for_each(|_| draft.add_machine());
        draft.add_products(new_products);
        if new_periods > 0 {
            draft.set_period_count(draft.periods.len() + new_periods);
        }

        // "1.355" is a thousand and more in a block that elsewhere has "12,5".
        let layout = self.layout(draft, search);
        let cells = || {
            block.iter().enumerate().flat_map(|(r, record)| {
                record.iter().enumerate().map(move |(c, text)| (corner.0 + r, corner.1 + c, text))
            })
        };
        let marks =
            || cells().filter(|(row, column, _)| *row > 0 && *column > 0).filter_map(|(.., text)| telltale(text));
        let has_decimal_commas = marks().next().is_some() && marks().all(|mark| mark == Notation::Comma);
        let mut left_out = 0;
        for (row, column, text) in cells() {
            let reread = parse(text, Notation::Comma)
                .filter(|_| has_decimal_commas && row > 0 && column > 0)
                .map(|number| number.to_string());
            match layout.cell(row, column) {
                Some(spot) if column == 0 && self == Self::OwnPlan => {
                    left_out += usize::from(draft.name(spot.owner) != text)
                }
                Some(spot) => draft.set(spot, reread.as_deref().unwrap_or(without_guard(text.trim()))),
                None => left_out += usize::from(row > 0 && !text.trim().is_empty()),
            }
        }
        Ok(left_out)
    }
}
