//! Which order lines are demand. Each step takes the safe reading, and says how many lines it touched.

mod carrying;
mod columns;
mod duplicates;
mod statuses;
mod subtotals;
mod units;

pub(super) use carrying::{carry_order_fields, carry_products};
pub(super) use columns::Roles;
pub(super) use duplicates::leave_out_duplicates;
pub(super) use statuses::{leave_out_flagged, suggest_filters};
pub(super) use subtotals::leave_out_totals;
pub(super) use units::settle_units;
