//! The rolling horizon: in each period, re-plan from the actual stock, run the first period, meet its demand.

use crate::demand::Design;
use crate::ledger::Rules;
use crate::math::Estimate;
use crate::math::Purpose;
use crate::model::Plan;
use crate::model::{Plant, SafetyRule};
use crate::planning::{Contender, Planning, groups_for};
use crate::solve::{Method, Replanner, Solution};
use crate::study::{Outcome, Summary};
use crate::task::{Host, Job, Output, Task, Work, Yield};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::sync::Arc;

/// The paper scores this many periods.
pub const DEFAULT_PERIODS: usize = 4;

/// The task of scoring methods under re-planning. Its answer firms up as batches of runs arrive.
pub struct Rolling {
    world: Arc<Plant>,
    planning: Planning,
    periods: usize,
    runs_per_batch: usize,
    rounds_begun: usize,
    solutions: Vec<Solution>,
    batches: Vec<Option<Vec<Tally>>>,
}

/// A contender and its first plan, which all runs share.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Opening {
    contender: Contender,
    plan: Plan,
    safety: Option<SafetyRule>,
}

/// One contender's totals over the scored periods, averaged over a batch of runs.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct Tally {
    profit: f64,
    stock: f64,
    lost: f64,
    on_time: f64,
    stock_left: f64,
    seconds: f64,
}

impl Rolling {
    /// Scores the first `periods` periods, or all of them if there are fewer.
    pub fn new(plant: Arc<Plant>, methods: &[Method], periods: usize) -> Self {
        Self::between(plant.clone(), Contender::each(&plant, methods), periods, 16, 64)
    }

    /// Runs within a batch are balanced against each other; batches are independent, and give the interval.
    pub(crate) fn between(
        world: Arc<Plant>,
        contenders: Vec<Contender>,
        periods: usize,
        batches: usize,
        most_runs: usize,
    ) -> Self {
        Self {
            periods: periods.clamp(1, world.horizon()),
            // Many products average out by themselves.
            runs_per_batch: (4096 / world.cells().next_power_of_two()).clamp(1, most_runs),
            world,
            planning: Planning::new(contenders),
            rounds_begun: 0,
            solutions: Vec::new(),
            batches: vec![None; batches],
        }
    }
}

impl Task for Rolling {
    type Answer = Outcome;

    fn next_jobs(&mut self) -> Vec<Job> {
        self.rounds_begun += 1;
        match self.rounds_begun {
            1 => self.planning.jobs(),
            2 => {
                self.solutions = self.planning.take_solutions();
                let opening = |(contender, first): (&Contender, &Solution)| Opening {
                    contender: contender.clone(),
                    plan: first.plan.clone(),
                    safety: first.safety_rule,
                };
                let openings =
                    Arc::new(self.planning.contenders.iter().zip(&self.solutions).map(opening).collect::<Vec<_>>());
                let (periods, runs) = (self.periods, self.runs_per_batch);
                let job = |batch| {
                    Job(Work::Roll { world: self.world.clone(), openings: openings.clone(), periods, runs, batch })
                };
                (0..self.batches.len()).map(job).collect()
            }
            _ => Vec::new(),
        }
    }

    fn accept(&mut self, index: usize, output: Output) {
        match output.0 {
            Yield::Tallies(tallies) => self.batches[index] = Some(tallies),
            _ => self.planning.accept(index, output),
        }
    }

    fn stop(&mut self) {
        self.rounds_begun = 2;
    }

    fn stage(&self) -> (&'static str, Range<f64>) {
        if self.rounds_begun < 2 { ("Planning", 0.0..0.02) } else { ("Re-planning period by period", 0.02..1.0) }
    }

