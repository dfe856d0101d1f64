//! The column that says what.

use super::keys::{Panel, holds_known_names, is_name_column};
use super::scores::{best, doubt, is_complete};
use super::value_columns::period_columns;
use crate::known::Catalog;
use crate::table::Region;
use crate::vocabulary::columns::{ANY_NAME, PRODUCT};
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Obstacle, Question, Role};
use rustc_hash::FxHashSet;

/// "Lineitem sku", which says it twice.
const IS_DOUBLY_HEADED: u8 = 10;
/// "SKU".
const IS_HEADED_SO: u8 = 9;
/// "Sold product".
const HAS_THE_WORD: u8 = 8;
/// "Description".
const COULD_BE_ANYTHING: u8 = 6;
/// What a sparse column loses: enough to yield to any complete one that is headed as a name.
const FOR_BEING_SPARSE: u8 = 5;

fn score_of_heading(region: &Region, column: usize) -> Option<u8> {
    let heading = region.heading(column);
    if heading.words().count() > 1 && heading.words().all(|word| PRODUCT.contains(&word)) {
        Some(IS_DOUBLY_HEADED)
    } else if heading.is_one_of(PRODUCT) {
        is_name_column(region, column).then_some(IS_HEADED_SO)
    } else if heading.names_product() {
        (is_name_column(region, column) || heading.head_word().is_some_and(|word| PRODUCT.contains(&word)))
            .then_some(HAS_THE_WORD)
    } else {
        (heading.names(ANY_NAME) && !heading.is_aside() && is_name_column(region, column)).then_some(COULD_BE_ANYTHING)
    }
}

/// The best of the columns whose headings say that they hold products.
fn best_headed(region: &Region, candidates: &[usize]) -> Option<usize> {
    let is_headed = |column: &usize| !region.profile(*column).is_empty() && score_of_heading(region, *column).is_some();
    let headed: Vec<usize> = candidates.iter().copied().filter(is_headed).collect();
    let score = |column: usize| {
        let penalty = if is_complete(region, column, &headed) { 0 } else { FOR_BEING_SPARSE };
        Some(score_of_heading(region, column)? - penalty)
    };
    // Small numbers under "Item" count an order's lines, if they cut across other names that are headed as products.
    let is_crossed = |column: usize| {
        let names_products = |other: &usize| region.heading(*other).names_product() && region.profile(*other).is_text();
        counts_lines(region, column)
            && headed.iter().copied().filter(names_products).any(|other| is_finer(region, other, column))
    };
    let best = best(&headed, |column| score(column).filter(|_| !is_crossed(column)));
    region.named(best.iter().copied(), PRODUCT).or_else(|| region.named(best.iter().copied(), ANY_NAME))
}

fn counts_lines(region: &Region, column: usize) -> bool {
    /// SAP numbers lines in tens, with up to this many digits.
    const LONGEST_LINE_NUMBER: usize = 4;
    let profile = region.profile(column);
    profile.numbers && profile.holds(|row| region.grid.text(row, column).len() <= LONGEST_LINE_NUMBER)
}

/// Whether `rival` tells rows apart that `column` does not.
fn is_finer(region: &Region, rival: usize, column: usize) -> bool {
    let groups = |other: usize| {
        let pair = |row: &usize| [column, other].map(|own| folded(region.grid.text(*row, own)));
        let is_filled = |row: &&usize| !region.grid.text(**row, rival).is_empty();
        region.profile(column).rows.iter().filter(is_filled).map(pair).collect::<FxHashSet<_>>().len()
    };
    groups(rival) > groups(column)
}

