//! What an import found, for people.

use crate::bill::unsourced;
use crate::preview::{FittedProduct, History};
use hedgeplan_core::scenario::Owner;
use hedgeplan_editor::draft::{Draft, Matching};
use hedgeplan_editor::names::{for_a_list, some_names};
use hedgeplan_editor::time_units::Bucket;
use hedgeplan_report::figures::count;
use hedgeplan_report::table::{Cell, Table};

pub fn history(history: &History, bucket: Option<Bucket>) -> String {
    let periods = count(history.periods.len(), bucket.map_or("period", Bucket::name));
    let [first, last] = [history.periods.first(), history.periods.last()].map(|label| label.map_or("", String::as_str));
    format!(
        "{} over {periods}, from {first} to {last}.",
        count(history.forecast.as_ref().map_or(history.products.len(), |forecast| forecast.names.len()), "product")
    )
}

/// Of a scenario that is started from a history in whole numbers.
pub const WHOLE_UNITS: &str =
    "Every quantity in the history is a whole number, so the new scenario plans in whole units.";

/// What an import matched, and what it did not.
pub fn matching(matching: &Matching, unknown_are_added: bool) -> Vec<String> {
    let listed = |what: &str, names: &[String]| {
        (!names.is_empty()).then(|| format!("{what}: {}.", for_a_list(names).join(", ")))
    };
    let unknown =
        if unknown_are_added { "Not in the scenario, and so added" } else { "Not in the scenario, and so left out" };
    let lines = [
        listed(unknown, &matching.unknown),
        listed("Not in the file, and so unchanged", &matching.untouched),
        (!matching.stray_setups.is_empty()).then(|| {
            format!("Set-up times were left out where no usage goes with them: {}.", some_names(&matching.stray_setups))
        }),
        matching.periods.clone(),
    ];
    std::iter::once(format!("{} matched.", count(matching.matched, "name")))
        .chain(lines.into_iter().flatten())
        .collect()
}

/// Which components came without being asked for, and which cannot be planned yet.
pub fn components(before: &Draft, after: &Draft, unknown_are_added: bool) -> Vec<String> {
    let name = |product: usize| after.name(Owner::Product(product)).to_owned();
    let added: Vec<String> =
        (before.product_count()..after.product_count()).filter(|_| !unknown_are_added).map(name).collect();
    let lacking: Vec<String> = unsourced(after).into_iter().map(name).collect();
    let listed = |what: &str, names: &[String]| (!names.is_empty()).then(|| format!("{what}: {}.", some_names(names)));
    let lines = [
        listed("Added as components, with no demand of their own", &added),
        listed("Still in need of a unit cost if bought, or a machine if made", &lacking),
    ];
    lines.into_iter().flatten().collect()
}

pub fn fits(history: &History) -> Table {
    let row = |product: &FittedProduct| {
        let fit = &product.fit;
        let patterns: Vec<&str> =
            [fit.has_trend.then_some("trend"), fit.has_season.then_some("season")].into_iter().flatten().collect();
        let numbers = [fit.mean, fit.sd, fit.observations as f64].map(Cell::Number);
        [Cell::text(&product.name)]
            .into_iter()
            .chain(numbers)
            .chain([Cell::text(patterns.join(", ")), Cell::text(fit.suggestion.explanation())])
            .collect()
    };
    let headers = ["Product", "Mean", "Sd", "Observations", "Pattern found", "Suggested demand"];
    Table { rows: history.products.iter().map(row).collect(), ..Table::new("Demand per period", headers) }
}
