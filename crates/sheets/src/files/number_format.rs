//! What a cell's number format adds to its meaning. Rounding and thousands separators add nothing.

use hedgeplan_editor::numbers::{parse_written, times_power_of_ten};

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Format {
    /// A plain number, or a date.
    #[default]
    Plain,
    Percent,
    /// A time of day, or a length of time.
    Time,
    /// `00000` or `"A-"000`: the text before, between and after its digits.
    Code(Vec<String>),
    /// `0 "kg"`.
    Unit(String),
    /// A code, from a file that stores what each cell shows.
    Shown(String),
}

/// A format's code, sorted into what it places and what it only prints.
#[derive(Default)]
struct Parts {
    /// The text before, between and after the places for digits.
    literals: Vec<String>,
    /// Everything that is neither quoted nor escaped, in lower case.
    symbols: String,
}

impl Parts {
    /// Of the first section, which is for positive numbers.
    fn of(code: &str) -> Self {
        let (mut parts, mut literal) = (Self::default(), String::new());
        let code = code.replace("General", "#").replace("GENERAL", "#");
        let mut letters = code.chars();
        while let Some(letter) = letters.next() {
            match letter {
                ';' => break,
                '"' => literal.extend(letters.by_ref().take_while(|letter| *letter != '"')),
                '\\' => literal.extend(letters.next()),
                // Padding as wide as the next character, or made of it.
                '_' | '*' => drop(letters.next()),
                '[' => {
                    let inside: String = letters.by_ref().take_while(|letter| *letter != ']').collect();
                    let is_elapsed_time = inside.chars().all(|letter| "hmsHMS".contains(letter));
                    parts.symbols += if is_elapsed_time { "h:" } else { "" };
                }
                '0' | '#' | '?' => {
                    parts.literals.push(std::mem::take(&mut literal));
                    parts.symbols.push(letter);
                }
                _ => {
                    literal.push(letter);
                    parts.symbols.push(letter.to_ascii_lowercase());
                }
            }
        }
        parts.literals.push(literal);
        parts
    }
}

impl Format {
    pub fn of_code(code: &str) -> Self {
        let Parts { literals, symbols } = Parts::of(code);
        let (digits, after) = (literals.len() - 1, literals[literals.len() - 1].trim());
        let is_padded = digits > 1 && !symbols.contains(['#', '?', '.', ',', 'e', '/']);
        let is_unit = after == "%" || after.starts_with(char::is_alphabetic);
        if symbols.contains(':') && !symbols.contains(['y', 'd']) {
            Self::Time
        } else if digits == 0 || symbols.contains(':') {
            Self::Plain
        } else if symbols.contains('%') {
            Self::Percent
        } else if is_padded && (digits > 2 || !is_unit) {
            Self::Code(literals)
        } else if is_unit {
            Self::Unit(after.into())
        } else {
            Self::Plain
        }
    }

    /// The binary files give only the numbers of the formats that Excel has built in.
    pub fn built_in(number: u16) -> Self {
        match number {
            9 | 10 => Self::Percent,
            18..=21 | 45..=47 => Self::Time,
            _ => Self::Plain,
        }
    }

    /// Judged by the text that a number was shown as.
    pub fn of_shown(text: &str, value: f64) -> Self {
        let is_padded = text.len() > 1 && text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit());
        let number = text.trim_end_matches(|c: char| !c.is_ascii_digit());
        let digits: String = text.chars().filter(char::is_ascii_digit).collect();
        match text[number.len()..].trim() {
            _ if is_padded => Self::Shown(text.into()),
            _ if parse_written(text).is_some() => Self::Plain,
            "%" if parse_written(number) == Some(value) => Self::Unit("%".into()),
            "%" => Self::Percent,
            unit if unit.starts_with(char::is_alphabetic) && parse_written(number).is_some() => Self::Unit(unit.into()),
            _ if digits.len() > 1 && digits.parse() == Ok(value) && !text.contains([',', '.']) => {
                Self::Shown(text.into())
            }
            _ => Self::Plain,
        }
    }

    /// A number's text, in full precision, and whether that is still a number.
    pub fn show(&self, value: f64) -> (String, bool) {
        let as_code = |text: String| {
            let is_number = text.bytes().all(|byte| byte.is_ascii_digit());
            (text, is_number)
        };
        match self {
            Self::Percent => (format!("{}%", times_power_of_ten(value, 2)), true),
            Self::Time if value >= 0.0 => (crate::measures::time_text(value * 86_400.0), false),
            Self::Unit(unit) if unit == "%" => (format!("{value}%"), true),
            Self::Unit(unit) => (format!("{value} {unit}"), true),
            Self::Code(literals) if value >= 0.0 && value.fract() == 0.0 => as_code(code_text(literals, value)),
            Self::Shown(text) => as_code(text.clone()),
            _ => (value.to_string(), true),
        }
    }
}

/// Digits beyond the places for them all go in the first.
fn code_text(literals: &[String], value: f64) -> String {
    let places = literals.len() - 1;
    let digits = format!("{value:0places$}");
    let (extra, placed) = digits.split_at(digits.len() - places);
    let rest = placed.chars().zip(&literals[1..]).map(|(digit, after)| format!("{digit}{after}"));
    format!("{}{extra}{}", literals[0], rest.collect::<String>()).trim().to_owned()
}
