//! The sheets that only a plant with stages has: its bill of materials, and its orders and locks.

use super::fields;
use super::layout::*;
use super::rows::by_period;
use super::sheet::{Names, Sheet};
use hedgeplan_core::scenario::Scenario;
use hedgeplan_formats::ReadError;
use hedgeplan_report::table::{Cell, Table};

pub(super) fn bill_table(scenario: &Scenario) -> Table {
    let mut table = Table::new(BILL, ["Product", "Component", "Quantity per unit"]);
    for product in &scenario.products {
        for (component, quantity) in &product.components.0 {
            table.rows.push(vec![Cell::text(&product.name), Cell::text(component), Cell::Number(*quantity)]);
        }
    }
    table
}

pub(super) fn order_table(scenario: &Scenario) -> Table {
    let mut table = by_period(scenario, ORDERS, "Product", "Figure");
    let plain_fields = fields::of_products_in(ORDERS);
    for product in &scenario.products {
        table.rows.extend(plain_fields.iter().filter_map(|field| fields::row(&product.name, product, field)));
    }
    table
}

pub(super) fn read_bill(bill: &Sheet, scenario: &mut Scenario, names: &Names) -> Result<(), ReadError> {
    for row in bill.rows() {
        // An unknown component is kept, for validation to name and the page to flag.
        let typed = bill.grid.raw(row, 1);
        let component = names.find(typed).map_or(typed, |known| &scenario.products[known].name).to_owned();
        if component.trim().is_empty() {
            return Err(bill.error(row, 1, "the component is needed"));
        }
        let quantity = bill.number(row, 2)?.ok_or_else(|| bill.error(row, 2, "the quantity is needed"))?;
        scenario.products[bill.lookup(row, 0, names, PRODUCTS)?].components.0.push((component, quantity));
    }
    Ok(())
}
