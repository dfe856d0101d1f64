//! What planning for uncertainty gains, and the choice of the plan to follow.

use super::baseline;
use super::comparison::comparison_chart;
use super::outlook::{self, Outlook};
use super::shown::Shown;
use crate::browser;
use crate::charts::{ChartTools, Ink, Marker};
use crate::state::app;
use crate::widgets::{button, button_when};
use hedgeplan_core::{Estimate, Method, Report};
use hedgeplan_report::figures::{count, interval, margin_of_error, money, quantity, rounded, signed, with_unit};
use hedgeplan_report::prose;
use hedgeplan_report::reliability::{finished_result, solver_noise};
use hedgeplan_report::what_if::finished_gain;
use leptos::prelude::*;

/// Bars are drawn against at least this share of profit, so that a sliver of a gain does not look large.
const LEAST_BAR_SCALE: f64 = 0.02;

pub fn headline(report: &Report) -> String {
    let are_finished = [Method::Det, Method::Sbo].into_iter().all(|method| finished_result(report, method).is_some());
    let caveat = if are_finished { "" } else { "Unfinished plans, so do not rely on this yet. " };
    prose::gain_over(report, Method::Det)
        .map(|gain| format!("{caveat}{gain}"))
        .unwrap_or_else(|| "The run was stopped before the plans could be compared.".into())
}

/// The mechanism behind the gain.
fn reason(report: &Report) -> Option<String> {
    let (det, sbo) = (&report.result(Method::Det)?.score, &report.result(Method::Sbo)?.score);
    let (stock, lost) = (sbo.average_stock - det.average_stock, sbo.average_lost_sales - det.average_lost_sales);
    let direction = |change: f64| if change > 0.0 { "more" } else { "fewer" };
    report.gain(Method::Sbo, Method::Det).filter(|gain| gain.low() > solver_noise(det.profit)).map(|_| {
        let (held, missed) = (quantity(stock.abs()), quantity(lost.abs()));
        format!(
            "In an average period it holds {held} {} units in stock, and loses {missed} {} sales.",
            direction(stock),
            direction(lost)
        )
    })
}

fn idea(method: Method) -> &'static str {
    match method {
        Method::Det => "Makes what the forecast says, as far as it can.",
        Method::Sbo => "Weighs lost sales against spare stock over many possible futures.",
        Method::Dis => "Plans for uncertainty from only a low, middle and high demand.",
        Method::Target => "The most profitable plan found that keeps your promise, or comes closest to it.",
        _ => "As you entered it.",
    }
}

/// A bar from no gain to this one, with a whisker for its interval, on a scale that all the report's gains share.
fn gain_bar(report: &Report, method: Method) -> Option<AnyView> {
    let gains = || report.results.iter().filter_map(|result| report.gain(result.solution.method, Method::Det));
    let least = gains().map(Estimate::low).fold(0.0, f64::min);
    let floor = least + (LEAST_BAR_SCALE * report.result(Method::Det)?.score.profit.mean.abs()).max(f64::MIN_POSITIVE);
    let (most, gain) = (gains().map(Estimate::high).fold(floor.max(0.0), f64::max), report.gain(method, Method::Det)?);
    let span = |from: f64, to: f64| {
        let percent = |amount: f64| 100.0 * amount / (most - least);
        format!("left:{:.2}%;width:{:.2}%", percent(from.min(to) - least), percent((to - from).abs()))
    };
    let ink = Ink::Method(method).css(app().is_dark.get());
    let text = (method != Method::Det).then(|| signed(interval(gain)));
    Some(
        view! {
            <span class="gain-bar" aria-hidden="true" style=format!("--ink:{ink}")>
                <i class="axis" style=span(0.0, 0.0)></i><i class="bar" style=span(0.0, gain.mean)></i><i class="whisker" style=span(gain.low(), gain.high())></i>
            </span>
            <small class="gain">{text}</small>
        }
        .into_any(),
    )
}

fn method_row(shown: Shown, method: Method) -> AnyView {
    let profit = Memo::new(move |_| shown.report.get().result(method).map(|own| own.score.profit).unwrap_or_default());
    let is_recommended = move || shown.report.get().recommended().solution.method == method;
    view! {
        <label class="method" title=idea(method)>
            <input type="radio" name="method" aria-label=method.label() prop:checked=move || shown.method() == method on:change=move |_| shown.choice.set(method.id()) />
            <span class="name"><Marker ink=Ink::Method(method) />{method.label()} " " <Show when=is_recommended><b class="badge">"Recommended"</b></Show></span>
            <span class="profit">
                <b data-method=method.id() data-profit=move || profit.get().mean.to_string()>{move || rounded(profit.get())}</b>
                " " <small>{move || margin_of_error(profit.get())}</small>
            </span>
            {move || gain_bar(&shown.report.get(), method)}
        </label>
    }
    .into_any()
}

#[component]
pub(super) fn Verdict(shown: Shown, outlook: Outlook) -> impl IntoView {
    let (app, report) = (app(), shown.report);
    let methods = move || Vec::from_iter(report.get().results.iter().map(|result| result.solution.method));
    let caption = move || {
        let plant = report.get().plant.clone();
        with_unit(&format!("Expected profit if held for {}", count(plant.periods.len(), "period")), &plant.currency)
    };
    let rival = move || match outlook.against_safety_stock() {
        Some(sentence) => sentence.into_any(),
        None => button("What would re-planning bring, against safety stock?", "link", || {
            browser::scroll_to(outlook::SECTION)
        }),
    };
    let since_baseline = move || {
        let (earlier, report) = (app.baseline.get()?.report, report.get());
        let gain = earlier
            .and_then(|earlier| finished_gain(&report, &earlier, shown.method()))
            .filter(|gain| *gain != Estimate::default());
        let text = gain.map_or("See the baseline".into(), |gain| {
            format!("{} since the baseline", money(&signed(interval(gain)), &report.plant.currency))
        });
        Some(
            view! { <button type="button" class="link" on:click=|_| browser::scroll_to(baseline::SECTION)>{text}</button> },
        )
    };
    view! {
        <section class="card verdict">
            <h2>{move || headline(&report.get())}</h2>
            <figure class="chart">
                <figcaption>{caption} <small>", and the gain over DET"</small></figcaption>
                <div class="methods" role="radiogroup" aria-label="Plan shown">
                    <For each=methods key=|method| *method children=move |method| method_row(shown, method) />
                </div>
                <ChartTools chart=Signal::derive(move || comparison_chart(&report.get())) />
            </figure>
            <div class="reasons">
                <p>{move || reason(&report.get())}</p>
                <p>{rival}</p>
                <div class="row">{button_when("Pin as baseline", move || app.solving.is_settled(), move || app.pin_baseline())} {since_baseline}</div>
            </div>
        </section>
    }
}
