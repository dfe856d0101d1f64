//! CSV, TSV and pasted cells.

use crate::grid::Grid;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use hedgeplan_editor::import::{Choices, Obstacle, Preview, Question};
use std::borrow::Cow;

pub(crate) fn read(bytes: &[u8], choices: &Choices, preview: &mut Preview) -> Result<Grid, Obstacle> {
    let text = decode(bytes, choices, preview)?;
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    // Excel's own hint, on a line of its own.
    let hint = text.trim_start_matches('"').strip_prefix("sep=").and_then(|rest| rest.bytes().next());
    let delimiter = choices.delimiter.or(hint).unwrap_or_else(|| likeliest_delimiter(text));
    preview.found.delimiter = Some(delimiter);

    let mut grid = Grid::default();
    grid.delimiter = Some(delimiter);
    let text = with_quotes_at_cell_starts(text, delimiter);
    let (mut reader, mut record) = (reader(&text, delimiter), csv::StringRecord::new());
    let (mut line, mut counted) = (0, 0);
    while reader.read_record(&mut record).map_err(|error| Obstacle::new(format!("line {}: {error}", line + 1)))? {
        // The reader's own line count is off after blank lines and lone carriage returns.
        let (bytes, from) = (text.as_bytes(), record.position().map_or(0, |position| position.byte() as usize));
        let start = from + bytes[from..].iter().take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
        line += (counted..start)
            .filter(|k| bytes[*k] == b'\n' || (bytes[*k] == b'\r' && bytes.get(k + 1) != Some(&b'\n')))
            .count();
        counted = start;
        if record.iter().any(|cell| {
            cell.contains(['\n', '\r'])
                && cell.bytes().filter(|byte| *byte == delimiter).count() > 1
                && cell.ends_with(['\n', '\r'])
        }) {
            return Err(Obstacle::new(format!("line {}: a quotation mark opens here and is never closed", line + 1)));
        }
        for (column, cell) in record.iter().enumerate().filter(|_| line > 0 || hint.is_none()) {
            // ="007" is how some exports keep leading zeros.
            let cell = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell);
            grid.push(line, column, cell, false)?;
        }
    }
    Ok(grid)
}

/// People type a space after each separator, which would hide the quotation mark that follows.
fn with_quotes_at_cell_starts(text: &str, delimiter: u8) -> Cow<'_, str> {
    let (spaced, tight) = (format!("{} \"", char::from(delimiter)), format!("{}\"", char::from(delimiter)));
    if text.contains(&spaced) && !text.contains(&format!("{spaced}\"")) {
        text.replace(&spaced, &tight).into()
    } else {
        text.into()
    }
}

fn decode<'a>(bytes: &'a [u8], choices: &Choices, preview: &mut Preview) -> Result<Cow<'a, str>, Obstacle> {
    if bytes.starts_with(b"%PDF-") {
        return Err(Obstacle::new("this is a PDF; the table is needed as a CSV, TSV or xlsx file"));
    }
    let named = |label: &String| {
        Encoding::for_label(label.as_bytes())
            .ok_or_else(|| Obstacle::asking(Question::Encoding, format!("\"{label}\" is not a known text encoding")))
    };
    let zeros_at = |parity: usize| {
        bytes.iter().take(400).skip(parity).step_by(2).filter(|byte| **byte == 0).count() * 4 > bytes.len().min(400)
    };
    let encoding = match (Encoding::for_bom(bytes), choices.encoding.as_ref().map(named).transpose()?) {
        (Some((marked, _)), _) => marked,
        (_, Some(chosen)) => chosen,
        _ if zeros_at(1) => UTF_16LE,
        _ if zeros_at(0) => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        // Accents in UTF-8 beside bytes that are not: either guess would garble some names.
        _ if bytes
            .utf8_chunks()
            .map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count())
            .sum::<usize>()
            > bytes.utf8_chunks().count() / 2 =>
        {
            let line = bytes.utf8_chunks().next().map_or(0, |chunk| chunk.valid().matches('\n').count()) + 1;
            return Err(Obstacle::asking(
                Question::Encoding,
                format!("the file looks like UTF-8, but line {line} is not"),
            ));
        }
        _ => {
            preview.notices.push(
                "The file is not UTF-8, so it was read as Windows-1252. Check that accented names look right.".into(),
            );
            WINDOWS_1252
        }
    };
    preview.found.encoding = Some(encoding.name().into());
    let (text, _, is_malformed) = encoding.decode(bytes);
    if is_malformed {
        return Err(Obstacle::asking(Question::Encoding, format!("the file is not valid {} text", encoding.name())));
    }
    if text.trim_end_matches('\0').contains('\0') {
        return Err(Obstacle::new("this is not a CSV, TSV or xlsx file"));
    }
    Ok(text)
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes())
}

/// The one that splits most rows into the same number of cells. A comma loses ties, since numbers hold commas.
fn likeliest_delimiter(text: &str) -> u8 {
    let agreement = |delimiter: &u8| {
        let widths: Vec<usize> =
            reader(text, *delimiter).into_records().take(60).flatten().map(|record| record.len()).collect();
        let split = widths.iter().filter(|width| **width > 1);
        split.clone().count()
            + split.map(|width| widths.iter().filter(|other| *other == width).count()).max().unwrap_or(0)
    };
    [b',', b'|', b';', b'\t'].into_iter().max_by_key(agreement).unwrap_or(b',')
}
