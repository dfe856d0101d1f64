//! Simulated annealing over runs and their sizes.
//!
//! A round tries random moves, and takes each that loses less than a random threshold. Between rounds the thresholds
//! shrink, and the prices of broken rules are adjusted. The last rounds descend from the best plan, and break no rule.

use super::cooling::{CoolingSchedule, Effort, Round, WORK_PER_STEP};
use super::incumbent::Incumbent;
use super::item::Item;
use super::market::DemandModel;
use super::moves::Moves;
use super::penalties::Adjustment;
use super::schedule::Schedule;
use crate::math::{Moments, Purpose, generator};
use crate::model::{Plan, Plant};
use std::sync::Arc;

/// The work of a move, besides simulating what it changed.
const WORK_PER_MOVE: f64 = 400.0;
/// A lot rule is a mere rounding if its step is below this share of a period's usual start.
const FINE_LOT: f64 = 0.05;
/// A product without set-ups or lot rules has this share of a period's holding cost at stake in a move.
const LEAST_COST_SCALE: f64 = 0.05;
/// A change that gains less than this share of its cost scale is only rounding.
const LEAST_GAIN: f64 = 1e-7;

pub(crate) struct Annealing {
    plant: Arc<Plant>,
    pub(super) schedule: Schedule,
    moves: Moves,
    /// The items that moves begin with.
    movable: Vec<usize>,
    best: Incumbent,
    /// The locks that the schedule breaks: none, unless it descends from a plan that does.
    broken_locks: usize,
    cooling: CoolingSchedule,
    round: usize,
}

impl Annealing {
    /// `start` need keep no rule. `steps` overrules the effort.
    pub fn new(
        plant: Arc<Plant>,
        demand_model: &DemandModel,
        start: &Plan,
        effort: Effort,
        steps: Option<usize>,
    ) -> Self {
        let mut schedule = Schedule::new(&plant, demand_model, start);
        let is_coarse = |item: &Item| item.lots.has_setups() || item.least_lot > FINE_LOT * item.usual_start;
        // When to start a component in large multiples is a choice of runs too.
        let is_lumpy = |item: &Item| is_coarse(item) && !item.users.is_empty();
        let has_runs = plant.has_runs_to_choose() || schedule.items.iter().any(is_lumpy);
        // Where only rounding is left, moving a fine product would trade its steady quantities for the sample's noise.
        let is_movable = |i: &usize| {
            let item = &schedule.items[*i];
            let is_settled =
                !has_runs && item.market.is_uncertain() && !is_coarse(item) && demand_model.maximises_profit();
            item.usual_start > 0.0 && (0..item.open_periods).any(|t| item.is_free_in(t)) && !is_settled
        };
        let movable = Vec::from_iter((0..schedule.items.len()).filter(is_movable));
        let work_per_move = WORK_PER_MOVE + Moments::of(movable.iter().map(|i| schedule.items[*i].market.work)).mean;
        let cells = (movable.len() * schedule.periods) as f64;
        let has_levels = schedule.items.iter().any(|item| !item.components.is_empty());
        let effort = if has_levels { effort.for_several_levels() } else { effort };
        let mut from = |plan: &Plan| {
            schedule.take_plan(plan);
            feasible_neighbour(&mut schedule)
        };
        let best = if has_levels {
            // Rounding components up can cost more than making nothing would lose.
            let mut best = from(&Plan::idle(&plant));
            best.keep_better(from(start));
            best
        } else {
            from(start)
        };
        Self {
            cooling: CoolingSchedule::new(effort, has_runs, cells, work_per_move, steps),
            moves: Moves::new(generator(plant.options.seed, Purpose::Search, 0)),
            broken_locks: 0,
            round: 0,
            movable,
            best,
            schedule,
            plant,
        }
    }

    /// One round. Returns whether the search has ended.
    pub fn step(&mut self) -> bool {
        let Some(round) = self.cooling.round(self.round).filter(|_| !self.movable.is_empty()) else { return true };
        match round {
            Round::Cooling { temperature, adjustment, is_last } => {
                self.run_round(Some(temperature));
                self.schedule.adjust_penalties(adjustment);
                if is_last {
                    self.consider_schedule();
                }
            }
            Round::Descent { is_first } => {
                if is_first {
                    self.begin_descent();
                }
                self.run_round(None);
            }
        }
        self.round += 1;
        false
    }

    pub fn finish(mut self) -> Self {
        while !self.step() {}
        self
    }

