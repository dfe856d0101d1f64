//! `hedgeplan forecast` and `replay`.

use crate::arguments::{self, Source};
use crate::input::place;
use crate::reading::{hints, preview_history};
use crate::spreadsheets::{new_scenario, note, updated, write_new_scenario};
use crate::threads::Threads;
use hedgeplan_core::Method;
use hedgeplan_core::history::{ProductForecast, Replay, Replayed};
use hedgeplan_core::scenario::Scenario;
use hedgeplan_editor::draft::Draft;
use hedgeplan_import::summary;
use hedgeplan_import::{Bucket, Forecasted, Preview, Purpose};
use hedgeplan_report::figures::quantity;
use hedgeplan_report::table::{Cell, Table};
use hedgeplan_report::{forecasts, replay};
use serde_json::{Value, json};

/// Without a plant of the planner's own, a replay plans this far ahead,
const DEFAULT_HORIZON: usize = 6;
/// on a machine with this multiple of mean demand.
const DEFAULT_HEADROOM: f64 = 1.25;

pub fn forecast(arguments: &arguments::Forecast) -> Result<String, String> {
    let mut purpose = Purpose::default();
    (purpose.horizon, purpose.forecasts, purpose.overruled) =
        (arguments.periods.into(), true, arguments.overrule.clone());
    let mut preview = preview_history(&arguments.reading, &arguments.history, &purpose)?;
    let whole_units = arguments.new.scenario.is_some() && !arguments.no_whole_units && preview.is_in_whole_units();
    let written = write_new_scenario(&arguments.new, &preview, whole_units)?;
    preview.notices.extend(whole_units.then(|| format!("{} --no-whole-units allows fractions.", summary::WHOLE_UNITS)));
    let history = preview.history.clone().unwrap_or_default();
    let Forecasted { names, forecast, .. } = history.forecast.clone().unwrap_or_default();
    let products = || names.iter().zip(&forecast.products);
    let json = || {
        json!({
            "products": Vec::from_iter(products().map(|(name, own)| product_json(name, own, &history.periods))),
            "periods": preview.patch.periods, "bucket": preview.mapping.bucket.map(Bucket::name),
            "correlation": forecast.correlation, "warnings": preview.notices,
        })
    };
    let table = if arguments.format.csv {
        note(&preview.notices);
        by_period(products(), &preview.patch.periods)
    } else {
        forecasts::table(products().map(|(name, own)| (name.as_str(), own, false)))
    };
    let summary = [summary::history(&history, preview.mapping.bucket), forecasts::correlation(forecast.correlation)];
    let notes = [
        summary.to_vec(),
        preview.notices.clone(),
        hints(&preview.mapping, &arguments.reading),
        Vec::from_iter(written),
    ];
    Ok(arguments.format.present(&table, json, notes.concat()))
}

fn band(own: &ProductForecast) -> (Vec<f64>, Vec<f64>) {
    // A skewed demand's low end can have dozens of leading zeros.
    let tidy = |edge: f64| (edge * 1e6).round() / 1e6;
    (0..own.mean.len())
        .map(|t| own.demand(t).quantiles(&forecasts::BAND_EDGES))
        .map(|edges| (tidy(edges[0]), tidy(edges[1])))
        .unzip()
}

fn product_json(name: &str, own: &ProductForecast, past: &[String]) -> Value {
    let findings = own.findings.iter().map(|finding| {
        json!({"kind": finding.kind, "period": past[finding.period], "overruled": finding.is_overruled, "note": forecasts::finding(finding, past)})
    });
    let (p10, p90) = band(own);
    json!({"name": name, "model": forecasts::model(own), "mean": own.mean, "cv": own.cv, "p10": p10, "p90": p90, "findings": Vec::from_iter(findings)})
}

fn by_period<'a>(products: impl Iterator<Item = (&'a String, &'a ProductForecast)>, periods: &[String]) -> Table {
    let mut table = Table::new("Forecast", ["Product", "Period", "Forecast", "Low", "High"]);
    for (name, own) in products {
        let (low, high) = band(own);
        for (t, period) in periods.iter().enumerate() {
            table.rows.push(
                [name, period]
                    .map(Cell::text)
                    .into_iter()
                    .chain([own.mean[t], low[t], high[t]].map(Cell::Number))
                    .collect(),
            );
        }
    }
    table
}

