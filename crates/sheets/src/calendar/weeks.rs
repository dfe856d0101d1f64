//! Numbered weeks. The ways of numbering them differ only around New Year, so each New Year is settled on its own.

use super::written::{Distinct, Written};
use crate::dates::{Numbered, Stamp, monday_of_week, year_and_number};
use chrono::{NaiveDate, Weekday};
use hedgeplan_import::{Bucket, Mapping, Preview};
use hedgeplan_report::figures::{count, some_of};
use std::collections::BTreeMap;

/// Two weeks that together have less than this many usual weeks' demand are the parts of one.
const NEARER_ONE_WEEK_THAN_TWO: f64 = 1.5;
/// Six days of seven, and a little more.
const NEARLY_A_WEEK: f64 = 0.9;

fn has_iso_week_53(year: i32) -> bool {
    NaiveDate::from_isoywd_opt(year, 53, Weekday::Mon).is_some()
}

/// Beside a calendar year, ISO week 1 may be in late December, and week 52 or 53 in early January. Such lines are
/// known by their neighbours, or by the file having nothing else from that end of the year.
pub(super) fn mend_years(written: &mut Written, preview: &mut Preview) {
    let week = |text: &str| year_and_number(text).filter(|own| own.says_week).map(|own| (own.year, own.number));
    if written.years.is_none() || written.texts.first().and_then(|text| week(text)).is_none() {
        return;
    }
    let mut runs: Vec<_> =
        written.texts.chunk_by_mut(|a, b| a == b).filter_map(|run| Some((week(&run[0])?, run))).collect();
    let weeks: Vec<(i32, i32)> = runs.iter().map(|run| run.0).collect();
    let present: std::collections::BTreeSet<(i32, i32)> = weeks.iter().copied().collect();
    let has = |year: i32, from: i32, to: i32| present.range((year, from)..=(year, to)).next().is_some();
    let steps = |is_step: fn(&[(i32, i32)]) -> bool| weeks.windows(2).filter(|pair| is_step(pair)).count();
    let is_in_order =
        10 * steps(|pair| pair[0] < pair[1]).max(steps(|pair| pair[0] > pair[1])) >= 7 * weeks.len().saturating_sub(1);
    let mut moved = 0;
    for (k, ((year, number), run)) in runs.iter_mut().enumerate() {
        let neighbours = [k.checked_sub(1), Some(k + 1)].map(|k| weeks.get(k?).copied());
        let is_between = |december: i32| {
            let is_late = |own: Option<(i32, i32)>| own.is_some_and(|own| own.0 == december && own.1 >= 52);
            let is_early = |own: Option<(i32, i32)>| own.is_some_and(|own| own.0 == december + 1 && own.1 <= 2);
            let [before, after] = neighbours;
            let is_at_an_end = (after.is_none() && is_late(before) && *number == 1)
                || (before.is_none() && is_early(after) && *number > 1);
            is_in_order
                && ((is_late(before) && is_early(after)) || (is_early(before) && is_late(after)) || is_at_an_end)
        };
        let shift = match *number {
            1 if is_between(*year) || (has(*year, 50, 53) && !has(*year, 2, 26) && !has(*year - 1, 0, 54)) => 1,
            52 | 53 if is_between(*year - 1) || (has(*year, 1, 3) && !has(*year, 27, 51) && !has(*year + 1, 0, 54)) => {
                -1
            }
            _ => continue,
        };
        moved += run.len();
        run.fill(format!("{}-W{number:02}", *year + shift).into());
    }
    if moved > 0 {
        preview.notices.push(format!(
            "The year is the calendar's and the week an ISO week, so {} around New Year went to the week's own year.",
            count(moved, "line")
        ));
    }
}

/// The demand in each year's weeks.
struct Totals {
    by_week: BTreeMap<(i32, i32), f64>,
    usual: f64,
}

impl Totals {
    fn new(weeks: &[Option<Numbered>], dates: &Distinct) -> Self {
        let mut by_week = BTreeMap::new();
        for (week, total) in weeks.iter().zip(&dates.totals).filter_map(|(week, total)| Some(((*week)?, total))) {
            *by_week.entry((week.year, week.number)).or_default() += total;
        }
        let mut whole: Vec<f64> =
            by_week.iter().filter(|(week, _)| (2..=52).contains(&week.1)).map(|own| *own.1).collect();
        whole.sort_unstable_by(f64::total_cmp);
        Self { usual: whole.get(whole.len() / 2).copied().unwrap_or(0.0), by_week }
    }

