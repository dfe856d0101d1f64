//! A history with its oddities found, and treated unless the planner has overruled that.

use super::{gaps, jumps};
use crate::scenario::{Oddity, ProductHistory};
use serde::{Deserialize, Serialize};

/// With stock for less than this share of a period, its sales say too little to be scaled up.
const LEAST_SHARE_IN_STOCK: f64 = 0.5;
/// Such a period is judged by this many on either side that had stock, and by the same time a cycle before.
const NEIGHBOURS: usize = 3;
/// Demand is intermittent if more than this share of periods have none: Syntetos and Boylan's mean interval of 1.32.
const INTERMITTENT_SHARE: f64 = 0.24;

/// One oddity in one product's history.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// What it is.
    pub kind: Oddity,
    /// Where it is or begins, counted in the history from 0.
    pub period: usize,
    /// For a spike or a shift, the factor by which it exceeds the usual; otherwise how many periods it concerns.
    pub size: f64,
    /// Whether it was left untreated.
    pub is_overruled: bool,
}

pub(super) struct Cleaned {
    /// Never negative. `None` where a period says nothing of demand to come.
    pub values: Vec<Option<f64>>,
    pub findings: Vec<Finding>,
    pub is_dormant: bool,
}

impl Cleaned {
    /// `plant_start` is the first period after any stray dates.
    pub fn new(history: &ProductHistory, plant_start: usize, cycle: Option<usize>) -> Self {
        // A period of net returns counts as no demand, since demand cannot be negative.
        let values = history.demand.iter().map(|value| value.map(|value| value.max(0.0))).collect();
        let mut own = Self { values, findings: Vec::new(), is_dormant: false };
        let treats = |own: &mut Self, kind: Oddity, period: usize, size: f64| {
            let is_overruled = history.overruled.contains(&kind);
            own.findings.push(Finding { kind, period, size, is_overruled });
            !is_overruled
        };

        let stray = own.values[..plant_start].iter().position(|value| *value > Some(0.0));
        if stray.is_none_or(|period| treats(&mut own, Oddity::StrayDate, period, plant_start as f64)) {
            own.values[..plant_start].fill(None);
        }
        let stock_outs = Vec::from_iter((0..history.out_of_stock.len()).filter(|t| history.out_of_stock[*t] > 0.0));
        if stock_outs.first().is_some_and(|first| treats(&mut own, Oddity::StockOut, *first, stock_outs.len() as f64)) {
            own.make_up_for_stock_outs(&stock_outs, &history.out_of_stock, cycle);
        }
        if let Some(start) = gaps::launch(&own.values, cycle)
            && treats(&mut own, Oddity::Launch, start, start as f64)
        {
            own.values[..start].fill(None);
        }
        if let Some(end) = gaps::dormancy(&own.values, cycle) {
            own.is_dormant = treats(&mut own, Oddity::Dormant, end, (history.demand.len() - end) as f64);
            return own;
        }
        if own.is_intermittent() {
            return own;
        }
        for (period, factor) in jumps::spikes(&own.values, cycle) {
            if treats(&mut own, Oddity::Spike, period, factor) {
                own.values[period] = None;
            }
        }
        if let Some((period, factor)) = jumps::level_shift(&own.values)
            && treats(&mut own, Oddity::LevelShift, period, factor)
        {
            // Scaled to the new level, the earlier periods still show the season and the spread.
            own.values[..period].iter_mut().flatten().for_each(|value| *value *= factor);
        }
        own
    }

    pub fn known(&self) -> impl Iterator<Item = f64> + Clone {
        self.values.iter().flatten().copied()
    }

    pub fn is_intermittent(&self) -> bool {
        self.known().filter(|value| *value == 0.0).count() as f64 > INTERMITTENT_SHARE * self.known().count() as f64
    }

    fn make_up_for_stock_outs(&mut self, periods: &[usize], out_of_stock: &[f64], cycle: Option<usize>) {
        for &t in periods {
            let had_stock = |other: usize| self.values[other].filter(|_| out_of_stock[other] == 0.0);
            let around = (0..t).rev().filter_map(had_stock).take(NEIGHBOURS);
            let around = Vec::from_iter(around.chain((t..self.values.len()).filter_map(had_stock).take(NEIGHBOURS)));
            let (usual, in_stock) = (around.iter().sum::<f64>() / around.len().max(1) as f64, 1.0 - out_of_stock[t]);
            let usual =
                cycle.and_then(|cycle| self.values[t.checked_sub(cycle)?]).map_or(usual, |then| then.max(usual));
            self.values[t] = match self.values[t] {
                Some(sold) if in_stock >= LEAST_SHARE_IN_STOCK => Some(sold / in_stock),
                // What was sold is only a floor, and says something only if it is above the usual.
                sold => sold.filter(|sold| *sold > usual),
            };
        }
    }
}
