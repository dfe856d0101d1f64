//! Readings of a finished report: bottlenecks, reasons for shortage, and the range of stock.

use crate::compare::Report;
use crate::ledger::run_path;
use crate::math::percentile;
use crate::math::{Purpose, generator};
use crate::model::Plan;
use crate::model::Plant;
pub use crate::model::{is_breach, is_full};
use crate::solve::Method;

/// The machine where capacity added to every period would earn most.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bottleneck {
    pub machine: usize,
    /// Of one more unit in every period.
    pub total_value: f64,
    pub best_period: usize,
    pub best_value: f64,
    /// Other machines worth as much, as those that share its work often are.
    pub equals: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shortage {
    /// Next to no demand is missed.
    None,
    /// In these periods more would be made, but all of the product's machines are full.
    NoCapacity(Vec<usize>),
    /// There is room, but another unit would cost more than it is likely to earn.
    NotWorthTheStock,
}

impl Report {
    fn capacity_value(&self) -> Option<&Vec<Vec<f64>>> {
        self.result(Method::Sbo)?.solution.capacity_value.as_ref()
    }

    /// `None` when more capacity would earn nothing anywhere, or SBO did not finish.
    pub fn bottleneck(&self) -> Option<Bottleneck> {
        let describe = |(machine, values): (usize, &Vec<f64>)| {
            let best_period = (0..values.len()).rev().max_by(|a, b| values[*a].total_cmp(&values[*b])).unwrap_or(0);
            Bottleneck {
                machine,
                total_value: values.iter().sum(),
                best_period,
                best_value: values[best_period],
                equals: Vec::new(),
            }
        };
        let machines = self.capacity_value()?.iter().enumerate().rev().map(describe);
        let best = machines
            .clone()
            .max_by(|a, b| a.total_value.total_cmp(&b.total_value))
            .filter(|best| best.total_value > 0.0)?;
        let equals =
            machines.rev().filter(|other| other.machine != best.machine && other.total_value > 0.99 * best.total_value);
        Some(Bottleneck { equals: equals.map(|other| other.machine).collect(), ..best })
    }

    /// Why SBO's plan leaves some of this product's demand unmet.
    pub fn shortage(&self, index: usize) -> Option<Shortage> {
        let (values, product) = (self.capacity_value()?, &self.plant.products[index]);
        if self.result(Method::Sbo)?.score.products[index].fill_rate.mean > 0.9995 {
            return Some(Shortage::None);
        }
        let is_tight = |t: &usize| {
            product.routes.iter().all(|route| values[route.machine][*t] * route.usage > 0.005 * product.margin[*t])
        };
        let tight: Vec<usize> = (0..self.plant.horizon()).filter(is_tight).collect();
        Some(if tight.is_empty() { Shortage::NotWorthTheStock } else { Shortage::NoCapacity(tight) })
    }
}

/// By period: the values that 8 cases in 10 lie between.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bands {
    pub demand: Vec<[f64; 2]>,
    /// Negative where orders wait.
    pub stock: Vec<[f64; 2]>,
}

impl Bands {
    pub fn new(plant: &Plant, plan: &Plan, index: usize) -> Self {
        const PATHS: usize = 1024;
        const EDGES: [f64; 2] = [0.1, 0.9];
        let (product, production, periods) = (&plant.products[index], plan.production(index), plant.horizon());
        let mut generator = generator(plant.options.seed, Purpose::Score, product.stream);
        let mut demand = vec![vec![0.0; PATHS]; periods];
        demand.iter_mut().enumerate().for_each(|(t, draws)| product.demand(t).draw(&mut generator, draws));
        let run =
            |path: usize| run_path(product, &production, &demand.iter().map(|draws| draws[path]).collect::<Vec<_>>());
        let paths: Vec<_> = (0..PATHS).map(run).collect();
        let stock_band = |t: usize| {
            let mut positions: Vec<f64> = paths.iter().map(|path| path[t].position).collect();
            positions.sort_unstable_by(f64::total_cmp);
            EDGES.map(|edge| percentile(&positions, edge))
        };
        let demand_band = |t: usize| EDGES.map(|edge| product.demand(t).quantiles(&[edge])[0]);
        Self { demand: (0..periods).map(demand_band).collect(), stock: (0..periods).map(stock_band).collect() }
    }
}
