//! A product whose demand is uncertain. Its profit from customers is no linear function, so an engine gives that.
//!
//! ```text
//! takes out   supply[t] - supply[t-1] + stock[t] - stock[t-1],   with supply[t] >= supply[t-1]
//! ```
//!
//! `supply` is all that customers have been offered so far, opening stock included, and `stock` is only what is reserved
//! for starts. Profit's curvature in those totals is nearly diagonal. In each period's own quantities it is not, and its
//! condition grows with the square of the horizon.

use super::rows::{ANY, Formulation};
use crate::math::lp::{Row, Scale, Variable};
use crate::model::{Plant, Product};

impl Formulation {
    /// The other products sell their forecast.
    pub fn for_sample(plant: &Plant, scales: &[Scale], is_sampled: impl Fn(usize) -> bool) -> Self {
        let mut formulation = Self::with_costs(plant, scales);
        for (index, product) in plant.products.iter().enumerate() {
            if is_sampled(index) {
                formulation.add_supply(index, product);
            } else {
                formulation.sell_forecast(index, product);
            }
        }
        formulation
    }

    fn add_supply(&mut self, index: usize, product: &Product) {
        let supply = self.add_level(index, 1.0, |_| (0.0, ANY));
        // Without users, only arrivals change it, and so it cannot fall.
        if self.products[index].has_users {
            self.add_stock(index, |t| product.rates::<f64>(t).holding);
            for pair in supply.windows(2) {
                self.lp.add_row(Row::at_most([(pair[0], 1.0), (pair[1], -1.0)], 0.0));
            }
        }
        self.products[index].supply = supply;
    }

    /// By period; empty unless the product is sampled.
    pub fn supply(&self, product: usize) -> &[Variable] {
        &self.products[product].supply
    }
}
