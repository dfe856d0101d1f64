//! Keeping a spreadsheet from taking a name in a CSV file for a formula, a number or a date.

const FORMULA_SIGNS: [char; 4] = ['=', '+', '-', '@'];
/// Where a spreadsheet that expects another dialect may start a cell, whatever is quoted.
const CELL_ENDS: [char; 5] = [',', ';', '\t', '\n', '\r'];
/// It cannot be seen, and names are compared without it.
const WORD_JOINER: char = '\u{2060}';
/// Excel shows a longer whole number with an exponent.
const MOST_DIGITS_SHOWN: usize = 11;

/// Spreadsheets run text that starts like a formula, unless an apostrophe comes first.
pub(crate) fn never_a_formula(text: &str) -> String {
    let is_risky = text.starts_with(['\t', '\r']) || text.trim_start().starts_with(FORMULA_SIGNS);
    if is_risky { format!("'{text}") } else { text.to_owned() }
}

/// Opened in the wrong dialect, `a;=1+1` is two cells. The second then starts with a letter that cannot be seen.
pub(crate) fn without_inner_formulas(text: &str, separator: char) -> String {
    let mut guarded = String::with_capacity(text.len());
    for (at, letter) in text.char_indices() {
        guarded.push(letter);
        let may_end_a_cell = CELL_ENDS.contains(&letter) && letter != separator;
        if may_end_a_cell && text[at + 1..].trim_start_matches('"').starts_with(FORMULA_SIGNS) {
            guarded.push(WORD_JOINER);
        }
    }
    guarded
}

/// Whether a spreadsheet would read a code such as `007`, `1E5` or `3-4` as a number or a date, and show another.
pub(crate) fn would_be_altered(text: &str) -> bool {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let parts = Vec::from_iter(text.split(['.', ',', '-', '/', ':', 'E', 'e']));
    let lengths = Vec::from_iter(parts.iter().map(|part| part.len()));
    // Periods are named so, and are meant as dates.
    let is_iso_date = matches!(lengths[..], [4, 2] | [4, 2, 2]) && text.split('-').count() == parts.len();
    match parts[..] {
        _ if !parts.iter().all(|part| is_digits(part)) => false,
        [whole] => whole.len() > MOST_DIGITS_SHOWN || (whole.len() > 1 && whole.starts_with('0')),
        _ => !is_iso_date,
    }
}

/// Takes the apostrophe, or the `=""` around a code, off text that comes back.
pub fn without_guard(text: &str) -> &str {
    let code = || text.strip_prefix("=\"")?.strip_suffix('"').filter(|code| would_be_altered(code));
    text.strip_prefix('\'').filter(|rest| never_a_formula(rest) == text).or_else(code).unwrap_or(text)
}
