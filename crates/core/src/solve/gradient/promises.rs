//! Fill-rate targets, by the method of multipliers: service earns a bonus, raised until the target is met.

use super::reach::{PRICE_MULTIPLES, most_service};
use crate::kernel::chances_swamped;
use crate::model::Plant;
use crate::solve::Status;
use crate::solve::fitting::Fitting;
use crate::solve::problem::{Problem, RouteTerms};
use std::ops::Range;

pub(crate) struct Promises {
    all: Vec<Promise>,
    /// A tangent stays put unless one of its chances changes by more than this. It grows, so that the search ends.
    least_move: f64,
}

struct Promise {
    target: f64,
    items: Range<usize>,
    /// Expected demand over those items, in the planner's units.
    demand: f64,
    /// The units of the sample that must be served on time.
    wanted: f64,
    /// The money per unit that a bonus of 1 stands for.
    price: f64,
    bonus: f64,
    /// The bonus at which this service is all that counts.
    largest: f64,
    /// The bonus at the last settlement, and how sharply it responds to a miss since.
    base: f64,
    stiffness: f64,
    /// The shortfall, as a share of the shortage that the target allows.
    miss: f64,
    last_miss: f64,
}

/// Service is all that counts once it earns this many times what its capacity could earn in any other use.
const OVERWHELMING: f64 = 1e3;
const ALLOWED_MISS: f64 = 0.002;
/// Where customers wait, like products that share evenly can sit on a saddle. Earlier ones get this much preference.
const TILT: f64 = 0.01;

impl Promise {
    fn is_unreachable(&self) -> bool {
        self.base >= self.largest && self.miss > ALLOWED_MISS
    }

    fn is_settled(&self) -> bool {
        self.miss.abs() <= ALLOWED_MISS || (self.bonus == 0.0 && self.miss < 0.0) || self.is_unreachable()
    }
}

impl Promises {
    pub fn new(plant: &Plant, problem: &Problem) -> Self {
        let demand = |i: usize| (0..plant.horizon()).map(|t| plant.products[i].demand(t).expected()).sum::<f64>();
        let own = plant.products.iter().zip(0..).filter_map(|(product, i)| Some((product.fill_rate_target?, i..i + 1)));
        let mut best_use = vec![0.0; problem.machines.len()];
        for route in &problem.routes {
            best_use[route.machine] = f64::max(best_use[route.machine], problem.items[route.item].weight / route.load);
        }
        let promise = |(target, items): (f64, Range<usize>)| {
            let total: f64 = items.clone().map(demand).sum();
            let price = items.clone().map(|i| demand(i) * problem.items[i].price).sum::<f64>() / total;
            let outbid = |route: &RouteTerms| {
                let item = &problem.items[route.item];
                best_use[route.machine] * route.load / item.weight * item.price / price
            };
            let routes = items.clone().flat_map(|i| &problem.routes[problem.items[i].routes.clone()]);
            let promise = Promise {
                target,
                largest: OVERWHELMING * routes.map(outbid).fold(1.0, f64::max).min(1e9),
                items,
                demand: total,
                wanted: 0.0,
                price,
                bonus: 0.0,
                base: 0.0,
                stiffness: 1.0,
                miss: 0.0,
                last_miss: 0.0,
            };
            (total > 0.0).then_some(promise)
        };
        let targets = own.chain(plant.fill_rate_target.map(|target| (target, 0..plant.products.len())));
        Self { all: targets.filter_map(promise).collect(), least_move: 0.002 }
    }

    /// Sets each item's bonus from how far `decisions` miss the targets. Returns whether any changed.
    pub(super) fn reprice(&mut self, fitting: &mut Fitting, decisions: &[f64]) -> bool {
        let items = 0..fitting.problem.items.len();
        let on_time: Vec<f64> =
            items.map(|i| fitting.outcome(i, decisions).on_time * fitting.problem.items[i].unit).collect();
        fitting.problem.items.iter_mut().for_each(|item| item.terms.bonus = 0.0);
        let mut has_changed = false;
        for promise in &mut self.all {
            let sampled = |i: usize| fitting.samples[i].mean.iter().sum::<f64>() * fitting.problem.items[i].unit;
            let sampled: f64 = promise.items.clone().map(sampled).sum();
            // The far tail that the sample lacks counts as unserved, but no plan can serve more than the sample has.
            promise.wanted = (promise.target * promise.demand.max(sampled)).min(sampled);
            let shortfall = promise.wanted - on_time[promise.items.clone()].iter().sum::<f64>();
            promise.miss = shortfall / promise.demand / (1.0 - promise.target).max(0.005);
            let response = promise.stiffness * (0.2 + promise.base) * promise.miss;
            let bonus = (promise.base + response).clamp(0.0, promise.largest.min(4.0 * (0.5 + promise.base)));
            has_changed |= std::mem::replace(&mut promise.bonus, bonus) != bonus;
            for (k, item) in fitting.problem.items[promise.items.clone()].iter_mut().enumerate() {
                let tilt =
                    if item.terms.backorder.is_some() { TILT * k as f64 / promise.items.len() as f64 } else { 0.0 };
                item.terms.bonus += promise.bonus * promise.price / item.price * (1.0 - tilt);
            }
        }
        has_changed
    }

