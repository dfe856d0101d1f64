//! `hedgeplan fit` and `import`.

use crate::arguments::{Fit, Import, Reading, Source};
use crate::input::{place, read_bytes, write_scenario};
use hedgeplan_core::scenario::Owner;
use hedgeplan_editor::draft::{Draft, Figure, Spot};
use hedgeplan_editor::import::{Bucket, Choices, Contents, Preview, Purpose, Question};
use hedgeplan_editor::import_summary;
use hedgeplan_formats::{ReadError, json};
use serde_json::json;

fn flag_for(question: Question) -> &'static str {
    match question {
        Question::Sheet => "--sheet NAME",
        Question::Encoding => "--encoding NAME",
        Question::Shape => "--layout products-down, dates-down or order-lines",
        Question::ProductColumn => "--product-column COLUMN",
        Question::DateColumn => "--date-column COLUMN",
        Question::QuantityColumn => "--quantity-column COLUMN",
        Question::DateOrder => "--dates day-first or --dates month-first",
        Question::Notation => "--decimal point or --decimal comma",
        _ => "another --bucket, or none",
    }
}

impl Reading {
    fn preview(&self, file: &str, contents: Option<Contents>, purpose: &Purpose) -> Result<Preview, String> {
        let bytes = read_bytes(file).map_err(|error| format!("{}: {error}", place(file)))?;
        let mut choices = Choices::default();
        choices.contents = contents;
        (choices.bucket, choices.shape) = (self.bucket.map(Into::into), self.layout.map(Into::into));
        (choices.date_order, choices.notation) = (self.dates.map(Into::into), self.decimal.map(Into::into));
        (choices.has_header, choices.first_row) = (self.header, self.first_row.map(|row| row as usize - 1));
        (choices.sheet, choices.encoding, choices.delimiter) =
            (self.sheet.clone(), self.encoding.clone(), self.delimiter);
        let named = [&self.product_column, &self.date_column, &self.quantity_column];
        if named.iter().any(|name| name.is_some()) {
            let mut headed = choices.clone();
            (headed.contents, headed.has_header) = (Some(Contents::Products), Some(true));
            let titles = hedgeplan_sheets::preview(&bytes, &headed, purpose).columns;
            let find = |name: &String| {
                let numbered = name
                    .parse::<usize>()
                    .ok()
                    .and_then(|number| number.checked_sub(1))
                    .filter(|column| *column < titles.len());
                let found = titles.iter().position(|title| title.to_lowercase() == name.to_lowercase()).or(numbered);
                found.ok_or_else(|| {
                    format!("{}: there is no column \"{name}\"; the columns are {}", place(file), titles.join(", "))
                })
            };
            let [product, date, quantity] = named.map(|name| name.as_ref().map(find).transpose());
            (choices.product_column, choices.date_column, choices.quantity_column) = (product?, date?, quantity?);
        }
        let preview = hedgeplan_sheets::preview(&bytes, &choices, purpose);
        let Some(obstacle) = &preview.obstacle else { return Ok(preview) };
        let remedy = obstacle.question.map(|question| format!("; settle it with {}", flag_for(question)));
        Err(format!("{}: {}{}", place(file), obstacle.cause, remedy.unwrap_or_default()))
    }
}

fn note(notices: &[String]) {
    notices.iter().for_each(|notice| eprintln!("note: {}", crate::terminal::printable(notice)));
}

pub fn fit(arguments: &Fit) -> Result<String, String> {
    let mut purpose = Purpose::default();
    (purpose.horizon, purpose.use_trend, purpose.use_season) =
        (arguments.periods.into(), arguments.trend, arguments.season);
    let preview = arguments.reading.preview(&arguments.history, Some(Contents::History), &purpose)?;
    let mut assumed = Vec::new();
    if let Some((path, capacity)) = arguments.scenario.as_ref().zip(arguments.capacity) {
        let name = std::path::Path::new(path).file_stem().unwrap_or_default().to_string_lossy();
        let mut draft = preview.patch.start_draft(&name).map_err(|error| format!("--scenario: {error}"))?;
        draft.set(Spot::new(Owner::Machine(0), Figure::Capacity), &capacity.to_string());
        write_scenario(
            path,
            &draft.check().map_err(|problems| format!("--scenario: {}", ReadError::from(problems)))?.scenario,
        )?;
        assumed.push(format!("Wrote {path}, with every margin set to 1."));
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
    let bucket = preview.found.bucket.map(Bucket::name);
    let json = || json!({"products": products.collect::<Vec<_>>(), "bucket": bucket, "warnings": preview.notices});
    if arguments.format.csv {
        note(&preview.notices);
    }
    Ok(arguments.format.present(
        &import_summary::fits(&history),
        json,
        std::iter::once(import_summary::history(&history, preview.found.bucket))
            .chain(preview.notices.clone())
            .chain(assumed),
    ))
}

pub fn import(arguments: &Import) -> Result<String, String> {
    let source = Source::named(arguments.into.clone(), None);
    let draft = Draft::try_from(&source.scenario()?).map_err(|error| source.blame(error))?;
    let preview = arguments.reading.preview(
        &arguments.table,
        arguments.contents.map(Into::into),
        &Purpose::for_draft(&arguments.table, &draft),
    )?;
    let blame = |error: ReadError| format!("{}: {error}", place(&arguments.table));
    let (draft, matching) = preview.apply(&draft, false).map_err(blame)?;
    let checked = draft.check().map_err(|problems| blame(problems.into()))?;
    if matching.matched == 0 {
        return Err(blame(ReadError(format!(
            "no name matches the scenario. {}",
            import_summary::matching(&matching, false).join(" ")
        ))));
    }
    note(&[preview.notices, import_summary::matching(&matching, false)].concat());
    Ok(json::write(&checked.scenario))
}
