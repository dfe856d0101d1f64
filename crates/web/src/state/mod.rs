//! What the page knows. Data flows one way: draft, checked plant, report, view.

mod app;
mod baseline;
mod document;
mod navigation;
mod opening;
mod reloading;
mod running;
mod saving;
mod solving;

pub use crate::shared::Shared;
pub use app::{App, Dialog, State, app};
pub use navigation::Param;
pub use opening::Beginning;
pub use running::{Phase, Running, Status};

use crate::browser;
use leptos::prelude::*;

/// Opens what the address asks for, and keeps the page in step from then on.
pub fn start(beginning: Beginning) -> App {
    let app: App = Box::leak(Box::new(State::new(beginning.library)));
    provide_context(app);
    app.follow_the_address(beginning.wanted);
    app.keep_the_work();
    app.solving.follow_the_document();
    Effect::new(move || browser::set_page_state(app.page_state()));
    app
}
