//! What the solver sees at one step.

use crate::charts::{Axis, Chart, Ink, Mark, Point, Series};
use hedgeplan_core::Method;
use hedgeplan_core::study::{Frame, Tour};
use hedgeplan_report::figures::{fixed, quantity};
use hedgeplan_report::table::{Cell, Table};
use hedgeplan_report::tables;

const SBO: Ink = Ink::Method(Method::Sbo);

/// The frames of the current sample, up to this one.
fn so_far(tour: &Tour, at: usize) -> &[Frame] {
    &tour.frames[at - tour.frames[at].log.step..=at]
}

fn log_table(frames: &[Frame]) -> Table {
    tables::solver_log(frames.iter().map(|frame| &frame.log))
}

/// The loaves and the profits to show for one sample: the top of its curve, and every plan that is tried on it.
fn field_of_view(tour: &Tour, sample: usize) -> ((f64, f64), (f64, f64)) {
    /// The curve is shown down to this share of its peak, or to the worst plan tried.
    const LOWEST_SHARE: f64 = 0.6;
    /// Room at the sides and below, and above the curve for the cuts to cross in, as shares of the view.
    const MARGIN: f64 = 0.05;
    const HEADROOM: f64 = 0.45;
    let curve = &tour.curves[sample - 1];
    let frames = tour.frames.iter().filter(|frame| frame.log.sample == sample);
    let tried = Vec::from_iter(frames.map(|frame| (frame.tried[0], frame.tried_profit)));
    let peak = curve.iter().chain(&tried).map(|point| point.1).fold(0.0, f64::max);
    let lowest = tried.iter().map(|point| point.1).fold(LOWEST_SHARE * peak, f64::min);
    let shown = || curve.iter().chain(&tried).filter(|point| point.1 >= lowest).map(|point| point.0);
    let (left, right) = (shown().fold(f64::INFINITY, f64::min), shown().fold(0.0, f64::max));
    let (width, height) = (right - left, peak - lowest);
    (((left - MARGIN * width).max(0.0), right + MARGIN * width), (lowest - MARGIN * height, peak + HEADROOM * height))
}

pub fn cuts(tour: &Tour, at: usize) -> Chart {
    let (frame, frames) = (&tour.frames[at], so_far(tour, at));
    let curve = &tour.curves[frame.log.sample - 1];
    let ((left, right), (low, high)) = field_of_view(tour, frame.log.sample);
    let edges = [frame.best[0] - frame.reach, frame.best[0] + frame.reach]
        .map(|x| Point::at(x.max(left).min(right), low).spanning(low, high));
    let mut series = vec![Series::new("The box: how far the next step may go", Ink::Neutral, Mark::Band, edges)];
    for (k, earlier) in frames.iter().enumerate() {
        let line = (0..=300)
            .map(|k| left + (right - left) * f64::from(k) / 300.0)
            .map(|x| Point::at(x, earlier.tried_profit + earlier.gradient[0] * (x - earlier.tried[0])));
        let is_latest = k + 1 == frames.len();
        series.push(Series::new(
            if is_latest { "Cuts" } else { "" },
            Ink::Method(Method::Det),
            if is_latest { Mark::Line } else { Mark::FaintLine },
            line,
        ));
    }
    series.push(Series::new("Profit on this sample", SBO, Mark::Line, curve.iter().map(|(x, y)| Point::at(*x, *y))));
    let tried = |frame: &Frame| {
        let tip = format!(
            "Make {}: profit {}, and one more adds {}",
            quantity(frame.tried[0]),
            quantity(frame.tried_profit),
            fixed(frame.gradient[0], 2)
        );
        Point::at(frame.tried[0], frame.tried_profit).saying(tip)
    };
    series.push(Series::new("Plans tried", Ink::Strong, Mark::Markers, frames.iter().map(tried)));
    let x = Axis { limits: Some((left, right)), ..Axis::linear("Loaves baked") };
    Chart::new(
        "Cuts closing in on the profit curve",
        x,
        Axis { limits: Some((low, high)), ..Axis::linear("Profit") },
        series,
        log_table(frames),
    )
}

fn by_period(title: &str, y: &str, frame: &Frame, series: Vec<Series>, rows: Vec<(String, &[f64])>) -> Chart {
    let periods: Vec<String> = (1..=frame.tried.len()).map(|period| period.to_string()).collect();
    let mut table = Table::new(title, ["Period".to_owned()].into_iter().chain(periods.clone()));
    table.rows = rows
        .into_iter()
        .map(|(name, values)| [Cell::Text(name)].into_iter().chain(values.iter().copied().map(Cell::Number)).collect())
        .collect();
    Chart::new(title, Axis::categories("Period", periods), Axis::from_zero(y), series, table)
}

fn along(values: &[f64]) -> impl Iterator<Item = Point> {
    values.iter().enumerate().map(|(t, value)| Point::at(t as f64, *value))
}

