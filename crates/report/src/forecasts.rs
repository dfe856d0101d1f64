//! Forecasts, and what was found in their histories, in a planner's words.

use crate::figures::{count, percent, quantity, some_names};
use crate::table::{Cell, Table};
use hedgeplan_core::history::{Basis, Finding, Forecast, ProductForecast, SeasonSource};
use hedgeplan_core::scenario::{Correlation, Oddity, Scenario};

/// What 8 cases in 10 lie between.
pub const BAND_EDGES: [f64; 2] = [0.1, 0.9];

pub fn model(forecast: &ProductForecast) -> String {
    let basis = match forecast.basis {
        Basis::Trend => "level and trend",
        Basis::Intermittent => "intermittent",
        Basis::Short => "short history",
        Basis::Constant => "constant",
        Basis::Dormant => "dormant",
        Basis::NoSales => "no sales",
        Basis::NoValues => "no history",
        _ => "level",
    };
    match forecast.season {
        Some(SeasonSource::Plant) => format!("{basis}, the plant's season"),
        Some(_) => format!("{basis}, its own season"),
        None => basis.into(),
    }
}

pub fn oddity_name(oddity: Oddity) -> String {
    oddity.id().replace("_out", "-out").replace('_', " ")
}

/// What was seen, and what is done about it. `past` has the history's labels.
pub fn finding(finding: &Finding, past: &[String]) -> String {
    let (when, periods) = (past.get(finding.period).map_or("", String::as_str), count(finding.size as usize, "period"));
    let times = quantity((10.0 * finding.size).round() / 10.0);
    let (seen, treatment) = match finding.kind {
        Oddity::StrayDate => (
            format!("A sale in {when}, long before all others, looks like a mistyped date"),
            "it and the silence after it are left out",
        ),
        Oddity::Launch => (format!("Launched in {when}"), "the periods before are left out"),
        Oddity::Dormant => (format!("Dormant: nothing sold in the {periods} from {when}"), "no demand is forecast"),
        Oddity::Spike => (format!("A one-off spike in {when}, {times} times the usual"), "it is left out"),
        Oddity::LevelShift => (
            format!("A level shift in {when}, to {} of the level before", percent(finding.size)),
            "earlier sales are scaled to the new level",
        ),
        _ => (format!("Out of stock in {periods}, first in {when}"), "sales there are scaled up, or left out"),
    };
    format!("{seen}; {}.", if finding.is_overruled { "overruled, so it counts as it stands" } else { treatment })
}

/// A sentence for each kind of thing that was found, or that leaves a forecast with little to go on.
pub fn warnings(names: &[String], forecast: &Forecast, past: &[String]) -> Vec<String> {
    let products = || names.iter().zip(&forecast.products);
    let oddities = Oddity::NAMES.iter().filter_map(|&(kind, _)| {
        let mut found =
            products().filter_map(|(name, own)| Some((name, own.findings.iter().find(|own| own.kind == kind)?)));
        let ((name, first), others) = (found.next()?, Vec::from_iter(found.map(|own| own.0.clone())));
        let others = if others.is_empty() { String::new() } else { format!(" Likewise for {}.", some_names(&others)) };
        Some(format!("{name}: {}{others}", finding(first, past)))
    });
    let thin = [
        (Basis::NoValues, "The history is empty, so no demand is forecast"),
        (Basis::NoSales, "Nothing was ever sold, so no demand is forecast"),
        (Basis::Constant, "Demand was constant, so it is taken as certain; enter a spread if it is not"),
        (Basis::Short, "The history is too short to show its own spread, so a wide one is assumed"),
    ];
    let thin = thin.into_iter().filter_map(|(basis, text)| {
        let names = Vec::from_iter(products().filter(|own| own.1.basis == basis).map(|own| own.0.clone()));
        (!names.is_empty()).then(|| format!("{}: {text}.", some_names(&names)))
    });
    oddities.chain(thin).collect()
}

/// `rows` has each product's name, its forecast, and whether that has been typed over.
pub fn table<'a>(rows: impl Iterator<Item = (&'a str, &'a ProductForecast, bool)>) -> Table {
    let row = |(name, own, is_typed_over): (&str, &ProductForecast, bool)| {
        let mut notes = Vec::from_iter(own.findings.iter().map(|finding| oddity_name(finding.kind)));
        notes.dedup();
        notes.extend(is_typed_over.then(|| "typed over".into()));
        let band = own.demand(0).quantiles(&BAND_EDGES);
        let figures = [own.mean[0], band[0], band[1]].map(|value| Cell::Number((100.0 * value).round() / 100.0));
        [Cell::text(name)].into_iter().chain(figures).chain([model(own), notes.join(", ")].map(Cell::text)).collect()
    };
    let headers = ["Product", "Next period", "Low", "High", "Follows", "Found"];
    Table { rows: rows.map(row).collect(), ..Table::new("Computed forecasts", headers) }
}

pub fn correlation(correlation: Correlation) -> String {
    let Correlation { periods, products, .. } = correlation;
    let lasting = match periods > 0.0 {
        true => format!(
            "When a product sells 100 more than forecast, expect about {:.0} more in the next period too.",
            100.0 * periods
        ),
        false => "A surprise in one period says nothing about the next.".into(),
    };
    let shared = match products > 0.0 {
        true => format!(
            "{:.0}% of the uncertainty is shared by all products, and does not average out over them.",
            100.0 * products
        ),
        false => "Products miss their forecasts independently, so their errors average out.".into(),
    };
    format!("{lasting} {shared}")
}

/// The period that was closed last: what was planned on, and what was sold. `None` if none was.
pub fn last_closed(scenario: &Scenario) -> Option<Table> {
    let row = |product: &hedgeplan_core::scenario::ProductSpec| {
        let history = product.history.as_ref()?;
        let (forecast, sold) = (*history.planned_on.last()?, (*history.demand.last()?)?);
        let note =
            if history.out_of_stock.last() > Some(&0.0) { "ran out, so demand may have been higher" } else { "" };
        let decimals = crate::figures::decimals_for(forecast.max(sold), 3).max(0);
        let figures = [Cell::Number(forecast), Cell::Number(sold), Cell::Change(sold - forecast, decimals)];
        Some([Cell::text(&product.name)].into_iter().chain(figures).chain([Cell::text(note)]).collect())
    };
    let rows = Vec::from_iter(scenario.products.iter().filter_map(row));
    let title = format!("Sales against the forecast in {}", scenario.history.as_ref()?.periods.last()?);
    (!rows.is_empty())
        .then(|| Table { rows, ..Table::new(&title, ["Product", "Forecast", "Sold", "Difference", "Note"]) })
}
