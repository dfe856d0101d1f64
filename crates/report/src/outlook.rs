//! A plan as it is held, beside what it and its rival bring when both are revised every period.

use crate::figures::{count, fixed, percent, quantity};
use crate::prose::{safety_stock, versus};
use crate::table::{Cell, Table};
use hedgeplan_core::rolling::Replanned;
use hedgeplan_core::study::Summary;
use hedgeplan_core::{Method, Report};

/// A smaller change in stock is not worth a sentence.
const NOTABLE_SHARE: f64 = 0.01;

/// `None` until the rival has been run.
pub fn against_safety_stock(report: &Report, replanned: &Replanned) -> Option<String> {
    let [own, rival] = &replanned.outcome.summaries[..] else { return None };
    let gain = replanned.outcome.gain(own.method, Method::Safety)?;
    let baseline = if replanned.is_rival_tuned { "tuned safety stock" } else { "your safety stock" };
    let mut sentence = versus("the recommended plan", baseline, gain, rival.profit, &report.plant.currency);
    sentence[..1].make_ascii_lowercase();
    let caveat = (own.method == Method::Target).then(|| {
        format!(
            " That is not held to your target, and serves {} of demand against {}.",
            percent(rival.fill_rate),
            percent(own.fill_rate)
        )
    });
    Some(format!("With both revised every period, {sentence}{}", caveat.unwrap_or_default()))
}

pub fn stock_if_revised(report: &Report, replanned: &Replanned) -> Option<String> {
    let (held, revised) =
        (report.recommended().score.average_stock, replanned.outcome.summaries.first()?.average_stock);
    let change = revised / held - 1.0;
    (held > 0.0 && change.abs() > NOTABLE_SHARE).then(|| {
        format!(
            "Revising the plan every period would hold {} units on average, {}% {} than the {} of a plan that is never revised.",
            quantity(revised),
            fixed(100.0 * change.abs(), 0),
            if change < 0.0 { "less" } else { "more" },
            quantity(held)
        )
    })
}

pub fn how_it_was_scored(replanned: &Replanned) -> String {
    format!(
        "The re-planned rows meet the same {} over the whole horizon, which neither was fitted or tuned to. ± marks a 95% interval.{}",
        count(replanned.outcome.runs, "simulated future"),
        safety_stock(replanned.safety_rule)
    )
}

pub fn table(report: &Report, replanned: &Replanned) -> Table {
    let (held, score) = (report.recommended(), &report.recommended().score);
    let row = |name: String, profit, fill_rate, stock| {
        vec![Cell::Text(name), Cell::Estimate(profit), Cell::Share(fill_rate), Cell::Number(stock)]
    };
    let never =
        row(format!("{}, held", held.solution.method.label()), score.profit, score.fill_rate.mean, score.average_stock);
    let revised = |own: &Summary| {
        row(format!("{}, re-planned", own.method.label()), own.profit, own.fill_rate, own.average_stock)
    };
    let rows = [never].into_iter().chain(replanned.outcome.summaries.iter().map(revised)).collect();
    Table { rows, ..Table::new("Held and re-planned", ["Plan", "Expected profit", "Fill rate", "Average stock"]) }
        .with_unit(&report.plant.currency, &["Expected profit"])
}
