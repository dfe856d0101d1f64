//! What an import found, for people.

use crate::bill::unsourced;
use crate::load::Account;
use crate::preview::{FittedProduct, History, Preview};
use hedgeplan_core::scenario::Owner;
use hedgeplan_editor::draft::{Draft, Matching};
use hedgeplan_editor::names::{for_a_list, some_names};
use hedgeplan_editor::time_units::Bucket;
use hedgeplan_report::figures::{count, period_name};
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
    let lines = [listed(unknown, &matching.unknown), listed("Not in the file, and so unchanged", &matching.untouched)];
    let matched = format!("{} matched.", count(matching.matched, "name"));
    [matched].into_iter().chain(lines.into_iter().flatten()).chain(changes(matching)).collect()
}

/// What an import did to the scenario's machines and periods.
pub fn changes(matching: &Matching) -> Vec<String> {
    let told = [
        ("Machines added", some_names(&matching.new_machines)),
        ("Units of time", matching.recounted.join("; ")),
        ("Set-up times were left out where no usage goes with them", some_names(&matching.stray_setups)),
    ];
    let told = told.into_iter().filter(|(_, list)| !list.is_empty()).map(|(what, list)| format!("{what}: {list}."));
    told.chain(matching.periods.clone()).collect()
}

/// A row for each table of a load.
pub fn accounts(tables: &[Account]) -> Table {
    let row = |account: &Account| {
        let Preview { mapping, lines, lines_read, total, .. } = &account.preview;
        let holds = if account.is_skipped { "Skipped" } else { mapping.title().unwrap_or_default() };
        let counts = [*lines_read, lines.saturating_sub(*lines_read)].map(|lines| Cell::Number(lines as f64));
        let totals = [*total, account.total].map(|total| total.map_or(Cell::Empty, Cell::Number));
        [Cell::text(&account.name), Cell::text(holds)].into_iter().chain(counts).chain(totals).collect()
    };
    let headers = ["Table", "Holds", "Lines read", "Left out", "Units in them", "Units in the plant"];
    Table { rows: tables.iter().map(row).collect(), ..Table::new("What was read", headers) }
}

/// The names in each table that stand for no product.
pub fn unmatched(tables: &[Account]) -> Vec<String> {
    let listed =
        |account: &Account| format!("{}: no product matches {}.", account.name, some_names(&account.unmatched));
    tables.iter().filter(|account| !account.unmatched.is_empty()).map(listed).collect()
}

/// The plant that a load gives, in a sentence or two.
pub fn plant(draft: &Draft, closed: &[String]) -> String {
    let periods = draft.periods();
    let size = format!(
        "{} on {}, planned from {} to {}.",
        count(draft.product_count(), "product"),
        count(draft.machine_count(), "machine"),
        period_name(&periods[0]),
        period_name(&periods[periods.len() - 1])
    );
    match closed {
        [] => size,
        [only] => format!("The history closes {}. {size}", period_name(only)),
        [first, .., last] => format!("The history closes {}, {first} to {last}. {size}", count(closed.len(), "period")),
    }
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
