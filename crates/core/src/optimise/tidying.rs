//! From a solver's decisions to a plan that reads as a planner would write it.

use super::assignment::with_few_runs;
use super::problem::{Item, Network, ScaledProblem};
use crate::demand::Demand;
use crate::math::{Matrix, round_to_digits};
use crate::model::{Engine, Plan, Plant};

/// Where demand comes in whole units, a quantity this near to a whole number is on its way there.
const NEARLY_WHOLE: f64 = 0.02;
/// So is one within this share of a demand that is certain.
const NEARLY_CERTAIN: f64 = 0.01;
/// Whole units that just fill a machine may sum to this much more.
const FILL_SLACK: f64 = 1e-9;

/// With stages, dust is a smaller share than elsewhere, since dropping a component also drops what is made from it.
const NETWORK_DUST: f64 = 1e-4;

fn corner_near(made: f64, demand: &Demand, is_counted: bool) -> Option<f64> {
    if demand.sd() == 0.0 && (made - demand.mean()).abs() < NEARLY_CERTAIN * demand.mean() {
        return Some(demand.mean());
    }
    (is_counted && (made - made.round()).abs() < NEARLY_WHOLE).then_some(made.round())
}

impl ScaledProblem {
    pub fn tidy_plan(&self, plant: &Plant, decisions: &Matrix, engine: Engine) -> Plan {
        if let Some(network) = &self.network {
            return self.tidy_network_plan(network, decisions, engine);
        }
        let mut decisions = with_few_runs(self, decisions);
        // It ends near a corner, where the others land on it.
        if engine == Engine::Gradient {
            self.move_onto_corners(plant, &mut decisions);
        }
        self.plan(plant, &decisions, engine)
    }

    fn tidy_network_plan(&self, Network { plant, .. }: &Network, decisions: &Matrix, engine: Engine) -> Plan {
        let (mut tidy, shared_out) =
            (decisions.clone(), with_few_runs(&self.step_by_step(plant, decisions), decisions));
        tidy.values_mut()[..self.routes.len() * self.periods]
            .copy_from_slice(&shared_out.values()[..self.routes.len() * self.periods]);
        let plan = self.plan_by(plant, |i, row, t| {
            let room = if row < self.routes.len() { self.most(row, t).min(1.0) } else { 0.0 };
            let size = if self.items[i].routes.is_empty() { 1.0 } else { room };
            let is_dust = tidy[(row, t)] <= engine.dust().min(NETWORK_DUST) * size;
            if is_dust { 0.0 } else { round_to_digits(tidy[(row, t)] * self.items[i].unit, engine.reliable_digits()) }
        });
        plan.repaired(plant, &plant.base_plan(Some(&plan)))
    }

    /// The problem with each step as an item of its own, and with no more overtime than `decisions` use.
    fn step_by_step(&self, plant: &Plant, decisions: &Matrix) -> Self {
        let capacity = |m: usize, t: usize| self.capacity[(m, t)].max(self.load(m, t, decisions));
        let capacity = Matrix::from_fn(self.machines.len(), self.periods, capacity);
        let (mut items, mut routes) = (Vec::new(), self.routes.clone());
        for (item, product) in self.items.iter().zip(&plant.products) {
            for step in product.steps().map(|step| item.routes.start + step.start..item.routes.start + step.end) {
                routes[step.clone()].iter_mut().for_each(|route| route.item = items.len());
                items.push(Item { routes: step, ..item.clone() });
            }
        }
        Self { items, routes, capacity, machines: self.machines.clone(), network: None, ..*self }
    }

    /// Down first, and then up as far as that leaves room.
    fn move_onto_corners(&self, plant: &Plant, decisions: &mut Matrix) {
        let is_counted = Vec::from_iter(plant.products.iter().map(|own| own.demand.iter().all(Demand::is_whole)));
        for (m, machine) in self.machines.iter().enumerate() {
            for t in 0..self.periods {
                let change = |&r: &usize| {
                    let (item, made) = (self.routes[r].item, decisions[(r, t)]);
                    let unit = self.items[item].unit;
                    let corner = corner_near(made * unit, plant.products[item].demand(t), is_counted[item]);
                    corner.filter(|_| made > 0.0).map(|corner| (corner / unit - made, r))
                };
                let mut changes: Vec<(f64, usize)> = machine.routes.iter().filter_map(change).collect();
                changes.sort_by(|a, b| (a.0 * self.routes[a.1].load).total_cmp(&(b.0 * self.routes[b.1].load)));
                let mut spare = self.capacity[(m, t)] - self.load(m, t, decisions);
                for (change, r) in changes {
                    if change * self.routes[r].load <= spare.max(0.0) + FILL_SLACK {
                        spare -= change * self.routes[r].load;
                        decisions[(r, t)] += change;
                    }
                }
            }
        }
    }
}
