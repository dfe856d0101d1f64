//! One product's history, forecast and band in one picture.

use crate::charts::{Axis, Chart, Ink, Mark, Point, Series};
use hedgeplan_core::history::Finding;
use hedgeplan_core::scenario::Oddity;
use hedgeplan_core::{Demand, Method};
use hedgeplan_report::figures::quantity;
use hedgeplan_report::forecasts::{BAND_EDGES, oddity_name};
use hedgeplan_report::table::{Cell, Table};

/// A longer history would squeeze the forecast into a corner. The table has all of it.
const MOST_PAST_PERIODS: usize = 156;
/// A spike is drawn no higher than this multiple of everything else.
const HEADROOM: f64 = 1.5;

/// `periods` has the labels of the past and then of the future.
pub fn history_chart(
    title: String,
    periods: &[String],
    past: &[Option<f64>],
    findings: &[Finding],
    ahead: &[Demand],
) -> Chart {
    let first = past.len().saturating_sub(MOST_PAST_PERIODS);
    let bands = Vec::from_iter(ahead.iter().map(|demand| (demand.mean(), demand.quantiles(&BAND_EDGES))));
    let is_spike =
        |t: usize| findings.iter().any(|own| own.kind == Oddity::Spike && own.period == t && !own.is_overruled);
    let ordinary = (first..past.len()).filter(|t| !is_spike(*t)).filter_map(|t| past[t]);
    let ceiling = HEADROOM * ordinary.chain(bands.iter().map(|band| band.1[1])).fold(0.0, f64::max);
    let sold = |t: usize| {
        let (value, x) = (past[t]?, t.checked_sub(first)? as f64);
        Some(Point::at(x, value.min(ceiling)).saying(format!("{}: {}", periods[t], quantity(value))))
    };
    let found = findings.iter().filter_map(|own| {
        sold(own.period).map(|point| Point { tip: format!("{} ({})", point.tip, oddity_name(own.kind)), ..point })
    });
    let forecast = || {
        bands
            .iter()
            .zip(past.len()..)
            .map(|((mean, band), t)| (t, Point::at((t - first) as f64, *mean).spanning(band[0], band[1])))
    };
    let told = forecast().map(|(t, point)| {
        let [mean, low, high] = [point.y, bands[t - past.len()].1[0], bands[t - past.len()].1[1]].map(quantity);
        Point::at(point.x, point.y).saying(format!("{}: {mean}, and 8 times in 10 from {low} to {high}", periods[t]))
    });
    let is_cut_off = past[first..].iter().any(|value| *value > Some(ceiling));
    let mut series = vec![
        Series::new("History", Ink::Strong, Mark::Line, (first..past.len()).filter_map(sold)),
        Series::new("8 times in 10", Ink::Method(Method::Sbo), Mark::Band, forecast().map(|own| own.1)),
        Series::new("Forecast", Ink::Method(Method::Sbo), Mark::LineAndMarkers, told),
        Series::new(
            if is_cut_off { "Found (drawn lower than it was)" } else { "Found" },
            Ink::Alert,
            Mark::Ring,
            found,
        ),
    ];
    series.retain(|own| !own.points.is_empty());

    let row = |(t, label): (usize, &String)| {
        let figures = match t.checked_sub(past.len()) {
            None => [past[t], None, None, None],
            Some(lead) => [None, Some(bands[lead].0), Some(bands[lead].1[0]), Some(bands[lead].1[1])],
        };
        [Cell::text(label)].into_iter().chain(figures.map(|own| own.map_or(Cell::Empty, Cell::Number))).collect()
    };
    let headers = ["Period", "History", "Forecast", "Low", "High"];
    let table =
        Table { rows: periods.iter().enumerate().map(row).collect(), ..Table::new("History and forecast", headers) };
    Chart::new(title, Axis::categories("", periods[first..].to_vec()), Axis::from_zero("Units"), series, table)
}
