//! A workbook's cell as text.

use super::number_format::Format;
use crate::grid::Grid;
use crate::measures::time_text;
use calamine::{Data, DataRef};
use hedgeplan_import::Obstacle;

/// Excel's count of days for the year 9999.
const LAST_DAY: f64 = 2_958_465.0;

pub(super) fn push(grid: &mut Grid, at: (u32, u32), value: &DataRef, format: &Format) -> Result<(), Obstacle> {
    let mut put = |text: &str, is_number| grid.push(at.0 as usize, at.1 as usize, text, is_number);
    let (text, is_number) = match value {
        DataRef::Empty => return Ok(()),
        DataRef::SharedString(text) => return put(text, false),
        DataRef::String(text) | DataRef::DateTimeIso(text) => return put(text, false),
        DataRef::Int(number) => format.show(*number as f64),
        DataRef::Float(number) => format.show(*number),
        DataRef::Bool(flag) => (flag.to_string(), false),
        DataRef::Error(error) => (error.to_string(), false),
        DataRef::DurationIso(text) => (seconds_in(text).map_or_else(|| text.clone(), time_text), false),
        // A unit with a "d" or an "s" in it passes for a date, unless it is quoted.
        DataRef::DateTime(time) if *format != Format::Plain || !(0.0..=LAST_DAY).contains(&time.as_f64()) => {
            format.show(time.as_f64())
        }
        DataRef::DateTime(time) if time.is_duration() || time.as_f64() < 1.0 => Format::Time.show(time.as_f64()),
        DataRef::DateTime(time) => {
            let (year, month, day, ..) = time.to_ymd_hms_milli();
            (format!("{year}-{month:02}-{day:02}"), false)
        }
    };
    put(&text, is_number)
}

pub(super) fn borrowed(value: &Data) -> DataRef<'_> {
    match value {
        Data::Empty => DataRef::Empty,
        Data::Int(number) => DataRef::Int(*number),
        Data::Float(number) => DataRef::Float(*number),
        Data::String(text) | Data::DateTimeIso(text) => DataRef::SharedString(text),
        Data::Bool(flag) => DataRef::Bool(*flag),
        Data::DateTime(time) => DataRef::DateTime(*time),
        Data::DurationIso(text) => DataRef::DurationIso(text.clone()),
        Data::Error(error) => DataRef::Error(error.clone()),
    }
}

/// `PT00H06M00S` or `P1DT2H`.
fn seconds_in(duration: &str) -> Option<f64> {
    let part = |part: &str| {
        let (number, unit) = part.split_at_checked(part.len() - 1)?;
        let seconds = [("D", 86_400.0), ("H", 3600.0), ("M", 60.0), ("S", 1.0)].iter().find(|own| own.0 == unit)?.1;
        Some(number.parse::<f64>().ok()? * seconds)
    };
    duration.strip_prefix('P')?.replace('T', "").split_inclusive(char::is_alphabetic).map(part).sum()
}
