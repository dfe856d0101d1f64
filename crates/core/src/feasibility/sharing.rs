//! Sharing one period's starts out among their machines, so that none is overloaded.
//!
//! Load moves along a chain: some of one product leaves the overloaded machine for a second, some of another leaves that
//! for a third, and so on to one with room. Each link multiplies the load by the ratio of two usages, so this is a flow
//! with gains, and it is solved by successive shortest paths. From the lightest routes, that fails only if nothing fits.

use crate::model::{Plan, Plant};
use std::ops::Range;

/// A machine is overloaded, or has room, only by more than this share of its limit.
const LOAD_NOISE: f64 = 1e-13;
/// Only so that it cannot go on for ever. A few for each route are usual.
const MOST_CHAINS_PER_ROUTE: usize = 50;

/// A product's route that has alternatives.
#[derive(Clone)]
struct Choice {
    product: usize,
    route: usize,
    step: Range<usize>,
}

/// Some of a product moves from one of its routes to another.
#[derive(Clone, Copy)]
struct Link {
    product: usize,
    from: usize,
    to: usize,
}

/// Its lists are by machine.
struct Sharing<'a> {
    plant: &'a Plant,
    plan: &'a mut Plan,
    t: usize,
    choices: &'a [Vec<Choice>],
    load: Vec<f64>,
    /// Of capacity: 1 where there is room. No product that has moved would pay less on another machine.
    prices: Vec<f64>,
}

/// Changes no start, and as little else as it can. An overload that it cannot remove stays.
pub(super) fn share_out(plant: &Plant, plan: &mut Plan) {
    let mut choices = vec![Vec::new(); plant.machines.len()];
    for (i, product) in plant.products.iter().enumerate() {
        for step in product.steps().filter(|step| step.len() > 1) {
            for route in step.clone() {
                choices[product.routes[route].machine].push(Choice { product: i, route, step: step.clone() });
            }
        }
    }
    let loads = plan.load(plant);
    for t in 0..plant.horizon() {
        let load = loads.iter().map(|loads| loads[t]).collect();
        Sharing { plant, plan, t, choices: &choices, load, prices: vec![1.0; loads.len()] }.relieve_all();
    }
}

impl Sharing<'_> {
    fn relieve_all(&mut self) {
        let machines = 0..self.load.len();
        let mut has_started_over = vec![false; machines.len()];
        for _ in 0..MOST_CHAINS_PER_ROUTE * self.choices.iter().map(Vec::len).sum::<usize>() {
            let Some(overloaded) = machines.clone().find(|m| self.room(*m) < 0.0) else { return };
            match self.shortest_chain(overloaded) {
                Ok(chain) => self.move_along(&chain),
                Err(_) if has_started_over[overloaded] => return,
                // The plan may have shared them out wastefully.
                Err(full) => full.into_iter().for_each(|machine| {
                    has_started_over[machine] = true;
                    self.move_to_lightest_routes(machine);
                }),
            }
        }
    }

    /// Negative for an overload.
    fn room(&self, machine: usize) -> f64 {
        let limit = self.plant.machines[machine].limit(self.t);
        let room = limit - self.load[machine];
        if room.abs() > LOAD_NOISE * limit { room } else { 0.0 }
    }

    /// The machine and usage.
    fn route(&self, product: usize, route: usize) -> (usize, f64) {
        let route = self.plant.products[product].routes[route];
        (route.machine, route.usage)
    }

    fn made(&self, product: usize, route: usize) -> f64 {
        self.plan.quantities(product, route)[self.t]
    }

    fn links_from(&self, machine: usize) -> impl Iterator<Item = Link> {
        let running = self.choices[machine].iter().filter(|choice| self.made(choice.product, choice.route) > 0.0);
        running.flat_map(move |&Choice { product, route: from, ref step }| {
            let is_open = move |to: &usize| *to != from && self.plant.products[product].is_open(*to, self.t);
            step.clone().filter(is_open).map(move |to| Link { product, from, to })
        })
    }

    /// Dijkstra's method, with the prices as potentials. An error lists the machines that load can reach, all of them full.
    fn shortest_chain(&mut self, overloaded: usize) -> Result<Vec<Link>, Vec<usize>> {
        let mut distance = vec![f64::INFINITY; self.load.len()];
        let mut reached_by = vec![None; distance.len()];
        let mut is_settled = vec![false; distance.len()];
        distance[overloaded] = 1.0;
        let mut nearest = overloaded;
        while self.room(nearest) <= 0.0 {
            is_settled[nearest] = true;
            for link in self.links_from(nearest) {
                let (machine, usage) = self.route(link.product, link.to);
                let growth =
                    usage * self.prices[machine] / (self.route(link.product, link.from).1 * self.prices[nearest]);
                if distance[nearest] * growth.max(1.0) < distance[machine] {
                    distance[machine] = distance[nearest] * growth.max(1.0);
                    reached_by[machine] = Some(link);
                }
            }
            let open = (0..distance.len()).filter(|m| !is_settled[*m] && distance[*m].is_finite());
            let settled = || Vec::from_iter((0..distance.len()).filter(|m| is_settled[*m]));
            nearest = open.min_by(|a, b| distance[*a].total_cmp(&distance[*b])).ok_or_else(settled)?;
        }
        for machine in (0..distance.len()).filter(|m| is_settled[*m]) {
            self.prices[machine] *= distance[nearest] / distance[machine];
        }
        let before = |link: &Link| reached_by[self.route(link.product, link.from).0];
        let mut chain = Vec::from_iter(std::iter::successors(reached_by[nearest], before));
        chain.reverse();
        Ok(chain)
    }

    /// As much as the overload, the runs on the way and the room at the end allow.
    fn move_along(&mut self, chain: &[Link]) {
        let mut most = -self.room(self.route(chain[0].product, chain[0].from).0);
        // By link: the units that move for each unit of load that leaves the first machine.
        let mut rates = Vec::new();
        let mut arriving = 1.0;
        for &Link { product, from, to } in chain {
            let rate = arriving / self.route(product, from).1;
            most = most.min(self.made(product, from) / rate);
            arriving = rate * self.route(product, to).1;
            rates.push(rate);
        }
        let last = chain[chain.len() - 1];
        most = most.min(self.room(self.route(last.product, last.to).0) / arriving);
        chain.iter().zip(rates).for_each(|(link, rate)| self.shift(*link, most * rate));
    }

    fn move_to_lightest_routes(&mut self, machine: usize) {
        self.prices[machine] = 1.0;
        for Choice { product, route: from, step } in self.choices[machine].iter().cloned() {
            let to = self.plant.products[product].lightest_route(step, self.t);
            self.shift(Link { product, from, to }, f64::INFINITY);
        }
    }

    /// All of the run moves if no more than rounding would be left.
    fn shift(&mut self, Link { product, from, to }: Link, units: f64) {
        let made = self.made(product, from);
        let units = if units < made * (1.0 - LOAD_NOISE) { units } else { made };
        for (route, change) in [(from, -units), (to, units)] {
            let (machine, usage) = self.route(product, route);
            self.plan.set_quantity(product, route, self.t, self.made(product, route) + change);
            self.load[machine] = (self.load[machine] + usage * change).max(0.0);
        }
    }
}
