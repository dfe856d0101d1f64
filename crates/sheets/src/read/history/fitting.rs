//! From each product's history to the demand of the periods to be planned.

use crate::calendar::{Calendar, is_same_period, scenario_bucket};
use crate::dates;
use hedgeplan_core::fit::{Fit, FitOptions};
use hedgeplan_editor::draft::{Entry, demand_cells};
use hedgeplan_import::{Bucket, FittedProduct, History, Preview, Purpose};

pub(super) fn clash(purpose: &Purpose, calendar: &Calendar, bucket: Option<Bucket>) -> Option<String> {
    let (wanted, found) = (scenario_bucket(&purpose.periods)?, bucket.map(Bucket::name).or(calendar.unusual_length())?);
    // A scenario that was started from such a history has its dates, or its fiscal periods, for names.
    let is_fiscal = dates::year_and_number(&purpose.periods[0]).is_some_and(|own| own.says_period);
    let is_alike = calendar.unusual_length().is_some() && (wanted == Bucket::Day || is_fiscal);
    let wanted = Some(wanted.name()).filter(|wanted| *wanted != found && !is_alike)?;
    Some(format!(
        "the history is counted by the {found}, but the scenario's periods are {wanted}s; \
         count it by the {wanted} if its dates allow, or start a new scenario from it"
    ))
}

/// A trend or a season must meet the open scenario's first period, which may not be the one after the history.
pub(super) fn periods_before_the_scenario(calendar: &Calendar, purpose: &Purpose, preview: &mut Preview) -> usize {
    let Some(first) = purpose.periods.first().filter(|_| purpose.keeps_periods) else { return 0 };
    let following = calendar.following(160);
    let skipped =
        following.iter().position(|label| is_same_period(label, first, scenario_bucket(&purpose.periods))).unwrap_or(0);
    preview.notices.push(format!("The scenario's first period, \"{first}\", is taken to be {}.", following[skipped]));
    skipped
}

pub(super) fn fit(
    products: Vec<(String, Vec<Option<f64>>)>,
    calendar: Calendar,
    purpose: &Purpose,
    preview: &mut Preview,
) {
    let skipped = periods_before_the_scenario(&calendar, purpose, preview);
    let mut options = FitOptions::default();
    (options.horizon, options.cycle) = (skipped + purpose.horizon.max(1), calendar.cycle());
    (options.use_trend, options.use_season) = (purpose.use_trend, purpose.use_season);
    preview.patch.periods = calendar.following(options.horizon);
    let clash = clash(purpose, &calendar, preview.mapping.bucket);
    let mut history = History { periods: calendar.labels, products: Vec::new(), forecast: None, clash };
    for (name, values) in products {
        let Some((fit, demand)) = Fit::new(&values, options) else { continue };
        let mut cells = demand_cells(&demand);
        cells
            .iter_mut()
            .filter(|(_, row)| row.len() == options.horizon)
            .for_each(|(_, row)| drop(row.drain(..skipped)));
        preview.patch.products.push(Entry { name: name.clone(), cells, ..Entry::default() });
        history.products.push(FittedProduct { name, values, fit });
    }
    preview.history = Some(history);
}
