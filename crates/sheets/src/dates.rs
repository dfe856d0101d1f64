//! Dates and periods as people write them. The order of day and month is settled for a whole column.

use chrono::{Datelike, Days, Months, NaiveDate, Weekday};
use hedgeplan_editor::import::{Bucket, DateOrder};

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
}

const MONTHS: [&[&str]; 12] = [
    &["january", "januari", "jänner", "janvier", "enero", "gennaio", "janeiro"],
    &["february", "februari", "février", "fevrier", "febrero", "febbraio", "fevereiro"],
    &["march", "märz", "mrz", "mars", "marzo", "maart", "mrt", "março"],
    &["aprile", "avril", "abril"],
    &["mayo", "maio", "mei", "maggio", "maj"],
    &["june", "juin", "junio", "giugno", "junho"],
    &["july", "juillet", "julio", "luglio", "julho"],
    &["augustus", "augusti", "août", "aout", "agosto"],
    &["september", "septembre", "septiembre", "settembre", "setembro"],
    &["october", "oktober", "octobre", "octubre", "ottobre", "outubro"],
    &["november", "novembre", "noviembre", "novembro"],
    &["december", "dezember", "décembre", "decembre", "diciembre", "dicembre", "dezembro"],
];
const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

pub(crate) fn month_named(word: &str) -> Option<u32> {
    let word = word.to_lowercase();
    (word.chars().count() >= 3)
        .then(|| MONTHS.iter().position(|names| names.iter().any(|name| name.starts_with(&word))))?
        .map(|k| k as u32 + 1)
}

fn tokens(text: &str) -> Option<Vec<Token>> {
    // The time of day, and any zone after it, does not matter.
    let text = text.find(':').map_or(text, |colon| {
        text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches(['T', 't', ' '])
    });
    // "Week commencing" and "week ending" stand before an ordinary date.
    let is_weekly = text
        .get(..3)
        .is_some_and(|start| ["w/c", "w/e", "wc ", "we "].iter().any(|own| own.eq_ignore_ascii_case(start)));
    let (mut tokens, mut rest) = (Vec::new(), if is_weekly { &text[3..] } else { text });
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || "-/.,'’–_*年月日".contains(c));
        let Some(first) = rest.chars().next() else { return Some(tokens) };
        let continues = |c: char| if first.is_ascii_digit() { c.is_ascii_digit() } else { c.is_alphabetic() };
        let (word, after) = rest.split_at(rest.find(|c| !continues(c)).unwrap_or(rest.len()));
        rest = after;
        if first.is_ascii_digit() {
            tokens.push(Token::Number(word.parse().ok()?, word.len()));
            continue;
        }
        match word.to_lowercase().as_str() {
            "w" | "wk" | "week" | "kw" | "cw" => tokens.push(Token::Week),
            "q" => tokens.push(Token::Quarter),
            "st" | "nd" | "rd" | "th" | "of" | "m" | "z" if !tokens.is_empty() => {}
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
    let is_decimal = || hedgeplan_editor::numbers::parse_typed(text).is_some();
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
        [Number(y, 4), Week, Number(w, _)] | [Week, Number(w, 1..=2), Number(y, 4)] => {
            // Excel's WEEKNUM gives every year a week 53, which is then the next year's first.
            let monday = NaiveDate::from_isoywd_opt(year(y, 4)?, if w == 53 { 52 } else { w }, Weekday::Mon)?;
            stamp(Bucket::Week, Some(monday + Days::new(if w == 53 { 7 } else { 0 })))
        }
        [Number(y, n), Quarter, Number(q @ 1..=4, 1)] | [Quarter, Number(q @ 1..=4, 1), Number(y, n)] => {
            first_of(Bucket::Quarter, year(y, n), 3 * q - 2)
        }
        _ => None,
    }
}

/// For a column known to hold dates: 20240131, 202401, 01.2024, or Excel's day count.
pub(crate) fn parse_number(text: &str) -> Option<Stamp> {
    if let Some((month, year)) = text.split_once('.').filter(|(month, year)| month.len() <= 2 && year.len() == 4) {
        return parse(&format!("{year}-{month}"), DateOrder::DayFirst);
    }
    let digits = text.split('.').next().filter(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()))?;
    match digits.len() {
        8 => parse(&format!("{}-{}-{}", &digits[..4], &digits[4..6], &digits[6..]), DateOrder::DayFirst),
        6 => parse(&format!("{}-{}", &digits[..4], &digits[4..]), DateOrder::DayFirst),
        5 => Some(Stamp {
            start: NaiveDate::from_ymd_opt(1899, 12, 30)? + Days::new(digits.parse().ok()?),
            length: Bucket::Day,
        }),
        _ => None,
    }
}

