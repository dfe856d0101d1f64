//! Repairing one rough plan after another, as a solver closes in.

use super::locks::{can_be_run, nearest_that_can_be_run};
use super::postponement::postponed;
use super::repair::repaired;
use super::requirements::lock_requirements;
use crate::model::{Plan, Plant};

/// Where the locks' needs fit a plan only by a linear program, that is solved each time that the repairs have grown by
/// this factor. In between, an earlier fit serves.
const REFITTING_GROWTH: f64 = 1.4;

#[derive(Clone)]
pub(crate) struct Repairer {
    /// What the locks need, fitted to a recent plan.
    base: Plan,
    repairs: usize,
    fitted_at: usize,
}

impl Repairer {
    /// `base` is a [`base_plan`](super::base_plan).
    pub fn new(base: Plan) -> Self {
        Self { base, repairs: 0, fitted_at: 0 }
    }

    pub fn repair(&mut self, plant: &Plant, rough: &Plan) -> Plan {
        self.repairs += 1;
        if plant.has_locked_starts() {
            let required = lock_requirements(plant, Some(rough));
            if can_be_run(plant, &required) {
                self.base = required;
            } else if self.repairs as f64 >= REFITTING_GROWTH * self.fitted_at as f64 {
                self.base = nearest_that_can_be_run(plant, &required);
                self.fitted_at = self.repairs;
            }
        }
        let plan = repaired(plant, rough, &self.base);
        if plant.is_coupled() { postponed(plant, plan) } else { plan }
    }
}
