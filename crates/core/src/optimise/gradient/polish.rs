//! A last ascent on the expectation itself, which takes the sample's noise out of the quantities.
//!
//! Near the best plan, making a unit one period earlier or later hardly changes profit. So a sample that finds the
//! profit to 0.02% still leaves each period's quantity a fifth out.

use super::ascent::Ascent;
use super::grid_size::{GridSize, MOST_POINTS};
use crate::demand::Discretiser;
use crate::math::Matrix;
use crate::model::{Plan, Plant};
use crate::optimise::problem::ScaledProblem;
use crate::simulate::{Cut, DemandGrid, Expectation};

const STEPS_PER_LOOK: usize = 8;
/// It ends when no quantity has moved by this share of its mean demand since the last look,
const AT_REST: f64 = 3e-4;
/// or after about a tenth of a second's work, counted as the square of the points in each product-period of each step,
const WORK: f64 = 2e9;
/// within these numbers of steps. By the first, only quantities that hardly matter still drift.
const STEP_LIMITS: (usize, usize) = (96, 800);
/// What a product-period costs besides its convolutions, in the same measure.
const OVERHEAD: f64 = 4000.0;

pub(crate) struct Polish {
    /// Those that are polished, by their number in the whole plant. The others keep their plan.
    products: Vec<usize>,
    /// With only them, and the capacity that the others leave.
    part: Plant,
    problem: ScaledProblem,
    demand: Vec<DemandGrid>,
    expectation: Expectation,
    ascent: Ascent,
    tangents: Vec<Cut>,
    pub steps: usize,
    most_steps: usize,
}

impl Polish {
    /// `None` if there is nothing that it could improve. Profit must be concave.
    pub fn new(plant: &Plant, plan: &Plan) -> Option<Self> {
        let periods = plant.horizon();
        let sizes = Vec::from_iter(plant.products.iter().map(|product| GridSize::of(product, plant)));
        let (products, others): (Vec<usize>, Vec<usize>) = (0..sizes.len()).partition(|i| sizes[*i].is_some());
        // In a single period, the sample's evenly spread values leave no noise.
        // Where errors persist, sales so far are not all that the future depends on.
        if products.is_empty() || periods == 1 || plant.correlation.periods > 0.0 {
            return None;
        }
        let mut part = plant.part(products.iter().copied());
        let taken = plan.part(others.iter().copied()).load(&plant.part(others));
        for (machine, taken) in part.machines.iter_mut().zip(taken) {
            machine.capacity.iter_mut().zip(taken).for_each(|(left, taken)| *left = (*left - taken).max(0.0));
        }
        let (problem, discretiser) = (ScaledProblem::new(&part), Discretiser::new());
        let grid = |(i, GridSize { spacing, .. }): (usize, GridSize)| {
            let process = part.products[i].demand_process();
            let masses = discretiser.masses(process, periods, spacing, 2 * MOST_POINTS).into_iter().enumerate();
            let by_period = masses.map(|(t, masses)| (process.at(t).mean() > 0.0).then_some(masses)).collect();
            DemandGrid { spacing: spacing / problem.items[i].unit, by_period }
        };
        let work_per_step: f64 =
            sizes.iter().flatten().map(|size| periods as f64 * (size.points * size.points + OVERHEAD)).sum();
        Some(Self {
            demand: sizes.into_iter().flatten().enumerate().map(grid).collect(),
            expectation: Expectation::default(),
            ascent: Ascent::new(&problem, problem.decisions_of(&plan.part(products.iter().copied()))),
            tangents: vec![Cut::flat(periods); products.len()],
            steps: 0,
            most_steps: ((WORK / work_per_step) as usize).clamp(STEP_LIMITS.0, STEP_LIMITS.1),
            products,
            part,
            problem,
        })
    }

    /// Does a short piece of work. Returns whether that was the last.
    pub fn step(&mut self) -> bool {
        let before = self.production();
        for _ in 0..STEPS_PER_LOOK {
            self.ascend();
        }
        let after = self.production();
        let moves = before.values().iter().zip(after.values()).map(|(old, new)| (new - old).abs());
        moves.fold(0.0, f64::max) < AT_REST || self.steps >= self.most_steps
    }

    fn production(&self) -> Matrix {
        self.problem.production(&self.ascent.decisions)
    }

    fn ascend(&mut self) {
        self.steps += 1;
        let production = self.problem.production(&self.ascent.lookahead);
        for (i, (item, tangent)) in self.problem.items.iter().zip(&mut self.tangents).enumerate() {
            self.expectation.slope(&self.demand[i], &item.economics, production.row(i), &mut tangent.slope);
            self.ascent.step_sizes[i].observe(production.row(i), &tangent.slope);
        }
        self.ascent.advance(&self.problem, &self.tangents);
    }

    pub fn progress(&self) -> f64 {
        (self.steps as f64 / self.most_steps as f64).min(1.0)
    }

    /// Puts its quantities into the whole plant's plan.
    pub fn apply_to(&self, plan: &mut Plan) {
        plan.put(&self.products, self.problem.exact_plan(&self.part, &self.ascent.decisions));
    }
}
