//! Working out a sum such as `=(4420 + 1000) * 95%`.
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = factor { ("*" | "/") factor }
//! factor  = { "+" | "-" } (number | "(" sum ")") [ "%" ]
//! ```

/// Each bracket is a level of recursion, and the page's stack is small.
const DEEPEST_BRACKETS: usize = 32;
/// As in Excel. Rounding to these makes 0.1 * 30 a whole number.
const SIGNIFICANT_DIGITS: usize = 15;
const SIGNS: [char; 7] = ['+', '-', '*', '/', '(', ')', '%'];

/// The error is a clause that says what is wrong with it.
pub(crate) fn evaluate(text: &str, read_number: fn(&str) -> Option<f64>) -> Result<f64, String> {
    let text = text.trim().replace(['−', '–'], "-").replace('×', "*").replace('÷', "/");
    let mut parser = Parser { rest: text.strip_prefix('=').unwrap_or(&text), depth: 0, read_number };
    let value = parser.sum()?;
    match parser.rest.trim() {
        "" => finite(format!("{value:.*e}", SIGNIFICANT_DIGITS - 1).parse().unwrap_or(value) + 0.0),
        rest if rest.starts_with(')') => Err("a bracket is closed that was not opened".into()),
        rest => Err(format!("+, -, * or / is needed before \"{rest}\"")),
    }
}

fn finite(value: f64) -> Result<f64, String> {
    if value.is_finite() { Ok(value) } else { Err("the result is too large".into()) }
}

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
    read_number: fn(&str) -> Option<f64>,
}

impl Parser<'_> {
    /// Moves past the next sign, if it is one of these.
    fn take(&mut self, signs: &[char]) -> Option<char> {
        let mut letters = self.rest.trim_start().chars();
        let sign = letters.next().filter(|letter| signs.contains(letter))?;
        self.rest = letters.as_str();
        Some(sign)
    }

    fn sum(&mut self) -> Result<f64, String> {
        let mut total = self.product()?;
        while let Some(sign) = self.take(&['+', '-']) {
            let term = self.product()?;
            total = finite(if sign == '+' { total + term } else { total - term })?;
        }
        Ok(total)
    }

    fn product(&mut self) -> Result<f64, String> {
        let mut total = self.factor()?;
        while let Some(sign) = self.take(&['*', '/']) {
            let factor = self.factor()?;
            if sign == '/' && factor == 0.0 {
                return Err("it divides by zero".into());
            }
            total = finite(if sign == '*' { total * factor } else { total / factor })?;
        }
        Ok(total)
    }

    fn factor(&mut self) -> Result<f64, String> {
        let mut is_negative = false;
        while let Some(sign) = self.take(&['+', '-']) {
            is_negative ^= sign == '-';
        }
        let value = if self.take(&['(']).is_some() { self.bracket()? } else { self.number()? };
        let value = if self.take(&['%']).is_some() { value / 100.0 } else { value };
        Ok(if is_negative { -value } else { value })
    }

    /// Once it has been opened.
    fn bracket(&mut self) -> Result<f64, String> {
        if self.depth == DEEPEST_BRACKETS {
            return Err(format!("it has more than {DEEPEST_BRACKETS} brackets within each other"));
        }
        self.depth += 1;
        let value = self.sum()?;
        self.depth -= 1;
        self.take(&[')']).map(|_| value).ok_or_else(|| "a bracket is not closed".into())
    }

    fn number(&mut self) -> Result<f64, String> {
        let rest = self.rest.trim_start();
        let is_of_exponent = |at: usize| {
            let mantissa = rest[..at].strip_suffix(['e', 'E']);
            rest[at..].starts_with(['+', '-'])
                && mantissa.is_some_and(|own| own.ends_with(|c: char| c.is_ascii_digit()))
        };
        let end = rest.match_indices(SIGNS).map(|(at, _)| at).find(|at| !is_of_exponent(*at));
        let (digits, after) = rest.split_at(end.unwrap_or(rest.len()));
        self.rest = after;
        match (digits.trim(), after.chars().next()) {
            ("", None) => Err("a number is needed at its end".into()),
            ("", Some(sign)) => Err(format!("a number is needed before \"{sign}\"")),
            (digits, _) => (self.read_number)(digits).ok_or_else(|| format!("\"{digits}\" is not a number")),
        }
    }
}
