//! Cells from an imported file, matched to a draft by name.

use crate::draft::cells::{Draft, Figure, Kind, Line, Mention, ProductNames, Record, STAND_IN_NAME};
use crate::names::folded;
use crate::time_units::ClockUnit;
use hedgeplan_core::scenario::{Owner, Periods, limits};
use hedgeplan_formats::ReadError;
use serde::{Deserialize, Serialize};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Patch {
    /// The periods that per-period rows are for; empty if there are no such rows.
    pub periods: Vec<String>,
    pub products: Vec<Entry>,
    pub machines: Vec<Entry>,
    /// The plant's own figures.
    pub plant: Vec<(Figure, Vec<String>)>,
    /// What its usages, set-up times and capacities are counted in, if the file tells.
    pub clock: Option<ClockUnit>,
    /// Whether machines that the draft lacks are added, even where products are not.
    pub adds_machines: bool,
    /// Units by product name, for the products that have none.
    pub units: Vec<(String, String)>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    pub name: String,
    /// An empty row clears the figure. A blank period within a row keeps what is there.
    pub cells: Vec<(Figure, Vec<String>)>,
    /// By machine name. Each goes into the step that has its machine, or else the first.
    pub usage: Vec<(String, String)>,
    /// Each step's usage, by machine name. Unless empty, they replace all of the product's machines.
    pub steps: Vec<Vec<(String, String)>>,
    /// By machine name. An empty one clears it.
    pub setup_times: Vec<(String, String)>,
    /// For each of a product's machines, or each of a machine's products.
    pub common_setup_time: Option<String>,
    /// Quantities by product name. Unless empty, they replace the product's bill of materials. An unknown component is
    /// added with no demand or, where unknown names are not added, stays in the bill and is flagged there.
    pub components: Vec<(String, String)>,
    /// The cost that its margin is net of. See [`Draft::settle_margins`].
    pub standard_cost: Option<f64>,
}

