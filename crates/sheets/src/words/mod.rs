//! What people call their columns and rows.

mod columns;
mod details;
mod heading;
mod lots;
mod order_states;
mod rows;

pub(crate) use details::Money;
pub(crate) use heading::{Heading, plain};
pub(crate) use lots::LotHeading;
pub(crate) use order_states::{OrderState, order_state};
pub(crate) use rows::{
    LineKind, ends_in_total, is_total, line_kind, may_be_total, means_made, means_missing, means_no, means_phantom,
    means_yes, statistic,
};
