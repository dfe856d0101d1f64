//! From a grid to a table that is ready to be read: found, mapped, and joined to the scenario's names.

use crate::grid::Grid;
use crate::guess;
use crate::known::{Catalog, Known};
use crate::table::{Region, values_of};
use hedgeplan_import::{Contents, Mapping, Obstacle, Preview, Role};

/// The preview's mapping has what was said, and is completed.
pub(crate) fn map_table<'a>(grid: &'a Grid, known: &'a Known, preview: &mut Preview) -> Result<Region<'a>, Obstacle> {
    let mut region = Region::find(grid, &preview.mapping.clone(), preview)?;
    guess::propose(&mut region, known, preview)?;
    join_names(&mut region, &preview.mapping, known);
    Ok(region)
}

/// What the table seems to hold, if that is clear.
pub(crate) fn contents_of(grid: &Grid, said: &Mapping, known: &Known) -> Option<Contents> {
    let region = Region::find(grid, said, &mut Preview::default()).ok()?;
    let mut mapping = said.clone();
    guess::resolve_names(&region, &mut mapping).ok()?;
    guess::recognise_contents(&region, &mapping, known).ok()
}

/// Has the table give a product's or a machine's name wherever it has one of its codes.
fn join_names<'a>(region: &mut Region<'a>, mapping: &Mapping, known: &'a Known) {
    for (role, catalog) in
        [(Role::Product, &known.products), (Role::Component, &known.products), (Role::Machine, &known.machines)]
    {
        if let Some(column) = mapping.column(role).filter(|_| !catalog.is_empty()) {
            let values = Vec::from_iter(values_of(region, column).into_iter().map(|(value, _)| value));
            let names = catalog.join(region.top(column), &values);
            region.joins.extend((!names.is_empty()).then_some((column, names)));
        }
    }
    if let Some(catalog) = named_across(mapping, known) {
        let columns = mapping.columns_of(Role::Across);
        let headings = Vec::from_iter(columns.iter().map(|column| region.top(*column).to_owned()));
        let names = catalog.join("", &Vec::from_iter(headings.iter().map(String::as_str)));
        for (column, heading) in columns.into_iter().zip(&headings) {
            names.get(heading.as_str()).into_iter().for_each(|name| region.rename(column, name));
        }
    }
}

/// `None` where periods run across, or nothing does.
fn named_across<'a>(mapping: &Mapping, known: &'a Known) -> Option<&'a Catalog> {
    mapping
        .has_names_across()
        .then(|| if mapping.contents == Some(Contents::Routing) { &known.machines } else { &known.products })
}
