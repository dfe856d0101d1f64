//! A product's machines, and the planner's own quantities on them.

use super::checker::{Allowed, Checker};
use crate::model::Route;
use crate::scenario::fault_kind::{Counted, FaultKind};
use crate::scenario::field::Field;
use crate::scenario::limits;
use crate::scenario::shapes::ByMachine;
use crate::scenario::spec::ProductSpec;
use std::collections::{HashMap, HashSet};

/// Typed quantities that differ by less than this share are the same.
const TYPED_ROUNDING: f64 = 1e-4;

impl Checker<'_> {
    pub(super) fn routes(&mut self, spec: &ProductSpec, machines: &HashMap<&str, usize>) -> Vec<Route> {
        if !spec.usage.is_empty() && !spec.steps.is_empty() {
            self.reject(Field::Steps, None, FaultKind::UsageAndSteps);
        } else if spec.all_steps().is_empty() && spec.unit_cost.is_none() {
            self.reject(Field::Usage, None, FaultKind::NoMachine);
        } else if let Some(kind) = limits::over(Counted::Steps, spec.steps.len(), limits::STEPS) {
            self.reject(Field::Steps, None, kind);
        }
        if !spec.usage.is_empty() {
            return self.step(Field::Usage, 0, &spec.usage, machines);
        }
        let step = |(step, usage)| self.for_step(step, |check| check.step(Field::Steps, step, usage, machines));
        spec.steps.iter().enumerate().flat_map(step).collect()
    }

    fn step(
        &mut self,
        field: Field,
        step: usize,
        usage: &ByMachine<f64>,
        machines: &HashMap<&str, usize>,
    ) -> Vec<Route> {
        if usage.is_empty() {
            self.reject(field, None, FaultKind::EmptyStep);
        }
        let mut seen = HashSet::new();
        let mut routes: Vec<Route> = (usage.0.iter())
            .map(|(name, usage)| {
                self.for_machine(name, |check| {
                    let machine = machines.get(name.as_str()).copied();
                    if machine.is_none() {
                        check.reject(field, None, FaultKind::UnknownMachine);
                    } else if !seen.insert(name.as_str()) {
                        check.reject(field, None, FaultKind::RepeatedMachine);
                    }
                    let usage = check.number(field, None, *usage, Allowed::Positive);
                    Route { machine: machine.unwrap_or(0), usage, step }
                })
            })
            .collect();
        // The order of keys in a JSON object means nothing, so it must not change the plan.
        routes.sort_by_key(|route| route.machine);
        routes
    }

    pub(super) fn own_plan(&mut self, spec: &ProductSpec) -> Vec<(String, Vec<f64>)> {
        let mut seen = HashSet::new();
        (spec.own_plan.0.iter())
            .map(|(name, quantities)| {
                self.for_machine(name, |check| {
                    if steps_on(spec, name) == 0 {
                        check.reject(Field::OwnPlan, None, FaultKind::MachineCannotMake);
                    } else if !seen.insert(name.as_str()) {
                        check.reject(Field::OwnPlan, None, FaultKind::RepeatedMachine);
                    }
                    (name.clone(), check.series(Field::OwnPlan, quantities))
                })
            })
            .collect()
    }

    /// As they are given, or else the most that `own_plan` has in any step. Empty where they are just its sum.
    pub(super) fn own_starts(&mut self, spec: &ProductSpec, own_plan: &[(String, Vec<f64>)]) -> Vec<f64> {
        let steps = spec.all_steps();
        let given_in = |step: usize| {
            own_plan.iter().filter(move |(name, _)| steps[step].0.iter().any(|(machine, _)| machine == name))
        };
        let total = |step: usize, t: usize| given_in(step).map(|(_, quantities)| quantities[t]).sum::<f64>();
        let starts: Vec<f64> = match &spec.own_starts {
            Some(series) => self.by_period(series),
            None if steps.len() < 2 || own_plan.is_empty() => return Vec::new(),
            None => (0..self.periods).map(|t| (0..steps.len()).map(|k| total(k, t)).fold(0.0, f64::max)).collect(),
        };
        // A machine that serves two steps has only one quantity, which cannot add up in both.
        let is_stated = |&step: &usize| given_in(step).map(|(name, _)| steps_on(spec, name)).max() == Some(1);
        for step in (0..steps.len()).filter(is_stated) {
            if let Some(t) =
                (0..self.periods).find(|&t| (total(step, t) - starts[t]).abs() > TYPED_ROUNDING * starts[t])
            {
                let kind = FaultKind::OwnStepDiffers { total: total(step, t), started: starts[t] };
                self.for_step(step, |check| check.reject(Field::OwnPlan, Some(t), kind));
            }
        }
        starts
    }
}

fn steps_on(spec: &ProductSpec, machine: &str) -> usize {
    spec.all_steps().iter().filter(|step| step.0.iter().any(|(name, _)| name == machine)).count()
}
