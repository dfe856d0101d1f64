//! Which rows a grid shows, and in what order.

use crate::state::{Shared, app};
use hedgeplan_editor::draft::{Layout, Sheet};
use hedgeplan_report::arrange::Sort;
use leptos::prelude::*;

#[derive(Clone, Copy)]
pub(super) struct Rows {
    pub search: RwSignal<String>,
    pub sort: RwSignal<Option<Sort>>,
    pub layout: Memo<Shared<Layout>>,
}

#[derive(PartialEq)]
struct Arranged {
    /// The scenario's id, the search and the sort.
    asked: (String, String, Option<Sort>),
    whole: Layout,
    shown: Shared<Layout>,
}

impl Rows {
    /// Rows are searched and sorted when that is asked for, or when one comes or goes. So typing in a row neither moves
    /// it nor hides it.
    pub fn new(sheet: Sheet) -> Self {
        let (app, search, sort) = (app(), RwSignal::new(String::new()), RwSignal::new(None::<Sort>));
        let arranged = Memo::new(move |last: Option<&Arranged>| {
            let (draft, asked) = (app.document.draft.get(), (app.library.open_id.get(), search.get(), sort.get()));
            let whole = sheet.layout(&draft, "");
            let shown = match last.filter(|last| last.asked == asked && last.whole.has_rows_of(&whole)) {
                Some(last) if last.whole == whole => last.shown.clone(),
                Some(last) => Shared::new(whole.as_shown(&last.shown)),
                None => {
                    let found = if asked.1.is_empty() { whole.clone() } else { sheet.layout(&draft, &asked.1) };
                    Shared::new(asked.2.into_iter().fold(found, |layout, sort| layout.sorted(&draft, sort)))
                }
            };
            Arranged { asked, whole, shown }
        });
        let layout = Memo::new(move |_| arranged.read().shown.clone());
        // A sort names its column by position, which means another once columns come or go.
        let columns = Memo::new(move |_| layout.get().size().1);
        Effect::watch(move || columns.get(), move |_, _, _| sort.set(None), false);
        Self { search, sort, layout }
    }

    /// Shows every row in the draft's own order, where a new one is the last.
    pub fn reset(self) {
        self.search.set(String::new());
        self.sort.set(None);
    }
}