pub fn paths(tour: &Tour, at: usize) -> Chart {
    let frame = &tour.frames[at];
    let line = |(k, path): (usize, &Vec<f64>)| {
        Series::new(
            if k == 0 { "Stock in one future" } else { "" },
            SBO,
            Mark::FaintLine,
            along(path).map(|point| Point::at(point.x, point.y.max(0.0))),
        )
    };
    let shortages = frame.paths.iter().flat_map(|path| along(path)).filter(|point| point.y < 0.0);
    let shortages = shortages.map(|point| {
        point.clone().saying(format!("Out of stock in period {}: {} sales lost", point.x + 1.0, quantity(-point.y)))
    });
    let series = frame.paths.iter().enumerate().map(line).chain([Series::new(
        "Sales lost in a stock-out",
        Ink::Alert,
        Mark::Markers,
        shortages,
    )]);
    let rows = frame.paths.iter().zip(1..).map(|(path, k)| (format!("Future {k}"), path.as_slice()));
    by_period("Twelve of the sampled futures", "Units", frame, series.collect(), rows.collect())
}

pub fn gradient(tour: &Tour, at: usize) -> Chart {
    let frame = &tour.frames[at];
    let bars = along(&frame.gradient).map(|point| {
        point.clone().saying(format!("One more unit in period {} adds {}", point.x + 1.0, fixed(point.y, 2)))
    });
    by_period(
        "The gradient: what one more unit would add",
        "Profit per unit",
        frame,
        vec![Series::new("Above zero, making more pays", SBO, Mark::Bars, bars)],
        vec![("Gradient".into(), &frame.gradient)],
    )
}

pub fn plan(tour: &Tour, at: usize) -> Chart {
    let frame = &tour.frames[at];
    let reach =
        along(&frame.best).map(|point| point.clone().spanning((point.y - frame.reach).max(0.0), point.y + frame.reach));
    let tried = along(&frame.tried)
        .map(|point| point.clone().saying(format!("Period {}: make {}", point.x + 1.0, quantity(point.y))));
    let series = vec![
        Series::new("The box around the best plan", Ink::Neutral, Mark::Band, reach),
        Series::new("DET's plan", Ink::Method(Method::Det), Mark::DashedLine, along(&tour.frames[0].tried)),
        Series::new("The plan tried", SBO, Mark::LineAndMarkers, tried),
    ];
    by_period(
        "The plan",
        "Units made",
        frame,
        series,
        vec![("Tried".into(), &frame.tried), ("Best".into(), &frame.best)],
    )
}

/// One figure of the log over all steps so far, as a line for each sample.
fn trace(tour: &Tour, at: usize, label: &str, ink: Ink, value: impl Fn(&Frame) -> Option<f64>) -> Vec<Series> {
    let frames: Vec<(usize, &Frame)> = tour.frames[..=at].iter().enumerate().collect();
    let line = |(k, sample): (usize, &[(usize, &Frame)])| {
        let point = |(step, frame): &(usize, &Frame)| {
            value(frame).map(|y| {
                Point::at(*step as f64, y).saying(format!(
                    "Sample {}, step {}. {label}: {}",
                    frame.log.sample,
                    frame.log.step,
                    quantity(y)
                ))
            })
        };
        Series::new(if k == 0 { label } else { "" }, ink, Mark::LineAndMarkers, sample.iter().filter_map(point))
    };
    frames.chunk_by(|a, b| a.1.log.sample == b.1.log.sample).enumerate().map(line).collect()
}

fn over_steps(tour: &Tour, at: usize, title: &str, y: Axis, series: Vec<Series>) -> Chart {
    /// The axis grows by this many steps at a time, so that the first ones are not squeezed into a corner.
    const STRIDE: usize = 10;
    let last = (at + 1).next_multiple_of(STRIDE).min(tour.frames.len());
    let x = Axis { limits: Some((-0.5, last as f64)), ..Axis::linear("Step (a break is a new sample)") };
    Chart::new(title, x, y, series, log_table(&tour.frames[..=at]))
}

pub fn bounds(tour: &Tour, at: usize) -> Chart {
    let series = [
        trace(tour, at, "Bound from the cuts", Ink::Neutral, |frame| frame.log.bound),
        trace(tour, at, "Best plan", SBO, |frame| Some(frame.log.profit)),
    ];
    over_steps(tour, at, "Profit and bound close in", Axis::linear("Profit on the sample"), series.concat())
}

pub fn box_size(tour: &Tour, at: usize) -> Chart {
    over_steps(
        tour,
        at,
        "The box grows and shrinks",
        Axis::from_zero("Reach, in mean demands"),
        trace(tour, at, "Box", Ink::Strong, |frame| frame.log.box_radius),
    )
}

pub fn t_test(tour: &Tour, at: usize) -> Chart {
    let mut series = trace(tour, at, "t statistic", SBO, |frame| frame.log.t_statistic);
    series.push(Series::new(
        "Above this, a gain is real",
        Ink::Alert,
        Mark::DashedLine,
        (0..=tour.frames.len()).map(|step| Point::at(step as f64, 1.96)),
    ));
    over_steps(tour, at, "The paired t-test", Axis::from_zero("t"), series)
}
