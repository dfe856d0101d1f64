//! Edits that reach beyond one cell.

use super::cells::{Draft, Record, Spot};
use super::figure::{Figure, Kind};
use crate::numbers::{parse_percent, parse_typed};
use hedgeplan_core::scenario::{Owner, Periods, limits};
use hedgeplan_report::figures::quantity;
use std::collections::HashSet;
use std::sync::Arc;

impl Draft {
    /// Why the plant cannot grow by this much, if it cannot.
    pub fn refuses(&self, products: usize, machines: usize, periods: usize) -> Option<String> {
        limits::refusal(
            self.products.len() + products,
            self.machines.len() + machines,
            self.periods.len().saturating_add(periods),
        )
    }

    /// Products to be typed over: made on the first machine, so that they can be planned at once.
    pub fn add_products(&mut self, count: usize) {
        let margin = self.products.last().map_or("10", |last| last.text(Figure::Margin, 0));
        let pattern =
            Record::default().with(Figure::Forecast, "100").with(Figure::Spread, "30%").with(Figure::Margin, margin);
        let pattern = if self.machines.is_empty() { pattern } else { pattern.with(Figure::Usage(0), "1") };
        let names: Vec<String> = unused_names(&self.products, "Product", self.products.len() + 1).take(count).collect();
        self.products.extend(names.into_iter().map(|name| Arc::new(pattern.clone().with(Figure::Name, name))));
    }

    /// Its capacity is left for the planner to enter.
    pub fn add_machine(&mut self) {
        self.machines.push(Arc::new(
            Record::default().with(Figure::Name, unused_name(&self.machines, "Machine", self.machines.len() + 1)),
        ));
    }

    pub fn duplicate(&mut self, owner: Owner) {
        let (records, index) = match owner {
            Owner::Machine(index) if index < self.machines.len() => (&mut self.machines, index),
            Owner::Product(index) if index < self.products.len() => (&mut self.products, index),
            _ => return,
        };
        let name = unused_name(records, records[index].text(Figure::Name, 0), 2);
        records.insert(index + 1, Arc::new(Record::clone(&records[index]).with(Figure::Name, name)));
        if owner == Owner::Machine(index) {
            self.renumber_machines(|machine| Some(machine + usize::from(machine > index)));
            for product in self.products.iter_mut().filter(|product| product.machines().any(|machine| machine == index))
            {
                let usage = product.row(Figure::Usage(index)).to_vec();
                Arc::make_mut(product).put(Figure::Usage(index + 1), usage);
            }
        }
    }

    pub fn remove(&mut self, owner: Owner) {
        match owner {
            Owner::Product(index) if index < self.products.len() => drop(self.products.remove(index)),
            Owner::Machine(index) if index < self.machines.len() => {
                self.machines.remove(index);
                self.renumber_machines(|machine| (machine != index).then(|| machine - usize::from(machine > index)));
            }
            _ => {}
        }
    }

    fn renumber_machines(&mut self, renumber: impl Fn(usize) -> Option<usize>) {
        for product in &mut self.products {
            Arc::make_mut(product).0.retain_mut(|(figure, _)| match figure {
                Figure::Usage(machine) | Figure::Own(machine) => renumber(*machine).map(|new| *machine = new).is_some(),
                _ => true,
            });
        }
    }

    fn is_numbered(&self) -> bool {
        self.periods == Periods::Count(self.periods.len()).labels()
    }

    /// `change` is applied to every row that has a text for each period.
    fn change_periods(&mut self, change: impl Fn(&mut Vec<String>)) {
        let was_numbered = self.is_numbered();
        for record in self.machines.iter_mut().chain(&mut self.products) {
            Arc::make_mut(record).0.iter_mut().filter(|(_, row)| row.len() > 1).for_each(|(_, row)| change(row));
        }
        change(&mut self.periods);
        if was_numbered {
            self.periods = Periods::Count(self.periods.len()).labels();
        }
    }

