//! A bound on the service that any plan can give, which holds even where customers wait and service is not concave.
//!
//! As in the dual bound, prices on capacity split the plant into products. Where customers wait, a period's service
//! depends only on the supply so far, so each product splits further, into one search along a line for each period.

use crate::demand::Sample;
use crate::math::Matrix;
use crate::model::{Opening, Unmet};
use crate::optimise::coupled::CoupledEngine;
use crate::optimise::gradient::PricedItem;
use crate::optimise::optimiser::Optimiser;
use crate::optimise::problem::ScaledProblem;
use crate::optimise::sample_average::SampleAverageProblem;
use crate::optimise::stopping::StoppingRule;
use crate::simulate::{Cut, Economics, Kernel, Rounding};

/// Any prices give a bound. The solver's own are a guess at the best, so these multiples of them are tried.
pub(super) const PRICE_MULTIPLES: [f64; 10] = [0.0, 0.125, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 4.0, 8.0];
/// A little, so that a plan which sits on a corner gets a slope from between the corner's two sides.
const SMOOTHING: f64 = 0.01;

/// It mostly ends far sooner, as the bound falls below the target.
const PROOF_EFFORT: StoppingRule = StoppingRule { tolerance: 2e-5, max_steps: 4000 };

pub(super) type Bounds = [f64; PRICE_MULTIPLES.len()];

/// For each multiple of `prices`: a bound on `reward` times the item's units served on time, less what their
/// capacity costs. Money is in the item's own units, and `production` is its own under `decisions`.
pub(super) fn most_service(
    saa: &SampleAverageProblem,
    item: usize,
    reward: f64,
    decisions: &Matrix,
    production: &[f64],
    prices: &Matrix,
) -> Bounds {
    let (problem, sample) = (&saa.problem, &saa.samples[item]);
    let economics = &problem.items[item].economics;
    let mut priced = PricedItem::new(saa, item);
    priced.set_prices(problem, item, decisions, prices, false);
    if economics.unmet() == Unmet::Backordered {
        return most_with_backorders(sample, economics.opening, reward, priced);
    }
    let zeros = || vec![0.0; problem.periods];
    let service_only = Economics { margin: zeros(), holding: zeros(), service_bonus: reward, ..economics.clone() };
    let (mut cut, floor) = (Cut::flat(problem.periods), Cut::never_short(sample, &service_only));
    Kernel::default().rounded_tangent(sample, &service_only, production, &mut Rounding::new(SMOOTHING), &mut cut);
    PRICE_MULTIPLES.map(|multiple| {
        let mut repriced = priced.clone();
        for cost in &mut repriced.unit_cost {
            *cost *= multiple;
        }
        repriced.most_profit(&cut, &floor, Unmet::Lost)
    })
}

/// Whether no plan for a plant with stages earns `wanted` from service alone, at a `bonus` for each item's units on time.
/// Customers are taken as lost, which can only raise that.
pub(super) fn serves_less_with_stages(saa: &SampleAverageProblem, bonus: impl Fn(usize) -> f64, wanted: f64) -> bool {
    let mut plant = saa.problem.plant.clone();
    for machine in &mut plant.machines {
        machine.cost.iter_mut().chain(&mut machine.overtime_cost).for_each(|cost| *cost = 0.0);
    }
    for (i, product) in plant.products.iter_mut().enumerate() {
        product.margin.fill(bonus(i));
        product.holding.fill(0.0);
        product.sourcing.unit_cost.clear();
        (product.end_value, product.backorder) = (0.0, None);
    }
    // Waiting orders still set the items' units, so that the samples fit.
    let mut problem = ScaledProblem::new(&plant);
    problem.set_opening(&Opening {
        positions: plant.products.iter().map(|own| own.initial_stock.max(0.0)).collect(),
        ..Opening::of(&plant)
    });
    let mut service = SampleAverageProblem { problem, samples: saa.samples.clone() };
    let mut engine = CoupledEngine::new(&service.problem, service.problem.just_in_time(), PROOF_EFFORT, false);
    let wanted = wanted / service.problem.money;
    while engine.step(&mut service).is_none()
        && (engine.incumbent().objective..=engine.incumbent().bound).contains(&wanted)
    {}
    engine.incumbent().bound < wanted
}

