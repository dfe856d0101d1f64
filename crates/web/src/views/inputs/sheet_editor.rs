//! One of the draft's sheets as a grid.

use super::cells::{cell, help, spot_at};
use super::disclosure::Disclosure;
use super::features::shows;
use super::rows::Rows;
use super::set_many::{SetMany, WantedForMany};
use super::toolbar::toolbar;
use crate::state::{Shared, app};
use crate::widgets::{Grid, GridSource, Position, search_box};
use hedgeplan_core::scenario::Owner;
use hedgeplan_editor::block::Block;
use hedgeplan_editor::draft::{Feature, Figure, Kind, Layout, Sheet, Spot};
use leptos::prelude::*;

/// Up to this many rows are taken in at a glance, and need no search.
const FEW_ROWS: usize = 12;

#[component]
pub fn SheetEditor(
    sheet: Sheet,
    label: &'static str,
    /// Set to the product and period of the cell in use.
    #[prop(optional)]
    picked: Option<RwSignal<(usize, usize)>>,
) -> impl IntoView {
    let (app, rows) = (app(), Rows::new(sheet));
    let (document, Rows { search, sort, layout }) = (app.document, rows);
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
            match document
                .edit(|draft| sheet.paste_as_shown(draft, (&search.get(), Some(&layout.get())), position, &block))
            {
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
        let has_cell = |spot: &Spot| sheet.layout(&document.draft.get_untracked(), "").position(*spot).is_some();
        if let Some(spot) = app.wanted_cell.get().filter(is_mine).filter(has_cell) {
            app.wanted_cell.set(None);
            search.set(String::new());
            source.go_to.set(layout.get_untracked().position(spot).map(|(row, column)| (row + 1, column)));
        }
    });
    let problem = move || Some(document.problems()?.at(selected.get()?)?.cause.clone());
    let hint = move || {
        let spot = selected.get()?;
        problem().or_else(|| document.draft.read().worked_out(spot)).or_else(|| Some(help(spot.figure).to_owned()))
    };
    let has_families = shows(Feature::Families);
    let by_family = move || has_families.get() && sheet != Sheet::Bill && !sheet.lists_machines();
    let is_long = Memo::new(move |_| {
        let rows = document.draft.with(|draft| match sheet {
            Sheet::Bill => draft.line_count(),
            _ if sheet.lists_machines() => draft.machine_count(),
            _ => draft.product_count(),
        });
        rows > FEW_ROWS || by_family() || !search.read().is_empty()
    });
    let step = Memo::new(move |_| layout.get().step(source.selected.get().0.checked_sub(1)?));
    let search_label =
        Memo::new(move |_| is_long.get().then(|| if by_family() { "Find by name or family" } else { "Find by name" }));
    let no_match = move || {
        (source.size.get().0 == 0 && !search.read().is_empty())
            .then(|| format!("Nothing matches \"{}\".", search.read().trim()))
    };
    let (many_button, many_tool) = tool_for_many(sheet, layout, search, is_long).unzip();
    view! {
        {move || search_label.get().map(|label| view! {
            <div class="row">{search_box(label, search)}<span class="muted" role="status">{no_match}</span></div>
        })}
        <Grid label source sort />
        <p class="hint" class:problem=move || problem().is_some() aria-live="polite">
            {hint}
        </p>
        <div class="row">{toolbar(sheet, source, selected, step, rows)}{many_button}</div>
        {many_tool}
    }
}

/// The button and the tool that set a figure or a machine for many products, for the sheets that have one.
fn tool_for_many(
    sheet: Sheet,
    layout: Memo<Shared<Layout>>,
    search: RwSignal<String>,
    is_long: Memo<bool>,
) -> Option<(AnyView, AnyView)> {
    let label = match sheet {
        Sheet::Products => "Set for many products…",
        Sheet::Routing => "Route many products…",
        _ => return None,
    };
    let WantedForMany(wanted) = use_context()?;
    let (tool, first_figure) = (Disclosure::new(), RwSignal::new(None));
    Effect::new(move || {
        if let Some(figure) = wanted.get().filter(|figure| figure.route().is_some() == (sheet == Sheet::Routing)) {
            wanted.set(None);
            first_figure.set(Some(figure));
            tool.is_open.set(true);
        }
    });
    let has_button = Memo::new(move |_| is_long.get() || first_figure.read().is_some() || tool.is_open.get());
    let (shown, on_close) = (Signal::derive(move || layout.get().products()), tool.closer());
    let form = move || {
        tool.is_open.get().then(|| view! { <SetMany sheet shown search first_figure=first_figure.get() on_close /> })
    };
    Some(((move || has_button.get().then(|| tool.button(label))).into_any(), form.into_any()))
}
