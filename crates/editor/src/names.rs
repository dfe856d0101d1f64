//! Comparing names as people do, and listing them.

pub use hedgeplan_report::figures::{for_a_list, some_names};

/// In Unicode's form NFKC. A browser has the tables for that already, and they are a twentieth of the page's size.
#[cfg(target_arch = "wasm32")]
fn normalised(text: &str) -> String {
    js_sys::JsString::from(text).normalize("NFKC").into()
}

/// In Unicode's form NFKC.
#[cfg(not(target_arch = "wasm32"))]
fn normalised(text: &str) -> String {
    unicode_normalization::UnicodeNormalization::nfkc(text).collect()
}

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
            let name = normalised(name);
            let upper = name.chars().filter(|letter| !is_invisible(letter)).flat_map(char::to_uppercase);
            normalised(&String::from_iter(upper.flat_map(char::to_lowercase))).replace("i\u{307}", "i")
        }
    };
    letters.split_whitespace().collect::<Vec<_>>().join(" ")
}
