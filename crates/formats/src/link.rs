//! Share links: `#1.` then, in URL-safe base64, a CRC-32 and the deflated text that it covers.
//! The text is the scenario as JSON on one line, then the open view on the next.

use crate::json;
use crate::reading::ReadError;
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use hedgeplan_core::scenario::Scenario;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};

const VERSION: u32 = 1;
const CRC: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
/// Mail, chat and Excel cut links from about this many characters.
pub const LONGEST_SAFE_LINK: usize = 2000;
/// The most that a link may unpack to, in bytes.
pub const LARGEST_CONTENT: usize = 16 << 20;

/// What a link holds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link {
    /// Not yet validated.
    pub scenario: Scenario,
    /// The page's own description of what is open; empty for the first view.
    pub view: String,
}

/// The URL fragment, starting with `#`. It leaves out any history, which would make it too long to send.
pub fn write(scenario: &Scenario, view: &str) -> String {
    let text = format!("{}\n{view}", json::write_compact(&scenario.without_history()));
    let mut bytes = CRC.checksum(text.as_bytes()).to_le_bytes().to_vec();
    bytes.extend(miniz_oxide::deflate::compress_to_vec(text.as_bytes(), if text.len() < 50_000 { 9 } else { 1 }));
    format!("#{VERSION}.{}", URL_SAFE_NO_PAD.encode(bytes))
}

/// Reads a fragment, or a whole address that has one.
pub fn read(link: &str) -> Result<Link, ReadError> {
    let damaged = || ReadError("this link is cut short or damaged; ask for it again, or for the scenario file".into());
    let too_large = || ReadError(format!("this link unpacks to more than the limit of {} MB", LARGEST_CONTENT >> 20));
    let (_, fragment) = link
        .split_once('#')
        .ok_or_else(|| ReadError("this address holds no scenario: it has no part after #".into()))?;
    let (version, payload) = fragment.split_once('.').ok_or_else(damaged)?;
    match version.parse::<u32>() {
        Ok(VERSION) => {}
        Ok(newer) if newer > VERSION => {
            return Err(ReadError(format!("this link is in format {newer}, from a newer Hedgeplan")));
        }
        _ => return Err(damaged()),
    }
    if payload.len() > LARGEST_CONTENT {
        return Err(too_large());
    }
    // Mail wraps long lines, and a link that ends a sentence picks up its punctuation.
    let payload: String = payload.trim_end().trim_end_matches(['.', ',', ')', '>']).split_whitespace().collect();
    let bytes = URL_SAFE_NO_PAD.decode(payload).map_err(|_| damaged())?;
    let (checksum, packed) = bytes.split_first_chunk().ok_or_else(damaged)?;
    let text = decompress_to_vec_with_limit(packed, LARGEST_CONTENT)
        .map_err(|error| if error.status == TINFLStatus::HasMoreOutput { too_large() } else { damaged() })?;
    if CRC.checksum(&text) != u32::from_le_bytes(*checksum) {
        return Err(damaged());
    }
    let text = String::from_utf8(text).map_err(|_| damaged())?;
    let (scenario, view) = text.split_once('\n').unwrap_or((&text, ""));
    Ok(Link { scenario: json::read(scenario)?, view: view.to_owned() })
}
