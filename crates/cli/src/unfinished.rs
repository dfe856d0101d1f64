//! Scenarios between two imports. A bill of materials brings components whose costs are in another file, and a routing
//! machines whose capacities are.
//!
//! Such a scenario is written as it is, with an empty list for a capacity, so that `solve` refuses it by name until they
//! have come. To pass the checks on the way, each missing figure has a stand-in.

use hedgeplan_core::scenario::{FaultKind, MachineSpec, Owner, Scenario, Series};
use hedgeplan_editor::draft::{Draft, Figure, Problems, Spot};
use hedgeplan_editor::names::some_names;
use hedgeplan_formats::ReadError;
use hedgeplan_import::unsourced;
use std::sync::Arc;

/// Above any end value, so that buying only to hold never seems to pay; and above what any lock needs of a machine.
const STAND_IN: f64 = 1e12;
const NO_CAPACITY: Series = Series::Each(Vec::new());

pub fn draft_of(mut scenario: Scenario) -> Result<Draft, ReadError> {
    let mut missing = Vec::new();
    for (index, machine) in
        scenario.machines.iter_mut().enumerate().filter(|(_, machine)| machine.capacity == NO_CAPACITY)
    {
        machine.capacity = Series::All(STAND_IN);
        missing.push(Spot::new(Owner::Machine(index), Figure::Capacity));
    }
    for fault in scenario.validate().err().map(|faults| faults.0).unwrap_or_default() {
        if let (FaultKind::NoMachine, Owner::Product(index)) = (fault.kind, fault.owner) {
            scenario.products[index].unit_cost = Some(Series::All(STAND_IN));
            missing.push(Spot::new(fault.owner, Figure::UnitCost));
        }
    }
    let mut draft = Draft::try_from(&scenario)?;
    missing.into_iter().for_each(|spot| draft.set(spot, ""));
    Ok(draft)
}

pub fn scenario_of(draft: &Draft) -> Result<Scenario, Problems> {
    let capacities = (0..draft.machine_count()).map(|machine| Spot::new(Owner::Machine(machine), Figure::Capacity));
    let costs = unsourced(draft).into_iter().map(|product| Spot::new(Owner::Product(product), Figure::UnitCost));
    let missing =
        Vec::from_iter(capacities.filter(|spot| draft.text(*spot).is_empty() && !draft.varies(*spot)).chain(costs));
    let mut complete = draft.clone();
    missing.iter().for_each(|spot| complete.set(*spot, &STAND_IN.to_string()));
    let mut scenario = Arc::unwrap_or_clone(complete.check()?.scenario);
    for spot in missing {
        match spot.owner {
            Owner::Machine(index) => scenario.machines[index].capacity = NO_CAPACITY,
            Owner::Product(index) => scenario.products[index].unit_cost = None,
            _ => {}
        }
    }
    Ok(scenario)
}

pub fn lacking_capacity(scenario: &Scenario) -> Vec<String> {
    let lacks = |machine: &&MachineSpec| machine.capacity == NO_CAPACITY;
    let names = Vec::from_iter(scenario.machines.iter().filter(lacks).map(|machine| machine.name.clone()));
    Vec::from_iter(
        (!names.is_empty()).then(|| format!("No capacity, so there is no plan yet: {}.", some_names(&names))),
    )
}