/// What applying a patch did.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Matching {
    pub matched: usize,
    /// In the file but not the scenario: added if that was asked for, and otherwise left out.
    pub unknown: Vec<String>,
    /// Machines that the scenario lacked, and now has.
    pub new_machines: Vec<String>,
    /// Machines whose times were turned into another unit, or that count something other than time.
    pub recounted: Vec<String>,
    /// In the scenario but not the file.
    pub untouched: Vec<String>,
    /// Set-up times that no usage goes with: "Bolt on Lathe", or "Bolt" if it has no machine.
    pub stray_setups: Vec<String>,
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
    /// A new scenario from this demand alone: all that is not bought on one machine, whose capacity is left blank.
    pub fn start_draft(&self, name: &str) -> Result<Draft, ReadError> {
        let periods = if self.periods.is_empty() { Periods::Count(12).labels() } else { self.periods.clone() };
        let (mut draft, _) = self.apply(&Draft::empty(name, periods), true)?;
        draft.plant_mut().switch(Figure::Imported, true);
        if draft.machines.is_empty() {
            draft.machines.push(Arc::new(Record::default().with(Figure::Name, STAND_IN_NAME)));
            for product in draft.products.iter_mut().filter(|product| product.row(Figure::UnitCost).is_empty()) {
                Arc::make_mut(product).put(Figure::Usage(0), vec!["1".into()]);
            }
            // Only now is there a machine for them.
            let setup = |entry: &Entry| Entry {
                name: entry.name.clone(),
                common_setup_time: entry.common_setup_time.clone(),
                ..Entry::default()
            };
            let products = self.products.iter().filter(|entry| entry.common_setup_time.is_some()).map(setup).collect();
            (draft, _) = Self { products, ..Self::default() }.apply(&draft, false)?;
        }
        Ok(draft)
    }

    /// Returns the changed draft, so that a refusal changes nothing.
    pub fn apply(&self, draft: &Draft, add_unknown: bool) -> Result<(Draft, Matching), ReadError> {
        let mut next = draft.clone();
        let mut matching = Matching::default();
        if let Some(Entry { name, steps, .. }) = self.products.iter().find(|entry| entry.steps.len() > limits::STEPS) {
            return Err(ReadError(format!("\"{name}\" has {} steps; the limit is {}", steps.len(), limits::STEPS)));
        }
        let columns = self.align_periods(&mut next, &mut matching)?;
        // Histories share their periods, so a new one replaces them all.
        if self.plant.iter().any(|(figure, _)| *figure == Figure::History) {
            next.clear_figures(|figure| figure >= Figure::History);
        }
        next.plant_mut().put_all(self.plant.clone());
        let mut products = Index::new(&draft.products);
        let mut machines = Index::new(&draft.machines);
        let mut untouched_products = vec![!self.products.is_empty(); draft.products.len()];
        let mut untouched_machines = vec![!self.machines.is_empty(); draft.machines.len()];
        let mut bills = Vec::new();
        let adds_machines = add_unknown || self.adds_machines;
        let entries =
            self.machines.iter().map(|entry| (entry, true)).chain(self.products.iter().map(|entry| (entry, false)));
        for (entry, is_machine) in entries {
            let owner = match is_machine {
                true => {
                    machines.find(&entry.name, &mut next.machines, adds_machines, &mut matching).map(Owner::Machine)
                }
                false => products.find(&entry.name, &mut next.products, add_unknown, &mut matching).map(Owner::Product),
            };
            let Some(owner) = owner else { continue };
            let untouched = match owner {
                Owner::Machine(index) => untouched_machines.get_mut(index),
                Owner::Product(index) => untouched_products.get_mut(index),
                _ => None,
            };
            matching.matched += usize::from(untouched.is_some_and(std::mem::take));
            let mut by_position = |usage: &Vec<(String, String)>| {
                let found = |(name, usage): &(String, String)| {
                    Some((machines.find(name, &mut next.machines, adds_machines, &mut matching)?, usage.clone()))
                };
                Vec::from_iter(usage.iter().filter_map(found))
            };
            let mut usage = by_position(&entry.usage);
            let mut steps: Vec<_> = entry.steps.iter().map(&mut by_position).collect();
            let mut setup_times = by_position(&entry.setup_times);
            if let Some(clock) = self.clock {
                if let (Owner::Machine(machine), true) =
                    (owner, entry.cells.iter().any(|(figure, _)| figure.holds_numbers()))
                {
                    matching.recounted.extend(next.recount(machine, clock));
                }
                for (machine, time) in
                    usage.iter_mut().chain(steps.iter_mut().flatten()).filter(|(_, time)| !time.is_empty())
                {
                    matching.recounted.extend(next.count_in(*machine, clock));
                    next.convert_time(*machine, clock, time);
                }
                setup_times.iter_mut().for_each(|(machine, time)| next.convert_time(*machine, clock, time));
            }
            if let Some(record) = next.record_mut(owner) {
                entry.write(record, &columns);
                write_machines(record, usage, steps);
            }
            let common = entry.common_setup_time.as_deref().map(|time| (time, self.clock));
            matching.stray_setups.extend(next.put_setup_times(owner, common, setup_times));
            if let (Owner::Product(product), false) = (owner, entry.components.is_empty()) {
                bills.push((product, &entry.components));
            }
        }
        let mut lines = Vec::new();
        for (parent, (name, quantity)) in bills.into_iter().flat_map(|(i, bill)| bill.iter().map(move |line| (i, line)))
        {
            let found = products.find(name, &mut next.products, add_unknown, &mut matching);
            if let Some(is_untouched) = found.and_then(|index| untouched_products.get_mut(index)) {
                matching.matched += usize::from(std::mem::take(is_untouched));
            }
            let component = found.map_or_else(|| Mention::Typed(name.clone()), Mention::Product);
            lines.push(Line { parent: Mention::Product(parent), component, quantity: quantity.clone() });
        }
        next.replace_bills(lines);
        next.excuse_from_demand(draft.products.len());
        next.fill_in_units(&self.units);
        matching.recounted.sort();
        matching.recounted.dedup();
        matching.new_machines =
            (draft.machines.len()..next.machines.len()).map(|k| next.name(Owner::Machine(k)).to_owned()).collect();
        matching.unknown.retain(|name| !matching.new_machines.contains(name));
        if self.products.iter().any(|entry| !entry.usage.is_empty() || !entry.steps.is_empty()) {
            next.relieve_stand_in();
        }
        let records =
            draft.products.iter().zip(untouched_products).chain(draft.machines.iter().zip(untouched_machines));
        matching.untouched = records
            .filter(|(_, is_untouched)| *is_untouched)
            .map(|(record, _)| record.text(Figure::Name, 0).to_owned())
            .collect();
        next.refuses(0, 0, 0).or(next.refuses_lines(0)).map_or(Ok((next, matching)), |cause| Err(ReadError(cause)))
    }

    /// For each of the draft's periods, the patch's column. Labels are matched if all are known; otherwise
    /// the patch's periods become the draft's.
    fn align_periods(&self, draft: &mut Draft, matching: &mut Matching) -> Result<Vec<Option<usize>>, ReadError> {
        limits::refusal(self.products.len(), self.machines.len(), self.periods.len())
            .map_or(Ok(()), |cause| Err(ReadError(cause)))?;
        let by_label: Vec<Option<usize>> = draft
            .periods
            .iter()
            .map(|period| self.periods.iter().position(|label| folded(label) == folded(period)))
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
            (0..self.periods.len()).map(|column| by_label.iter().position(|found| *found == Some(column))).collect();
        draft.replace_periods(&self.periods, &known);
        Ok((0..self.periods.len()).map(Some).collect())
    }
}

