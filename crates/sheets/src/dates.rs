//! Dates and periods as people write them. The order of day and month is settled for a whole column.

use chrono::{Days, NaiveDate, Weekday};
use hedgeplan_editor::numbers::{parse_written, with_plain_digits};
use hedgeplan_import::{Bucket, DateOrder};
use std::borrow::Cow;

/// A stretch of time: its first day, and how long it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stamp {
    pub start: NaiveDate,
    pub length: Bucket,
}

#[derive(Clone, Copy, PartialEq)]
enum Token {
    /// With its count of digits.
    Number(u32, usize),
    Month(u32),
    Week,
    Quarter,
    /// Of a fiscal year.
    Period,
}

#[rustfmt::skip]
const MONTHS: [&[&str]; 12] = [
    &["january", "januari", "jänner", "janvier", "enero", "gennaio", "janeiro",
      "styczeń", "stycznia", "январь", "января"],
    &["february", "februari", "février", "fevrier", "febrero", "febbraio", "fevereiro",
      "luty", "lutego", "февраль", "февраля"],
    &["march", "märz", "mrz", "mars", "marzo", "maart", "mrt", "março", "marzec", "marca", "марта"],
    &["aprile", "avril", "abril", "kwiecień", "kwietnia", "апрель", "апреля"],
    &["mayo", "maio", "mei", "maggio", "maja", "май", "мая"],
    &["june", "juin", "junio", "giugno", "junho", "czerwiec", "czerwca", "июнь", "июня"],
    &["july", "juillet", "julio", "luglio", "julho", "lipiec", "lipca", "июль", "июля"],
    &["augustus", "augusti", "août", "aout", "agosto", "sierpień", "sierpnia", "августа"],
    &["september", "septembre", "septiembre", "settembre", "setembro",
      "wrzesień", "września", "сентябрь", "сентября"],
    &["october", "oktober", "octobre", "octubre", "ottobre", "outubro",
      "październik", "października", "октябрь", "октября"],
    &["november", "novembre", "noviembre", "novembro", "listopada", "ноябрь", "ноября"],
    &["december", "dezember", "décembre", "decembre", "diciembre", "dicembre", "dezembro",
      "grudzień", "grudnia", "декабрь", "декабря"],
];
const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

pub(crate) fn month_named(word: &str) -> Option<u32> {
    let word = word.to_lowercase();
    (word.chars().count() >= 3)
        .then(|| MONTHS.iter().position(|names| names.iter().any(|name| name.starts_with(&word))))?
        .map(|k| k as u32 + 1)
}

/// The time of day and its zone do not matter. The date, or only its year, may come after them.
pub(crate) fn without_time(text: &str) -> Cow<'_, str> {
    let Some((before, time)) = text.split_once(':') else { return text.into() };
    let date = before.trim_end_matches(|c: char| c.is_ascii_digit());
    // In 01JAN2025:09:30 the digits before the colon are the year.
    let date = if before.len() - date.len() > 2 { before } else { date.trim_end_matches(['T', 't', ' ']) };
    let has_year = date.split(|c: char| !c.is_ascii_digit()).any(|digits| digits.len() >= 4);
    let after =
        time.split(' ').skip(1).find(|word| is_year(word) || (date.is_empty() && word.contains(['/', '.', '-'])));
    match after.filter(|_| !has_year) {
        Some(after) => format!("{date} {after}").into(),
        None => date.into(),
    }
}

