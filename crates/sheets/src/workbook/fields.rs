//! The plain fields of products and machines: the sheet that each is on, and its cells there.

use super::layout::*;
use super::rows::{number, series_cells};
use super::sheet::{FIRST_PERIOD, Sheet};
use hedgeplan_core::scenario::fields::{Definition, OF_MACHINES, OF_PRODUCTS, Row, Shape, Slot};
use hedgeplan_core::scenario::{Field, MachineSpec, ProductSpec};
use hedgeplan_formats::ReadError;
use hedgeplan_report::table::Cell;

/// The column of a row's only figure, or of that for all periods.
const FIRST_VALUE: usize = FIRST_PERIOD - 1;

/// In Products a field is a column. In the other sheets it is a row for each product that has it.
fn sheet_of(definition: &Definition) -> &'static str {
    match definition.shape {
        _ if definition.field == Field::OwnStarts => OWN_PLAN,
        Shape::Text | Shape::Number | Shape::Share => PRODUCTS,
        Shape::Series => COSTS,
        Shape::Dated => ORDERS,
    }
}

/// Those of later formats come later, so that a new field moves none that people's formulas refer to.
pub(super) fn of_products_in(sheet: &str) -> Vec<&'static Row<ProductSpec>> {
    let mut fields = Vec::from_iter(OF_PRODUCTS.iter().filter(|(definition, _)| sheet_of(definition) == sheet));
    fields.sort_by_key(|(definition, _)| definition.format);
    fields
}

/// The capacity, whose row brings a machine in; then the labels; then the rest.
pub(super) fn of_machines() -> Vec<&'static Row<MachineSpec>> {
    let mut fields = Vec::from_iter(OF_MACHINES);
    fields.sort_by_key(|(definition, _)| (definition.field != Field::Capacity, definition.shape != Shape::Text));
    fields
}

pub(super) fn titles<Spec>(fields: &[&Row<Spec>]) -> Vec<&'static str> {
    fields.iter().map(|(definition, _)| definition.title).collect()
}

/// One cell for a text or a number. For a series, the cell for all periods and then any for each.
pub(super) fn cells<Spec>(slot: &Slot<Spec>, spec: &Spec) -> Vec<Cell> {
    match slot {
        Slot::Text(access) => vec![Cell::text((access.get)(spec))],
        Slot::Number(access) => vec![number(*(access.get)(spec))],
        Slot::Series(access) => (access.get)(spec).as_ref().map(series_cells).unwrap_or_default(),
        Slot::RequiredSeries(access) => series_cells((access.get)(spec)),
        Slot::Sparse(access) => [None].iter().chain((access.get)(spec)).copied().map(number).collect(),
    }
}

/// `None` unless the field is given.
pub(super) fn row<Spec>(name: &str, spec: &Spec, (definition, slot): &Row<Spec>) -> Option<Vec<Cell>> {
    let labels = [name, definition.title].map(Cell::text);
    slot.is_given_in(spec).then(|| labels.into_iter().chain(cells(slot, spec)).collect())
}

impl Sheet {
    /// Reads a text or a number. A series has no single cell.
    pub fn read_cell<Spec>(
        &self,
        row: usize,
        column: usize,
        slot: &Slot<Spec>,
        spec: &mut Spec,
    ) -> Result<(), ReadError> {
        match slot {
            Slot::Text(_) if self.grid.text(row, column).is_empty() => {}
            Slot::Text(access) => *(access.get_mut)(spec) = self.grid.raw(row, column).into(),
            Slot::Number(access) => *(access.get_mut)(spec) = self.number(row, column)?,
            Slot::Series(_) | Slot::RequiredSeries(_) | Slot::Sparse(_) => {}
        }
        Ok(())
    }

    /// Reads a row that has a name, the field's title, and its figures.
    pub fn read_row<Spec>(
        &self,
        row: usize,
        periods: usize,
        (definition, slot): &Row<Spec>,
        spec: &mut Spec,
    ) -> Result<(), ReadError> {
        let title = || definition.title.to_lowercase();
        match slot {
            Slot::Series(access) => {
                let gap = (definition.shape == Shape::Dated).then_some(0.0);
                self.set_once(row, (access.get_mut)(spec), self.series_or(row, periods, gap)?)?;
            }
            Slot::RequiredSeries(access) => {
                let missing = || self.error(row, FIRST_VALUE, format!("the {} is needed", title()));
                *(access.get_mut)(spec) = self.series(row, periods)?.ok_or_else(missing)?;
            }
            _ if slot.is_given_in(spec) => return Err(self.error(row, 1, "this figure is given twice")),
            Slot::Sparse(access) => *(access.get_mut)(spec) = self.sparse(row, periods)?,
            Slot::Text(_) | Slot::Number(_) => {
                if let Some(column) = self.grid.filled(row).find(|column| *column > FIRST_VALUE) {
                    let cause = format!("a machine has one {}, which goes under \"{ALL_PERIODS}\"", title());
                    return Err(self.error(row, column, cause));
                }
                self.read_cell(row, FIRST_VALUE, slot, spec)?;
            }
        }
        Ok(())
    }

    fn sparse(&self, row: usize, periods: usize) -> Result<Vec<Option<f64>>, ReadError> {
        self.ends_within(row, periods)?;
        let all = self.number(row, FIRST_VALUE)?;
        (FIRST_PERIOD..FIRST_PERIOD + periods).map(|column| Ok(self.number(row, column)?.or(all))).collect()
    }
}
