//! The columns of open orders.

use super::date::date_columns;
use super::scores::{best, doubt};
use crate::table::Region;
use crate::words::supply::*;
use crate::words::vocabulary::{CANCELLED, QUANTITY, STATUS};
use hedgeplan_import::{Contents, Obstacle, Question};
use std::cmp::Reverse;

/// Those that say when a line is due, the surest first.
pub(crate) fn due_columns(region: &Region) -> Vec<usize> {
    let dated = date_columns(region);
    let mut columns = region.columns_with(|own| {
        let heading = region.heading(own);
        let is_dated =
            dated.contains(&own) || (heading.has_any(&["date", "due", "period"]) && !heading.names_quantity());
        let ends_a_span =
            heading.has_any(&["end"]) && heading.has_any(&["period", "month", "week", "valid", "effective"]);
        !ends_a_span && heading.has_any(DUE) && !heading.has_any(NOT_DUE) && is_dated && !region.profile(own).is_empty()
    });
    columns.sort_by_key(|own| DUE.iter().position(|word| region.heading(*own).has_any(&[word])));
    columns
}

/// Where no heading says "due": the only column of dates, unless it has those of ordering.
pub(crate) fn plain_date_column(region: &Region) -> Result<usize, Obstacle> {
    let dated = date_columns(region);
    let is_plain = |own: &usize| {
        let heading = region.heading(*own);
        !heading.has_any(NOT_DUE)
            && !heading.has_any(&["order", "ordered", "po", "so", "auftrags"])
            && !heading.is_of_years()
    };
    let plain: Vec<usize> = dated.iter().copied().filter(is_plain).collect();
    match (&best(&plain, |own| Some(region.profile(own).dates))[..], &dated[..]) {
        (&[only], _) => Ok(only),
        ([], [_, ..]) => {
            let cause = format!("no column seems to hold the due date, unless it is {}", region.listed(&dated));
            Err(Obstacle::asking(Question::DateColumn, cause))
        }
        _ => Err(doubt(region, &dated, Question::DateColumn, "due date")),
    }
}

/// The columns from which what is still to come can be worked out.
pub(crate) struct OpenQuantity {
    pub open: Option<usize>,
    pub ordered: Option<usize>,
    /// What has been received, shipped or cancelled.
    pub settled: Vec<usize>,
}

impl OpenQuantity {
    pub fn find(region: &Region, contents: Contents, candidates: &[usize]) -> Self {
        let is_count = |own: &usize| {
            let (heading, profile) = (region.heading(*own), region.profile(*own));
            let is_money = heading.text.contains(['$', '€', '£', '¥', '%'])
                || heading.in_full().has_any(&["amount", "amt", "value", "wert", "eur", "usd", "gbp", "price", "cost"]);
            let is_other = heading
                .has_any(&["date", "days", "hand", "stock", "invoiced", "billed", "invoice", "no", "number", "per"]);
            (profile.numbers || profile.is_empty())
                && !profile.percents
                && !is_money
                && !is_other
                && !heading.is_never_sold()
        };
        let counts: Vec<usize> = candidates.iter().copied().filter(is_count).collect();
        let is_base = |own: usize| region.heading(own).in_full().has_any(&["base"]);
        let headed = |names: &[&str], wants_base: bool| {
            let score = |own: usize| Some((is_base(own) == wants_base, Reverse(region.heading(own).rank(names)?)));
            best(&counts, score).first().copied()
        };
        let done = if contents == Contents::Receipts { RECEIVED } else { SHIPPED };
        let open = headed(OPEN, true).filter(|own| !region.profile(*own).is_empty());
        let is_ordered = |own: usize| {
            let heading = region.heading(own);
            let is_other = [OPEN, RECEIVED, SHIPPED, CANCELLED, SCRAP].iter().any(|names| heading.has_any(names));
            let is_named = heading.names(QUANTITY) || heading.has_any(RECEIPTS) || heading.has_any(FIRM_ORDERS);
            let rank = (
                heading.has_any(&["order", "ordered", "bestell", "auftrags"]),
                heading.is_one_of(QUANTITY),
                !is_base(own),
            );
            (is_named && !is_other && !region.profile(own).is_empty()).then_some(rank)
        };
        let ordered = match best(&counts, is_ordered)[..] {
            [only] => Some(only),
            _ => None,
        };
        let settled = [done, CANCELLED].into_iter().filter_map(|names| headed(names, ordered.is_some_and(is_base)));
        Self { open, ordered, settled: settled.filter(|own| Some(*own) != open).collect() }
    }
}

/// Those that say how far an order has got, and not whether it is paid or its product is active.
pub(crate) fn status_columns(region: &Region) -> Vec<usize> {
    let of_other = [
        "payment",
        "financial",
        "invoice",
        "billing",
        "approval",
        "credit",
        "product",
        "customer",
        "supplier",
        "vendor",
    ];
    region.columns_with(|own| {
        region.heading(own).has_any(STATUS) && !region.heading(own).has_any(&of_other) && region.profile(own).is_text()
    })
}
