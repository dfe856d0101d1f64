//! From the lines of a bill of materials to each product's components.

use super::reader::{Reader, STAND_IN};
use crate::draft::cells::{Figure, Mention, ProductNames, Spot};
use crate::numbers::read_typed;
use hedgeplan_core::scenario::Owner;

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
            let quantity = read_typed(line.quantity.trim()).unwrap_or_else(|cause| {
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
