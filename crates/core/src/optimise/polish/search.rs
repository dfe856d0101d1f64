//! The ascent itself, by the same steps as the engine that solved the sample.

use super::grid_size::{GridSize, MOST_POINTS};
use crate::demand::Discretiser;
use crate::math::Matrix;
use crate::model::{Engine, Plan, Plant};
use crate::optimise::gradient::Ascent;
use crate::optimise::optimiser::{Climb, Optimiser};
use crate::optimise::problem::ScaledProblem;
use crate::simulate::{Cut, DemandGrid, Expectation};

const STEPS_PER_LOOK: usize = 8;
/// It ends when no quantity has moved by this share of its mean demand since the last look,
const AT_REST: f64 = 3e-4;
/// or after this much work, counted as the square of the points in each product-period of each step,
const WORK: f64 = 3e9;
/// within these numbers of steps.
const STEP_LIMITS: (usize, usize) = (96, 800);
/// Quantities are steady to about 3% only after this many steps for each period,
const STEADY_STEPS_PER_PERIOD: usize = 15;
/// so it takes those if they are no more work than this.
const MOST_WORK: f64 = 1e10;
/// In a coupled plant, the price of a scarce material takes longer to settle.
const FEWEST_STEPS_IF_COUPLED: usize = 256;
/// What a product-period costs besides its convolutions, in the same measure.
const OVERHEAD: f64 = 4000.0;

pub(crate) struct Polish {
    /// Those that are in its problem, by their number in the whole plant. The others keep their plan.
    products: Vec<usize>,
    /// With only them, and the capacity that the others leave.
    problem: ScaledProblem,
    /// By item; `None` for one whose production stays as it is.
    demand: Vec<Option<DemandGrid>>,
    expectation: Expectation,
    ascent: Box<dyn Climb>,
    tangents: Vec<Cut>,
    /// As of the last look, and feasible.
    decisions: Matrix,
    pub steps: usize,
    most_steps: usize,
}

impl Polish {
    /// From the sample's best decisions, and the engine that solved it. `None` if there is nothing that it could improve.
    /// Profit must be concave.
    pub fn new(whole: &ScaledProblem, decisions: &Matrix, engine: &dyn Optimiser) -> Option<Self> {
        let plant = &whole.plant;
        let sizes = Vec::from_iter(plant.products.iter().map(|product| GridSize::of(product, plant)));
        // In a single period, the sample's evenly spread values leave no noise.
        // Where errors persist, sales so far are not all that the future depends on.
        if sizes.iter().all(Option::is_none) || plant.horizon() == 1 || plant.correlation.periods > 0.0 {
            return None;
        }
        let production = whole.production(decisions);
        let held_periods = |i: usize| {
            let offered = Vec::from_iter(production.row(i).iter().map(|units| units * whole.items[i].unit));
            sizes[i].map_or(whole.periods, |size| size.periods_on_corners(&plant.products[i], &offered))
        };
        let held_periods = Vec::from_iter((0..sizes.len()).map(held_periods));
        if let Some(ascent) = engine.ascent_for_polish(whole, &production, &held_periods) {
            return Some(Self::of((0..sizes.len()).collect(), &sizes, whole.clone(), decisions.clone(), ascent));
        }
        let products = Vec::from_iter((0..sizes.len()).filter(|i| sizes[*i].is_some()));
        let plan = whole.exact_plan(decisions);
        let problem = ScaledProblem::new(&free_part(plant, &plan, &products, &held_periods));
        let decisions = problem.decisions_of(&plan.part(products.iter().copied()));
        let ascent = Ascent::new(&problem, decisions.clone());
        Some(Self::of(products, &sizes, problem, decisions, Box::new(ascent)))
    }

