//! Readings of a finished report: bottlenecks, reasons for shortage, and the range of stock.

use super::report::Report;
use crate::demand::{Net, NetDraws};
use crate::math::{Purpose, generator, percentile};
use crate::model::{Method, Plan, Plant};

/// Machines whose capacity is worth this share of the best one's are its equals: prices are no more exact than that.
const EQUAL_VALUE: f64 = 0.99;
/// Enough for a picture.
const BAND_PATHS: usize = 1024;
const BAND_EDGES: [f64; 2] = [0.1, 0.9];

/// The machine where capacity added to every period would earn most.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bottleneck {
    /// Its position in the plant's machines.
    pub machine: usize,
    /// Of one more unit in every period.
    pub total_value: f64,
    /// The period in which one more unit would earn most.
    pub best_period: usize,
    /// What it would earn then.
    pub best_value: f64,
    /// Other machines worth as much, as those that share its work often are.
    pub equals: Vec<usize>,
}

/// Among equals, the first. `values` must not be empty.
fn position_of_largest(values: &[f64]) -> usize {
    (0..values.len()).rev().max_by(|a, b| values[*a].total_cmp(&values[*b])).unwrap_or(0)
}

impl Report {
    pub(super) fn capacity_value(&self) -> Option<&Vec<Vec<f64>>> {
        self.result(Method::Sbo)?.solution.capacity_value.as_ref()
    }

    /// `None` when more capacity would earn nothing anywhere, or SBO did not finish.
    pub fn bottleneck(&self) -> Option<Bottleneck> {
        let values = self.capacity_value().filter(|machines| !machines.is_empty())?;
        let totals: Vec<f64> = values.iter().map(|values| values.iter().sum()).collect();
        let machine = position_of_largest(&totals);
        let (total_value, best_period) = (totals[machine], position_of_largest(&values[machine]));
        let is_equal = |other: &usize| *other != machine && totals[*other] > EQUAL_VALUE * total_value;
        (total_value > 0.0).then(|| Bottleneck {
            machine,
            total_value,
            best_period,
            best_value: values[machine][best_period],
            equals: (0..totals.len()).filter(is_equal).collect(),
        })
    }
}

/// By period: the values that 8 cases in 10 lie between.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bands {
    /// In units.
    pub demand: Vec<[f64; 2]>,
    /// At the end of the period; negative where orders wait.
    pub stock: Vec<[f64; 2]>,
}

impl Bands {
    /// For the product at `index`, under a plan that is held.
    ///
    /// # Panics
    /// If the plant or the plan has no such product.
    pub fn new(plant: &Plant, plan: &Plan, index: usize) -> Self {
        let (product, mut bands) = (&plant.products[index], Self { demand: Vec::new(), stock: Vec::new() });
        let mut generator = generator(plant.options.seed, Purpose::Score, product.stream);
        let (mut inventories, mut draws) = (vec![product.opening_inventory(); BAND_PATHS], [0.0; BAND_PATHS]);
        let net = Net::new(plant.options.seed, plant.correlation, BAND_PATHS, plant.horizon());
        let mut persistent = (plant.correlation.periods > 0.0).then(|| net.draws(product.demand_process()));
        persistent.iter_mut().for_each(NetDraws::begin_batch);
        let supply = plan.supplies(plant).swap_remove(index);
        for (t, made) in supply.offered.into_iter().enumerate() {
            match &mut persistent {
                Some(persistent) => persistent.draw(t, 0, draws.as_chunks_mut().0),
                None => product.demand(t).draw(&mut generator, &mut draws),
            }
            let floor = product.demand_process().floor(t);
            for (inventory, demand) in inventories.iter_mut().zip(draws.map(|draw| draw.max(floor))) {
                *inventory = inventory.meet(made, demand, product.unmet()).closing;
            }
            let mut positions: Vec<f64> =
                inventories.iter().map(|inventory| inventory.position() + supply.reserved[t]).collect();
            positions.sort_unstable_by(f64::total_cmp);
            bands.stock.push(BAND_EDGES.map(|edge| percentile(&positions, edge)));
            bands.demand.push(BAND_EDGES.map(|edge| product.demand(t).quantiles(&[edge])[0].max(floor)));
        }
        bands
    }
}
