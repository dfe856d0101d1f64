//! A bound on the service that any plan can give, which holds even where customers wait and service is not concave.
//!
//! As in the certificate, prices on capacity split the plant into products. Where customers wait, a period's service
//! depends only on the supply so far, so each product splits further, into one search along a line for each period.

use super::certificate::{most_at_cost, price_routes};
use crate::demand::Sample;
use crate::kernel::{Cut, Kernel, Terms};
use crate::solve::fitting::Fitting;

/// Any prices give a bound. The solver's own are a guess at the best, so these multiples of them are tried.
pub(super) const PRICE_MULTIPLES: [f64; 10] = [0.0, 0.125, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 4.0, 8.0];
pub(super) type Bounds = [f64; PRICE_MULTIPLES.len()];

/// For each multiple of `prices`: a bound on `reward` times the item's units served on time, less what their
/// capacity costs. Money is in the item's own units.
pub(super) fn most_service(fitting: &Fitting, index: usize, reward: f64, decisions: &[f64], prices: &[f64]) -> Bounds {
    let (problem, sample) = (&fitting.problem, &fitting.samples[index]);
    let (terms, zeros) = (&problem.items[index].terms, || vec![0.0; problem.periods]);
    let (mut cost, mut ceiling) = (zeros(), zeros());
    price_routes(problem, index, decisions, prices, 0.0, &mut cost, &mut ceiling);
    if terms.backorder.is_some() {
        return most_where_customers_wait(sample, terms.stock, reward, cost, &ceiling);
    }
    let terms = Terms { margin: zeros(), holding: zeros(), end_value: 0.0, bonus: reward, ..terms.clone() };
    let (mut production, mut cut) = (zeros(), Cut::flat(problem.periods));
    problem.production(index, decisions, &mut production);
    Kernel::default().tangent(sample, &terms, &production, 0.01, &mut cut);
    PRICE_MULTIPLES.map(|multiple| {
        let cost: Vec<f64> = cost.iter().map(|cost| multiple * cost).collect();
        most_at_cost(&cut, &Cut::never_short(sample, &terms), &cost, &ceiling, true)
    })
}

fn most_where_customers_wait(sample: &Sample, stock: f64, reward: f64, mut cost: Vec<f64>, ceiling: &[f64]) -> Bounds {
    // A unit made earlier serves at least as well, so none need cost more than an earlier one.
    (1..cost.len()).for_each(|t| cost[t] = cost[t].min(cost[t - 1]));
    let paths: Vec<Vec<f64>> = (0..sample.paths()).map(|path| sample.path(path)).collect();
    let (mut ordered, mut most_made, mut bounds) = (vec![-stock; paths.len()], 0.0, Bounds::default());
    let share = reward / paths.len() as f64;
    for t in 0..cost.len() {
        most_made += ceiling[t];
        // On each path, service starts to rise once earlier orders are covered, and stops once this period's are.
        let mut turns = vec![(0.0, 0.0), (most_made, 0.0)];
        for (ordered, path) in ordered.iter_mut().zip(&paths) {
            turns.extend([(*ordered, share), (*ordered + path[t], -share)]);
            *ordered += path[t];
        }
        turns.sort_by(|a, b| a.0.total_cmp(&b.0));
        let cost_of_supply = cost[t] - cost.get(t + 1).unwrap_or(&0.0);
        let (mut best, mut served, mut slope, mut last) = (Bounds::default(), 0.0, 0.0, 0.0);
        for (made, turn) in turns.into_iter().take_while(|turn| turn.0 <= most_made) {
            (served, slope, last) = (served + slope * (made - last), slope + turn, made);
            for (best, multiple) in best.iter_mut().zip(PRICE_MULTIPLES).filter(|_| made >= 0.0) {
                *best = best.max(served - multiple * cost_of_supply * made);
            }
        }
        bounds.iter_mut().zip(best).for_each(|(bound, best)| *bound += best);
    }
    bounds
}

#[test]
fn no_plan_serves_more_than_the_bound_and_the_best_on_a_grid_comes_close() {
    use crate::{math::Purpose, scenario::Scenario, solve::Problem};

    for (stock, waits) in [(0.0, true), (0.7, true), (-0.6, true), (0.3, false)] {
        let mut product = serde_json::json!({
            "name": "P", "usage": {"M": 1}, "initial_stock": stock, "demand": {"kind": "gamma", "mean": 1, "cv": 0.4},
        });
        if waits {
            product["backorder_cost"] = 1.into();
        }
        let scenario =
            serde_json::json!({"periods": 2, "machines": [{"name": "M", "capacity": 2}], "products": [product]});
        let plant = serde_json::from_value::<Scenario>(scenario).unwrap().validate().unwrap();
        let fitting = Fitting::new(&plant, Problem::new(&plant), Purpose::Fit(0), 256);
        let (prices, step) = ([0.6, 0.3], fitting.problem.most(0, 0) / 40.0);
        let plans = || (0..41 * 41).map(|k| [f64::from(k / 41) * step, f64::from(k % 41) * step]);
        for (k, multiple) in PRICE_MULTIPLES.into_iter().enumerate() {
            let worth = |plan: &[f64; 2]| fitting.outcome(0, plan).on_time - multiple * crate::math::dot(plan, &prices);
            let best = plans().max_by(|a, b| worth(a).total_cmp(&worth(b))).unwrap();
            let slack = most_service(&fitting, 0, 1.0, &best, &prices)[k] - worth(&best);
            // Where prices make production barely worth while, periods taken one by one disagree, and the bound is looser.
            assert!(slack > -1e-5 && (slack < 0.1 || multiple > 1.0), "stock {stock}, multiple {multiple}: {slack}");
        }
    }
}
