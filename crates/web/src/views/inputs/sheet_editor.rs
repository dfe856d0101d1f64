//! One of the draft's sheets as a grid, with the buttons that change its shape.

use crate::state::{App, Shared, app};
use crate::widgets::{CellState, Grid, GridSource, Input, Position, button, button_when, search_box};
use hedgeplan_core::scenario::{DEFAULT_MARGIN_TO_HOLDING, Owner};
use hedgeplan_editor::block::Block;
use hedgeplan_editor::draft::{Draft, Figure, Kind, Layout, ProductColumn, Sheet, Spot};
use hedgeplan_editor::numbers::parse_typed;
use hedgeplan_report::figures::quantity;
use leptos::prelude::*;

fn help(figure: Figure) -> &'static str {
    match figure {
        Figure::Forecast => "Forecast: the demand you expect in a period; with low and high, the likely case.",
        Figure::Spread => {
            "Spread: how far demand usually strays from the forecast (its standard deviation). Write 30%, or 60 for units."
        }
        Figure::Low => "Low: demand falls below this about 1 period in 10.",
        Figure::High => "High: demand exceeds this about 1 period in 10.",
        Figure::Values => "Possible values of demand, separated by semicolons: 200; 400; 650.",
        Figure::Chances => "A weight for each value, such as 3; 6; 1. Blank: all are equally likely.",
        Figure::Kind => {
            "Demand type: log-normal suits most products. Choose Low / likely / high to give three cases instead of a spread."
        }
        Figure::Capacity => "Capacity: how much the machine can do in a period. 0 for a shutdown.",
        Figure::Cost => "Cost of each unit of capacity used, such as an hour of overtime.",
        _ => ProductColumn::of(figure).map_or("", |column| column.help),
    }
}

/// What a blank cell means.
fn placeholder(draft: &Draft, spot: Spot) -> String {
    let number = |owner, figure, blank| {
        Some(draft.text(Spot { owner, figure, ..spot }))
            .filter(|text| !text.is_empty())
            .map_or(Some(blank), parse_typed)
    };
    match spot.figure {
        _ if draft.varies(spot) => "varies".into(),
        Figure::Holding if !draft.varies(Spot { figure: Figure::Margin, ..spot }) => {
            let parts = number(spot.owner, Figure::Margin, 1.0).zip(number(
                Owner::Scenario,
                Figure::Ratio,
                DEFAULT_MARGIN_TO_HOLDING,
            ));
            parts.map(|(margin, ratio)| quantity(margin / ratio)).unwrap_or_default()
        }
        Figure::ListMean => draft.mean_of_list(spot).map_or("varies".into(), quantity),
        Figure::Cost | Figure::Own(_) => "0".into(),
        figure => ProductColumn::of(figure).map_or("", |column| column.when_blank).into(),
    }
}

fn spot_at(layout: &Layout, (row, column): Position) -> Option<Spot> {
    layout.cell(row, column)
}

fn cell(app: App, sheet: Sheet, layout: &Layout, (row, column): Position) -> CellState {
    let (document, draft) = (app.document, app.document.draft.get());
    let shown = |text: &str, label: &str| CellState { text: text.into(), label: label.into(), ..CellState::default() };
    let Some(spot) = spot_at(layout, (row, column)) else {
        return match layout.column(column).map(|own| own.0).filter(|_| row == 0) {
            Some(Figure::Name) => shown(if sheet.lists_machines() { "Machine" } else { "Product" }, ""),
            Some(Figure::Usage(machine)) => {
                shown(draft.name(Owner::Machine(machine)), draft.name(Owner::Machine(machine)))
            }
            Some(Figure::Forecast) if draft.uses(Figure::Low) => shown("Forecast or likely", help(Figure::Forecast)),
            Some(figure) => shown(figure.title(), help(figure)),
            None => CellState::default(),
        };
    };
    if let (0, Some(Spot { figure: Figure::Own(machine), .. })) = (column, spot_at(layout, (row, 1))) {
        let name = format!("{} on {}", draft.name(spot.owner), draft.name(Owner::Machine(machine)));
        return shown(&name, &name);
    }
    let (label, problem) =
        (draft.describe(spot), document.problems().and_then(|problems| Some(problems.at(spot)?.cause.clone())));
    match (spot.figure, spot.owner) {
        _ if !draft.applies(spot) => CellState { label, input: Input::Locked, ..CellState::default() },
        (Figure::Kind, Owner::Product(product)) => {
            let input = Input::Choice(&Kind::TITLES);
            CellState { text: draft.kind(product).title().into(), label, problem, input, ..CellState::default() }
        }
        _ => CellState {
            text: app.translate(spot.figure, draft.text(spot)),
            label,
            problem,
            placeholder: app.translate(spot.figure, &placeholder(&draft, spot)),
            input: Input::Text,
        },
    }
}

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
            if row > 0 && (is_down || !matches!(sheet, Sheet::Products | Sheet::Machines | Sheet::Columns(_))) {
                document.edit(|draft| fill(&layout.get(), draft, row - 1, column));
            }
        }),
        selected: RwSignal::new((1, usize::from(!matches!(sheet, Sheet::Products | Sheet::Machines)))),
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
    let is_long = Memo::new(move |_| {
        document.draft.with(|draft| if sheet.lists_machines() { draft.machine_count() } else { draft.product_count() })
            > 12
    });
    view! {
        {move || is_long.get().then(|| search_box("Find by name", search))}
        <Grid label source />
        <p class="hint" class:problem=move || problem().is_some() aria-live="polite">
            {move || problem().or_else(|| Some(help(selected.get()?.figure).to_owned()))}
        </p>
        <div class="row">{toolbar(sheet, source, selected, search)}</div>
    }
}

fn toolbar(sheet: Sheet, source: GridSource, selected: Memo<Option<Spot>>, search: RwSignal<String>) -> Vec<AnyView> {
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
        search.set(String::new());
        grow(1, 0, &|draft| if is_machine { draft.add_machine() } else { draft.add_products(1) });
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
        Sheet::ByPeriod(_) => vec![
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
