//! A bound on profit that counts set-ups, by Lagrangian relaxation.
//!
//! Capacity is sold at a price in place of being limited. Each product then plans alone, which dynamic programming
//! solves exactly, and at any prices the sum is at least the best plan's profit. Demand is taken at its mean, and lot
//! rules and locks are left out; each can only raise the bound. Subgradient steps look for the prices that make it lowest.

use super::annealing::Annealing;
use super::item::Item;
use super::market::{DemandModel, Market};
use super::schedule::Schedule;
use crate::math::Matrix;
use crate::model::{Inventory, Plant, Unmet};

const MOST_ITERATIONS: usize = 400;
/// Fewer iterations are taken where they would weigh more than this many choices in all.
const MOST_CHOICES: usize = 200_000_000;
/// Steps are halved after this many without a lower bound.
const PATIENCE: usize = 12;
/// A step keeps this share of the last one's direction, which damps zigzagging.
const DEFLECTION: f64 = 0.7;

pub(crate) struct LagrangianBound {
    /// By machine and period.
    prices: Matrix,
    direction: Matrix,
    /// By item and period: the demand that its opening stock and receipts leave.
    net_demand: Matrix,
    /// What those earn by themselves.
    profit_of_given: f64,
    /// By item and period: the most that can be started.
    most: Matrix,
    pub value: f64,
    step: f64,
    idle_iterations: usize,
    iterations_left: usize,
}

/// The cheapest way to start an item in one period, at the prices. Each step may set up on one machine and run on another.
struct Run {
    fixed_cost: f64,
    /// Of a unit that arrives.
    unit_cost: f64,
    /// By step: the route that is set up, and the route that runs.
    routes: Vec<[usize; 2]>,
}

impl LagrangianBound {
    /// `None` if there are no set-ups, or the products would not plan alone, or one of them could not do so exactly.
    pub fn new(plant: &Plant, demand_model: &DemandModel, search: &Annealing) -> Option<Self> {
        let (Schedule { items, periods, .. }, machines) = (&search.schedule, plant.machines.len());
        let is_exact = plant.products.iter().all(|own| {
            let has_receipts_for_backlog = own.backorder.is_some() && !own.sourcing.receipts.is_empty();
            own.sourcing.components.is_empty() && own.first_convex_period().is_none() && !has_receipts_for_backlog
        });
        (is_exact && items.iter().any(|item| item.lots.has_setups())).then_some(())?;
        let (mut net_demand, mut profit_of_given) = (Matrix::zeros(items.len(), *periods), 0.0);
        for (i, item) in items.iter().enumerate() {
            let market = Market::new(&plant.products[i], i, demand_model);
            let path = Inventory::at(item.opening).run_path(&item.receipts, &market.demand, market.unmet);
            net_demand.row_mut(i).iter_mut().zip(path).for_each(|(net, flows)| *net = flows.short);
            net_demand[(i, 0)] += (-item.opening).max(0.0);
            profit_of_given += market.meet_mean_demand(&item.receipts, market.unmet).profit;
        }
        let most = |i: usize, t: usize| items[i].locked[t].unwrap_or_else(|| plant.most_started_in(i, t));
        Some(Self {
            prices: Matrix::zeros(machines, *periods),
            direction: Matrix::zeros(machines, *periods),
            net_demand,
            profit_of_given,
            most: Matrix::from_fn(items.len(), *periods, most),
            value: f64::INFINITY,
            step: 1.0,
            idle_iterations: 0,
            iterations_left: (MOST_CHOICES / items.len() / periods.pow(3)).clamp(1, MOST_ITERATIONS),
        })
    }

    /// One subgradient step, aimed at the search's profit. Returns whether there is no more to do.
    pub fn step(&mut self, search: &Annealing) -> bool {
        let schedule = &search.schedule;
        let mut load = Matrix::zeros(schedule.routes_on.len(), schedule.periods);
        let mut bound = self.profit_of_given
            + (0..schedule.items.len()).map(|i| self.plan_alone(schedule, i, &mut load)).sum::<f64>();
        let cells = (0..schedule.routes_on.len()).flat_map(|m| (0..schedule.periods).map(move |t| (m, t)));
        for (m, t) in cells.clone() {
            let (slot, price) = (schedule.slot(m, t), self.prices[(m, t)]);
            bound += price * slot.capacity + (price - slot.overtime_cost).max(0.0) * (slot.limit - slot.capacity);
            let least = if price > slot.overtime_cost {
                slot.limit
            } else if price > 0.0 {
                slot.capacity
            } else {
                0.0
            };
            let supplied =
                load[(m, t)].clamp(least, if price >= slot.overtime_cost { slot.limit } else { slot.capacity });
            self.direction[(m, t)] = DEFLECTION * self.direction[(m, t)] + load[(m, t)] - supplied;
        }
        self.idle_iterations = if bound < self.value { 0 } else { self.idle_iterations + 1 };
        if self.idle_iterations == PATIENCE {
            (self.step, self.idle_iterations) = (self.step / 2.0, 0);
        }
        (self.value, self.iterations_left) = (self.value.min(bound), self.iterations_left.saturating_sub(1));
        // Each machine is measured in its own capacity, so that its unit does not matter.
        let sizes = Vec::from_iter(
            (0..schedule.routes_on.len())
                .map(|m| (0..schedule.periods).map(|t| schedule.slot(m, t).capacity).fold(0.0, f64::max)),
        );
        let scaled =
            |(m, t): (usize, usize)| if sizes[m] > 0.0 { self.direction[(m, t)] / (sizes[m] * sizes[m]) } else { 0.0 };
        let length = self.step * (self.value - search.objective())
            / cells.clone().map(|cell| scaled(cell) * self.direction[cell]).sum::<f64>();
        if !(length > 0.0 && length.is_finite()) {
            return true;
        }
        self.prices = Matrix::from_fn(sizes.len(), schedule.periods, |m, t| {
            let (before, corner) = (self.prices[(m, t)], schedule.slot(m, t).overtime_cost);
            let price = (before + length * scaled((m, t))).max(0.0);
            // Past the cost of overtime all of it is used at once, so a step ends there.
            if before < corner { price.min(corner) } else { price }
        });
        self.iterations_left == 0
    }

