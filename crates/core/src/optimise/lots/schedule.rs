//! A plan that is being changed, with its loads and its profit kept up to date. Changes are on trial until committed.

use super::item::{Item, ItemRoute, items_and_routes};
use super::ledger::Ledger;
use super::market::DemandModel;
use super::penalties::{Adjustment, Penalties};
use crate::math::{Amount, Matrix};
use crate::model::{Plan, Plant, flow};

/// A load may be over by this share, which is only the rounding of sums.
pub(super) const LOAD_TOLERANCE: f64 = 1e-11;
/// A use of stock that falls below this share of what it was is summed afresh, since the rounding of the larger sum would
/// stay in it.
const HEAVY_CANCELLATION: f64 = 1e-3;
/// A fill-rate target is met within this share of the shortage that it allows,
const SERVICE_SLACK: f64 = 0.002;
/// and this share of demand, which is the simulation's rounding.
const SERVICE_ROUNDING: f64 = 1e-6;

/// One machine in one period.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub capacity: f64,
    /// With overtime.
    pub limit: f64,
    pub cost: f64,
    pub overtime_cost: f64,
}

impl Slot {
    #[inline]
    fn cost_of(&self, load: f64) -> f64 {
        self.cost * load + self.overtime_cost * (load - self.capacity).greatest(0.0)
    }

    #[inline]
    pub fn excess(&self, load: f64) -> f64 {
        if load > self.limit * (1.0 + LOAD_TOLERANCE) { load - self.limit } else { 0.0 }
    }
}

/// Of the plant, of one product's stock and sales, or of a change to either.
#[derive(Clone, Copy, Default)]
pub(super) struct Account {
    /// With any reward for safety stock.
    pub profit: f64,
    /// For broken rules, at their present prices.
    pub penalty: f64,
    /// Machine-periods over their limit, and product-periods that lack stock.
    pub breaches: i32,
    /// How many fill-rate targets are missed, and their charge at the highest prices.
    missed_targets: i32,
    pub missed_service: f64,
    on_time: f64,
}

impl Account {
    fn add(&mut self, sign: i32, other: &Self) {
        self.profit += f64::from(sign) * other.profit;
        self.penalty += f64::from(sign) * other.penalty;
        self.breaches += sign * other.breaches;
        self.missed_targets += sign * other.missed_targets;
        self.missed_service += f64::from(sign) * other.missed_service;
        self.on_time += f64::from(sign) * other.on_time;
    }
}

pub(super) struct Schedule {
    pub periods: usize,
    pub items: Vec<Item>,
    pub routes: Vec<ItemRoute>,
    /// By machine.
    pub routes_on: Vec<Vec<usize>>,
    slots: Vec<Slot>,
    /// By item and then for the plant: the units to serve on time.
    service_targets: Vec<f64>,
    /// By item and period.
    pub starts: Ledger,
    /// By route and period.
    pub made: Ledger,
    /// By item and period: what its users' starts take.
    pub taken: Ledger,
    /// By machine and period.
    pub load: Ledger,
    pub capacity_penalties: Penalties,
    stock_penalties: Penalties,
    service_penalties: Penalties,
    /// By item, and in all, as of the last commit.
    accounts: Vec<Account>,
    pub total: Account,
    /// The items whose starts or use have changed since then, and once they are assessed their new accounts.
    pub touched: Vec<usize>,
    on_trial: Vec<Account>,
    change: Account,
    pub work: f64,
    scratch: Vec<f64>,
}

fn service_targets(plant: &Plant, items: &[Item], demand_model: &DemandModel) -> Vec<f64> {
    let target = |share: Option<f64>, products: std::ops::Range<usize>| {
        let Some(share) = share.filter(|_| demand_model.has_fill_rate_constraints) else { return 0.0 };
        let expected: f64 = products.clone().map(|i| plant.products[i].expected_demand(plant.horizon())).sum();
        let sampled: f64 = products.flat_map(|i| &items[i].market.demand).sum();
        // The far tail that the sample lacks counts as unserved, but no plan can serve more than the sample has.
        (share * expected.max(sampled)).min(sampled) - (SERVICE_SLACK * (1.0 - share) + SERVICE_ROUNDING) * sampled
    };
    let own = plant.products.iter().enumerate().map(|(i, product)| target(product.fill_rate_target, i..i + 1));
    own.chain([target(plant.fill_rate_target, 0..items.len())]).collect()
}

