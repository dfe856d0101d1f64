//! Putting a bill of materials into a draft, which may lack its components.

use hedgeplan_core::scenario::Owner;
use hedgeplan_editor::draft::{Draft, Matching, Patch};
use hedgeplan_editor::names::folded;
use hedgeplan_formats::ReadError;
use std::collections::{HashMap, HashSet};

/// The folded names of the draft's products and of whatever the patch's bills say that they need, however far down.
pub fn needed_bills(patch: &Patch, draft: &Draft) -> HashSet<String> {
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
    needed
}

/// Adds whatever the draft's products need. Only the bills of other products are left out.
pub(crate) fn apply_to_known(patch: &Patch, draft: &Draft) -> Result<(Draft, Matching), ReadError> {
    let needed = needed_bills(patch, draft);
    let (products, others): (Vec<_>, Vec<_>) =
        patch.products.iter().cloned().partition(|entry| needed.contains(&folded(&entry.name)));
    let (next, mut matching) = Patch { products, units: patch.units.clone(), ..Patch::default() }.apply(draft, true)?;
    matching.unknown = others.into_iter().map(|entry| entry.name).collect();
    Ok((next, matching))
}

/// The products that are neither bought nor made yet.
pub fn unsourced(draft: &Draft) -> Vec<usize> {
    (0..draft.product_count())
        .filter(|product| !draft.needs_no_machine(*product) && !draft.has_machine(*product))
        .collect()
}
