//! The frame around every view: header, tabs, status line and dialogs.

use crate::dialogs::{self, Dialogs};
use crate::state::{self, App, Beginning, Dialog, Phase, app};
use crate::views;
use crate::widgets::{ProgressBar, button, button_when};
use hedgeplan_report::figures::count;
use leptos::prelude::*;
use wasm_bindgen::JsCast;

const TABS: [(&str, &str); 7] = [
    ("plan", "Plan"),
    ("inputs", "Inputs"),
    ("forecast", "Forecast"),
    ("tradeoff", "Trade-off"),
    ("questions", "Questions"),
    ("studies", "Studies"),
    ("tour", "How it works"),
];

#[component]
pub fn Shell(beginning: Beginning) -> impl IntoView {
    let app = state::start(beginning);
    let tab = app.param("tab", "plan");
    let current = Memo::new(move |_| TABS.iter().map(|own| own.0).find(|id| tab.is(id)).unwrap_or("plan"));
    Effect::new(move || document().set_title(&format!("{} · Hedgeplan", app.document.name())));
    listen_for_shortcuts(app);
    dialogs::accept_dropped_files(app);

    let tab_button = move |(id, label): (&'static str, &'static str)| {
        view! { <button type="button" aria-current=move || (current.get() == id).then_some("page") on:click=move |_| tab.go(id)>{label}</button> }
    };
    let opener = move |(label, class, dialog)| button(label, class, move || app.dialog.set(Some(dialog)));
    let openers = [
        ("Scenarios", "", Dialog::Scenarios),
        ("Import", "", Dialog::Import),
        ("Export", "", Dialog::Export),
        ("Share", "", Dialog::Share),
    ];
    let contents = move || match current.get() {
        "inputs" => view! { <views::Inputs /> }.into_any(),
        "forecast" => view! { <views::Forecast /> }.into_any(),
        "tradeoff" => view! { <views::Tradeoff /> }.into_any(),
        "questions" => view! { <views::Questions /> }.into_any(),
        "studies" => view! { <views::Studies /> }.into_any(),
        "tour" => view! { <views::Tour /> }.into_any(),
        _ => view! { <views::Plan /> }.into_any(),
    };
    view! {
        <header>
            <span class="brand"><img src="icon.svg" alt="" width="24" height="24" />"Hedgeplan"</span>
            <div class="row actions">{openers.map(opener)}</div>
            <nav aria-label="Views">{TABS.map(tab_button)}</nav>
        </header>
        <main>
            <div class="status">
                <Notices />
                <StatusLine is_editing=Signal::derive(move || matches!(current.get(), "inputs" | "forecast")) />
            </div>
            {contents}
        </main>
        <footer>
            <p class="screen-only">
                <dialogs::StorageWarning>{button("Back up now", "link", move || dialogs::download_backup(app))}</dialogs::StorageWarning>
            </p>
            "Everything runs in your browser, and nothing you enter leaves it. The methods are those of Albritton, Shapiro and Spearman, "
            <cite>"Finite Capacity Production Planning with Random Demand and Limited Information"</cite> "."
        </footer>
        <Dialogs />
    }
}

fn listen_for_shortcuts(app: App) {
    window_event_listener(leptos::ev::keydown, move |event| {
        let is_searching =
            event.target().and_then(|target| target.dyn_into::<web_sys::Element>().ok()?.matches("[type=search]").ok())
                == Some(true);
        if !(event.ctrl_key() || event.meta_key())
            || event.alt_key()
            || is_searching
            || app.dialog.get_untracked().is_some()
        {
            return;
        }
        match (event.key().to_ascii_lowercase().as_str(), event.shift_key()) {
            ("z", false) => app.document.undo(),
            ("z", true) | ("y", false) => app.document.redo(),
            _ => return,
        }
        event.prevent_default();
    });
}

fn notice(text: String, is_error: bool, action: AnyView) -> AnyView {
    view! { <div class="notice" class:error=is_error role=if is_error { "alert" } else { "status" }><span>{text}</span>{action}</div> }.into_any()
}

