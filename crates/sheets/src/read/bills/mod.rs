//! Bills of materials: what each product takes of others.

mod amounts;
mod columns;
mod parents;
mod read;
mod repeats;
mod substitutes;

pub(crate) use read::read_bill;
