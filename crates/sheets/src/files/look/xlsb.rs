//! The look of a sheet in an xlsb file. Records and their fields are those of Microsoft's specification, MS-XLSB.

use super::binary::{Styles, u16_at, u32_at, utf16_at};
use super::sheet::Look;
use super::xml::related_part;
use crate::files::archive::Archive;
use hedgeplan_import::Obstacle;

const ROW_HEADER: usize = 0;
const FIRST_CELL: usize = 1;
const LAST_CELL: usize = 11;
/// These stand in the column after the last cell, and do not name it.
const FIRST_SHORT_CELL: usize = 12;
const LAST_SHORT_CELL: usize = 18;
const FORMAT: usize = 44;
const XF: usize = 47;
const BUNDLE_SHEET: usize = 156;
const MERGE_CELL: usize = 176;
const BEGIN_CELL_XFS: usize = 617;

const ROW_IS_HIDDEN: u8 = 0x10;
const ROW_OUTLINE_LEVEL: u8 = 0x07;
const CELL_STYLE: u32 = 0x00FF_FFFF;

fn records(mut part: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    /// Seven bits to a byte; the eighth says that another follows.
    fn varint(bytes: &mut &[u8]) -> Option<usize> {
        let (own, rest) = bytes.split_at(bytes.iter().take(4).position(|byte| byte & 0x80 == 0)? + 1);
        *bytes = rest;
        Some(own.iter().rev().fold(0, |number, byte| number << 7 | usize::from(byte & 0x7F)))
    }
    std::iter::from_fn(move || {
        let (kind, length) = (varint(&mut part)?, varint(&mut part)?);
        let (record, rest) = part.split_at_checked(length)?;
        part = rest;
        Some((kind, record))
    })
}

fn string_at(record: &[u8], at: usize) -> Option<String> {
    utf16_at(record, at + 4, u32_at(record, at)? as usize)
}

fn styles(part: &[u8]) -> Styles {
    let (mut styles, mut are_of_cells) = (Styles::default(), false);
    for (kind, record) in records(part) {
        match kind {
            FORMAT => styles.add_format(u16_at(record, 0).unwrap_or(0), &string_at(record, 2).unwrap_or_default()),
            BEGIN_CELL_XFS => are_of_cells = true,
            XF if are_of_cells => styles.add_style(u16_at(record, 2).unwrap_or(0)),
            _ => {}
        }
    }
    styles
}

pub(in crate::files) fn of_xlsb(archive: &mut Archive, sheet: usize) -> Result<Look, Obstacle> {
    let styles = styles(&archive.bytes("xl/styles.bin").unwrap_or_default());
    let workbook = archive.bytes("xl/workbook.bin")?;
    let id = records(&workbook).filter(|own| own.0 == BUNDLE_SHEET).nth(sheet).and_then(|own| string_at(own.1, 8));
    let part = related_part(archive, "workbook.bin", &id.unwrap_or_default())?;
    let (mut look, mut line, mut column) = (Look::default(), 0, 0);
    for (kind, record) in records(&archive.bytes(&part)?) {
        let field = |index: usize| u32_at(record, 4 * index).unwrap_or(0);
        match kind {
            ROW_HEADER => {
                line = field(0);
                let flags = record.get(11).map_or(0, |flags| flags & (ROW_IS_HIDDEN | ROW_OUTLINE_LEVEL));
                look.hidden.extend((flags == ROW_IS_HIDDEN).then_some(line..=line));
            }
            FIRST_CELL..=LAST_CELL => {
                column = field(0);
                look.set_format((line, column), styles.format((field(1) & CELL_STYLE) as usize));
            }
            FIRST_SHORT_CELL..=LAST_SHORT_CELL => {
                column = column.saturating_add(1);
                look.set_format((line, column), styles.format((field(0) & CELL_STYLE) as usize));
            }
            MERGE_CELL => look.merged.push((field(0)..=field(1), field(2))),
            _ => {}
        }
    }
    Ok(look)
}
