//! The look of a sheet in an xlsx file. Its number formats come with the cells.

use super::sheet::Look;
use super::xml::{Step, attribute, number, related_part, walk};
use crate::files::archive::Archive;
use hedgeplan_import::Obstacle;

pub(in crate::files) fn of_xlsx(archive: &mut Archive, sheet: usize) -> Result<Look, Obstacle> {
    let mut ids = Vec::new();
    walk(archive, "xl/workbook.xml", |step| {
        if let Step::Open("sheet", tag) = step {
            ids.push(attribute(tag, "id").unwrap_or_default());
        }
        Ok(())
    })?;
    let part = related_part(archive, "workbook.xml", ids.get(sheet).map_or("", String::as_str))?;
    let mut look = Look::default();
    if !archive.may_have_a_look(&part) {
        return Ok(look);
    }
    let (mut next_line, mut next_column, mut cell) = (0, 0, (0, 0));
    let (mut may_be_empty, mut awaits_value, mut is_in_value) = (false, false, false);
    walk(archive, &part, |step| {
        match step {
            Step::Open("row", tag) => {
                cell.0 = number(tag, "r").map_or(next_line, |row| row.saturating_sub(1));
                (next_line, next_column) = (cell.0.saturating_add(1), 0);
                let is_hidden = matches!(attribute(tag, "hidden").as_deref(), Some("1" | "true"));
                if is_hidden && number(tag, "outlineLevel").unwrap_or(0) == 0 {
                    look.hidden.push(cell.0..=cell.0);
                }
            }
            Step::Open("c", tag) => {
                cell.1 = attribute(tag, "r").and_then(|name| cell_named(&name)).map_or(next_column, |own| own.1);
                next_column = cell.1.saturating_add(1);
                may_be_empty = matches!(attribute(tag, "t").as_deref(), Some("str" | "inlineStr"));
                awaits_value = false;
            }
            Step::Open("f", _) => awaits_value = !may_be_empty,
            Step::Open("v", _) => is_in_value = true,
            Step::Text(_) if is_in_value => awaits_value = false,
            Step::Close("v") => is_in_value = false,
            Step::Close("c") if awaits_value => drop(look.formula_without_value.get_or_insert(cell)),
            Step::Open("mergeCell", tag) => look.merged.extend(attribute(tag, "ref").and_then(|range| {
                let (first, last) = range.split_once(':')?;
                let (first, last) = (cell_named(first)?, cell_named(last)?);
                Some((first.0..=last.0, first.1))
            })),
            _ => {}
        }
        Ok(())
    })?;
    Ok(look)
}

/// "C7" is line 6, column 2.
fn cell_named(name: &str) -> Option<(u32, u32)> {
    let (letters, digits) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
    let column =
        letters.chars().try_fold(0_u32, |sum, letter| sum.checked_mul(26)?.checked_add(letter.to_digit(36)? - 9));
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, column?.checked_sub(1)?))
}