pub fn replay(arguments: &arguments::Replay, threads: Threads) -> Result<String, String> {
    let methods = match arguments.methods.is_empty() {
        true => Replay::METHODS.to_vec(),
        false => arguments.methods.iter().copied().map(Method::from).collect(),
    };
    let (scenario, notices) = scenario_to_replay(arguments)?;
    let task = Replay::new(&scenario, &methods, arguments.periods);
    let replayed = threads.run(task.map_err(|error| format!("{}: {error}", place(&arguments.history)))?)?;
    let warnings = [replay::caveats(&replayed), notices].concat();
    if arguments.format.csv {
        note(&warnings);
    }
    let notes = replay::verdict(&replayed).into_iter().chain(replay::bands(&replayed)).chain(warnings.clone());
    Ok(arguments.format.present(&replay::table(&replayed), || replay_json(&replayed, &warnings), notes))
}

fn scenario_to_replay(arguments: &arguments::Replay) -> Result<(Scenario, Vec<String>), String> {
    let open = |name: &String| {
        let source = Source::named(name.clone(), None);
        Draft::try_from(&source.scenario()?).map_err(|error| source.blame(error))
    };
    let draft = arguments.into.as_ref().map(open).transpose()?;
    let mut purpose = draft.as_ref().map(|draft| Purpose::for_draft(&arguments.history, draft)).unwrap_or_default();
    (purpose.forecasts, purpose.horizon) =
        (true, draft.as_ref().map_or(DEFAULT_HORIZON, |draft| draft.periods().len()));
    let preview = preview_history(&arguments.reading, &arguments.history, &purpose)?;
    let (scenario, notes) = match &draft {
        Some(draft) => updated(&preview, draft, &arguments.history)?,
        None => {
            let capacity = arguments
                .capacity
                .unwrap_or_else(|| DEFAULT_HEADROOM * mean_demand_before(&preview, arguments.periods));
            let scenario =
                new_scenario(&preview, "Replay", capacity, false).map_err(|error| format!("--capacity: {error}"))?;
            let margins = if arguments.reading.margin.is_some() { "any missing margin" } else { "every margin" };
            let assumed =
                format!("Without --into, {margins} is 1, and {} units can be made in a period.", quantity(capacity));
            (scenario, vec![assumed])
        }
    };
    Ok((scenario, [notes, preview.notices].concat()))
}

/// Of the whole plant in a period, over the stretch just before the replay.
fn mean_demand_before(preview: &Preview, replayed: Option<usize>) -> f64 {
    let Some((history, forecast)) = preview.history.as_ref().and_then(|own| Some((own, own.forecast.as_ref()?))) else {
        return 0.0;
    };
    let replayed = replayed.unwrap_or(Replay::default_periods(history.periods.len()));
    let end = history.periods.len().saturating_sub(replayed);
    let start = end.saturating_sub(replayed.max(end / 4));
    let total: f64 =
        forecast.values.iter().flat_map(|values| &values[start..end]).flatten().map(|value| value.max(0.0)).sum();
    total / (end - start).max(1) as f64
}

fn replay_json(replayed: &Replayed, warnings: &[String]) -> Value {
    let results = replayed.results.iter().map(|own| {
        let gain = |method| replayed.result(method).map(|other| own.gain_over(other));
        json!({
            "method": own.method, "profit": own.profit(), "profit_by_period": own.profit_by_period,
            "gain_over_det": gain(Method::Det), "gain_over_safety": gain(Method::Safety),
            "fill_rate": own.fill_rate, "average_stock": own.average_stock, "stock_left": own.stock_left,
            "profit_band": own.profit_band, "demand_band": own.demand_band,
        })
    });
    json!({"periods": replayed.periods, "periods_held": replayed.periods_held, "results": Vec::from_iter(results), "warnings": warnings})
}
