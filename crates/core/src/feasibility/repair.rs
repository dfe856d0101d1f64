//! Making a nearly feasible plan exactly feasible, by cutting starts.
//!
//! A plan is taken as a feasible *base*, which holds the locks and what they need, plus *extra* quantities. Only those
//! are cut, and without any the base is left, so the repair cannot fail.

use super::shaving::{SUMMING_MARGIN, rounded_down};
use crate::model::{Plan, Plant, flow};

struct Repair<'a> {
    plant: &'a Plant,
    base: &'a Plan,
    extra: Plan,
    /// By product and period.
    extra_starts: Vec<Vec<f64>>,
}

/// No larger than `plan` or `base`, with every rule kept.
pub(crate) fn repaired(plant: &Plant, plan: &Plan, base: &Plan) -> Plan {
    let mut repair = Repair::new(plant, plan, base);
    repair.fit_capacity();
    repair.fit_components();
    repair.plan()
}

/// With starts cut to the components that there are, whatever its locks and loads.
pub(crate) fn within_components(plant: &Plant, plan: Plan) -> Plan {
    if !plant.has_stages() {
        return plan;
    }
    let extra_starts = (0..plant.products.len()).map(|i| plan.production(i)).collect();
    let mut repair = Repair { plant, base: &Plan::idle(plant), extra: plan, extra_starts };
    repair.fit_components();
    repair.plan()
}

impl<'a> Repair<'a> {
    fn new(plant: &'a Plant, plan: &Plan, base: &'a Plan) -> Self {
        let extra = Plan::from_fn(plant, |i, r, t| (plan.quantities(i, r)[t] - base.quantities(i, r)[t]).max(0.0));
        let extra_starts = |i: usize| {
            let is_free = |t: usize| plant.products[i].sourcing.lock_in(t).is_none();
            let starts = plan.production(i).into_iter().zip(base.production(i)).enumerate();
            starts.map(|(t, (start, least))| if is_free(t) { (start - least).max(0.0) } else { 0.0 }).collect()
        };
        let mut repair =
            Self { plant, base, extra, extra_starts: (0..plant.products.len()).map(extra_starts).collect() };
        repair.level_steps();
        repair
    }

    /// Cuts every start to its smallest step, and then every step to the start.
    fn level_steps(&mut self) {
        for (i, product) in self.plant.products.iter().enumerate() {
            for (t, start) in self.extra_starts[i].iter_mut().enumerate() {
                let total =
                    |extra: &Plan, step: std::ops::Range<usize>| step.map(|r| extra.quantities(i, r)[t]).sum::<f64>();
                let smallest = product.steps().map(|step| total(&self.extra, step)).fold(*start, f64::min);
                // Parts that were meant to add up to the start may fall short of it by rounding alone.
                if smallest < *start * (1.0 - SUMMING_MARGIN) {
                    *start = smallest;
                }
                for step in product.steps() {
                    let total = total(&self.extra, step.clone());
                    for r in step.filter(|_| total > *start) {
                        self.extra.set_quantity(i, r, t, self.extra.quantities(i, r)[t] / total * *start);
                    }
                }
            }
        }
    }

    fn fit_capacity(&mut self) {
        let (base_load, mut kept) = (self.base.load(self.plant), self.extra.load(self.plant));
        for (m, machine) in self.plant.machines.iter().enumerate() {
            for (t, (load, base)) in kept[m].iter_mut().zip(&base_load[m]).enumerate() {
                let limit = machine.limit_for(t, base + *load);
                let room = (limit * (1.0 - SUMMING_MARGIN) - base).max(0.0);
                *load = if base + *load > limit && *load > room { room / *load } else { 1.0 };
            }
        }
        for (i, product) in self.plant.products.iter().enumerate() {
            for (r, route) in product.routes.iter().enumerate() {
                for (t, share) in kept[route.machine].iter().enumerate().filter(|(_, share)| **share < 1.0) {
                    self.extra.set_quantity(i, r, t, rounded_down(share * self.extra.quantities(i, r)[t]));
                }
            }
        }
        self.level_steps();
    }

    /// From materials up, since a cut leaves less of a product for those above it.
    fn fit_components(&mut self) {
        let (plant, users, taken_by_base) = (self.plant, self.plant.users(), self.base.consumption(self.plant));
        for i in plant.bottom_up().into_iter().filter(|i| !users[*i].is_empty()) {
            let pipeline = plant.products[i].sourcing.pipeline();
            let mut free = self.base.free_stock(plant, i, &taken_by_base[i]);
            let mut arrived = 0.0;
            for (t, free) in free.iter_mut().enumerate() {
                arrived += pipeline.arrival(t, &self.extra_starts[i]);
                *free += arrived;
            }
            let mut taken = 0.0;
            flow::release(&mut free, |_, _| ());
            for (t, available) in free.into_iter().enumerate() {
                let wanted: f64 = users[i].iter().map(|user| user.quantity * self.extra_starts[user.product][t]).sum();
                let (left, rounding) = ((available - taken).max(0.0), SUMMING_MARGIN * available);
                if wanted > left + rounding {
                    let share = if left > rounding { left / wanted } else { 0.0 };
                    for user in &users[i] {
                        let start = &mut self.extra_starts[user.product][t];
                        *start = rounded_down(share * *start);
                    }
                }
                taken += wanted.min(left);
            }
        }
        self.level_steps();
    }

    fn plan(&self) -> Plan {
        let Self { plant, base, extra, extra_starts } = self;
        let mut plan = Plan::from_fn(plant, |i, r, t| base.quantities(i, r)[t] + extra.quantities(i, r)[t]);
        for (i, extra_starts) in extra_starts.iter().enumerate() {
            for (t, (least, extra)) in base.production(i).into_iter().zip(extra_starts).enumerate() {
                plan.set_start(i, t, least + extra);
            }
        }
        plan
    }
}
