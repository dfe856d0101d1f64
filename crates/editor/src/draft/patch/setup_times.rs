//! Set-up times from an imported file, which can go only where a product uses a machine.

use crate::draft::cells::{Draft, Figure, Spot};
use crate::time_units::ClockUnit;
use hedgeplan_core::scenario::Owner;

impl Draft {
    /// `common` is for each of a product's machines, or each of a machine's products. Returns those that found no place.
    pub(super) fn put_setup_times(
        &mut self,
        owner: Owner,
        common: Option<(&str, Option<ClockUnit>)>,
        by_machine: Vec<(usize, String)>,
    ) -> Vec<String> {
        let mut stray = Vec::new();
        if let Some((time, clock)) = common {
            let pairs: Vec<(Owner, usize)> = match owner {
                Owner::Machine(machine) => (0..self.products.len()).map(|i| (Owner::Product(i), machine)).collect(),
                _ => (0..self.machines.len()).map(|machine| (owner, machine)).collect(),
            };
            let placed = pairs.into_iter().filter(|(product, machine)| {
                let mut time = time.to_owned();
                clock.into_iter().for_each(|clock| self.convert_time(*machine, clock, &mut time));
                self.put_setup_time(*product, *machine, &time)
            });
            if placed.count() == 0 {
                stray.push(self.name(owner).to_owned());
            }
        }
        for (machine, time) in by_machine {
            if !self.put_setup_time(owner, machine, &time) && !time.is_empty() {
                stray.push(format!("{} on {}", self.name(owner), self.name(Owner::Machine(machine))));
            }
        }
        stray
    }

    /// Returns whether the product uses the machine.
    fn put_setup_time(&mut self, product: Owner, machine: usize, time: &str) -> bool {
        let figure = Figure::SetupTime(machine);
        if !self.applies(Spot::new(product, figure)) {
            return false;
        }
        self.record_mut(product).map(|record| record.put(figure, vec![time.to_owned()])).is_some()
    }
}
