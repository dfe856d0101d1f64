//! One of the draft's sheets as a grid.

use super::cells::{cell, help, spot_at};
use super::toolbar::toolbar;
use crate::state::{Shared, app};
use crate::widgets::{Grid, GridSource, Position, search_box};
use hedgeplan_core::scenario::Owner;
use hedgeplan_editor::block::Block;
use hedgeplan_editor::draft::{Figure, Kind, Layout, Sheet, Spot};
use leptos::prelude::*;

#[component]
pub fn SheetEditor(
    sheet: Sheet,
    label: &'static str,
    /// Set to the product and period of the cell in use.
    #[prop(optional)]
    picked: Option<RwSignal<(usize, usize)>>,
) -> impl IntoView {
    let (app, search) = (app(), RwSignal::new(String::new()));
    let document = app.document;
    // Renaming a row must not make it vanish from a search under the planner's hands.
    let layout = Memo::new(move |last: Option<&(String, (usize, usize), Shared<Layout>)>| {
        let (draft, search) = (document.draft.get(), search.get());
        let shape = sheet.layout(&draft, "");
        match last.filter(|last| !search.is_empty() && last.0 == search && last.1 == shape.size()) {
            Some(last) => last.clone(),
            None if search.is_empty() => (
                search,
                shape.size(),
                last.map(|last| last.2.clone()).filter(|last| **last == shape).unwrap_or_else(|| Shared::new(shape)),
            ),
            None => (search.clone(), shape.size(), Shared::new(sheet.layout(&draft, &search))),
        }
    });
    let layout = Memo::new(move |_| layout.get().2);
    let source = GridSource {
        size: Memo::new(move |_| layout.get().size()),
        cell: Callback::new(move |position| cell(app, sheet, &layout.get(), position)),
        on_input: Callback::new(move |(position, text): (Position, String)| match spot_at(&layout.get(), position) {
            Some(Spot { owner: Owner::Product(product), figure: Figure::Kind, .. }) => {
                if let Some(kind) = Kind::parse(&text) {
                    document.edit(|draft| draft.set_kind(product, kind));
                }
            }
            spot => {
                if let Some(spot) = spot {
                    document.type_in(spot, |draft| draft.set(spot, &app.translate(spot.figure, &text)));
                }
            }
        }),
        on_paste: Callback::new(move |(position, text): (Position, String)| {
            let block = Block::read(&text, app.notation);
            match document.edit(|draft| sheet.paste(draft, &search.get(), position, &block)) {
                Ok(pasted) if pasted.left_out > 0 => app.warn(pasted.summary()),
                Ok(pasted) if pasted.is_by_heading => app.tell(pasted.summary()),
                Ok(_) => {}
                Err(cause) => app.warn(format!("Nothing was pasted: {cause}.")),
            }
        }),
        on_fill: Callback::new(move |((row, column), is_down): (Position, bool)| {
            let fill = if is_down { Layout::fill_down } else { Layout::fill_row };
            if row > 0
                && (is_down || !matches!(sheet, Sheet::Products | Sheet::Machines | Sheet::Columns(_) | Sheet::Bill))
            {
                document.edit(|draft| fill(&layout.get(), draft, row - 1, column));
            }
        }),
        selected: RwSignal::new((1, usize::from(!matches!(sheet, Sheet::Products | Sheet::Machines | Sheet::Bill)))),
        go_to: RwSignal::new(None),
    };
    let selected = Memo::new(move |_| spot_at(&layout.get(), source.selected.get()));
    Effect::watch(
        move || selected.get(),
        move |spot, _, _| {
            document.finish_typing();
            if let Some((picked, Spot { owner: Owner::Product(product), period, .. })) = picked.zip(*spot) {
                picked.set((product, period.unwrap_or(0)));
            }
        },
        false,
    );
    Effect::new(move || {
        let is_mine = |spot: &Spot| spot.figure != Figure::Name || matches!(sheet, Sheet::Products | Sheet::Machines);
        if let Some((row, column)) = app
            .wanted_cell
            .get()
            .filter(is_mine)
            .and_then(|spot| sheet.layout(&document.draft.get_untracked(), "").position(spot))
        {
            app.wanted_cell.set(None);
            search.set(String::new());
            source.go_to.set(Some((row + 1, column)));
        }
    });
    let problem = move || Some(document.problems()?.at(selected.get()?)?.cause.clone());
    let hint = move || {
        let spot = selected.get()?;
        problem().or_else(|| document.draft.read().worked_out(spot)).or_else(|| Some(help(spot.figure).to_owned()))
    };
    let is_long = Memo::new(move |_| {
        let rows = document.draft.with(|draft| match sheet {
            Sheet::Bill => draft.line_count(),
            _ if sheet.lists_machines() => draft.machine_count(),
            _ => draft.product_count(),
        });
        rows > 12 || !search.read().is_empty()
    });
    let step = Memo::new(move |_| layout.get().step(source.selected.get().0.checked_sub(1)?));
    view! {
        {move || is_long.get().then(|| search_box("Find by name", search))}
        <Grid label source />
        <p class="hint" class:problem=move || problem().is_some() aria-live="polite">
            {hint}
        </p>
        <div class="row">{toolbar(sheet, source, selected, step, search)}</div>
    }
}
