//! The gradient of expected profit without a sample, by carrying a distribution forward on a grid.
//!
//! With `X` all supply so far, all sales so far are `C[t] = min(C[t-1] + demand[t], X[t])` and stock is `X[t] - C[t]`.
//! So each period is one convolution, after which whatever lies above `X[t]` falls onto it. Backward, `saving[t](c)` is
//! the cost of delay that one more unit sold by period t saves, and more supply sells one where the period ran out.
//! When customers wait, nothing falls, and only the chance that supply covers all orders is needed.

use super::economics::Economics;
use super::window::{Window, edge_of, split};
use crate::demand::Masses;
use crate::math::Convolver;
use crate::model::Unmet;

/// One product's demand. A period that has none is `None`.
pub(crate) struct DemandGrid {
    /// Between its points, in the product's unit.
    pub spacing: f64,
    pub by_period: Vec<Option<Masses>>,
}

/// Scratch space. Supply is counted in points throughout.
#[derive(Default)]
pub(crate) struct Expectation {
    convolver: Convolver,
    supply: Vec<f64>,
    /// The distribution of all sales or orders so far: before the first period, and after each.
    sold: Vec<Window>,
    /// By period.
    runs_out: Vec<f32>,
    saving: Window,
    passed_back: Window,
}

impl Expectation {
    /// By period: what one more unit adds to expected profit.
    pub fn slope(&mut self, demand: &DemandGrid, economics: &Economics, production: &[f64], slope: &mut [f64]) {
        let running_total = |total: &mut f64, made: &f64| {
            *total += made;
            Some(*total / demand.spacing)
        };
        self.supply.clear();
        self.supply.extend(production.iter().scan(economics.opening, running_total));
        self.carry_forward(demand, economics.unmet());
        let mut worth = 0.0;
        for t in (0..production.len()).rev() {
            let runs_out = f64::from(self.runs_out[t]);
            worth += match economics.unmet() {
                Unmet::Lost => runs_out * self.carry_back(demand, economics, t) - economics.surplus_cost(t),
                Unmet::Backordered => {
                    runs_out * economics.waiting_cost(t) - (1.0 - runs_out) * economics.surplus_cost(t)
                }
            };
            slope[t] = worth;
        }
    }

    fn carry_forward(&mut self, demand: &DemandGrid, unmet: Unmet) {
        let periods = self.supply.len();
        self.sold.resize_with(periods + 1, Window::default);
        self.sold[0].values.resize(1, 1.0);
        self.runs_out.clear();
        let mut has_had_demand = false;
        for (t, masses) in demand.by_period.iter().enumerate() {
            let (supply, [before, after]) =
                (self.supply[t], self.sold.get_disjoint_mut([t, t + 1]).expect("they differ"));
            has_had_demand |= masses.is_some();
            if let Some(Masses { first, reversed, .. }) = masses {
                let highest = edge_of(if unmet == Unmet::Lost { supply } else { self.supply[periods - 1] }).0;
                after.first = before.first + first;
                let length = (highest + 1).saturating_sub(after.first).min(before.values.len() + reversed.len() - 1);
                self.convolver.convolve(&before.values, reversed, length, &mut after.values);
            } else {
                after.first = before.first;
                after.values.clone_from(&before.values);
            }
            let can_run_out = masses.is_some() || (unmet == Unmet::Backordered && has_had_demand);
            // Where supply lies above all the rest, what is missing from 1 is only what was dropped.
            let can_run_out = can_run_out && (after.end() > edge_of(supply).0 || after.values.is_empty());
            let runs_out = if can_run_out { (1.0 - after.covered(supply)).max(0.0) } else { 0.0 };
            if can_run_out && unmet == Unmet::Lost {
                after.cut_at(supply);
                after.add(supply, runs_out);
            }
            after.trim();
            self.runs_out.push(runs_out);
        }
    }

    /// From the later period's saving to period `t`'s. Returns it at that period's supply.
    fn carry_back(&mut self, demand: &DemandGrid, economics: &Economics, t: usize) -> f64 {
        let (sold, saving, passed_back) = (&self.sold[t + 1], &mut self.saving, &mut self.passed_back);
        let length = sold.values.len().max(1);
        passed_back.values.clear();
        match demand.by_period.get(t + 1) {
            None => {
                saving.values.clear();
                saving.values.resize(length, 0.0);
            }
            Some(None) => saving.values = (sold.first..sold.first + length).map(|point| saving.at(point)).collect(),
            Some(Some(Masses { first, chances, .. })) => {
                passed_back.first = sold.first + first;
                let end = (passed_back.first + length + chances.len()).min(edge_of(self.supply[t + 1]).0 + 1);
                saving.copy_into(passed_back.first..end, &mut passed_back.values);
                passed_back.cut_at(self.supply[t + 1]);
                self.convolver.correlate(&passed_back.values, chances, length, &mut saving.values);
            }
        }
        saving.first = sold.first;
        let delay_cost = economics.margin[t] + economics.surplus_cost(t) - economics.margin.get(t + 1).unwrap_or(&0.0);
        saving.values.iter_mut().for_each(|value| *value += delay_cost as f32);
        let (below, share) = split(self.supply[t]);
        f64::from((1.0 - share) * saving.at(below) + share * saving.at(below + 1))
    }
}
