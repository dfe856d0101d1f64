//! The stock balance on every path of a sample, for exact profits without a gradient.

use super::economics::Economics;
use crate::demand::Sample;
use crate::math::{Amount, TILE_PATHS, Tile, lane_sum};
use crate::model::{Inventory, Rates, Unmet};
use wide::f32x4;

/// Means over a sample's paths.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SampleMeans {
    /// Includes the service bonus, and not what the machines cost.
    pub profit: f64,
    /// Units delivered in the period that they were asked for.
    pub on_time: f64,
}

pub(crate) fn simulate(sample: &Sample, economics: &Economics, production: &[f64]) -> SampleMeans {
    let mut total = SampleMeans::default();
    for_each_block(sample, economics, production, |_, profit, on_time| {
        total.profit += lane_sum(profit.folded());
        total.on_time += lane_sum(on_time);
    });
    let paths = sample.paths() as f64;
    SampleMeans { profit: total.profit / paths, on_time: total.on_time / paths }
}

/// Adds `weight` times each path's profit to `totals`.
pub(crate) fn add_path_profits(
    sample: &Sample,
    economics: &Economics,
    production: &[f64],
    weight: f64,
    totals: &mut [f64],
) {
    for_each_block(sample, economics, production, |block, profit, _| {
        for (path, total) in totals[block * TILE_PATHS..][..TILE_PATHS].iter_mut().enumerate() {
            *total += weight * profit.path(path);
        }
    });
}

/// See [`Economics::backlog_probability`].
pub(crate) fn backlog_probabilities(sample: &Sample, economics: &Economics, production: &[f64]) -> Vec<f64> {
    let mut probabilities = vec![0.0; production.len()];
    for block in sample.blocks() {
        let mut inventory = Inventory::<Tile>::at(economics.opening);
        for (t, &demand) in block.iter().enumerate() {
            let made = Tile::splat(production[t]);
            let is_still_owed = inventory.backlog.mask_above(made) & f32x4::ONE;
            probabilities[t] += lane_sum(is_still_owed.folded()) / sample.paths() as f64;
            inventory = inventory.meet(made, demand, Unmet::Backordered).closing;
        }
    }
    probabilities
}

/// Gives `visit` each block's number, its paths' profits, and their units on time.
#[inline(always)]
fn for_each_block(
    sample: &Sample,
    economics: &Economics,
    production: &[f64],
    mut visit: impl FnMut(usize, Tile, f32x4),
) {
    let in_lanes = |t: usize| {
        let Rates { margin, holding, backorder } = economics.rates(t);
        [production[t], margin, holding, backorder].map(|value| f32x4::splat(value as f32))
    };
    let periods: Vec<[f32x4; 4]> = (0..economics.periods()).map(in_lanes).collect();
    let opening = Inventory::at(economics.opening);
    for (index, block) in sample.blocks().enumerate() {
        // A constant in each arm, so that lost sales are compiled without a backlog.
        let (profit, on_time) = match economics.unmet() {
            Unmet::Lost => run_block(opening, &periods, block, Unmet::Lost),
            Unmet::Backordered => run_block(opening, &periods, block, Unmet::Backordered),
        };
        visit(index, profit, on_time);
    }
}

#[inline(always)]
fn run_block(mut inventory: Inventory<Tile>, periods: &[[f32x4; 4]], block: &[Tile], unmet: Unmet) -> (Tile, f32x4) {
    let (mut profit, mut on_time) = (Tile::default(), f32x4::ZERO);
    for (&[made, margin, holding, backorder], &demand) in periods.iter().zip(block) {
        let rates = Rates { margin: Tile::of(margin), holding: Tile::of(holding), backorder: Tile::of(backorder) };
        let flows = inventory.meet(Tile::of(made), demand, unmet);
        profit = profit + rates.profit(&flows, unmet);
        on_time += flows.on_time.folded();
        inventory = flows.closing;
    }
    (profit, on_time)
}
