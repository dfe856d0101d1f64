//! Results as JSON for other programs. Fields may be added here, never renamed or removed.

use hedgeplan_core::insight::{Shortage, is_breach};
use hedgeplan_core::study::{Outcome, Row, Summary};
use hedgeplan_core::{Method, MethodResult, Plant, Report, SafetyRule};
use hedgeplan_report::lots;
use hedgeplan_report::tables::StudyKind;
use serde_json::{Value, json};

/// What `hedgeplan solve --json` prints; `with_log` adds each solver's log.
pub fn report(report: &Report, with_log: bool) -> Value {
    let results: Vec<Value> = report.results.iter().map(|result| method_result(report, result, with_log)).collect();
    json!({
        "name": report.plant.name,
        "periods": report.plant.periods,
        "scoring_paths": report.scoring_paths,
        "warnings": report.warnings,
        "results": results,
    })
}

fn method_result(report: &Report, result: &MethodResult, with_log: bool) -> Value {
    let (plant, MethodResult { solution, score, optimality_gap, .. }) = (&report.plant, result);
    let method = solution.method;
    let lines = plant.products.iter().enumerate().flat_map(|(i, product)| {
        product.routes.iter().enumerate().map(move |(r, route)| {
            without_nulls(json!({
                "product": product.name, "step": product.sourcing.has_steps.then_some(route.step + 1),
                "machine": plant.machines[route.machine].name, "quantity": solution.plan.quantities(i, r),
            }))
        })
    });
    let starts = plant.products.iter().enumerate().map(|(i, product)| {
        let quantity = solution.plan.production(i);
        let arrivals = plant.has_stages().then(|| product.sourcing.arrivals(&quantity));
        let setup_cost = product.lots.has_setups().then(|| lots::setup_costs(plant, &solution.plan, i));
        without_nulls(
            json!({"product": product.name, "quantity": quantity, "arrivals": arrivals, "setup_cost": setup_cost}),
        )
    });
    let shortages = (method == Method::Sbo).then(|| report.shortages()).flatten().unwrap_or_default();
    let products = plant.products.iter().zip(&score.products).enumerate().map(|(i, (product, own))| {
        let (shortage, short_of) = shortages.get(i).map(|shortage| cause(plant, shortage)).unzip();
        without_nulls(json!({
            "name": product.name, "expected_profit": own.profit, "fill_rate": own.fill_rate, "sales": own.sales,
            "lost_sales": own.lost_sales, "stock": own.stock, "backlog": product.backorder.as_ref().map(|_| &own.backlog),
            "shortage": shortage, "short_of": short_of,
        }))
    });
    let by_machine = |key: &str, rows: &[Vec<f64>]| -> Vec<Value> {
        plant.machines.iter().zip(rows).map(|(machine, row)| json!({"machine": machine.name, key: row})).collect()
    };
    let breaches = plant.machines.iter().zip(&score.load).flat_map(|(machine, load)| {
        let over = (0..load.len()).filter(|t| is_breach(load[*t], machine.limit(*t)));
        over.map(|t| json!({"machine": machine.name, "period": plant.periods[t], "load": load[t], "capacity": machine.limit(t)}))
    });
    let percentiles: serde_json::Map<String, Value> =
        [5, 25, 50, 75, 95].into_iter().map(|p| (format!("p{p}"), json!(score.percentile(p)))).collect();
    without_nulls(json!({
        "method": method,
        "status": solution.status,
        "engine": solution.engine,
        "solve_seconds": solution.seconds,
        "expected_profit": score.profit,
        "gain_over_det": report.gain(method, Method::Det),
        "gain_over_sbo": report.gain(method, Method::Sbo),
        "profit_percentiles": percentiles,
        "fill_rate": score.fill_rate,
        "average_stock": score.average_stock,
        "average_lost_sales": score.average_lost_sales,
        "fit": solution.engine.map(|_| without_nulls(json!({
            "objective": solution.fitted_profit, "bound": solution.bound, "gap": solution.gap(),
            "paths": solution.paths, "steps": solution.steps, "polish_steps": solution.polish_steps,
            "decided_costs": solution.decided_costs, "gap_in_costs": solution.gap_in_costs(),
        }))),
        "optimality_gap": optimality_gap,
        "safety_stock": solution.safety_rule.map(|rule| match rule {
            SafetyRule::ServiceLevel(level) => json!({"service_level": level}),
            SafetyRule::Cover(periods) => json!({"cover": periods}),
            _ => Value::Null,
        }),
        "plan": lines.collect::<Vec<_>>(),
        "starts": starts.collect::<Vec<_>>(),
        "products": products.collect::<Vec<_>>(),
        "machine_load": by_machine("load", &score.load),
        "runs": plant.has_lots().then(|| by_machine("count", &lots::runs(plant, &solution.plan))),
        "setup_load": plant.has_lots().then(|| by_machine("load", &solution.plan.setup_load(plant))),
        "overtime": hedgeplan_report::stages::overtime_used(plant, result).map(|used| by_machine("used", &used)),
        "capacity_value": solution.capacity_value.as_ref().map(|values| by_machine("value", values)),
        "capacity_breaches": (method == Method::Own).then(|| breaches.collect::<Vec<_>>()),
        "log": with_log.then_some(&solution.log),
    }))
}

