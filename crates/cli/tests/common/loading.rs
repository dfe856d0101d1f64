//! Tables that are written to a folder of their own, and loaded.

use super::common::{at, run, scratch};
use serde_json::Value;
use std::sync::atomic::{AtomicUsize, Ordering};

pub type Tables<'a> = [(&'a str, &'a str)];

pub struct Outcome {
    /// `Null` if it was refused.
    pub scenario: Value,
    pub said: String,
}

/// `flags` are split at spaces. A scenario to go `into` comes by standard input.
pub fn command(name: &str, tables: &Tables, into: Option<&Value>, flags: &str) -> Outcome {
    static FOLDERS: AtomicUsize = AtomicUsize::new(0);
    let folder = scratch(&format!("tables-{}-{}", std::process::id(), FOLDERS.fetch_add(1, Ordering::Relaxed)));
    std::fs::create_dir_all(&folder).unwrap();
    let write = |(name, text): &(&str, &str)| {
        let path = format!("{folder}/{name}");
        std::fs::write(&path, text).unwrap();
        path
    };
    let files = Vec::from_iter(tables.iter().map(write));
    let into_flags = into.iter().flat_map(|_| ["--into", "-"]);
    let arguments =
        [name].into_iter().chain(files.iter().map(String::as_str)).chain(into_flags).chain(flags.split_whitespace());
    let output = run(&Vec::from_iter(arguments), &into.map(Value::to_string).unwrap_or_default());
    std::fs::remove_dir_all(&folder).unwrap();
    let said = String::from_utf8(output.stderr).unwrap().replace(&format!("{folder}/"), "");
    assert_eq!(output.status.code(), Some(if output.stdout.is_empty() { 2 } else { 0 }), "{said}");
    Outcome { scenario: serde_json::from_slice(&output.stdout).unwrap_or_default(), said }
}

pub fn load(tables: &Tables, flags: &str) -> Outcome {
    command("load", tables, None, flags)
}

pub fn refresh(into: &Value, tables: &Tables, flags: &str) -> Outcome {
    command("load", tables, Some(into), flags)
}

impl Outcome {
    #[track_caller]
    pub fn at(&self, path: &str) -> &Value {
        assert!(!self.scenario.is_null(), "{}", self.said);
        at(&self.scenario, path)
    }

    #[track_caller]
    pub fn says(&self, words: &str) -> &Self {
        assert!(self.said.contains(words), "{}", self.said);
        self
    }

    #[track_caller]
    pub fn asks(&self, words: &str) {
        assert!(self.says(words).scenario.is_null(), "{}", self.said);
    }
}
