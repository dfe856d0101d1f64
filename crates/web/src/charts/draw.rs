//! Drawing a chart on any plotters back end.

use super::chart::{Chart, Ink, Mark, Point, Scale, Series};
use super::frame::{FONT_SIZE, Frame, LETTER_WIDTH};
use super::palette::{Palette, marker_outline};
use hedgeplan_core::Method;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// Draws in CSS pixels on a back end whose own are `scale` times smaller, which is what keeps charts sharp.
/// A stroke that fails is skipped: half a chart is better than none.
pub(super) struct Pen<B> {
    pub backend: B,
    pub scale: f64,
    /// plotters' SVG back end shrinks text by a factor of its own.
    pub text_scale: f64,
    pub palette: Palette,
    /// A download has a title, a legend and a margin, which on the page come from the HTML around it.
    pub is_download: bool,
}

type Position = (f64, f64);

const DOWNLOAD_MARGIN: f64 = 16.0;
const LABEL_OFFSET: f64 = 7.0;

/// The size of the download of a chart that is drawn at this size.
pub(super) fn download_size(chart: &Chart, (width, height): Position) -> Position {
    (width + 2.0 * DOWNLOAD_MARGIN, height + heading_height(chart) + 2.0 * DOWNLOAD_MARGIN)
}

fn heading_height(chart: &Chart) -> f64 {
    28.0 + 18.0 * chart.series.iter().filter(|series| !series.label.is_empty()).count().div_ceil(3) as f64
}

impl<B: DrawingBackend> Pen<B> {
    fn pixels(&self, positions: &[Position]) -> Vec<(i32, i32)> {
        let pixel =
            |along: f64| ((along + if self.is_download { DOWNLOAD_MARGIN } else { 0.0 }) * self.scale).round() as i32;
        positions.iter().map(|(x, y)| (pixel(*x), pixel(*y))).collect()
    }

    fn line(&mut self, positions: &[Position], colour: RGBAColor, width: f64) {
        self.backend.draw_path(self.pixels(positions), &colour.stroke_width((width * self.scale).round() as u32)).ok();
    }

    fn fill(&mut self, corners: &[Position], colour: RGBAColor) {
        self.backend.fill_polygon(self.pixels(corners), &colour.filled()).ok();
    }

    fn rectangle(&mut self, (left, top): Position, (right, bottom): Position, colour: RGBAColor) {
        self.fill(&[(left, top), (right, top), (right, bottom), (left, bottom)], colour);
    }

    fn text(&mut self, text: &str, position: Position, side: HPos, colour: RGBColor) {
        let font = ("system-ui, sans-serif", FONT_SIZE * self.scale * self.text_scale).into_font();
        let text = text.replace(char::is_control, " ");
        self.backend
            .draw_text(&text, &font.color(&colour).pos(Pos::new(side, VPos::Center)), self.pixels(&[position])[0])
            .ok();
    }

    fn marker(&mut self, ink: Ink, (x, y): Position, radius: f64) {
        let corners: Vec<Position> =
            marker_outline(ink).iter().map(|(dx, dy)| (x + radius * dx, y + radius * dy)).collect();
        self.fill(&corners, self.palette.ink(ink).into());
    }

    pub fn chart(&mut self, chart: &Chart, (width, height): Position) {
        let top = if self.is_download { heading_height(chart) } else { 0.0 };
        let far_corner = (width + DOWNLOAD_MARGIN, top + height + DOWNLOAD_MARGIN);
        self.rectangle((-DOWNLOAD_MARGIN, -DOWNLOAD_MARGIN), far_corner, self.palette.paper().into());
        if self.is_download {
            self.heading(chart, width);
        }
        let frame = Frame::new(chart, width, height, top);
        self.axes(chart, &frame, width, top);
        // The methods often coincide; SBO goes over DIS SBO, and DET's lone point over both.
        let layer = |series: &Series| match (series.mark, series.ink) {
            (Mark::LineAndMarkers, Ink::Method(Method::Sbo)) => 1,
            (Mark::LineAndMarkers, Ink::Method(Method::Det)) | (Mark::Ring, _) => 2,
            _ => 0,
        };
        for series in (0..3).flat_map(|own| chart.series.iter().filter(move |series| layer(series) == own)) {
            self.series(series, &frame, width);
        }
        self.labels(chart, &frame, width);
        self.backend.present().ok();
    }

