//! How fine a grid the polish uses for a product. A step's cost grows with the square of the points in use.

use crate::model::{Flows, Plant, Product};

/// There are this many points to a mean period's demand,
const POINTS_PER_MEAN: f64 = 6.0;
/// and to its standard deviation.
const POINTS_PER_SD: f64 = 4.0;
/// A period's spread should span a point too, unless they are already this many to the mean.
const MOST_POINTS_PER_MEAN: f64 = 20.0;
/// With fewer than this to the mean, the grid would be no better than the sample.
const FEWEST_POINTS_PER_MEAN: f64 = 2.0;
/// A long horizon gets a coarser grid, with at most this many points in use.
pub(super) const MOST_POINTS: usize = 256;
/// A plant of more product-periods than this
const FEW_CELLS: usize = 1000;
/// makes do with this many points, as far as they are fine enough. On 500 products that loses 0.002% of profit.
const ENOUGH_POINTS: f64 = 64.0;
/// Sales so far lie within about this many of their standard deviations of each other,
const RANGE_IN_SDS: f64 = 6.0;
/// and supply is seldom above this many times the mean demand, however wide its spread.
const MOST_SUPPLY: f64 = 2.0;
/// A value more likely than this is a corner in profit, which the grid would blur and the sample does not.
const LARGEST_ATOM: f64 = 0.11;
/// The grid blurs a firm order over less than this many points.
const BLURRED_POINTS: f64 = 2.0;

#[derive(Clone, Copy)]
pub(super) struct GridSize {
    /// In the planner's units.
    pub spacing: f64,
    /// About how many are in use.
    pub points: f64,
}

impl GridSize {
    /// `None` if no grid suits the product.
    pub fn of(product: &Product, plant: &Plant) -> Option<Self> {
        let periods = plant.horizon();
        let demands = || (0..periods).map(|t| product.demand(t)).filter(|demand| demand.mean() > 0.0);
        let least_sd = demands().map(|demand| demand.sd()).reduce(f64::min)?;
        let variance: f64 = demands().map(|demand| demand.sd() * demand.sd()).sum();
        let (mean, sd) =
            (product.expected_demand(periods) / periods as f64, (variance / demands().count() as f64).sqrt());

        let coarsest = least_sd.max(mean / POINTS_PER_MEAN).min(sd).min(mean / FEWEST_POINTS_PER_MEAN);
        let wanted = least_sd.max(mean / MOST_POINTS_PER_MEAN).min(mean / POINTS_PER_MEAN).min(sd / POINTS_PER_SD);
        let range = (RANGE_IN_SDS * variance.sqrt()).min(MOST_SUPPLY * mean * periods as f64);
        let thrifty = if plant.cells() <= FEW_CELLS { 0.0 } else { (range / ENOUGH_POINTS).min(coarsest) };
        let spacing = wanted.max(thrifty).max(range / MOST_POINTS as f64);
        let has_corners = demands().any(|demand| demand.largest_atom() > LARGEST_ATOM)
            || (product.initial_stock < 0.0 && product.demand(0).mean() == 0.0);
        (!has_corners && spacing <= coarsest).then_some(Self { spacing, points: range / spacing })
    }

    /// Firm orders are a corner too, but only for a plan that offers about that much and no more. These are the periods up
    /// to the last in which it does, which the polish must leave as they are.
    pub fn periods_on_corners(self, product: &Product, offered: &[f64]) -> usize {
        let least_demand = product.opening_inventory().run_path(offered, &product.firm_orders, product.unmet());
        let is_on_corner =
            |(flows, ordered): (Flows, &f64)| *ordered > 0.0 && flows.closing.stock < BLURRED_POINTS * self.spacing;
        let corners = least_demand.zip(&product.firm_orders).map(is_on_corner).enumerate();
        corners.filter(|(_, is_on_corner)| *is_on_corner).last().map_or(0, |(t, _)| t + 1)
    }
}
