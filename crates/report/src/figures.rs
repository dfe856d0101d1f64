//! Numbers for people, with no more digits than they deserve.

use hedgeplan_core::Estimate;

/// With thousands separators. Negative `decimals` round to tens, hundreds and so on.
pub fn fixed(value: f64, decimals: i32) -> String {
    if !value.is_finite() {
        return "–".into();
    }
    let power = 10f64.powi(-decimals.min(0));
    let digits = format!(
        "{:.*}",
        decimals.max(0) as usize,
        if decimals < 0 { (value.abs() / power).round() * power } else { value.abs() }
    );
    let (whole, fraction) = digits.split_at(digits.find('.').unwrap_or(digits.len()));
    let mut text = String::from(if value < 0.0 && digits.bytes().any(|digit| digit > b'0') { "-" } else { "" });
    for (index, digit) in whole.chars().enumerate() {
        if index > 0 && (whole.len() - index) % 3 == 0 {
            text.push(',');
        }
        text.push(digit);
    }
    text + fraction
}

/// The decimals that show `value` to this many significant digits.
pub fn decimals_for(value: f64, digits: i32) -> i32 {
    if value == 0.0 || !value.is_finite() { 0 } else { (digits - 1 - value.abs().log10().floor() as i32).min(12) }
}

/// Whole units from 100 up, three significant digits below.
pub fn quantity(value: f64) -> String {
    let text = fixed(value, decimals_for(value, 3).max(0));
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').to_owned() } else { text }
}

/// The decimals that an interval supports: two digits of its half-width, and at most seven of its mean.
pub fn supported_decimals(estimate: Estimate) -> i32 {
    let most = decimals_for(estimate.mean, 7);
    match estimate {
        Estimate { half_width: 0.0, mean } => decimals_for(mean, 4).max(0),
        Estimate { mean: 0.0, half_width } => decimals_for(half_width, 2),
        Estimate { half_width, .. } => decimals_for(half_width, 2).min(most.max(0)),
    }
}

/// The mean alone, rounded as its interval allows.
pub fn rounded(estimate: Estimate) -> String {
    fixed(estimate.mean, supported_decimals(estimate))
}

pub fn margin_of_error(estimate: Estimate) -> String {
    format!("± {}", fixed(estimate.half_width, supported_decimals(estimate)))
}

pub fn interval(estimate: Estimate) -> String {
    format!("{} {}", rounded(estimate), margin_of_error(estimate))
}

/// Puts a plus before a formatted number that is above zero.
pub fn signed(text: String) -> String {
    let first_number = text.split(' ').next().unwrap_or_default();
    if text.starts_with('-') || !first_number.bytes().any(|digit| (b'1'..=b'9').contains(&digit)) {
        text
    } else {
        format!("+{text}")
    }
}

pub fn percent(share: f64) -> String {
    format!("{}%", fixed(100.0 * share, 1))
}

/// For gaps, which are small: two significant digits, rounded up so that a bound stays true.
pub fn percent_at_most(share: f64) -> String {
    let percent = (100.0 * share).max(0.001);
    let decimals = decimals_for(percent, 2).clamp(0, 3);
    let power = 10f64.powi(decimals);
    format!("{}%", fixed((percent * power).ceil() / power, decimals))
}

/// "a, b, c, d, e and 4 more".
pub fn some_of(items: &[String]) -> String {
    let shown = items[..items.len().min(5)].join(", ");
    if items.len() > 5 { format!("{shown} and {} more", items.len() - 5) } else { shown }
}

/// In quotation marks if any has a comma, which would make it look like two in a list.
pub fn for_a_list(names: &[String]) -> Vec<String> {
    let needs_quotes = names.iter().any(|name| name.contains(','));
    names.iter().map(|name| if needs_quotes { format!("\"{name}\"") } else { name.clone() }).collect()
}

/// The first few, and how many more there are.
pub fn some_names(names: &[String]) -> String {
    some_of(&for_a_list(names))
}

/// "1 period", "2 periods".
pub fn count(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", fixed(count as f64, 0), if count == 1 { "" } else { "s" })
}

/// "period 3", but "May".
pub fn period_name(label: &str) -> String {
    format!("{}{label}", if label.parse::<u32>().is_ok() { "period " } else { "" })
}

/// Puts a currency to a formatted amount: "-€20 ± 3", or "CHF 20".
pub fn money(amount: &str, currency: &str) -> String {
    let (sign, digits) = amount.split_at(usize::from(amount.starts_with(['-', '+'])));
    format!("{sign}{currency}{}{digits}", if currency.ends_with(char::is_alphabetic) { "\u{a0}" } else { "" })
}

/// A heading, with its unit or currency if there is one: "Cost, €".
pub fn with_unit(heading: &str, unit: &str) -> String {
    if unit.is_empty() { heading.into() } else { format!("{heading}, {unit}") }
}

/// "one more unit of capacity", or where the machine has a unit, "one more hour".
pub fn one_more(unit: &str) -> String {
    match unit.to_lowercase().trim_end_matches('s') {
        "" => "one more unit of capacity".into(),
        "h" | "hr" => "one more hour".into(),
        "min" => "one more minute".into(),
        known @ ("hour" | "minute" | "second" | "day" | "shift") => format!("one more {known}"),
        _ => format!("one more unit of capacity ({unit})"),
    }
}
