//! The look of a sheet in an xls file. Records and their fields are those of Microsoft's specification, MS-XLS.

use super::binary::{Styles, u16_at, u32_at, utf16_at};
use super::sheet::Look;
use crate::files::archive::damaged;
use hedgeplan_import::Obstacle;
use std::io::{Cursor, Read};

const FORMULA: u16 = 0x0006;
const EOF: u16 = 0x000A;
const FILE_PASS: u16 = 0x002F;
const BOUND_SHEET: u16 = 0x0085;
const MUL_RK: u16 = 0x00BD;
const XF: u16 = 0x00E0;
const MERGE_CELLS: u16 = 0x00E5;
const NUMBER: u16 = 0x0203;
const ROW: u16 = 0x0208;
const RK: u16 = 0x027E;
const FORMAT: u16 = 0x041E;
const BOF: u16 = 0x0809;

const ROW_IS_HIDDEN: u8 = 0x20;
const ROW_OUTLINE_LEVEL: u8 = 0x07;

/// The stream that holds the workbook's records.
pub(in crate::files) fn xls_records(bytes: &[u8]) -> Result<Vec<u8>, Obstacle> {
    let protected = || Obstacle::new("this workbook has a password; save a copy without one");
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    if file.exists("EncryptedPackage") {
        return Err(protected());
    }
    let name = if file.exists("Workbook") { "Workbook" } else { "Book" };
    let mut stream = Vec::new();
    file.open_stream(name).map_err(damaged)?.take(bytes.len() as u64).read_to_end(&mut stream).map_err(damaged)?;
    if records(&stream).any(|(kind, _)| kind == FILE_PASS) { Err(protected()) } else { Ok(stream) }
}

fn all_records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let kind = u16_at(stream, 0)?;
        let (record, rest) = stream.split_at_checked(4 + usize::from(u16_at(stream, 2)?))?;
        stream = rest;
        Some((kind, &record[4..]))
    })
}

/// The workbook's own records, or a sheet's: those between its BOF and its EOF.
///
/// A chart on a sheet has a BOF and an EOF of its own, before the sheet's merged cells. Its records look like cells.
fn records(stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    let with_depths = all_records(stream).skip(1).scan(0usize, |depth, (kind, record)| {
        match kind {
            BOF => *depth += 1,
            EOF => *depth = depth.checked_sub(1)?,
            _ => {}
        }
        Some((*depth, kind, record))
    });
    with_depths.filter(|(depth, kind, _)| *depth == 0 && *kind != EOF).map(|(_, kind, record)| (kind, record))
}

pub(in crate::files) fn of_xls(stream: &[u8], sheet: usize) -> Look {
    let (mut styles, mut starts) = (Styles::default(), Vec::new());
    for (kind, record) in records(stream) {
        match kind {
            FORMAT => format_in(record).into_iter().for_each(|(number, code)| styles.add_format(number, &code)),
            XF => styles.add_style(u16_at(record, 2).unwrap_or(0)),
            BOUND_SHEET => starts.extend(u32_at(record, 0)),
            _ => {}
        }
    }
    let mut look = Look::default();
    for (kind, record) in records(starts.get(sheet).and_then(|start| stream.get(*start as usize..)).unwrap_or(&[])) {
        note(&mut look, &styles, kind, record);
    }
    look
}

fn format_in(record: &[u8]) -> Option<(u16, String)> {
    let (length, is_wide) = (usize::from(u16_at(record, 2)?), record.get(4)? & 1 == 1);
    let narrow = || Some(record.get(5..5 + length)?.iter().copied().map(char::from).collect());
    Some((u16_at(record, 0)?, if is_wide { utf16_at(record, 5, length)? } else { narrow()? }))
}

/// `None` if the record is cut short.
fn note(look: &mut Look, styles: &Styles, kind: u16, record: &[u8]) -> Option<()> {
    let field = |bytes: &[u8], index: usize| u16_at(bytes, 2 * index).map(u32::from);
    let line = field(record, 0)?;
    match kind {
        ROW if record.get(12)? & (ROW_IS_HIDDEN | ROW_OUTLINE_LEVEL) == ROW_IS_HIDDEN => look.hidden.push(line..=line),
        NUMBER | RK | FORMULA => look.set_format((line, field(record, 1)?), styles.format(field(record, 2)? as usize)),
        MUL_RK => {
            for (cell, column) in record.get(4..)?.chunks_exact(6).zip(field(record, 1)?..) {
                look.set_format((line, column), styles.format(field(cell, 0)? as usize));
            }
        }
        MERGE_CELLS => {
            for range in record.get(2..)?.chunks_exact(8) {
                look.merged.push((field(range, 0)?..=field(range, 1)?, field(range, 2)?));
            }
        }
        _ => {}
    }
    Some(())
}
