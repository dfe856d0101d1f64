//! Rendering only the part of a large table that is in view.

use super::controls::button;
use super::gradual::rows_allowed;
use crate::state::app;
use hedgeplan_report::table::Cell;
use leptos::html::Div;
use leptos::prelude::*;
use std::ops::Range;
use wasm_bindgen::JsCast;
use wasm_bindgen::closure::Closure;

/// These match `tables.css`.
const ROW_HEIGHT: f64 = 34.0;
const VISIBLE_ROWS: usize = 14;
const COLUMN_WIDTH: f64 = 104.0;
const SPARE: usize = 3;

/// A table that is scrolled to within this many pixels of its edge has nothing more to show.
const NEAR_THE_EDGE: i32 = 4;

/// Acts whenever the element, or its first child, changes size.
fn on_resize(element: NodeRef<Div>, action: impl Fn(&web_sys::HtmlDivElement) + 'static) {
    let watching = StoredValue::new_local(None);
    element.on_load(move |element| {
        let own = element.clone();
        let resized = Closure::<dyn Fn()>::new(move || action(&own));
        if let Ok(observer) = web_sys::ResizeObserver::new(resized.as_ref().unchecked_ref()) {
            observer.observe(&element);
            element.first_element_child().inspect(|child| observer.observe(child));
            watching.try_set_value(Some(Watcher(observer, resized)));
        }
    });
}

/// Follows an element's width.
pub fn watch_width(element: NodeRef<Div>) -> Memo<f64> {
    let width = RwSignal::new(0.0);
    on_resize(element, move |element| _ = width.try_set(f64::from(element.client_width())));
    Memo::new(move |_| width.get())
}

