//! A wide table's figures, whichever way it runs, summed by product and period.

use super::demand::{Demand, Products};
use super::totals::Line;
use crate::calendar::{Written, build_calendar};
use crate::dates::is_period;
use crate::read::details::Details;
use crate::table::Region;
use crate::words::Heading;
use hedgeplan_editor::names::some_names;
use hedgeplan_import::{Mapping, Obstacle, Preview, Purpose};
use std::collections::HashSet;

/// Each product's values are found by its periods' `index`.
pub(super) struct Table {
    pub products: Vec<Line>,
    pub periods: Vec<Line>,
}

impl Table {
    /// The lines `across` have a value for each of those `down`, and these one for every column that was read.
    pub fn new(mut down: Vec<Line>, across: Vec<Line>, products_down: bool) -> Self {
        if products_down {
            return Self { products: down, periods: across };
        }
        down.iter_mut().enumerate().for_each(|(k, line)| line.index = k);
        Self { products: across, periods: down }
    }

    /// Repeated products are summed, which is right for customers or depots, and wrong for years.
    pub fn refuse_what_must_not_be_summed(&self, region: &Region) -> Result<(), Obstacle> {
        let mut seen = HashSet::new();
        let is_no_period = |line: &Line| !line.label.contains(char::is_numeric) && !is_period(&line.label);
        if let Some(Line { label, place, .. }) =
            self.periods.iter().find(|line| !seen.insert(&line.label) && is_no_period(line))
        {
            return Err(Obstacle::new(format!(
                "{place}: the heading \"{label}\" comes again; keep one column for each period"
            )));
        }
        let mut seen = HashSet::new();
        match self.products.iter().find(|line| !seen.insert((&line.label, line.year))).filter(|_| region.header_repeats)
        {
            Some(Line { label, place, .. }) => Err(Obstacle::new(format!(
                "{place}: \"{label}\" is in a second table; join the tables, with a column for the year if theirs differ"
            ))),
            None => Ok(()),
        }
    }

    pub fn into_demand(
        self,
        heading: Heading,
        year_heading: Option<Heading>,
        mapping: &Mapping,
        purpose: &Purpose,
        preview: &mut Preview,
    ) -> Result<Demand, Obstacle> {
        // Where rows have years, the periods come once for each year.
        let mut years: Vec<Option<i32>> = self.products.iter().map(|line| line.year.flatten()).collect();
        years.sort_unstable();
        years.dedup();
        let count = self.periods.len();
        let first_of = |product: &Line| count * years.partition_point(|year| *year < product.year.flatten());
        let label = |year: Option<i32>, period: &Line| match year {
            Some(year) if period.label.parse::<u32>().is_ok() => format!("{year}-{}", period.label),
            Some(year) => format!("{} {year}", period.label),
            None => period.label.clone(),
        };
        let labels: Vec<String> =
            years.iter().flat_map(|year| self.periods.iter().map(|period| label(*year, period))).collect();
        let mut totals = vec![0.0; labels.len()];
        for product in &self.products {
            let sums = totals[first_of(product)..].iter_mut().zip(&self.periods);
            sums.for_each(|(total, period)| *total += product.values[period.index].unwrap_or(0.0));
        }
        let written = Written {
            texts: labels.iter().map(|label| label.as_str().into()).collect(),
            totals,
            place: &|k| self.periods[k % count].place.clone(),
            heading,
            years: year_heading,
            are_orders: false,
            are_an_update: false,
        };
        preview.total = Some(written.totals.iter().sum());
        let calendar = build_calendar(written, mapping, purpose, preview)?;
        calendar.check_size(self.products.len())?;

        let (mut products, mut repeated, mut seen) = (Products::default(), Vec::new(), HashSet::new());
        // The outer `None` is a period that the file does not mention; the inner, one with a blank in it.
        let mut sums: Vec<Vec<Option<Option<f64>>>> = Vec::new();
        for product in &self.products {
            let (owner, first) = (products.find(&product.label), first_of(product));
            repeated.extend((!seen.insert((owner, first))).then(|| product.label.clone()));
            sums.resize(products.names.len(), vec![None; calendar.labels.len()]);
            for (t, line) in self.periods.iter().enumerate() {
                for &(period, share) in calendar.periods_of(first + t) {
                    let (sum, value) = (&mut sums[owner][period], product.values[line.index]);
                    *sum = Some(sum.unwrap_or(Some(0.0)).zip(value).map(|(sum, value)| sum + share * value));
                }
            }
        }
        let mut seen = HashSet::new();
        let is_repeated =
            |k: &usize| calendar.periods_of(*k).first().is_some_and(|own| !seen.insert((&labels[*k], own.0)));
        repeated.extend((0..labels.len()).filter(is_repeated).map(|k| labels[k].clone()));
        if !repeated.is_empty() {
            preview.notices.push(format!("Listed more than once, and so summed: {}.", some_names(&repeated)));
        }
        let values: Vec<Vec<Option<f64>>> =
            sums.into_iter().map(|sums| sums.into_iter().map(Option::flatten).collect()).collect();
        let missing = values.iter().flatten().filter(|value| value.is_none()).count();
        if missing > 0 {
            preview
                .notices
                .push(format!("Blank or absent, and so counted as missing rather than zero: {missing} of the values."));
        }
        Ok(Demand { products, values, out_of_stock: Vec::new(), calendar, details: Details::default() })
    }
}