fn tokens(text: &str) -> Option<Vec<Token>> {
    let text = with_plain_digits(text);
    let text: &str = &without_time(&text);
    // "Week commencing" and "week ending" stand before an ordinary date.
    let is_weekly = text
        .get(..3)
        .is_some_and(|start| ["w/c", "w/e", "wc ", "we "].iter().any(|own| own.eq_ignore_ascii_case(start)));
    let (mut tokens, mut rest) = (Vec::new(), if is_weekly { &text[3..] } else { text });
    let mut follows_fy = false;
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || "-/.,'’–_*年月日".contains(c));
        let Some(first) = rest.chars().next() else { return Some(tokens) };
        let continues = |c: char| if first.is_ascii_digit() { c.is_ascii_digit() } else { c.is_alphabetic() };
        let (word, after) = rest.split_at(rest.find(|c| !continues(c)).unwrap_or(rest.len()));
        rest = after;
        if first.is_ascii_digit() {
            let number = word.parse().ok()?;
            let is_short_fiscal_year = std::mem::take(&mut follows_fy) && word.len() == 2;
            tokens.push(if is_short_fiscal_year {
                Token::Number(2000 + number, 4)
            } else {
                Token::Number(number, word.len())
            });
            continue;
        }
        match word.to_lowercase().as_str() {
            "w" | "wk" | "week" | "kw" | "cw" => tokens.push(Token::Week),
            "q" => tokens.push(Token::Quarter),
            "p" | "period" | "fp" => tokens.push(Token::Period),
            "fy" => follows_fy = true,
            "st" | "nd" | "rd" | "th" | "of" | "m" | "z" | "г" if !tokens.is_empty() => {}
            day if day.len() >= 3 && WEEKDAYS.iter().any(|name| name.starts_with(day)) => {}
            word => tokens.push(Token::Month(month_named(word)?)),
        }
    }
}

fn year(number: u32, digits: usize) -> Option<i32> {
    let number = number as i32;
    match digits {
        2 => Some(number + if number < 69 { 2000 } else { 1900 }),
        4 => (1800..2300).contains(&number).then_some(number),
        _ => None,
    }
}

/// `order` is used only where the text leaves it open. Bare numbers are not dates here: see [`parse_number`].
pub(crate) fn parse(text: &str, order: DateOrder) -> Option<Stamp> {
    use Token::*;
    let stamp = |length, start: Option<NaiveDate>| Some(Stamp { start: start?, length });
    let day = |year: Option<i32>, month, day| stamp(Bucket::Day, NaiveDate::from_ymd_opt(year?, month, day));
    let first_of = |length, year: Option<i32>, month| stamp(length, NaiveDate::from_ymd_opt(year?, month, 1));
    // 7.2024 and 2024.5 are more likely quantities.
    let is_decimal = || parse_written(text).is_some();
    match *tokens(text)?.as_slice() {
        [Number(y, 4), Number(m, 1..=2) | Month(m), Number(d, 1..=2)] => day(year(y, 4), m, d),
        [Number(d, 1..=2), Month(m), Number(y, n)] | [Month(m), Number(d, 1..=2), Number(y, n)] => {
            day(year(y, n), m, d)
        }
        [Number(a, 1..=2), Number(b, 1..=2), Number(y, n)] if order == DateOrder::DayFirst => day(year(y, n), b, a),
        [Number(a, 1..=2), Number(b, 1..=2), Number(y, n)] => day(year(y, n), a, b),
        [Month(m), Number(y, n)] | [Number(y, n @ 4), Month(m)] => first_of(Bucket::Month, year(y, n), m),
        [Number(y, 4), Number(m, 1..=2)] | [Number(m, 1..=2), Number(y, 4)] if !is_decimal() => {
            first_of(Bucket::Month, year(y, 4), m)
        }
        // These two are only near. What a week or a period means shows in its whole column: see `calendar`.
        [Number(y, 4), Week, Number(w @ ..=54, _)] | [Week, Number(w @ ..=54, 1..=2), Number(y, 4)] => {
            stamp(Bucket::Week, monday_of_week(year(y, 4)?, w as i32))
        }
        [Number(y, 4), Period, Number(p @ 1..=13, _)] | [Period, Number(p @ 1..=13, 1..=2), Number(y, 4)] => {
            first_of(Bucket::Month, year(y, 4), p.min(12))
        }
        [Number(y, n), Quarter, Number(q @ 1..=4, 1)] | [Quarter, Number(q @ 1..=4, 1), Number(y, n)] => {
            first_of(Bucket::Quarter, year(y, n), 3 * q - 2)
        }
        _ => None,
    }
}

/// `None` if the order of day and month matters.
pub(crate) fn unambiguous(text: &str) -> Option<Stamp> {
    match [DateOrder::DayFirst, DateOrder::MonthFirst].map(|order| parse(text, order)) {
        [Some(one), Some(other)] if one != other => None,
        [one, other] => one.or(other),
    }
}

/// Counting on from the year's first ISO week, into the next year if need be.
pub(crate) fn monday_of_week(year: i32, week: i32) -> Option<NaiveDate> {
    NaiveDate::from_isoywd_opt(year, 1, Weekday::Mon)?
        .checked_add_signed(chrono::TimeDelta::try_weeks(i64::from(week) - 1)?)
}

