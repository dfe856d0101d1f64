//! `hedgeplan load`.

use crate::arguments::{ForTable, Load, Source};
use crate::input::{place, read_bytes, unless_damaged};
use crate::reading::flag_for;
use crate::spreadsheets::{note, warn};
use crate::{terminal, unfinished};
use clap::Parser;
use hedgeplan_editor::draft::Draft;
use hedgeplan_editor::names::for_a_list;
use hedgeplan_formats::{ReadError, json};
use hedgeplan_import::{Account, Answers, File, Loaded, summary};

pub fn run(arguments: &Load) -> Result<String, String> {
    let open = |name: &String| {
        let source = Source::named(name.clone(), None);
        unfinished::draft_of(source.scenario()?).map_err(|error| source.blame(error))
    };
    let into = arguments.into.as_ref().map(open).transpose()?;
    let read = |name: &String| match read_bytes(name) {
        Ok(bytes) => Ok(File { name: name.clone(), bytes }),
        Err(error) => Err(format!("{}: {error}", place(name))),
    };
    let files = arguments.files.iter().map(read).collect::<Result<Vec<_>, _>>()?;
    let answers = answers(arguments)?;
    let loaded = unless_damaged(|| hedgeplan_sheets::load(&files, &answers, into.as_ref()))?;

    let is_a_table =
        |name: &&String| arguments.files.contains(name) || loaded.tables.iter().any(|table| table.name == **name);
    if let Some(unknown) =
        answers.tables.iter().map(|(name, _)| name).chain(&answers.skipped).find(|name| !is_a_table(name))
    {
        let tables = Vec::from_iter(loaded.tables.iter().map(|table| table.name.as_str()));
        return Err(format!("there is no table \"{unknown}\"; the tables are {}", tables.join(", ")));
    }
    let draft = loaded.draft.as_ref().ok_or_else(|| refusal(&loaded))?;
    let scenario = unfinished::scenario_of(draft)
        .map_err(|problems| format!("the tables give no valid plant: {}", ReadError::from(problems)))?;
    reconcile(&loaded, draft, arguments);
    Ok(json::write(&scenario))
}

fn answers(arguments: &Load) -> Result<Answers, String> {
    let mut answers = Answers::default();
    answers.others = arguments.table_flags.mapping();
    // Among many files, a heading is meant for those that have it.
    answers.others.named.iter_mut().for_each(|named| named.is_optional = arguments.files.len() > 1);
    for words in arguments.for_tables.split(|word| word == "--for").filter(|words| !words.is_empty()) {
        let ForTable { table, flags } = ForTable::try_parse_from(words).map_err(|error| {
            let cause = error.render().to_string();
            format!("--for {}: {}", words[0], cause.lines().next().unwrap_or_default().trim_start_matches("error: "))
        })?;
        let table = with_folder(&table, &arguments.files);
        match answers.tables.iter_mut().find(|(answered, _)| *answered == table) {
            Some((_, earlier)) => *earlier = flags.mapping().over(earlier),
            None => answers.tables.push((table, flags.mapping())),
        }
    }
    answers.skipped = arguments.skip.iter().map(|table| with_folder(table, &arguments.files)).collect();
    answers.retired.clone_from(&arguments.retire);
    answers.restored.clone_from(&arguments.restore);
    answers.retires_vanished = arguments.retire_vanished;
    answers.horizon = arguments.periods.map(usize::from);
    Ok(answers)
}

/// A table may be named without its file's folder.
fn with_folder(table: &str, files: &[String]) -> String {
    let prefixed = |file: &String| {
        let base = std::path::Path::new(file).file_name()?.to_str()?;
        let sheet = table.strip_prefix(base).filter(|rest| rest.is_empty() || rest.starts_with(" ("))?;
        Some(format!("{file}{sheet}"))
    };
    files
        .iter()
        .find_map(prefixed)
        .filter(|_| !files.iter().any(|file| file == table))
        .unwrap_or_else(|| table.to_owned())
}

/// Every open question, each with the flags to add.
fn refusal(loaded: &Loaded) -> String {
    let asked = |table: &Account| {
        let obstacle = table.preview.obstacle.as_ref()?;
        let name = if table.name.contains([' ', '(']) { format!("\"{}\"", table.name) } else { table.name.clone() };
        let remedy = obstacle.question.map(|question| format!("--for {name} {}, or ", flag_for(question)));
        Some(format!("{}: {}\n  add {}--skip {name}", table.name, obstacle.cause, remedy.unwrap_or_default()))
    };
    Vec::from_iter(loaded.tables.iter().filter_map(asked).chain(loaded.refusal.clone())).join("\n")
}

fn reconcile(loaded: &Loaded, draft: &Draft, arguments: &Load) {
    for table in &loaded.tables {
        note(&Vec::from_iter(table.preview.notices.iter().map(|notice| format!("{}: {notice}", table.name))));
    }
    eprintln!("{}", terminal::render(&summary::accounts(&loaded.tables)).trim_end());
    let listed = |what: &str, names: &[String]| {
        (!names.is_empty()).then(|| format!("{what}: {}.", for_a_list(names).join(", ")))
    };
    let vanished = if arguments.retire_vanished {
        "No longer listed, and so retired"
    } else {
        "No longer listed, and kept unless --retire names them"
    };
    let products = [
        listed("New, and taken on unless --retire names them", &loaded.new).filter(|_| arguments.into.is_some()),
        listed(vanished, &loaded.vanished),
        listed("Retired before, and left out unless --restore names them", &loaded.passed_over),
    ];
    note(&[summary::plant(draft, &loaded.closed)]);
    note(&Vec::from_iter(products.into_iter().flatten().chain(loaded.notes.clone())));
    warn(&[summary::unmatched(&loaded.tables), loaded.doubts.clone()].concat());
}
