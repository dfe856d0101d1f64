//! Several versions of one product's bill or routing, which must not be read as one.

use crate::calendar::first_day_of;
use crate::dates::{parse, parse_number};
use crate::table::Region;
use chrono::NaiveDate;
use hedgeplan_editor::names::folded;
use hedgeplan_import::{DateOrder, Mapping, Obstacle, Preview, Purpose, Question, Role};
use hedgeplan_report::figures::count;
use rustc_hash::{FxHashMap, FxHashSet};

/// Keeps the version that each product has first. A filter, which is applied before, can choose another.
pub(super) fn keep_first_versions<'a>(
    region: &mut Region,
    product: impl Fn(usize) -> &'a str,
    mapping: &Mapping,
    preview: &mut Preview,
) {
    for column in mapping.columns_of(Role::Version) {
        let mut first: FxHashMap<String, String> = FxHashMap::default();
        let others = region.take_rows(|region, row| {
            let version = folded(region.name(row, column));
            *first.entry(folded(product(row))).or_insert_with(|| version.clone()) != version
        });
        if !others.is_empty() {
            preview.offers.push(Question::Filter);
            preview.notices.push(format!(
                "Only each product's first \"{}\" was read, which leaves out {}: {}. A filter can choose another.",
                region.title(column),
                count(others.len(), "line"),
                region.listed_rows(&others)
            ));
        }
    }
}

pub(super) fn validity_columns(mapping: &Mapping) -> Vec<usize> {
    [Role::ValidFrom, Role::ValidTo].into_iter().filter_map(|role| mapping.column(role)).collect()
}

/// Keeps the lines that hold on the plan's first day. Of those alike in their product and in `same`, the latest holds.
pub(super) fn keep_current<'a>(
    region: &mut Region<'a>,
    product: impl Fn(usize) -> &'a str,
    same: &[usize],
    (mapping, purpose): (&Mapping, &Purpose),
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let columns = validity_columns(mapping);
    if columns.is_empty() {
        return Ok(());
    }
    let Some(today) = first_day_of(&purpose.periods, mapping) else {
        let varies = |column: &usize| {
            region.rows.windows(2).any(|pair| region.name(pair[0], *column) != region.name(pair[1], *column))
        };
        if columns.iter().any(varies) {
            let titles = region.listed(&columns);
            preview.offers.push(Question::FirstDay);
            preview.notices.push(format!("The periods have no dates, so lines were read whatever their {titles}."));
        }
        return Ok(());
    };

    let ended = |order: DateOrder| rows_that_do_not_hold(region, &product, same, (today, order), mapping);
    let reads_all = |order: &DateOrder| {
        let cells = columns.iter().flat_map(|column| region.rows.iter().map(|row| region.name(*row, *column)));
        let other = if *order == DateOrder::DayFirst { DateOrder::MonthFirst } else { DateOrder::DayFirst };
        cells.into_iter().all(|text| parse(text, *order).is_some() || parse(text, other).is_none())
    };
    let orders = mapping.date_order.map_or_else(
        || [DateOrder::DayFirst, DateOrder::MonthFirst].into_iter().filter(reads_all).collect(),
        |order| vec![order],
    );
    let stale = match &Vec::from_iter(orders.into_iter().map(ended))[..] {
        [only] => only.clone(),
        [one, other] if one == other => one.clone(),
        _ => {
            let cause = format!("the dates under {} could have the day or the month first", region.listed(&columns));
            return Err(Obstacle::asking(Question::DateOrder, cause));
        }
    };
    if !stale.is_empty() {
        preview.notices.push(format!(
            "Left out {} not valid on {today}: {}.",
            count(stale.len(), "line"),
            region.listed_rows(&stale)
        ));
        region.rows.retain(|row| stale.binary_search(row).is_err());
    }
    Ok(())
}

fn rows_that_do_not_hold<'a>(
    region: &Region<'a>,
    product: &impl Fn(usize) -> &'a str,
    same: &[usize],
    (today, order): (NaiveDate, DateOrder),
    mapping: &Mapping,
) -> Vec<usize> {
    // A blank is open-ended, and so is a placeholder such as 9999-12-31, which is no date here.
    let day = |row: usize, role: Role| {
        let text = region.name(row, mapping.column(role)?);
        Some(parse(text, order).or_else(|| parse_number(text))?.start)
    };
    let has_ended = |row: usize| day(row, Role::ValidTo).is_some_and(|end| end < today);
    let holds = |row: usize| !has_ended(row) && day(row, Role::ValidFrom).is_none_or(|start| start <= today);
    let key = |row: usize| (product(row), Vec::from_iter(same.iter().map(|column| region.name(row, *column))));
    let mut latest = FxHashMap::default();
    let mut with_lines = FxHashSet::default();
    for row in region.rows.iter().copied().filter(|row| holds(*row)) {
        let start: &mut Option<NaiveDate> = latest.entry(key(row)).or_default();
        *start = day(row, Role::ValidFrom).max(*start);
        with_lines.insert(product(row));
    }
    // A product that is launched within the plan has only lines to come, and needs them.
    let is_stale = |row: &usize| match holds(*row) {
        true => day(*row, Role::ValidFrom) < latest[&key(*row)],
        false => has_ended(*row) || with_lines.contains(product(*row)),
    };
    region.rows.iter().copied().filter(is_stale).collect()
}