    fn of(&self, year: i32, week: i32) -> Option<f64> {
        self.by_week.get(&(year, week)).copied()
    }
}

/// The Monday of each week. Week 0, and Excel's WEEKNUM, split the week of New Year in two; its parts are joined.
pub(super) fn stamps(
    weeks: &[Option<Numbered>],
    dates: &Distinct,
    mapping: &Mapping,
    preview: &mut Preview,
) -> Vec<Option<Stamp>> {
    let totals = Totals::new(weeks, dates);
    let (Some(&first), Some(&last)) = (totals.by_week.keys().next(), totals.by_week.keys().next_back()) else {
        return vec![None; weeks.len()];
    };
    let counts_from_0 = totals.by_week.keys().any(|week| week.1 == 0);
    // How many weeks have gone by before each year's week 1.
    let (mut weeks_before, mut joined) = (vec![0], Vec::new());
    for year in first.0..last.0 {
        let usual_last = if has_iso_week_53(year) && !counts_from_0 { 53 } else { 52 };
        let last_week = [54, 53].into_iter().find(|week| totals.of(year, *week).is_some()).unwrap_or(usual_last);
        let is_split = match totals.of(year, last_week) {
            _ if totals.of(year + 1, 0).is_some() => {
                joined.push(format!("{year}-W{last_week} with {}-W00", year + 1));
                false
            }
            Some(end) if last_week > 52 && !counts_from_0 => {
                let together = end + totals.of(year + 1, 1).unwrap_or(0.0);
                let looks_split = last_week == 54 || together < NEARER_ONE_WEEK_THAN_TWO * totals.usual;
                let is_split = mapping.splits_new_year_week.unwrap_or(looks_split);
                preview.mapping.splits_new_year_week =
                    Some(is_split || preview.mapping.splits_new_year_week == Some(true));
                is_split
            }
            _ => false,
        };
        joined.extend(is_split.then(|| format!("{year}-W{last_week} with {}-W01", year + 1)));
        weeks_before.push(weeks_before[weeks_before.len() - 1] + last_week - i32::from(is_split));
    }
    if !joined.is_empty() {
        preview.notices.push(format!(
            "The week of New Year seems to be split in two, so its parts were joined: {}.",
            some_of(&joined)
        ));
    }
    let partial = part_weeks_at_the_ends(&totals, [first, last], mapping, preview);
    let stamp = |week: &Option<Numbered>| {
        let week = week.filter(|week| !partial.contains(&(week.year, week.number)))?;
        let start = monday_of_week(first.0, weeks_before[(week.year - first.0) as usize] + week.number)?;
        Some(Stamp { start, length: Bucket::Week })
    };
    weeks.iter().map(stamp).collect()
}

/// Where weeks are split, the file may start or end with a part whose other part it lacks.
fn part_weeks_at_the_ends(
    totals: &Totals,
    [first, last]: [(i32, i32); 2],
    mapping: &Mapping,
    preview: &mut Preview,
) -> Vec<(i32, i32)> {
    let is_short =
        |(year, week): (i32, i32)| totals.of(year, week).is_some_and(|total| total < NEARLY_A_WEEK * totals.usual);
    let ends_unlike_iso = last.1 > 52 && (last.1 == 54 || !has_iso_week_53(last.0)) && is_short(last);
    let is_split =
        mapping.splits_new_year_week.unwrap_or(ends_unlike_iso || preview.mapping.splits_new_year_week == Some(true));
    let counts_from_0 = totals.by_week.keys().any(|week| week.1 == 0);
    let starts_in_part = first.1 == 0 || (first.1 == 1 && is_split && is_short(first));
    let ends_in_part = last.1 >= if counts_from_0 { 52 } else { 53 } && (is_split || counts_from_0) && is_short(last);
    let partial: Vec<(i32, i32)> =
        [starts_in_part.then_some(first), ends_in_part.then_some(last)].into_iter().flatten().collect();
    if !partial.is_empty() {
        preview.mapping.splits_new_year_week = (!counts_from_0).then_some(true);
        let names: Vec<String> = partial.iter().map(|(year, week)| format!("{year}-W{week:02}")).collect();
        preview.notices.push(format!("Left out as only part of a week: {}.", names.join(" and ")));
    }
    partial
}
