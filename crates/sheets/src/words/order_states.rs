//! What a status says about an order that may still be open.

use super::heading::plain;
use super::rows::{LineKind, line_kind};
use crate::vocabulary::statuses::{FINISHED, OPEN, PROPOSED, SENT, UNFINISHED};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum OrderState {
    Open,
    /// Sent off: the end of a sales order, but a purchase is then still on its way.
    Shipped,
    /// Done, cancelled, or not yet an order at all.
    Void,
}

pub(crate) fn order_state(text: &str) -> Option<OrderState> {
    let words = plain(text);
    let has = |names: &[&str]| words.split(' ').any(|word| names.contains(&word));
    // "Pending billing" follows the delivery, and "Order received" only says that the order came in.
    let awaits_only_the_bill =
        ["fully billed", "pending bill", "pending billing", "to bill", "to invoice"].contains(&words.as_str());
    let signs = [
        (matches!(line_kind(text), Some(LineKind::Cancelled | LineKind::Draft)), OrderState::Void),
        (awaits_only_the_bill || has(&["closed", "teco", "clsd"]) && !has(&["not", "for"]), OrderState::Void),
        (has(UNFINISHED) || words == "order received", OrderState::Open),
        (has(FINISHED) || (has(PROPOSED) && !has(&["firm"])), OrderState::Void),
        (has(SENT), OrderState::Shipped),
        (has(OPEN), OrderState::Open),
    ];
    signs.into_iter().find(|sign| sign.0).map(|sign| sign.1)
}
