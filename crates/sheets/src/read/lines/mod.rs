//! What all tables of order lines share, be they past or open. Each step says how many lines it touched.

mod carrying;
mod closed;
mod columns;
mod duplicates;
mod subtotals;

pub(crate) use carrying::{carry_order_fields, carry_products};
pub(crate) use closed::take_closed;
pub(crate) use columns::{Roles, full_name};
pub(crate) use duplicates::leave_out_duplicates;
pub(crate) use subtotals::leave_out_totals;
