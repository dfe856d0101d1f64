//! Decisions that keep every rule. A plant without stages has only its capacities to keep, and is spared the full repair.

use super::problem::ScaledProblem;
use crate::feasibility::{Repairer, forecast_requirements};
use crate::math::Matrix;
use crate::model::Plan;

impl ScaledProblem {
    /// One that is kept from plan to plan makes a search's repairs quicker.
    pub fn repairer(&self) -> Repairer {
        Repairer::new(self.base.clone())
    }

    /// Decisions that keep every rule, for a plan that need only nearly do so.
    pub fn feasible(&self, rough: &Plan, repairer: &mut Repairer) -> Matrix {
        if self.has_stages {
            return self.decisions_of(&repairer.repair(&self.plant, rough));
        }
        let mut decisions = self.decisions_of(rough);
        self.make_feasible(&mut decisions);
        decisions
    }

    /// Raises what is negative to zero, and cuts whatever breaks a rule.
    pub fn make_feasible(&self, decisions: &mut Matrix) {
        for made in decisions.values_mut() {
            *made = made.max(0.0);
        }
        if self.has_stages {
            *decisions = self.feasible(&self.exact_plan(decisions), &mut self.repairer());
        } else {
            self.cut_to_limits(decisions);
        }
    }

    /// Scales down whatever overloads a machine.
    pub(super) fn cut_to_limits(&self, decisions: &mut Matrix) {
        let mut shares = vec![0.0; self.periods];
        for (m, machine) in self.machines.iter().enumerate() {
            shares.fill(0.0);
            for &r in &machine.routes {
                shares.iter_mut().zip(decisions.row(r)).for_each(|(load, made)| *load += self.routes[r].load * made);
            }
            for (t, load) in shares.iter_mut().enumerate() {
                *load = if *load > self.limit(m, t) { self.limit(m, t) / *load } else { 1.0 };
            }
            for &r in &machine.routes {
                decisions.row_mut(r).iter_mut().zip(&shares).for_each(|(made, share)| *made *= share);
            }
        }
    }

    /// The forecast's requirements, as far as they fit.
    pub fn just_in_time(&self) -> Matrix {
        self.feasible(&forecast_requirements(&self.plant), &mut self.repairer())
    }
}
