//! The rolling horizon: in each period, re-plan from the actual stock, run the first period, and meet its demand.

use super::outcome::{Outcome, Summary};
use crate::demand::Design;
use crate::evaluate::{Warning, warnings_about_plans};
use crate::math::{Estimate, Moments, Purpose, student_t95};
use crate::methods::{Contender, Monitor, Replanner, Replanning, planner};
use crate::model::{Flows, Opening, Plan, Plant, SafetyRule, Solution, Supply, Unmet};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The paper scores this many periods.
pub const DEFAULT_PERIODS: usize = 4;
/// A batch has about this many product-periods over all its runs, since many products average out by themselves.
const CELLS_PER_BATCH: usize = 4096;
/// There are this many times fewer runs where each plan is dearer: where errors persist, so that it needs a sample of
/// its own, and with stages or lots.
const COST_OF_DEAR_PLANS: usize = 4;
/// Lower sample numbers belong to the first plan's growing samples.
const FIRST_REPLANNING_SAMPLE: usize = 16;

/// Runs within a batch are balanced against each other; batches are independent, and give the interval.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct RollingHorizon {
    /// The plant that plans are scored in, which a contender may be wrong about.
    world: Arc<Plant>,
    periods: usize,
    batches: usize,
    runs_per_batch: usize,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct RollingBatch {
    horizon: RollingHorizon,
    first_plans: Arc<Vec<FirstPlan>>,
    number: usize,
}

/// All runs start from the same stock, and so share it.
#[derive(Clone, Serialize, Deserialize)]
struct FirstPlan {
    contender: Contender,
    plan: Plan,
    safety_rule: Option<SafetyRule>,
}

/// One contender's totals over the scored periods, averaged over a batch of runs.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Tally {
    profit: f64,
    stock: f64,
    lost: f64,
    on_time: f64,
    stock_left: f64,
    seconds: f64,
    /// Stock less waiting orders, by product and period.
    positions: Vec<Vec<f64>>,
}

impl RollingHorizon {
    /// Scores the first `periods` periods, or all of them if there are fewer.
    pub fn new(world: Arc<Plant>, periods: usize, batches: usize, most_runs: usize) -> Self {
        let cost = if world.correlation.periods > 0.0 || world.has_stages() || world.has_lots() {
            COST_OF_DEAR_PLANS
        } else {
            1
        };
        let runs_per_batch = ((CELLS_PER_BATCH / world.cells().next_power_of_two()).min(most_runs) / cost).max(1);
        Self { periods: periods.clamp(1, world.horizon()), batches, runs_per_batch, world }
    }

    /// In each batch.
    pub fn with_runs_at_least(self, runs: usize) -> Self {
        Self { runs_per_batch: self.runs_per_batch.max(runs), ..self }
    }

    /// With stages, much is paid for long before it is sold. Counting that as lost would reward the plan that buys least.
    fn counts_stock_at_cost(&self) -> bool {
        self.world.has_stages() && self.periods < self.world.horizon()
    }

    /// `solutions` are the contenders' first plans.
    pub fn batches(&self, contenders: &[Contender], solutions: &[Solution]) -> Vec<RollingBatch> {
        let first_plan = |(contender, solution): (&Contender, &Solution)| FirstPlan {
            contender: contender.clone(),
            plan: solution.plan.clone(),
            safety_rule: solution.safety_rule,
        };
        let first_plans = Arc::new(Vec::from_iter(contenders.iter().zip(solutions).map(first_plan)));
        let batch = |number| RollingBatch { horizon: self.clone(), first_plans: first_plans.clone(), number };
        (0..self.batches).map(batch).collect()
    }

    /// A contender's mean profit in one batch, starting from this plan.
    pub fn profit_in_batch(&self, contender: &Contender, first: &Solution, number: usize) -> f64 {
        let batch = self.batches(std::slice::from_ref(contender), std::slice::from_ref(first)).swap_remove(0);
        RollingBatch { number, ..batch }.run(&mut ())[0].profit
    }

