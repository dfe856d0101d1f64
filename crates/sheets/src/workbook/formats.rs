//! Which formats a workbook needs for its plant.

use hedgeplan_core::scenario::Scenario;
use hedgeplan_core::scenario::fields::{OF_MACHINES, OF_PRODUCTS, Row, format};
use std::collections::BTreeSet;

/// The newest that this build reads.
pub(super) fn newest_known() -> u32 {
    let of_products = OF_PRODUCTS.iter().map(|(definition, _)| definition.format);
    let of_machines = OF_MACHINES.iter().map(|(definition, _)| definition.format);
    of_products.chain(of_machines).fold(format::FIRST, u32::max)
}

/// The formats that brought in the fields that a plant has.
pub(super) struct Formats(BTreeSet<u32>);

impl Formats {
    pub fn of(scenario: &Scenario) -> Self {
        let products = &scenario.products;
        let has_stages = products.iter().any(|product| !product.steps.is_empty() || !product.components.is_empty());
        let has_setup_times = products.iter().any(|product| !product.setup_time.is_empty());
        let outside_the_table = [
            Some(format::FIRST),
            has_stages.then_some(format::STAGES),
            (has_setup_times || scenario.whole_units).then_some(format::LOTS),
            (!scenario.currency.is_empty()).then_some(format::LABELS),
            scenario.sources.is_some().then_some(format::SOURCES),
        ];
        let plain = of_plain_fields(products, OF_PRODUCTS).chain(of_plain_fields(&scenario.machines, OF_MACHINES));
        Self(outside_the_table.into_iter().flatten().chain(plain).collect())
    }

    pub fn has(&self, format: u32) -> bool {
        self.0.contains(&format)
    }

    /// The one that the workbook states.
    pub fn newest(&self) -> u32 {
        self.0.last().copied().unwrap_or(format::FIRST)
    }
}

fn of_plain_fields<Spec>(specs: &[Spec], table: &[Row<Spec>]) -> impl Iterator<Item = u32> {
    let given = table.iter().filter(|(_, slot)| specs.iter().any(|spec| slot.is_given_in(spec)));
    given.map(|(definition, _)| definition.format)
}