/// Among order lines. `candidates` are the columns that have no other role.
pub(super) fn product_column(
    region: &Region,
    date: usize,
    candidates: &[usize],
    has_quantity: bool,
) -> Result<usize, Obstacle> {
    let possible: Vec<usize> =
        candidates.iter().copied().filter(|column| !region.heading(*column).is_plainly_quantity()).collect();
    let unsure = || doubt(region, &possible, Question::Column(Role::Product), "product");
    if let Some(column) = best_headed(region, &possible) {
        // A bare "Name" may be the customer's, and "Item" a line's number. That matters if a rival is finer.
        let is_rival = |other: &usize| {
            let heading = region.heading(*other);
            let is_as_likely = match region.heading(column).plain() {
                "name" => !heading.is_aside(),
                _ => heading.is_one_of(PRODUCT) && !heading.has_any(&["name", "model"]),
            };
            is_as_likely && is_name_column(region, *other) && is_complete(region, *other, &[column])
        };
        let is_contested = possible.iter().copied().filter(is_rival).any(|rival| is_finer(region, rival, column));
        return if is_contested { Err(unsure()) } else { Ok(column) };
    }
    // No heading is known here, so the cells decide.
    let panel = Panel::new(region, date);
    let numbers = candidates.iter().filter(|column| !is_name_column(region, **column)).count();
    let is_all_that_is_left = possible.len() == 1 && candidates.len() + usize::from(has_quantity) == 2;
    let score = |column: usize| {
        let heading = region.heading(column);
        let is_code = || (numbers > 1 || has_quantity) && !heading.names_quantity() && panel.is_code_like(column);
        let looks_so = is_name_column(region, column) || is_all_that_is_left || is_code();
        let is_complete = is_complete(region, column, &possible);
        (looks_so && !heading.is_aside()).then_some(is_complete)
    };
    match best(&possible, score)[..] {
        [only] => Ok(only),
        // A code and its description group the lines alike, so either will do.
        [one, other] if !is_finer(region, one, other) && !is_finer(region, other, one) => {
            [one, other].into_iter().find(|column| is_name_column(region, *column)).ok_or_else(unsure)
        }
        _ => Err(unsure()),
    }
}

/// The best headed of the `candidates` that mostly hold the scenario's `known` names.
pub(super) fn known_name_column(region: &Region, candidates: &[usize], known: &Catalog) -> Option<usize> {
    let is_matching = |column: &usize| is_name_column(region, *column) && holds_known_names(region, *column, known);
    let matching: Vec<usize> = candidates.iter().copied().filter(is_matching).collect();
    best_headed(region, &matching).or(matching.first().copied())
}

/// In a table with a row for each product: the one that holds the scenario's `known` names, or else the best headed.
pub(super) fn name_column(region: &Region, known: &Catalog) -> Result<Option<usize>, Obstacle> {
    let periods = period_columns(region, &region.columns);
    let others = region.columns_with(|column| periods.binary_search(&column).is_err());
    let names: Vec<usize> = others.iter().copied().filter(|column| is_name_column(region, *column)).collect();
    if let Some(column) = known_name_column(region, &names, known) {
        return Ok(Some(column));
    }
    let Some(column) = best_headed(region, &others).or(names.first().copied()) else { return Ok(None) };
    // People know a product by its code, and not by the number of its row in a database.
    let is_code = |other: &&usize| {
        let heading = region.heading(**other);
        heading.is_one_of(PRODUCT)
            && !heading.has_any(&["name", "model"])
            && region.profile(**other).is_text()
            && is_complete(region, **other, &[column])
    };
    let is_surrogate = region.profile(column).numbers && region.heading(column).has_any(&["id", "key"]);
    let column = others.iter().find(is_code).filter(|_| is_surrogate).copied().unwrap_or(column);
    // A category or a unit repeats, where the products beside it, perhaps only numbers, do not.
    let is_rival = |other: &&usize| {
        periods.first().is_some_and(|first| *other < first)
            && !region.profile(**other).is_empty()
            && !region.repeats(**other)
    };
    match others.iter().find(is_rival).filter(|_| region.repeats(column) && !region.heading(column).is_one_of(PRODUCT))
    {
        Some(rival) => Err(Obstacle::asking(
            Question::Column(Role::Product),
            format!("the product could be in \"{}\", \"{}\"", region.top(column), region.top(*rival)),
        )),
        None => Ok(Some(column)),
    }
}
