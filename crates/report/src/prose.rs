//! Results in a planner's words, shared by the page and the command.

use crate::figures::{count, interval, money, percent, percent_at_most, quantity};
use crate::lots;
use crate::periods::listed;
use crate::reliability::is_negligible;
pub use crate::reminders::reminders;
use crate::table::{Cell, Table};
use hedgeplan_core::insight::Shortage;
use hedgeplan_core::study::{Horizon, Outcome, Row};
use hedgeplan_core::{Estimate, Method, MethodResult, Plant, Report, SafetyRule, Status};

/// A gap of this share of the costs that a plan decides says more about the bound than about the plan.
const LOOSE_BOUND: f64 = 0.5;

/// "earns 20 ± 3 more than", "earns 20 ± 3 less than", or that no difference shows.
pub(crate) fn versus(
    subject: &str,
    baseline: &str,
    gain: Estimate,
    baseline_profit: Estimate,
    currency: &str,
) -> String {
    if is_negligible(gain, baseline_profit) {
        return format!(
            "There is no clear difference between {subject} and {baseline} ({}).",
            money(&interval(gain), currency)
        );
    }
    let share = gain.mean.abs() / baseline_profit.mean;
    let share =
        if baseline_profit.low() > 0.0 && share >= 0.0005 { format!(" ({})", percent(share)) } else { String::new() };
    let (first, rest) = subject.split_at(1);
    let direction = if gain.mean > 0.0 { "more" } else { "less" };
    format!(
        "{}{rest} earns {}{share} {direction} than {baseline}.",
        first.to_ascii_uppercase(),
        money(&interval(gain.scaled(gain.mean.signum())), currency)
    )
}

pub(crate) fn phrase(method: Method) -> &'static str {
    match method {
        Method::Det => "planning to the forecast",
        Method::Sbo => "planning for uncertainty",
        Method::Dis => "the three-point plan",
        Method::Safety => "the forecast plus safety stock",
        Method::Target => "planning to the fill-rate target",
        _ => "your own plan",
    }
}

/// What planning for uncertainty gains over another method, if both were scored.
pub fn gain_over(report: &Report, baseline: Method) -> Option<String> {
    Some(gain_sentence(
        baseline,
        report.gain(Method::Sbo, baseline)?,
        report.result(baseline)?.score.profit,
        &report.plant.currency,
    ))
}

fn gain_sentence(baseline: Method, gain: Estimate, baseline_profit: Estimate, currency: &str) -> String {
    versus(phrase(Method::Sbo), phrase(baseline), gain, baseline_profit, currency)
}

pub fn what_was_scored(report: &Report) -> String {
    format!(
        "Each plan was held unchanged for the whole horizon of {}, against the same {} that none of them was fitted to. \
         ± marks a 95% interval.",
        count(report.plant.periods.len(), "period"),
        count(report.scoring_paths, "simulated future"),
    )
}

/// How the solver ended, and how near the best its plan is.
pub fn quality(result: &MethodResult) -> String {
    let solution = &result.solution;
    let Some(engine) = solution.engine else { return "Taken as given.".into() };
    let model = if solution.paths == 0 {
        "the forecast".to_owned()
    } else {
        format!("its {}", count(solution.paths, "sampled future"))
    };
    let mut text = format!("Engine: {}.", engine.label());
    if solution.status != Status::Converged {
        text += &format!(" Status: {}.", solution.status.explanation());
        text.extend(solution.status.advice().map(|advice| format!(" {advice}")));
    }
    if let Some(gap) = solution.gap() {
        text += &match solution.gap_in_costs() {
            None => format!(" Proven within {} of the best plan for {model}.", percent_at_most(gap)),
            Some(in_costs) => gap_with_lots(gap, in_costs, &model),
        };
    }
    if solution.polish_steps > 0 {
        text += " Then polished on the exact expectation, which takes the sample's noise out of the quantities.";
    }
    if let Some(gap) = result.optimality_gap {
        let [likely, most] = [gap.mean, gap.high()].map(|money| percent_at_most(solution.share_of_profit(money)));
        text += &format!(
            " The best plan for the true demand would earn about {likely} more, and with 95% confidence no more than {most}."
        );
    }
    text + &safety_stock(solution.safety_rule)
}