    /// Adds a copy of a period after it.
    pub fn duplicate_period(&mut self, period: usize) {
        let period = period.min(self.periods.len() - 1);
        let (was_numbered, next) = (self.is_numbered(), Periods::label_after(&self.periods[..=period]));
        let label = if self.periods.contains(&next) { format!("{} copy", self.periods[period]) } else { next };
        self.change_periods(|row| row.insert(period + 1, row[period].clone()));
        if !was_numbered {
            self.periods[period + 1] = label;
        }
    }

    /// The last period cannot be removed.
    pub fn remove_period(&mut self, period: usize) {
        if self.periods.len() > 1 && period < self.periods.len() {
            self.change_periods(|row| drop(row.remove(period)));
        }
    }

    /// Takes on other periods. Each keeps the figures of the old one that `known` names, or else of the nearest.
    pub(super) fn replace_periods(&mut self, labels: &[String], known: &[Option<usize>]) {
        let (first, start) = known.iter().zip(0..).find_map(|(old, t)| Some(((*old)?, t))).unwrap_or((0, 0_usize));
        let mut next = first.saturating_sub(start);
        let source = |(t, old): (usize, &Option<usize>)| {
            let source = old.unwrap_or(next).min(self.periods.len() - 1);
            next = source + usize::from(t + first >= start);
            source
        };
        let sources: Vec<usize> = known.iter().enumerate().map(source).collect();
        self.change_periods(|row| *row = sources.iter().map(|source| row[*source].clone()).collect());
        self.periods = labels.to_vec();
    }

    /// New periods repeat the last one.
    pub(super) fn resize_periods(&mut self, count: usize) {
        let count = count.clamp(1, limits::PERIODS);
        let mut labels = self.periods.clone();
        while labels.len() < count {
            labels.push(Periods::label_after(&labels));
        }
        self.change_periods(|row| row.resize(count, row[row.len() - 1].clone()));
        labels.truncate(count);
        self.periods = labels;
    }

    /// Changes a product's kind of demand, and starts any blank cells that the new kind needs from the old ones.
    pub fn set_kind(&mut self, product: usize, kind: Kind) {
        let Some(record) = self.record_mut(Owner::Product(product)) else { return };
        let case = |sign: f64| {
            let text = |t: usize| {
                let (mean, spread) = (parse_typed(record.text(Figure::Forecast, t))?, record.text(Figure::Spread, t));
                let sd = parse_percent(spread).map(|cv| cv * mean).or_else(|| parse_typed(spread))?;
                // A normal's 1-in-10 cases lie this many standard deviations out.
                Some(quantity((mean + sign * 1.28 * sd).max(0.0)))
            };
            (0..record.row(Figure::Forecast).len().max(record.row(Figure::Spread).len()))
                .map(|t| text(t).unwrap_or_default())
                .collect()
        };
        let [low, likely, high]: [Vec<String>; 3] = [-1.0, 0.0, 1.0].map(case);
        let three = (0..likely.len())
            .map(|t| format!("{}; {}; {}", low[t], likely[t], high[t]).trim_matches([';', ' ']).to_owned())
            .collect();
        for (figure, row) in [(Figure::Low, low), (Figure::High, high), (Figure::Values, three)] {
            if kind.takes(figure) && record.row(figure).is_empty() {
                record.put(figure, row);
            }
        }
        record.put(Figure::Kind, vec![kind.title().into()]);
    }

    /// One product's demand as a plant of its own, whatever is wrong elsewhere in the draft.
    pub fn demand_alone(&self, product: usize) -> Option<Arc<hedgeplan_core::Plant>> {
        let mut alone = Record::clone(self.products.get(product)?);
        alone.0.retain(|(figure, _)| *figure < Figure::History);
        Some(self.with_only_demand([&alone].into_iter()).check().ok()?.plant)
    }

