//! A small plant with certain demand as one mixed-integer program, which proves its best plan or tightens its bound.

use super::annealing::Annealing;
use super::item::Item;
use super::market::DemandModel;
use crate::formulation::{Formulation, most_started_in_lots};
use crate::math::lp::{BranchAndBound, Scale};
use crate::model::{Plan, Plant, Product};

/// With more whole variables than this, a proof is out of reach.
const MOST_WHOLE_VARIABLES: usize = 60;
const MOST_CELLS: usize = 120;
/// In pivots times product-periods, which is about a second,
const MOST_WORK: u64 = 1_500_000;
/// where a smaller plant counts as this many, since a pivot takes some time however small it is.
const FEWEST_CELLS: usize = 40;
/// The solver leaves errors of this share of a usual start,
const DUST: f64 = 1e-7;
/// and of this share of a multiple.
const COUNT_TOLERANCE: f64 = 1e-6;

pub(crate) struct ExactSearch {
    formulation: Formulation,
    scales: Vec<Scale>,
    search: BranchAndBound,
    cells: usize,
}

/// The search decides holding costs, so those are what money is measured in.
fn scale(item: &Item) -> Scale {
    let sizes = [item.usual_start * item.yield_share, item.opening.abs()];
    Scale { size: sizes.into_iter().find(|size| *size > 0.0).unwrap_or(1.0), worth: item.usual_holding }
}

impl ExactSearch {
    /// `None` if the plant is too large, or the program would not be exact for it. It starts from `annealing`'s plan.
    pub fn new(plant: &Plant, demand_model: &DemandModel, annealing: &Annealing) -> Option<Self> {
        let items = &annealing.schedule.items;
        let is_linear = plant.products.iter().all(|product| product.first_convex_period().is_none())
            && items.iter().all(|item| !item.market.is_uncertain());
        (is_linear && plant.cells() <= MOST_CELLS).then_some(())?;
        let wanted = |i: usize| {
            let Item { market, opening, .. } = &items[i];
            market.demand.iter().chain(&market.safety_stock).sum::<f64>() + (-opening).max(0.0)
        };
        // More than is wanted can pay only by an end value, or by using up components.
        let surplus_may_pay = |product: &Product| {
            !product.sourcing.components.is_empty() || (product.end_value > 0.0 && !product.is_bought())
        };
        let most = most_started_in_lots(plant, wanted, surplus_may_pay, |i, t| plant.most_started_in(i, t));
        most.iter().flatten().all(|units| units.is_finite()).then_some(())?;

        let scales = Vec::from_iter(items.iter().map(scale));
        let mut formulation = Formulation::for_forecast(plant, &scales, demand_model.safety_stock.as_ref());
        let runs = formulation.add_lots(plant, &most, &annealing.plan());
        (runs.whole.len() <= MOST_WHOLE_VARIABLES).then_some(())?;
        formulation.charge_for_setups(plant, &runs);
        formulation.add_lot_cuts(plant, &runs);
        Some(Self {
            search: BranchAndBound::new(&formulation.lp, &runs.whole)?,
            formulation,
            scales,
            cells: plant.cells(),
        })
    }

    pub fn has_ended(&self) -> bool {
        self.search.is_solved() || self.search.work() * self.cells.max(FEWEST_CELLS) as u64 > MOST_WORK
    }

    pub fn step(self) -> Option<Self> {
        Some(Self { search: self.search.step()?, ..self })
    }

    /// On profit, with any reward for safety stock.
    pub fn bound(&self) -> Option<f64> {
        self.search.bound()
    }

    /// It keeps the rules only to the solver's tolerances.
    pub fn plan(&self, plant: &Plant) -> Option<Plan> {
        let rough = self.formulation.plan(plant, &self.search.values()?);
        let tidy = |i: usize, units: f64| {
            let multiple = plant.products[i].lots.multiple;
            let count = units / multiple;
            if multiple > 0.0 && (count - count.round()).abs() < COUNT_TOLERANCE {
                return count.round() * multiple;
            }
            if units > DUST * self.scales[i].size { units } else { 0.0 }
        };
        let mut plan = Plan::from_fn(plant, |i, route, t| tidy(i, rough.quantities(i, route)[t]));
        for i in 0..plant.products.len() {
            (0..plant.horizon()).for_each(|t| plan.set_start(i, t, tidy(i, rough.start(i, t))));
        }
        Some(plan)
    }
}