/// 202445 or 2024-45. Only a number above 12 somewhere in its column tells such a week from a month.
pub(crate) fn parse_year_and_week(text: &str) -> Option<Stamp> {
    let (year, week) = text.split_at_checked(4).filter(|(year, _)| is_year(year))?;
    let week = week.strip_prefix(['-', '/']).unwrap_or(week);
    (week.len() == 2).then(|| parse(&format!("{year}-W{week}"), DateOrder::DayFirst))?
}

pub(crate) fn is_year(text: &str) -> bool {
    text.len() == 4 && text.parse().is_ok_and(|year: u32| (1950..2100).contains(&year))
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
        || (text.len() == 7 && parse_year_and_week(text).is_some())
}

/// How long a period with this name is, if the name tells.
pub(crate) fn period_length(text: &str) -> Option<Bucket> {
    let dated = |text: &str| parse(text, DateOrder::DayFirst).or_else(|| parse(text, DateOrder::MonthFirst));
    dated(text)
        .or_else(|| dated(&format!("{text} 2020")).filter(|_| text.starts_with(char::is_alphabetic)))
        .map(|stamp| stamp.length)
}

/// The number of the bucket that holds a day; consecutive buckets have consecutive numbers. Weeks start on Monday.
pub(crate) fn bucket_number(date: NaiveDate, bucket: Bucket) -> i32 {
    let month = date.year() * 12 + date.month0() as i32;
    match bucket {
        Bucket::Day => date.num_days_from_ce(),
        Bucket::Week => (date.num_days_from_ce() - 1) / 7,
        Bucket::Month => month,
        _ => month / 3,
    }
}

pub(crate) fn bucket_start(number: i32, bucket: Bucket) -> NaiveDate {
    let month = |count: i32| NaiveDate::from_ymd_opt(0, 1, 1)?.checked_add_months(Months::new(count as u32));
    let start = match bucket {
        Bucket::Day => NaiveDate::from_num_days_from_ce_opt(number),
        Bucket::Week => NaiveDate::from_num_days_from_ce_opt(7 * number + 1),
        Bucket::Month => month(number),
        _ => month(3 * number),
    };
    start.unwrap_or_default()
}

pub(crate) fn bucket_label(number: i32, bucket: Bucket) -> String {
    let start = bucket_start(number, bucket);
    match bucket {
        Bucket::Day => start.to_string(),
        Bucket::Week => format!("{}-W{:02}", start.iso_week().year(), start.iso_week().week()),
        Bucket::Month => format!("{}-{:02}", start.year(), start.month()),
        _ => format!("{}-Q{}", start.year(), start.month0() / 3 + 1),
    }
}

/// The period that dates stand for. Days that all start or end a month, or all fall on one weekday, stand for more.
pub(crate) fn grain(stamps: &[Stamp]) -> Bucket {
    let mut days: Vec<NaiveDate> = stamps.iter().map(|stamp| stamp.start).collect();
    days.sort_unstable();
    days.dedup();
    let all = |test: &dyn Fn(&NaiveDate) -> bool| days.len() > 1 && days.iter().all(test);
    let is_monthly = all(&|day| day.day() == days[0].day()) || all(&|day| (*day + Days::new(1)).day() == 1);
    let has_neighbours = |bucket| {
        2 * days.windows(2).filter(|pair| bucket_number(pair[1], bucket) - bucket_number(pair[0], bucket) == 1).count()
            >= days.len() - 1
    };
    let is_quarterly = days.len() > 3 && all(&|day| day.month() % 3 == days[0].month() % 3);
    match stamps.iter().map(|stamp| stamp.length).min().unwrap_or(Bucket::Day) {
        Bucket::Day if is_monthly && is_quarterly => Bucket::Quarter,
        Bucket::Day if is_monthly && (has_neighbours(Bucket::Month) || days[0].day() == 1) => Bucket::Month,
        Bucket::Day if all(&|day| day.weekday() == days[0].weekday()) && has_neighbours(Bucket::Week) => Bucket::Week,
        length => length,
    }
}
