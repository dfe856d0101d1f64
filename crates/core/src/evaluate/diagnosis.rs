//! Finding the warnings that a plant and its plans deserve.

use super::result::MethodResult;
use super::warning::Warning;
use crate::demand::Demand;
use crate::methods::cutting_planes_can_solve;
use crate::model::{EngineChoice, Method, Plan, Plant, Solution, Status, StopRule, is_breach};
use crate::scenario::limits;

/// Three points may fall this far short of the forecast unremarked; at the paper's cv of 1 they fall 2.6% short.
const NOTABLE_BIAS: f64 = 0.05;
/// A plan may earn this share less than it expects unremarked, which is above the default precision of a sample.
const NOTABLE_LETDOWN: f64 = 0.05;

/// An own plan may lack this share of a component unremarked, as one copied in rounded figures does.
const NOTABLE_LACK: f64 = 1e-4;

pub(crate) fn warnings_about_plans(plant: &Plant, solutions: &[Solution]) -> Vec<Warning> {
    let mut warnings = Vec::from_iter(not_concave(plant));
    warnings.extend(short_horizon(plant));
    if plant.is_coupled() && (plant.options.engine != EngineChoice::Auto || plant.options.stop_rule != StopRule::Gap) {
        warnings.push(Warning::OwnEngineForStages);
    } else if plant.options.engine == EngineChoice::CuttingPlane && !cutting_planes_can_solve(plant) {
        warnings.push(Warning::TooLargeForCuttingPlanes);
    }
    for solution @ &Solution { method, status, .. } in solutions {
        if !matches!(
            status,
            Status::Converged | Status::Given | Status::NotConcave | Status::Stopped | Status::Unproven
        ) {
            warnings.push(Warning::Unfinished { method, status });
        }
        match method {
            Method::Dis => warnings.extend(three_point_bias(plant)),
            Method::Own => warnings.extend(
                [over_capacity(plant, solution), lacks_component(plant), breaks_lot_rule(plant)].into_iter().flatten(),
            ),
            _ => {}
        }
        warnings.extend(lock_not_kept(plant, solution));
    }
    warnings
}

pub(super) fn warnings_about_scores(plant: &Plant, results: &[MethodResult]) -> Vec<Warning> {
    let has_missed_target = |result: &MethodResult| {
        result.solution.method == Method::Target && result.solution.status.is_solved() && !result.keeps_promises(plant)
    };
    let missed_tail = results.iter().any(has_missed_tail).then_some(Warning::SampleMissedTail);
    let missed_target = results.iter().any(has_missed_target).then_some(Warning::TargetMissedOnFreshDemand);
    missed_tail.into_iter().chain(missed_target).collect()
}

fn not_concave(plant: &Plant) -> Option<Warning> {
    let mut affected = plant.products.iter().filter_map(|product| Some((product, product.first_convex_period()?)));
    let (product, t) = affected.next()?;
    let period = (t + 1 < plant.horizon()).then(|| plant.periods[t].clone());
    Some(Warning::NotConcave { product: product.name.clone(), period, others: affected.count() })
}

/// The points match the moments of log demand, so their own mean falls short, and the more so the wider the spread.
fn three_point_bias(plant: &Plant) -> Option<Warning> {
    let demands = plant.products.iter().flat_map(|product| product.demand.iter().map(move |demand| (product, demand)));
    let cv = |demand: &Demand| demand.sd() / demand.mean();
    let (product, demand) =
        demands.filter(|(_, demand)| demand.is_approximated()).max_by(|a, b| cv(a.1).total_cmp(&cv(b.1)))?;
    let shortfall = 1.0 - demand.as_three_points().mean() / demand.mean();
    (shortfall > NOTABLE_BIAS).then(|| Warning::ThreePointBias { product: product.name.clone(), shortfall })
}

fn over_capacity(plant: &Plant, own: &Solution) -> Option<Warning> {
    let load = own.plan.load(plant);
    let cells = (0..plant.machines.len()).flat_map(|m| (0..plant.horizon()).map(move |t| (m, t)));
    let mut over = cells.filter(|&(m, t)| is_breach(load[m][t], plant.machines[m].limit(t)));
    let (m, t) = over.next()?;
    Some(Warning::OwnPlanOverCapacity {
        machine: plant.machines[m].name.clone(),
        period: plant.periods[t].clone(),
        load: load[m][t],
        capacity: plant.machines[m].limit(t),
        others: over.count(),
    })
}

fn short_horizon(plant: &Plant) -> Option<Warning> {
    let (index, lead_time) = plant.cumulative_lead_times().into_iter().enumerate().rev().max_by_key(|(_, own)| *own)?;
    let (product, periods) = (plant.products[index].name.clone(), plant.horizon());
    let most_periods = limits::PERIODS.min(limits::PRODUCT_PERIODS / plant.products.len());
    (2 * lead_time > periods).then_some(Warning::ShortHorizon { product, lead_time, periods, most_periods })
}

fn lock_not_kept(plant: &Plant, solution: &Solution) -> Option<Warning> {
    let broken = plant.broken_locks(&solution.plan);
    let (product, period) = broken.first().map(|&(i, t)| (plant.products[i].name.clone(), plant.periods[t].clone()))?;
    Some(Warning::LockNotKept { method: solution.method, product, period, others: broken.len() - 1 })
}

fn lacks_component(plant: &Plant) -> Option<Warning> {
    let given = Plan::own(plant);
    let mut short = given.consumption(plant).into_iter().enumerate().filter_map(|(i, taken)| {
        let allowance = NOTABLE_LACK * taken.iter().sum::<f64>();
        Some((i, given.free_stock(plant, i, &taken).into_iter().position(|free| free < -allowance)?))
    });
    let (component, period) = short.next().map(|(i, t)| (plant.products[i].name.clone(), plant.periods[t].clone()))?;
    Some(Warning::OwnPlanLacksComponent { component, period, others: short.count() })
}

fn breaks_lot_rule(plant: &Plant) -> Option<Warning> {
    let given = Plan::own(plant);
    let starts = (0..plant.products.len())
        .flat_map(|i| given.production(i).into_iter().enumerate().map(move |(t, start)| (i, t, start)));
    let mut broken = starts.filter(|&(i, _, start)| !plant.products[i].lots.allows(start));
    let (i, t, quantity) = broken.next()?;
    let (product, period) = (plant.products[i].name.clone(), plant.periods[t].clone());
    Some(Warning::OwnPlanBreaksLotRule { product, period, quantity, others: broken.count() })
}

/// SBO should earn about what it expects. Far less means that rare demand, absent from its sample, is very costly.
fn has_missed_tail(MethodResult { solution, score, .. }: &MethodResult) -> bool {
    let letdown = solution.share_of_profit(solution.fitted_profit - score.profit.high());
    solution.method == Method::Sbo && solution.status == Status::Converged && letdown > NOTABLE_LETDOWN
}
