//! Editing the scenario.

mod advanced;
mod by_period;
mod cells;
mod checklist;
mod demand_picture;
mod disclosure;
mod features;
mod flow;
mod lots;
mod period_names;
mod rows;
mod set_many;
mod sheet_editor;
mod stages;
mod toolbar;

pub use checklist::ChecklistReminder;
pub use sheet_editor::SheetEditor;

use crate::chores::is_large;
use crate::state::{Dialog, app};
use crate::widgets::{Deferred, Dropdown, Field, Section, button};
use hedgeplan_core::scenario::{Owner, limits};
use hedgeplan_editor::draft::{Feature, Figure, Setting, Sheet};
use leptos::prelude::*;

#[component]
pub fn Inputs() -> impl IntoView {
    let (app, picked) = (app(), RwSignal::new((0, 0)));
    let (document, figure_id) = (app.document, app.param("figure", "forecast"));
    let in_use = move || by_period::SERIES.iter().filter(move |(_, figure)| document.draft.read().uses(*figure));
    let figure = Memo::new(move |_| {
        let named = by_period::SERIES.iter().find(|(id, _)| figure_id.is(id)).map(|(_, figure)| *figure);
        named.filter(|figure| document.draft.read().uses(*figure)).unwrap_or(Figure::Forecast)
    });
    let figures = move || Vec::from_iter(in_use().map(|(id, figure)| (id.clone(), figure.title().to_owned())));
    Effect::new(move || match app.wanted_cell.get() {
        // These have no cell that stands for all periods.
        Some(spot) if spot.period.is_none() && (spot.figure.is_dated() || spot.figure.is_own_plan()) => {
            app.wanted_cell.set(Some(spot.at(0)))
        }
        Some(spot)
            if matches!(
                spot.figure,
                Figure::Own(_)
                    | Figure::OwnStarts
                    | Figure::Setting(Setting::SafetyServiceLevel | Setting::SafetyCover)
            ) =>
        {
            app.param("question", "practice").set("practice");
            app.param("tab", "plan").go("questions");
        }
        Some(spot) if spot.figure == Figure::FillTarget && spot.owner == Owner::Scenario => {
            app.param("question", "practice").set("promise");
            app.param("tab", "plan").go("questions");
        }
        Some(spot) if spot.period.is_some() => {
            let figure = if spot.figure == Figure::ListMean { Figure::Forecast } else { spot.figure };
            by_period::SERIES
                .iter()
                .filter(|(_, listed)| *listed == figure)
                .for_each(|(id, _)| figure_id.set(id.as_str()))
        }
        _ => {}
    });
    let has_holding_costs = Memo::new(move |_| document.draft.read().has_figure(|figure| figure == Figure::Holding));
    let use_ratio = move || {
        document.edit(|draft| {
            let ratio = draft.text(hedgeplan_editor::draft::Spot::new(Owner::Scenario, Figure::Ratio)).to_owned();
            draft.adopt_ratio(&ratio);
        });
    };
    let [has_materials, has_steps, has_orders, has_overtime, has_setups] =
        [Feature::Materials, Feature::Steps, Feature::Orders, Feature::Overtime, Feature::Setups].map(features::shows);
    let has_machines = Memo::new(move |_| document.draft.read().machine_count() > 0);
    let dates = disclosure::Disclosure::new();
    let start_small = move || _ = app.open_scenario(&(hedgeplan_formats::examples::ALL[0].scenario)(), "tab=inputs");
    let is_large = is_large(&document.draft.get_untracked());
    let turn = move |order: u64| if is_large { order } else { 0 };
    provide_context(set_many::WantedForMany(RwSignal::new(None)));
    view! {
        <checklist::Checklist />
        <Deferred order=turn(1)>
            <Section title="The plant">
                <div class="row top">
                    <Field figure=Figure::Name label="Scenario name" />
                    <PeriodCount />
                    <Field figure=Figure::Ratio label="Margin-to-holding ratio" placeholder="36" help="A blank holding cost is the margin divided by this." />
                    <div class="short"><Field figure=Figure::Currency label="Currency" help="Such as € or USD." /></div>
                    <lots::WholeUnits />
                </div>
                <div class="row">
                    {button("Start a small plant of your own", "", start_small)}
                    {button("Import a spreadsheet…", "", move || app.dialog.set(Some(Dialog::Import)))}
                    {dates.button("Name the periods by date…")}
                    <Show when=move || has_holding_costs.get()>
                        <span class="muted">"Holding costs that are filled in ignore the ratio."</span>
                        {button("Use the ratio for every holding cost", "quiet", use_ratio)}
                    </Show>
                </div>
                <Show when=move || dates.is_open.get()><period_names::PeriodNames on_close=dates.closer() /></Show>
                <stages::FeatureChoice />
            </Section>
        </Deferred>
        <Deferred order=turn(2)>
            <Section title="Products" lead="Figures are per period. Type a number or a sum such as =4420+1000, or paste a block from Excel.">
                <SheetEditor sheet=Sheet::Products label="Products" picked />
                <demand_picture::DemandPicture picked />
            </Section>
        </Deferred>
        <Deferred order=turn(4)>
            <div class="pair" class:stacked=move || has_steps.get() || has_overtime.get()>
                <Section title="Machines" lead="Capacity per period, in hours or any other measure.">
                    <SheetEditor sheet=Sheet::Machines label="Machines" />
                    <checklist::StandInNote />
                </Section>
                <Section title="Which machine makes what" lead="The capacity that one unit takes, or a rate such as 120/h. Blank: cannot be made there.">
                    <SheetEditor sheet=Sheet::Routing label="Usage" />
                    <Show when=move || has_steps.get()>
                        <p class="muted">"A unit passes every step of its product, on any one machine of that step. Add step puts one after the selected row."</p>
                    </Show>
                </Section>
            </div>
        </Deferred>
        <Deferred order=turn(6)>
            <Show when=move || has_setups.get() && has_machines.get()><lots::SetupTimes /></Show>
            <Show when=move || has_materials.get()><stages::BillOfMaterials /></Show>
            <Show when=move || has_materials.get() || has_steps.get()><flow::PlantFlow /></Show>
            <Show when=move || has_orders.get()><stages::OrdersAndLocks /></Show>
        </Deferred>
        <Deferred order=turn(8)>
            <Section title="Period by period" lead="For seasons, shutdowns and price changes. Rename a period in its heading. A grey row is one that the product's demand type does not use.">
                <Dropdown label="Figure" options=Signal::derive(figures) value=Signal::derive(move || figure_id.get()) on_change=Callback::new(move |id| figure_id.set(id)) />
                {move || view! { <SheetEditor sheet=Sheet::ByPeriod(figure.get()) label="By period" picked /> }}
            </Section>
            <details class="card">
                <summary>"Do surprises last, and are they shared?"</summary>
                <super::correlation::CorrelationFields />
            </details>
            <advanced::Advanced />
        </Deferred>
    }
}

