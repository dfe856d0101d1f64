//! Tables of products, machines and routings.

mod amounts;
mod figures;
mod labels;
mod lead_times;
mod lots;
mod operations;
mod overtime;
mod read;
mod routing;
mod routing_columns;
mod run_times;
mod setup_times;
mod sourcing;
mod time_units;
mod unit_costs;

pub(crate) use read::read_list;
