//! Proof of how good a plan is on its sample, by Lagrangian relaxation of capacity.
//!
//! ```text
//! best profit <= prices · capacity + Σ over items of max over x of (profit(x) - what x pays at those prices)
//! ```
//!
//! A cut that nowhere slopes above the item's cheapest way to make a unit bounds that maximum by its constant term.

use crate::math::Matrix;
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

    /// `profits` are the items' own for `decisions`, before machine costs.
    pub fn bound(&self, saa: &SampleAverageProblem, decisions: &Matrix, profits: &[f64]) -> DualBound {
        let problem = &saa.problem;
        let mut proof = DualBound { bound: problem.worth_of_capacity(&self.prices), item_gaps: Vec::new() };
        for (i, item) in problem.items.iter().enumerate() {
            let priced = PricedItem::new(problem, i, decisions, &self.prices, true);
            let most = priced.most_profit(&self.cuts[i], &saa.never_short(i), item.economics.unmet());
            proof.bound += item.weight * most;
            proof.item_gaps.push(most - (profits[i] - priced.paid));
        }
        proof
    }
}

/// An item that may buy capacity at given prices.
#[derive(Clone)]
pub(in crate::optimise) struct PricedItem {
    /// By period, on the cheapest of its routes.
    pub unit_cost: Vec<f64>,
    /// By period: the most that it could make with its machines to itself.
    pub ceiling: Vec<f64>,
    /// By the decisions that it was given.
    paid: f64,
}

impl PricedItem {
    pub fn new(
        problem: &ScaledProblem,
        index: usize,
        decisions: &Matrix,
        prices: &Matrix,
        pays_machine_costs: bool,
    ) -> Self {
        let (item, periods) = (&problem.items[index], problem.periods);
        let mut priced = Self { unit_cost: vec![f64::INFINITY; periods], ceiling: vec![0.0; periods], paid: 0.0 };
        for r in item.routes.clone() {
            let route = &problem.routes[r];
            for t in 0..periods {
                let machine_cost = if pays_machine_costs { route.cost[t] } else { 0.0 };
                let cost = machine_cost + prices[(route.machine, t)] * route.load / item.weight;
                priced.unit_cost[t] = priced.unit_cost[t].min(cost);
                priced.ceiling[t] += problem.most(r, t);
                priced.paid += cost * decisions[(r, t)];
            }
        }
        priced
    }

    /// One that may buy any number of units at these prices.
    pub fn buying_at(unit_cost: Vec<f64>) -> Self {
        // Finite, so that it makes nothing of an excess of exactly 0.
        Self { ceiling: vec![f64::from(f32::MAX); unit_cost.len()], unit_cost, paid: 0.0 }
    }

    /// A bound on profit less the cost of production.
    ///
    /// Where `cut` slopes above the cost, it is mixed with `floor`, the lowest-sloping cut. With lost sales
    /// the mix may differ by period, as long as the cut's share never rises from one period to the next.
    pub fn most_profit(&self, cut: &Cut, floor: &Cut, unmet: Unmet) -> f64 {
        let Self { unit_cost, ceiling, .. } = self;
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
            mixed += floor.offset[t] + share * (cut.offset[t] - floor.offset[t]) + excess(t, floor.slope[t]);
            unmixed += cut.offset[t] + excess(t, cut.slope[t]);
        }
        f64::min(mixed, unmixed)
    }
}
