//! The sheets that only a plant with stages has: its bill of materials, and its orders and locks.

use super::layout::*;
use super::rows::{by_period, number, series_row};
use super::sheet::{FIRST_PERIOD, Names, Sheet};
use crate::files::Book;
use hedgeplan_core::scenario::{ProductSpec, Scenario};
use hedgeplan_formats::ReadError;
use hedgeplan_report::table::{Cell, Table};

/// Whether it has any field that the first format lacks.
pub(super) fn are_in(scenario: &Scenario) -> bool {
    let has_stages = |own: &ProductSpec| {
        [&own.unit_cost, &own.receipts, &own.firm_orders, &own.own_starts].iter().any(|series| series.is_some())
            || own.lead_time.or(own.yield_share).is_some()
            || !(own.steps.is_empty() && own.components.is_empty() && own.locked.is_empty())
    };
    scenario.products.iter().any(has_stages)
        || scenario.machines.iter().any(|own| own.overtime.is_some() || own.overtime_cost.is_some())
}

pub(super) fn tables(scenario: &Scenario) -> [Table; 2] {
    let mut bill = Table::new(BILL, ["Product", "Component", "Quantity per unit"]);
    let mut orders = by_period(scenario, ORDERS, "Product", "Figure");
    for product in &scenario.products {
        let name = || Cell::text(&product.name);
        let line = |(component, quantity): &(String, f64)| vec![name(), Cell::text(component), Cell::Number(*quantity)];
        bill.rows.extend(product.components.0.iter().map(line));
        for (label, series) in [(RECEIPTS, &product.receipts), (FIRM_ORDERS, &product.firm_orders)] {
            orders.rows.extend(series.iter().map(|series| series_row(&product.name, label, series)));
        }
        if !product.locked.is_empty() {
            let locks = product.locked.iter().copied().map(number);
            orders.rows.push([name(), Cell::text(LOCKED), Cell::Empty].into_iter().chain(locks).collect());
        }
    }
    [bill, orders]
}

pub(super) fn read(book: &mut Book, scenario: &mut Scenario, names: &Names) -> Result<(), ReadError> {
    let bill = Sheet::open(book, BILL, "Product")?;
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
    let (orders, periods) = (Sheet::open(book, ORDERS, "Product")?, scenario.periods.count());
    for row in orders.rows() {
        let product = &mut scenario.products[orders.lookup(row, 0, names, PRODUCTS)?];
        match orders.figure(row, &[RECEIPTS, FIRM_ORDERS, LOCKED])? {
            0 => orders.set_once(row, &mut product.receipts, orders.series_or(row, periods, Some(0.0))?)?,
            1 => orders.set_once(row, &mut product.firm_orders, orders.series_or(row, periods, Some(0.0))?)?,
            _ if !product.locked.is_empty() => return Err(orders.error(row, 1, "this figure is given twice")),
            _ => product.locked = locks(&orders, row, periods)?,
        }
    }
    Ok(())
}

fn locks(sheet: &Sheet, row: usize, periods: usize) -> Result<Vec<Option<f64>>, ReadError> {
    sheet.ends_within(row, periods)?;
    let all = sheet.number(row, FIRST_PERIOD - 1)?;
    (FIRST_PERIOD..FIRST_PERIOD + periods).map(|column| Ok(sheet.number(row, column)?.or(all))).collect()
}