    /// The first contender's stock less waiting orders, by product and period, from two or more batches.
    pub fn stock_of_first(&self, batches: &[Vec<Tally>]) -> Vec<Vec<Estimate>> {
        // Student's quantile is too slow to find for each of them.
        let t_quantile = student_t95(batches.len() - 1);
        let estimate = |i: usize, t: usize| {
            let moments = Moments::of(batches.iter().map(|batch| batch[0].positions[i][t]));
            Estimate { mean: moments.mean, half_width: t_quantile * moments.standard_error() }
        };
        (0..self.world.products.len()).map(|i| (0..self.periods).map(|t| estimate(i, t)).collect()).collect()
    }

    /// `batches` are two or more, each with a tally for every contender.
    pub fn outcome(&self, solutions: &[Solution], batches: &[Vec<Tally>]) -> Outcome {
        let values = |value: &dyn Fn(&[Tally]) -> f64| Vec::from_iter(batches.iter().map(|batch| value(batch)));
        let estimate = |value: &dyn Fn(&[Tally]) -> f64| Estimate::of_replicates(&values(value));
        let periods = self.periods as f64;
        let demand: f64 = self.world.products.iter().map(|product| product.expected_demand(self.periods)).sum();
        let summary = |(k, first): (usize, &Solution)| Summary {
            method: first.method,
            status: first.status,
            profit: estimate(&|batch| batch[k].profit),
            average_stock: estimate(&|batch| batch[k].stock / periods).mean,
            average_lost_sales: estimate(&|batch| batch[k].lost / periods).mean.max(0.0),
            fill_rate: if demand > 0.0 { estimate(&|batch| batch[k].on_time / demand).mean.min(1.0) } else { 1.0 },
            stock_left: estimate(&|batch| batch[k].stock_left).mean,
            fitted_profit: None,
            seconds: first.seconds + batches.iter().map(|batch| batch[k].seconds).sum::<f64>(),
        };
        let gains = |a: usize| (0..solutions.len()).map(move |b| estimate(&|batch| batch[a].profit - batch[b].profit));
        let mut typed_warnings = warnings_about_plans(&self.world, solutions);
        typed_warnings.extend(self.counts_stock_at_cost().then_some(Warning::StockCountsAtCost));
        Outcome {
            summaries: solutions.iter().enumerate().map(summary).collect(),
            periods: self.periods,
            runs: batches.len() * self.runs_per_batch,
            warnings: typed_warnings.iter().map(Warning::to_string).collect(),
            typed_warnings,
            differences: (0..solutions.len()).map(|a| gains(a).collect()).collect(),
        }
    }
}

/// One path of demand, as far as it has got.
#[derive(Clone)]
struct Run {
    /// From the current period on.
    plan: Plan,
    /// Of the group's products.
    opening: Opening,
    /// The normal scores of their latest demands, as far as those show.
    scores: Vec<f64>,
}

/// Each next run is the one whose stocks are nearest to the last one's, since a replanner may start from its last plan.
fn replan_all(runs: &mut [Run], replanner: &mut dyn Replanner) {
    let (mut waiting, mut last) = (Vec::from_iter(0..runs.len()), None::<usize>);
    while !waiting.is_empty() {
        let distance = |run: usize| {
            let from = |i: usize| last.map_or(0.0, |last| runs[last].opening.positions[i]);
            runs[run].opening.positions.iter().enumerate().map(|(i, position)| (position - from(i)).abs()).sum::<f64>()
        };
        let nearest = (0..waiting.len()).map(|k| (distance(waiting[k]), k)).min_by(|a, b| a.0.total_cmp(&b.0));
        let next = waiting.swap_remove(nearest.map_or(0, |own| own.1));
        runs[next].plan = match last.filter(|last| runs[*last].opening == runs[next].opening) {
            Some(twin) => runs[twin].plan.clone(),
            None => replanner.replan(&runs[next].opening, runs[next].plan.after_first_period()),
        };
        last = Some(next);
    }
}

