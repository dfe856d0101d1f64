//! A scenario's forecasts made again from its history, with whatever the planner has typed over kept.

use super::plant::Forecast;
use super::product::ProductForecast;
use crate::scenario::{Actual, DemandKind, DemandSpec, Faults, ProductSpec, Scenario, Series};

impl Scenario {
    /// For the products that have a history, in order. `None` if the scenario has none.
    pub fn forecast(&self) -> Option<Forecast> {
        let cycle = self.history.as_ref()?.cycle.map(|cycle| cycle as usize);
        let histories = Vec::from_iter(self.products.iter().filter_map(|product| product.history.as_ref()));
        Some(Forecast::new(&histories, cycle, self.periods.count()))
    }

    /// With new forecasts, spreads and correlation from its history, except where the planner has set their own.
    pub fn forecast_again(&self) -> Scenario {
        let mut next = self.clone();
        let (Some(forecast), Some(history)) = (self.forecast(), &mut next.history) else { return next };
        if next.correlation.unwrap_or_default() == history.correlation.unwrap_or_default() {
            next.correlation = Some(forecast.correlation);
        }
        history.correlation = Some(forecast.correlation);
        for (product, own) in
            next.products.iter_mut().filter(|product| product.history.is_some()).zip(forecast.products)
        {
            renew(product, own);
        }
        next
    }

    /// The scenario one period on. `actuals` has an entry for each product.
    ///
    /// It keeps its length. With a history, the actuals join that and everything is [forecast again](Self::forecast_again).
    /// Otherwise the new last period has the demand of the same time a year before, if the scenario has that. Its other
    /// figures repeat the period before it.
    pub fn close_period(&self, actuals: &[Actual]) -> Result<Scenario, Faults> {
        Ok(self.one_period_on(actuals)?.forecast_again())
    }
}

impl ProductForecast {
    /// As a scenario states it.
    pub fn spec(&self) -> DemandSpec {
        let [mean, cv] = [&self.mean, &self.cv].map(|values| Some(Series::Each(values.clone())));
        DemandSpec { mean, cv, ..DemandSpec::new(DemandKind::Gamma) }
    }
}

fn renew(product: &mut ProductSpec, forecast: ProductForecast) {
    let (Some(history), DemandSpec { mean, cv, .. }) = (&mut product.history, &mut product.demand) else { return };
    for (stated, computed, new) in [(mean, &mut history.mean, forecast.mean), (cv, &mut history.cv, forecast.cv)] {
        // A list of values has no mean, and an sd is the planner's own.
        let is_typed_over_all = |stated: &Series| {
            let all_differ = |computed: &Series| (0..new.len()).all(|t| computed.at(t) != stated.at(t));
            matches!(stated, Series::All(_)) && computed.as_ref().is_some_and(all_differ)
        };
        if let Some(stated) = stated.as_mut().filter(|stated| !is_typed_over_all(stated)) {
            let was_computed = |t: usize| computed.as_ref().is_none_or(|computed| computed.at(t) == stated.at(t));
            let kept = |(t, new): (usize, &f64)| stated.at(t).filter(|_| !was_computed(t)).unwrap_or(*new);
            *stated = Series::Each(new.iter().enumerate().map(kept).collect());
        }
        *computed = Some(Series::Each(new));
    }
}
