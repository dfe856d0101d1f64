//! A chart on the page: canvas, legend, tips on hover and focus, its table, and downloads.

use super::canvas::{USUAL_HEIGHT, height_of, paint};
use super::chart::{Chart, Ink, Mark};
use super::frame::Frame;
use super::palette::{Palette, marker_outline};
use super::tools::ChartTools;
use crate::state::app;
use crate::widgets::watch_width;
use leptos::prelude::*;
use web_sys::{KeyboardEvent, MouseEvent};

/// A method's colour and shape, or a line or swatch for other marks.
#[component]
pub fn Marker(ink: Ink, #[prop(default = Mark::Markers)] mark: Mark) -> impl IntoView {
    let is_dark = app().is_dark;
    let colour = move || ink.css(is_dark.get());
    let outline = match mark {
        Mark::Markers | Mark::LineAndMarkers => {
            marker_outline(ink).iter().map(|(x, y)| format!("{x:.2},{y:.2} ")).collect()
        }
        Mark::Line | Mark::FaintLine => "-1.3,-.2 1.3,-.2 1.3,.2 -1.3,.2".to_owned(),
        Mark::DashedLine => "-1.3,-.2 -.3,-.2 -.3,.2 .3,.2 .3,-.2 1.3,-.2 1.3,.2 -1.3,.2".to_owned(),
        _ => "-1,-1 1,-1 1,1 -1,1".to_owned(),
    };
    let opacity = if matches!(mark, Mark::Band | Mark::Boxes) { "0.3" } else { "1" };
    let shape = match mark {
        Mark::Ring => view! { <circle r="1" fill="none" stroke=colour stroke-width="0.3" /> }.into_any(),
        _ => view! { <polygon points=outline fill=colour opacity=opacity /> }.into_any(),
    };
    view! { <svg class="marker" viewBox="-1.3 -1.3 2.6 2.6" aria-hidden="true">{shape}</svg> }
}

/// Each point that has something to say: its series and number, and where it is drawn.
fn targets(chart: &Chart, width: f64, height: f64) -> Vec<((usize, usize), (f64, f64))> {
    let frame = Frame::new(chart, width, height, 0.0);
    let points = chart
        .series
        .iter()
        .enumerate()
        .flat_map(|(s, series)| series.points.iter().enumerate().map(move |(p, point)| ((s, p), point)));
    points
        .filter(|(_, point)| !point.tip.is_empty())
        .map(|(index, point)| (index, frame.place(point.x, point.y)))
        .collect()
}

#[component]
pub fn ChartView(
    chart: Signal<Chart>,
    #[prop(default = USUAL_HEIGHT)] height: f64,
    /// Called with the series and the point, on a click or Enter.
    #[prop(optional)]
    on_pick: Option<Callback<(usize, usize)>>,
    /// For small multiples, which share one legend.
    #[prop(optional)]
    is_small: bool,
) -> impl IntoView {
    let (app, chart) = (app(), Memo::new(move |_| chart.get()));
    let (holder, canvas) = (NodeRef::<leptos::html::Div>::new(), NodeRef::<leptos::html::Canvas>::new());
    let (width, active) = (watch_width(holder), RwSignal::new(None::<usize>));
    let usual_height = height;
    let height = move || chart.with(|chart| height_of(chart, usual_height));
    Effect::new(move || {
        if let Some(canvas) = canvas.get().filter(|_| width.get() > 0.0) {
            chart.with(|chart| {
                paint(canvas, chart, (width.get(), height()), Palette { is_dark: app.is_dark.get() }, false)
            });
        }
    });
    let targets = Memo::new(move |_| chart.with(|chart| targets(chart, width.get(), height())));
    let hover = move |event: &MouseEvent| {
        let distance = |(x, y): (f64, f64)| (x - f64::from(event.offset_x())).hypot(y - f64::from(event.offset_y()));
        let nearest = targets.with(|targets| {
            targets.iter().map(|target| distance(target.1)).enumerate().min_by(|a, b| a.1.total_cmp(&b.1))
        });
        active.set(nearest.filter(|(_, distance)| *distance < 60.0).map(|(index, _)| index));
    };
    let pick = move || {
        on_pick
            .zip(active.get().and_then(|index| targets.read().get(index).copied()))
            .map(|(on_pick, target)| on_pick.run(target.0))
    };
    let on_key = move |event: KeyboardEvent| {
        let count = targets.read().len().max(1);
        match event.key().as_str() {
            "ArrowRight" | "ArrowDown" => active.set(Some(active.get().map_or(0, |index| (index + 1) % count))),
            "ArrowLeft" | "ArrowUp" => active.set(Some(active.get().map_or(0, |index| (index + count - 1) % count))),
            "Escape" => active.set(None),
            "Enter" | " " => _ = pick(),
            _ => return,
        }
        event.prevent_default();
    };
    let tip = move || {
        // Before `targets`, which is made from it, or Leptos may skip a change that moves no point.
        chart.track();
        let ((series, point), (x, y)) = *targets.read().get(active.get()?)?;
        let text = chart.with(|chart| Some(chart.series.get(series)?.points.get(point)?.tip.clone()))?;
        // Sliding the tip by its own share of the width keeps it inside the chart.
        let share = 100.0 * x / width.get().max(1.0);
        Some(view! {
            <span class="focus-ring" style=format!("left:{x}px;top:{y}px")></span>
            <span class="tip" style=format!("left:{x}px;top:{y}px;transform:translate(-{share}%,calc(-100% - 12px))")>{text}</span>
        })
    };
    let entries = Memo::new(move |_| {
        let named = |chart: &Chart| {
            chart
                .series
                .iter()
                .filter(|series| !is_small && !series.label.is_empty())
                .map(|series| (series.label.clone(), series.ink, series.mark))
                .collect::<Vec<_>>()
        };
        chart.with(named)
    });
    let legend = move || {
        entries.get().into_iter().map(|(label, ink, mark)| view! { <li><Marker ink mark />{label}</li> }).collect_view()
    };
    let title = move || chart.read().title.clone();
    let keys = if on_pick.is_some() {
        "Arrow keys read its points, and Enter chooses one."
    } else {
        "Arrow keys read its points."
    };
    view! {
        <figure class="chart" class:small=is_small class:is-empty=move || chart.read().series.iter().all(|series| series.points.is_empty())>
            <figcaption>{title}</figcaption>
            <ul class="legend">{legend}</ul>
            <div
                class="plot"
                class:pickable=on_pick.is_some()
                node_ref=holder
                tabindex="0"
                role="group"
                aria-label=move || format!("Chart: {}. {keys}", title())
                on:keydown=on_key
                on:focus=move |_| active.update(|active| *active = active.or(Some(0)))
                on:blur=move |_| active.set(None)
                on:mouseleave=move |_| active.set(None)
                on:mousemove=move |event| hover(&event)
                on:click=move |event| {
                    hover(&event);
                    pick();
                }
            >
                <canvas node_ref=canvas aria-hidden="true" style:height=move || format!("{}px", height())></canvas>
                <div aria-live="polite">{tip}</div>
            </div>
            <ChartTools chart height=usual_height />
        </figure>
    }
}