    fn cheapest_run(&self, schedule: &Schedule, i: usize, t: usize) -> Run {
        let item = &schedule.items[i];
        let price =
            |r: usize| schedule.slot(schedule.routes[r].machine, t).cost + self.prices[(schedule.routes[r].machine, t)];
        let costs: [&dyn Fn(usize) -> f64; 2] =
            [&|r| price(r) * share_of_setup(schedule, r), &|r| price(r) * schedule.routes[r].usage];
        let cheapest = |step: &std::ops::Range<usize>| {
            costs.map(|cost| step.clone().min_by(|a, b| cost(*a).total_cmp(&cost(*b))).unwrap_or(step.start))
        };
        let routes = Vec::from_iter(item.steps.iter().map(cheapest));
        let [setups, running] = [0, 1].map(|k| routes.iter().map(|own| costs[k](own[k])).sum::<f64>());
        Run {
            fixed_cost: item.lots.setup_cost_in(t) + setups,
            unit_cost: (item.unit_cost[t] + running) / item.yield_share,
            routes,
        }
    }

    /// The most that an item's starts can add to profit. Their load is added to `load`.
    ///
    /// Each period's demand goes to the run before it, to the run after it, or to none. So the best plan is a longest
    /// path through the runs, where run 0 and the one after the last stand for none.
    fn plan_alone(&self, schedule: &Schedule, i: usize, load: &mut Matrix) -> f64 {
        let (item, periods) = (&schedule.items[i], schedule.periods);
        let runs = Vec::from_iter((0..item.open_periods).map(|t| self.cheapest_run(schedule, i, t)));
        let (gains, last) = (unit_gains(item, &runs), runs.len() + 1);
        let between = |before: usize, after: usize| {
            (if before == 0 { 0 } else { before - 1 + item.lead_time })..(after - 1 + item.lead_time).min(periods)
        };
        let source =
            |before: usize, after: usize, t: usize| if gains[(after, t)] > gains[(before, t)] { after } else { before };
        let mut best = vec![(0.0, 0); last + 1];
        for after in 1..=last {
            let earned = |before: usize| {
                between(before, after)
                    .map(|t| self.net_demand[(i, t)] * gains[(source(before, after, t), t)])
                    .sum::<f64>()
            };
            let (profit, before) = (0..after)
                .map(|before| (best[before].0 + earned(before), before))
                .fold((f64::NEG_INFINITY, 0), |a, b| if b.0 > a.0 { b } else { a });
            best[after] = (profit - runs.get(after - 1).map_or(0.0, |run| run.fixed_cost), before);
        }
        let (mut started, mut after, mut profit) = (vec![0.0; last + 1], last, best[last].0);
        while after > 0 {
            let before = best[after].1;
            for (t, run) in
                between(before, after).map(|t| (t, source(before, after, t))).filter(|(t, run)| gains[(*run, *t)] > 0.0)
            {
                started[run] += self.net_demand[(i, t)] / item.yield_share;
            }
            after = before;
        }
        for (t, run) in runs.iter().enumerate() {
            // A unit that is never sold may pay by its end value.
            let unsold =
                -run.unit_cost - item.market.rates[t + item.lead_time..].iter().map(|own| own.holding).sum::<f64>();
            let surplus = if unsold > 0.0 { self.most[(i, t)] } else { 0.0 };
            profit += unsold * item.yield_share * surplus;
            for &[set_up, running] in run.routes.iter().filter(|_| started[t + 1] + surplus > 0.0) {
                load[(schedule.routes[set_up].machine, t)] += share_of_setup(schedule, set_up);
                load[(schedule.routes[running].machine, t)] +=
                    schedule.routes[running].usage * (started[t + 1] + surplus);
            }
        }
        profit
    }
}

/// A machine that can do several steps is set up once for all of them.
fn share_of_setup(schedule: &Schedule, r: usize) -> f64 {
    let route = schedule.routes[r];
    route.setup_time
        / schedule.items[route.item]
            .routes
            .clone()
            .filter(|other| schedule.routes[*other].machine == route.machine)
            .count() as f64
}

/// By run from 1, and period of demand: what serving a unit earns over never serving it, or 0 if that is better.
fn unit_gains(item: &Item, runs: &[Run]) -> Matrix {
    let rates = &item.market.rates;
    let (mut gains, waiting_from) = (Matrix::zeros(runs.len() + 2, rates.len()), |t: usize| {
        rates[t..].iter().map(|own| own.backorder).sum::<f64>()
    });
    let spared = Vec::from_iter((0..rates.len()).map(waiting_from));
    for (start, run) in runs.iter().enumerate() {
        let (arrival, mut cost) = (start + item.lead_time, run.unit_cost);
        for t in arrival..rates.len() {
            gains[(start + 1, t)] = (rates[t].margin + spared[t] - cost).max(0.0);
            cost += rates[t].holding;
        }
        if item.market.unmet == Unmet::Backordered {
            let late = gains[(start + 1, arrival)];
            gains.row_mut(start + 1)[..arrival].fill(late);
        }
    }
    gains
}
