//! What each cell of a draft's grids shows, and the help that goes with it.

use crate::state::App;
use crate::widgets::{CellState, Input, Position};
use hedgeplan_core::scenario::{DEFAULT_MARGIN_TO_HOLDING, Owner};
use hedgeplan_editor::draft::{Draft, Figure, Kind, Layout, Sheet, Spot};
use hedgeplan_editor::numbers::parse_typed;
use hedgeplan_report::figures::quantity;
use leptos::prelude::*;

pub(super) fn help(figure: Figure) -> &'static str {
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
            "Demand type: log-normal suits most products. Choose Low / likely / high to give three cases instead of a spread, and No demand for a component."
        }
        Figure::SetupTime(_) => {
            "Set-up time: in the same unit as capacity. A machine that serves two steps has one time for both."
        }
        Figure::Parent(_) => "Product: what is made, by its name in the table of products.",
        Figure::Component(_) => "Component: a material or another product that goes into it.",
        Figure::Quantity(_) => {
            "Quantity per unit: how much of the component is taken from stock for each unit started."
        }
        _ => figure.definition().map_or("", |definition| definition.help),
    }
}

/// A component without a margin is held at a cost that follows from all that goes into it, which only the plant knows.
fn holding_in_plant(app: App, spot: Spot) -> Option<String> {
    let (Owner::Product(product), checked) = (spot.owner, app.document.checked()?) else { return None };
    Some(quantity(*checked.plant.products.get(product)?.holding.get(spot.period.unwrap_or(0))?))
}

/// What a blank cell means.
fn placeholder(app: App, draft: &Draft, spot: Spot) -> String {
    let is_blank = |figure| {
        let all_periods = Spot::new(spot.owner, figure);
        draft.text(all_periods).is_empty() && !draft.varies(all_periods)
    };
    let is_of_sales = spot.figure.definition().is_some_and(|definition| definition.is_of_sales);
    let has_no_demand = matches!(spot.owner, Owner::Product(product) if draft.kind(product) == Kind::None);
    let number = |owner, figure, blank| {
        Some(draft.text(Spot { owner, figure, ..spot }))
            .filter(|text| !text.is_empty())
            .map_or(Some(blank), parse_typed)
    };
    match spot.figure {
        _ if draft.varies(spot) => "varies".into(),
        _ if is_of_sales && has_no_demand && is_blank(Figure::FirmOrders) => String::new(),
        Figure::Holding if is_blank(Figure::Margin) && draft.line_count() > 0 => {
            holding_in_plant(app, spot).unwrap_or_else(|| "by ratio".into())
        }
        Figure::Holding if !draft.varies(Spot { figure: Figure::Margin, ..spot }) => {
            let parts = number(spot.owner, Figure::Margin, 1.0).zip(number(
                Owner::Scenario,
                Figure::Ratio,
                DEFAULT_MARGIN_TO_HOLDING,
            ));
            parts.map(|(margin, ratio)| quantity(margin / ratio)).unwrap_or_default()
        }
        Figure::ListMean => draft.mean_of_list(spot).map_or("varies".into(), quantity),
        Figure::SetupTime(_) | Figure::Own(_) => "0".into(),
        Figure::LotMultiple if draft.has_whole_units() => "1".into(),
        figure => figure.definition().map_or("", |definition| definition.when_blank).into(),
    }
}

pub(super) fn spot_at(layout: &Layout, (row, column): Position) -> Option<Spot> {
    layout.cell(row, column)
}

pub(super) fn cell(app: App, sheet: Sheet, layout: &Layout, (row, column): Position) -> CellState {
    let (document, draft) = (app.document, app.document.draft.get());
    let shown = |text: &str, label: &str| CellState { text: text.into(), label: label.into(), ..CellState::default() };
    let Some(spot) = spot_at(layout, (row, column)) else {
        return match layout.column(column).map(|(figure, _)| figure).filter(|_| row == 0) {
            Some(Figure::Name) => shown(if sheet.lists_machines() { "Machine" } else { "Product" }, ""),
            Some(Figure::Usage(machine) | Figure::SetupTime(machine)) => {
                shown(draft.name(Owner::Machine(machine)), draft.name(Owner::Machine(machine)))
            }
            Some(Figure::Forecast) if draft.uses(Figure::Low) => shown("Forecast or likely", help(Figure::Forecast)),
            Some(figure) => shown(figure.title(), help(figure)),
            None => CellState::default(),
        };
    };
    if let Some(title) = row.checked_sub(1).filter(|_| column == 0).and_then(|row| layout.row_title(&draft, row)) {
        return shown(&title, &title);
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
            placeholder: app.translate(spot.figure, &placeholder(app, &draft, spot)),
            input: Input::Text,
            ..CellState::default()
        },
    }
}
