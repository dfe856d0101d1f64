//! The rolling horizon for real: record what happened, and plan again from there.

use super::invalid_inputs::needs_valid_inputs;
use crate::chores;
use crate::state::{App, app};
use crate::views::shown_result;
use crate::widgets::{CellState, Grid, GridSource, Input, Position, button};
use hedgeplan_core::Product;
use hedgeplan_core::scenario::ProductSpec;
use hedgeplan_editor::block::{Block, RowNames};
use hedgeplan_editor::draft::Draft;
use hedgeplan_editor::names::folded;
use hedgeplan_editor::numbers::parse_typed;
use hedgeplan_report::figures::quantity;
use hedgeplan_worker::{next_task, perform};
use leptos::prelude::*;

const HEADERS: [&str; 5] = ["Product", "Made", "Sold", "Forecast", "Opening stock"];
/// With lead times and bought products, what is entered is not what was finished.
const STAGED_HEADERS: [&str; 6] = ["Product", "Started or ordered", "Sold", "Forecast", "Opening stock", "Due in"];

/// Whether it only goes into other products, so that its sales are 0 unless the planner says otherwise.
fn is_unsold(product: &ProductSpec) -> bool {
    product.demand.is_none() && product.firm_orders.is_none()
}

fn expected_sales(product: &Product) -> f64 {
    product.demand(0).mean().max(product.firm_orders.first().copied().unwrap_or(0.0))
}

/// What was made and sold as numbers, or the first product that lacks one.
fn read_actuals(made_word: &str, typed: &[[String; 2]]) -> Result<Vec<(f64, f64)>, (usize, String)> {
    let actual = |(index, [made, sold]): (usize, &[String; 2])| {
        let number = |text: &str, what: &str| {
            parse_typed(text).ok_or_else(|| (index, format!("enter the units {what} as a number")))
        };
        Ok((number(made, made_word)?, number(sold, "sold")?))
    };
    typed.iter().enumerate().map(actual).collect()
}

async fn plan_again(app: App, next: Draft, notice: String) {
    let is_large = chores::is_large(&next);
    app.document.edit(|draft| *draft = next);
    app.dialog.set(None);
    app.tell(notice);
    if is_large {
        app.document.check_in_slices().await;
        next_task().await;
    }
    app.solving.solve_now();
}

