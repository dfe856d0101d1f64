//! Fill-rate targets, by the method of multipliers: service earns a bonus, raised until the target is met.

use super::reach::{PRICE_MULTIPLES, most_service};
use crate::kernel::chances_swamped;
use crate::plant::Plant;
use crate::solve::Status;
use crate::solve::fitting::Fitting;
use crate::solve::problem::Problem;
use std::ops::Range;

pub(crate) struct Promises(Vec<Promise>);

struct Promise {
    target: f64,
    items: Range<usize>,
    /// Expected demand over those items, in the planner's units.
    demand: f64,
    /// The money per unit that a bonus of 1 stands for.
    price: f64,
    bonus: f64,
    /// The bonus at the last settlement, and how sharply it responds to a miss since.
    base: f64,
    stiffness: f64,
    /// The shortfall, as a share of the shortage that the target allows.
    miss: f64,
    last_miss: f64,
}

/// At this many times its margin, a product's service is all that counts.
const LARGEST_BONUS: f64 = 1e3;
const ALLOWED_MISS: f64 = 0.002;
const SETTLED_CHANCE: f64 = 0.002;
/// Where customers wait, like products that share evenly can sit on a saddle. Earlier ones get this much preference.
const TILT: f64 = 0.01;

impl Promise {
    fn is_unreachable(&self) -> bool {
        self.base >= LARGEST_BONUS && self.miss > ALLOWED_MISS
    }

    fn is_settled(&self) -> bool {
        self.miss.abs() <= ALLOWED_MISS || (self.bonus == 0.0 && self.miss < 0.0) || self.is_unreachable()
    }
}

impl Promises {
    pub fn new(plant: &Plant, problem: &Problem) -> Self {
        let demand = |i: usize| (0..plant.horizon()).map(|t| plant.products[i].demand(t).expected()).sum::<f64>();
        let own = plant.products.iter().zip(0..).filter_map(|(product, i)| Some((product.fill_rate_target?, i..i + 1)));
        let promise = |(target, items): (f64, Range<usize>)| {
            let total: f64 = items.clone().map(demand).sum();
            let price = items.clone().map(|i| demand(i) * problem.items[i].price).sum::<f64>() / total;
            let promise = Promise {
                target,
                items,
                demand: total,
                price,
                bonus: 0.0,
                base: 0.0,
                stiffness: 1.0,
                miss: 0.0,
                last_miss: 0.0,
            };
            (total > 0.0).then_some(promise)
        };
        Self(
            own.chain(plant.fill_rate_target.map(|target| (target, 0..plant.products.len())))
                .filter_map(promise)
                .collect(),
        )
    }

    /// Sets each item's bonus from how far `decisions` miss the targets. Returns whether any changed.
    pub(super) fn reprice(&mut self, fitting: &mut Fitting, decisions: &[f64]) -> bool {
        let items = 0..fitting.problem.items.len();
        let on_time: Vec<f64> =
            items.map(|i| fitting.outcome(i, decisions).on_time * fitting.problem.items[i].unit).collect();
        fitting.problem.items.iter_mut().for_each(|item| item.terms.bonus = 0.0);
        let mut has_changed = false;
        for promise in &mut self.0 {
            let fill_rate = on_time[promise.items.clone()].iter().sum::<f64>() / promise.demand;
            promise.miss = (promise.target - fill_rate) / (1.0 - promise.target).max(0.005);
            let response = promise.stiffness * (0.2 + promise.base) * promise.miss;
            let bonus = (promise.base + response).clamp(0.0, LARGEST_BONUS.min(4.0 * (0.5 + promise.base)));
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
        let settled = self.0.iter().all(Promise::is_settled);
        for promise in &mut self.0 {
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
    pub(super) fn linearise(fitting: &mut Fitting, decisions: &[f64]) -> bool {
        let (mut production, mut has_moved) = (vec![0.0; fitting.problem.periods], false);
        for i in 0..fitting.samples.len() {
            fitting.problem.production(i, decisions, &mut production);
            let terms = &mut fitting.problem.items[i].terms;
            if terms.backorder.is_some() && terms.bonus > 0.0 {
                let chances = chances_swamped(&fitting.samples[i], terms.stock, &production);
                terms.swamped.resize(chances.len(), 0.0);
                if chances.iter().zip(&terms.swamped).any(|(new, old)| (new - old).abs() > SETTLED_CHANCE) {
                    (terms.swamped, has_moved) = (chances, true);
                }
            }
        }
        has_moved
    }

    pub(super) fn any_unreachable(&self) -> bool {
        self.0.iter().any(Promise::is_unreachable)
    }

    /// How a search that can raise service no further has ended. With lost sales its failure is proof. Where
    /// customers wait it is not, since clearing one product's backlog first can beat sharing evenly.
    pub(super) fn verdict(&self, fitting: &Fitting, decisions: &[f64], prices: &[f64]) -> Status {
        let items = &fitting.problem.items;
        let is_concave =
            |promise: &Promise| items[promise.items.clone()].iter().all(|item| item.terms.backorder.is_none());
        if !self.any_unreachable() {
            Status::Converged
        } else if self.0.iter().any(|promise| promise.is_unreachable() && is_concave(promise))
            || self.are_beyond_any_plan(fitting, decisions, prices)
        {
            Status::TargetUnreachable
        } else {
            Status::TargetMissed
        }
    }

    /// Whether the bonuses that the targets would earn are more than any plan can earn.
    fn are_beyond_any_plan(&self, fitting: &Fitting, decisions: &[f64], prices: &[f64]) -> bool {
        let problem = &fitting.problem;
        let mut most = PRICE_MULTIPLES.map(|multiple| multiple * problem.worth_of_capacity(prices));
        // By item: its units served on time with every machine to itself.
        let mut most_alone = vec![f64::INFINITY; problem.items.len()];
        for (i, item) in problem.items.iter().enumerate() {
            let own = self.0.iter().filter(|promise| promise.items.contains(&i));
            let reward = own.map(|promise| promise.bonus * promise.price / item.price).sum();
            if reward > 0.0 {
                let bounds = most_service(fitting, i, reward, decisions, prices);
                most.iter_mut().zip(bounds).for_each(|(most, bound)| *most += item.weight * bound);
                most_alone[i] = bounds[0] / reward * item.unit;
            }
        }
        let wanted = |promise: &Promise| promise.target * promise.demand;
        let earned: f64 = self.0.iter().map(|promise| promise.bonus * promise.price * wanted(promise)).sum();
        most.iter().any(|most| most * problem.money < earned)
            || self.0.iter().any(|promise| most_alone[promise.items.clone()].iter().sum::<f64>() < wanted(promise))
    }
}
