//! Reading and writing the files and links that the user named.

use crate::arguments::{Methods, Source};
use hedgeplan_core::scenario::Scenario;
use hedgeplan_core::{Method, Plant};
use hedgeplan_formats::{LARGEST_FILE, ReadError, check_file_size, json, link};
use hedgeplan_report::table::Table;
use std::io::Read;
use std::panic;
use std::path::Path;
use std::sync::Arc;

fn is_link(text: &str) -> bool {
    let has_payload = |(_, fragment): (&str, &str)| {
        fragment.split_once('.').is_some_and(|(version, _)| version.parse::<u32>().is_ok())
    };
    text.starts_with('#')
        || text.starts_with("http://")
        || text.starts_with("https://")
        || text.split_once('#').is_some_and(has_payload)
}

/// How messages refer to an argument.
pub fn place(argument: &str) -> &str {
    match argument {
        "-" => "standard input",
        _ if is_link(argument) && !Path::new(argument).exists() => "link",
        _ => argument,
    }
}

pub fn read_bytes(argument: &str) -> Result<Vec<u8>, ReadError> {
    let failed = |error: std::io::Error| ReadError(format!("cannot be read: {error}"));
    let source: Box<dyn Read> = if argument == "-" {
        Box::new(std::io::stdin())
    } else {
        let file = std::fs::File::open(argument).map_err(failed)?;
        check_file_size(file.metadata().map_err(failed)?.len())?;
        Box::new(file)
    };
    let mut bytes = Vec::new();
    source.take(LARGEST_FILE as u64 + 1).read_to_end(&mut bytes).map_err(failed)?;
    check_file_size(bytes.len() as u64)?;
    Ok(bytes)
}

fn read_scenario(argument: &str) -> Result<Scenario, ReadError> {
    let bytes =
        if is_link(argument) && !Path::new(argument).exists() { argument.into() } else { read_bytes(argument)? };
    if hedgeplan_sheets::is_spreadsheet(&bytes) {
        return unless_damaged(|| hedgeplan_sheets::read_workbook(&bytes)).map_err(ReadError)?;
    }
    let text = json::decode(&bytes)?;
    if !text.contains('{') && is_link(text.trim()) { Ok(link::read(text.trim())?.scenario) } else { json::read(&text) }
}

fn write_file(path: &str, bytes: &[u8]) -> Result<(), String> {
    std::fs::write(path, bytes).map_err(|error| format!("{path}: cannot be written: {error}"))
}

pub fn write_workbook(path: &str, scenario: &Scenario, results: &[Table]) -> Result<(), String> {
    write_file(path, &hedgeplan_sheets::write_workbook(scenario, results).map_err(|error| format!("{path}: {error}"))?)
}

/// As a workbook or as JSON, by the name's ending.
pub fn write_scenario(path: &str, scenario: &Scenario) -> Result<(), String> {
    match Path::new(path).extension().map(|ending| ending.to_string_lossy().to_lowercase()).as_deref() {
        Some("xlsx") => write_workbook(path, scenario, &[]),
        Some("json") => write_file(path, json::write(scenario).as_bytes()),
        _ => Err(format!("{path}: the name must end in .json or .xlsx")),
    }
}

impl Source {
    pub fn named(scenario: String, seed: Option<u64>) -> Self {
        Self { scenario, seed, engine: None }
    }

    pub fn blame(&self, cause: impl std::fmt::Display) -> String {
        format!("{}: {cause}", place(&self.scenario))
    }

    /// The scenario with the command line's settings in place of its own; not yet validated.
    pub fn scenario(&self) -> Result<Scenario, String> {
        let is_table = [".csv", ".tsv"].iter().any(|ending| self.scenario.to_lowercase().ends_with(ending));
        let hint = if is_table { "; `hedgeplan fit` makes a scenario from a sales history" } else { "" };
        let mut scenario = read_scenario(&self.scenario).map_err(|error| self.blame(error) + hint)?;
        scenario.settings.seed = self.seed.or(scenario.settings.seed);
        scenario.settings.engine = self.engine.map(Into::into).or(scenario.settings.engine);
        Ok(scenario)
    }

    pub fn validate(&self, scenario: &Scenario) -> Result<Arc<Plant>, String> {
        scenario.validate().map(Arc::new).map_err(|faults| self.blame(faults))
    }

    pub fn valid_scenario(&self) -> Result<Scenario, String> {
        let scenario = self.scenario()?;
        self.validate(&scenario).map(|_| scenario)
    }

    pub fn plant(&self) -> Result<Arc<Plant>, String> {
        self.validate(&self.scenario()?)
    }
}

impl Methods {
    pub fn for_plant(&self, plant: &Plant) -> Result<Vec<Method>, String> {
        let mut methods = Vec::new();
        for method in self.names.iter().map(|name| Method::from(*name)) {
            match method {
                Method::Target if !plant.has_fill_rate_target() => {
                    return Err(
                        "--method target: the scenario has no fill_rate_target; add one, or give --fill-rate".into()
                    );
                }
                Method::Own if !plant.has_own_plan() => return Err("--method own: no product has an own_plan".into()),
                _ if methods.contains(&method) => {}
                _ => methods.push(method),
            }
        }
        Ok(if methods.is_empty() { Method::defaults_for(plant) } else { methods })
    }
}

/// The workbook library panics on some damaged xls files, which a user should meet as any other bad file.
pub fn unless_damaged<T>(read: impl FnOnce() -> T) -> Result<T, String> {
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let outcome = panic::catch_unwind(panic::AssertUnwindSafe(read));
    panic::set_hook(usual_hook);
    outcome.map_err(|_| "the file seems damaged; open it in a spreadsheet program and save it again".into())
}
