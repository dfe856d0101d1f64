//! A draft's sales history, and forecasting from it.

use crate::draft::cells::{Draft, Figure, Kind, Record};
use crate::draft::check::Problems;
use crate::draft::from_scenario::{demand_cells, plant_history_cells, product_history_cells};
use hedgeplan_core::scenario::{History, Oddity, Owner, ProductHistory, Scenario};
use std::sync::Arc;

const TYPED_AND_COMPUTED: [(Figure, Figure); 2] =
    [(Figure::Forecast, Figure::ComputedForecast), (Figure::Spread, Figure::ComputedSpread)];

impl Draft {
    pub fn history(&self) -> Option<History> {
        self.plant.history()
    }

    /// Without its computed means and cvs.
    pub fn product_history(&self, product: usize) -> Option<ProductHistory> {
        self.products.get(product)?.history()
    }

    /// Whether the two would be forecast alike.
    pub fn has_same_history(&self, other: &Self) -> bool {
        let is_same = |(record, other): (&Arc<Record>, &Arc<Record>)| {
            Arc::ptr_eq(record, other) || record.row(Figure::History) == other.row(Figure::History)
        };
        (self.periods.len(), self.products.len()) == (other.periods.len(), other.products.len())
            && self.plant.row(Figure::History) == other.plant.row(Figure::History)
            && self.products.iter().zip(&other.products).all(is_same)
    }

    /// Whether their tables of forecasts would be the same too, with each product's name and whether it is typed over.
    pub fn is_forecast_like(&self, other: &Self) -> bool {
        let is_listed_alike = |i: usize| {
            Arc::ptr_eq(&self.products[i], &other.products[i])
                || (self.name(Owner::Product(i)) == other.name(Owner::Product(i))
                    && self.is_typed_over(i) == other.is_typed_over(i))
        };
        self.has_same_history(other) && (0..self.products.len()).all(is_listed_alike)
    }

    /// Whether the planner has changed any forecast or spread that was computed for it.
    pub fn is_typed_over(&self, product: usize) -> bool {
        let Some(record) = self.products.get(product).filter(|record| !record.row(Figure::History).is_empty()) else {
            return false;
        };
        TYPED_AND_COMPUTED
            .into_iter()
            .any(|(typed, computed)| (0..self.periods.len()).any(|t| record.text(typed, t) != record.text(computed, t)))
    }

    /// Takes back whatever was typed over a product's computed forecast.
    pub fn restore_forecast(&mut self, product: usize) {
        let Some(record) = self.record_mut(Owner::Product(product)) else { return };
        record.put(Figure::Kind, vec![Kind::Gamma.title().into()]);
        record.put(Figure::Forecast, record.row(Figure::ComputedForecast).to_vec());
        record.put(Figure::Spread, record.row(Figure::ComputedSpread).to_vec());
    }

    /// Has an oddity in a product's history taken as ordinary demand, or treated again; and forecasts again.
    pub fn overrule(&mut self, product: usize, oddity: Oddity, is_overruled: bool) -> Result<(), Problems> {
        let mut scenario = self.scenario_of_demand()?;
        if let Some(history) = scenario.products.get_mut(product).and_then(|product| product.history.as_mut()) {
            history.overruled.retain(|earlier| *earlier != oddity);
            history.overruled.extend(is_overruled.then_some(oddity));
        }
        self.take_forecasts(&scenario.forecast_again());
        Ok(())
    }

    /// New periods repeat the last one, unless there is a history to forecast them from.
    pub fn set_period_count(&mut self, count: usize) {
        let before = self.periods.len();
        self.resize_periods(count);
        // If a cell of demand is half typed, they go on repeating it.
        self.forecast_from(before).ok();
    }

    fn forecast_from(&mut self, first_new: usize) -> Result<(), Problems> {
        if self.history().is_some() {
            self.untype_from(first_new);
            self.forecast_again()?;
        }
        Ok(())
    }

    /// What was typed over the last period is not meant for its copies.
    pub(crate) fn untype_from(&mut self, first_new: usize) {
        for record in self.products.iter_mut().map(Arc::make_mut) {
            for (typed, computed) in TYPED_AND_COMPUTED {
                let mut row = record.row(typed).to_vec();
                let was_computed = record.row(computed);
                if row.len() > first_new && row.len() == was_computed.len() {
                    row[first_new..].clone_from_slice(&was_computed[first_new..]);
                    record.put(typed, row);
                }
            }
        }
    }

    pub(crate) fn forecast_again(&mut self) -> Result<(), Problems> {
        self.take_forecasts(&self.scenario_of_demand()?.forecast_again());
        Ok(())
    }

    fn take_forecasts(&mut self, scenario: &Scenario) {
        self.plant_mut().put_all(plant_history_cells(scenario.history.as_ref(), scenario.correlation));
        for (record, product) in
            self.products.iter_mut().zip(&scenario.products).filter(|(_, product)| product.history.is_some())
        {
            Arc::make_mut(record)
                .put_all([demand_cells(&product.demand), product_history_cells(product.history.as_ref())].concat());
        }
    }

    /// Its demand and histories, whatever is wrong or missing elsewhere in it.
    fn scenario_of_demand(&self) -> Result<Scenario, Problems> {
        let mut alone = self.with_only_demand(self.products.iter().map(Arc::as_ref));
        alone.plant_mut().0 =
            self.plant.0.iter().filter(|(figure, _)| *figure >= Figure::Persistence).cloned().collect();
        Ok(Arc::unwrap_or_clone(alone.check()?.scenario))
    }
}