fn most_with_backorders(sample: &Sample, opening: f64, reward: f64, priced: PricedItem) -> Bounds {
    // A unit made earlier serves at least as well, so none need cost more than an earlier one.
    let mut cost = priced.unit_cost;
    for t in 1..cost.len() {
        cost[t] = cost[t].min(cost[t - 1]);
    }
    let paths: Vec<Vec<f64>> = (0..sample.paths()).map(|path| sample.path(path)).collect();
    let (mut ordered, mut most_made, mut bounds) = (vec![-opening; paths.len()], 0.0, Bounds::default());
    let share = reward / paths.len() as f64;
    for t in 0..cost.len() {
        most_made += priced.ceiling[t];
        // On each path, service starts to rise once earlier orders are covered, and stops once this period's are.
        let mut breakpoints = vec![(0.0, 0.0), (most_made, 0.0)];
        for (ordered, path) in ordered.iter_mut().zip(&paths) {
            breakpoints.extend([(*ordered, share), (*ordered + path[t], -share)]);
            *ordered += path[t];
        }
        breakpoints.sort_by(|a, b| a.0.total_cmp(&b.0));
        breakpoints.retain(|(made, _)| *made <= most_made);
        let best = best_along(&breakpoints, cost[t] - cost.get(t + 1).unwrap_or(&0.0));
        for (bound, best) in bounds.iter_mut().zip(best) {
            *bound += best;
        }
    }
    bounds
}

/// The most that a piecewise linear reward less a linear cost can be, for a supply of 0 or more. Each breakpoint is a
/// supply and the change of slope there.
fn best_along(breakpoints: &[(f64, f64)], cost_of_supply: f64) -> Bounds {
    let (mut best, mut served, mut slope, mut last) = (Bounds::default(), 0.0, 0.0, 0.0);
    for &(made, turn) in breakpoints {
        (served, slope, last) = (served + slope * (made - last), slope + turn, made);
        if made >= 0.0 {
            for (best, multiple) in best.iter_mut().zip(PRICE_MULTIPLES) {
                *best = best.max(served - multiple * cost_of_supply * made);
            }
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{Purpose, dot};
    use crate::scenario::Scenario;
    use serde_json::json;

    #[test]
    fn no_plan_serves_more_than_the_bound_and_the_best_on_a_grid_comes_close() {
        for (stock, waits) in [(0.0, true), (0.7, true), (-0.6, true), (0.3, false)] {
            let product = json!({
                "name": "P", "usage": {"M": 1}, "initial_stock": stock, "backorder_cost": waits.then_some(1),
                "demand": {"kind": "gamma", "mean": 1, "cv": 0.4},
            });
            let scenario = json!({"periods": 2, "machines": [{"name": "M", "capacity": 2}], "products": [product]});
            let plant = serde_json::from_value::<Scenario>(scenario).unwrap().validate().unwrap();
            let saa = SampleAverageProblem::new(&plant, Purpose::Fit(0), 256);
            let (prices, step) = ([0.6, 0.3], saa.problem.most(0, 0) / 40.0);
            let plans = || (0..41 * 41).map(|k| [f64::from(k / 41) * step, f64::from(k % 41) * step]);
            let as_row = |values: [f64; 2]| Matrix::from_fn(1, 2, |_, t| values[t]);
            for (k, multiple) in PRICE_MULTIPLES.into_iter().enumerate() {
                let worth = |plan: &[f64; 2]| saa.simulate(0, plan).on_time - multiple * dot(plan, &prices);
                let best = plans().max_by(|a, b| worth(a).total_cmp(&worth(b))).unwrap();
                let slack = most_service(&saa, 0, 1.0, &as_row(best), &best, &as_row(prices))[k] - worth(&best);
                // Where prices make production barely worth while, periods taken one by one disagree, and the bound is
                // looser.
                assert!(
                    slack > -1e-5 && (slack < 0.1 || multiple > 1.0),
                    "stock {stock}, multiple {multiple}: {slack}"
                );
            }
        }
    }
}
