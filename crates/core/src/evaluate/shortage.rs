//! Why a plan leaves demand unmet.

use super::report::Report;
use crate::model::{Method, Plan, Plant, is_full};

/// A fill rate above this shows as 100.0%.
const NO_SHORTAGE: f64 = 0.9995;
/// A machine holds a product back if a unit's capacity there is worth more than this share of its margin.
const TIGHT_SHARE_OF_MARGIN: f64 = 0.005;
/// A component with less than this share of a period's use to spare has none.
const NONE_TO_SPARE: f64 = 1e-3;

/// Why some of a product's demand goes unmet.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shortage {
    /// Next to no demand is missed.
    None,
    /// In these periods more would be made, but all of the product's machines are full.
    NoCapacity(Vec<usize>),
    /// There is room, but another unit would cost more than it is likely to earn.
    NotWorthTheStock,
    /// For these periods more would be started, but a machine that one of its steps or components needs is full.
    #[non_exhaustive]
    Machine {
        /// Its position in the plant's machines.
        machine: usize,
        /// Those of the demand that is missed.
        periods: Vec<usize>,
    },
    /// For these periods more would be started, but no more of a component can be there in time.
    #[non_exhaustive]
    Material {
        /// Its position in the plant's products.
        component: usize,
        /// Those of the demand that is missed.
        periods: Vec<usize>,
    },
    /// Nothing that is started now arrives by these periods.
    TooLate(Vec<usize>),
    /// What would arrive in these periods is locked.
    Locked(Vec<usize>),
}

/// What keeps one more unit from arriving in a period.
#[derive(Clone, Copy, PartialEq)]
enum Obstacle {
    Machine(usize),
    Material(usize),
    TooLate,
    Locked,
}

impl Report {
    /// Why SBO's plan leaves some of this product's demand unmet. `None` if SBO did not finish, or there is no such
    /// product.
    pub fn shortage(&self, index: usize) -> Option<Shortage> {
        self.shortages_of(index..index.saturating_add(1), None)?.pop()
    }

    /// The [`shortage`](Self::shortage) of every product, much sooner than one by one.
    pub fn shortages(&self) -> Option<Vec<Shortage>> {
        self.shortages_of(0..self.plant.products.len(), None)
    }

    /// As [`shortages`](Self::shortages), in just one period for each product.
    #[doc(hidden)]
    pub fn shortages_in(&self, periods: &[usize]) -> Option<Vec<Shortage>> {
        self.shortages_of(0..self.plant.products.len(), Some(periods))
    }

    fn shortages_of(&self, products: std::ops::Range<usize>, only: Option<&[usize]>) -> Option<Vec<Shortage>> {
        let (values, sbo, plant) = (self.capacity_value()?, self.result(Method::Sbo)?, &self.plant);
        let obstacles = plant.has_stages().then(|| obstacles(plant, &sbo.solution.plan, values));
        let shortage = |i: usize| {
            let (product, score) = (plant.products.get(i)?, &sbo.score.products[i]);
            if score.fill_rate.mean > NO_SHORTAGE {
                return Some(Shortage::None);
            }
            let only = only.and_then(|periods| periods.get(i).copied());
            if let Some(obstacles) = &obstacles {
                let missed = if product.backorder.is_some() { &score.backlog } else { &score.lost_sales };
                return Some(only.map_or_else(|| main_cause(&obstacles[i], missed), |t| cause_in(&obstacles[i], t)));
            }
            let is_tight = |&t: &usize| {
                let least_value = TIGHT_SHARE_OF_MARGIN * product.margin[t];
                product.routes.iter().all(|route| values[route.machine][t] * route.usage > least_value)
            };
            let tight: Vec<usize> = only.map_or(0..plant.horizon(), |t| t..t + 1).filter(is_tight).collect();
            Some(if tight.is_empty() { Shortage::NotWorthTheStock } else { Shortage::NoCapacity(tight) })
        };
        products.map(shortage).collect()
    }
}

