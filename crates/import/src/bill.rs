//! Putting a bill of materials into a draft, which may lack its components.

use hedgeplan_core::scenario::Owner;
use hedgeplan_editor::draft::{Draft, Figure, Matching, Patch, Spot};
use hedgeplan_editor::names::folded;
use hedgeplan_formats::ReadError;
use std::collections::{HashMap, HashSet};

/// Adds whatever the draft's products need, however far down. Only the bills of other products are left out.
pub(crate) fn apply_to_known(patch: &Patch, draft: &Draft) -> Result<(Draft, Matching), ReadError> {
    let bills: HashMap<String, _> =
        patch.products.iter().map(|entry| (folded(&entry.name), &entry.components)).collect();
    let mut waiting: Vec<String> = (0..draft.product_count()).map(|i| folded(draft.name(Owner::Product(i)))).collect();
    let mut needed = HashSet::new();
    while let Some(name) = waiting.pop() {
        if let Some(bill) = bills.get(&name).filter(|_| !needed.contains(&name)) {
            waiting.extend(bill.iter().map(|(component, _)| folded(component)));
        }
        needed.insert(name);
    }
    let (products, others): (Vec<_>, Vec<_>) =
        patch.products.iter().cloned().partition(|entry| needed.contains(&folded(&entry.name)));
    let (next, mut matching) = Patch { products, ..Patch::default() }.apply(draft, true)?;
    matching.unknown = others.into_iter().map(|entry| entry.name).collect();
    Ok((next, matching))
}

fn has_machine(draft: &Draft, product: usize) -> bool {
    let is_used = |machine| !draft.text(Spot::new(Owner::Product(product), Figure::Usage(machine))).trim().is_empty();
    draft.step_count(product) > 1 || (0..draft.machine_count()).any(is_used)
}

/// The names of the products that have a machine or components.
pub(crate) fn made(draft: &Draft) -> Vec<String> {
    let on_machines =
        (0..draft.product_count()).filter(|i| has_machine(draft, *i)).map(|i| draft.name(Owner::Product(i)));
    let parents = (0..draft.line_count()).map(|line| draft.text(Spot::new(Owner::Scenario, Figure::Parent(line))));
    let mut names: Vec<String> = on_machines.chain(parents).map(str::to_owned).collect();
    names.dedup();
    names
}

/// The components that are neither bought nor made yet.
pub fn unsourced(draft: &Draft) -> Vec<usize> {
    let component = |line| folded(draft.text(Spot::new(Owner::Scenario, Figure::Component(line))));
    let components: HashSet<String> = (0..draft.line_count()).map(component).collect();
    let is_component = |i: usize| components.contains(&folded(draft.name(Owner::Product(i))));
    (0..draft.product_count())
        .filter(|i| is_component(*i) && !draft.needs_no_machine(*i) && !has_machine(draft, *i))
        .collect()
}
