//! Which of a table's rows are shown, and in what order: its sort, filter and totals, with their controls.

use crate::state::Shared;
use hedgeplan_editor::names::folded;
use hedgeplan_report::arrange::{Columns, Sort};
use hedgeplan_report::figures::count;
use hedgeplan_report::table::{Cell, Table};
use leptos::prelude::*;

/// A shorter table is read sooner than it is filtered.
const FEWEST_ROWS_TO_FILTER: usize = 13;

#[derive(Clone, Copy, Default)]
pub struct TableOptions {
    /// The columns that are added up.
    pub totals: Columns,
    /// A row that has only zeros in these can be hidden.
    pub zeros: Columns,
    pub hides_zeros_at_first: bool,
    /// By row: more text that the filter finds it by.
    pub keywords: Option<Callback<usize, String>>,
}

#[derive(Clone, Copy)]
pub struct Arrangement {
    pub table: Memo<Shared<Table>>,
    pub sort: RwSignal<Option<Sort>>,
    /// The positions in the table of the rows on show.
    pub rows: Memo<Vec<usize>>,
    pub totals: Memo<Option<Vec<Cell>>>,
    /// While this is set, new figures move no row: the planner is typing in them.
    pub is_held: RwSignal<bool>,
    search: RwSignal<String>,
    hides_zeros: RwSignal<bool>,
    zero_rows: Memo<Vec<bool>>,
}

impl Arrangement {
    pub fn new(table: Signal<Shared<Table>>, options: TableOptions) -> Self {
        let table = Memo::new(move |_| table.get());
        let (sort, search) = (RwSignal::new(None), RwSignal::new(String::new()));
        let (hides_zeros, is_held) = (RwSignal::new(options.hides_zeros_at_first), RwSignal::new(false));
        let zero_rows = Memo::new(move |_| {
            let table = table.get();
            let columns = table.positions(options.zeros);
            Vec::from_iter((0..table.rows.len()).map(|row| table.is_zero(row, &columns)))
        });
        let rows = Memo::new(move |last: Option<&Vec<usize>>| {
            let (table, search, sort, zero_rows) = (table.get(), folded(&search.get()), sort.get(), zero_rows.get());
            let hides_zeros = hides_zeros.get();
            if let Some(last) = last.filter(|last| is_held.get() && last.iter().all(|row| *row < table.rows.len())) {
                return last.clone();
            }
            let has = |text: &str| folded(text).contains(&search);
            let is_found = |row: usize| {
                search.is_empty()
                    || table.rows[row].iter().any(|cell| matches!(cell, Cell::Text(text) if has(text)))
                    || options.keywords.is_some_and(|keywords| has(&keywords.run(row)))
            };
            let is_shown = |row: &usize| !(hides_zeros && zero_rows[*row]) && is_found(*row);
            let mut rows = Vec::from_iter((0..table.rows.len()).filter(is_shown));
            sort.into_iter().for_each(|sort| table.sort(&mut rows, sort));
            rows
        });
        let totals = Memo::new(move |_| {
            let (table, rows) = (table.get(), rows.get());
            let columns = table.positions(options.totals);
            (rows.len() > 1 && !columns.is_empty()).then(|| table.totals(&rows, &columns))
        });
        Self { table, sort, rows, totals, is_held, search, hides_zeros, zero_rows }
    }

    /// The position in the table of the row that is shown at this one.
    pub fn source_row(self, shown: usize) -> Option<usize> {
        self.rows.with(|rows| rows.get(shown).copied())
    }

    /// What is on show, with its totals, as a table of its own.
    pub fn shown(self) -> Table {
        let table = self.table.get();
        let rows = self.rows.get().into_iter().map(|row| table.rows[row].clone()).chain(self.totals.get()).collect();
        Table { rows, ..Table::new(&table.title, &table.headers) }
    }

    /// The filter and the box for zero rows, each only where it is of use.
    pub fn controls(self) -> AnyView {
        let Self { table, search, hides_zeros, .. } = self;
        let is_long = Memo::new(move |_| table.get().rows.len() >= FEWEST_ROWS_TO_FILTER || !search.read().is_empty());
        let zeros = Memo::new(move |_| self.zero_rows.read().iter().filter(|is_zero| **is_zero).count());
        let has_zeros = Memo::new(move |_| zeros.get() > 0);
        let filter = move || {
            let label = move || format!("Filter: {}", table.get().title);
            view! { <input type="search" aria-label=label placeholder="Filter" prop:value=search on:input=move |event| search.set(event_target_value(&event)) /> }
        };
        let zero_box = move || {
            view! {
                <label class="check">
                    <input type="checkbox" prop:checked=hides_zeros on:change=move |event| hides_zeros.set(event_target_checked(&event)) />
                    {move || format!("Hide {}", count(zeros.get(), "zero row"))}
                </label>
            }
        };
        view! { <div class="row table-controls screen-only">{move || is_long.get().then(filter)} {move || has_zeros.get().then(zero_box)}</div> }.into_any()
    }

    /// Says how many rows there are, where they are not all in sight.
    pub fn summary(self) -> Signal<String> {
        Signal::derive(move || {
            // Before `rows`, which is made from it, or Leptos may skip a change that leaves those as they were.
            let all = self.table.get().rows.len();
            let shown = self.rows.read().len();
            let search = self.search.get();
            match shown {
                0 if !search.trim().is_empty() => format!("No row on show matches “{}”.", search.trim()),
                _ if shown < all => format!("{shown} of {}", count(all, "row")),
                _ if all >= FEWEST_ROWS_TO_FILTER => count(all, "row"),
                _ => String::new(),
            }
        })
    }
}