#[component]
fn Notices() -> impl IntoView {
    let app = app();
    let link_error = move || {
        let carry_on = button("Carry on without it", "", move || app.solving.solve_now());
        Some(notice(
            format!("The link was not opened: {}. Nothing of yours was changed.", app.link_error.get()?),
            true,
            carry_on,
        ))
    };
    let storage = move || {
        let text = format!(
            "{}, so your changes will be lost when this tab closes. Export the scenario to keep it.",
            app.library.failure.get()?
        );
        Some(notice(text, true, button("Export…", "", move || app.dialog.set(Some(Dialog::Export)))))
    };
    let message = move || {
        app.notice
            .get()
            .map(|own| notice(own.text, own.is_error, button("Dismiss", "quiet", move || app.notice.set(None))))
    };
    view! { {link_error} {storage} {message} }
}

#[derive(Clone, PartialEq)]
enum Line {
    Invalid(String),
    Solving,
    Failed(String),
    Unsolved(&'static str),
    Solved(String),
}

/// Says how the results stand to the inputs. Its height never changes, so the grids below stay put while typing.
#[component]
fn StatusLine(is_editing: Signal<bool>) -> impl IntoView {
    let app = app();
    let (status, document) = (app.solving.run.status, app.document);
    let line = Memo::new(move |_| {
        match (document.problems(), status.phase.get()) {
        (Some(problems), _) => {
            let (first, others) = (&problems.all()[0], problems.all().len() - 1);
            Line::Invalid(format!(
                "{}: {}.{}",
                first.place,
                first.cause,
                if others > 0 { format!(" And {}.", count(others, "other cell")) } else { String::new() }
            ))
        }
        _ if app.solving.is_busy() => Line::Solving,
        (_, Phase::Failed(cause)) => Line::Failed(cause),
        (_, Phase::Tidying) => Line::Unsolved("Stopped. Scoring the best plans so far…"),
        _ if app.solving.is_stale() => Line::Unsolved("The inputs have changed, so these results are out of date."),
        (_, Phase::Stopped) if app.report().is_some() => {
            Line::Unsolved("Stopped early. These are the best plans found so far.")
        }
        (_, Phase::Stopped) => Line::Unsolved("Stopped before any plan was found."),
        _ => app.report().map_or(Line::Unsolved("Not solved yet."), |report| {
            Line::Solved(if is_editing.get() {
                views::headline(&report)
            } else if app.is_from_link.get() {
                "This is your own copy of a shared link. Changes stay in this browser, and its sender does not see them.".into()
            } else {
                "The results match the inputs.".into()
            })
        }),
    }
    });
    let show_cell = move || app.show_first_problem();
    let contents = move || match line.get() {
        Line::Invalid(text) => {
            view! { <span class="problem" role="alert">{text}</span> {button("Show me", "", show_cell)} }.into_any()
        }
        Line::Solving => view! { <ProgressBar status /> {button("Stop", "", move || app.solving.stop())} }.into_any(),
        Line::Failed(cause) => view! {
            <span class="problem" role="alert">"The solve failed: " {cause} ". Trying again uses a fresh worker."</span>
            {button("Try again", "primary", move || app.solving.solve_now())}
        }
        .into_any(),
        Line::Unsolved(text) => {
            view! { <span role="status">{text}</span> {button("Solve", "primary", move || app.solving.solve_now())} }
                .into_any()
        }
        Line::Solved(text) => view! {
            <span role="status" class:muted=!is_editing.get()>{text}</span>
            {is_editing.get().then(|| button("See the plan", "quiet", move || app.param("tab", "plan").go("plan")))}
        }
        .into_any(),
    };
    view! {
        <div class="status-line">
            <h1>{move || document.name()}</h1>
            <div class="row grow">{contents}</div>
            <div class="row history">
                {button_when("Undo", move || document.can_undo(), move || document.undo())}
                {button_when("Redo", move || document.can_redo(), move || document.redo())}
            </div>
        </div>
    }
}
