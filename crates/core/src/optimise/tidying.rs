//! From a solver's decisions to a plan that reads as a planner would write it.

use super::assignment::with_few_runs;
use super::problem::{Item, ScaledProblem};
use crate::demand::Demand;
use crate::feasibility::{Headroom, base_plan, repaired, shave_loads};
use crate::math::{Matrix, round_to_digits};
use crate::model::{Engine, Plan};

/// Where demand comes in whole units, a quantity this near to a whole number is on its way there.
const NEARLY_WHOLE: f64 = 0.02;
/// So is one within this share of a demand that is certain.
const NEARLY_CERTAIN: f64 = 0.01;
/// Whole units that just fill a machine may sum to this much more.
const FILL_SLACK: f64 = 1e-9;
/// A start that tops up a component's stock is dust at this many times the share of its use that it would be of demand.
const USE_OVER_DEMAND: f64 = 10.0;
/// Dropping dust from a component leaves dust of what is made from it. This many rounds clear any but the deepest plant.
const MOST_SWEEPS: usize = 8;

fn corner_near(made: f64, demand: &Demand, is_counted: bool) -> Option<f64> {
    if demand.sd() == 0.0 && (made - demand.mean()).abs() < NEARLY_CERTAIN * demand.mean() {
        return Some(demand.mean());
    }
    (is_counted && (made - made.round()).abs() < NEARLY_WHOLE).then_some(made.round())
}

impl ScaledProblem {
    pub fn tidy_plan(&self, decisions: &Matrix, engine: Engine) -> Plan {
        let mut decisions = match self.is_coupled {
            true => with_few_runs(&self.step_by_step(), decisions),
            false => with_few_runs(self, decisions),
        };
        // It ends near a corner, where the others land on it.
        if engine == Engine::Gradient {
            self.move_onto_corners(&mut decisions);
        }
        self.plan(&decisions, engine)
    }

    /// The plan in the planner's units, without the digits and the runs that are only the solver's noise.
    pub fn plan(&self, decisions: &Matrix, engine: Engine) -> Plan {
        let mut plan = self.plan_by(|r, t| {
            let item = &self.items[self.routes[r].item];
            let started = decisions[(r, t)] * item.start_unit;
            if item.fixed_start(t).is_some() { started } else { round_to_digits(started, engine.reliable_digits()) }
        });
        plan = self.without_dust(&plan, engine).unwrap_or(plan);
        shave_loads(&self.plant, &mut plan, Headroom::Safe);
        if !self.has_stages {
            return plan;
        }
        let repair = |plan: Plan| repaired(&self.plant, &plan, &base_plan(&self.plant, Some(&plan)));
        let sweeps = std::iter::successors(Some(repair(plan)), |plan| self.without_dust(plan, engine).map(repair));
        sweeps.take(MOST_SWEEPS).last().expect("there is a first")
    }

    /// `None` if it has none. A run is dust if it is tiny beside its product's mean use, its machine, and what is next
    /// wanted of it.
    fn without_dust(&self, plan: &Plan, engine: Engine) -> Option<Plan> {
        let mut has_dropped = false;
        let wanted = self.next_wanted(plan);
        let decisions = self.decisions_of(plan);
        let is_dust = |r: usize, t: usize| {
            let index = self.routes[r].item;
            let item = &self.items[index];
            let due = (t + item.lead_time).min(self.periods - 1);
            item.fixed_start(t).is_none()
                && decisions[(r, t)] <= engine.dust() * self.most(r, t).min(wanted[(index, due)])
        };
        let swept = self.plan_by(|r, t| {
            let index = self.routes[r].item;
            let route = r - self.items[index].routes.start;
            let is_bought = self.plant.products[index].is_bought();
            let made = if is_bought { plan.start(index, t) } else { plan.quantities(index, route)[t] };
            if made > 0.0 && is_dust(r, t) {
                has_dropped = true;
                return 0.0;
            }
            made
        });
        has_dropped.then_some(swept)
    }

    /// By item and period: what customers and users want then, or else when they next want any. It is at most 1.
    fn next_wanted(&self, plan: &Plan) -> Matrix {
        let mut wanted = Matrix::zeros(self.items.len(), self.periods);
        for (i, (item, taken)) in self.items.iter().zip(plan.consumption(&self.plant)).enumerate() {
            let mut next = 1.0;
            for t in (0..self.periods).rev() {
                let now = item.forecast[t] + USE_OVER_DEMAND * taken[t] / item.unit;
                next = if now > 0.0 { now.min(1.0) } else { next };
                wanted[(i, t)] = next;
            }
        }
        wanted
    }

    /// The problem with each step as an item of its own.
    fn step_by_step(&self) -> Self {
        let mut steps = Self { items: Vec::new(), ..self.clone() };
        for (item, product) in self.items.iter().zip(&self.plant.products) {
            let of_product = product.steps().chain(product.is_bought().then_some(0..1));
            for step in of_product.map(|step| item.routes.start + step.start..item.routes.start + step.end) {
                steps.routes[step.clone()].iter_mut().for_each(|route| route.item = steps.items.len());
                steps.items.push(Item { routes: step, ..item.clone() });
            }
        }
        steps
    }

    /// Down first, and then up as far as that leaves room.
    fn move_onto_corners(&self, decisions: &mut Matrix) {
        let products = &self.plant.products;
        let is_counted = Vec::from_iter(products.iter().map(|product| product.demand.iter().all(Demand::is_whole)));
        let bought = Vec::from_iter((0..self.routes.len()).filter(|r| self.routes[*r].load == 0.0));
        for (m, routes) in self.machines.iter().map(|machine| &machine.routes).chain([&bought]).enumerate() {
            for t in 0..self.periods {
                let change = |&r: &usize| {
                    let index = self.routes[r].item;
                    let item = &self.items[index];
                    let made = Some(decisions[(r, t)]).filter(|made| *made > 0.0 && item.fixed_start(t).is_none())?;
                    let corner =
                        corner_near(made * item.unit, products[index].demand(t + item.lead_time), is_counted[index])?;
                    Some((corner / item.unit - made, r))
                };
                let mut changes: Vec<(f64, usize)> = routes.iter().filter_map(change).collect();
                changes.sort_by(|a, b| (a.0 * self.routes[a.1].load).total_cmp(&(b.0 * self.routes[b.1].load)));
                let mut spare = self.capacity[(m, t)]
                    - routes.iter().map(|&r| self.routes[r].load * decisions[(r, t)]).sum::<f64>();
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
