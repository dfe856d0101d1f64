//! A proximal ascent: each gradient gives a model of the sampled products' profit, and primal-dual iterations then go
//! some way toward the best plan for that model.
//!
//! Those iterations cost much less than a gradient, and it takes several to carry a change down a bill of materials.

use super::supply_model::SupplyModel;
use crate::feasibility::Repairer;
use crate::formulation::Formulation;
use crate::math::Matrix;
use crate::math::lp::{Parabola, PrimalDual};
use crate::optimise::optimiser::Climb;
use crate::optimise::problem::{Item, ScaledProblem};
use crate::simulate::Cut;

/// With 10 or 40, solves of real and synthetic networks took about as long or longer.
const ITERATIONS_PER_GRADIENT: usize = 20;

#[derive(Clone)]
pub(super) struct CoupledAscent {
    pub formulation: Formulation,
    pub solver: PrimalDual,
    /// Each with its item.
    pub models: Vec<(usize, SupplyModel)>,
    repairer: Repairer,
}

/// By period: all that customers have been offered so far, opening stock included.
pub(super) fn supply_of(item: &Item, production: &[f64]) -> Vec<f64> {
    let add = |total: &mut f64, made: &f64| {
        *total += made;
        Some(*total)
    };
    production.iter().scan(item.economics.opening_inventory().stock, add).collect()
}

impl CoupledAscent {
    /// Items that are not sampled sell their forecast.
    pub fn new(problem: &ScaledProblem, start: &Matrix, is_sampled: impl Fn(usize) -> bool) -> Self {
        let plant = &problem.plant;
        let formulation = Formulation::for_sample(plant, &problem.scales(), &is_sampled);
        let values = formulation.values_of(plant, &problem.exact_plan(start));
        let sampled = (0..problem.items.len()).filter(|i| is_sampled(*i));
        Self {
            solver: PrimalDual::starting_at(&formulation.lp, values, formulation.prices_at_cost(plant)),
            formulation,
            models: sampled.map(|i| (i, SupplyModel::new(&plant.products[i], problem.items[i].unit))).collect(),
            repairer: problem.repairer(),
        }
    }

    /// For the same plant with another opening. It goes on from its own quantities and prices, which are a better start
    /// than any plan alone.
    pub fn restart(&mut self, problem: &ScaledProblem) {
        let is_sampled = |i: usize| !self.formulation.supply(i).is_empty();
        let changed = Formulation::for_sample(&problem.plant, &problem.scales(), is_sampled);
        self.solver = if changed.lp.has_shape_of(&self.formulation.lp) {
            self.solver.for_changed(&changed.lp)
        } else {
            PrimalDual::new(&changed.lp)
        };
        self.formulation = changed;
        self.repairer = problem.repairer();
        self.forget_gradients();
    }

    pub fn forget_gradients(&mut self) {
        self.models.iter_mut().for_each(|(_, model)| model.forget_gradient());
    }

    pub fn is_sampled(&self, item: usize) -> bool {
        !self.formulation.supply(item).is_empty()
    }
}

impl Climb for CoupledAscent {
    fn production_ahead(&self, problem: &ScaledProblem) -> Matrix {
        let mut production = Matrix::zeros(problem.items.len(), problem.periods);
        for &(i, _) in &self.models {
            let item = &problem.items[i];
            // The rows are kept only nearly, so the solver's supply may fall a little.
            let mut so_far = 0.0;
            for (made, supply) in production.row_mut(i).iter_mut().zip(self.formulation.supply(i)) {
                *made = (supply.value_in(self.solver.values()) / item.unit - so_far).max(0.0);
                so_far += *made;
            }
            production[(i, 0)] -= item.economics.opening_inventory().stock;
        }
        production
    }

    fn advance(&mut self, problem: &ScaledProblem, production: &Matrix, tangents: &[Cut]) {
        for (i, model) in &mut self.models {
            let item = &problem.items[*i];
            let variables = self.formulation.supply(*i);
            let charge = |t: usize| self.solver.charge(variables[t]) / item.price;
            model.observe(&supply_of(item, production.row(*i)), &tangents[*i].slope, charge);
            for (variable, Parabola { centre, slope, curvature }) in variables.iter().zip(&model.parabolas) {
                let parabola = Parabola {
                    centre: centre * item.unit,
                    slope: slope * item.price,
                    curvature: curvature * item.price / item.unit,
                };
                self.solver.set_profit(*variable, parabola);
            }
        }
        (0..ITERATIONS_PER_GRADIENT).for_each(|_| self.solver.step());
    }

    fn feasible_decisions(&mut self, problem: &ScaledProblem) -> Matrix {
        problem.feasible(&self.formulation.balanced_plan(&problem.plant, self.solver.values()), &mut self.repairer)
    }
}