/// A sentence that follows another, or nothing.
pub(crate) fn safety_stock(rule: Option<SafetyRule>) -> String {
    match rule {
        Some(SafetyRule::ServiceLevel(level)) => format!(" Safety stock for a service level of {}.", percent(level)),
        Some(SafetyRule::Cover(periods)) => format!(" Safety stock covers {} periods of forecast.", quantity(periods)),
        _ => String::new(),
    }
}

/// A share of profit can look small and still be most of what lots cost, so both are given.
fn gap_with_lots(of_profit: f64, of_costs: f64, model: &str) -> String {
    let in_costs = match of_costs < LOOSE_BOUND {
        true => {
            format!(", which is {} of what this one pays for set-ups, stock and overtime.", percent_at_most(of_costs))
        }
        false => ". That bound is loose: it counts little or none of what lots must cost.".into(),
    };
    format!(" No plan for {model} earns over {} more{in_costs}", percent_at_most(of_profit))
}

pub fn bottleneck(report: &Report) -> Option<String> {
    report.result(Method::Sbo)?.solution.capacity_value.as_ref()?;
    let finding = match report.bottleneck() {
        None => "No machine is a bottleneck: more capacity would earn nothing.".into(),
        Some(bottleneck) => format!(
            "{} is the bottleneck{}. One more unit of its capacity would earn about {} in {}, and {} if added to every period.",
            report.plant.machines[bottleneck.machine].name,
            match &bottleneck.equals.iter().map(|other| report.plant.machines[*other].name.clone()).collect::<Vec<_>>()
                [..]
            {
                [] => String::new(),
                equals => format!(", together with {}", crate::figures::some_of(equals)),
            },
            money(&quantity(bottleneck.best_value), &report.plant.currency),
            crate::figures::period_name(&report.plant.periods[bottleneck.best_period]),
            money(&quantity(bottleneck.total_value), &report.plant.currency),
        ),
    };
    let caveat = " This holds for the present pattern of runs: much more capacity may allow a better one.";
    Some(finding + if lots::has_setups_or_lot_sizes(&report.plant) { caveat } else { "" })
}

fn shortage(plant: &Plant, shortage: &Shortage) -> String {
    let when = |periods: &[usize]| listed(plant, periods);
    match shortage {
        Shortage::NoCapacity(periods) => format!("No capacity: its machines are full in {}", when(periods)),
        Shortage::Machine { machine, periods, .. } => {
            format!("No capacity: {} is full, for {}", plant.machines[*machine].name, when(periods))
        }
        Shortage::Material { component, periods, .. } => {
            format!(
                "No material: no more {} can be there in time, for {}",
                plant.products[*component].name,
                when(periods)
            )
        }
        Shortage::TooLate(periods) => format!("Too late: nothing started now arrives by {}", when(periods)),
        Shortage::Locked(periods) => format!("Locked: what arrives in {} is already decided", when(periods)),
        Shortage::NotWorthTheStock => {
            "Not worth the stock: there is room, but more would cost more than it earns".into()
        }
        _ => "Not short".into(),
    }
}

pub fn shortage_table(report: &Report) -> Option<Table> {
    let (plant, scores) = (&report.plant, &report.result(Method::Sbo)?.score.products);
    let row = |(i, cause): (usize, Shortage)| {
        vec![
            Cell::text(&plant.products[i].name),
            Cell::Share(scores[i].fill_rate.mean),
            Cell::text(shortage(plant, &cause)),
        ]
    };
    let has_stages = plant.has_stages();
    let is_listed = |(i, _): &(usize, Shortage)| !has_stages || plant.products[*i].is_sold();
    let rows = report.shortages()?.into_iter().enumerate().filter(is_listed).map(row).collect();
    Some(Table { rows, ..Table::new("Why products run short", ["Product", "Fill rate", "Reason"]) })
}

