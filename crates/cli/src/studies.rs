//! The commands that run studies.

use crate::arguments::{Format, Methods, Source, StudyOptions, WrongForecast};
use crate::threads::Threads;
use hedgeplan_core::rolling::{DEFAULT_PERIODS, Rolling};
use hedgeplan_core::study::{Horizon, PaperCase, Study, TourRecording, Trend, test_claims};
use hedgeplan_core::{Comparison, Method};
use hedgeplan_editor::names::folded;
use hedgeplan_formats::results;
use hedgeplan_report::tables::StudyKind;
use hedgeplan_report::{claims, lots, prose, tables};
use serde_json::json;

fn present(
    kind: StudyKind,
    study: Study,
    horizon: Horizon,
    format: Format,
    threads: Threads,
) -> Result<String, String> {
    let rows = threads.run(study)?;
    Ok(format.present(&tables::study(kind, &rows), || results::study(kind, &rows), [prose::horizon(horizon)]))
}

pub fn rolling(
    source: &Source,
    periods: Option<u16>,
    methods: &Methods,
    format: Format,
    threads: Threads,
) -> Result<String, String> {
    let plant = source.plant()?;
    let (methods, periods) = (methods.for_plant(&plant)?, periods.map_or(DEFAULT_PERIODS, usize::from));
    let outcome = threads.run(Rolling::new(plant, &methods, periods))?;
    let warnings = outcome.warnings.iter().map(|warning| format!("Warning: {warning}"));
    let notes = prose::rolling_gain(&outcome)
        .into_iter()
        .chain([prose::horizon(Horizon::Rolling(outcome.periods))])
        .chain(warnings);
    Ok(format.present(&tables::rolling(&outcome), || results::rolling(&outcome), notes))
}

pub fn tradeoff(source: &Source, ratios: &[f64], options: &StudyOptions, threads: Threads) -> Result<String, String> {
    let study = Study::by_ratio(&*source.plant()?, ratios, options.horizon());
    present(StudyKind::Ratio, study, options.horizon(), options.format, threads)
}

pub fn grid(seed: u64, options: &StudyOptions, threads: Threads) -> Result<String, String> {
    present(StudyKind::Grid, Study::paper_grid(seed, options.horizon()), options.horizon(), options.format, threads)
}

pub fn wrong_forecast(arguments: WrongForecast, threads: Threads) -> Result<String, String> {
    let WrongForecast { scenario, error, capacity, cv, ratio, seed, study: options } = arguments;
    let study = match scenario {
        Some(scenario) => Study::wrong_forecast(Source::named(scenario, seed).plant()?, error, options.horizon()),
        None => Study::wrong_trend(
            PaperCase { trend: Trend::Balanced, capacity, cv, ratio },
            seed.unwrap_or(1),
            options.horizon(),
        ),
    };
    present(StudyKind::WrongForecast, study, options.horizon(), options.format, threads)
}

pub fn samples(source: &Source, format: Format, threads: Threads) -> Result<String, String> {
    present(StudyKind::SampleSize, Study::by_sample_size(&*source.plant()?), Horizon::Held, format, threads)
}

pub fn tour(source: &Source, format: Format, threads: Threads) -> Result<String, String> {
    let plant = source.plant()?;
    if plant.has_stages() || plant.has_lots() {
        return Err(source.blame(
            "the tour follows cutting planes, which cannot plan a plant with stages or lots; use `solve --log`",
        ));
    }
    let recording =
        TourRecording::new(plant).ok_or_else(|| source.blame("too large to follow step by step; use `solve --log`"))?;
    let tour = threads.run(recording)?;
    let json = || json!({"status": tour.status, "steps": tour.frames});
    Ok(format.present(&tables::tour(&tour), json, [format!("Status: {}.", tour.status.explanation())]))
}

/// An exact match comes before one that differs in case or spacing.
fn position_of<'a>(name: &str, mut names: impl Iterator<Item = &'a String> + Clone) -> Option<usize> {
    names.clone().position(|own| own == name).or_else(|| names.position(|own| folded(own) == folded(name)))
}

pub fn lots(source: &Source, name: Option<String>, format: Format, threads: Threads) -> Result<String, String> {
    let plant = source.plant()?;
    let study = match &name {
        Some(name) => {
            let product = position_of(name, plant.products.iter().map(|product| &product.name))
                .ok_or_else(|| format!("--product: the scenario has no product named \"{name}\""))?;
            let report = threads.run(Comparison::new(plant.clone(), &[Method::Sbo]))?;
            Study::by_lot_rule_of(&plant, &report.recommended().solution.plan, product)
        }
        None => Study::by_lot_rule(plant),
    };
    let rows = threads.run(study)?;
    if rows.is_empty() {
        let subject = name.map_or("it".into(), |name| format!("\"{name}\""));
        return Err(source.blame(format!("{subject} has no set-up, minimum lot or multiple")));
    }
    Ok(format.present(
        &lots::eased_rules(&rows),
        || results::eased_lot_rules(&rows),
        [lots::HOW_RULES_ARE_COSTED.into()],
    ))
}

pub fn capacity(source: &Source, name: Option<String>, format: Format, threads: Threads) -> Result<String, String> {
    let plant = source.plant()?;
    let machine = match name {
        Some(name) => position_of(&name, plant.machines.iter().map(|machine| &machine.name))
            .ok_or_else(|| format!("--machine: the scenario has no machine named \"{name}\""))?,
        None if plant.machines.is_empty() => return Err(source.blame("it has no machine")),
        None => threads
            .run(Comparison::new(plant.clone(), &[Method::Sbo]))?
            .bottleneck()
            .map_or(0, |bottleneck| bottleneck.machine),
    };
    let (name, rows) = (&plant.machines[machine].name, threads.run(Study::by_capacity(plant.clone(), machine))?);
    let mut json = results::study(StudyKind::Capacity, &rows);
    json["machine"] = json!(name);
    Ok(format.present(
        &tables::study(StudyKind::Capacity, &rows),
        || json,
        [format!("Machine: {name}. {}", prose::horizon(Horizon::Held))],
    ))
}

pub fn paper(threads: Threads) -> Result<String, String> {
    let findings = test_claims(|study| threads.run(study))?;
    Ok(claims::markdown(&findings))
}
