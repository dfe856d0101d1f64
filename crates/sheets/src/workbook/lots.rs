//! The sheet of set-up times, which only a plant with lots has.

use super::layout::*;
use super::sheet::{Names, Sheet};
use hedgeplan_core::scenario::Scenario;
use hedgeplan_formats::ReadError;
use hedgeplan_report::table::{Cell, Table};

/// It is not a column of Routing, where a machine that serves two steps has two rows.
pub(super) fn table(scenario: &Scenario) -> Table {
    let mut table = Table::new(SETUP_TIMES, ["Product", "Machine", "Set-up time"]);
    for product in &scenario.products {
        for (machine, time) in &product.setup_time.0 {
            table.rows.push(vec![Cell::text(&product.name), Cell::text(machine), Cell::Number(*time)]);
        }
    }
    table
}

pub(super) fn read(
    sheet: &Sheet,
    scenario: &mut Scenario,
    products: &Names,
    machines: &Names,
) -> Result<(), ReadError> {
    for row in sheet.rows() {
        let times = &mut scenario.products[sheet.lookup(row, 0, products, PRODUCTS)?].setup_time.0;
        let machine = &scenario.machines[sheet.lookup(row, 1, machines, MACHINES)?].name;
        let Some(time) = sheet.number(row, 2)? else { continue };
        if times.iter().any(|(earlier, _)| earlier == machine) {
            return Err(sheet.error(row, 1, "this product's set-up time on this machine is given twice"));
        }
        times.push((machine.clone(), time));
    }
    Ok(())
}