impl Schedule {
    /// It has no plan until it is [`reset`](Self::reset). `start` only sets its scales.
    pub fn new(plant: &Plant, demand_model: &DemandModel, start: &Plan) -> Self {
        let (periods, (items, routes)) = (plant.horizon(), items_and_routes(plant, demand_model, start));
        let mut routes_on = vec![Vec::new(); plant.machines.len()];
        routes.iter().enumerate().for_each(|(r, route)| routes_on[route.machine].push(r));
        let slots = plant.machines.iter().flat_map(|machine| {
            (0..periods).map(|t| Slot {
                capacity: machine.capacity[t],
                limit: machine.limit(t),
                cost: machine.cost[t],
                overtime_cost: machine.overtime_cost.get(t).copied().unwrap_or(0.0),
            })
        });
        Self {
            slots: slots.collect(),
            service_targets: service_targets(plant, &items, demand_model),
            starts: Ledger::zeros(items.len(), periods),
            made: Ledger::zeros(routes.len(), periods),
            taken: Ledger::zeros(items.len(), periods),
            load: Ledger::zeros(routes_on.len(), periods),
            capacity_penalties: Penalties::for_capacity(&items, &routes, &routes_on, periods),
            stock_penalties: Penalties::for_stock(&items, periods),
            service_penalties: Penalties::for_service(&items, periods),
            accounts: vec![Account::default(); items.len()],
            total: Account::default(),
            touched: Vec::new(),
            on_trial: Vec::new(),
            change: Account::default(),
            work: 0.0,
            scratch: vec![0.0; periods],
            periods,
            items,
            routes,
            routes_on,
        }
    }

    #[inline]
    pub fn slot(&self, machine: usize, t: usize) -> &Slot {
        &self.slots[machine * self.periods + t]
    }

    /// What more load would cost, with its penalty multiplied by `pressure`.
    #[inline]
    pub fn cost_of_more(&self, machine: usize, t: usize, more: f64, pressure: f64) -> f64 {
        let (slot, load) = (self.slot(machine, t), self.load[(machine, t)]);
        let excess = slot.excess(load + more) - slot.excess(load);
        slot.cost_of(load + more) - slot.cost_of(load)
            + pressure * self.capacity_penalties.prices[(machine, t)] * excess
    }

    /// The set-up time that a route's being in use or not decides: none if another step keeps its machine set up.
    #[inline]
    pub fn setup_time(&self, r: usize, t: usize) -> f64 {
        let ItemRoute { item, machine, setup_time, .. } = self.routes[r];
        let keeps_it_set_up =
            |other: usize| other != r && self.routes[other].machine == machine && self.made[(other, t)] > 0.0;
        if setup_time > 0.0 && self.items[item].routes.clone().any(keeps_it_set_up) { 0.0 } else { setup_time }
    }

    /// The caller keeps each step's routes adding up to the start.
    pub fn set_made(&mut self, r: usize, t: usize, quantity: f64) {
        let (ItemRoute { machine, usage, .. }, before) = (self.routes[r], self.made[(r, t)]);
        let mut more = usage * (quantity - before);
        if (quantity > 0.0) != (before > 0.0) {
            more += self.setup_time(r, t).copysign(more);
        }
        let (slot, load) = (*self.slot(machine, t), self.load[(machine, t)]);
        // What rounding leaves on a machine that is emptied would be a breach where it has no capacity.
        let new_load = if load + more > LOAD_TOLERANCE * load { load + more } else { 0.0 };
        let (excess, new_excess) = (slot.excess(load), slot.excess(new_load));
        self.change.profit -= slot.cost_of(new_load) - slot.cost_of(load);
        self.change.penalty += self.capacity_penalties.prices[(machine, t)] * (new_excess - excess);
        self.change.breaches += i32::from(new_excess > 0.0) - i32::from(excess > 0.0);
        self.made.set((r, t), quantity);
        self.load.set((machine, t), new_load);
    }

    /// The caller sets its routes.
    pub fn set_start_alone(&mut self, i: usize, t: usize, quantity: f64) {
        let (item, before) = (&self.items[i], self.starts[(i, t)]);
        let runs = f64::from(quantity > 0.0) - f64::from(before > 0.0);
        self.change.profit -= item.unit_cost[t] * (quantity - before) + item.lots.setup_cost_in(t) * runs;
        self.starts.set((i, t), quantity);
        for component in &item.components {
            let cell = (component.product, t);
            let mut taken = self.taken[cell] + component.quantity * (quantity - before);
            if taken < HEAVY_CANCELLATION * self.taken[cell] {
                let users = &self.items[component.product].users;
                taken = users.iter().map(|user| user.quantity * self.starts[(user.product, t)]).sum();
            }
            self.taken.set(cell, taken);
        }
        for product in item.components.iter().map(|own| own.product).chain([i]) {
            // Newest first, since one item's changes come together.
            if !self.touched.iter().rev().any(|other| *other == product) {
                self.touched.push(product);
            }
        }
    }