struct Watcher(web_sys::ResizeObserver, #[allow(dead_code, reason = "kept alive for the observer")] Closure<dyn Fn()>);

impl Drop for Watcher {
    fn drop(&mut self) {
        self.0.disconnect();
    }
}

/// The rows and columns to render. Column 0 is always rendered, and is not in `columns`.
#[derive(Clone, Copy)]
pub struct Window {
    pub scroller: NodeRef<Div>,
    pub rows: Memo<Range<usize>>,
    pub columns: Memo<Range<usize>>,
    size: Memo<(usize, usize)>,
    /// The first row and column in view.
    corner: RwSignal<(usize, usize)>,
    /// Whether a cell has been asked for, which must then be there at once.
    is_sought: RwSignal<bool>,
}

impl Window {
    pub fn new(size: Memo<(usize, usize)>) -> Self {
        let (scroller, corner, is_printing) = (NodeRef::new(), RwSignal::new((0, 0)), app().is_printing);
        let is_sought = RwSignal::new(false);
        let span = move |first: usize, visible: usize, count: usize| {
            let start = first.min(count.saturating_sub(visible)).saturating_sub(SPARE);
            if is_printing.get() { 0..count } else { start..(start + visible + 2 * SPARE).min(count) }
        };
        let allowed = rows_allowed(size, VISIBLE_ROWS + 2 * SPARE);
        let rows = Memo::new(move |_| match span(corner.get().0, VISIBLE_ROWS, size.get().0) {
            rows if !is_printing.get() && !is_sought.get() => rows.start..rows.end.min(rows.start + allowed.get()),
            rows => rows,
        });
        let columns = Memo::new(move |_| {
            let (rows, count) = size.get();
            let shown = if Self::is_wide(rows, count) {
                span(corner.get().1, 11, count - 1)
            } else {
                0..count.saturating_sub(1)
            };
            shown.start + 1..shown.end + 1
        });
        Self { scroller, rows, columns, size, corner, is_sought }
    }

    /// Only columns of equal width can be left out, and tables this wide have one for each period or machine.
    fn is_wide(rows: usize, columns: usize) -> bool {
        columns > 20 && rows * columns > 200
    }

    fn class(self) -> &'static str {
        match self.size.get() {
            (rows, columns) if Self::is_wide(rows, columns) => "scroller tall wide",
            (rows, _) if rows > VISIBLE_ROWS => "scroller tall",
            _ => "scroller",
        }
    }

    /// Puts the table in a box that scrolls, and that shows when columns lie beyond its edge. A box with a `label` takes
    /// the focus, so that keys can scroll it.
    pub fn frame(self, table: AnyView, label: Option<Signal<String>>, summary: Signal<String>) -> AnyView {
        let beyond = RwSignal::new(0);
        let has_more = Memo::new(move |_| beyond.get() > NEAR_THE_EDGE);
        let measure = move |own: &web_sys::HtmlDivElement| {
            _ = beyond.try_set(own.scroll_width() - own.client_width() - own.scroll_left())
        };
        on_resize(self.scroller, measure);
        let on_scroll = move |_| {
            self.scrolled();
            self.scroller.get_untracked().inspect(measure);
        };
        let scroll_on = move || {
            self.scroller
                .get_untracked()
                .inspect(|own| own.set_scroll_left(own.scroll_left() + own.client_width() / 2));
        };
        view! {
            <div class="table-frame" class:has-more=has_more>
                <div class=move || self.class() node_ref=self.scroller on:scroll=on_scroll tabindex=label.map(|_| "0") role=label.map(|_| "group") aria-label=move || label.get()>
                    {table}
                </div>
                <div class="table-foot screen-only">
                    <small role="status">{summary}</small>
                    {move || has_more.get().then(|| button("More columns →", "link", scroll_on))}
                </div>
            </div>
        }
        .into_any()
    }

    /// A row that stays in view under the others.
    pub fn footer(self, cells: Signal<Option<Vec<Cell>>>) -> AnyView {
        let row = move || {
            let cells = cells.get()?;
            let text = |k: usize| cells.get(k).map(Cell::shown).unwrap_or_default();
            let figures = self.columns.get().map(|k| view! { <td class="number">{text(k)}</td> }).collect_view();
            Some(
                view! { <tfoot><tr><th scope="row">{text(0)}</th> {self.column_gap(true)} {figures} {self.column_gap(false)}</tr></tfoot> },
            )
        };
        row.into_any()
    }

    fn scrolled(self) {
        if let Some(scroller) = self.scroller.get_untracked() {
            self.corner.set((
                (f64::from(scroller.scroll_top()) / ROW_HEIGHT) as usize,
                (f64::from(scroller.scroll_left()) / COLUMN_WIDTH) as usize,
            ));
        }
    }

    /// Scrolls so that a cell is rendered.
    pub fn reveal(self, row: usize, column: usize) {
        let Some(scroller) = self.scroller.get_untracked() else { return };
        self.is_sought.set(true);
        if !self.rows.get_untracked().contains(&row) {
            scroller.set_scroll_top((row.saturating_sub(VISIBLE_ROWS / 2) as f64 * ROW_HEIGHT) as i32);
        }
        if column > 0 && !self.columns.get_untracked().contains(&column) {
            scroller.set_scroll_left(((column - 1) as f64 * COLUMN_WIDTH) as i32);
        }
        self.scrolled();
    }

    /// Stands in for the rows above the window, or below it.
    pub fn row_gap(self, is_above: bool) -> impl IntoView {
        let count = move || {
            if is_above { self.rows.get().start } else { self.size.get().0.saturating_sub(self.rows.get().end) }
        };
        move || {
            (count() > 0).then(
                || view! { <tr aria-hidden="true" style:height=format!("{}px", count() as f64 * ROW_HEIGHT)></tr> },
            )
        }
    }

    /// Stands in for the columns left of the window, or right of it.
    pub fn column_gap(self, is_left: bool) -> impl IntoView {
        let count = move || {
            if is_left {
                self.columns.get().start - 1
            } else {
                self.size.get().1.saturating_sub(self.columns.get().end)
            }
        };
        move || {
            (count() > 0).then(|| view! { <td class="gap" aria-hidden="true" style:min-width=format!("{}px", count() as f64 * COLUMN_WIDTH)></td> })
        }
    }
}
