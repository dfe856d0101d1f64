//! Proof of how good a plan is on its sample.
//!
//! Put any prices on capacity and the plant falls apart into products. No plan earns more than capacity is
//! worth at those prices plus the most that each product could earn paying them. A cut that nowhere slopes
//! above the product's cheapest way to make a unit bounds that most by its constant term.

use crate::kernel::Cut;
use crate::solve::fitting::Fitting;
use crate::solve::problem::Problem;

/// Cuts and prices, from one step or averaged over many.
#[derive(Clone)]
pub(super) struct Evidence {
    pub cuts: Vec<Cut>,
    pub prices: Vec<f64>,
}

impl Evidence {
    pub fn empty(problem: &Problem) -> Self {
        Self {
            cuts: vec![Cut::flat(problem.periods); problem.items.len()],
            prices: vec![0.0; problem.machines.len() * problem.periods],
        }
    }

    /// An average of cuts is a cut, and its slope settles sooner than theirs.
    pub fn blend_in(&mut self, latest: &Evidence, share: f64) {
        let blend =
            |old: &mut [f64], new: &[f64]| old.iter_mut().zip(new).for_each(|(old, new)| *old += share * (new - *old));
        blend(&mut self.prices, &latest.prices);
        for (old, new) in self.cuts.iter_mut().zip(&latest.cuts) {
            blend(&mut old.slope, &new.slope);
            blend(&mut old.offset, &new.offset);
        }
    }

    /// `profits` are the items' own for `decisions`, before machine costs.
    pub fn certify(&self, fitting: &Fitting, decisions: &[f64], profits: &[f64]) -> Certificate {
        let problem = &fitting.problem;
        let periods = problem.periods;
        let mut bound = problem.worth_of_capacity(&self.prices);
        let (mut cheapest, mut ceiling) = (vec![0.0; periods], vec![0.0; periods]);
        let item_gap = |i: usize| {
            let item = &problem.items[i];
            let paid = price_routes(problem, i, decisions, &self.prices, 1.0, &mut cheapest, &mut ceiling);
            let by_period = item.terms.backorder.is_none();
            let most = most_at_cost(&self.cuts[i], &fitting.never_short(i), &cheapest, &ceiling, by_period);
            bound += item.weight * most;
            most - (profits[i] - paid)
        };
        let item_gaps = (0..problem.items.len()).map(item_gap).collect();
        Certificate { bound, item_gaps }
    }
}

pub(super) struct Certificate {
    pub bound: f64,
    /// How much more each item could earn at these prices, in its own units.
    pub item_gaps: Vec<f64>,
}

/// Finds, by period, the item's cheapest way to make a unit and the most that it could make. A unit pays `prices`
/// for capacity, and `cost_share` of the machine's own cost. Returns what `decisions` pay.
pub(super) fn price_routes(
    problem: &Problem,
    index: usize,
    decisions: &[f64],
    prices: &[f64],
    cost_share: f64,
    cheapest: &mut [f64],
    ceiling: &mut [f64],
) -> f64 {
    let (item, periods, mut paid) = (&problem.items[index], problem.periods, 0.0);
    cheapest.fill(f64::INFINITY);
    ceiling.fill(0.0);
    for r in item.routes.clone() {
        let route = &problem.routes[r];
        for t in 0..periods {
            let cost = cost_share * route.cost[t] + prices[route.machine * periods + t] * route.load / item.weight;
            cheapest[t] = f64::min(cheapest[t], cost);
            ceiling[t] += problem.most(r, t);
            paid += cost * decisions[r * periods + t];
        }
    }
    paid
}

/// A bound on profit less `cost` times production, for production up to `ceiling`.
///
/// Where the cut slopes above the cost, it is mixed with `floor`, the lowest-sloping cut. With lost sales
/// the mix may differ by period, as long as the cut's share never rises from one period to the next.
pub(super) fn most_at_cost(cut: &Cut, floor: &Cut, cost: &[f64], ceiling: &[f64], by_period: bool) -> f64 {
    let excess = |t: usize, slope: f64| (slope - cost[t]).max(0.0) * ceiling[t];
    let allowed_share = |t: usize| {
        let (rise, room) = (cut.slope[t] - floor.slope[t], cost[t] - floor.slope[t]);
        if rise > room && rise > 0.0 && ceiling[t] > 0.0 { (room / rise).max(0.0) } else { 1.0 }
    };
    let mut share = if by_period { 1.0 } else { (0..cost.len()).map(allowed_share).fold(1.0, f64::min) };
    let (mut mixed, mut unmixed) = (0.0, 0.0);
    for t in 0..cost.len() {
        share = share.min(allowed_share(t));
        let mix = |own: f64, floor: f64| floor + share * (own - floor);
        // Mixing to exactly the cost leaves rounding, which a vast ceiling must not magnify.
        mixed += mix(cut.offset[t], floor.offset[t]) + excess(t, floor.slope[t]);
        unmixed += cut.offset[t] + excess(t, cut.slope[t]);
    }
    f64::min(mixed, unmixed)
}
