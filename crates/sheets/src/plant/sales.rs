//! A load's histories: joined into one, and laid over the scenario's.

use super::loading::Loading;
use super::tables::Table;
use crate::calendar::{is_same_period, scenario_bucket};
use crate::dates::is_date;
use crate::read::read_sales;
use hedgeplan_core::scenario::{Periods, limits};
use hedgeplan_editor::draft::{ProductSales, Sales};
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Contents, Obstacle, Question, Replaces};
use hedgeplan_report::figures::quantity;
use rustc_hash::FxHashMap;

/// A period that sold less than this share of the usual one was probably exported before it was over.
const LEAST_OF_A_WHOLE_PERIOD: f64 = 0.25;
/// The usual one is the median of so many before it.
const RECENT_PERIODS: usize = 13;

impl Loading<'_> {
    pub fn read_histories(&mut self, tables: &mut [Table]) {
        let mut all: Option<Sales> = None;
        for table in tables.iter_mut().filter(|table| table.holds(Contents::History)) {
            // The first and longest decides what all are counted by.
            table.said.bucket =
                table.said.bucket.or(scenario_bucket(all.as_ref().map_or(self.draft.periods(), |all| &all.following))
                    .filter(|_| table.kept.is_none()));
            let Some(sales) = self.read_with(table, read_sales) else { continue };
            table.sold = sales
                .products
                .iter()
                .map(|product| (product.name.clone(), product.demand.iter().flatten().sum()))
                .collect();
            self.apply(table);
            match &mut all {
                None => all = Some(sales),
                Some(all) => table.account.preview.obstacle = join(all, sales, table.said.replaces).err(),
            }
        }
        let Some(sales) = all else { return };
        if std::mem::take(&mut self.lacks_calendar) {
            self.draft.label_periods(&sales.following);
        }
        self.sells_whole_units =
            sales.products.iter().flat_map(|product| &product.demand).flatten().all(|sold| sold.fract() == 0.0);
        let start = start_among(&sales, self.draft.periods(), self.draft.history().is_some());
        match self.draft.take_sales(&sales, start) {
            Ok(closed) => self.loaded.closed = closed,
            Err(problems) => {
                let problem = &problems.all()[0];
                self.loaded.refusal =
                    Some(format!("the scenario cannot be forecast again until this is mended: {}", problem.cause));
            }
        }
        self.loaded.doubts.extend(doubt_of_last_period(&sales));
    }
}

/// Where the history's first period lies, counting the plan's first as 0. One that cannot be placed ends where the plan
/// begins.
fn start_among(sales: &Sales, labels: &[String], has_history: bool) -> isize {
    let length = scenario_bucket(labels);
    let is_first = |label: &String| is_same_period(label, &labels[0], length);
    // "Jan" comes round, and "1" may be any plan's, so without a history only a date can close a period.
    let may_close = (has_history || is_date(&labels[0])) && !is_first(&sales.following[0]);
    let within = || sales.periods.iter().rposition(is_first).filter(|_| may_close);
    let after = || Some(sales.periods.len() + sales.following.iter().position(is_first)?);
    let later = || {
        let mut continued = labels.to_vec();
        (0..limits::PERIODS).for_each(|_| continued.push(Periods::label_after(&continued)));
        continued.iter().position(|label| may_close && is_same_period(&sales.periods[0], label, length))
    };
    match within().or_else(after) {
        Some(position) => -(position as isize),
        None => later().map_or(-(sales.periods.len() as isize), |position| position as isize),
    }
}

/// Adds another table's periods and products. Where both have sales of a product in a period, it must say what it replaces.
fn join(all: &mut Sales, other: Sales, replaces: Option<Replaces>) -> Result<(), Obstacle> {
    let timeline = |sales: &Sales| [&sales.periods[..], &sales.following].concat();
    let offset = |early: &Sales, late: &Sales| timeline(early).iter().position(|label| *label == late.periods[0]);
    let (labels, own_start, other_start) = match (offset(all, &other), offset(&other, all)) {
        (Some(start), _) => (timeline(all), 0, start),
        (None, Some(start)) => (timeline(&other), start, 0),
        (None, None) => {
            let cause = format!(
                "its periods, such as {}, are not in the calendar of the other history's, such as {}",
                other.periods[0], all.periods[0]
            );
            return Err(Obstacle::asking(Question::Bucket, cause));
        }
    };
    let own_span = own_start..own_start + all.periods.len();
    let other_span = other_start..other_start + other.periods.len();
    let length = own_span.end.max(other_span.end);
    let blank = |period: usize| {
        all.unlisted.filter(|_| own_span.contains(&period)).or(other.unlisted.filter(|_| other_span.contains(&period)))
    };
    let blanks = Vec::from_iter((0..length).map(blank));

    let mut products: Vec<ProductSales> = Vec::new();
    let mut positions = FxHashMap::default();
    let parts = all
        .products
        .iter()
        .map(|product| (product, own_start, false))
        .chain(other.products.iter().map(|product| (product, other_start, true)));
    for (part, start, is_other) in parts {
        let position = *positions.entry(folded(&part.name)).or_insert(products.len());
        products.extend((position == products.len()).then(|| ProductSales {
            name: part.name.clone(),
            demand: blanks.clone(),
            out_of_stock: vec![0.0; length],
        }));
        let whole = &mut products[position];
        whole.out_of_stock[start..]
            .iter_mut()
            .zip(&part.out_of_stock)
            .for_each(|(share, stated)| *share = share.max(*stated));
        for (period, sold) in (start..).zip(&part.demand) {
            let earlier = whole.demand[period].filter(|earlier| is_other && *earlier != 0.0);
            whole.demand[period] = match (earlier, *sold, replaces) {
                (None, sold, _) | (_, sold @ Some(_), Some(Replaces::All)) => sold,
                (Some(earlier), None | Some(0.0), _) => Some(earlier),
                (Some(earlier), Some(sold), Some(_)) => Some(earlier + sold),
                (Some(_), Some(_), None) => {
                    let cause = format!(
                        "another history has sales of \"{}\" in {} too",
                        part.name,
                        other.periods[period - other_start]
                    );
                    return Err(Obstacle::asking(Question::Replaces, cause));
                }
            };
        }
    }
    if other_span.end > own_span.end {
        all.following = other.following;
    }
    let mut periods = labels;
    periods.resize(length, String::new());
    periods[own_span].clone_from_slice(&all.periods);
    periods[other_span].clone_from_slice(&other.periods);
    all.periods = periods;
    all.products = products;
    Ok(())
}

fn doubt_of_last_period(sales: &Sales) -> Option<String> {
    let total = |period: usize| sales.products.iter().filter_map(|product| product.demand[period]).sum::<f64>();
    let last = sales.periods.len() - 1;
    let mut recent = Vec::from_iter((last.saturating_sub(RECENT_PERIODS)..last).map(total));
    recent.sort_by(f64::total_cmp);
    let usual = *recent.get(recent.len() / 2)?;
    (total(last) < LEAST_OF_A_WHOLE_PERIOD * usual).then(|| {
        let [sold, usual] = [total(last), usual].map(quantity);
        format!(
            "The history's last period, {}, sold {sold} where {usual} is usual. It may not have been over.",
            sales.periods[last]
        )
    })
}
