//! The forward pass alone, for exact profits path by path.

use super::{Terms, lane_sum};
use crate::demand::Sample;
use crate::math::{TILE_PATHS, Tile};
use wide::f32x4;

/// Means over the sample's paths.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Outcome {
    /// Includes the service bonus, and not what the machines cost.
    pub profit: f64,
    /// Units delivered in the period that they were asked for.
    pub on_time: f64,
}

/// Also adds `weight` times each path's profit to `by_path`, if given.
pub(crate) fn simulate(
    sample: &Sample,
    terms: &Terms,
    production: &[f64],
    by_path: Option<(&mut [f64], f64)>,
) -> Outcome {
    if terms.backorder.is_some() {
        run::<true>(sample, terms, production, by_path)
    } else {
        run::<false>(sample, terms, production, by_path)
    }
}

/// See [`Terms::swamped`].
pub(crate) fn chances_swamped(sample: &Sample, stock: f64, production: &[f64]) -> Vec<f64> {
    let mut chances = vec![0.0; production.len()];
    for block in sample.blocks() {
        let mut backlog = Tile::of(f32x4::splat(-stock as f32));
        for ((chance, made), demand) in chances.iter_mut().zip(production).zip(block) {
            backlog = backlog - f32x4::splat(*made as f32);
            *chance += lane_sum((backlog.mask_above(f32x4::ZERO) & f32x4::ONE).folded()) / sample.paths() as f64;
            backlog = backlog + *demand;
        }
    }
    chances
}

#[inline(never)]
fn run<const WAITS: bool>(
    sample: &Sample,
    terms: &Terms,
    production: &[f64],
    mut by_path: Option<(&mut [f64], f64)>,
) -> Outcome {
    let lanes = |value: f64| f32x4::splat(value as f32);
    let periods: Vec<[f32x4; 4]> = (0..terms.periods())
        .map(|t| {
            let (margin, waiting) = match &terms.backorder {
                Some(_) => (terms.margin[t], terms.waiting_charge(t)),
                None => (terms.margin[t] + terms.bonus, 0.0),
            };
            [production[t], margin, terms.surplus_cost(t), waiting].map(lanes)
        })
        .collect();
    let mut total = Outcome::default();
    for (index, block) in sample.blocks().enumerate() {
        let (mut stock, mut backlog) =
            (Tile::of(lanes(terms.stock.max(0.0))), Tile::of(lanes((-terms.stock).max(0.0))));
        let (mut profit, mut on_time) = (Tile::default(), f32x4::ZERO);
        for (&[made, margin, holding, waiting], demand) in periods.iter().zip(block) {
            let (available, wanted) = (stock + made, if WAITS { *demand + backlog } else { *demand });
            let delivered = available.at_most(wanted);
            stock = available - delivered;
            profit = profit + (delivered * margin - stock * holding);
            on_time += if WAITS { (delivered - backlog).at_least(f32x4::ZERO) } else { delivered }.folded();
            if WAITS {
                backlog = wanted - delivered;
                profit = profit - backlog * waiting;
            }
        }
        total.profit += lane_sum(profit.folded());
        total.on_time += lane_sum(on_time);
        if let Some((totals, weight)) = &mut by_path {
            (0..TILE_PATHS).for_each(|path| totals[index * TILE_PATHS + path] += *weight * profit.path(path));
        }
    }
    let paths = sample.paths() as f64;
    Outcome { profit: total.profit / paths, on_time: total.on_time / paths }
}