    /// Without a `temperature` it takes only gains that break no rule.
    fn run_round(&mut self, temperature: Option<f64>) {
        let cost_scales = cost_scales(&self.schedule);
        let (schedule, moves) = (&mut self.schedule, &mut self.moves);
        let end = schedule.work + self.cooling.work_per_round;
        while schedule.work < end {
            schedule.work += WORK_PER_MOVE;
            let i = self.movable[moves.pick(self.movable.len())];
            moves.propose(schedule, i, cost_scales[i]);
            if schedule.starts.changed().is_empty() && schedule.made.changed().is_empty() {
                continue;
            }
            let change = schedule.assess();
            let gain = (change.profit - change.penalty) / cost_scales[i];
            let is_taken = match temperature {
                Some(temperature) => gain > LEAST_GAIN || gain > temperature * libm::log(moves.share()),
                None => gain > LEAST_GAIN && change.breaches <= 0,
            };
            if is_taken {
                self.best.note_changes(schedule);
                schedule.commit();
                self.best.follow(schedule, self.broken_locks);
            } else {
                schedule.roll_back();
            }
        }
    }

    fn consider_schedule(&mut self) {
        let neighbour = feasible_neighbour(&mut self.schedule);
        self.best.keep_better(neighbour);
    }

    /// Also looks at another plan, which need keep no rule. The search goes on from the better one.
    pub fn consider(&mut self, plan: &Plan) {
        self.schedule.take_plan(plan);
        self.consider_schedule();
    }

    fn begin_descent(&mut self) {
        self.schedule.reset(&self.best.starts, &self.best.made);
        self.schedule.adjust_penalties(Adjustment::ToHighest);
        self.best = Incumbent::of(&self.schedule);
        self.broken_locks = self.best.broken_locks;
    }

    /// It keeps every rule, and every lock unless no way was found to.
    pub fn plan(&self) -> Plan {
        self.best.plan(&self.plant, &self.schedule)
    }

    /// The best plan's profit, with any reward for safety stock and charge for missed targets.
    pub fn objective(&self) -> f64 {
        if self.best.broken_locks > 0 { f64::NEG_INFINITY } else { self.best.objective }
    }

    /// Locks and fill-rate targets too.
    pub fn keeps_all_rules(&self) -> bool {
        self.best.broken_locks == 0 && !self.best.misses_targets
    }

    pub fn misses_targets(&self) -> bool {
        self.best.misses_targets
    }

    pub fn steps(&self) -> usize {
        (self.schedule.work / WORK_PER_STEP).ceil() as usize
    }

    pub fn progress(&self) -> f64 {
        self.round as f64 / self.cooling.rounds() as f64
    }
}

/// The schedule with what breaks a rule cut out. The schedule itself is left as it was.
fn feasible_neighbour(schedule: &mut Schedule) -> Incumbent {
    if schedule.total.breaches == 0 {
        return Incumbent::of(schedule);
    }
    let (starts, made) = (schedule.starts.before.clone(), schedule.made.before.clone());
    schedule.cut_to_feasible();
    let neighbour = Incumbent::of(schedule);
    schedule.reset(&starts, &made);
    neighbour
}

/// By item: its own [`cost_scale`], and its share of its components', whose runs often follow its own.
fn cost_scales(schedule: &Schedule) -> Vec<f64> {
    let mut cost_scales = vec![0.0; schedule.items.len()];
    for i in schedule.bottom_up() {
        let shares = schedule.items[i]
            .components
            .iter()
            .map(|own| cost_scales[own.product] / schedule.items[own.product].users.len() as f64);
        cost_scales[i] = cost_scale(schedule, &schedule.items[i]) + shares.sum::<f64>();
    }
    cost_scales
}

/// About what one of an item's runs costs, counting its set-up time at the present prices of capacity.
fn cost_scale(schedule: &Schedule, item: &Item) -> f64 {
    let mean = |values: &[f64]| values.iter().sum::<f64>() / schedule.periods as f64;
    let time = |r: usize| {
        let route = schedule.routes[r];
        let price = mean(schedule.capacity_penalties.prices.row(route.machine)).min(item.worth / route.usage);
        route.setup_time * (schedule.slot(route.machine, 0).cost + price)
    };
    let times = item.steps.iter().map(|step| step.clone().map(time).sum::<f64>() / step.len() as f64);
    let held = item.usual_holding * item.least_lot.max(LEAST_COST_SCALE * item.usual_start);
    (mean(&item.lots.setup_cost) + times.sum::<f64>()).max(held)
}
