//! The nearest decisions that keep a separable plant's capacities and locks.
//!
//! Each decision is in one capacity row, so a price for each row projects exactly: `max(wanted - price * response, 0)`.
//! A locked start on one machine only takes capacity away. One that machines share is in a row of its own as well, and
//! then prices and locks are fitted in turn.

use crate::math::{Matrix, positive_part};
use crate::optimise::problem::{Item, ScaledProblem};

/// Prices carry over from step to step, so a few turns in each are enough.
const TURNS_WITH_SHARED_LOCKS: usize = 4;
/// Where this many times a machine's room is wanted, as after a very long step, the subtraction loses digits that matter.
const VAST_EXCESS: f64 = 1e3;

pub(super) struct Projection {
    /// Its multipliers: estimates of capacity's worth.
    pub prices: Matrix,
    /// Each a route, a period and its decision.
    fixed: Vec<(usize, usize, f64)>,
    /// Each an item, a period and its start.
    shared_locks: Vec<(usize, usize, f64)>,
    /// By machine and period: the capacity that the fixed decisions leave. It is negative where they need overtime.
    room: Matrix,
    market: Market,
}

impl Projection {
    pub fn new(problem: &ScaledProblem) -> Self {
        let mut projection = Self {
            prices: problem.no_prices(),
            fixed: Vec::new(),
            shared_locks: Vec::new(),
            room: problem.capacity.clone(),
            market: Market {
                loads: vec![0.0; problem.periods],
                slopes: vec![0.0; problem.periods],
                has_lost_digits: false,
            },
        };
        for (i, item) in problem.items.iter().enumerate() {
            for (t, start) in (0..problem.periods).filter_map(|t| Some((t, item.fixed_start(t)?))) {
                if is_shared(item, start) {
                    projection.shared_locks.push((i, t, start));
                    continue;
                }
                for r in item.routes.clone() {
                    projection.fixed.push((r, t, start));
                    projection.room[(problem.routes[r].machine, t)] -= problem.routes[r].load * start;
                }
            }
        }
        projection
    }

    /// Otherwise it keeps the locks, but may overload machines a little.
    pub fn is_exact(&self) -> bool {
        self.shared_locks.is_empty()
    }

    /// `responses` are by route: how far its decisions fall when its machine's price rises by 1.
    pub fn project(&mut self, problem: &ScaledProblem, wanted: &mut Matrix, responses: &[f64]) {
        self.fixed.iter().for_each(|&(r, t, _)| wanted[(r, t)] = 0.0);
        self.fit_shared_locks(problem, wanted, responses);
        for _ in 0..if self.is_exact() { 1 } else { TURNS_WITH_SHARED_LOCKS } {
            (0..problem.machines.len()).for_each(|machine| self.fit_prices(problem, machine, wanted, responses));
            self.fit_shared_locks(problem, wanted, responses);
        }
        for (r, route) in problem.routes.iter().enumerate() {
            for (made, price) in wanted.row_mut(r).iter_mut().zip(self.prices.row(route.machine)) {
                *made = positive_part(*made - price * responses[r]);
            }
        }
        self.fixed.iter().for_each(|&(r, t, start)| wanted[(r, t)] = start);
        if std::mem::take(&mut self.market.has_lost_digits) && self.is_exact() {
            problem.cut_to_limits(wanted);
        }
    }

    /// Moves what all of a locked start's routes want by as much as makes them add up to it, at the present prices.
    fn fit_shared_locks(&self, problem: &ScaledProblem, wanted: &mut Matrix, responses: &[f64]) {
        for &(item, t, start) in &self.shared_locks {
            let routes = problem.items[item].routes.clone();
            let net =
                routes.clone().map(|r| wanted[(r, t)] - self.prices[(problem.routes[r].machine, t)] * responses[r]);
            // Newton's method from above, which drops a route in each round but the last.
            let mut shift = start - net.clone().fold(f64::NEG_INFINITY, f64::max);
            for _ in 1..routes.len() {
                let running = net.clone().filter(|net| net + shift > 0.0);
                let (sum, count) = running.fold((0.0, 0.0), |(sum, count), net| (sum + net, count + 1.0));
                shift = if count > 0.0 { (start - sum) / count } else { shift };
            }
            routes.for_each(|r| wanted[(r, t)] += shift);
        }
    }

    /// Overtime caps a price at its own cost, until that is used up too.
    fn fit_prices(&mut self, problem: &ScaledProblem, machine: usize, wanted: &Matrix, responses: &[f64]) {
        let overtime = &problem.machines[machine].overtime;
        let room = self.room.row(machine);
        let prices = self.prices.row_mut(machine);
        let mut with_overtime = if overtime.is_empty() { Vec::new() } else { prices.to_vec() };
        let routes = problem.machines[machine].routes.iter();
        let bids = routes.map(|&r| Bid { wanted: wanted.row(r), load: problem.routes[r].load, response: responses[r] });
        self.market.clear(bids.clone(), prices, |t| room[t]);
        if !overtime.is_empty() {
            self.market.clear(bids, &mut with_overtime, |t| room[t] + overtime[t].most);
        }
        for (t, overtime) in overtime.iter().enumerate() {
            let capped = if room[t] < 0.0 { overtime.cost } else { prices[t].min(overtime.cost) };
            prices[t] = capped.max(with_overtime[t]);
        }
    }
}

/// Whether a start of this size leaves a choice of machines.
pub(super) fn is_shared(item: &Item, start: f64) -> bool {
    item.routes.len() > 1 && start > 0.0
}

/// What a route wants of its machine.
struct Bid<'a> {
    /// By period, at a price of 0.
    wanted: &'a [f64],
    load: f64,
    response: f64,
}

/// Finds one machine's prices, in all periods at once.
struct Market {
    /// By period, of the routes that still want any: their load at a price of 0, and how fast a price lowers it.
    loads: Vec<f64>,
    slopes: Vec<f64>,
    has_lost_digits: bool,
}

impl Market {
    /// From guesses, to the least prices at which the bids fit. The load is convex and piecewise linear in the price, so
    /// after its first step Newton's method only rises, and drops a route each time that it does.
    fn clear<'a>(
        &mut self,
        bids: impl Iterator<Item = Bid<'a>> + Clone,
        prices: &mut [f64],
        room: impl Fn(usize) -> f64,
    ) {
        for round in 0.. {
            for Bid { wanted, load, response } in bids.clone() {
                let sums = self.loads.iter_mut().zip(&mut self.slopes);
                for ((total, slope), (wanted, price)) in sums.zip(wanted.iter().zip(&*prices)) {
                    let load = if *wanted > price * response { load } else { 0.0 };
                    *total += load * wanted;
                    *slope += load * response;
                }
            }
            let mut has_moved = false;
            for (t, ((price, load), slope)) in prices.iter_mut().zip(&mut self.loads).zip(&mut self.slopes).enumerate()
            {
                let (load, slope, room) = (std::mem::take(load), std::mem::take(slope), positive_part(room(t)));
                let next = if load > room { (load - room) / slope } else { 0.0 };
                self.has_lost_digits |= load > VAST_EXCESS * room;
                let moves = next > *price || (round == 0 && next < *price);
                *price = if moves { next } else { *price };
                has_moved |= moves;
            }
            if !has_moved {
                return;
            }
        }
    }
}
