//! Scenario files.

use crate::reading::{ReadError, check_file_size};
use hedgeplan_core::scenario::{FORMAT_VERSION, Scenario};
use serde::{Deserialize, Serialize};
use serde_json::error::Category;
use serde_json::ser::{CompactFormatter, Formatter};
use std::io::{self, Write};

/// Text from a file in UTF-8 or, as Windows tools write it, UTF-16.
pub fn decode(bytes: &[u8]) -> Result<String, ReadError> {
    check_file_size(bytes.len() as u64)?;
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect();
        String::from_utf16(&units).map_err(|_| ReadError("the file is not valid UTF-16 text".into()))
    };
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=127, 0, ..] => utf16(u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, 1..=127, ..] => utf16(u16::from_be_bytes)?,
        _ => String::from_utf8(bytes.to_vec()).map_err(|error| {
            let line = bytes[..error.utf8_error().valid_up_to()].iter().filter(|byte| **byte == b'\n').count() + 1;
            ReadError(format!("line {line} is not UTF-8 text; save the file as UTF-8"))
        })?,
    };
    Ok(text.trim_start_matches('\u{feff}').to_owned())
}

/// Reads the file's shape. [`Scenario::validate`] checks its meaning.
pub fn read(text: &str) -> Result<Scenario, ReadError> {
    if text.trim().is_empty() {
        return Err(ReadError("the file is empty; a scenario in JSON was expected".into()));
    }
    let parsed = parse(text);

    // A newer file may well have fields that this build does not know; its version is the real cause.
    #[derive(Deserialize)]
    struct Header {
        version: u64,
    }
    let version = match &parsed {
        Ok(scenario) => Some(scenario.version.into()),
        Err(_) => serde_json::from_str::<Header>(text)
            .ok()
            .filter(|_| text.trim_start().starts_with('{'))
            .map(|header| header.version),
    };
    match version {
        Some(version) if version != u64::from(FORMAT_VERSION) => {
            Err(ReadError(format!("version: {}", Scenario::version_refusal(version))))
        }
        _ => parsed.map(in_machine_order),
    }
}

/// The order of an object's keys means nothing, so equal scenarios are given the same one.
fn in_machine_order(mut scenario: Scenario) -> Scenario {
    let position: std::collections::HashMap<&str, usize> =
        scenario.machines.iter().map(|machine| machine.name.as_str()).zip(0..).collect();
    let rank = |name: &str| position.get(name).copied();
    for product in &mut scenario.products {
        product.usage.0.sort_by_key(|(name, _)| rank(name));
        product.own_plan.0.sort_by_key(|(name, _)| rank(name));
    }
    scenario
}

fn parse(text: &str) -> Result<Scenario, ReadError> {
    let mut reader = serde_json::Deserializer::from_str(text);
    let scenario = serde_path_to_error::deserialize(&mut reader).map_err(|error| {
        // The library writes "." for the whole file, and "?" for a key that it could not read.
        describe(error.path().to_string().trim_end_matches(['.', '?']), error.inner())
    })?;
    reader.end().map_err(|error| describe("", &error))?;
    Ok(scenario)
}

/// serde_json has only its messages to tell its errors apart, and they name Rust's types.
fn describe(place: &str, error: &serde_json::Error) -> ReadError {
    let cause = error.to_string().replace("expected f64", "expected a number");
    let cause =
        cause.replace("expected u32", "expected a whole number").replace("expected u64", "expected a whole number");
    let cause = match error.classify() {
        Category::Data => cause,
        _ if cause.starts_with("number out of range") => format!("must be a finite number: {cause}"),
        _ => format!("not valid JSON: {cause}"),
    };
    ReadError(if place.is_empty() || error.is_eof() { cause } else { format!("{place}: {cause}") })
}

/// For people: one line for each field, machine and product.
pub fn write(scenario: &Scenario) -> String {
    serialise(scenario, Layout { spaced: true, ..Layout::default() }) + "\n"
}

pub(crate) fn write_compact(scenario: &Scenario) -> String {
    serialise(scenario, Layout::default())
}

fn serialise(scenario: &Scenario, layout: Layout) -> String {
    let mut bytes = Vec::new();
    scenario
        .serialize(&mut serde_json::Serializer::with_formatter(&mut bytes, layout))
        .expect("writing to memory cannot fail");
    String::from_utf8_lossy(&bytes).into_owned()
}

#[derive(Default)]
struct Layout {
    spaced: bool,
    objects_open: usize,
    arrays_open: usize,
}

impl Layout {
    fn put<W: ?Sized + Write>(&self, writer: &mut W, compact: &str, spaced: &str) -> io::Result<()> {
        writer.write_all(if self.spaced { spaced } else { compact }.as_bytes())
    }
}

impl Formatter for Layout {
    fn write_f64<W: ?Sized + Write>(&mut self, writer: &mut W, value: f64) -> io::Result<()> {
        if value.fract() == 0.0 && value.abs() < 1e16 {
            write!(writer, "{value}")
        } else {
            CompactFormatter.write_f64(writer, value)
        }
    }

    fn begin_object<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.objects_open += 1;
        self.put(writer, "{", if self.objects_open == 2 && self.arrays_open == 1 { "\n    {" } else { "{" })
    }

    fn end_object<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.objects_open -= 1;
        self.put(writer, "}", if self.objects_open == 0 { "\n}" } else { "}" })
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, writer: &mut W, first: bool) -> io::Result<()> {
        match (self.objects_open, first) {
            (1, true) => self.put(writer, "", "\n  "),
            (1, false) => self.put(writer, ",", ",\n  "),
            (_, true) => Ok(()),
            (_, false) => self.put(writer, ",", ", "),
        }
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.put(writer, ":", ": ")
    }

    fn begin_array<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.arrays_open += 1;
        writer.write_all(b"[")
    }

    fn end_array<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.arrays_open -= 1;
        writer.write_all(b"]")
    }

    fn begin_array_value<W: ?Sized + Write>(&mut self, writer: &mut W, first: bool) -> io::Result<()> {
        if first { Ok(()) } else { self.put(writer, ",", if self.objects_open == 1 { "," } else { ", " }) }
    }
}
