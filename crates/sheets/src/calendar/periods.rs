//! Consecutive periods, and which of them each line falls in.

use super::buckets::Buckets;
use crate::dates;
use chrono::{Days, NaiveDate};
use hedgeplan_core::scenario::Periods;
use hedgeplan_import::{Bucket, Obstacle, Question};

pub(super) const PERIODS_IN_A_YEAR: i32 = 13;
const MOST_VALUES: usize = 8_000_000;

/// How periods are called, counting from the first.
#[derive(Clone, Copy)]
pub(super) enum Naming {
    /// With the first one's number.
    Buckets(Buckets, i32),
    /// Thirteen to a year, with the first one's count since the year 0.
    Thirteen(i32),
    /// By their dates, which are this many days apart.
    Every(u64, NaiveDate),
}

impl Naming {
    fn label(self, period: usize) -> String {
        match self {
            Self::Buckets(buckets, first) => buckets.label(first + period as i32),
            Self::Thirteen(first) => {
                let count = first + period as i32;
                format!("{}-P{:02}", count / PERIODS_IN_A_YEAR, count % PERIODS_IN_A_YEAR + 1)
            }
            Self::Every(days, first) => (first + Days::new(days * period as u64)).to_string(),
        }
    }
}

/// The periods that a date falls in, each with its share of the quantity. None, if the date was left out.
pub(super) type Shares = Vec<(usize, f64)>;

pub(crate) struct Calendar {
    pub labels: Vec<String>,
    /// `None` where the labels are the file's own.
    naming: Option<Naming>,
    shares: Vec<Shares>,
    /// For each line, which of the `shares` are its own.
    pub(super) of_line: Vec<u32>,
}

impl Calendar {
    pub(super) fn named(naming: Naming, count: usize, shares: Vec<Shares>) -> Self {
        let labels = (0..count).map(|period| naming.label(period)).collect();
        Self { labels, naming: Some(naming), shares, of_line: Vec::new() }
    }

    pub(super) fn labelled(labels: Vec<String>, periods: impl Iterator<Item = usize>) -> Self {
        Self { labels, naming: None, shares: periods.map(|period| vec![(period, 1.0)]).collect(), of_line: Vec::new() }
    }

    /// Consecutive periods from the least of these counts to the greatest.
    pub(super) fn counted(counts: &[Option<i32>], naming: impl Fn(i32) -> Naming) -> Self {
        let first = counts.iter().flatten().copied().min().unwrap_or(0);
        let last = counts.iter().flatten().copied().max().unwrap_or(0);
        let shares = |count: &Option<i32>| count.iter().map(|count| ((count - first) as usize, 1.0)).collect();
        Self::named(naming(first), (last - first + 1) as usize, counts.iter().map(shares).collect())
    }

    /// The periods that a line falls in, each with its share of the quantity.
    pub fn periods_of(&self, line: usize) -> &[(usize, f64)] {
        &self.shares[self.of_line[line] as usize]
    }

    /// How many periods a season takes to come round.
    pub fn cycle(&self) -> Option<usize> {
        match self.naming {
            Some(Naming::Buckets(buckets, _)) => Some(match buckets.length {
                Bucket::Day => 7,
                Bucket::Week => 52,
                Bucket::Month => 12,
                _ => 4,
            }),
            Some(Naming::Thirteen(_)) => Some(PERIODS_IN_A_YEAR as usize),
            Some(Naming::Every(days, _)) => Some(52 * 7 / days as usize),
            None => self.labels.iter().all(|label| dates::month_named(label).is_some()).then_some(12),
        }
    }

    /// What its periods are called, if they are none of the usual buckets.
    pub fn unusual_length(&self) -> Option<&'static str> {
        match self.naming? {
            Naming::Buckets(..) => None,
            Naming::Every(14, _) => Some("fortnight"),
            _ => Some("four-week period"),
        }
    }

    /// Labels for the periods after the last.
    pub fn following(&self, count: usize) -> Vec<String> {
        let mut labels = self.labels.clone();
        for _ in 0..count {
            labels.push(match self.naming {
                Some(naming) => naming.label(labels.len()),
                None if dates::is_period(&self.labels[0]) || self.labels[0].parse::<u32>().is_ok() => {
                    Periods::label_after(&labels)
                }
                None => (labels.len() + 1 - self.labels.len()).to_string(),
            });
        }
        labels.split_off(self.labels.len())
    }

    /// Refuses a table of products by periods that would not fit in memory.
    pub fn check_size(&self, products: usize) -> Result<(), Obstacle> {
        let periods = self.labels.len();
        if products.saturating_mul(periods) <= MOST_VALUES {
            return Ok(());
        }
        let span = format!("{} to {}", self.labels[0], self.labels[periods - 1]);
        Err(Obstacle::asking(
            Question::Bucket,
            format!(
                "{products} products by {periods} periods ({span}) are more than the limit of {MOST_VALUES} values"
            ),
        ))
    }
}