    /// Makes the current bonuses the new base. Returns whether every target is met, or cannot be.
    pub(super) fn settle(&mut self) -> bool {
        let settled = self.all.iter().all(Promise::is_settled);
        for promise in &mut self.all {
            if !promise.is_settled()
                && promise.miss * promise.last_miss > 0.0
                && promise.miss.abs() > 0.5 * promise.last_miss.abs()
            {
                promise.stiffness = (promise.stiffness * 2.0).min(256.0);
            }
            (promise.base, promise.last_miss) = (promise.bonus, promise.miss);
        }
        settled
    }

    /// Service on time is not concave where customers wait. Its convex part is replaced by the tangent at
    /// `decisions` (the convex-concave procedure). Returns whether any tangent moved.
    ///
    /// A tangent gives no credit for reducing a backlog that it takes as hopeless. So it moves only where the targets
    /// are met or the bonus is at its largest; otherwise a product could fall behind and never be brought back.
    pub(super) fn linearise(&mut self, fitting: &mut Fitting, decisions: &[f64]) -> bool {
        let (mut production, mut has_moved) = (vec![0.0; fitting.problem.periods], false);
        for i in 0..fitting.samples.len() {
            fitting.problem.production(i, decisions, &mut production);
            let terms = &mut fitting.problem.items[i].terms;
            let is_ready = |promise: &Promise| {
                !promise.items.contains(&i) || promise.miss <= 5.0 * ALLOWED_MISS || promise.is_unreachable()
            };
            if terms.backorder.is_some() && terms.bonus > 0.0 && self.all.iter().all(is_ready) {
                let chances = chances_swamped(&fitting.samples[i], terms.stock, &production);
                terms.swamped.resize(chances.len(), 0.0);
                if chances.iter().zip(&terms.swamped).any(|(new, old)| (new - old).abs() > self.least_move) {
                    (terms.swamped, has_moved) = (chances, true);
                }
            }
        }
        self.least_move *= if has_moved { 1.1 } else { 1.0 };
        has_moved
    }

    /// Lets the bonuses grow further: the rarest paths of a sample take more than is overwhelming elsewhere.
    pub(super) fn insist(&mut self) {
        self.all.iter_mut().for_each(|promise| promise.largest *= 100.0);
    }

    pub(super) fn any_unreachable(&self) -> bool {
        self.all.iter().any(Promise::is_unreachable)
    }

    /// How a search that can raise service no further has ended. Its failure alone proves nothing.
    pub(super) fn verdict(&self, fitting: &Fitting, decisions: &[f64], prices: &[f64]) -> Status {
        let has_tangents = fitting.problem.items.iter().any(|item| !item.terms.swamped.is_empty());
        match self.any_unreachable() {
            false if has_tangents => Status::NotConcave,
            false => Status::Converged,
            true if self.are_beyond_any_plan(fitting, decisions, prices) => Status::TargetUnreachable,
            true => Status::TargetMissed,
        }
    }

    /// Whether the bonuses that the targets would earn are more than any plan can earn.
    fn are_beyond_any_plan(&self, fitting: &Fitting, decisions: &[f64], prices: &[f64]) -> bool {
        let problem = &fitting.problem;
        let mut most = PRICE_MULTIPLES.map(|multiple| multiple * problem.worth_of_capacity(prices));
        // By item: its units served on time with every machine to itself.
        let mut most_alone = vec![f64::INFINITY; problem.items.len()];
        for (i, item) in problem.items.iter().enumerate() {
            let own = self.all.iter().filter(|promise| promise.items.contains(&i));
            let reward = own.map(|promise| promise.bonus * promise.price / item.price).sum();
            if reward > 0.0 {
                let bounds = most_service(fitting, i, reward, decisions, prices);
                most.iter_mut().zip(bounds).for_each(|(most, bound)| *most += item.weight * bound);
                most_alone[i] = bounds[0] / reward * item.unit;
            }
        }
        // A little less, so that rounding in the sums proves nothing.
        let wanted = |promise: &Promise| promise.wanted * (1.0 - 1e-5);
        let earned: f64 = self.all.iter().map(|promise| promise.bonus * promise.price * wanted(promise)).sum();
        most.iter().any(|most| most * problem.money < earned)
            || self.all.iter().any(|promise| most_alone[promise.items.clone()].iter().sum::<f64>() < wanted(promise))
    }
}
