//! Proof of how good a plan is on its sample, by Lagrangian relaxation of capacity.
//!
//! ```text
//! best profit <= prices · capacity + Σ over items of max over x of (profit(x) - what x pays at those prices)
//! ```
//!
//! A cut that nowhere slopes above the item's cheapest way to make a unit bounds that maximum by its constant term.

use crate::math::{Amount, Matrix};
use crate::model::Unmet;
use crate::optimise::problem::ScaledProblem;
use crate::optimise::sample_average::SampleAverageProblem;
use crate::simulate::Cut;

/// A cut for each item and a price for each capacity row, from one step or averaged over many.
#[derive(Clone)]
pub(super) struct DualEstimate {
    pub cuts: Vec<Cut>,
    pub prices: Matrix,
}

pub(super) struct DualBound {
    pub bound: f64,
    /// How much more each item could earn at these prices, in its own units.
    pub item_gaps: Vec<f64>,
}

impl DualEstimate {
    pub fn empty(problem: &ScaledProblem) -> Self {
        Self { cuts: vec![Cut::flat(problem.periods); problem.items.len()], prices: problem.no_prices() }
    }

    /// An average of cuts is a cut, and its slope settles sooner than theirs.
    pub fn blend_in(&mut self, latest: &Self, share: f64) {
        let blend = |average: &mut [f64], latest: &[f64]| {
            for (average, latest) in average.iter_mut().zip(latest) {
                *average += share * (latest - *average);
            }
        };
        blend(self.prices.values_mut(), latest.prices.values());
        for (average, latest) in self.cuts.iter_mut().zip(&latest.cuts) {
            blend(&mut average.slope, &latest.slope);
            blend(&mut average.offset, &latest.offset);
        }
    }

    /// `items` have their lowest-sloping cuts. `profits` are the items' own for `decisions`, before machine costs.
    pub fn bound(
        &self,
        problem: &ScaledProblem,
        items: &mut [(PricedItem, Cut)],
        decisions: &Matrix,
        profits: &[f64],
    ) -> DualBound {
        let Self { cuts, prices } = self;
        let mut proof =
            DualBound { bound: problem.worth_of_capacity(prices), item_gaps: Vec::with_capacity(items.len()) };
        for (i, (item, (priced, floor))) in problem.items.iter().zip(&mut *items).enumerate() {
            let paid = priced.set_prices(problem, i, decisions, prices, true);
            let most = priced.most_profit(&cuts[i], floor, item.economics.unmet());
            proof.bound += item.weight * most;
            proof.item_gaps.push(most - (profits[i] - paid));
        }
        proof
    }
}

/// An item that may buy capacity at given prices. Its lists are by the period in which units arrive.
#[derive(Clone)]
pub(in crate::optimise) struct PricedItem {
    /// On the cheapest of its routes.
    pub unit_cost: Vec<f64>,
    /// What some best plan does not exceed, besides what is given.
    pub ceiling: Vec<f64>,
    /// Receipts, and what locked starts bring.
    given: Vec<f64>,
    /// Of those starts, at the least.
    cost_of_locks: f64,
}

impl PricedItem {
    /// It has no costs until it is given prices.
    pub fn new(saa: &SampleAverageProblem, index: usize) -> Self {
        let problem = &saa.problem;
        let item = &problem.items[index];
        let mut priced = Self::buying_at(vec![0.0; problem.periods]);
        priced.ceiling.fill(0.0);
        for r in item.routes.clone() {
            for (t, most) in problem.ceilings(r, saa.samples[index].peak) {
                priced.ceiling.get_mut(t + item.lead_time).into_iter().for_each(|ceiling| *ceiling += most);
            }
        }
        for t in 0..problem.periods {
            let locked = item.pipeline().start_for(t).and_then(|start| item.fixed_start(start));
            priced.given[t] = item.receipts_in(t) + locked.unwrap_or(0.0);
            if locked.is_some() {
                priced.ceiling[t] = 0.0;
            }
        }
        priced
    }

    /// Returns what `decisions` pay at them.
    pub fn set_prices(
        &mut self,
        problem: &ScaledProblem,
        index: usize,
        decisions: &Matrix,
        prices: &Matrix,
        pays_machine_costs: bool,
    ) -> f64 {
        let item = &problem.items[index];
        let mut paid = 0.0;
        self.unit_cost.fill(f64::INFINITY);
        for r in item.routes.clone() {
            let route = &problem.routes[r];
            let per_price = route.load / item.weight;
            for (t, cheapest) in self.unit_cost.iter_mut().enumerate() {
                let machine_cost = if pays_machine_costs { route.cost[t] } else { 0.0 };
                let cost = machine_cost + prices[(route.machine, t)] * per_price;
                *cheapest = cheapest.least(cost);
                paid += cost * decisions[(r, t)];
            }
        }
        let locks = item.fixed_starts.iter().zip(&self.unit_cost);
        self.cost_of_locks = locks.map(|(start, cost)| start.unwrap_or(0.0) * cost).sum();
        // The costs that come round to the front are of arrivals whose ceiling is 0.
        self.unit_cost.rotate_right(item.lead_time.min(problem.periods));
        paid
    }

    /// One that may buy any number of units at these prices.
    pub fn buying_at(unit_cost: Vec<f64>) -> Self {
        // Finite, so that it makes nothing of an excess of exactly 0.
        let ceiling = vec![f64::from(f32::MAX); unit_cost.len()];
        Self { ceiling, given: vec![0.0; unit_cost.len()], unit_cost, cost_of_locks: 0.0 }
    }

    /// A bound on profit less the cost of production.
    ///
    /// Where `cut` slopes above the cost, it is mixed with `floor`, the lowest-sloping cut. With lost sales
    /// the mix may differ by period, as long as the cut's share never rises from one period to the next.
    pub fn most_profit(&self, cut: &Cut, floor: &Cut, unmet: Unmet) -> f64 {
        let Self { unit_cost, ceiling, given, cost_of_locks } = self;
        let excess = |t: usize, slope: f64| (slope - unit_cost[t]).max(0.0) * ceiling[t];
        let allowed_share = |t: usize| {
            let (rise, room) = (cut.slope[t] - floor.slope[t], unit_cost[t] - floor.slope[t]);
            if rise > room && rise > 0.0 && ceiling[t] > 0.0 { (room / rise).max(0.0) } else { 1.0 }
        };
        let mut share = match unmet {
            Unmet::Lost => 1.0,
            Unmet::Backordered => (0..unit_cost.len()).map(allowed_share).fold(1.0, f64::min),
        };
        let (mut mixed, mut unmixed) = (0.0, 0.0);
        for t in 0..unit_cost.len() {
            share = share.min(allowed_share(t));
            // Mixing to exactly the cost leaves rounding, which a vast ceiling must not magnify.
            let [of_cut, of_floor] = [cut, floor].map(|line| line.offset[t] + line.slope[t] * given[t]);
            mixed += of_floor + share * (of_cut - of_floor) + excess(t, floor.slope[t]);
            unmixed += of_cut + excess(t, cut.slope[t]);
        }
        f64::min(mixed, unmixed) - cost_of_locks
    }
}
