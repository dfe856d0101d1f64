//! The last periods of a history, each planned from what came before it, and met with the demand that really came.

use super::replayed::{Coverage, MethodReplay};
use crate::demand::Demand;
use crate::evaluate::{PartScore, Report, ScoringPart};
use crate::forecast::Forecast;
use crate::methods::{Contender, Monitor, Portion};
use crate::model::{Flows, Method, Opening, Plant, Solution, Supply};
use crate::scenario::{Oddity, ProductHistory};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A held plan's band is tried over at most this many periods, so that a short replay still has several trials.
const LONGEST_HELD: usize = 6;
/// Enough for the 5% and 95% points.
const BAND_PATHS: usize = 2048;

#[derive(Serialize, Deserialize)]
struct Sales {
    demand: Vec<Option<f64>>,
    out_of_stock: Vec<f64>,
    overruled: Vec<Oddity>,
}

/// A plant and its products' histories, of which the periods from `first` on are replayed.
#[derive(Serialize, Deserialize)]
pub(crate) struct Past {
    plant: Plant,
    sales: Vec<Sales>,
    /// By product: its position in `sales`, if it has any.
    sales_of: Vec<Option<usize>>,
    cycle: Option<usize>,
    first: usize,
}

impl Past {
    /// `histories` are by product of the plant, and at least one is there.
    pub fn new(plant: &Plant, histories: &[Option<&ProductHistory>], cycle: Option<usize>, first: usize) -> Self {
        let sales = |own: &&ProductHistory| Sales {
            demand: own.demand.clone(),
            out_of_stock: own.out_of_stock.clone(),
            overruled: own.overruled.clone(),
        };
        let mut numbers = 0..;
        let sales_of = histories.iter().map(|own| own.and_then(|_| numbers.next())).collect();
        // The plant's periods are still to come, so its shutdowns and price changes have no place in the past.
        Self { plant: plant.levelled(), sales: histories.iter().flatten().map(sales).collect(), sales_of, cycle, first }
    }

    fn end(&self) -> usize {
        self.sales[0].demand.len()
    }

    pub fn periods_held(&self) -> usize {
        LONGEST_HELD.min(self.plant.horizon()).min((self.end() - self.first).div_ceil(2))
    }

    /// All that a plan made at the start of period `now` may know. Nothing else reads the history before planning.
    fn plant_at(&self, now: usize, opening: &Opening) -> Plant {
        let known = |own: &Sales| ProductHistory {
            out_of_stock: own.out_of_stock.iter().take(now).copied().collect(),
            overruled: own.overruled.clone(),
            ..ProductHistory::new(own.demand[..now].to_vec())
        };
        let (histories, mut plant) = (Vec::from_iter(self.sales.iter().map(known)), self.plant.clone());
        let forecast = Forecast::new(&Vec::from_iter(&histories), self.cycle, plant.horizon());
        for (product, sales) in plant.products.iter_mut().zip(&self.sales_of) {
            let demand =
                |k: usize| (0..forecast.products[k].mean.len()).map(|t| forecast.products[k].demand(t)).collect();
            product.demand = sales.map_or_else(|| vec![Demand::certain(0.0)], demand);
        }
        opening.apply_to(&mut plant);
        Plant { correlation: forecast.correlation, ..plant }
    }

    /// What was wanted of a product in a period of the past. One without a history is only a component.
    fn came(&self, product: usize, then: usize) -> f64 {
        self.sales_of[product].and_then(|k| self.sales[k].demand[then]).unwrap_or(0.0).max(0.0)
    }

    /// One product's profit in period `t` of a plan.
    fn profit(&self, product: usize, t: usize, flows: &Flows, supply: &Supply) -> f64 {
        let product = &self.plant.products[product];
        product.running_rates(0).profit(flows, product.unmet()) - supply.outlay(product, t)
    }

