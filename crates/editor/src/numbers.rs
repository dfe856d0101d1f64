//! Numbers as people type them: `1,234.5`, `1.234,5`, `1 234`, `€12`, `(5)`, `30%`, `=4420+1000`.

use crate::sums;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

/// Which mark comes before the decimals. The other may separate thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Notation {
    Point,
    Comma,
}

impl Notation {
    /// Turns numbers with a decimal point into this notation, and back again: cells are stored with a point.
    pub fn translate(self, text: &str) -> String {
        let other = |letter: char| match (self, letter) {
            (Self::Comma, '.') => ',',
            (Self::Comma, ',') => '.',
            _ => letter,
        };
        text.chars().map(other).collect()
    }
}

const CURRENCIES: [&str; 16] =
    ["US$", "R$", "$", "€", "£", "¥", "₹", "USD", "EUR", "GBP", "CHF", "JPY", "SEK", "kr.", "kr", "zł"];

fn without_currency(text: &str) -> &str {
    let stripped = CURRENCIES.iter().find_map(|sign| text.strip_prefix(sign).or_else(|| text.strip_suffix(sign)));
    stripped.unwrap_or(text).trim()
}

/// With full-width digits and signs, and Arabic and Persian digits, as their ASCII ones.
pub fn with_plain_digits(text: &str) -> Cow<'_, str> {
    let plain = |letter: char| {
        let (first, its_ascii) = match letter {
            '！'..='～' => ('！', b'!'),
            '\u{660}'..='\u{669}' => ('\u{660}', b'0'),
            '\u{6f0}'..='\u{6f9}' => ('\u{6f0}', b'0'),
            '￥' => return '¥',
            _ => return letter,
        };
        char::from(its_ascii + (u32::from(letter) - u32::from(first)) as u8)
    };
    if text.is_ascii() { text.into() } else { text.chars().map(plain).collect::<String>().into() }
}

/// The number in `text`, if it is one in this notation.
pub fn parse(text: &str, notation: Notation) -> Option<f64> {
    let text = text.trim();
    // Nearly every cell of a large plant is this plain.
    if text.bytes().all(|byte| byte.is_ascii_digit() || (byte == b'.' && notation == Notation::Point)) {
        return finite(text);
    }
    // Exports put an apostrophe before a minus sign, so that a spreadsheet does not take it for a formula.
    let text = with_plain_digits(text.strip_prefix('\'').unwrap_or(text));
    let text = without_currency(&text);
    let negated = (text.strip_prefix(['-', '−', '–']).or_else(|| text.strip_suffix('-')))
        .or_else(|| text.strip_prefix('(')?.strip_suffix(')'));
    let text = without_currency(negated.unwrap_or_else(|| text.strip_prefix('+').unwrap_or(text)).trim());
    let (decimal, thousands) = if notation == Notation::Point { ('.', ',') } else { (',', '.') };
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once(decimal).unwrap_or((mantissa, ""));
    let groups: Vec<&str> =
        whole.split(|c: char| c == thousands || c == '\'' || c == '’' || c.is_whitespace()).collect();
    if let [first, middle @ .., last] = groups.as_slice() {
        // Indian grouping has pairs above the last three digits.
        let is_grouped = middle.iter().all(|group| group.len() == 3)
            || (first.len() < 3 && middle.iter().all(|group| group.len() == 2));
        if !(1..=3).contains(&first.len()) || first.starts_with('0') || last.len() != 3 || !is_grouped {
            return None;
        }
    }
    let whole = groups.concat();
    if whole.len() + fraction.len() == 0 || !whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    finite(&format!("{whole}.{fraction}e{exponent}")).map(|value| if negated.is_some() { 0.0 - value } else { value })
}

fn finite(text: &str) -> Option<f64> {
    text.parse().ok().filter(|value: &f64| value.is_finite())
}

/// A number written as `1,234.5`. A comma that cannot separate thousands is a decimal mark. This is for a file's text,
/// which is never worked out as a sum.
pub fn parse_written(text: &str) -> Option<f64> {
    parse(text, Notation::Point).or_else(|| parse(text, Notation::Comma))
}

/// Whether it starts with an equals sign, as in a spreadsheet.
pub fn is_sum(text: &str) -> bool {
    text.trim_start().starts_with(['=', '＝'])
}

/// The number or sum in one of the page's cells, which are stored as `1,234.5`. The error says why there is none.
pub fn read_typed(text: &str) -> Result<f64, String> {
    let as_sum = || sums::evaluate(&with_plain_digits(text), parse_written);
    if is_sum(text) {
        return as_sum().map_err(|cause| format!("this sum cannot be worked out: {cause}"));
    }
    parse_written(text).ok_or_else(|| match text.trim() {
        "" => "a number is needed".into(),
        text if text.contains(['+', '*']) && as_sum().is_ok() => {
            format!("\"{text}\" is not a number; start a sum with =")
        }
        text => format!("\"{text}\" is not a number"),
    })
}

/// As [`read_typed`], where the cause does not matter.
pub fn parse_typed(text: &str) -> Option<f64> {
    read_typed(text).ok()
}

/// The notation that `text` can only be in, if there is one.
pub fn telltale(text: &str) -> Option<Notation> {
    if !text.contains([',', '.', '，', '．']) {
        return None;
    }
    match (parse(text, Notation::Point), parse(text, Notation::Comma)) {
        (Some(_), None) => Some(Notation::Point),
        (None, Some(_)) => Some(Notation::Comma),
        _ => None,
    }
}

/// Moves the decimal point in the text of a number, where multiplying would add rounding noise.
pub fn times_power_of_ten(value: f64, power: i32) -> f64 {
    let text = format!("{value:e}");
    let shift =
        |(digits, exponent): (&str, &str)| finite(&format!("{digits}e{}", exponent.parse::<i32>().ok()? + power));
    text.split_once('e').and_then(shift).unwrap_or(value)
}

/// `30%` as 0.3; `None` without the sign.
pub fn parse_percent(text: &str) -> Option<f64> {
    parse_written(text.trim().strip_suffix('%')?).map(|percent| times_power_of_ten(percent, -2))
}

/// The shortest text that [`parse_percent`] reads back as exactly `share`.
pub fn percent_text(share: f64) -> String {
    format!("{}%", times_power_of_ten(share, 2))
}

/// `95%`, `95` and `0.95` all mean the same.
pub fn parse_share(text: &str) -> Option<f64> {
    let is_in_percent = |value: f64| value > 1.0 && !text.contains('%');
    let bare =
        || parse_typed(text).map(|value| if is_in_percent(value) { times_power_of_ten(value, -2) } else { value });
    parse_percent(text).or_else(bare)
}

/// As [`parse_typed`]. Nearly all cells of a large plant were written by an import, and Rust's own parser reads those
/// many times faster.
pub(crate) fn parse_quickly(text: &str) -> Option<f64> {
    text.parse().ok().or_else(|| parse_typed(text))
}

/// Without the noise that arithmetic leaves in its last digits, so that 3 × 1.1 shows as 3.3.
pub fn tidy(value: f64) -> f64 {
    format!("{value:.13e}").parse().unwrap_or(value)
}
