//! What lots mean for a whole plant, and the simpler plants that the search for them solves.

use super::lots::Lots;
use super::options::Options;
use super::plan::Plan;
use super::plant::Plant;
use super::product::Product;

impl Product {
    /// The set-up times that no choice of machines avoids: those of machines that are the only one of a step.
    pub(crate) fn unavoidable_setups(&self) -> impl Iterator<Item = (usize, f64)> {
        let is_only =
            |machine: usize| self.steps().any(|step| step.len() == 1 && self.routes[step.start].machine == machine);
        self.lots.setup_time.iter().copied().filter(move |(machine, _)| is_only(*machine))
    }
}

impl Plant {
    /// Whether any product has set-ups, a minimum lot or a multiple.
    pub fn has_lots(&self) -> bool {
        self.products.iter().any(|product| !product.lots.is_none())
    }

    pub(crate) fn has_runs_to_choose(&self) -> bool {
        self.products.iter().any(|product| product.lots.has_runs_to_choose())
    }

    /// The plant with no money but what the timing of runs decides: set-ups, holding, waiting and overtime.
    pub(crate) fn with_decided_costs_only(&self) -> Plant {
        let mut costs = self.clone();
        for product in &mut costs.products {
            product.margin.fill(0.0);
            (product.sourcing.unit_cost, product.end_value) = (Vec::new(), 0.0);
        }
        costs.machines.iter_mut().for_each(|machine| machine.cost.fill(0.0));
        costs
    }

    /// What even the best timing of a plan's runs would pay, at mean demand: for holding what is given until it is
    /// needed, and for orders that the machines could not make in time.
    pub(crate) fn unavoidable_costs(&self, plan: &Plan) -> f64 {
        let mut costs = 0.0;
        for ((i, product), taken) in self.products.iter().enumerate().zip(plan.consumption(self)) {
            let most_started = Vec::from_iter((0..self.horizon()).map(|t| self.most_started_in(i, t)));
            let mut position = product.initial_stock;
            let mut most_arrived = 0.0;
            for t in 0..self.horizon() {
                position += product.sourcing.receipts_in(t) - product.forecast(t) - taken[t];
                most_arrived += product.sourcing.pipeline().arrival(t, &most_started);
                let rates = product.running_rates::<f64>(t);
                costs += rates.holding * position.max(0.0) + rates.backorder * (-position - most_arrived).max(0.0);
            }
        }
        costs
    }

    /// The plant with this load, by machine and period, taken from its capacity and then from its overtime.
    pub(crate) fn with_load_taken(mut self, load: &[Vec<f64>]) -> Plant {
        for (machine, load) in self.machines.iter_mut().zip(load) {
            for (t, load) in load.iter().enumerate() {
                let in_overtime = (load - machine.capacity[t]).max(0.0);
                machine.capacity[t] = (machine.capacity[t] - load).max(0.0);
                machine
                    .overtime
                    .get_mut(t)
                    .into_iter()
                    .for_each(|overtime| *overtime = (*overtime - in_overtime).max(0.0));
            }
        }
        self
    }

    /// The same plant, for one of many solves.
    pub(crate) fn hurried(&self) -> Plant {
        Plant { options: Options { is_hurried: true, ..self.options.clone() }, ..self.clone() }
    }

    /// The same plant if any quantity could be started, without a set-up. No plan earns more with its lots.
    pub(crate) fn without_lots(&self) -> Plant {
        let mut relaxed = self.clone();
        relaxed.products.iter_mut().for_each(|product| product.lots = Lots::default());
        relaxed
    }

    /// What a product's machines could start in a period if they made nothing else. Infinite if it is bought.
    pub(crate) fn most_started_in(&self, product: usize, t: usize) -> f64 {
        let product @ Product { routes, lots, .. } = &self.products[product];
        let room = |machine: usize| (self.machines[machine].limit(t) - lots.setup_time_on(machine)).max(0.0);
        let most = |r: usize| room(routes[r].machine) / routes[r].usage;
        let alone = || product.steps().filter(|step| step.len() == 1).map(|step| routes[step.start]);
        let usage_on =
            |machine: usize| alone().filter(|route| route.machine == machine).map(|route| route.usage).sum::<f64>();
        let by_machines = alone().map(|route| room(route.machine) / usage_on(route.machine));
        product.steps().map(|step| step.map(most).sum()).chain(by_machines).fold(f64::INFINITY, f64::min)
    }
}
