//! From bytes to text.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use hedgeplan_import::{Mapping, Obstacle, Preview, Question};
use std::borrow::Cow;

/// Enough words with letters beyond ASCII to tell a legacy encoding by.
const TELLING_CELLS: usize = 2000;
/// A legacy encoding makes a letter of UTF-8 now and then by chance, but not this many for each byte that is none.
const LETTERS_PER_STRAY: usize = 3;
const NOT_A_TABLE: &str = "this is neither a CSV or TSV file nor a workbook";

pub(super) fn decode<'a>(bytes: &'a [u8], mapping: &Mapping, preview: &mut Preview) -> Result<Cow<'a, str>, Obstacle> {
    if bytes.starts_with(b"%PDF-") {
        return Err(Obstacle::new("this is a PDF; the table is needed as a CSV or TSV file, or a workbook"));
    }
    let named = |label: &String| {
        Encoding::for_label(label.as_bytes())
            .ok_or_else(|| Obstacle::asking(Question::Encoding, format!("\"{label}\" is not a known text encoding")))
    };
    let chosen = mapping.encoding.as_ref().map(named).transpose()?;
    let stated = Encoding::for_bom(bytes).map(|marked| marked.0).or(chosen);
    let encoding = stated.map_or_else(|| detect(bytes), Ok)?;
    preview.mapping.encoding = Some(encoding.name().into());
    let (text, _, is_malformed) = encoding.decode(bytes);
    if is_malformed {
        return Err(Obstacle::asking(Question::Encoding, format!("the file is not valid {} text", encoding.name())));
    }
    if text.trim_end_matches('\0').contains('\0') {
        return Err(Obstacle::new(NOT_A_TABLE));
    }
    let start = text.trim_start().chars().take(9).collect::<String>().to_ascii_lowercase();
    if ["<html", "<?xml", "<table", "<!doctype"].iter().any(|tag| start.starts_with(tag)) {
        return Err(Obstacle::new(
            "this is a web page or XML, whatever its name; open it in a spreadsheet program and save it as .xlsx",
        ));
    }
    if stated.is_none() && ![UTF_8, UTF_16LE, UTF_16BE].contains(&encoding) {
        let cell = text.split([',', ';', '\t', '|', '\r', '\n', '"']).find(|cell| !cell.is_ascii()).unwrap_or_default();
        preview.notices.push(format!(
            "The text is not UTF-8, and was read as {}. If \"{}\" looks wrong, choose another encoding.",
            encoding.name(),
            cell.chars().take(40).collect::<String>()
        ));
    }
    Ok(text)
}

fn detect(bytes: &[u8]) -> Result<&'static Encoding, Obstacle> {
    // In UTF-16, every other byte of a digit or a separator is 0.
    let start = &bytes[..bytes.len().min(400)];
    let zeros_at = |parity| start.iter().skip(parity).step_by(2).filter(|byte| **byte == 0).count() * 8 > start.len();
    if zeros_at(1) {
        return Ok(UTF_16LE);
    }
    if zeros_at(0) {
        return Ok(UTF_16BE);
    }
    if std::str::from_utf8(bytes).is_ok() {
        return Ok(UTF_8);
    }
    // Accents in UTF-8 beside bytes that are not: either guess would garble some names.
    let cells = || bytes.split(|byte| b",;\t\r\n".contains(byte)).filter(|cell| !cell.is_ascii());
    let in_utf8 = cells().filter(|cell| std::str::from_utf8(cell).is_ok()).count();
    let letters: usize = bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    let strays = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    if 2 * in_utf8 >= cells().count() || letters > LETTERS_PER_STRAY * strays {
        let line = bytes.utf8_chunks().next().map_or(0, |chunk| chunk.valid().matches('\n').count()) + 1;
        return Err(Obstacle::asking(Question::Encoding, format!("the file looks like UTF-8, but line {line} is not")));
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for cell in cells().take(TELLING_CELLS) {
        detector.feed(cell, false);
        detector.feed(b" ", false);
    }
    detector.feed(b"", true);
    Ok(detector.guess(None, Utf8Detection::Deny))
}