/// By product and period of arrival. `values` are those of capacity.
fn obstacles(plant: &Plant, plan: &Plan, values: &[Vec<f64>]) -> Vec<Vec<Option<Obstacle>>> {
    let (load, taken, periods) = (plan.load(plant), plan.consumption(plant), plant.horizon());
    let is_tight = |m: usize, t: usize| {
        let limit = plant.machines[m].limit(t);
        limit == 0.0
            || (values[m][t] > 0.0 && is_full(load[m][t], plant.machines[m].capacity[t].max(f64::MIN_POSITIVE)))
    };
    let (mut obstacles, mut to_users) = (vec![Vec::new(); taken.len()], vec![Vec::new(); taken.len()]);
    for i in plant.bottom_up() {
        let (product, sourcing) = (&plant.products[i], &plant.products[i].sourcing);
        let obstacle = |t: usize| {
            let Some(start) = t.checked_sub(sourcing.lead_time) else { return Some(Obstacle::TooLate) };
            let full_step =
                product.steps().find(|step| step.clone().all(|r| is_tight(product.routes[r].machine, start)));
            let from_below = sourcing.components.iter().filter_map(|own| to_users[own.product][start]);
            let from_below: Vec<Obstacle> = from_below.collect();
            (sourcing.lock_in(start).map(|_| Obstacle::Locked))
                .or(from_below.iter().copied().find(|own| matches!(own, Obstacle::Material(_))))
                .or(full_step.map(|step| Obstacle::Machine(product.routes[step.start].machine)))
                .or(from_below.first().copied())
        };
        obstacles[i] = (0..periods).map(obstacle).collect();
        // One more unit taken now has to be replaced by the time that its stock next runs out.
        let (free, usual) = (plan.free_stock(plant, i, &taken[i]), taken[i].iter().sum::<f64>() / periods as f64);
        let passed_on = |t: usize| {
            let runs_out = (t..periods).find(|&later| free[later] <= NONE_TO_SPARE * usual)?;
            obstacles[i][runs_out].map(|own| {
                if matches!(own, Obstacle::TooLate | Obstacle::Locked) { Obstacle::Material(i) } else { own }
            })
        };
        to_users[i] = (0..periods).map(passed_on).collect();
    }
    obstacles
}

/// The obstacle in whose periods most is missed.
fn main_cause(obstacles: &[Option<Obstacle>], missed: &[f64]) -> Shortage {
    let periods_of =
        |cause: Option<Obstacle>| (0..missed.len()).filter(move |&t| obstacles[t] == cause && missed[t] > 0.0);
    let total = |cause: &Option<Obstacle>| periods_of(*cause).map(|t| missed[t]).sum::<f64>();
    let cause = obstacles.iter().copied().max_by(|a, b| total(a).total_cmp(&total(b))).flatten();
    as_shortage(cause, periods_of(cause).collect())
}

/// Where nothing more can arrive in a period, it could have come earlier. A lock that forbids that is the deeper cause.
fn cause_in(obstacles: &[Option<Obstacle>], period: usize) -> Shortage {
    let mut blocked = (0..=period).rev().take_while(|t| obstacles[*t].is_some());
    let deepest = blocked.find(|t| obstacles[*t] == Some(Obstacle::Locked)).unwrap_or(period);
    as_shortage(obstacles[deepest], vec![deepest])
}

fn as_shortage(cause: Option<Obstacle>, periods: Vec<usize>) -> Shortage {
    match cause {
        None => Shortage::NotWorthTheStock,
        Some(Obstacle::Machine(machine)) => Shortage::Machine { machine, periods },
        Some(Obstacle::Material(component)) => Shortage::Material { component, periods },
        Some(Obstacle::TooLate) => Shortage::TooLate(periods),
        Some(Obstacle::Locked) => Shortage::Locked(periods),
    }
}
