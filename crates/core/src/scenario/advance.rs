//! Closing a period: what really happened becomes the next plan's opening stock.

use super::{Fault, Faults, Field, Lists, Owner, Periods, Scenario, Series};
use crate::math::round_to_digits;
use chrono::{Datelike, Month, Months, NaiveDate, Weekday};

/// What happened to one product in the period being closed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Actual {
    pub made: f64,
    /// Units sold; for a product whose customers wait, units newly ordered.
    pub sold: f64,
}

impl Scenario {
    /// The scenario one period on. It keeps its length: the new last period repeats the old one's figures.
    /// `actuals` has an entry for each product.
    pub fn close_period(&self, actuals: &[Actual]) -> Result<Scenario, Faults> {
        let mut next = self.clone();
        let mut faults = Vec::new();
        for (index, product) in next.products.iter_mut().enumerate() {
            let opening = product.initial_stock.unwrap_or(0.0);
            match closing_stock(opening, actuals.get(index), product.backorder_cost.is_some()) {
                Ok(stock) => product.initial_stock = Some(stock),
                Err(cause) => faults.push(Fault::new(Owner::Product(index), &product.name, Field::InitialStock, cause)),
            }
            let demand = &mut product.demand;
            [&mut product.margin, &mut product.holding_cost, &mut product.backorder_cost]
                .into_iter()
                .chain([&mut demand.mean, &mut demand.sd, &mut demand.cv])
                .flatten()
                .chain(product.own_plan.0.iter_mut().map(|(_, series)| series))
                .for_each(shift_series);
            for lists in [&mut demand.values, &mut demand.weights] {
                if let Some(Lists::Each(lists)) = lists {
                    shift(lists);
                }
            }
        }
        for machine in &mut next.machines {
            std::iter::once(&mut machine.capacity).chain(&mut machine.cost).for_each(shift_series);
        }
        let mut labels = self.periods.labels();
        labels.push(Periods::label_after(&labels));
        labels.remove(0);
        next.periods = Periods::Labels(labels);
        if faults.is_empty() { Ok(next) } else { Err(Faults(faults)) }
    }
}

fn closing_stock(opening: f64, actual: Option<&Actual>, customers_wait: bool) -> Result<f64, String> {
    let Some(&Actual { made, sold }) = actual else {
        return Err("what was made and sold is missing".into());
    };
    if ![made, sold].iter().all(|units| units.is_finite() && *units >= 0.0) {
        return Err("what was made and sold must be numbers of 0 or more".into());
    }
    let available = round_to_digits(opening + made, 12);
    if sold > available && !customers_wait {
        return Err(format!("{sold} sold, but only {available} were in stock or made"));
    }
    Ok(round_to_digits(available - sold, 10))
}

fn shift<T: Clone>(values: &mut Vec<T>) {
    if let Some(last) = values.last().cloned() {
        values.push(last);
        values.remove(0);
    }
}

fn shift_series(series: &mut Series) {
    if let Series::Each(values) = series {
        shift(values);
    }
}

impl Periods {
    /// The label that a planner would expect after these: Dec, Jan; W09, W10; 2026-12, 2027-01.
    pub fn label_after(labels: &[String]) -> String {
        let last = labels.last().map_or("", String::as_str);
        next_date(labels)
            .or_else(|| next_month_name(last))
            .or_else(|| next_numbered(last))
            .unwrap_or_else(|| format!("{last} +1"))
    }
}

/// Dates step by a day, or by the gap between the last two: a week, say, or a month.
fn next_date(labels: &[String]) -> Option<String> {
    let date = |label: &String| {
        NaiveDate::parse_from_str(label, "%Y-%m-%d").ok().filter(|date| (1000..10_000).contains(&date.year()))
    };
    let last = date(labels.last()?)?;
    let next = match labels.iter().rev().nth(1).and_then(date).filter(|before| *before < last) {
        Some(before) if before.day() == last.day() => {
            last.checked_add_months(Months::new(((last - before).num_days() as u32 + 15) / 30))
        }
        Some(before) => last.checked_add_signed(last - before),
        None => last.succ_opt(),
    }?;
    Some(next.to_string())
}

fn next_month_name(label: &str) -> Option<String> {
    let (word, year) = label.split_at(label.find(|c: char| !c.is_alphabetic()).unwrap_or(label.len()));
    let next = word.parse::<Month>().ok()?.succ();
    let next_year = next_numbered(year).filter(|_| next == Month::January);
    let (name, year) = (next.name(), next_year.as_deref().unwrap_or(year));
    Some(format!("{}{year}", if word.len() == 3 { &name[..3] } else { name }))
}

fn next_numbered(label: &str) -> Option<String> {
    let (stem, digits) = label.split_at(label.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let number: u32 = digits.parse().ok()?;
    let year = stem.get(..4).and_then(|year| year.parse::<u32>().ok());
    let last_of_year = match stem.get(4..) {
        Some("-") => Some(12),
        Some("-Q" | " Q") => Some(4),
        Some("-W") => {
            year.map(|year| 52 + u32::from(NaiveDate::from_isoywd_opt(year as i32, 53, Weekday::Mon).is_some()))
        }
        _ => None,
    };
    let width = digits.len();
    Some(match year {
        Some(year) if last_of_year == Some(number) => format!("{}{}{:0width$}", year + 1, &stem[4..], 1),
        _ => format!("{stem}{:0width$}", u64::from(number) + 1),
    })
}
