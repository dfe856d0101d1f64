//! Building a long table's first screenful a few rows at a time.
//!
//! A view of a large plant has several such tables. Built and laid out in one go, they would hold the page up.

use crate::browser;
use leptos::prelude::*;

/// A table with no more rows than this belongs to a small plant, and appears whole.
const MOST_ROWS_AT_ONCE: usize = 200;
const FIRST_ROWS: usize = 2;
const ROWS_PER_STEP: usize = 3;
/// A little over a frame, so that each step is laid out before the next.
const STEP_MS: u64 = 20;

/// How many of its `whole` screenful a table of this size may render so far. Once whole, it stays so.
pub(super) fn rows_allowed(size: Memo<(usize, usize)>, whole: usize) -> Memo<usize> {
    let built = RwSignal::new(FIRST_ROWS);
    let allowed = Memo::new(move |last: Option<&usize>| {
        let is_short = (1..=MOST_ROWS_AT_ONCE).contains(&size.get().0);
        if is_short || last == Some(&whole) { whole } else { built.get().min(whole) }
    });
    let is_growing = Memo::new(move |_| size.get().0 > 0 && allowed.get() < whole);
    Effect::new(move || {
        let next = allowed.get() + ROWS_PER_STEP;
        if is_growing.get() {
            browser::later(STEP_MS, move || _ = built.try_set(next));
        }
    });
    allowed
}
