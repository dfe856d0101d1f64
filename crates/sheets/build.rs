//! Turns the word lists in `vocabulary` into constants, so that a list that is misspelt or unused fails the build.

use std::collections::BTreeMap;
use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;

const FOLDER: &str = "vocabulary";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={FOLDER}");
    let mut files = std::fs::read_dir(FOLDER)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "toml"));
    files.sort();

    let mut code = String::new();
    for file in files {
        let lists: BTreeMap<String, Vec<String>> =
            toml::from_str(&std::fs::read_to_string(&file)?).map_err(|error| format!("{}: {error}", file.display()))?;
        writeln!(code, "pub(crate) mod {} {{", file.file_stem().unwrap_or_default().display())?;
        for (name, words) in lists {
            writeln!(code, "    pub(crate) const {}: &[&str] = &{words:?};", name.to_uppercase())?;
        }
        writeln!(code, "}}")?;
    }
    Ok(std::fs::write(PathBuf::from(std::env::var("OUT_DIR")?).join("vocabulary.rs"), code)?)
}
