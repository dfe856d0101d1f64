//! Machine load by period, with the bottlenecks marked, and the runs that make it up.

use super::shown::Shown;
use super::stages::OptionalTable;
use crate::csv;
use crate::state::{Shared, app};
use crate::widgets::{DataTable, Decoration, Section, button};
use hedgeplan_core::insight::{is_breach, is_full};
use hedgeplan_core::{MethodResult, Report};
use hedgeplan_report::table::{Cell, Table};
use hedgeplan_report::{lots, prose, stages, tables};
use leptos::prelude::*;

fn utilisation(report: &Report, result: &MethodResult) -> Table {
    let row = |(machine, load): (&hedgeplan_core::Machine, &Vec<f64>)| {
        let share = |(load, capacity): (&f64, &f64)| {
            if *capacity > 0.0 { Cell::Rounded(100.0 * load / capacity, 0) } else { Cell::Empty }
        };
        [Cell::text(&machine.name)].into_iter().chain(load.iter().zip(&machine.capacity).map(share)).collect()
    };
    let headers = ["Machine"].into_iter().chain(report.plant.periods.iter().map(String::as_str));
    Table {
        rows: report.plant.machines.iter().zip(&result.score.load).map(row).collect(),
        ..Table::new("Machine load, in percent of capacity", headers)
    }
}

#[component]
pub(super) fn Machines(shown: Shown) -> impl IntoView {
    let app = app();
    let mark = Callback::new(move |(machine, column): (usize, usize)| {
        let found = shown.with(|report, result| {
            let own = report.plant.machines.get(machine)?;
            Some((*result.score.load[machine].get(column - 1)?, own.capacity[column - 1], own.limit(column - 1)))
        });
        match found {
            Some((load, _, limit)) if is_breach(load, limit) => Decoration { heat: 1.0, flag: "over" },
            Some((load, capacity, _)) if is_full(load, capacity) || load > capacity => {
                Decoration { heat: 1.0, flag: "full" }
            }
            Some((load, capacity, _)) if capacity > 0.0 => {
                Decoration { heat: 0.5 * (load / capacity).powi(2), flag: "" }
            }
            _ => Decoration { heat: 0.0, flag: "closed" },
        }
    });
    let ask = move || {
        app.param("tab", "plan").go("questions");
        app.param("question", "practice").set("capacity");
    };
    view! {
        <Section title="Machine load" lead="Percent of capacity used in each period. Where a machine is full, it holds the plan back.">
            <DataTable table=Signal::derive(move || Shared::new(shown.with(utilisation))) decorate=mark />
            <p>{move || prose::bottleneck(&shown.report.get())}</p>
            <div class="row">
                {button("Where should I add capacity?", "", ask)}
                {button("Download the load as CSV", "quiet", move || shown.with(|report, result| csv::download("Machine load", &tables::machine_load(&report.plant, result))))}
            </div>
            <OptionalTable shown make=stages::overtime />
            <OptionalTable shown make=lots::by_machine />
        </Section>
    }
}

#[component]
pub(super) fn Lots(shown: Shown) -> impl IntoView {
    let app = app();
    let ask = move || {
        app.param("tab", "plan").go("questions");
        app.param("question", "practice").set("lots");
    };
    view! {
        <Show when=move || lots::has_setups_or_lot_sizes(&shown.report.get().plant)>
            <Section title="Set-ups and lot sizes" lead="Over the whole horizon, with the dearest set-ups first. Their cost includes the machine time that they take.">
                <OptionalTable shown make=lots::by_product />
                <div class="row">{button("What do lots cost me?", "", ask)}</div>
            </Section>
        </Show>
    }
}
