//! Scenarios between two imports. A bill of materials brings components whose costs or machines are in other files.
//!
//! Such a scenario is written as it is, so that `solve` refuses it by name until they have come. To pass the checks
//! on the way, each of those components has a unit cost that stands in for the missing one.

use hedgeplan_core::scenario::{FaultKind, Owner, Scenario, Series};
use hedgeplan_editor::draft::{Draft, Figure, Problems, Spot};
use hedgeplan_formats::ReadError;
use hedgeplan_import::unsourced;
use std::sync::Arc;

/// Above any end value, so that buying only to hold never seems to pay.
const STAND_IN_COST: f64 = 1e12;

pub fn draft_of(mut scenario: Scenario) -> Result<Draft, ReadError> {
    let faults = scenario.validate().err().map(|faults| faults.0).unwrap_or_default();
    let is_component = |i: usize| {
        scenario.products.iter().flat_map(|own| &own.components.0).any(|(name, _)| *name == scenario.products[i].name)
    };
    let lacking: Vec<usize> = (faults.iter())
        .filter_map(|fault| match (&fault.kind, fault.owner) {
            (FaultKind::NoMachine, Owner::Product(i)) if is_component(i) => Some(i),
            _ => None,
        })
        .collect();
    lacking.iter().for_each(|i| scenario.products[*i].unit_cost = Some(Series::All(STAND_IN_COST)));
    let mut draft = Draft::try_from(&scenario)?;
    lacking.into_iter().for_each(|i| draft.set(Spot::new(Owner::Product(i), Figure::UnitCost), ""));
    Ok(draft)
}

pub fn scenario_of(draft: &Draft) -> Result<Scenario, Problems> {
    let (mut complete, lacking) = (draft.clone(), unsourced(draft));
    for &i in &lacking {
        complete.set(Spot::new(Owner::Product(i), Figure::UnitCost), &STAND_IN_COST.to_string());
    }
    let mut scenario = Arc::unwrap_or_clone(complete.check()?.scenario);
    lacking.into_iter().for_each(|i| scenario.products[i].unit_cost = None);
    Ok(scenario)
}
