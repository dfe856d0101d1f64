//! How a plant's products are linked, by bills of materials and by the machines that they share.

use super::plant::Plant;
use super::product::Product;
use super::sourcing::Component;

/// The products' positions, each after all of its components. An error is a loop: each needs the next, and the last the first.
pub(crate) fn bottom_up(products: &[Product]) -> Result<Vec<usize>, Vec<usize>> {
    let components = |i: usize| products[i].sourcing.components.iter().map(|own| own.product);
    let (mut waiting_for, users) =
        (Vec::from_iter((0..products.len()).map(|i| components(i).count())), users(products));
    let (mut order, mut done) = (Vec::from_iter((0..products.len()).filter(|i| waiting_for[*i] == 0)), 0);
    while let Some(&next) = order.get(done) {
        for user in &users[next] {
            waiting_for[user.product] -= 1;
            order.extend((waiting_for[user.product] == 0).then_some(user.product));
        }
        done += 1;
    }
    // Whatever still waits has a component that does too, so following those must come round.
    let (mut path, mut next) = (Vec::new(), waiting_for.iter().position(|count| *count > 0));
    while let Some(product) = next {
        if let Some(first) = path.iter().position(|earlier| *earlier == product) {
            return Err(path.split_off(first));
        }
        path.push(product);
        next = components(product).find(|own| waiting_for[*own] > 0);
    }
    Ok(order)
}

fn users(products: &[Product]) -> Vec<Vec<Component>> {
    let mut users = vec![Vec::new(); products.len()];
    for (product, user) in products.iter().enumerate() {
        for component in &user.sourcing.components {
            users[component.product].push(Component { product, ..*component });
        }
    }
    users
}

impl Plant {
    /// Whether it is more than products that each take one machine and appear at once: whether it has steps,
    /// components, lead times, yields, unit costs, receipts, locks or overtime.
    pub fn has_stages(&self) -> bool {
        let may_work_overtime =
            |product: &Product| product.routes.iter().any(|route| !self.machines[route.machine].overtime.is_empty());
        self.products.iter().any(|own| !own.has_one_step() || !own.sourcing.is_plain() || may_work_overtime(own))
    }

    /// Whether a start is in several rows of capacity or stock: whether any product has components or several steps.
    /// Otherwise the plant is *separable*, and each product can be planned alone once capacity has a price.
    pub(crate) fn is_coupled(&self) -> bool {
        self.products.iter().any(|product| !product.sourcing.components.is_empty() || product.steps().count() > 1)
    }

    /// By product: the products that it goes into, and how many each of their units takes.
    pub fn users(&self) -> Vec<Vec<Component>> {
        users(&self.products)
    }

    /// By product: the links in its longest chain of components, which is 0 for a material.
    pub fn levels(&self) -> Vec<usize> {
        self.longest_chains(|_| 1).into_iter().map(|products| products - 1).collect()
    }

    /// By product: the periods that it takes to get a unit if nothing is in stock.
    pub fn cumulative_lead_times(&self) -> Vec<usize> {
        self.longest_chains(|product| product.sourcing.lead_time)
    }

    fn longest_chains(&self, length: impl Fn(&Product) -> usize) -> Vec<usize> {
        let mut longest = vec![0; self.products.len()];
        for i in self.bottom_up() {
            let below = self.products[i].sourcing.components.iter().map(|own| longest[own.product]).max();
            longest[i] = length(&self.products[i]) + below.unwrap_or(0);
        }
        longest
    }

    /// The products' positions, each after all of its components.
    pub(crate) fn bottom_up(&self) -> Vec<usize> {
        bottom_up(&self.products).expect("validation refuses loops")
    }

    /// By product: what must be started, for `wanted` units of each to be left over after making the others.
    pub(crate) fn explode(&self, mut wanted: Vec<f64>) -> Vec<f64> {
        for i in self.bottom_up().into_iter().rev() {
            let sourcing = &self.products[i].sourcing;
            wanted[i] /= sourcing.yield_share;
            for component in &sourcing.components {
                wanted[component.product] += component.quantity * wanted[i];
            }
        }
        wanted
    }

    /// By product: what has gone into a unit, at mean rates and on the cheapest machines.
    pub(crate) fn rolled_up_costs(&self) -> Vec<f64> {
        let (mut costs, mean) =
            (vec![0.0; self.products.len()], |all: &[f64]| all.iter().sum::<f64>() / self.horizon() as f64);
        for i in self.bottom_up() {
            let product @ Product { routes, sourcing, .. } = &self.products[i];
            let route_cost = |r: usize| routes[r].usage * mean(&self.machines[routes[r].machine].cost);
            let machines: f64 = product.steps().map(|step| step.map(route_cost).fold(f64::INFINITY, f64::min)).sum();
            let components: f64 = sourcing.components.iter().map(|own| own.quantity * costs[own.product]).sum();
            costs[i] = (mean(&sourcing.unit_cost) + machines + components) / sourcing.yield_share;
        }
        costs
    }

    /// The products that are linked to one by bills of materials, itself included.
    pub(crate) fn family_of(&self, product: usize) -> Vec<usize> {
        let mut unrouted = self.clone();
        unrouted.products.iter_mut().for_each(|own| own.routes.clear());
        unrouted.groups().into_iter().find(|group| group.contains(&product)).unwrap_or_default()
    }

    /// Sets of products that share no machine or component with any other set, and so can be planned alone.
    pub(crate) fn groups(&self) -> Vec<Vec<usize>> {
        // Disjoint sets, over the machines and then the products.
        let first_product = self.machines.len();
        let mut parents = Vec::from_iter(0..first_product + self.products.len());
        for (i, product) in self.products.iter().enumerate() {
            let machines = product.routes.iter().map(|route| route.machine);
            let components = product.sourcing.components.iter().map(|own| first_product + own.product);
            let mut linked = machines.chain([first_product + i]).chain(components);
            let kept = root(&mut parents, linked.next().unwrap_or(first_product + i));
            for other in linked {
                let dropped = root(&mut parents, other);
                parents[dropped] = kept;
            }
        }
        let mut groups = vec![Vec::new(); parents.len()];
        for i in 0..self.products.len() {
            groups[root(&mut parents, first_product + i)].push(i);
        }
        groups.retain(|group| !group.is_empty());
        groups
    }
}

fn root(parents: &mut [usize], mut member: usize) -> usize {
    while parents[member] != member {
        parents[member] = parents[parents[member]];
        member = parents[member];
    }
    member
}
