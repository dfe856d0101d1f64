//! Cells from an imported file, matched to a draft by name.

use super::cells::{Draft, Record};
use super::figure::{Figure, Kind};
use crate::names::folded;
use hedgeplan_core::scenario::{Owner, Periods, limits};
use hedgeplan_formats::ReadError;
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Patch {
    /// The periods that per-period rows are for; empty if there are no such rows.
    pub periods: Vec<String>,
    pub products: Vec<Entry>,
    pub machines: Vec<Entry>,
    /// The plant's own figures.
    pub plant: Vec<(Figure, Vec<String>)>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    pub name: String,
    /// An empty row clears the figure. A blank period within a row keeps what is there.
    pub cells: Vec<(Figure, Vec<String>)>,
    /// By machine name.
    pub usage: Vec<(String, String)>,
}

/// What applying a patch did.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Matching {
    pub matched: usize,
    /// In the file but not the scenario: added if that was asked for, and otherwise left out.
    pub unknown: Vec<String>,
    /// In the scenario but not the file.
    pub untouched: Vec<String>,
    /// What happened to the scenario's periods, if anything.
    pub periods: Option<String>,
}

/// Finds names exactly, or else in any letter case and spacing.
struct Index(HashMap<String, usize>);

impl Index {
    fn new(records: &[Arc<Record>]) -> Self {
        let names = || records.iter().map(|record| record.text(Figure::Name, 0)).zip(0..);
        Self(
            names()
                .map(|(name, k)| (format!("~{}", folded(name)), k))
                .chain(names().map(|(name, k)| (format!("={name}"), k)))
                .collect(),
        )
    }

    fn find(
        &mut self,
        name: &str,
        records: &mut Vec<Arc<Record>>,
        add: bool,
        matching: &mut Matching,
    ) -> Option<usize> {
        if let Some(found) = self.0.get(&format!("={name}")).or_else(|| self.0.get(&format!("~{}", folded(name)))) {
            return (*found != usize::MAX).then_some(*found);
        }
        matching.unknown.push(name.to_owned());
        self.0.insert(format!("={name}"), if add { records.len() } else { usize::MAX });
        add.then(|| {
            records.push(Arc::new(Record::default().with(Figure::Name, name)));
            records.len() - 1
        })
    }
}

impl Patch {
    /// A new scenario from this demand alone: every product on one machine, whose capacity is left blank.
    pub fn start_draft(&self, name: &str) -> Result<Draft, ReadError> {
        let periods = if self.periods.is_empty() { Periods::Count(12).labels() } else { self.periods.clone() };
        let (mut draft, _) = self.apply(&Draft::empty(name, periods), true)?;
        if draft.machines.is_empty() {
            draft.machines.push(Arc::new(Record::default().with(Figure::Name, "Whole plant")));
            draft
                .products
                .iter_mut()
                .for_each(|product| Arc::make_mut(product).put(Figure::Usage(0), vec!["1".into()]));
        }
        Ok(draft)
    }