/// Applied on leaving the field: on the way from 10 to 12, a live 1 would cut nine periods' figures.
#[component]
fn PeriodCount() -> impl IntoView {
    let (app, refusal) = (app(), RwSignal::new(None::<String>));
    let document = app.document;
    let count = Memo::new(move |_| document.draft.read().periods().len());
    let apply = move |event| {
        let wanted = event_target_value(&event).trim().parse::<usize>().ok().filter(|wanted| *wanted > 0);
        let cause = wanted.map_or_else(
            || Some(format!("enter a whole number from 1 to {}", limits::PERIODS)),
            |wanted| document.draft.read().refuses(0, 0, wanted.saturating_sub(count.get())),
        );
        if let Some(wanted) = wanted.filter(|_| cause.is_none()) {
            if wanted < count.get() {
                app.tell(format!("The figures after period {wanted} were dropped. Undo brings them back."));
            }
            document.edit(|draft| draft.set_period_count(wanted));
        }
        refusal.set(cause);
    };
    view! {
        <label class="field narrow">
            <span>"Periods"</span>
            <input inputmode="numeric" aria-label="Periods" aria-invalid=move || refusal.read().as_ref().map(|_| "true") prop:value=move || count.get().to_string() on:change=apply />
            <small class="problem">{refusal}</small>
        </label>
    }
}