/// Its name, and that of the machine or component.
fn cause<'a>(plant: &'a Plant, shortage: &Shortage) -> (&'static str, Option<&'a str>) {
    match *shortage {
        Shortage::NoCapacity(_) => ("no_capacity", None),
        Shortage::Machine { machine, .. } => ("no_capacity", Some(&plant.machines[machine].name)),
        Shortage::Material { component, .. } => ("no_material", Some(&plant.products[component].name)),
        Shortage::TooLate(_) => ("too_late", None),
        Shortage::Locked(_) => ("locked", None),
        Shortage::NotWorthTheStock => ("not_worth_the_stock", None),
        _ => ("none", None),
    }
}

fn without_nulls(mut object: Value) -> Value {
    if let Some(fields) = object.as_object_mut() {
        fields.retain(|_, value| !value.is_null());
    }
    object
}

fn summary(summary: &Summary) -> Value {
    json!({
        "method": summary.method,
        "status": summary.status,
        "solve_seconds": summary.seconds,
        "expected_profit": summary.profit,
        "average_stock": summary.average_stock,
        "average_lost_sales": summary.average_lost_sales,
        "fill_rate": summary.fill_rate,
        "stock_left": summary.stock_left,
    })
}

/// What `hedgeplan rolling --json` prints.
pub fn rolling(outcome: &Outcome) -> Value {
    let result = |each: &Summary| {
        let mut result = summary(each);
        result["gain_over_det"] = json!(outcome.gain(each.method, Method::Det));
        without_nulls(result)
    };
    let results: Vec<Value> = outcome.summaries.iter().map(result).collect();
    json!({"periods_scored": outcome.periods, "runs": outcome.runs, "warnings": outcome.warnings, "results": results})
}

#[doc(hidden)]
pub fn eased_lot_rules(rows: &[Row]) -> Value {
    let point = |row: &Row| {
        let mut point = summary(&row.summary);
        (point["case"], point["gain_over_today"]) = (json!(row.group), json!(row.gain));
        point
    };
    json!({"points": rows.iter().map(point).collect::<Vec<_>>()})
}

#[doc(hidden)]
pub fn study(kind: StudyKind, rows: &[Row]) -> Value {
    use StudyKind::*;
    let point = |row: &Row| {
        let mut point = summary(&row.summary);
        let (x, value, gain) = match kind {
            Ratio | Grid => ("ratio", json!(row.x), "gain_over_det"),
            WrongForecast => {
                ("forecast", json!(if row.x == 0.0 { "right" } else { "wrong" }), "gain_over_right_forecast")
            }
            SampleSize => ("paths", json!(row.x as u64), "gain_over_det"),
            Capacity => ("capacity_factor", json!(row.x), "gain_over_today"),
        };
        point[x] = value;
        point[gain] = json!(row.gain);
        point["case"] = json!(Some(&row.group).filter(|group| !group.is_empty()));
        point["in_sample_profit"] = json!(row.summary.fitted_profit.filter(|_| kind == SampleSize));
        without_nulls(point)
    };
    json!({"points": rows.iter().map(point).collect::<Vec<_>>()})
}
