//! Demand by product and period: a history to fit, or a forecast to take as it is.

mod demand;
mod fitting;
mod forecasting;
mod orders;
mod read;
mod signs;
mod stock_outs;
mod totals;
mod units;
mod wide;
mod wide_table;

pub(crate) use read::{read_demand, read_sales};
