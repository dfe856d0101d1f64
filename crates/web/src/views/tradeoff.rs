//! The paper's Figure 1: choosing a plan without knowing any costs.

use super::plan::shown_result;
use super::studies::{HorizonChoice, StudyTable, by_method, horizon, ratio_study};
use crate::charts::{Axis, Chart, ChartView, Ink, Mark, Point, Series};
use crate::state::app;
use crate::widgets::Section;
use hedgeplan_core::Method;
use hedgeplan_core::scenario::Owner;
use hedgeplan_core::study::{Horizon, RATIOS, Row};
use hedgeplan_editor::draft::{Figure, Spot};
use hedgeplan_report::figures::{percent, quantity};
use hedgeplan_report::tables::{self, StudyKind};
use leptos::prelude::*;

fn curve(rows: &[Row], today: Option<Point>) -> Chart {
    let point = |row: &Row| {
        let summary = &row.summary;
        let [stock, lost] = [summary.average_stock, summary.average_lost_sales];
        let tip = format!(
            "Ratio {}, {}: stock {}, lost sales {}, fill rate {}",
            row.x,
            summary.method.label(),
            quantity(stock),
            quantity(lost),
            percent(summary.fill_rate)
        );
        // The methods' points for one ratio lie close together, so one label serves them all.
        Point::at(stock, lost).saying(tip).labelled(if summary.method == Method::Sbo {
            format!("ratio {}", row.x)
        } else {
            String::new()
        })
    };
    let mut series = by_method(rows, &Method::PAPER, point);
    series.extend(today.map(|today| Series::new("Your plan now", Ink::Strong, Mark::Ring, [today])));
    let axes = (Axis::from_zero("Average stock, units"), Axis::from_zero("Lost sales per period, units"));
    Chart::new("Stock against lost sales", axes.0, axes.1, series, tables::study(StudyKind::Ratio, rows))
}

#[component]
pub fn Tradeoff() -> impl IntoView {
    let app = app();
    let (method, horizon, (run, bar)) = (app.param("method", ""), horizon(), ratio_study());
    let rows = Signal::derive(move || run.answer.get().map(|rows| rows.to_vec()).unwrap_or_default());
    let today = move || {
        let report = app.report().filter(|_| horizon.get() == Horizon::Held && !app.solving.is_stale())?;
        let score = &shown_result(&report, &method.get()).score;
        Some(Point::at(score.average_stock, score.average_lost_sales))
    };
    let adopt = move |ratio: f64, chosen: Method| {
        if app.document.draft.read().has_figure(|figure| figure == Figure::Holding) {
            app.tell("The ratio has replaced the holding costs that were entered. Undo brings them back.");
        }
        app.solving.edit_and_solve(|draft| draft.adopt_ratio(&ratio.to_string()));
        method.set(chosen.id());
    };
    let pick = Callback::new(move |(series, point): (usize, usize)| {
        let chosen =
            rows.get().into_iter().filter(|row| Some(&row.summary.method) == Method::PAPER.get(series)).nth(point);
        chosen.into_iter().for_each(|row| adopt(row.x, row.summary.method));
    });
    let adopted = Memo::new(move |_| {
        let draft = app.document.draft.get();
        hedgeplan_editor::numbers::parse_typed(draft.text(Spot::new(Owner::Scenario, Figure::Ratio)))
            .filter(|_| !draft.has_figure(|figure| figure == Figure::Holding))
    });
    let ratio_button = move |ratio: f64| {
        view! { <button type="button" aria-pressed=move || (adopted.get() == Some(ratio)).to_string() on:click=move |_| adopt(ratio, Method::Sbo)>{ratio}</button> }
    };
    view! {
        <Section
            title="How much stock are fewer lost sales worth to you?"
            lead="You need not know your costs. Each point is the best plan for one margin-to-holding ratio: further right holds more stock and loses fewer sales. Click the point where you would like to be, and its ratio sets every holding cost."
        >
            <div class="row"><HorizonChoice /> {bar}</div>
            <ChartView chart=Signal::derive(move || curve(&rows.get(), today())) height=380.0 on_pick=pick />
            <div class="row">
                <span>"Or choose a ratio"</span>
                <div class="switch" role="group" aria-label="Ratio">{RATIOS.map(ratio_button)}</div>
            </div>
            <p role="status">
                {move || adopted.get().map(|ratio| format!("The plan now uses ratio {ratio}: every holding cost is the margin divided by {ratio}. The Plan tab shows it."))}
            </p>
            <StudyTable kind=StudyKind::Ratio rows horizon />
        </Section>
    }
}