    /// `sizes` are by product of the whole plant.
    fn of(
        products: Vec<usize>,
        sizes: &[Option<GridSize>],
        problem: ScaledProblem,
        decisions: Matrix,
        ascent: Box<dyn Climb>,
    ) -> Self {
        let periods = problem.periods;
        let discretiser = Discretiser::new();
        let grid = |(i, product): (usize, &usize)| {
            let GridSize { spacing, .. } = sizes[*product]?;
            let process = problem.plant.products[i].demand_process();
            let masses = discretiser.masses(process, periods, spacing, 2 * MOST_POINTS).into_iter().enumerate();
            let by_period = masses.map(|(t, masses)| (process.expected(t) > 0.0).then_some(masses)).collect();
            Some(DemandGrid { spacing: spacing / problem.items[i].unit, by_period })
        };
        let work_per_step: f64 =
            sizes.iter().flatten().map(|size| periods as f64 * (size.points * size.points + OVERHEAD)).sum();
        Self {
            demand: products.iter().enumerate().map(grid).collect(),
            expectation: Expectation::default(),
            ascent,
            tangents: vec![Cut::flat(periods); products.len()],
            decisions,
            steps: 0,
            most_steps: most_steps(&problem, work_per_step),
            products,
            problem,
        }
    }

    /// Does a short piece of work. Returns whether that was the last.
    pub fn step(&mut self) -> bool {
        for _ in 0..STEPS_PER_LOOK {
            self.ascend();
        }
        let before = self.problem.starts(&self.decisions);
        self.decisions = self.ascent.feasible_decisions(&self.problem);
        let after = self.problem.starts(&self.decisions);
        let moves = before.values().iter().zip(after.values()).map(|(old, new)| (new - old).abs());
        moves.fold(0.0, f64::max) < AT_REST || self.steps >= self.most_steps
    }

    fn ascend(&mut self) {
        self.steps += 1;
        let production = self.ascent.production_ahead(&self.problem);
        for (i, (item, tangent)) in self.problem.items.iter().zip(&mut self.tangents).enumerate() {
            if let Some(demand) = &self.demand[i] {
                self.expectation.slope(demand, &item.economics, production.row(i), &mut tangent.slope);
            }
        }
        self.ascent.advance(&self.problem, &production, &self.tangents);
    }

    pub fn progress(&self) -> f64 {
        (self.steps as f64 / self.most_steps as f64).min(1.0)
    }

    /// The whole plant's plan, with its quantities in place of those in the sample's `decisions`.
    pub fn plan(&self, whole: &ScaledProblem, decisions: &Matrix) -> Plan {
        let mut plan = whole.exact_plan(decisions);
        plan.put(&self.products, self.problem.exact_plan(&self.decisions));
        whole
            .tidy_plan(&whole.decisions_of(&plan), if whole.is_coupled { Engine::PrimalDual } else { Engine::Gradient })
    }
}

/// Some products of a separable plant, in order, with the capacity that the others leave, and locked in their held periods.
fn free_part(plant: &Plant, plan: &Plan, products: &[usize], held_periods: &[usize]) -> Plant {
    let others = (0..plant.products.len()).filter(|i| products.binary_search(i).is_err());
    let taken = plan.part(others.clone()).load(&plant.part(others));
    let mut part = plant.part(products.iter().copied()).with_load_taken(&taken);
    for (product, &i) in part.products.iter_mut().zip(products) {
        for t in 0..held_periods[i].saturating_sub(product.sourcing.lead_time) {
            product.sourcing.locked.resize(plant.horizon(), None);
            product.sourcing.locked[t] = Some(plan.start(i, t));
        }
    }
    part
}

fn most_steps(problem: &ScaledProblem, work_per_step: f64) -> usize {
    let steady = match problem.is_coupled {
        true => FEWEST_STEPS_IF_COUPLED,
        false => (STEADY_STEPS_PER_PERIOD * problem.periods).min((MOST_WORK / work_per_step) as usize),
    };
    ((WORK / work_per_step) as usize).max(steady).clamp(STEP_LIMITS.0, STEP_LIMITS.1)
}
