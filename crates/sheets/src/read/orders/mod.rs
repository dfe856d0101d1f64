//! Open orders: purchases and work that will arrive, and sales that are booked.

mod book;
mod lines;
mod read;
mod wide;

pub(crate) use read::read_orders;
