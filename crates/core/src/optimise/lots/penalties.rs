//! The search may break a rule on its way to a better plan, at a price that rises until it stops doing so.

use super::item::{Item, ItemRoute};
use crate::math::Matrix;

/// A price starts at this many periods of holding what it is for,
const FIRST_PRICE: f64 = 2.0;
/// and falls to no less than this many.
const LEAST_PRICE: f64 = 0.05;
/// It rises to at most this many times the worth of what it is for.
const HIGHEST_PRICE: f64 = 1e4;
/// A price that keeps moving one way moves up to this many times as fast, so that it soon finds its scale.
const LONGEST_STREAK: f64 = 5.0;
/// Among many runs, a price should hover at what capacity is worth, and so falls about as fast as it rises. Among a
/// few, it must mostly be kept, or no plan could be run. It falls half as fast among this many.
const CROWD: f64 = 20.0;

/// One price for each unit by which a rule is broken, by row and period.
pub(super) struct Penalties {
    pub prices: Matrix,
    /// The rounds for which each rule has been broken, or as a negative number kept.
    streaks: Matrix,
    rows: Vec<Scale>,
}

/// What sets one row's prices.
#[derive(Clone, Copy)]
struct Scale {
    /// The cost of holding a unit of what it limits, and that unit's worth.
    holding: f64,
    worth: f64,
    /// How many runs or products compete for it.
    crowd: usize,
}

impl Scale {
    fn highest(self) -> f64 {
        HIGHEST_PRICE * self.worth.max(self.holding)
    }
}

/// What happens to prices between rounds.
#[derive(Clone, Copy)]
pub(super) enum Adjustment {
    /// By these shares: up where the rule is broken, and down where it is kept.
    Step {
        rise: f64,
        fall: f64,
    },
    ToFirst,
    ToHighest,
}

impl Penalties {
    fn new(rows: Vec<Scale>, periods: usize) -> Self {
        let prices = Matrix::from_fn(rows.len(), periods, |row, _| FIRST_PRICE * rows[row].holding);
        Self { prices, streaks: Matrix::zeros(rows.len(), periods), rows }
    }

    /// By machine, for load over its limit.
    pub fn for_capacity(items: &[Item], routes: &[ItemRoute], routes_on: &[Vec<usize>], periods: usize) -> Self {
        let scale = |on: &Vec<usize>| {
            let per_capacity =
                |of: fn(&Item) -> f64| on.iter().map(move |&r| of(&items[routes[r].item]) / routes[r].usage);
            let holding = per_capacity(|item| item.usual_holding).sum::<f64>() / on.len().max(1) as f64;
            Scale { holding, worth: per_capacity(|item| item.worth).fold(0.0, f64::max), crowd: on.len() }
        };
        Self::new(routes_on.iter().map(scale).collect(), periods)
    }

    /// By product, for stock that is used before it is there. These start high: it is seldom a useful step.
    pub fn for_stock(items: &[Item], periods: usize) -> Self {
        let scale = |item: &Item| Scale { holding: item.worth, worth: item.worth, crowd: item.users.len() };
        Self::new(items.iter().map(scale).collect(), periods)
    }

    /// By product and then for the plant, for units short of a fill-rate target. Each run of theirs competes for it.
    pub fn for_service(items: &[Item], periods: usize) -> Self {
        let own = items.iter().map(|item| {
            // Service may have no margin, and must still outbid the runs that it needs.
            let cost = if item.usual_start > 0.0 { item.cost_of_a_run / item.usual_start } else { 0.0 };
            Scale {
                holding: item.usual_holding.max(cost / periods as f64),
                worth: item.worth.max(cost),
                crowd: periods,
            }
        });
        let together = |a: Scale, b: Scale| Scale {
            holding: a.holding.max(b.holding),
            worth: a.worth.max(b.worth),
            crowd: a.crowd + b.crowd,
        };
        Self::new(own.clone().chain(own.reduce(together)).collect(), 1)
    }

    pub fn highest(&self, row: usize) -> f64 {
        self.rows[row].highest()
    }

    pub fn adjust(&mut self, by: Adjustment, is_broken: impl Fn(usize, usize) -> bool) {
        for (row, scale) in self.rows.iter().enumerate() {
            let Adjustment::Step { rise, fall } = by else {
                let is_first = matches!(by, Adjustment::ToFirst);
                self.prices.row_mut(row).fill(if is_first { FIRST_PRICE * scale.holding } else { scale.highest() });
                continue;
            };
            let fall = fall * scale.crowd as f64 / (scale.crowd as f64 + CROWD);
            for (t, (price, streak)) in self.prices.row_mut(row).iter_mut().zip(self.streaks.row_mut(row)).enumerate() {
                if is_broken(row, t) {
                    *streak = (streak.max(0.0) + 1.0).min(LONGEST_STREAK);
                    *price = (*price * (1.0 + rise * *streak)).min(scale.highest());
                } else {
                    *streak = (streak.min(0.0) - 1.0).max(-LONGEST_STREAK);
                    *price = (*price / (1.0 - fall * *streak)).max(LEAST_PRICE * scale.holding);
                }
            }
        }
    }
}
