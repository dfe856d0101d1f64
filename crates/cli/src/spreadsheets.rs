//! `hedgeplan fit` and `import`.

use crate::arguments::{Fit, Import, NewScenario, Source};
use crate::input::{place, write_scenario};
use crate::reading::{hints, import_hints, margin_hint, preview, preview_history};
use crate::unfinished;
use hedgeplan_core::scenario::{Owner, Scenario};
use hedgeplan_editor::draft::{Draft, Figure, Spot};
use hedgeplan_editor::names::some_names;
use hedgeplan_formats::{ReadError, json};
use hedgeplan_import::summary;
use hedgeplan_import::{Bucket, Preview, Purpose};
use hedgeplan_report::figures::count;
use serde_json::json;

pub fn note(notices: &[String]) {
    notices.iter().for_each(|notice| eprintln!("note: {}", crate::terminal::printable(notice)));
}

pub fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| eprintln!("warning: {}", crate::terminal::printable(warning)));
}

/// With all the file's products on one machine.
pub fn new_scenario(preview: &Preview, name: &str, capacity: f64, whole_units: bool) -> Result<Scenario, ReadError> {
    let mut draft = preview.start_draft(name)?;
    draft.set_whole_units(whole_units);
    draft.set(Spot::new(Owner::Machine(0), Figure::Capacity), &capacity.to_string());
    Ok(std::sync::Arc::unwrap_or_clone(draft.check()?.scenario))
}

/// Says what it wrote, if one was asked for.
pub fn write_new_scenario(new: &NewScenario, preview: &Preview, whole_units: bool) -> Result<Option<String>, String> {
    let Some((path, capacity)) = new.scenario.as_ref().zip(new.capacity) else { return Ok(None) };
    let name = std::path::Path::new(path).file_stem().unwrap_or_default().to_string_lossy();
    let scenario = new_scenario(preview, &name, capacity, whole_units);
    let scenario = scenario.map_err(|error| format!("--scenario: {error}"))?;
    write_scenario(path, &scenario)?;
    let margins = match scenario.products.iter().filter(|product| product.margin.is_none()).count() {
        0 => String::new(),
        all if all == scenario.products.len() => ", with every margin set to 1".into(),
        some => format!(", with {} set to 1", count(some, "missing margin")),
    };
    let hint = margin_hint(preview).map(|hint| format!(" {hint}")).unwrap_or_default();
    Ok(Some(format!("Wrote {path}{margins}.{hint}")))
}

/// The scenario with the file's contents in it, and what was matched.
pub fn updated(preview: &Preview, draft: &Draft, file: &str) -> Result<(Scenario, Vec<String>), String> {
    let blame = |error: ReadError| format!("{}: {error}", place(file));
    let (next, matching) = preview.apply(draft, false).map_err(blame)?;
    let notes = [summary::matching(&matching, false), summary::components(draft, &next, false)].concat();
    // A step has no machine if the scenario lacks the one that the file names.
    let unknown =
        (!matching.unknown.is_empty()).then(|| format!("\nNot in the scenario: {}", some_names(&matching.unknown)));
    let scenario =
        unfinished::scenario_of(&next).map_err(|problems| blame(problems.into()) + unknown.as_deref().unwrap_or(""))?;
    if matching.matched == 0 && (matching.new_machines.is_empty() || !preview.patch.products.is_empty()) {
        return Err(blame(ReadError(format!("no name matches the scenario. {}", notes.join(" ")))));
    }
    Ok((scenario, notes))
}

pub fn fit(arguments: &Fit) -> Result<String, String> {
    let mut purpose = Purpose::default();
    (purpose.horizon, purpose.use_trend, purpose.use_season) =
        (arguments.periods.into(), arguments.trend, arguments.season);
    let preview = preview_history(&arguments.reading, &arguments.history, &purpose)?;
    let mut assumed = Vec::from_iter(write_new_scenario(&arguments.new, &preview, arguments.whole_units)?);
    if !assumed.is_empty() {
        let fits = || preview.history.iter().flat_map(|history| &history.products).map(|product| &product.fit);
        for (pattern, is_found, is_followed) in [
            ("trend", fits().any(|fit| fit.has_trend), arguments.trend),
            ("season", fits().any(|fit| fit.has_season), arguments.season),
        ] {
            assumed.extend(
                (is_found && !is_followed).then(|| format!("It ignores the {pattern} found; --{pattern} follows it.")),
            );
        }
    }
    let history = preview.history.unwrap_or_default();
    let products = history.products.iter().map(|product| {
        let fit = &product.fit;
        json!({
            "name": product.name, "mean": fit.mean, "sd": fit.sd, "observations": fit.observations,
            "suggestion": fit.suggestion, "note": fit.suggestion.explanation(), "trend": fit.has_trend, "season": fit.has_season,
        })
    });
    let bucket = preview.mapping.bucket.map(Bucket::name);
    let json = || json!({"products": products.collect::<Vec<_>>(), "bucket": bucket, "warnings": preview.notices});
    if arguments.format.csv {
        note(&preview.notices);
    }
    Ok(arguments.format.present(
        &summary::fits(&history),
        json,
        std::iter::once(summary::history(&history, preview.mapping.bucket))
            .chain(preview.notices.clone())
            .chain(hints(&preview.mapping, &arguments.reading))
            .chain(assumed),
    ))
}

pub fn import(arguments: &Import) -> Result<String, String> {
    let source = Source::named(arguments.into.clone(), None);
    let draft = unfinished::draft_of(source.scenario()?).map_err(|error| source.blame(error))?;
    let preview =
        preview(&arguments.table_flags.mapping(), &arguments.table, &Purpose::for_draft(&arguments.table, &draft))?;
    let (scenario, matching) = updated(&preview, &draft, &arguments.table)?;
    note(&[&preview.notices[..], &import_hints(&preview, &arguments.table_flags), &matching].concat());
    warn(&[preview.warnings, unfinished::lacking_capacity(&scenario)].concat());
    Ok(json::write(&scenario))
}
