//! What a plan means for a plant with lots: its runs, and what their set-ups take.

use crate::figures::with_unit;
use crate::periods::{by_period, labelled};
use crate::table::{Cell, Table};
use hedgeplan_core::study::Row;
use hedgeplan_core::{MethodResult, Plan, Plant};

pub const HOW_RULES_ARE_COSTED: &str = "The plant is planned again with one rule eased, and both plans meet the same \
    demand. ± marks a 95% interval. Each plan comes from a search, so a small difference may be its luck.";

/// By period: one product's set-up costs, with what its machines cost while they are set up.
pub fn setup_costs(plant: &Plant, plan: &Plan, product: usize) -> Vec<f64> {
    let cost = |(t, started): (usize, f64)| {
        let paid = if started > 0.0 { plant.products[product].lots.setup_cost_in(t) } else { 0.0 };
        plan.setups(plant, product, t).fold(paid, |sum, (machine, time)| sum + time * plant.machines[machine].cost[t])
    };
    plan.production(product).into_iter().enumerate().map(cost).collect()
}

/// By machine and period: how many products it makes.
pub fn runs(plant: &Plant, plan: &Plan) -> Vec<Vec<f64>> {
    let mut runs = vec![vec![0.0; plant.periods.len()]; plant.machines.len()];
    for (i, product) in plant.products.iter().enumerate() {
        let mut machines = Vec::from_iter(product.routes.iter().map(|route| route.machine));
        machines.sort_unstable();
        machines.dedup();
        for machine in machines {
            runs[machine]
                .iter_mut()
                .enumerate()
                .for_each(|(t, runs)| *runs += f64::from(plan.runs_on(plant, i, machine, t)));
        }
    }
    runs
}

/// Whether the plant has more to its lots than whole units.
pub fn has_setups_or_lot_sizes(plant: &Plant) -> bool {
    plant.products.iter().any(|product| product.lots.has_setups() || product.lots.least_lot() > 1.0)
}

/// `None` unless the plant [has set-ups or lot sizes](has_setups_or_lot_sizes).
pub fn by_machine(plant: &Plant, result: &MethodResult) -> Option<Table> {
    let (mut table, plan) = (by_period("Runs and set-ups", plant, &["Machine", "Figure"]), &result.solution.plan);
    has_setups_or_lot_sizes(plant).then_some(())?;
    for ((machine, runs), times) in plant.machines.iter().zip(runs(plant, plan)).zip(plan.setup_load(plant)) {
        table.rows.push(labelled(&[&machine.name, "Runs"], &runs));
        table.rows.extend(
            times
                .iter()
                .any(|time| *time > 0.0)
                .then(|| labelled(&[&machine.name, &with_unit("Set-up time", &machine.unit)], &times)),
        );
    }
    let mut costs = vec![0.0; plant.periods.len()];
    for i in 0..plant.products.len() {
        costs.iter_mut().zip(setup_costs(plant, plan, i)).for_each(|(sum, cost)| *sum += cost);
    }
    table.rows.extend(
        costs
            .iter()
            .any(|cost| *cost > 0.0)
            .then(|| labelled(&["Whole plant", &with_unit("Set-up cost", &plant.currency)], &costs)),
    );
    (!table.rows.is_empty()).then_some(table)
}

/// Over the horizon, the dearest first. `None` as for [`by_machine`].
pub fn by_product(plant: &Plant, result: &MethodResult) -> Option<Table> {
    let (plan, values) = (&result.solution.plan, result.solution.capacity_value.as_ref());
    has_setups_or_lot_sizes(plant).then_some(())?;
    let row = |i: usize| {
        let (product, starts) = (&plant.products[i], plan.production(i));
        let runs = starts.iter().filter(|units| **units > 0.0).count() as f64;
        let times =
            || (0..starts.len()).flat_map(|t| plan.setups(plant, i, t).map(move |(machine, time)| (machine, t, time)));
        let cost: f64 = setup_costs(plant, plan, i).iter().sum();
        let worth = values.map(|values| times().fold(0.0, |sum, (machine, t, time)| sum + time * values[machine][t]));
        let least = product.lots.least_lot();
        let figures = [runs, starts.iter().sum::<f64>() / runs, least, times().map(|own| own.2).sum(), cost];
        let cell = |figure: f64| if figure > 0.0 { Cell::Number(figure) } else { Cell::Empty };
        let cells = [Cell::text(&product.name)].into_iter().chain(figures.into_iter().chain(worth).map(cell));
        (cost + worth.unwrap_or(0.0), cells.collect())
    };
    let mut rows = Vec::from_iter((0..plant.products.len()).filter(|i| !plant.products[*i].lots.is_none()).map(row));
    rows.sort_by(|a, b| b.0.total_cmp(&a.0));
    let headers = ["Product", "Runs", "Average lot", "Smallest allowed", "Set-up time", "Set-up cost"];
    let headers = headers.into_iter().chain(values.map(|_| "That time could earn"));
    Some(
        Table { rows: rows.into_iter().map(|(_, cells)| cells).collect(), ..Table::new("Lots by product", headers) }
            .with_unit(&plant.currency, &["Set-up cost", "That time could earn"]),
    )
}

pub fn all(plant: &Plant, result: &MethodResult) -> impl Iterator<Item = Table> {
    [by_machine, by_product].map(|table| table(plant, result)).into_iter().flatten()
}

pub fn eased_rules(rows: &[Row]) -> Table {
    let cells = |row: &Row| {
        vec![
            Cell::text(&row.group),
            Cell::Estimate(row.gain),
            Cell::Number(row.summary.average_stock),
            Cell::Share(row.summary.fill_rate),
        ]
    };
    let headers = ["What if", "Gain over today", "Average stock", "Fill rate"];
    Table { rows: rows.iter().map(cells).collect(), ..Table::new("What lots cost", headers) }
}