    /// What is received and arrives in a period.
    #[inline]
    pub fn inflow(&self, i: usize, t: usize) -> f64 {
        let item = &self.items[i];
        item.receipts[t] + item.pipeline().arrival(t, self.starts.row(i))
    }

    /// By period.
    pub fn free_stock(&self, i: usize) -> impl Iterator<Item = f64> {
        flow::free_stock(self.items[i].opening, (0..self.periods).map(move |t| self.inflow(i, t)), self.taken.row(i))
    }

    fn account(&mut self, i: usize) -> Account {
        let (item, mut account) = (&self.items[i], Account::default());
        let mut offered = std::mem::take(&mut self.scratch);
        if item.users.is_empty() {
            offered.iter_mut().enumerate().for_each(|(t, offered)| *offered = self.inflow(i, t));
        } else {
            offered.iter_mut().zip(self.free_stock(i)).for_each(|(offered, free)| *offered = free);
            flow::release(&mut offered, |t, reserved| {
                account.profit -= item.holding[t] * reserved.greatest(0.0);
                account.penalty += self.stock_penalties.prices[(i, t)] * (-reserved).greatest(0.0);
                account.breaches += i32::from(reserved < 0.0);
            });
            flow::offer(item.opening, &mut offered);
        }
        let sales = item.market.meet(&mut offered);
        (self.scratch, self.work) = (offered, self.work + item.market.work);
        account.add(1, &Account { profit: sales.profit, on_time: sales.on_time, ..self.service(i, sales.on_time) });
        account
    }

    fn service(&self, row: usize, on_time: f64) -> Account {
        let short = (self.service_targets[row] - on_time).greatest(0.0);
        Account {
            penalty: self.service_penalties.prices[(row, 0)] * short,
            missed_targets: i32::from(short > 0.0),
            missed_service: self.service_penalties.highest(row) * short,
            ..Account::default()
        }
    }

    pub fn misses_targets(&self) -> bool {
        self.total.missed_targets > 0
    }

    /// What the changes on trial amount to. It is called once, before a commit.
    pub fn assess(&mut self) -> Account {
        for k in 0..self.touched.len() {
            let account = self.account(self.touched[k]);
            self.change.add(1, &account);
            self.change.add(-1, &self.accounts[self.touched[k]]);
            self.on_trial.push(account);
        }
        let (plant, on_time) = (self.items.len(), self.total.on_time);
        for (sign, on_time) in [(1, on_time + self.change.on_time), (-1, on_time)] {
            self.change.add(sign, &self.service(plant, on_time));
        }
        self.change
    }

    pub fn commit(&mut self) {
        self.touched.iter().zip(&self.on_trial).for_each(|(i, account)| self.accounts[*i] = *account);
        self.total.add(1, &self.change);
        self.end_trial(Ledger::commit);
    }

    pub fn roll_back(&mut self) {
        self.end_trial(Ledger::roll_back);
    }

    fn end_trial(&mut self, end: impl Fn(&mut Ledger)) {
        [&mut self.starts, &mut self.made, &mut self.taken, &mut self.load].into_iter().for_each(end);
        self.touched.clear();
        self.on_trial.clear();
        self.change = Account::default();
    }

    /// Works everything out afresh for these quantities, which also clears the rounding that changes add up.
    pub fn reset(&mut self, starts: &Matrix, made: &Matrix) {
        self.end_trial(Ledger::clear);
        for i in 0..self.items.len() {
            for t in (0..self.periods).filter(|t| starts[(i, *t)] > 0.0) {
                self.set_start_alone(i, t, starts[(i, t)]);
                self.items[i].routes.clone().for_each(|r| self.set_made(r, t, made[(r, t)]));
            }
            self.touched.clear();
        }
        self.accounts.fill(Account::default());
        self.total = self.service(self.items.len(), 0.0);
        self.touched.extend(0..self.items.len());
        self.assess();
        self.commit();
    }

    pub fn adjust_penalties(&mut self, by: Adjustment) {
        let periods = self.periods;
        let lacks = Vec::from_iter((0..self.items.len()).flat_map(|i| self.free_stock(i)).map(|free| free < 0.0));
        let on_time = |row: usize| self.accounts.get(row).unwrap_or(&self.total).on_time;
        let rules: [(_, &dyn Fn(usize, usize) -> bool); 3] = [
            (&mut self.capacity_penalties, &|m, t| self.slots[m * periods + t].excess(self.load[(m, t)]) > 0.0),
            (&mut self.stock_penalties, &|i, t| lacks[i * periods + t]),
            (&mut self.service_penalties, &|row, _| on_time(row) < self.service_targets[row]),
        ];
        for (penalties, is_broken) in rules {
            penalties.adjust(by, is_broken);
        }
        self.reset(&self.starts.before.clone(), &self.made.before.clone());
    }
}