    /// Returns the changed draft, so that a refusal changes nothing.
    pub fn apply(&self, draft: &Draft, add_unknown: bool) -> Result<(Draft, Matching), ReadError> {
        let (mut next, mut matching) = (draft.clone(), Matching::default());
        let columns = self.align_periods(&mut next, &mut matching)?;
        // Histories share their periods, so a new one replaces them all.
        if self.plant.iter().any(|own| own.0 == Figure::History) {
            next.clear_figures(|figure| figure >= Figure::History);
        }
        next.plant.put_all(self.plant.clone());
        let (mut products, mut machines) = (Index::new(&draft.products), Index::new(&draft.machines));
        let mut untouched_products = vec![!self.products.is_empty(); draft.products.len()];
        let mut untouched_machines = vec![!self.machines.is_empty(); draft.machines.len()];
        let entries =
            self.machines.iter().map(|entry| (entry, true)).chain(self.products.iter().map(|entry| (entry, false)));
        for (entry, is_machine) in entries {
            let owner = match is_machine {
                true => machines.find(&entry.name, &mut next.machines, add_unknown, &mut matching).map(Owner::Machine),
                false => products.find(&entry.name, &mut next.products, add_unknown, &mut matching).map(Owner::Product),
            };
            let Some(owner) = owner else { continue };
            let untouched = match owner {
                Owner::Machine(index) => untouched_machines.get_mut(index),
                Owner::Product(index) => untouched_products.get_mut(index),
                _ => None,
            };
            matching.matched += usize::from(untouched.is_some_and(std::mem::take));
            let usage: Vec<_> = (entry.usage.iter())
                .filter_map(|(name, usage)| {
                    Some((machines.find(name, &mut next.machines, add_unknown, &mut matching)?, usage))
                })
                .collect();
            if let Some(record) = next.record_mut(owner) {
                entry.write(record, &columns);
                usage.into_iter().for_each(|(machine, usage)| record.put(Figure::Usage(machine), vec![usage.clone()]));
            }
        }
        let records =
            draft.products.iter().zip(untouched_products).chain(draft.machines.iter().zip(untouched_machines));
        matching.untouched =
            records.filter(|own| own.1).map(|(record, _)| record.text(Figure::Name, 0).to_owned()).collect();
        next.refuses(0, 0, 0).map_or(Ok((next, matching)), |cause| Err(ReadError(cause)))
    }

    /// For each of the draft's periods, the patch's column. Labels are matched if all are known; otherwise
    /// the patch's periods become the draft's.
    fn align_periods(&self, draft: &mut Draft, matching: &mut Matching) -> Result<Vec<Option<usize>>, ReadError> {
        limits::refusal(self.products.len(), self.machines.len(), self.periods.len())
            .map_or(Ok(()), |cause| Err(ReadError(cause)))?;
        let by_label: Vec<Option<usize>> = draft
            .periods
            .iter()
            .map(|own| self.periods.iter().position(|label| folded(label) == folded(own)))
            .collect();
        if (0..self.periods.len()).all(|column| by_label.contains(&Some(column))) {
            return Ok(by_label);
        }
        let (first, last) = (&self.periods[0], &self.periods[self.periods.len() - 1]);
        matching.periods = Some(format!(
            "The scenario's {} periods become the file's {}, {first} to {last}. Other figures {}, and repeat their last period if more are needed.",
            draft.periods.len(),
            self.periods.len(),
            if by_label.iter().any(Option::is_some) { "stay with their period" } else { "keep their order" },
        ));
        let known: Vec<_> =
            (0..self.periods.len()).map(|column| by_label.iter().position(|own| *own == Some(column))).collect();
        draft.replace_periods(&self.periods, &known);
        Ok((0..self.periods.len()).map(Some).collect())
    }
}

impl Entry {
    fn write(&self, record: &mut Record, columns: &[Option<usize>]) {
        let forecasts_only = self.cells.iter().all(|(figure, _)| *figure != Figure::Kind)
            && self.cells.iter().any(|(figure, _)| *figure == Figure::Forecast);
        // A list of values has no place for a forecast, which would otherwise be silently unused.
        if forecasts_only && record.kind() == Kind::List {
            record.put(Figure::Kind, Vec::new());
        }
        for (figure, row) in &self.cells {
            let is_per_period =
                figure.varies_by_period() && row.len() == columns.iter().flatten().count() && !row.is_empty();
            let text = |(t, column): (usize, &Option<usize>)| {
                column
                    .map(|column| row[column].as_str())
                    .filter(|text| !text.is_empty())
                    .unwrap_or(record.text(*figure, t))
                    .to_owned()
            };
            let row = if is_per_period {
                columns.iter().enumerate().map(text).collect()
            } else {
                row.iter().take(1).cloned().collect()
            };
            record.put(*figure, row);
        }
    }
}