/// For a column known to hold dates: 20240131 with or without a time, 202401, 01.2024, or Excel's day count.
pub(crate) fn parse_number(text: &str) -> Option<Stamp> {
    if let Some((month, year)) = text.split_once('.').filter(|(month, year)| month.len() <= 2 && year.len() == 4) {
        return parse(&format!("{year}-{month}"), DateOrder::DayFirst);
    }
    let digits =
        text.split(['.', 'T', ' ']).next().filter(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()))?;
    match digits.len() {
        8 | 12 | 14 => parse(&format!("{}-{}-{}", &digits[..4], &digits[4..6], &digits[6..8]), DateOrder::DayFirst),
        6 => parse(&format!("{}-{}", &digits[..4], &digits[4..]), DateOrder::DayFirst),
        5 => Some(Stamp {
            start: NaiveDate::from_ymd_opt(1899, 12, 30)? + Days::new(digits.parse().ok()?),
            length: Bucket::Day,
        }),
        _ => None,
    }
}

/// A year, and the number of a month, a week or a fiscal period in it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Numbered {
    pub year: i32,
    pub number: i32,
    /// Without either, only the whole column can tell what is counted.
    pub says_week: bool,
    pub says_period: bool,
}

/// 2024-W45, 2024-P11, 202445, 2024-45 or 45.2024.
pub(crate) fn year_and_number(text: &str) -> Option<Numbered> {
    use Token::*;
    let tokens = tokens(text)?;
    let (year, number) = match *tokens {
        [Number(both, 6)] => (both / 100, both % 100),
        [Number(both, 7)] => (both / 1000, both % 1000),
        [Number(y, 4), Week | Period, Number(n, _)] | [Week | Period, Number(n, 1..=2), Number(y, 4)] => (y, n),
        [Number(y, 4), Number(n, 1..=3)] if !text.contains(['.', ',']) => (y, n),
        [Number(n, 1..=3), Number(y, 4)] if !text.contains(',') => (y, n),
        _ => return None,
    };
    let (says_week, says_period) = (tokens.contains(&Week), tokens.contains(&Period));
    let numbered = Numbered { year: year as i32, number: number as i32, says_week, says_period };
    (YEARS.contains(&year) && number <= 54).then_some(numbered)
}

const YEARS: std::ops::Range<u32> = 1950..2100;

/// 2024, FY24 or 2023/24. A fiscal year goes by the year in which it ends.
pub(crate) fn year_named(text: &str) -> Option<i32> {
    let year = match *tokens(text)? {
        [Token::Number(year, 4)] => year,
        [Token::Number(first, 4), Token::Number(last, 2 | 4)] if (first + 1) % 100 == last % 100 => first + 1,
        _ => return None,
    };
    YEARS.contains(&year).then_some(year as i32)
}

pub(crate) fn is_year(text: &str) -> bool {
    text.len() == 4 && text.parse().is_ok_and(|year: u32| YEARS.contains(&year))
}

pub(crate) fn is_date(text: &str) -> bool {
    parse(text, DateOrder::DayFirst).or_else(|| parse(text, DateOrder::MonthFirst)).is_some()
}

/// A date, or a period that has no year: Jan, 06-Jan, W05, Period 3.
pub(crate) fn is_period(text: &str) -> bool {
    let plain = crate::words::plain(text);
    let stem = plain.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_counted = stem.len() < plain.len()
        && ["w", "wk", "week", "kw", "m", "month", "q", "period", "day", "t"].contains(&stem.trim());
    let is_day_of_year = || matches!(tokens(text).as_deref(), Some([Token::Number(1..=31, _), Token::Month(_)]));
    is_counted
        || is_day_of_year()
        || month_named(&plain).is_some()
        || is_date(text)
        || (text.len() == 7 && parse_written(text).is_none() && year_and_number(text).is_some())
}

/// How long a period with this name is, if the name tells.
pub(crate) fn period_length(text: &str) -> Option<Bucket> {
    let dated = |text: &str| parse(text, DateOrder::DayFirst).or_else(|| parse(text, DateOrder::MonthFirst));
    dated(text)
        .or_else(|| dated(&format!("{text} 2020")).filter(|_| text.starts_with(char::is_alphabetic)))
        .map(|stamp| stamp.length)
}