#[component]
pub fn ClosePeriod() -> impl IntoView {
    let app = app();
    let Some(checked) = app.document.checked() else { return needs_valid_inputs() };
    let count = checked.plant.products.len();
    let sold = |i: usize| if is_unsold(&checked.scenario.products[i]) { "0" } else { "" }.to_owned();
    let typed = RwSignal::new((0..count).map(|i| [String::new(), sold(i)]).collect::<Vec<_>>());
    // The plan may still be on its way, as it is when a quantity was locked a moment ago.
    let method = app.param("method", "");
    Effect::new(move || {
        if let Some(report) = app.report().filter(|_| !app.solving.is_stale()) {
            let plan = &shown_result(&report, &method.get()).solution.plan;
            typed.update(|typed| {
                for (i, [made, _]) in
                    typed.iter_mut().enumerate().take(report.plant.products.len()).filter(|own| own.1[0].is_empty())
                {
                    *made = quantity(plan.production(i)[0]);
                }
            });
        }
    });
    let has_stages = checked.plant.has_stages();
    let (headers, made_word): (&[&str], _) =
        if has_stages { (&STAGED_HEADERS, "started or ordered") } else { (&HEADERS, "made") };
    let (plant, label, problem) = (
        StoredValue::new(checked.plant.clone()),
        checked.plant.periods[0].clone(),
        RwSignal::new(None::<(usize, String)>),
    );
    let unplaced = RwSignal::new(0);

    let cell = move |(row, column): Position| {
        let shown = |text: String| CellState { text, ..CellState::default() };
        let plant = plant.get_value();
        let Some(product) = row.checked_sub(1).and_then(|index| plant.products.get(index)) else {
            return shown(headers[column.min(headers.len() - 1)].into());
        };
        match column {
            0 => shown(product.name.clone()),
            1 | 2 => CellState {
                text: app.notation.translate(&typed.read()[row - 1][column - 1]),
                label: format!("{}, {}", product.name, headers[column]),
                problem: problem.get().filter(|(index, _)| index + 1 == row).map(|(_, cause)| cause),
                input: Input::Text,
                ..CellState::default()
            },
            3 => shown(quantity(expected_sales(product))),
            4 => shown(quantity(product.initial_stock)),
            _ => shown(quantity(product.sourcing.receipts_in(0))),
        }
    };
    // All in one update, since each would wake every cell in view.
    let put = move |cells: Vec<(Position, String)>| {
        problem.set(None);
        typed.update(|typed| {
            for ((row, column), text) in cells {
                let own = typed.get_mut(row.wrapping_sub(1)).and_then(|own| own.get_mut(column.wrapping_sub(1)));
                own.into_iter().for_each(|own| own.clone_from(&text));
            }
        });
    };
    let paste = move |(corner, text): (Position, String)| {
        let block = Block::read(&text, app.notation);
        let column_headed = |heading: &str| {
            [headers, &HEADERS].iter().find_map(|all| all.iter().position(|own| folded(own) == heading))
        };
        let rows = RowNames::new(plant.get_value().products.iter().map(|product| product.name.clone()).zip(1..));
        let headings = block.headings(column_headed, &rows);
        let (mut placed, mut left_out) = (Vec::new(), 0);
        for (position, text) in block.place(corner, headings.as_ref(), &rows) {
            match position.filter(|(row, _)| *row <= count) {
                Some(position) => placed.push((position, block.stored_number(text))),
                None => left_out += usize::from(!text.is_empty()),
            }
        }
        put(placed);
        unplaced.set(left_out);
    };
    let source = GridSource {
        size: Memo::new(move |_| (count, headers.len())),
        cell: Callback::new(cell),
        on_input: Callback::new(move |(position, text): (Position, String)| {
            put(vec![(position, app.notation.translate(&text))])
        }),
        on_paste: Callback::new(paste),
        on_fill: Callback::new(move |((row, column), is_down): (Position, bool)| {
            let text = app.notation.translate(&cell((row, column)).text);
            put((row..=count).filter(|_| is_down).map(|to| ((to, column), text.clone())).collect())
        }),
        selected: RwSignal::new((1, 2)),
        go_to: RwSignal::new(Some((1, 2))),
    };
    let forecasts = match checked.scenario.history {
        Some(_) => {
            "Its sales have joined the history, and everything is forecast again; the Forecast tab compares them."
        }
        None => "A new last period repeats an earlier one, so check its forecast.",
    };
    let notice =
        format!("Period {label} is closed and its stock carried forward. {forecasts} Undo reopens the period.");
    let is_closing = RwSignal::new(false);
    let close = move || {
        let (draft, entered, notice) = (app.document.draft.get_untracked(), typed.get_untracked(), notice.clone());
        is_closing.set(true);
        wasm_bindgen_futures::spawn_local(async move {
            let outcome = match read_actuals(made_word, &entered) {
                Ok(made_and_sold) => perform(chores::ClosePeriod { draft: draft.0.clone(), made_and_sold }).await,
                Err(fault) => Err(fault),
            };
            is_closing.try_set(false);
            // A worker takes a moment, in which the planner may cancel, correct a figure or go Back.
            let is_still_wanted = typed.try_with_untracked(|typed| *typed == entered) == Some(true)
                && app.document.draft.get_untracked() == draft;
            match outcome {
                _ if !is_still_wanted => {}
                Ok(next) => plan_again(app, next, notice).await,
                Err(fault) => {
                    source.go_to.set(Some((fault.0 + 1, 2)));
                    problem.set(Some(fault));
                }
            }
        });
    };
    view! {
        <p>"Enter what was really " {made_word} {if has_stages { ", and what was sold," } else { " and sold" }} " in period " {label} ". Where customers wait, enter what they ordered as sold."</p>
        {has_stages.then(|| view! {
            <p class="muted">"Components are taken from stock by the bill of materials, and what is still on its way becomes due in. What was due in this period counts as arrived: if it is late, first move it under Inputs."</p>
        })}
        <Grid label="Actual production and sales" source />
        <Show when=move || unplaced.get() != 0>
            <p class="problem" role="status">"Pasted cells that match no product or column here stayed out: " {unplaced} "."</p>
        </Show>
        <p class="problem" role="alert">{move || problem.get().map(|(index, cause)| format!("{}: {cause}.", plant.get_value().products[index].name))}</p>
        <div class="row">
            {button("Close the period and plan again", "primary", close)}
            <span class="muted" role="status">{move || is_closing.get().then_some("Closing…")}</span>
        </div>
    }
    .into_any()
}