impl RollingBatch {
    /// A tally for each contender.
    pub fn run(&self, monitor: &mut dyn Monitor) -> Vec<Tally> {
        let RollingHorizon { world, periods, runs_per_batch, .. } = &self.horizon;
        let design = Design::new(world.options.seed, Purpose::Rolling(self.number), *runs_per_batch, *periods)
            .with(world.correlation);
        let demand: Vec<_> = world.products.iter().map(|own| design.unbiased_paths(own.demand_process())).collect();
        let mut tallies = Vec::new();
        for first in self.first_plans.iter() {
            let (started, positions) = (monitor.now(), vec![vec![0.0; *periods]; world.products.len()]);
            let mut tally = Tally { positions, ..Tally::default() };
            for group in first.contender.groups() {
                self.roll(first, &group, &demand, &mut tally);
            }
            tallies.push(Tally { seconds: monitor.now() - started, ..tally });
            monitor.report(tallies.len() as f64 / self.first_plans.len() as f64, &|| None);
        }
        tallies
    }

    /// `demand` is by product of the whole plant, period and run.
    fn roll(&self, first: &FirstPlan, group: &[usize], demand: &[Vec<Vec<f64>>], tally: &mut Tally) {
        let RollingHorizon { ref world, periods, runs_per_batch, .. } = self.horizon;
        let mut believed = Arc::new(first.contender.plant.part(group.iter().copied()));
        let (opening, costs) = (Opening::of(&believed), believed.rolled_up_costs());
        let first_worth = opening.worth(&costs);
        let mut runs =
            vec![
                Run { plan: first.plan.part(group.iter().copied()), opening, scores: vec![0.0; group.len()] };
                runs_per_batch
            ];
        let persistence = believed.correlation.periods;
        for t in 0..periods {
            if t > 0 {
                believed = Arc::new(believed.after_first_period());
                let sample = FIRST_REPLANNING_SAMPLE + self.number * periods + t;
                let replanning = Replanning { sample, safety_rule: first.safety_rule };
                let replanner = |plant| planner(first.contender.method).replanner(plant, replanning);
                if persistence > 0.0 {
                    for Run { plan, opening, scores } in &mut runs {
                        *plan = replanner(believed.given(scores).into()).replan(opening, plan.after_first_period());
                    }
                } else {
                    replan_all(&mut runs, &mut *replanner(believed.clone()));
                }
            }
            let supplies = Vec::from_iter(runs.iter().map(|run| run.opening.supplies(&believed, &run.plan)));
            for (i, &index) in group.iter().enumerate() {
                let product = &world.products[index];
                for ((run, supplies), &demand) in runs.iter_mut().zip(&supplies).zip(&demand[index][t]) {
                    let flows = run.opening.run_period(i, product, run.plan.production(i)[0], &supplies[i], demand);
                    if persistence > 0.0 {
                        // Firm orders hide any draw below them.
                        let shows = demand > product.demand_process().floor(t) || product.firm_orders.is_empty();
                        let score = believed.products[i].demand(0).score_of(demand).filter(|_| shows);
                        run.scores[i] = score.unwrap_or(persistence * run.scores[i]);
                    }
                    self.count(tally, index, t, &flows, &supplies[i]);
                }
            }
        }
        if self.horizon.counts_stock_at_cost() {
            tally.profit +=
                runs.iter().map(|run| run.opening.worth(&costs) - first_worth).sum::<f64>() / runs.len() as f64;
        }
    }

    /// Adds one product's period, on one run.
    fn count(&self, tally: &mut Tally, index: usize, t: usize, flows: &Flows, supply: &Supply) {
        let product = &self.horizon.world.products[index];
        let (share, is_last) = (1.0 / self.horizon.runs_per_batch as f64, t + 1 == self.horizon.periods);
        let lost = match product.unmet() {
            // Expected demand less sales: the same mean as the shortage, without its heavy tail.
            Unmet::Lost => product.demand_process().expected(t) - flows.delivered,
            Unmet::Backordered if is_last => flows.closing.backlog,
            Unmet::Backordered => 0.0,
        };
        let (stock, outlay) =
            (flows.closing.stock + supply.reserved[0], supply.cost[0] + product.holding[t] * supply.reserved[0]);
        tally.profit += share * (product.rates(t).profit(flows, product.unmet()) - outlay);
        tally.stock += share * stock;
        tally.positions[index][t] += share * (stock - flows.closing.backlog);
        tally.lost += share * lost;
        tally.on_time += share * flows.on_time;
        if is_last {
            tally.stock_left += share * stock;
        }
    }
}
