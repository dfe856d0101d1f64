//! Applying a mapping: from a table's rows to entries for a draft.
//!
//! It goes by the columns' roles and units, and guesses none. Only what a column's own cells show is settled here, such as
//! its decimal mark or the order of day and month, and that is asked about where they leave it open.

mod bills;
mod dated;
mod details;
mod history;
mod lines;
mod lists;
mod orders;
mod required;
mod units;
mod versions;

pub(crate) use history::read_sales;
pub(crate) use lists::{Explained, read_operations};

use crate::known::Known;
use crate::table::Region;
use hedgeplan_import::{Contents, Mapping, Obstacle, Preview};

/// The region has lost its header already, and is left with the rows that were read.
pub(crate) fn read(
    region: &mut Region,
    mapping: &Mapping,
    known: &Known,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    match mapping.contents {
        Some(Contents::History | Contents::Forecast) => history::read_demand(region, mapping, known, preview),
        Some(Contents::Bill) => bills::read_bill(region, mapping, known, preview),
        Some(Contents::Receipts | Contents::FirmOrders) => orders::read_orders(region, mapping, known, preview),
        Some(Contents::Machines) => lists::read_machines(region, mapping, known, preview),
        Some(Contents::Routing) => lists::read_routing(region, mapping, known, preview),
        Some(Contents::Operations) => {
            Err(Obstacle::new("a table of operations is read only together with the tables that use it"))
        }
        _ => lists::read_products(region, mapping, known, preview),
    }
}