    /// What a product's list of values averages in the spot's period. `None` if it is not valid, or differs by period.
    pub fn mean_of_list(&self, spot: Spot) -> Option<f64> {
        let varies = [Figure::Values, Figure::Chances].into_iter().any(|figure| self.varies(Spot { figure, ..spot }));
        let (Owner::Product(product), false) = (spot.owner, varies) else { return None };
        Some(self.demand_alone(product)?.products[0].demand(spot.period.unwrap_or(0)).mean())
    }

    /// These products' demand and histories, in a plant that is otherwise valid.
    pub(super) fn with_only_demand<'a>(&self, products: impl Iterator<Item = &'a Record>) -> Self {
        let is_of_demand =
            |figure: Figure| (Figure::Kind..=Figure::Chances).contains(&figure) || figure >= Figure::ListMean;
        let product = |(record, number): (&Record, usize)| {
            let alone = Record(record.0.iter().filter(|own| is_of_demand(own.0)).cloned().collect());
            Arc::new(alone.with(Figure::Name, number.to_string()).with(Figure::Usage(0), "1"))
        };
        let machines = vec![Arc::new(Record::default().with(Figure::Name, "Machine").with(Figure::Capacity, "0"))];
        Self { machines, products: products.zip(1..).map(product).collect(), ..Self::empty("", self.periods.clone()) }
    }

    /// The units of demand in an average period, if every product's demand is valid.
    pub fn forecast_per_period(&self) -> Option<f64> {
        let mut complete = self.clone();
        (0..self.machines.len())
            .for_each(|machine| complete.set(Spot::new(Owner::Machine(machine), Figure::Capacity), "0"));
        let (plant, periods) = (complete.check().ok()?.plant, self.periods.len());
        Some(
            plant.products.iter().flat_map(|product| (0..periods).map(|t| product.demand(t).mean())).sum::<f64>()
                / periods as f64,
        )
    }

    /// Makes the ratio decide every holding cost.
    pub fn adopt_ratio(&mut self, ratio: &str) {
        self.plant.put(Figure::Ratio, vec![ratio.to_owned()]);
        self.clear_figures(|figure| figure == Figure::Holding);
    }

    pub fn clear_figures(&mut self, is_cleared: impl Fn(Figure) -> bool) {
        for product in
            self.products.iter_mut().filter(|product| product.0.iter().any(|(figure, _)| is_cleared(*figure)))
        {
            Arc::make_mut(product).0.retain(|(figure, _)| !is_cleared(*figure));
        }
    }

    pub fn has_figure(&self, is_wanted: impl Fn(Figure) -> bool) -> bool {
        self.products.iter().flat_map(|product| &product.0).any(|(figure, _)| is_wanted(*figure))
    }

    /// Starts the planner's own plan from a computed one for the same plant.
    pub fn copy_to_own_plan(&mut self, plant: &hedgeplan_core::Plant, plan: &hedgeplan_core::Plan) {
        for (i, (product, record)) in plant.products.iter().zip(&mut self.products).enumerate() {
            for (r, route) in product.routes.iter().enumerate() {
                // Rounded down, so that the copy still fits the machines.
                let text = |made: &f64| {
                    let power = 10f64.powi(hedgeplan_report::figures::decimals_for(*made, 3).max(0));
                    ((made * power).floor() / power).to_string()
                };
                Arc::make_mut(record).put(Figure::Own(route.machine), plan.quantities(i, r).iter().map(text).collect());
            }
        }
    }
}

fn unused_names(records: &[Arc<Record>], stem: &str, first: usize) -> impl Iterator<Item = String> {
    let used: HashSet<&str> = records.iter().map(|record| record.text(Figure::Name, 0)).collect();
    (first..).map(move |number| format!("{stem} {number}")).filter(move |name| !used.contains(name.as_str()))
}

fn unused_name(records: &[Arc<Record>], stem: &str, first: usize) -> String {
    unused_names(records, stem, first).next().unwrap_or_default()
}
