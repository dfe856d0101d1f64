//! What the recommended plan would bring if it were revised every period, and how safety stock would fare against it.

use crate::charts::{Axis, Chart, ChartView, Ink, Mark, Point, Series};
use crate::state::{Phase, Shared, app};
use crate::views::report::ReportMemo;
use crate::widgets::{DataTable, Runner, Section};
use hedgeplan_core::Report;
use hedgeplan_core::rolling::{Replanned, RollingOutlook};
use hedgeplan_report::figures::{period_name, quantity};
use hedgeplan_report::outlook;
use hedgeplan_report::reliability::finished_result;
use hedgeplan_report::table::{Cell, Table};
use leptos::prelude::*;

pub(super) const SECTION: &str = "outlook";
/// It starts unasked for up to this many product-periods, where the plan itself was quick. It takes some hundreds of solves.
const MOST_CELLS_UNASKED: usize = 1500;

#[derive(Clone, Copy)]
pub(super) struct Outlook {
    report: ReportMemo,
    runner: Runner<Replanned>,
    /// For the report on show, as far as it has got.
    pub replanned: Memo<Option<Shared<Replanned>>>,
}

impl Outlook {
    pub fn start(report: ReportMemo) -> Self {
        let app = app();
        let finished =
            move || app.outlook.get().filter(|(own, _)| *own == report.get()).map(|(_, replanned)| replanned);
        let task = move || {
            let (report, is_known) = (report.get(), untrack(finished).is_some());
            let has_plan = finished_result(&report, report.recommended().solution.method).is_some();
            let is_due = !is_known && !app.solving.is_stale() && has_plan;
            is_due.then(|| RollingOutlook::new(&report))
        };
        let is_quick = move || {
            let plant = report.get().plant.clone();
            app.solving.is_automatic()
                && !plant.has_lots()
                && plant.products.len() * plant.periods.len() <= MOST_CELLS_UNASKED
        };
        let runner = Runner::when_ready("outlook", is_quick, task);
        // It outlives the view, so that a look at another tab does not start it again.
        Effect::new(move || {
            if runner.run.status.phase.get() == Phase::Done {
                app.outlook.set(runner.run.answer.get_untracked().map(|replanned| (report.get_untracked(), replanned)));
            }
        });
        Self { report, runner, replanned: Memo::new(move |_| finished().or_else(|| runner.run.answer.get())) }
    }

    /// Reads the outlook, if it is of a plant of the report's shape: for a moment, a new report meets the old one.
    pub fn with<T>(self, read: impl FnOnce(&Report, &Replanned) -> Option<T>) -> Option<T> {
        let (report, replanned) = (self.report.get(), self.replanned.get()?);
        let fits = (replanned.stock.len(), replanned.outcome.periods)
            == (report.plant.products.len(), report.plant.periods.len());
        fits.then(|| read(&report, &replanned))?
    }

    pub fn against_safety_stock(self) -> Option<String> {
        self.with(outlook::against_safety_stock)
    }
}

fn stock_chart(report: &Report, replanned: &Replanned) -> Chart {
    let (periods, result) = (&report.plant.periods, report.recommended());
    let total = |stock: &dyn Fn(usize, usize) -> f64| {
        Vec::from_iter((0..periods.len()).map(|t| (0..replanned.stock.len()).map(|i| stock(i, t)).sum::<f64>()))
    };
    let held = total(&|i, t| result.score.products[i].stock[t] - result.score.products[i].backlog[t]);
    let revised = total(&|i, t| replanned.stock[i][t].mean);
    let line = |label: &str, ink, mark, stock: &[f64]| {
        let tip = |t: usize| format!("{label}: {} at the end of {}", quantity(stock[t]), period_name(&periods[t]));
        Series::new(label, ink, mark, (0..stock.len()).map(|t| Point::at(t as f64, stock[t]).saying(tip(t))))
    };
    let series = vec![
        line("Plan held", Ink::Method(result.solution.method), Mark::LineAndMarkers, &held),
        line("Re-planned every period", Ink::Strong, Mark::DashedLine, &revised),
    ];
    let row = |t: usize| vec![Cell::text(&periods[t]), Cell::Number(held[t]), Cell::Number(revised[t])];
    let table = Table {
        rows: (0..periods.len()).map(row).collect(),
        ..Table::new("Stock of all products", ["Period", "Plan held", "Re-planned"])
    };
    Chart::new(
        "Expected stock of all products",
        Axis::categories("Period", periods.clone()),
        Axis::from_zero("Units"),
        series,
        table,
    )
}

#[component]
pub(super) fn Replanning(outlook: Outlook) -> impl IntoView {
    let has_answer = Memo::new(move |_| outlook.with(|_, _| Some(())).is_some());
    let table = move || {
        Shared::new(outlook.with(|report, replanned| Some(outlook::table(report, replanned))).unwrap_or_default())
    };
    let chart = move || outlook.with(|report, replanned| Some(stock_chart(report, replanned))).unwrap_or_default();
    let lead = "The figures above are for a plan that is never revised. Here the recommended plan is made again every period from the stock \
                that is really there. So is its honest rival, the forecast plus safety stock, tuned for profit unless you have set it.";
    view! {
        <Section id=SECTION title="What re-planning would bring" lead>
            {outlook.runner.bar()}
            <Show when=move || has_answer.get()>
                <p class="finding">{move || outlook.against_safety_stock()}</p>
                <p>{move || outlook.with(outlook::stock_if_revised)}</p>
                <DataTable table=Signal::derive(table) />
                <p class="muted">{move || outlook.with(|_, replanned| Some(outlook::how_it_was_scored(replanned)))}</p>
                <ChartView chart=Signal::derive(chart) height=220.0 />
            </Show>
        </Section>
    }
}
