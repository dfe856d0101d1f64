//! What a chart shows, as plain data.

use hedgeplan_core::{Estimate, Method};
use hedgeplan_report::table::Table;

#[derive(Clone, Default, PartialEq)]
pub struct Chart {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    /// The same figures, to read and to download.
    pub table: Table,
}

#[derive(Clone, Default, PartialEq)]
pub struct Axis {
    pub title: String,
    pub scale: Scale,
    /// A value that must be in view; 0 is also ruled.
    pub includes: Option<f64>,
    /// Fixed ends; what lies beyond is cut off.
    pub limits: Option<(f64, f64)>,
}

#[derive(Clone, Default, PartialEq)]
pub enum Scale {
    #[default]
    Linear,
    /// Doubling at equal distances.
    Doubling,
    /// Positions 0, 1, 2 and so on. Upright, each names a row of sideways marks.
    Categories(Vec<String>),
}

#[derive(Clone, PartialEq)]
pub struct Series {
    /// Left out of the legend if empty.
    pub label: String,
    pub ink: Ink,
    pub mark: Mark,
    pub points: Vec<Point>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Ink {
    Method(Method),
    Neutral,
    Strong,
    Alert,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Line,
    FaintLine,
    DashedLine,
    Markers,
    LineAndMarkers,
    /// A circle around a point of another series.
    Ring,
    Bars,
    /// The area between the points' ranges.
    Band,
    /// Each point's range as a thick bar.
    Boxes,
}

#[derive(Clone, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
    /// Along y, or along x when y is categories.
    pub range: Option<(f64, f64)>,
    /// What hover and focus say; a point without it is passed over.
    pub tip: String,
    /// Written beside it, where there is room.
    pub label: String,
}

impl Chart {
    pub fn new(title: impl Into<String>, x: Axis, y: Axis, series: Vec<Series>, table: Table) -> Self {
        Self { title: title.into(), x, y, series, table }
    }
}

impl Axis {
    pub fn linear(title: &str) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    pub fn from_zero(title: &str) -> Self {
        Self { includes: Some(0.0), ..Self::linear(title) }
    }

    pub fn doubling(title: &str) -> Self {
        Self { scale: Scale::Doubling, ..Self::linear(title) }
    }

    pub fn categories(title: &str, names: Vec<String>) -> Self {
        Self { scale: Scale::Categories(names), ..Self::linear(title) }
    }
}

impl Series {
    pub fn new(label: impl Into<String>, ink: Ink, mark: Mark, points: impl IntoIterator<Item = Point>) -> Self {
        // A number that is not finite cannot be placed.
        let is_finite = |point: &Point| {
            point.x.is_finite() && point.y.is_finite() && point.range.is_none_or(|(low, high)| (high - low).is_finite())
        };
        Self { label: label.into(), ink, mark, points: points.into_iter().filter(is_finite).collect() }
    }

    pub fn of_method(method: Method, mark: Mark, points: impl IntoIterator<Item = Point>) -> Self {
        Self::new(method.label(), Ink::Method(method), mark, points)
    }
}

impl Point {
    pub fn at(x: f64, y: f64) -> Self {
        Self { x, y, ..Self::default() }
    }

    pub fn estimate(x: f64, y: Estimate) -> Self {
        Self::at(x, y.mean).spanning(y.low(), y.high())
    }

    pub fn spanning(self, low: f64, high: f64) -> Self {
        Self { range: Some((low, high)), ..self }
    }

    pub fn labelled(self, label: String) -> Self {
        Self { label, ..self }
    }

    pub fn saying(self, tip: String) -> Self {
        Self { tip, ..self }
    }
}
