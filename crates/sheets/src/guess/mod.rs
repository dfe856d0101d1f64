//! Proposing a mapping: what a table holds, and what each of its columns is for.
//!
//! Every column is scored for every role, by its heading and by its cells. The best one wins, and a tie becomes a question.
//! Whatever the user or a kept source has said stands. Nothing here reads a figure into the plant.

mod bill;
mod bill_names;
mod contents;
mod date;
mod details;
mod fields;
mod keys;
mod layout;
mod lines;
mod lots;
mod machines;
mod naming;
mod open_orders;
mod operations;
mod order_signs;
mod overlooked;
mod product;
mod products;
mod quantity;
mod routing;
mod scores;
mod statuses;
mod subject;
mod times;
mod value_columns;
mod versions;
mod wide;

pub(crate) use contents::recognise_contents;
pub(crate) use naming::resolve_names;
pub(crate) use value_columns::period_columns;

use crate::known::Known;
use crate::table::Region;
use hedgeplan_import::{Contents, Obstacle, Preview, Role};

/// Completes the preview's mapping, and takes the header off the table.
pub(crate) fn propose(region: &mut Region, known: &Known, preview: &mut Preview) -> Result<(), Obstacle> {
    naming::resolve_names(region, &mut preview.mapping)?;
    preview.chosen_filters = preview.mapping.filters.len();
    let unused = preview.mapping.columns_of(Role::Unused);
    let hidden = Vec::from_iter(region.columns.extract_if(.., |column| unused.contains(column)));
    let outcome = propose_roles(region, known, preview);
    region.columns.extend(hidden);
    region.columns.sort_unstable();
    outcome?;
    overlooked::tell_of_columns(region, preview);
    Ok(())
}

fn propose_roles(region: &mut Region, known: &Known, preview: &mut Preview) -> Result<(), Obstacle> {
    if region.columns.is_empty() {
        return Err(Obstacle::new("no column is used"));
    }
    let contents = recognise_contents(region, &preview.mapping, known)?;
    preview.mapping.contents = Some(contents);
    naming::fit_roles(region, contents, &mut preview.mapping)?;
    match contents {
        Contents::History | Contents::Forecast => layout::propose_demand(region, known, preview),
        Contents::Receipts | Contents::FirmOrders => open_orders::propose(region, contents, known, preview),
        Contents::Bill => bill::propose(region, known, preview),
        Contents::Machines => machines::propose(region, known, preview),
        Contents::Routing => routing::propose(region, known, preview),
        Contents::Operations => operations::propose(region, preview),
        _ => products::propose(region, known, preview),
    }
}
