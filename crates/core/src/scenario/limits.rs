//! The largest scenario that Hedgeplan accepts.

use super::fault_kind::{Counted, FaultKind};

/// In a plant.
pub const PRODUCTS: usize = 10_000;
/// In a plant.
pub const MACHINES: usize = 500;
/// Three years of weeks.
pub const PERIODS: usize = 156;
/// Products times periods.
pub const PRODUCT_PERIODS: usize = 260_000;
/// Quantities to choose: one for each product, machine that can make it, and period.
pub const DECISIONS: usize = 1_500_000;
/// Of one product.
pub const STEPS: usize = 20;
/// Entries of `components`, over all products.
pub const LINKS: usize = 50_000;
/// Products in one chain of components, from a material to a finished good.
pub const LEVELS: usize = 20;
/// In periods. It may be longer than the horizon.
pub const LONGEST_LEAD_TIME: usize = 1000;
/// Values of `discrete` demand, counting a per-period list once for each period.
pub const DISCRETE_VALUES: usize = 4_000_000;
/// Products times past periods.
pub const HISTORY_VALUES: usize = 8_000_000;
/// Periods in a season: a year of days.
pub const LONGEST_CYCLE: usize = 366;
/// The smallest size of a number other than 0, so that no product of numbers underflows.
pub const SMALLEST_NUMBER: f64 = 1e-30;
/// The largest size of a number, so that no product of numbers overflows.
pub const LARGEST_NUMBER: f64 = 1e15;
/// Standard deviation as a multiple of the mean.
pub const LARGEST_CV: f64 = 1e6;
/// In characters. It stands beside every amount of money.
pub const LONGEST_CURRENCY: usize = 12;
/// In characters. It stands beside every capacity.
pub const LONGEST_UNIT: usize = 24;
/// In characters. It has room for a shop's whole path of categories.
pub const LONGEST_FAMILY: usize = 200;
/// Characters of a product's description.
pub const LONGEST_DESCRIPTION: usize = 200;

/// Says which limit a plant of this size passes, if any.
pub fn refusal(products: usize, machines: usize, periods: usize) -> Option<String> {
    excess(products, machines, periods).map(|kind| kind.to_string())
}

pub(super) fn excess(products: usize, machines: usize, periods: usize) -> Option<FaultKind> {
    over(Counted::Products, products, PRODUCTS)
        .or(over(Counted::Machines, machines, MACHINES))
        .or(over(Counted::Periods, periods, PERIODS))
        .or(over(Counted::ProductPeriods, products.saturating_mul(periods), PRODUCT_PERIODS))
}

pub(super) fn over(what: Counted, count: usize, limit: usize) -> Option<FaultKind> {
    (count > limit).then_some(FaultKind::TooMany { what, count, limit })
}
