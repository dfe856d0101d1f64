//! Tables of products, machines and routings.

mod figures;
mod read;
mod routing;

pub(crate) use read::read_list;