    /// To the right of their points, above or else below. One that has room in neither place is left out.
    fn labels(&mut self, chart: &Chart, frame: &Frame, width: f64) {
        let mut taken: Vec<(Position, f64)> = Vec::new();
        for point in chart.series.iter().flat_map(|series| &series.points).filter(|point| !point.label.is_empty()) {
            let ((x, y), length) = (frame.place(point.x, point.y), point.label.chars().count() as f64 * LETTER_WIDTH);
            let (x, rise) = ((x + LABEL_OFFSET).min(width - length), LABEL_OFFSET + FONT_SIZE / 2.0);
            let is_free = |y: &f64| {
                taken
                    .iter()
                    .all(|((left, middle), own)| (y - middle).abs() > FONT_SIZE || x > left + own || x + length < *left)
            };
            if let Some(y) = [y - rise, y + rise].into_iter().find(is_free) {
                self.text(&point.label, (x, y), HPos::Left, self.palette.ink(Ink::Strong));
                taken.push(((x, y), length + LABEL_OFFSET));
            }
        }
    }

    fn heading(&mut self, chart: &Chart, width: f64) {
        self.text(&chart.title, (4.0, 12.0), HPos::Left, self.palette.ink(Ink::Strong));
        for (k, series) in chart.series.iter().filter(|series| !series.label.is_empty()).enumerate() {
            let (x, y) = (10.0 + (k % 3) as f64 * width / 3.0, 32.0 + 18.0 * (k / 3) as f64);
            match series.mark {
                Mark::Markers | Mark::LineAndMarkers => self.marker(series.ink, (x, y), 4.5),
                Mark::DashedLine => self.dashes((x - 7.0, y), (x + 9.0, y), self.palette.ink(series.ink)),
                Mark::Ring => self.ring((x, y), 5.0, self.palette.ink(series.ink)),
                Mark::Bars => {
                    self.rectangle((x - 6.0, y - 5.0), (x + 6.0, y + 5.0), self.palette.ink(series.ink).mix(0.8))
                }
                Mark::Band | Mark::Boxes => {
                    self.rectangle((x - 6.0, y - 5.0), (x + 6.0, y + 5.0), self.palette.ink(series.ink).mix(0.2))
                }
                _ => self.line(&[(x - 6.0, y), (x + 6.0, y)], self.palette.ink(series.ink).into(), 3.0),
            }
            self.text(&series.label, (x + 10.0, y), HPos::Left, self.palette.text());
        }
    }

    fn axes(&mut self, chart: &Chart, frame: &Frame, width: f64, top: f64) {
        let (palette, Frame { x, y, .. }) = (self.palette, frame);
        let (above, below) = (y.start.min(y.end), y.start.max(y.end));
        let rule = |value: f64| if value == 0.0 { palette.ink(Ink::Neutral).into() } else { palette.rule().into() };
        for (value, label) in &x.ticks {
            let (at, half) = (x.place(*value), label.chars().count() as f64 * LETTER_WIDTH / 2.0);
            if !x.is_categorical {
                self.line(&[(at, above), (at, below)], rule(*value), 1.0);
            }
            self.text(label, (at.min(width - half).max(half), below + 12.0), HPos::Center, palette.text());
        }
        if let Scale::Categories(names) = &chart.y.scale {
            for (row, name) in names.iter().enumerate() {
                let at = y.place(row as f64) - 10.0;
                self.rectangle(
                    (0.0, at - 8.0),
                    (name.chars().count() as f64 * LETTER_WIDTH, at + 8.0),
                    palette.paper().into(),
                );
                self.text(name, (2.0, at), HPos::Left, palette.ink(Ink::Strong));
            }
        } else {
            for (value, label) in &y.ticks {
                self.line(&[(x.start, y.place(*value)), (x.end, y.place(*value))], rule(*value), 1.0);
                self.text(label, (x.start - 6.0, y.place(*value)), HPos::Right, palette.text());
            }
        }
        self.text(&chart.y.title, (2.0, top + 9.0), HPos::Left, palette.text());
        self.text(&chart.x.title, ((x.start + x.end) / 2.0, below + 31.0), HPos::Center, palette.text());
    }

