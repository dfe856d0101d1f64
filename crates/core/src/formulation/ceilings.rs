//! Starts that some best plan does not exceed, in the planner's units. The bound multiplies a solver's small errors in
//! prices by these, so the lower they are the sooner it closes.

use crate::model::{Plant, Product};

/// By product, over the whole horizon. Unless a product's end value pays for making it, it is started only for a lock,
/// for customers, for its users, or to use up a component that is there for some other reason.
pub(super) fn most_started(plant: &Plant, most_demand: impl Fn(usize) -> f64) -> Vec<f64> {
    let (order, by_machines) =
        (plant.bottom_up(), |i: usize| (0..plant.horizon()).map(|t| plant.most_started_in(i, t)).sum::<f64>());
    let [mut least_cost, mut most, mut left_over, mut taken] = std::array::from_fn(|_| vec![0.0; order.len()]);
    for &i in &order {
        let product @ Product { sourcing, .. } = &plant.products[i];
        let components: f64 =
            sourcing.components.iter().map(|component| component.quantity * least_cost[component.product]).sum();
        let unit_cost = sourcing.unit_cost.iter().copied().reduce(f64::min).unwrap_or(0.0);
        least_cost[i] = (unit_cost + components) / sourcing.yield_share;
        // Validation has refused a bought product that pays for itself.
        let may_pay = product.end_value > least_cost[i] && !product.is_bought();
        let using_up: f64 =
            sourcing.components.iter().map(|component| left_over[component.product] / component.quantity).sum();
        let locked: f64 = sourcing.locked.iter().flatten().sum();
        most[i] = if may_pay { by_machines(i) } else { by_machines(i).min(using_up + locked) };
        left_over[i] = most[i] + product.initial_stock.max(0.0) + sourcing.receipts.iter().sum::<f64>();
    }
    for &i in order.iter().rev() {
        let product = &plant.products[i];
        let wanted = most_demand(i) + product.opening_inventory::<f64>().backlog + taken[i];
        most[i] = by_machines(i).min(most[i] + wanted / product.sourcing.yield_share);
        product
            .sourcing
            .components
            .iter()
            .for_each(|component| taken[component.product] += component.quantity * most[i]);
    }
    most
}
