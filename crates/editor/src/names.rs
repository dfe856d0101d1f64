//! Comparing names as people do.

use unicode_normalization::UnicodeNormalization;

/// Zero-width spaces and joiners, marks of direction, and the soft hyphen.
fn is_invisible(letter: &char) -> bool {
    matches!(letter, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}')
}

/// The form in which names are compared everywhere. It ignores the case of any script, how accents are encoded, the
/// width of letters, and the kind and number of spaces.
pub fn folded(name: &str) -> String {
    let letters = match name.is_ascii() {
        true => name.to_ascii_lowercase(),
        // By way of upper case, so that ß meets SS and ς meets σ. Turkish İ leaves its dot behind.
        false => {
            let upper = name.nfkc().filter(|letter| !is_invisible(letter)).flat_map(char::to_uppercase);
            upper.flat_map(char::to_lowercase).nfc().collect::<String>().replace("i\u{307}", "i")
        }
    };
    letters.split_whitespace().collect::<Vec<_>>().join(" ")
}
