//! Tables of products, machines and routings.

mod figures;
mod lead_times;
mod operations;
mod overtime;
mod read;
mod routing;
mod sourcing;
mod unit_costs;

pub(crate) use read::read_list;