/// Whether the fill-rate targets are met, and at what cost.
pub fn promise(report: &Report) -> Option<String> {
    let kept = report.result(Method::Target)?;
    let rate = |rate: Estimate| format!("{} ± {}", percent(rate.mean), percent_at_most(rate.half_width));
    // Of the products with a target of their own, the one that fares worst against it speaks for them all.
    let own = report.plant.products.iter().zip(&kept.score.products);
    let own = own.filter_map(|(product, score)| {
        Some((score.fill_rate.mean - product.fill_rate_target?, &product.name, score.fill_rate))
    });
    let own = own
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, name, fill_rate)| format!("{} of the demand for {name}, and ", rate(fill_rate)));
    let serves = format!("serves {}{} of all demand on time.", own.unwrap_or_default(), rate(kept.score.fill_rate));
    let opening = match kept.solution.status {
        Status::TargetUnreachable => {
            let waits = report.plant.products.iter().any(|product| product.backorder.is_some());
            let limits =
                if report.plant.has_stages() { "Capacity, lead times and locks make" } else { "Capacity makes" };
            let best = if waits { "plan found" } else { "that can be reached" };
            format!("{limits} the target impossible. The best {best} {serves}")
        }
        status if status.is_solved() && kept.keeps_promises(&report.plant) => {
            format!("The target can be met: this plan {serves}")
        }
        status if status.is_solved() => {
            format!("The target is not quite met on fresh demand: this plan {serves}")
        }
        status => format!("The search {}. Its plan {serves}", status.explanation()),
    };
    let cost = report.gain(Method::Sbo, Method::Target).zip(report.result(Method::Sbo)).map(|(cost, free)| {
        if cost.low() > 5e-4 * free.score.profit.mean.abs() {
            format!(
                " It costs {} of profit, against the most profitable plan, which serves {}.",
                money(&interval(cost), &report.plant.currency),
                percent(free.score.fill_rate.mean)
            )
        } else {
            " It costs next to nothing against the most profitable plan.".to_owned()
        }
    });
    Some(opening + &cost.unwrap_or_default())
}

/// Where planning for uncertainty loses its lead when the forecast is wrong.
pub fn wrong_forecast(rows: &[Row]) -> Option<String> {
    let wrong = |method| crate::tables::planned_wrongly(rows, method);
    let behind = wrong(Method::Sbo)
        .zip(wrong(Method::Det))
        .filter(|(sbo, det)| sbo.summary.profit.high() < det.summary.profit.low());
    let cases: Vec<&str> = behind.map(|(sbo, _)| sbo.group.as_str()).collect();
    wrong(Method::Det).next().map(|_| match cases.is_empty() {
        true => "In none of these cases does planning for uncertainty clearly earn less than planning to the forecast."
            .into(),
        false => {
            format!("Planning for uncertainty earns less than planning to the forecast here: {}.", cases.join("; "))
        }
    })
}

/// `None` means that it was skipped.
pub fn ceiling(profit: Option<Estimate>) -> String {
    match profit {
        Some(profit) => format!("Knowing demand in advance would earn {}. No plan can expect more.", interval(profit)),
        None => "The perfect-information ceiling was skipped: it needs a plan for every simulated future, which \
                 takes too long for a large plant, or one with set-ups or minimum lots."
            .into(),
    }
}

pub fn rolling_gain(outcome: &Outcome) -> Option<String> {
    let baseline = outcome.summaries.iter().find(|summary| summary.method == Method::Det)?;
    Some(gain_sentence(Method::Det, outcome.gain(Method::Sbo, Method::Det)?, baseline.profit, ""))
}

/// What a study's profits are the profits of.
pub fn horizon(horizon: Horizon) -> String {
    let scored = match horizon {
        Horizon::Rolling(periods) => format!(
            "Each plan is made again every period from the actual stock. Up to the first {} are scored, and stock left then earns no margin",
            count(periods, "period")
        ),
        _ => "Each plan is held unchanged for the whole horizon".into(),
    };
    format!("{scored}. All methods meet the same demand, which none was fitted to. ± marks a 95% interval.")
}
