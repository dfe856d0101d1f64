//! A plan as those who carry it out need it: one period's work by machine, and a flat list of orders.

use crate::table::{Cell, Table};
use hedgeplan_core::{Plan, Plant};

/// A step is named only for a product that has several.
fn step_cell(plant: &Plant, product: usize, route: usize) -> Cell {
    let product = &plant.products[product];
    if product.steps().count() > 1 { Cell::Number((product.routes[route].step + 1) as f64) } else { Cell::Empty }
}

/// Each machine's runs in period `t`, and then its total. Machines that stand idle are left out.
pub fn shop_floor(plant: &Plant, plan: &Plan, t: usize) -> Table {
    let mut runs = vec![Vec::new(); plant.machines.len()];
    for (i, product) in plant.products.iter().enumerate() {
        let running = product.routes.iter().enumerate().filter(|(r, _)| plan.quantities(i, *r)[t] > 0.0);
        running.for_each(|(r, route)| runs[route.machine].push((i, r)));
    }
    let unless_zero = |value: f64| if value > 0.0 { Cell::Number(value) } else { Cell::Empty };
    let mut rows = Vec::new();
    for (m, (machine, runs)) in plant.machines.iter().zip(&runs).enumerate().filter(|(_, own)| !own.1.is_empty()) {
        let (mut setups, mut total) = (0.0, 0.0);
        for (k, &(i, r)) in runs.iter().enumerate() {
            let (product, quantity) = (&plant.products[i], plan.quantities(i, r)[t]);
            // One set-up serves all of a product's steps on a machine.
            let setup = if k > 0 && runs[k - 1].0 == i { 0.0 } else { product.lots.setup_time_on(m) };
            let time = setup + quantity * product.routes[r].usage;
            (setups, total) = (setups + setup, total + time);
            let place = [Cell::text(&machine.name), Cell::text(&product.name), step_cell(plant, i, r)];
            let figures = [Cell::Number(quantity), unless_zero(setup), Cell::Number(time), Cell::Empty, Cell::Empty];
            rows.push(place.into_iter().chain(figures).chain([Cell::text(&machine.unit)]).collect());
        }
        let label = [Cell::Text(format!("{}, total", machine.name)), Cell::Empty, Cell::Empty, Cell::Empty];
        let figures = [
            unless_zero(setups),
            Cell::Number(total),
            Cell::Number(machine.capacity[t]),
            unless_zero(machine.overtime_used(t, total)),
        ];
        rows.push(label.into_iter().chain(figures).chain([Cell::text(&machine.unit)]).collect());
    }
    let headers =
        ["Machine", "Product", "Step", "Quantity", "Set-up time", "Time in all", "Capacity", "Overtime", "Unit"];
    Table { rows, ..Table::new("Shop floor", headers) }.without_empty(&["Step", "Set-up time", "Overtime", "Unit"])
}

/// A line for each product, step, machine and period that has a quantity, in order of their start. A purchase or a
/// kit has no machine. What is due after the last period is counted on from it, as "12 + 2". Columns that
/// only some plants have come last, so that programs find the others in their places.
pub fn order_list(plant: &Plant, plan: &Plan) -> Table {
    let (mut by_start, last) = (vec![Vec::new(); plant.periods.len()], plant.periods.len() - 1);
    for (i, product) in plant.products.iter().enumerate() {
        let made = product.routes.iter().enumerate().map(|(r, route)| {
            (Cell::text(&plant.machines[route.machine].name), step_cell(plant, i, r), plan.quantities(i, r).to_vec())
        });
        for (machine, step, quantities) in
            made.chain(product.routes.is_empty().then(|| (Cell::Empty, Cell::Empty, plan.production(i))))
        {
            for (t, quantity) in quantities.into_iter().enumerate().filter(|(_, quantity)| *quantity > 0.0) {
                let due = t + product.sourcing.lead_time;
                let due = plant
                    .periods
                    .get(due)
                    .cloned()
                    .unwrap_or_else(|| format!("{} + {}", plant.periods[last], due - last));
                let when = [Cell::text(&plant.periods[t]), Cell::Text(due), Cell::Number(quantity), step.clone()];
                let labels = [&product.description, &product.unit].map(Cell::text);
                let what = [Cell::text(&product.name), machine.clone()];
                by_start[t].push(what.into_iter().chain(when).chain(labels).collect());
            }
        }
    }
    let headers = ["Product", "Machine", "Start", "Due", "Quantity", "Step", "Description", "Unit"];
    Table { rows: by_start.concat(), ..Table::new("Order list", headers) }.without_empty(&[
        "Step",
        "Description",
        "Unit",
    ])
}
