//! Adding, copying and removing products and machines, and changing how their demand or holding cost is stated.

use crate::draft::cells::{Draft, Figure, Kind, Record, Spot};
use crate::numbers::{parse_percent, parse_typed};
use hedgeplan_core::scenario::fields::Feature;
use hedgeplan_core::scenario::{Owner, limits};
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
        let last_sold = self.products.iter().rfind(|product| product.kind() != Kind::None);
        let margin = last_sold.map_or("10", |last| last.text(Figure::Margin, 0));
        let pattern =
            Record::default().with(Figure::Forecast, "100").with(Figure::Spread, "30%").with(Figure::Margin, margin);
        let pattern = if self.machines.is_empty() { pattern } else { pattern.with(Figure::Usage(0), "1") };
        let names: Vec<String> = unused_names(&self.products, "Product", self.products.len() + 1).take(count).collect();
        self.products.extend(names.into_iter().map(|name| Arc::new(pattern.clone().with(Figure::Name, name))));
    }

    /// A bought product with no demand. Its unit cost is left for the planner to enter.
    pub fn add_material(&mut self) {
        let named = Record::default().with(Figure::Name, unused_name(&self.products, "Material", 1));
        self.products.push(Arc::new(named.with(Figure::Kind, Kind::None.title())));
        self.ask_for(Feature::Materials, true);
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
        let mut copy = Record::clone(&records[index]).with(Figure::Name, name);
        // Orders and locks are facts about the original, and would be counted twice.
        copy.0.retain(|(figure, _)| !figure.is_dated());
        records.insert(index + 1, Arc::new(copy));
        if owner == Owner::Machine(index) {
            self.renumber_machines(|machine| Some(machine + usize::from(machine > index)));
            for product in &mut self.products {
                let on_copy = |(mut figure, row): (Figure, Vec<String>)| {
                    *figure.machine_mut()? = index + 1;
                    Some((figure, row))
                };
                let copied =
                    product.0.iter().filter(|(figure, _)| figure.machine() == Some(index) && !figure.is_own_plan());
                let copies = copied.cloned().filter_map(on_copy).collect();
                Arc::make_mut(product).put_all(copies);
            }
        } else {
            self.duplicate_in_bill(index);
        }
    }

    pub fn remove(&mut self, owner: Owner) {
        match owner {
            Owner::Product(index) if index < self.products.len() => {
                self.remove_from_bill(index);
                self.products.remove(index);
            }
            Owner::Machine(index) if index < self.machines.len() => {
                self.machines.remove(index);
                self.renumber_machines(|machine| (machine != index).then(|| machine - usize::from(machine > index)));
            }
            _ => {}
        }
    }

    fn renumber_machines(&mut self, renumber: impl Fn(usize) -> Option<usize>) {
        for product in &mut self.products {
            Arc::make_mut(product).0.retain_mut(|(figure, _)| {
                figure.machine_mut().is_none_or(|machine| renumber(*machine).map(|new| *machine = new).is_some())
            });
        }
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
            let alone = Record(record.0.iter().filter(|(figure, _)| is_of_demand(*figure)).cloned().collect());
            // Firm orders, even of nothing, make a product valid that has no demand and here goes into nothing.
            let alone = if alone.kind() == Kind::None { alone.with(Figure::FirmOrders, "0") } else { alone };
            Arc::new(alone.with(Figure::Name, number.to_string()).with(Figure::Usage(0), "1"))
        };
        let machines = vec![Arc::new(Record::default().with(Figure::Name, "Machine").with(Figure::Capacity, "0"))];
        Self { machines, products: products.zip(1..).map(product).collect(), ..Self::empty("", self.periods.clone()) }
    }

    /// Makes the ratio decide every holding cost.
    pub fn adopt_ratio(&mut self, ratio: &str) {
        self.plant_mut().put(Figure::Ratio, vec![ratio.to_owned()]);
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
}

fn unused_names(records: &[Arc<Record>], stem: &str, first: usize) -> impl Iterator<Item = String> {
    let used: HashSet<&str> = records.iter().map(|record| record.text(Figure::Name, 0)).collect();
    (first..).map(move |number| format!("{stem} {number}")).filter(move |name| !used.contains(name.as_str()))
}

fn unused_name(records: &[Arc<Record>], stem: &str, first: usize) -> String {
    unused_names(records, stem, first).next().unwrap_or_default()
}