impl Draft {
    /// The products that these lines are for lose their old ones.
    fn replace_bills(&mut self, lines: Vec<Line>) {
        let names = ProductNames::new(self);
        let parents: HashSet<Option<usize>> = lines.iter().map(|line| names.find(&line.parent)).collect();
        self.bill.retain(|line| !line.is_blank() && !parents.contains(&names.find(&line.parent)));
        self.bill.extend(lines.into_iter().map(Arc::new));
    }

    fn fill_in_units(&mut self, units: &[(String, String)]) {
        let names = ProductNames::new(self);
        for (name, unit) in units {
            let product = names.find(&Mention::Typed(name.clone()));
            if let Some(product) = product.filter(|product| self.products[*product].is_blank(Figure::ProductUnit)) {
                Arc::make_mut(&mut self.products[product]).put(Figure::ProductUnit, vec![unit.clone()]);
            }
        }
    }

    /// A new product that came without a forecast needs none if it is a component, or has firm orders.
    fn excuse_from_demand(&mut self, first_new: usize) {
        let names = ProductNames::new(self);
        let components: HashSet<usize> = self.bill.iter().filter_map(|line| names.find(&line.component)).collect();
        for (i, record) in self.products.iter_mut().enumerate().skip(first_new) {
            let lacks = |figure| record.row(figure).is_empty();
            if lacks(Figure::Kind) && lacks(Figure::Forecast) && (components.contains(&i) || !lacks(Figure::FirmOrders))
            {
                Arc::make_mut(record).put(Figure::Kind, vec![Kind::None.title().into()]);
            }
        }
    }
}

/// Usages are by the machine's position.
fn write_machines(record: &mut Record, usage: Vec<(usize, String)>, steps: Vec<Vec<(usize, String)>>) {
    if !steps.is_empty() {
        record.renumber_steps(steps.len(), |_| None);
    }
    for (step, usage) in steps.into_iter().enumerate() {
        usage.into_iter().for_each(|(machine, usage)| record.put(Figure::usage(step, machine), vec![usage]));
    }
    for (machine, usage) in usage {
        let step = record.routes().find(|route| route.1 == machine).map_or(0, |route| route.0);
        record.put(Figure::usage(step, machine), vec![usage]);
    }
}

impl Entry {
    fn write(&self, record: &mut Record, columns: &[Option<usize>]) {
        let forecasts_only = self.cells.iter().all(|(figure, _)| *figure != Figure::Kind)
            && self.cells.iter().any(|(figure, _)| *figure == Figure::Forecast);
        // Some kinds have no place for a forecast, which would otherwise be silently unused.
        if forecasts_only && !record.kind().takes(Figure::Forecast) {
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
