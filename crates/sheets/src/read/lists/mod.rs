//! Tables of products, machines, routings and operations.

mod amounts;
mod lead_times;
mod lots;
mod machines;
mod operations;
mod products;
mod routing;
mod routing_lines;
mod rows;
mod setup_times;
mod steps;
mod stock;
mod time_units;
mod unit_costs;
mod vendors;

pub(crate) use machines::read_machines;
pub(crate) use operations::{Explained, read_operations};
pub(crate) use products::read_products;
pub(crate) use routing::read_routing;
