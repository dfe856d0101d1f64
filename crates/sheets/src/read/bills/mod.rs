//! Bills of materials: what each product takes of others.

mod amounts;
mod parents;
mod read;
mod repeats;

pub(crate) use read::read_bill;
