//! Each product's components as they were read, and the lines that they came from.

use crate::draft::cells::{Figure, Spot};
use hedgeplan_core::scenario::{ByProduct, Fault, FaultKind, Field, Owner};
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub(super) struct Bill {
    /// By product.
    pub components: HashMap<usize, ByProduct>,
    /// The products that go into others.
    pub used: HashSet<usize>,
    /// By product and the name of its component.
    pub lines: HashMap<(usize, String), usize>,
}

impl Bill {
    /// The cell of a fault in a product's components. One in the whole chain below it is shown on its first line.
    pub fn spot_of(&self, fault: &Fault) -> Option<Spot> {
        let (Owner::Product(product), Field::Components) = (fault.owner, fault.field) else { return None };
        let component = fault.component.as_ref().or(self.components.get(&product)?.0.first().map(|first| &first.0))?;
        let line = *self.lines.get(&(product, component.clone()))?;
        let is_of_links = matches!(fault.kind, FaultKind::Circular(_) | FaultKind::TooMany { .. });
        Some(Spot::new(Owner::Scenario, if is_of_links { Figure::Component(line) } else { Figure::Quantity(line) }))
    }
}
