//! From the lines of a bill of materials to each product's components.

use super::bill::{Mention, ProductNames};
use super::cells::Spot;
use super::check::{Reader, STAND_IN, number};
use super::figure::Figure;
use hedgeplan_core::scenario::{ByProduct, Fault, FaultKind, Field, Owner};
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub(super) struct Bill {
    /// By product.
    pub components: HashMap<usize, ByProduct>,
    /// The products that go into others.
    pub used: HashSet<usize>,
    /// By product and the name of its component.
    lines: HashMap<(usize, String), usize>,
}

impl Bill {
    /// The cell of a fault in a product's components. One in the whole chain below it is shown on its first line.
    pub fn spot_of(&self, fault: &Fault) -> Option<Spot> {
        let (Owner::Product(product), Field::Components) = (fault.owner, fault.field) else { return None };
        let component = fault.component.as_ref().or(self.components.get(&product)?.0.first().map(|own| &own.0))?;
        let line = *self.lines.get(&(product, component.clone()))?;
        let is_of_links = matches!(fault.kind, FaultKind::Circular(_) | FaultKind::TooMany { .. });
        Some(Spot::new(Owner::Scenario, if is_of_links { Figure::Component(line) } else { Figure::Quantity(line) }))
    }
}

impl Reader<'_> {
    pub(super) fn read_bill(&mut self) {
        let draft = self.draft;
        if draft.bill.is_empty() {
            return;
        }
        let names = ProductNames::new(draft);
        for (k, line) in draft.bill.iter().enumerate().filter(|(_, line)| !line.is_blank()) {
            let parent = self.find(&names, &line.parent, Figure::Parent(k), "enter the product that is made");
            let component = self.find(&names, &line.component, Figure::Component(k), "enter what goes into it");
            let quantity = number(line.quantity.trim()).unwrap_or_else(|cause| {
                self.report(Spot::new(Owner::Scenario, Figure::Quantity(k)), cause);
                STAND_IN
            });
            let Some((parent, component)) = parent.zip(component) else { continue };
            let name = draft.name(Owner::Product(component)).to_owned();
            if *self.bill.lines.entry((parent, name.clone())).or_insert(k) == k {
                self.bill.components.entry(parent).or_default().0.push((name, quantity));
                self.bill.used.insert(component);
            } else {
                let cause = "this product already has a line for this component; add the two quantities up";
                self.report(Spot::new(Owner::Scenario, Figure::Component(k)), cause);
            }
        }
    }

    fn find(&mut self, names: &ProductNames, mention: &Mention, figure: Figure, when_blank: &str) -> Option<usize> {
        let found = names.find(mention);
        if found.is_none() {
            let cause = match self.draft.mentioned(mention).trim() {
                "" => when_blank.to_owned(),
                name => format!("unknown product: \"{name}\" is not in the table of products"),
            };
            self.report(Spot::new(Owner::Scenario, figure), cause);
        }
        found
    }
}
