//! What a planner should know before trusting a plan.

use crate::math::round_to_digits;
use crate::model::Plant;
use crate::scenario::EngineChoice;
use crate::solve::{Method, Solution, Status, cutting_planes_can_solve};

pub(crate) fn about(plant: &Plant, solutions: &[Solution]) -> Vec<String> {
    let mut warnings = Vec::from_iter(not_concave(plant));
    if plant.options.engine == EngineChoice::CuttingPlane && !cutting_planes_can_solve(plant) {
        warnings.push("This plant is too large for cutting planes, so the gradient engine ran instead.".into());
    }
    for solution in solutions {
        if !matches!(solution.status, Status::Converged | Status::Given | Status::NotConcave | Status::Stopped) {
            warnings.push(format!("{}: {}.", solution.method.label(), solution.status.explanation()));
        }
        match solution.method {
            Method::Dis => warnings.extend(three_point_bias(plant)),
            Method::Own => warnings.extend(breaches(plant, solution)),
            _ => {}
        }
    }
    warnings
}

fn and_others(others: usize) -> String {
    if others == 0 { String::new() } else { format!(" (and {others} more)") }
}

fn not_concave(plant: &Plant) -> Option<String> {
    let mut affected = plant.products.iter().filter_map(|product| Some((product, product.first_convex_period()?)));
    let (product, t) = affected.next()?;
    let cause = if t + 1 == plant.horizon() {
        "stock left at the end is worth more than selling it".to_owned()
    } else {
        format!("the margin rises faster than the holding cost after period {}", plant.periods[t])
    };
    Some(format!(
        "For \"{}\"{}, {cause}. Profit is then not concave: the plans are feasible and fairly scored, but a better one may exist.",
        product.name,
        and_others(affected.count()),
    ))
}

/// The points match the moments of log demand, so their own mean falls short. Said when it passes 5%.
fn three_point_bias(plant: &Plant) -> Option<String> {
    let demands = plant.products.iter().flat_map(|product| product.demand.iter().map(move |demand| (product, demand)));
    let cv = |demand: &crate::Demand| demand.sd() / demand.mean();
    let (product, demand) =
        demands.filter(|(_, demand)| demand.is_approximated()).max_by(|a, b| cv(a.1).total_cmp(&cv(b.1)))?;
    let shortfall = 100.0 * (1.0 - demand.as_three_points().mean() / demand.mean());
    (shortfall > 5.0).then(|| {
        format!(
            "The three points of DIS SBO average up to {shortfall:.0}% below the forecast (for \"{}\"), so that plan tends to make too little.",
            product.name
        )
    })
}

fn breaches(plant: &Plant, own: &Solution) -> Option<String> {
    let load = own.plan.load(plant);
    let cells = plant
        .machines
        .iter()
        .zip(&load)
        .flat_map(|(machine, load)| (0..load.len()).map(move |t| (machine, t, load[t])));
    let mut over = cells.filter(|(machine, t, load)| crate::insight::is_breach(*load, machine.capacity[*t]));
    let (machine, t, load) = over.next()?;
    Some(format!(
        "Your own plan exceeds capacity: it needs {} of \"{}\" in period {}, which has {}{}. It is scored as if it could be made.",
        round_to_digits(load, 7),
        machine.name,
        plant.periods[t],
        machine.capacity[t],
        and_others(over.count()),
    ))
}

/// SBO should earn about what it expects. Far less means that rare demand, absent from its sample, is very costly.
pub(crate) fn missed_tail(result: &crate::MethodResult) -> Option<String> {
    let solution = &result.solution;
    let letdown = solution.share_of_profit(solution.fitted_profit - result.score.profit.high());
    (solution.method == Method::Sbo && solution.status == Status::Converged && letdown > 0.05).then(|| {
        "SBO's plan earns much less on fresh demand than on its own sample, which missed rare but costly demand. \
         A larger first sample should give a better plan."
            .into()
    })
}

/// A target can hold on the sample and still fail on fresh demand, where it reaches beyond what the sample shows.
pub(crate) fn broken_promise(plant: &Plant, result: &crate::MethodResult) -> Option<String> {
    let was_met = result.solution.method == Method::Target && result.solution.status <= Status::NotConcave;
    (was_met && !result.keeps_promises(plant)).then(|| {
        "The fill-rate target holds on the plan's own sample, but not on fresh demand, which can be higher than any in \
         it. A larger first sample comes closer; if demand has no upper limit, no plan serves all of it."
            .into()
    })
}