    fn series(&mut self, series: &Series, frame: &Frame, width: f64) {
        let colour = self.palette.ink(series.ink);
        let shown = || series.points.iter().filter(|point| frame.y.shows(point.y) && frame.x.shows(point.x));
        let path: Vec<Position> = shown().map(|point| frame.place(point.x, point.y)).collect();
        let ends = |point: &Point| {
            let (low, high) = point.range?;
            Some(
                [low, high]
                    .map(|end| if frame.is_sideways { frame.place(end, point.y) } else { frame.place(point.x, end) }),
            )
        };
        match series.mark {
            Mark::Line | Mark::LineAndMarkers if path.len() > 1 => self.line(&path, colour.into(), 2.0),
            Mark::Line => {
                path.iter().for_each(|(x, y)| self.line(&[(x - 24.0, *y), (x + 24.0, *y)], colour.into(), 2.0))
            }
            Mark::FaintLine => self.line(&path, colour.mix(0.5), 1.0),
            Mark::DashedLine => path.windows(2).for_each(|pair| self.dashes(pair[0], pair[1], colour)),
            Mark::Ring => path.iter().for_each(|position| self.ring(*position, 10.0, colour)),
            Mark::Bars => {
                let half = (0.36 * (frame.x.place(1.0) - frame.x.place(0.0))).clamp(1.0, 24.0);
                let half =
                    if frame.x.is_categorical { half } else { (0.42 * width / series.points.len() as f64).min(6.0) };
                path.iter()
                    .for_each(|(x, y)| self.rectangle((x - half, *y), (x + half, frame.y.place(0.0)), colour.mix(0.8)));
            }
            Mark::Band => {
                let mut edges: Vec<[Position; 2]> = series.points.iter().filter_map(ends).collect();
                if let [only] = edges[..] {
                    edges = [-40.0, 40.0].map(|shift| only.map(|(x, y)| (x + shift, y))).to_vec();
                }
                let outline: Vec<Position> =
                    edges.iter().map(|edge| edge[0]).chain(edges.iter().rev().map(|edge| edge[1])).collect();
                self.fill(&outline, colour.mix(0.2));
            }
            Mark::Boxes => {
                series.points.iter().filter_map(ends).for_each(|span| self.line(&span, colour.mix(0.35), 14.0))
            }
            _ => {}
        }
        if matches!(series.mark, Mark::Markers | Mark::LineAndMarkers) {
            for span in shown().filter_map(ends) {
                self.line(&span, colour.into(), 1.5);
                let (dx, dy) = if frame.is_sideways { (0.0, 7.0) } else { (3.0, 0.0) };
                span.into_iter()
                    .for_each(|(x, y)| self.line(&[(x - dx, y - dy), (x + dx, y + dy)], colour.into(), 1.5));
            }
            let radius = if path.len() > 30 {
                2.5
            } else if width < 300.0 || frame.is_sideways {
                3.5
            } else {
                4.5
            };
            path.iter().for_each(|position| self.marker(series.ink, *position, radius));
        }
    }

    fn ring(&mut self, centre: Position, radius: f64, colour: RGBColor) {
        let (centre, style) = (self.pixels(&[centre])[0], colour.stroke_width((1.5 * self.scale) as u32));
        self.backend.draw_circle(centre, (radius * self.scale) as u32, &style, false).ok();
    }

    fn dashes(&mut self, from: Position, to: Position, colour: RGBColor) {
        let count = ((to.0 - from.0).hypot(to.1 - from.1) / 9.0).ceil().max(1.0);
        let along = |share: f64| (from.0 + (to.0 - from.0) * share / count, from.1 + (to.1 - from.1) * share / count);
        (0..count as u32)
            .for_each(|k| self.line(&[along(f64::from(k)), along(f64::from(k) + 0.6)], colour.into(), 1.5));
    }
}