    fn answer(&self) -> Option<Outcome> {
        let batches: Vec<&Vec<Tally>> = self.batches.iter().flatten().collect();
        if batches.len() < 2 {
            return None;
        }
        let estimate = |value: &dyn Fn(&[Tally]) -> f64| {
            Estimate::of_replicates(&batches.iter().map(|batch| value(batch)).collect::<Vec<_>>())
        };
        let periods = self.periods as f64;
        let demand: f64 = self
            .world
            .products
            .iter()
            .flat_map(|product| (0..self.periods).map(|t| product.demand(t).expected()))
            .sum();
        let summary = |(k, first): (usize, &Solution)| Summary {
            profit: estimate(&|batch| batch[k].profit),
            average_stock: estimate(&|batch| batch[k].stock / periods).mean,
            average_lost_sales: estimate(&|batch| batch[k].lost / periods).mean.max(0.0),
            fill_rate: if demand > 0.0 { estimate(&|batch| batch[k].on_time / demand).mean.min(1.0) } else { 1.0 },
            stock_left: estimate(&|batch| batch[k].stock_left).mean,
            fitted_profit: None,
            seconds: first.seconds + batches.iter().map(|batch| batch[k].seconds).sum::<f64>(),
            status: first.status,
            method: first.method,
        };
        let contenders = || 0..self.solutions.len();
        Some(Outcome {
            summaries: self.solutions.iter().enumerate().map(summary).collect(),
            differences: contenders()
                .map(|a| contenders().map(|b| estimate(&|batch| batch[a].profit - batch[b].profit)).collect())
                .collect(),
            periods: self.periods,
            runs: batches.len() * self.runs_per_batch,
            warnings: crate::warnings::about(&self.world, &self.solutions),
        })
    }
}

pub(crate) fn run_batch(
    world: &Plant,
    openings: &[Opening],
    periods: usize,
    runs: usize,
    batch: usize,
    host: &mut dyn Host,
) -> Vec<Tally> {
    let design = Design::new(world.options.seed, Purpose::Rolling(batch), runs, periods);
    let demand: Vec<Vec<Vec<f64>>> =
        world.products.iter().map(|product| design.unbiased_paths(product.demand_process())).collect();
    let tally = |(done, opening): (usize, &Opening)| {
        let (started, mut tally) = (host.now(), Tally::default());
        for group in groups_for(&opening.contender.plant, opening.contender.method) {
            let demand: Vec<&[Vec<f64>]> = group.iter().map(|index| demand[*index].as_slice()).collect();
            roll_group(world, opening, &group, &demand, batch, &mut tally);
        }
        host.report((done + 1) as f64 / openings.len() as f64, &|| None);
        Tally { seconds: host.now() - started, ..tally }
    };
    openings.iter().enumerate().map(tally).collect()
}

/// `demand` is by product of the group, period and run.
fn roll_group(
    world: &Plant,
    opening: &Opening,
    group: &[usize],
    demand: &[&[Vec<f64>]],
    batch: usize,
    tally: &mut Tally,
) {
    let (periods, runs) = (demand[0].len(), demand[0][0].len());
    let share = 1.0 / runs as f64;
    let mut believed = opening.contender.plant.part(group.iter().copied());
    let mut plans = vec![opening.plan.part(group.iter().copied()); runs];
    let mut positions = vec![believed.products.iter().map(|product| product.initial_stock).collect::<Vec<_>>(); runs];
    for t in 0..periods {
        if t > 0 {
            believed = believed.after_first_period();
            // Sample numbers below 16 belong to the first plan's growing samples.
            let round = 16 + batch * periods + t;
            let mut replanner = Replanner::new(&believed, opening.contender.method, opening.safety, round);
            for (plan, stocks) in plans.iter_mut().zip(&positions) {
                *plan = replanner.replan(stocks, plan.after_first_period());
            }
        }
        for (i, product) in group.iter().map(|index| &world.products[*index]).enumerate() {
            let (rules, is_last) = (Rules::of(product, t), t + 1 == periods);
            for run in 0..runs {
                let entry = rules.run(positions[run][i], plans[run].production(i)[0], demand[i][t][run]);
                positions[run][i] = entry.position;
                tally.profit += share * (entry.profit - plans[run].machine_cost(&believed, i, 0));
                tally.stock += share * entry.stock;
                tally.on_time += share * (demand[i][t][run] - entry.short);
                tally.stock_left += if is_last { share * entry.stock } else { 0.0 };
                tally.lost += share
                    * match product.backorder {
                        Some(_) if is_last => entry.backlog,
                        Some(_) => 0.0,
                        // Expected demand less sales: the same mean as the shortage, without its heavy tail.
                        None => product.demand(t).expected() - entry.delivered,
                    };
            }
        }
    }
}
