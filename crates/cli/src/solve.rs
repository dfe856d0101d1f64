//! `hedgeplan solve`.

use crate::arguments::Solve;
use crate::terminal::{paragraphs, render};
use crate::threads::Threads;
use hedgeplan_core::{Comparison, Estimate, Foresight, Method, Report};
use hedgeplan_formats::results;
use hedgeplan_report::{lots, orders, prose, reminders, stages, tables};
use serde_json::json;

pub fn run(arguments: &Solve, threads: Threads) -> Result<String, String> {
    let mut scenario = arguments.source.scenario()?;
    scenario.fill_rate_target = arguments.fill_rate.or(scenario.fill_rate_target);
    let plant = arguments.source.validate(&scenario)?;
    let mut methods = arguments.methods.for_plant(&plant)?;
    if arguments.fill_rate.is_some() && !methods.contains(&Method::Target) {
        methods.push(Method::Target);
    }
    let report = threads.run(Comparison::new(plant.clone(), &methods))?;
    let wants_ceiling = arguments.ceiling || methods.contains(&Method::Safety);
    let ceiling = wants_ceiling.then(|| Foresight::new(plant).map(|task| threads.run(task)).transpose()).transpose()?;

    if let Some(path) = &arguments.workbook {
        crate::input::write_workbook(path, &scenario, &tables::for_workbook(&report, report.recommended()))?;
    }
    if arguments.format.json {
        let mut result = results::report(&report, arguments.log);
        if let Some(ceiling) = ceiling {
            result["perfect_information"] =
                ceiling.map_or_else(|| json!({"skipped": prose::ceiling(None)}), |profit| json!(profit));
        }
        return Ok(format!("{result}\n"));
    }
    if arguments.orders {
        return Ok(orders::order_list(&report.plant, &report.recommended().solution.plan).to_exact_csv());
    }
    if arguments.format.csv {
        return Ok(tables::schedule(&report.plant, report.result(Method::Sbo).unwrap_or(&report.results[0])).to_csv());
    }
    let mut products = scenario.products.iter().zip(&report.plant.products);
    let reminders = match products.any(|(stated, product)| stated.margin.is_none() && product.is_sold()) {
        true => reminders::reminders(&report),
        false => reminders::reminders_except_margins(&report),
    };
    Ok(for_people(&report, ceiling, &reminders, arguments.log))
}

fn for_people(report: &Report, ceiling: Option<Option<Estimate>>, reminders: &[String], with_log: bool) -> String {
    let mut text = Vec::from_iter(Some(report.plant.name.clone()).filter(|name| !name.is_empty()));
    text.extend(
        [Method::Det, Method::Safety, Method::Own]
            .into_iter()
            .filter_map(|baseline| prose::gain_over(report, baseline)),
    );
    text.extend([render(&tables::comparison(report)), prose::what_was_scored(report)]);
    text.extend(ceiling.map(prose::ceiling));
    text.extend(prose::promise(report));
    text.extend(reminders.iter().chain(&report.warnings).map(|warning| format!("Warning: {warning}")));
    for result in &report.results {
        text.push(format!("{}\n{}", render(&tables::schedule(&report.plant, result)), prose::quality(result)));
        if with_log && !result.solution.log.is_empty() {
            text.push(render(&tables::solver_log(result.solution.log.iter())));
        }
    }
    let (plant, recommended) = (&report.plant, report.recommended());
    for mut table in
        stages::all(plant, recommended).chain(stages::overtime(plant, recommended)).chain(lots::all(plant, recommended))
    {
        table.title = format!("{}, under: {}", table.title, recommended.solution.method.label());
        text.push(render(&table));
    }
    text.extend(tables::capacity_value(report).filter(|_| report.bottleneck().is_some()).as_ref().map(render));
    text.extend(prose::bottleneck(report));
    text.extend(prose::shortage_table(report).as_ref().map(render));
    paragraphs(text)
}
