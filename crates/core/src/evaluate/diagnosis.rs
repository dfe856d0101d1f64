//! Finding the warnings that a plant and its plans deserve.

use super::result::MethodResult;
use super::warning::Warning;
use crate::demand::Demand;
use crate::methods::cutting_planes_can_solve;
use crate::model::{EngineChoice, Method, Plant, Solution, Status, is_breach};

/// Three points may fall this far short of the forecast unremarked; at the paper's cv of 1 they fall 2.6% short.
const NOTABLE_BIAS: f64 = 0.05;
/// A plan may earn this share less than it expects unremarked, which is above the default precision of a sample.
const NOTABLE_LETDOWN: f64 = 0.05;

pub(crate) fn warnings_about_plans(plant: &Plant, solutions: &[Solution]) -> Vec<Warning> {
    let mut warnings = Vec::from_iter(not_concave(plant));
    if plant.options.engine == EngineChoice::CuttingPlane && !cutting_planes_can_solve(plant) {
        warnings.push(Warning::TooLargeForCuttingPlanes);
    }
    for solution @ &Solution { method, status, .. } in solutions {
        if !matches!(status, Status::Converged | Status::Given | Status::NotConcave | Status::Stopped) {
            warnings.push(Warning::Unfinished { method, status });
        }
        match method {
            Method::Dis => warnings.extend(three_point_bias(plant)),
            Method::Own => warnings.extend(over_capacity(plant, solution)),
            _ => {}
        }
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
    let mut over = cells.filter(|&(m, t)| is_breach(load[m][t], plant.machines[m].capacity[t]));
    let (m, t) = over.next()?;
    Some(Warning::OwnPlanOverCapacity {
        machine: plant.machines[m].name.clone(),
        period: plant.periods[t].clone(),
        load: load[m][t],
        capacity: plant.machines[m].capacity[t],
        others: over.count(),
    })
}

/// SBO should earn about what it expects. Far less means that rare demand, absent from its sample, is very costly.
fn has_missed_tail(MethodResult { solution, score, .. }: &MethodResult) -> bool {
    let letdown = solution.share_of_profit(solution.fitted_profit - score.profit.high());
    solution.method == Method::Sbo && solution.status == Status::Converged && letdown > NOTABLE_LETDOWN
}
