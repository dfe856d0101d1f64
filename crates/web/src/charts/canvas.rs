//! Painting a chart on a canvas, for the page or for a download.

use super::chart::{Chart, Scale};
use super::draw::{Pen, download_size};
use super::palette::Palette;
use leptos::prelude::window;
use plotters_canvas::CanvasBackend;
use web_sys::HtmlCanvasElement;

pub(super) const USUAL_HEIGHT: f64 = 260.0;

pub(super) fn paint(canvas: HtmlCanvasElement, chart: &Chart, size: (f64, f64), palette: Palette, is_download: bool) {
    // plotters places by whole pixels, so even a 1x screen gets two.
    let scale = window().device_pixel_ratio().max(2.0);
    let (outer_width, outer_height) = if is_download { download_size(chart, size) } else { size };
    canvas.set_width((outer_width * scale).round() as u32);
    canvas.set_height((outer_height * scale).round() as u32);
    if let Some(backend) = CanvasBackend::with_canvas_object(canvas) {
        Pen { backend, scale, text_scale: 1.0, palette, is_download }.chart(chart, size);
    }
}

/// A chart of sideways rows is as tall as they need.
pub(super) fn height_of(chart: &Chart, usual: f64) -> f64 {
    if let Scale::Categories(rows) = &chart.y.scale { 48.0 * rows.len() as f64 + 50.0 } else { usual }
}
