//! The one machine that an import makes up for a file that names none.
//!
//! It is known by its name and its blank unit, so that it is still known after a trip through a link or a workbook.

use super::draft::{Draft, Record, Spot};
use super::figure::Figure;
use hedgeplan_core::scenario::Owner;
use std::sync::Arc;

pub(crate) const STAND_IN_NAME: &str = "Whole plant";

impl Draft {
    /// Its position, until the planner renames it, removes it or gives it a unit.
    pub fn stand_in(&self) -> Option<usize> {
        (0..self.machines.len()).find(|machine| self.is_stand_in(*machine))
    }

    pub(crate) fn is_stand_in(&self, machine: usize) -> bool {
        (self.machines.get(machine))
            .is_some_and(|record| record.text(Figure::Name, 0) == STAND_IN_NAME && record.is_blank(Figure::Unit))
    }

    /// Takes off the stand-in whatever has a real machine. It is removed if that leaves it nothing to make.
    pub(crate) fn relieve_stand_in(&mut self) {
        let Some(stand_in) = self.stand_in() else { return };
        for record in &mut self.products {
            let has_another = |step: usize| record.routes().any(|route| route.0 == step && route.1 != stand_in);
            let steps = record.routes().filter(|route| route.1 == stand_in && has_another(route.0));
            for (step, _) in steps.collect::<Vec<_>>() {
                Arc::make_mut(record).leave(step, stand_in);
            }
        }
        if self.machines.len() > 1
            && !self.products.iter().any(|record| record.routes().any(|route| route.1 == stand_in))
        {
            self.remove(Owner::Machine(stand_in));
        }
    }

    /// Makes it a real machine, counted in units, for the products that have no other.
    pub(crate) fn adopt_stand_in(&mut self) {
        self.relieve_stand_in();
        if let Some(stand_in) = self.stand_in() {
            self.set(Spot::new(Owner::Machine(stand_in), Figure::Unit), "units");
        }
    }
}

impl Record {
    /// Takes a step off the stand-in. A set-up time there came from a file and was meant for any machine, so the step's
    /// machines that have none take it over.
    fn leave(&mut self, step: usize, stand_in: usize) {
        self.put(Figure::usage(step, stand_in), Vec::new());
        let time = self.row(Figure::SetupTime(stand_in)).to_vec();
        for (_, machine) in self.routes().filter(|route| route.0 == step).collect::<Vec<_>>() {
            if self.is_blank(Figure::SetupTime(machine)) {
                self.put(Figure::SetupTime(machine), time.clone());
            }
        }
    }
}
