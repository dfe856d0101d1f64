//! The core's table of fields, with the figure that stands for each field in a draft.

use super::figure::Figure;
use hedgeplan_core::scenario::fields::{Definition, OF_MACHINES, OF_PRODUCTS, Place, Row, Slot};
use hedgeplan_core::scenario::{MachineSpec, ProductSpec};
use std::sync::LazyLock;

pub struct Column<Spec: 'static> {
    pub figure: Figure,
    pub definition: &'static Definition,
    pub(crate) slot: &'static Slot<Spec>,
}

pub static PRODUCT_COLUMNS: LazyLock<Vec<Column<ProductSpec>>> = LazyLock::new(|| columns(OF_PRODUCTS));
pub static MACHINE_COLUMNS: LazyLock<Vec<Column<MachineSpec>>> = LazyLock::new(|| columns(OF_MACHINES));

fn columns<Spec>(table: &'static [Row<Spec>]) -> Vec<Column<Spec>> {
    let column = |(definition, slot): &'static Row<Spec>| {
        let figure = Figure::of(definition.field).expect("every field in the table has a figure");
        Column { figure, definition, slot }
    };
    table.iter().map(column).collect()
}

/// The figures of those columns that are in one place of their grid.
pub fn figures_at<Spec>(columns: &[Column<Spec>], place: Place) -> impl Iterator<Item = Figure> {
    columns.iter().filter(move |column| column.definition.place == place).map(|column| column.figure)
}
