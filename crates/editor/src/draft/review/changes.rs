//! The cells in which a draft differs from an earlier one. Products and machines are known by their names.

use crate::draft::cells::{Draft, Figure, Record, Spot};
use hedgeplan_core::scenario::Owner;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

/// Of a figure that changed in several periods, so many values are given.
const MOST_VALUES: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub place: String,
    /// Empty for a blank cell.
    pub before: String,
    pub after: String,
}

fn change(place: impl Into<String>, before: impl Into<String>, after: impl Into<String>) -> Change {
    Change { place: place.into(), before: before.into(), after: after.into() }
}

/// For each of `now`, its position in `before`. One that has the place of a name that is gone was renamed.
fn origins(now: &[Arc<Record>], before: &[Arc<Record>]) -> Vec<Option<usize>> {
    let positions: HashMap<&str, usize> = before.iter().map(|record| record.text(Figure::Name, 0)).zip(0..).collect();
    let by_name = Vec::from_iter(now.iter().map(|record| positions.get(record.text(Figure::Name, 0)).copied()));
    let taken = BTreeSet::from_iter(by_name.iter().flatten().copied());
    (0..now.len()).map(|k| by_name[k].or((k < before.len() && !taken.contains(&k)).then_some(k))).collect()
}

/// Whether the planner enters it, rather than the page keeping it for itself.
fn has_a_cell(figure: Figure) -> bool {
    use Figure::*;
    !matches!(figure, AskedFor(_) | Imported | Sources | StepCount | History | ComputedForecast | ComputedSpread)
}

struct Differ<'a> {
    now: &'a Draft,
    before: &'a Draft,
    /// By machine of the earlier draft: its position now.
    machines: HashMap<usize, usize>,
    changes: Vec<Change>,
}

impl Differ<'_> {
    fn records(&mut self, owner: fn(usize) -> Owner, now: &[Arc<Record>], before: &[Arc<Record>]) {
        let origins = origins(now, before);
        for (k, origin) in origins.iter().enumerate() {
            match origin {
                Some(origin) => self.record(owner(k), &now[k], &before[*origin]),
                None => self.changes.push(change(now[k].text(Figure::Name, 0), "", "added")),
            }
        }
        let kept = BTreeSet::from_iter(origins.into_iter().flatten());
        let gone = before.iter().enumerate().filter(|(k, _)| !kept.contains(k));
        self.changes.extend(gone.map(|(_, record)| change(record.text(Figure::Name, 0), "", "removed")));
    }

    fn record(&mut self, owner: Owner, now: &Record, before: &Record) {
        let renumbered = |(mut figure, row): (Figure, &Vec<String>)| {
            if let Some(machine) = figure.machine_mut() {
                *machine = *self.machines.get(machine)?;
            }
            Some((figure, row.clone()))
        };
        if now == before && self.machines.iter().all(|(before, now)| before == now) {
            return;
        }
        let before = Record(before.0.iter().map(|(figure, row)| (*figure, row)).filter_map(renumbered).collect());
        for figure in BTreeSet::from_iter(
            now.0.iter().chain(&before.0).map(|(figure, _)| *figure).filter(|figure| has_a_cell(*figure)),
        ) {
            self.figure(Spot::new(owner, figure), now, &before);
        }
    }

    fn figure(&mut self, spot: Spot, now: &Record, before: &Record) {
        let (figure, count) = (spot.figure, self.now.periods.len());
        let differing =
            Vec::from_iter((0..count).filter(|t| now.text(figure, *t).trim() != before.text(figure, *t).trim()));
        let texts = |record: &Record| {
            let mut texts = Vec::from_iter(differing.iter().map(|t| record.text(figure, *t)));
            if texts.iter().all(|text| *text == texts[0]) {
                return texts[0].to_owned();
            }
            texts.iter_mut().filter(|text| text.is_empty()).for_each(|text| *text = "blank");
            texts[..texts.len().min(MOST_VALUES)].join("; ") + if texts.len() > MOST_VALUES { "; …" } else { "" }
        };
        let place = match differing[..] {
            [] => return,
            _ if differing.len() == count => self.now.describe(spot),
            [period] => self.now.describe(spot.at(period)),
            _ => format!("{}, in {} periods", self.now.describe(spot), differing.len()),
        };
        self.changes.push(change(place, texts(before), texts(now)));
    }

    fn bill(&mut self) {
        fn lines(draft: &Draft) -> BTreeMap<[&str; 2], &str> {
            let lines = draft.bill.iter().filter(|line| !line.is_blank());
            lines
                .map(|line| {
                    ([&line.parent, &line.component].map(|mention| draft.mentioned(mention)), line.quantity.trim())
                })
                .collect()
        }
        let (now, before) = (lines(self.now), lines(self.before));
        for names @ [parent, component] in BTreeSet::from_iter(now.keys().chain(before.keys())) {
            let [before, now] = [&before, &now].map(|lines| lines.get(names).copied().unwrap_or(""));
            self.changes.extend((before != now).then(|| change(format!("{component} in {parent}"), before, now)));
        }
    }
}

impl Draft {
    /// Period by period, so both should have the same periods.
    pub fn changes_since(&self, before: &Draft) -> Vec<Change> {
        let machines = origins(&self.machines, &before.machines).into_iter().zip(0..);
        let machines = machines.filter_map(|(origin, k)| Some((origin?, k))).collect();
        let mut differ = Differ { now: self, before, machines, changes: Vec::new() };
        differ.record(Owner::Scenario, &self.plant, &before.plant);
        differ.records(Owner::Machine, &self.machines, &before.machines);
        differ.records(Owner::Product, &self.products, &before.products);
        differ.bill();
        differ.changes
    }
}
