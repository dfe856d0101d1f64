//! What can only be checked, or given its default, once every product is known.

use crate::feasibility::{UnmetLock, first_unmet_lock};
use crate::formulation::Lack;
use crate::math::Moments;
use crate::model::{Plant, Product, bottom_up};
use crate::scenario::fault::Fault;
use crate::scenario::fault_kind::{Counted, FaultKind};
use crate::scenario::field::{Field, Owner};
use crate::scenario::limits;
use crate::scenario::spec::ProductSpec;

/// Where no cost says what a component is worth, those of one product are together worth this share of it. So stock is
/// still cheaper to hold the less has been done to it.
const SHARE_OF_USERS_VALUE: f64 = 0.5;
/// An end value that equals the cost is no gain, whatever rounding makes of the sums.
const END_VALUE_SLACK: f64 = 1e-12;

fn fault(plant: &Plant, product: usize, field: Field, kind: FaultKind) -> Fault {
    Fault::of_kind(Owner::Product(product), &plant.products[product].name, field, kind)
}

fn is_unsold(spec: &ProductSpec) -> bool {
    spec.demand.is_none() && spec.firm_orders.is_none()
}

/// These need only the links to be read, and so are found beside any other faults.
pub(super) fn faults_in_links(plant: &Plant, specs: &[ProductSpec]) -> Vec<Fault> {
    // A list of materials often has some that nothing needs just now. Without any, demand was surely forgotten.
    let has_components = specs.iter().any(|spec| !spec.components.is_empty());
    let unused = (0..specs.len())
        .filter(|i| is_unsold(&specs[*i]) && !has_components)
        .map(|i| fault(plant, i, Field::Demand, FaultKind::NoUse));
    let of_chains = match bottom_up(&plant.products) {
        Err(round) => {
            let names = round.iter().chain(&round[..1]).map(|i| plant.products[*i].name.clone()).collect();
            let next = plant.products[round[1 % round.len()]].name.clone();
            Some(Fault {
                component: Some(next),
                ..fault(plant, round[0], Field::Components, FaultKind::Circular(names))
            })
        }
        Ok(_) => plant.levels().into_iter().enumerate().max_by_key(|(_, level)| *level).and_then(|(i, level)| {
            Some(fault(plant, i, Field::Components, limits::over(Counted::Levels, level + 1, limits::LEVELS)?))
        }),
    };
    of_chains.into_iter().chain(unused).collect()
}

/// Gives each component without a margin its value, and from that its default holding cost.
pub(super) fn value_components(plant: &mut Plant, specs: &[ProductSpec], ratio: f64) {
    let (order, users, values) = (plant.bottom_up(), plant.users(), plant.rolled_up_costs());
    for i in order
        .into_iter()
        .rev()
        .filter(|i| (is_unsold(&specs[*i]) || !users[*i].is_empty()) && specs[*i].margin.is_none())
    {
        let share_of = |user: &Product| {
            let parts: f64 = user.sourcing.components.iter().map(|own| own.quantity).sum();
            SHARE_OF_USERS_VALUE * user.stock_value.unwrap_or_else(|| Moments::of(user.margin.iter().copied()).mean)
                / parts
        };
        let by_users =
            users[i].iter().map(|user| share_of(&plant.products[user.product])).reduce(f64::min).unwrap_or(0.0);
        let (product, value) =
            (&mut plant.products[i], if values[i] > 0.0 { values[i].min(limits::LARGEST_NUMBER) } else { by_users });
        product.stock_value = Some(value);
        if specs[i].holding_cost.is_none() {
            product.holding.fill(value / ratio);
        }
        if is_unsold(&specs[i]) {
            product.margin.fill(0.0);
        }
    }
}

/// These need every figure to be right.
pub(super) fn faults_in_figures(plant: &Plant) -> Vec<Fault> {
    let mut faults = Vec::from_iter(quantity_out_of_range(plant));
    faults.extend(pays_without_limit(plant).map(|i| fault(plant, i, Field::EndValue, FaultKind::PaysWithoutLimit)));
    if !faults.is_empty() {
        return faults;
    }
    let unmet = |UnmetLock { product, period, lack, short_in, missing }| {
        let kind = match lack {
            Lack::Machine(m) => {
                FaultKind::LockLacksCapacity { machine: plant.machines[m].name.clone(), period: short_in, missing }
            }
            Lack::Component(i) => {
                FaultKind::LockLacksComponent { component: plant.products[i].name.clone(), period: short_in, missing }
            }
        };
        Fault { period: Some(period), ..fault(plant, product, Field::Locked, kind) }
    };
    Vec::from_iter(first_unmet_lock(plant).map(unmet))
}

/// Quantities multiply down a chain, and so can leave the range that each of them is in.
fn quantity_out_of_range(plant: &Plant) -> Option<Fault> {
    let (mut least, mut most) = (vec![1.0_f64; plant.products.len()], vec![1.0_f64; plant.products.len()]);
    for i in plant.bottom_up() {
        let sourcing = &plant.products[i].sourcing;
        for own in &sourcing.components {
            most[i] = most[i].max(own.quantity * most[own.product]);
            least[i] = least[i].min(own.quantity * least[own.product]);
        }
        most[i] /= sourcing.yield_share;
        let field = if sourcing.components.is_empty() { Field::Yield } else { Field::Components };
        if most[i] > limits::LARGEST_NUMBER {
            return Some(fault(plant, i, field, FaultKind::TooLarge { value: most[i], limit: limits::LARGEST_NUMBER }));
        } else if least[i] < limits::SMALLEST_NUMBER {
            return Some(fault(
                plant,
                i,
                field,
                FaultKind::TooSmall { value: least[i], limit: limits::SMALLEST_NUMBER },
            ));
        }
    }
    None
}

/// The first product that can be had in any amount for less than its end value.
fn pays_without_limit(plant: &Plant) -> Option<usize> {
    let periods = plant.horizon();
    // By product and period: the least cost of a unit in stock, by buying alone.
    let mut cost = vec![vec![f64::INFINITY; periods]; plant.products.len()];
    plant.bottom_up().into_iter().filter(|i| plant.products[*i].is_bought()).find(|&i| {
        let (Product { sourcing, holding, end_value, .. }, mut carried) = (&plant.products[i], f64::INFINITY);
        for (start, t) in (sourcing.lead_time..periods).enumerate() {
            let components: f64 = sourcing.components.iter().map(|own| own.quantity * cost[own.product][start]).sum();
            let bought = (sourcing.unit_cost_in(start) + components) / sourcing.yield_share;
            cost[i][t] = if sourcing.lock_in(start).is_none() { bought.min(carried) } else { carried };
            carried = cost[i][t] + holding[t];
        }
        *end_value > carried * (1.0 + END_VALUE_SLACK)
    })
}
