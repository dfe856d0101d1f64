//! The largest scenario that Hedgeplan accepts.

pub const PRODUCTS: usize = 10_000;
pub const MACHINES: usize = 500;
pub const PERIODS: usize = 156;
pub const PRODUCT_PERIODS: usize = 260_000;
/// Quantities to choose: one for each product, machine that can make it, and period.
pub const DECISIONS: usize = 1_500_000;
/// Values of `discrete` demand, counting a per-period list once for each period.
pub const DISCRETE_VALUES: usize = 4_000_000;
/// Numbers other than 0 must lie in this range of sizes, so that no product of them overflows.
pub const SMALLEST_NUMBER: f64 = 1e-30;
pub const LARGEST_NUMBER: f64 = 1e15;
/// Standard deviation as a multiple of the mean.
pub const LARGEST_CV: f64 = 1e6;

/// Says which limit a plant of this size passes, if any.
pub fn refusal(products: usize, machines: usize, periods: usize) -> Option<String> {
    [
        (products, PRODUCTS, "products"),
        (machines, MACHINES, "machines"),
        (periods, PERIODS, "periods"),
        (products.saturating_mul(periods), PRODUCT_PERIODS, "product-periods"),
    ]
    .into_iter()
    .find(|(count, limit, _)| count > limit)
    .map(|(count, limit, what)| format!("{count} {what} are more than the limit of {limit}"))
}
