//! The one machine that an import makes up for a file that names none.
//!
//! It is known by its name and its blank unit, so that it is still known after a trip through a link or a workbook.

use super::cells::Draft;
use super::figure::Figure;

pub(super) const STAND_IN_NAME: &str = "Whole plant";

impl Draft {
    /// Its position, until the planner renames it, removes it or gives it a unit.
    pub fn stand_in(&self) -> Option<usize> {
        (0..self.machines.len()).find(|machine| self.is_stand_in(*machine))
    }

    pub(super) fn is_stand_in(&self, machine: usize) -> bool {
        (self.machines.get(machine))
            .is_some_and(|own| own.text(Figure::Name, 0) == STAND_IN_NAME && own.is_blank(Figure::Unit))
    }
}
