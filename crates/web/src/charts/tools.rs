//! What every chart offers: its table, and a menu of downloads.

use super::canvas::{USUAL_HEIGHT, height_of, paint};
use super::chart::Chart;
use super::draw::{Pen, download_size};
use super::palette::Palette;
use crate::browser;
use crate::csv;
use crate::state::Shared;
use crate::widgets::{DataTable, button, menu};
use leptos::prelude::*;
use plotters::prelude::SVGBackend;
use wasm_bindgen::JsCast;
use web_sys::HtmlCanvasElement;

const DOWNLOAD_WIDTH: f64 = 800.0;

fn download_png(chart: &Chart, height: f64) {
    if let Ok(canvas) = document().create_element("canvas").map(JsCast::unchecked_into::<HtmlCanvasElement>) {
        paint(canvas.clone(), chart, (DOWNLOAD_WIDTH, height), Palette { is_dark: false }, true);
        canvas.to_data_url().inspect(|url| browser::download_url(&chart.title, "png", url)).ok();
    }
}

fn download_svg(chart: &Chart, height: f64) {
    let mut svg = String::new();
    let (outer_width, outer_height) = download_size(chart, (DOWNLOAD_WIDTH, height));
    let backend = SVGBackend::with_string(&mut svg, (2 * outer_width as u32, 2 * outer_height as u32));
    Pen { backend, scale: 2.0, text_scale: 1.24, palette: Palette { is_dark: false }, is_download: true }
        .chart(chart, (DOWNLOAD_WIDTH, height));
    browser::download(&chart.title, "svg", svg.as_bytes());
}

#[component]
pub fn ChartTools(#[prop(into)] chart: Signal<Chart>, #[prop(default = USUAL_HEIGHT)] height: f64) -> impl IntoView {
    let shows_table = RwSignal::new(false);
    let downloads = move || {
        [
            button("CSV", "", move || chart.with(|chart| csv::download(&chart.title, &chart.table))),
            button("PNG", "", move || chart.with(|chart| download_png(chart, height_of(chart, height)))),
            button("SVG", "", move || chart.with(|chart| download_svg(chart, height_of(chart, height)))),
        ]
        .into_any()
    };
    view! {
        <div class="chart-tools">
            <button type="button" class="quiet" aria-expanded=move || shows_table.get().to_string() on:click=move |_| shows_table.update(|shown| *shown = !*shown)>
                "Table"
            </button>
            {menu("Download", downloads)}
        </div>
        <Show when=move || shows_table.get()>
            <DataTable table=Signal::derive(move || Shared::new(chart.read().table.clone())) />
        </Show>
    }
}
