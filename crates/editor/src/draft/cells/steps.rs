//! A product's steps, and the machines that can do each.

use super::draft::{Draft, Record};
use super::figure::Figure;
use super::line::Mention;
use hedgeplan_core::scenario::fields::Feature;
use hedgeplan_core::scenario::{Owner, limits};

impl Record {
    /// `None` for a product whose machines are a plain usage.
    pub fn stated_steps(&self) -> Option<usize> {
        self.row(Figure::StepCount).first()?.parse().ok()
    }

    pub fn step_count(&self) -> usize {
        self.stated_steps().unwrap_or(1)
    }

    /// The step and machine of each usage that is filled in, in that order.
    pub fn routes(&self) -> impl Iterator<Item = (usize, usize)> {
        self.0.iter().filter(|(_, row)| !row[0].trim().is_empty()).filter_map(|(figure, _)| figure.route())
    }

    /// Of all its steps, each once.
    pub fn machines(&self) -> Vec<usize> {
        let mut machines = Vec::new();
        for (_, machine) in self.routes() {
            if !machines.contains(&machine) {
                machines.push(machine);
            }
        }
        machines
    }

    /// Moves each usage to another step, or drops it.
    pub fn renumber_steps(&mut self, count: usize, renumber: impl Fn(usize) -> Option<usize>) {
        let moved = |(figure, row): (Figure, Vec<String>)| match figure.route() {
            Some((step, machine)) => Some((Figure::usage(renumber(step)?, machine), row)),
            None => Some((figure, row)),
        };
        let cells = std::mem::take(&mut self.0).into_iter().filter_map(moved).collect();
        self.put_all(cells);
        self.put(Figure::StepCount, (count > 1).then(|| count.to_string()).into_iter().collect());
    }
}

impl Draft {
    /// The rows that the product has in the grid of machines' usage.
    pub fn step_count(&self, product: usize) -> usize {
        self.products.get(product).map_or(1, |record| record.step_count())
    }

    /// The positions of those of all its steps.
    pub fn machines_of(&self, product: usize) -> Vec<usize> {
        self.products.get(product).map(|record| record.machines()).unwrap_or_default()
    }

    pub fn has_machine(&self, product: usize) -> bool {
        self.products.get(product).is_some_and(|record| record.step_count() > 1 || record.routes().next().is_some())
    }

    /// By product: whether it has a machine or components.
    pub fn are_made(&self) -> Vec<bool> {
        let bills = self.bills();
        (0..self.products.len()).map(|product| self.has_machine(product) || !bills[product].is_empty()).collect()
    }

    /// Whether it needs no machine and has no components. With those it is made, as a kit is.
    pub fn is_bought(&self, product: usize) -> bool {
        self.needs_no_machine(product) && self.bill.iter().all(|line| line.parent != Mention::Product(product))
    }

    /// Whether it has a unit cost and no machine.
    pub fn needs_no_machine(&self, product: usize) -> bool {
        self.products
            .get(product)
            .is_some_and(|record| !record.row(Figure::UnitCost).is_empty() && record.routes().count() == 0)
    }

    /// Adds a step with no machine yet. The error says why there can be no more.
    pub fn add_step(&mut self, product: usize, after: usize) -> Result<(), String> {
        let count = self.step_count(product);
        if count >= limits::STEPS {
            return Err(format!("a product can have at most {} steps", limits::STEPS));
        }
        if let Some(record) = self.record_mut(Owner::Product(product)) {
            record.renumber_steps(count + 1, |step| Some(step + usize::from(step > after)));
        }
        Ok(())
    }

    /// A product's only step cannot be removed.
    pub fn remove_step(&mut self, product: usize, removed: usize) {
        let count = self.step_count(product);
        if let Some(record) = self.record_mut(Owner::Product(product)).filter(|_| count > 1 && removed < count) {
            record.renumber_steps(count - 1, |step| (step != removed).then(|| step - usize::from(step > removed)));
            self.ask_for(Feature::Steps, true);
        }
    }
}
