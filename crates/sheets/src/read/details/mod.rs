//! What a table says of its products beside its main figures: their families, and margins from their prices.

mod families;
mod margins;
mod owners;
mod read;

pub(crate) use margins::Sold;
pub(crate) use owners::Owners;
pub(crate) use read::Details;
