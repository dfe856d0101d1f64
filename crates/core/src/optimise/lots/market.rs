//! What a product's customers make of its supply, as one method sees their demand.

use crate::demand::{Design, Sample};
use crate::formulation::StockTargets;
use crate::math::{Amount, Purpose};
use crate::model::{Inventory, Plan, Plant, Product, Rates, Supply, Unmet};
use crate::simulate::{Economics, SampleMeans, simulate};
use std::rc::Rc;

/// Work is counted in units of about a nanosecond: this many for a period of certain demand,
const WORK_PER_PERIOD: f64 = 8.0;
/// and this many for a period of one sampled path.
const WORK_PER_SAMPLED_VALUE: f64 = 0.2;

/// What a method expects of demand.
#[derive(Default)]
pub(crate) struct DemandModel {
    /// By product, each with its unit. `None`, or no entry, where the forecast is taken as certain.
    samples: Vec<Option<(Rc<Sample>, f64)>>,
    /// In the planner's units.
    pub(super) safety_stock: Option<StockTargets>,
    pub has_fill_rate_constraints: bool,
}

impl DemandModel {
    pub fn forecast(safety_stock: Option<StockTargets>) -> Self {
        Self { safety_stock, ..Self::default() }
    }

    pub fn sampled(plant: &Plant, purpose: Purpose, paths: usize, has_fill_rate_constraints: bool) -> Self {
        let design = Design::new(plant.options.seed, purpose, paths, plant.horizon()).with(plant.correlation);
        let levels = design.levels();
        let sample = |product: &Product| {
            let unit = (0..plant.horizon()).map(|t| product.forecast(t)).fold(0.0, f64::max);
            let is_uncertain = unit > 0.0 && product.demand.iter().any(|demand| demand.sd() > 0.0);
            is_uncertain.then(|| (Rc::new(design.sample(product.demand_process(), &levels, unit)), unit))
        };
        Self { samples: plant.products.iter().map(sample).collect(), safety_stock: None, has_fill_rate_constraints }
    }

    /// What a plan earns here, without any reward for safety stock.
    pub fn profit(&self, plant: &Plant, plan: &Plan) -> f64 {
        let plain = Self { samples: self.samples.clone(), ..Self::default() };
        let profit = |(i, mut supply): (usize, Supply)| {
            let outlay: f64 = (0..plant.horizon()).map(|t| supply.outlay(&plant.products[i], t)).sum();
            Market::new(&plant.products[i], i, &plain).meet(&mut supply.offered).profit - outlay
        };
        plan.supplies(plant).into_iter().enumerate().map(profit).sum()
    }

    /// Whether the search is after profit and nothing else.
    pub(super) fn maximises_profit(&self) -> bool {
        self.safety_stock.is_none() && !self.has_fill_rate_constraints
    }
}

/// Its lists are by period.
pub(super) struct Market {
    /// Mean demand.
    pub demand: Vec<f64>,
    /// The standard deviation of all demand so far, were periods independent.
    pub spread: Vec<f64>,
    pub safety_stock: Vec<f64>,
    /// For each unit of that which is held.
    pub reward: Vec<f64>,
    pub rates: Vec<Rates>,
    pub unmet: Unmet,
    opening: f64,
    sampled: Option<Sampled>,
    /// That of one call of [`meet`](Self::meet).
    pub work: f64,
}

struct Sampled {
    sample: Rc<Sample>,
    /// With money for each of the planner's units, and quantities in the sample's.
    economics: Economics,
    unit: f64,
}

impl Market {
    pub fn new(product: &Product, index: usize, demand_model: &DemandModel) -> Self {
        let periods = 0..product.margin.len();
        let rates = Vec::from_iter(periods.clone().map(|t| product.rates::<f64>(t)));
        let sampled = demand_model.samples.get(index).cloned().flatten().map(|(sample, unit)| {
            let economics = Economics {
                margin: product.margin.clone(),
                holding: rates.iter().map(|own| own.holding).collect(),
                backorder: product.backorder.clone(),
                opening: product.initial_stock / unit,
                service_bonus: 0.0,
                backlog_probability: Vec::new(),
            };
            Sampled { sample, economics, unit }
        });
        let mean = |t: usize| sampled.as_ref().map_or(product.forecast(t), |own| own.sample.mean[t] * own.unit);
        let spread = periods.clone().scan(0.0, |variance, t| {
            *variance += if sampled.is_some() { product.demand(t).sd() * product.demand(t).sd() } else { 0.0 };
            Some(f64::sqrt(*variance))
        });
        let [safety_stock, reward] = match &demand_model.safety_stock {
            Some(StockTargets { level, reward }) => [level, reward].map(|own| own.row(index).to_vec()),
            None => [vec![0.0; periods.len()], vec![0.0; periods.len()]],
        };
        let paths = sampled.as_ref().map_or(0, |own| own.sample.paths());
        Self {
            demand: periods.clone().map(mean).collect(),
            spread: spread.collect(),
            safety_stock,
            reward,
            unmet: product.unmet(),
            opening: product.initial_stock,
            work: periods.len() as f64 * (WORK_PER_PERIOD + WORK_PER_SAMPLED_VALUE * paths as f64),
            rates,
            sampled,
        }
    }

    pub fn is_uncertain(&self) -> bool {
        self.sampled.is_some()
    }

    /// With any reward for safety stock in the profit. `offered` is left in another unit.
    pub fn meet(&self, offered: &mut [f64]) -> SampleMeans {
        let Some(Sampled { sample, economics, unit }) = &self.sampled else {
            // A constant in each arm, so that lost sales are compiled without a backlog.
            return match self.unmet {
                Unmet::Lost => self.meet_mean_demand(offered, Unmet::Lost),
                Unmet::Backordered => self.meet_mean_demand(offered, Unmet::Backordered),
            };
        };
        offered.iter_mut().for_each(|units| *units /= unit);
        let SampleMeans { profit, on_time } = simulate(sample, economics, offered);
        SampleMeans { profit: profit * unit, on_time: on_time * unit }
    }

    #[inline(always)]
    pub fn meet_mean_demand(&self, offered: &[f64], unmet: Unmet) -> SampleMeans {
        let (mut inventory, mut total) = (Inventory::at(self.opening), SampleMeans::default());
        for (t, &offered) in offered.iter().enumerate() {
            let flows = inventory.meet(offered, self.demand[t], unmet);
            inventory = flows.closing;
            total.profit +=
                self.rates[t].profit(&flows, unmet) + self.reward[t] * inventory.stock.least(self.safety_stock[t]);
            total.on_time += flows.on_time;
        }
        total
    }
}
