//! Where things go in a chart of a given size, in CSS pixels.

use super::chart::{Axis, Chart, Point, Scale};
use hedgeplan_report::figures::{decimals_for, fixed};
use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;

pub(super) const FONT_SIZE: f64 = 12.0;
/// About right for system fonts, and far cheaper than measuring.
pub(super) const LETTER_WIDTH: f64 = 6.6;

pub(super) struct Frame {
    pub x: Ruler,
    pub y: Ruler,
    pub is_sideways: bool,
}

pub(super) struct Ruler {
    is_doubling: bool,
    pub is_categorical: bool,
    low: f64,
    high: f64,
    pub start: f64,
    pub end: f64,
    pub ticks: Vec<(f64, String)>,
}

impl Ruler {
    fn new(axis: &Axis, values: impl Iterator<Item = f64>, length: f64, tick_room: f64) -> Self {
        let is_doubling = axis.scale == Scale::Doubling;
        let values = values
            .chain(axis.includes)
            .map(|value| if is_doubling { value.log2() } else { value })
            .filter(|value| value.is_finite());
        let (least, most) = values
            .fold(None, |ends: Option<(f64, f64)>, value| {
                Some(ends.map_or((value, value), |(a, b)| (a.min(value), b.max(value))))
            })
            .unwrap_or((0.0, 1.0));
        let pad = if most - least > 1e-9 * most.abs() {
            0.05 * (most - least)
        } else {
            (0.05 * most.abs()).max(if most == 0.0 { 1.0 } else { 0.0 })
        };
        let (low, high) = match (&axis.scale, axis.limits) {
            (Scale::Categories(names), _) => (-0.5, names.len().max(1) as f64 - 0.5),
            (_, Some((low, high))) if high > low => (low, high),
            _ => (
                if least == 0.0 && axis.includes.is_some() && tick_room < 60.0 { 0.0 } else { least - pad },
                most + pad,
            ),
        };
        let every = |count: usize, room: f64| ((count as f64 * room / length).ceil() as usize).max(1);
        let ticks = match &axis.scale {
            Scale::Categories(names) => {
                let room = names.iter().map(|name| name.chars().count().min(12)).max().unwrap_or(1) as f64
                    * LETTER_WIDTH
                    + 14.0;
                names
                    .iter()
                    .enumerate()
                    .step_by(every(names.len(), room))
                    .map(|(k, name)| (k as f64, name.chars().take(12).collect()))
                    .collect()
            }
            Scale::Doubling => {
                let powers = low.ceil() as i32..high.floor() as i32 + 1;
                let label = |value: f64| (value, hedgeplan_report::figures::quantity(value));
                let room = (label(high.floor().exp2()).1.len() as f64 * LETTER_WIDTH + 8.0).max(28.0);
                powers.clone().step_by(every(powers.len(), room)).map(|power| label(2f64.powi(power))).collect()
            }
            Scale::Linear => linear_ticks(low, high, (length / tick_room) as usize + 2),
        };
        Self {
            is_doubling,
            is_categorical: matches!(axis.scale, Scale::Categories(_)),
            low,
            high,
            start: 0.0,
            end: 0.0,
            ticks,
        }
    }

    pub fn place(&self, value: f64) -> f64 {
        let value = if self.is_doubling { value.log2() } else { value };
        self.start + (self.end - self.start) * ((value - self.low) / (self.high - self.low)).clamp(0.0, 1.0)
    }

    pub fn shows(&self, value: f64) -> bool {
        self.is_doubling || (self.low..=self.high).contains(&value)
    }
}

fn linear_ticks(low: f64, high: f64, most: usize) -> Vec<(f64, String)> {
    // plotters loops for ever on a range too narrow for its arithmetic, so it is given one of ordinary size.
    let unit = 10f64.powf((high - low).log10().floor() - 1.0);
    let origin = (low / unit / 100.0).floor() * 100.0;
    let values: Vec<f64> = RangedCoordf64::from(low / unit - origin..high / unit - origin)
        .key_points(most)
        .into_iter()
        .map(|value| (value + origin) * unit)
        .collect();
    let step = if let [first, second, ..] = values[..] { second - first } else { high - low };
    let (divisor, suffix) = [(1e9, "bn"), (1e6, "M"), (1e3, "k")]
        .into_iter()
        .find(|(size, _)| {
            high.abs().max(low.abs()) >= *size * if *size == 1e3 { 10.0 } else { 1.0 } && step >= size / 101.0
        })
        .unwrap_or((1.0, ""));
    let label = |value: f64| {
        if value.abs() < step / 2.0 {
            "0".into()
        } else {
            fixed(value / divisor, decimals_for(1.001 * step / divisor, 1).max(0)) + suffix
        }
    };
    values.into_iter().map(|value| (value, label(value))).collect()
}

impl Frame {
    /// `top` is the room to leave for a title and legend.
    pub fn new(chart: &Chart, width: f64, height: f64, top: f64) -> Self {
        let is_sideways = matches!(chart.y.scale, Scale::Categories(_));
        let along = |position: fn(&Point) -> f64, has_ranges: bool| {
            let ends = move |point: &Point| {
                point
                    .range
                    .filter(|_| has_ranges)
                    .into_iter()
                    .flat_map(|(low, high)| [low, high])
                    .chain([position(point)])
            };
            chart.series.iter().flat_map(|series| &series.points).flat_map(ends)
        };
        let mut y = Ruler::new(&chart.y, along(|point| point.y, !is_sideways), height - 64.0, 45.0);
        let (above, below) = (
            top + if chart.y.title.is_empty() { 6.0 } else { 26.0 },
            top + height - if chart.x.title.is_empty() { 22.0 } else { 40.0 },
        );
        (y.start, y.end) = if is_sideways { (above, below) } else { (below, above) };
        let widest = y.ticks.iter().map(|(_, label)| label.chars().count()).max().filter(|_| !is_sideways).unwrap_or(0);
        let left = 10.0 + widest as f64 * LETTER_WIDTH;
        let mut x = Ruler::new(&chart.x, along(|point| point.x, is_sideways), (width - left).max(40.0), 100.0);
        (x.start, x.end) = (left, (width - 14.0).max(left + 20.0));
        Self { x, y, is_sideways }
    }

    pub fn place(&self, x: f64, y: f64) -> (f64, f64) {
        // Sideways rows sit under their names.
        (self.x.place(x), self.y.place(y) + if self.is_sideways { 8.0 } else { 0.0 })
    }
}
