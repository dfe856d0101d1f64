//! What a plan means for a plant with stages. Each table is `None` if the plant has nothing for it.

use crate::figures::{count, period_name, with_unit};
use crate::periods::{by_period, labelled};
use crate::table::{Cell, Table};
use hedgeplan_core::{Machine, MethodResult, Plant, Product};

/// Of a component, as a share of the most that is used in a period.
const CRUMB: f64 = 1e-3;

/// Whether it comes from a supplier as it is. [`Product::is_bought`] also holds for one that is made of components
/// without a machine, such as a kit.
pub fn is_purchased(product: &Product) -> bool {
    product.routes.is_empty() && product.sourcing.components.is_empty()
}

pub fn all(plant: &Plant, result: &MethodResult) -> impl Iterator<Item = Table> {
    [purchases, starts, component_stock].map(|table| table(plant, result)).into_iter().flatten()
}

fn unless_empty(table: Table) -> Option<Table> {
    (!table.rows.is_empty()).then_some(table)
}

/// When a start in the first period arrives.
pub fn first_arrival(plant: &Plant, product: &Product) -> Cell {
    let lead_time = product.sourcing.lead_time;
    Cell::Text(
        plant
            .periods
            .get(lead_time)
            .map_or_else(|| format!("in {}", count(lead_time, "period")), |label| period_name(label)),
    )
}

/// What to order in the coming period.
pub fn purchases_now(plant: &Plant, result: &MethodResult) -> Option<Table> {
    let row = |(i, product): (usize, &Product)| {
        let (ordered, sourcing) = (result.solution.plan.production(i)[0], &product.sourcing);
        let numbers =
            [ordered * sourcing.unit_cost_in(0), product.initial_stock, sourcing.receipts.iter().sum::<f64>() + 0.0];
        let arrival = if ordered > 0.0 { first_arrival(plant, product) } else { Cell::Empty };
        [Cell::text(&product.name), Cell::Number(ordered), arrival]
            .into_iter()
            .chain(numbers.map(Cell::Number))
            .collect()
    };
    let rows = plant.products.iter().enumerate().filter(|(_, product)| is_purchased(product)).map(row).collect();
    let headers = ["Product", "Order", "Arrives", "Cost", "In stock", "Already on order"];
    unless_empty(
        Table { rows, ..Table::new("What to buy in the coming period", headers) }.with_unit(&plant.currency, &["Cost"]),
    )
}

pub fn purchases(plant: &Plant, result: &MethodResult) -> Option<Table> {
    starts_and_arrivals("What to buy", "Order", plant, result, is_purchased)
}

/// Of the made products for which what arrives is not simply what is started.
pub fn starts(plant: &Plant, result: &MethodResult) -> Option<Table> {
    let differs = |Product { sourcing, .. }: &Product| {
        sourcing.lead_time > 0 || sourcing.yield_share < 1.0 || !sourcing.receipts.is_empty()
    };
    starts_and_arrivals("Starts and arrivals", "Start", plant, result, |product| {
        !is_purchased(product) && differs(product)
    })
}

fn starts_and_arrivals(
    title: &str,
    verb: &str,
    plant: &Plant,
    result: &MethodResult,
    is_listed: impl Fn(&Product) -> bool,
) -> Option<Table> {
    let mut table = by_period(title, plant, &["Product", "Figure"]);
    for (i, product) in plant.products.iter().enumerate().filter(|(_, product)| is_listed(product)) {
        let starts = result.solution.plan.production(i);
        table.rows.push(labelled(&[&product.name, verb], &starts));
        table.rows.push(labelled(&[&product.name, "Arrives"], &product.sourcing.arrivals(&starts)));
    }
    unless_empty(table)
}

pub fn component_stock(plant: &Plant, result: &MethodResult) -> Option<Table> {
    let (mut table, used) =
        (by_period("Stock of components", plant, &["Product", "Figure"]), result.solution.plan.consumption(plant));
    for (i, _) in plant.users().iter().enumerate().filter(|(_, users)| !users.is_empty()) {
        let (name, largest) = (&plant.products[i].name, used[i].iter().copied().fold(0.0, f64::max));
        // Rounding the plan leaves crumbs, which would otherwise be shown to three digits.
        let stock =
            result.score.products[i].stock.iter().map(|units| if *units < CRUMB * largest { 0.0 } else { *units });
        table.rows.push(labelled(&[name, "Used"], &used[i]));
        table.rows.push(labelled(&[name, "Left in stock"], &Vec::from_iter(stock)));
    }
    unless_empty(table)
}

/// By machine and period. `None` if no machine has any to use.
pub fn overtime_used(plant: &Plant, result: &MethodResult) -> Option<Vec<Vec<f64>>> {
    let used =
        |(machine, load): (&Machine, &Vec<f64>)| (0..load.len()).map(|t| machine.overtime_used(t, load[t])).collect();
    let has_overtime = plant.machines.iter().any(|machine| !machine.overtime.is_empty());
    has_overtime.then(|| plant.machines.iter().zip(&result.score.load).map(used).collect())
}

pub fn overtime(plant: &Plant, result: &MethodResult) -> Option<Table> {
    let machines =
        plant.machines.iter().zip(overtime_used(plant, result)?).filter(|(machine, _)| !machine.overtime.is_empty());
    let rows = machines.map(|(machine, used)| labelled(&[&with_unit(&machine.name, &machine.unit)], &used)).collect();
    Some(Table { rows, ..by_period("Overtime used", plant, &["Machine"]) })
}
