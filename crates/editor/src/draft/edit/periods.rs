//! Adding, removing and replacing periods, with the figures that belong to them.

use crate::draft::cells::Draft;
use crate::period_names::period_names;
use crate::time_units::Bucket;
use hedgeplan_core::scenario::{Periods, limits};
use std::sync::Arc;

/// Where one of the changed periods takes its figures from.
#[derive(Clone, Copy)]
enum Source {
    Kept(usize),
    /// An order or a lock is for its own period, and so is not copied.
    CopyOf(usize),
}

impl Draft {
    fn is_numbered(&self) -> bool {
        self.periods == Periods::Count(self.periods.len()).labels()
    }

    fn take_periods(&mut self, labels: Vec<String>, sources: &[Source]) {
        let adds_periods = sources.iter().any(|source| matches!(source, Source::CopyOf(_)));
        for record in self.machines.iter_mut().chain(&mut self.products) {
            let changing = record.0.iter().filter(|(figure, row)| row.len() > 1 || (adds_periods && figure.is_dated()));
            let changed = changing.map(|&(figure, _)| {
                let text = |source: &Source| match *source {
                    Source::CopyOf(_) if figure.is_dated() => String::new(),
                    Source::Kept(t) | Source::CopyOf(t) => record.text(figure, t).to_owned(),
                };
                (figure, sources.iter().map(text).collect())
            });
            let changed = changed.collect();
            Arc::make_mut(record).put_all(changed);
        }
        self.periods = labels;
    }

    /// Applies one change to the labels and to the sources. Periods that were numbered are numbered again.
    fn change_periods(&mut self, change: impl FnOnce(&mut Vec<String>, &mut Vec<Source>)) {
        let (mut labels, mut sources) = (self.periods.clone(), (0..self.periods.len()).map(Source::Kept).collect());
        change(&mut labels, &mut sources);
        self.take_periods(if self.is_numbered() { Periods::Count(labels.len()).labels() } else { labels }, &sources);
    }

    /// Renames the periods from the day on which the first begins. Their figures stay where they are.
    pub fn name_periods(&mut self, first_day: &str, length: Bucket) -> Result<(), String> {
        self.periods = period_names(first_day, length, self.periods.len())?;
        Ok(())
    }

    /// Renames the periods, as far as there are labels. Their figures stay where they are.
    pub fn label_periods(&mut self, labels: &[String]) {
        self.periods.iter_mut().zip(labels).for_each(|(label, new)| label.clone_from(new));
    }

    /// Adds a copy of a period after it.
    pub fn duplicate_period(&mut self, period: usize) {
        let period = period.min(self.periods.len() - 1);
        let next = Periods::label_after(&self.periods[..=period]);
        let label = if self.periods.contains(&next) { format!("{} copy", self.periods[period]) } else { next };
        self.change_periods(|labels, sources| {
            labels.insert(period + 1, label);
            sources.insert(period + 1, Source::CopyOf(period));
        });
    }

    /// The last period cannot be removed.
    pub fn remove_period(&mut self, period: usize) {
        if self.periods.len() > 1 && period < self.periods.len() {
            self.change_periods(|labels, sources| {
                labels.remove(period);
                sources.remove(period);
            });
        }
    }

    /// Takes on other periods. Each keeps the figures of the old one that `known` names, or else of the nearest.
    pub(crate) fn replace_periods(&mut self, labels: &[String], known: &[Option<usize>]) {
        let first_known = known.iter().zip(0..).find_map(|(old, t)| Some(((*old)?, t)));
        let (first, start) = first_known.unwrap_or((0, 0_usize));
        let mut next = first.saturating_sub(start);
        let source = |(t, old): (usize, &Option<usize>)| {
            let source = old.unwrap_or(next).min(self.periods.len() - 1);
            next = source + usize::from(t + first >= start);
            let is_renamed = first_known.is_none() && t < self.periods.len();
            if old.is_some() || is_renamed { Source::Kept(source) } else { Source::CopyOf(source) }
        };
        let sources: Vec<Source> = known.iter().enumerate().map(source).collect();
        self.take_periods(labels.to_vec(), &sources);
    }

    /// Drops so many first periods, and takes on these labels. The periods that are left keep their figures.
    pub(crate) fn move_periods_on(&mut self, closed: usize, labels: Vec<String>) {
        let last = self.periods.len() - 1;
        let source = |t: usize| if t + closed <= last { Source::Kept(t + closed) } else { Source::CopyOf(last) };
        let sources = Vec::from_iter((0..labels.len()).map(source));
        self.take_periods(labels, &sources);
        self.untype_from((last + 1).saturating_sub(closed));
    }

    /// New periods repeat the last one.
    pub(super) fn resize_periods(&mut self, count: usize) {
        let (count, last) = (count.clamp(1, limits::PERIODS), self.periods.len() - 1);
        self.change_periods(|labels, sources| {
            while labels.len() < count {
                labels.push(Periods::label_after(labels));
            }
            labels.truncate(count);
            sources.resize(count, Source::CopyOf(last));
        });
    }
}