    /// Whether the plan, held for its first periods, would have earned between its 5% and 95% points.
    fn band_holds(&self, plant: &Plant, solution: &Solution, now: usize) -> bool {
        let periods = self.periods_held();
        let mut short = plant.first_periods(periods);
        short.options.scoring_paths = Some(BAND_PATHS);
        let held = [Solution { plan: solution.plan.first_periods(periods), ..solution.clone() }];
        let supplies = held[0].plan.supplies(&short);
        let parts: Vec<PartScore> = ScoringPart::all(&short, &held).iter().map(ScoringPart::run).collect();
        let score = Report::new(short.into(), &held, &Vec::from_iter(&parts), &[]).results.remove(0).score;
        let earned: f64 = (supplies.iter().enumerate().zip(&plant.products))
            .map(|((i, supply), product)| {
                let came = Vec::from_iter((now..now + periods).map(|then| self.came(i, then)));
                let path = product.opening_inventory().run_path(&supply.offered, &came, product.unmet());
                path.enumerate().map(|(t, flows)| self.profit(i, t, &flows, supply)).sum::<f64>()
            })
            .sum();
        let rounding = f64::EPSILON.sqrt() * earned.abs();
        score.percentile(5) - rounding <= earned && earned <= score.percentile(95) + rounding
    }

    fn count_demand_in_band(&self, plant: &Plant, now: usize, coverage: &mut Coverage) {
        for (product, sales) in
            plant.products.iter().zip(&self.sales_of).filter_map(|(own, k)| Some((own, &self.sales[(*k)?])))
        {
            // Forecasting nothing and selling nothing is no trial.
            let Some(came) = sales.demand[now].filter(|came| *came > 0.0 || product.demand(0).mean() > 0.0) else {
                continue;
            };
            // A count stands for everything that rounds to it.
            let (band, slack) = (product.demand(0).quantiles(&[0.1, 0.9]), if came.fract() == 0.0 { 0.5 } else { 0.0 });
            coverage.add(band[0] - slack <= came.max(0.0) && came <= band[1] + slack);
        }
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct ReplayRun {
    pub past: Arc<Past>,
    pub method: Method,
}

impl ReplayRun {
    pub fn run(&self, monitor: &mut dyn Monitor) -> MethodReplay {
        let Self { past, method } = self;
        let mut opening = Opening::of(&past.plant);
        // With stages, much is paid for long before it is sold, so stock and open orders count at cost.
        let costs = if past.plant.has_stages() { past.plant.rolled_up_costs() } else { Vec::new() };
        let (mut replay, mut monitor) = (MethodReplay::new(*method), Portion::new(monitor, 0.0..1.0));
        let (periods, mut on_time, mut short) = (past.end() - past.first, 0.0, 0.0);
        for now in past.first..past.end() {
            let contender = Contender { method: *method, plant: past.plant_at(now, &opening).hurried().into() };
            let solution = contender.solve(&mut monitor.nth(now - past.first, periods));
            past.count_demand_in_band(&contender.plant, now, &mut replay.demand_band);
            if now + past.periods_held() <= past.end() {
                replay.profit_band.add(past.band_holds(&contender.plant, &solution, now));
            }
            let supplies = solution.plan.supplies(&contender.plant);
            let started = Vec::from_iter((0..supplies.len()).map(|i| solution.plan.production(i)[0]));
            let worth_before = opening.worth(&costs);
            let run =
                |i: usize| opening.run_period(i, &past.plant.products[i], started[i], &supplies[i], past.came(i, now));
            let flows = Vec::from_iter((0..supplies.len()).map(run));
            let profit: f64 = (0..flows.len()).map(|i| past.profit(i, 0, &flows[i], &supplies[i])).sum();
            replay.profit_by_period.push(profit + (opening.worth(&costs) - worth_before));
            replay.made.push(started);
            replay.stock_left =
                flows.iter().zip(&supplies).map(|(own, supply)| own.closing.stock + supply.reserved[0]).sum();
            replay.average_stock += replay.stock_left / periods as f64;
            on_time += flows.iter().map(|own| own.on_time).sum::<f64>();
            short += flows.iter().map(|own| own.short).sum::<f64>();
        }
        replay.fill_rate = if short > 0.0 { on_time / (on_time + short) } else { 1.0 };
        replay
    }
}
