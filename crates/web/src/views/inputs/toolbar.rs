//! The buttons that change the shape of a draft's grids.

use super::features::shows;
use super::rows::Rows;
use crate::state::app;
use crate::widgets::{GridSource, button, button_when};
use hedgeplan_editor::draft::{Draft, Feature, Sheet, Spot};
use leptos::prelude::*;

/// `step` is the product and step of the selected row, where rows are steps.
pub(super) fn toolbar(
    sheet: Sheet,
    source: GridSource,
    selected: Memo<Option<Spot>>,
    step: Memo<Option<(usize, usize)>>,
    view: Rows,
) -> Vec<AnyView> {
    let (app, is_machine) = (app(), sheet.lists_machines());
    let document = app.document;
    let grow = move |rows: usize, periods: usize, change: &dyn Fn(&mut Draft)| {
        let (products, machines) = if is_machine { (0, rows) } else { (rows, 0) };
        let refusal = document.draft.read().refuses(products, machines, periods);
        refusal.map_or_else(|| document.edit(change), |cause| app.warn(format!("Nothing was added: {cause}.")));
    };
    let owner = move || selected.get().map(|spot| spot.owner);
    let period = move || selected.get().and_then(|spot| spot.period);
    let is_value = move || source.selected.with(|(row, column)| *row > 0 && *column > 0);
    let fill = move |label, is_down| {
        button_when(label, is_value, move || source.on_fill.run((source.selected.get(), is_down)))
    };
    let add_row = move || {
        view.reset();
        grow(1, 0, &|draft| if is_machine { draft.add_machine() } else { draft.add_products(1) });
        source.go_to.set(Some((source.size.get().0, 0)));
    };
    let add_material = move || {
        view.reset();
        grow(1, 0, &Draft::add_material);
        source.go_to.set(Some((source.size.get().0, 0)));
    };
    let [add, duplicate, remove] = if is_machine {
        ["Add machine", "Duplicate machine", "Remove machine"]
    } else {
        ["Add product", "Duplicate product", "Remove product"]
    };
    match sheet {
        Sheet::Products | Sheet::Machines => vec![
            button(add, "", add_row),
            only_with(Feature::Materials, move || {
                (!is_machine).then(|| button("Add material", "", add_material)).into_any()
            }),
            button_when(
                duplicate,
                move || owner().is_some(),
                move || grow(1, 0, &|draft| owner().into_iter().for_each(|owner| draft.duplicate(owner))),
            ),
            button_when(
                remove,
                move || owner().is_some(),
                move || {
                    owner().into_iter().for_each(|owner| {
                        app.tell(format!("Removed \"{}\". Undo brings it back.", document.draft.read().name(owner)));
                        document.edit(|draft| draft.remove(owner));
                    })
                },
            ),
            fill("Fill down", true),
        ],
        Sheet::Bill => line_buttons(source, selected, view),
        Sheet::Routing => vec![
            fill("Fill row", false),
            fill("Fill down", true),
            only_with(Feature::Steps, move || step_buttons(source, step)),
        ],
        Sheet::ByPeriod(figure) if !figure.is_dated() => vec![
            fill("Fill row", false),
            fill("Fill down", true),
            button("Add period", "", move || grow(0, 1, &|draft| draft.set_period_count(draft.periods().len() + 1))),
            button_when(
                "Duplicate period",
                move || period().is_some(),
                move || grow(0, 1, &|draft| draft.duplicate_period(period().unwrap_or(0))),
            ),
            button_when(
                "Remove period",
                move || period().is_some() && source.size.get().1 > 2,
                move || period().into_iter().for_each(|period| document.edit(|draft| draft.remove_period(period))),
            ),
        ],
        Sheet::Columns(_) => vec![fill("Fill down", true)],
        _ => vec![fill("Fill row", false), fill("Fill down", true)],
    }
}

fn only_with(feature: Feature, buttons: impl Fn() -> AnyView + Send + 'static) -> AnyView {
    let is_shown = shows(feature);
    (move || is_shown.get().then(&buttons)).into_any()
}

fn step_buttons(source: GridSource, step: Memo<Option<(usize, usize)>>) -> AnyView {
    let app = app();
    let add = move || {
        let Some((product, step)) = step.get() else { return };
        match app.document.edit(|draft| draft.add_step(product, step)) {
            Ok(()) => source.go_to.set(Some((source.selected.get().0 + 1, 1))),
            Err(cause) => app.warn(format!("Nothing was added: {cause}.")),
        }
    };
    let has_others = move || step.get().is_some_and(|(product, _)| app.document.draft.read().step_count(product) > 1);
    let remove = move || {
        step.get().into_iter().for_each(|(product, step)| app.document.edit(|draft| draft.remove_step(product, step)))
    };
    [button_when("Add step", move || step.get().is_some(), add), button_when("Remove step", has_others, remove)]
        .into_any()
}

fn line_buttons(source: GridSource, selected: Memo<Option<Spot>>, view: Rows) -> Vec<AnyView> {
    let app = app();
    let line = move || selected.get().and_then(|spot| spot.figure.line());
    let add = move |after: Option<usize>| {
        let refusal = app.document.draft.read().refuses_lines(1);
        if let Some(cause) = refusal {
            return app.warn(format!("Nothing was added: {cause}."));
        }
        view.reset();
        let added = app.document.edit(|draft| draft.add_line(after));
        source.go_to.set(Some((added + 1, usize::from(after.is_some()))));
    };
    let remove = move || line().into_iter().for_each(|line| app.document.edit(|draft| draft.remove_line(line)));
    vec![
        button("Add line", "", move || add(None)),
        button_when("Add component", move || line().is_some(), move || add(line())),
        button_when("Remove line", move || line().is_some(), remove),
    ]
}
