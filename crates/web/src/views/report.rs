//! The frame of a view that shows the main report.

use crate::state::{Shared, app};
use hedgeplan_core::Report;
use leptos::prelude::*;

pub(super) type ReportMemo = Memo<Shared<Report>>;

/// Builds `contents` once there is a report, and keeps them in place as newer reports arrive.
pub(super) fn with_report(contents: impl Fn(ReportMemo) -> AnyView + Send + Sync + 'static) -> AnyView {
    let app = app();
    let has_report = Memo::new(move |_| app.report().is_some());
    let built = move || {
        let first = has_report.get().then(|| untrack(|| app.report())).flatten();
        let report = first.map(|first| {
            Memo::new(move |last: Option<&Shared<Report>>| {
                app.report().unwrap_or_else(|| last.unwrap_or(&first).clone())
            })
        });
        match report {
            Some(report) => untrack(|| contents(report)),
            None => view! { <p class="card empty">"Results will appear here. On a large plant, Stop gives the best plans so far."</p> }.into_any(),
        }
    };
    view! { <div class="stack" class:stale=move || app.solving.is_stale()>{built}</div> }.into_any()
}
