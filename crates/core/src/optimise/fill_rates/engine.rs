//! The method of multipliers, around a first-order engine.

use super::constraints::FillRateConstraints;
use crate::math::Matrix;
use crate::model::{Engine, Plant, Status};
use crate::optimise::optimiser::{FirstOrder, Incumbent, Optimiser};
use crate::optimise::problem::ScaledProblem;
use crate::optimise::sample_average::SampleAverageProblem;

/// Multipliers are updated when the gap closes, and at least once in this many checks: early ones need no exact solve.
const CHECKS_PER_UPDATE: usize = 8;
/// With large bonuses, or sharp corners, each product's own gap is slow to close and says little. A plan whose whole
/// gap is this share of the objective is then accepted.
const NEAR_BEST: f64 = 5e-4;
/// A target at the very edge of what is possible gets a look this many times closer, to meet it or to rule it out.
const CLOSER_LOOK: f64 = 50.0;

pub(crate) struct MethodOfMultipliers<E> {
    gradient: E,
    constraints: FillRateConstraints,
    last_update: usize,
    is_looking_closer: bool,
}

impl<E: FirstOrder> Optimiser for MethodOfMultipliers<E> {
    fn engine(&self) -> Engine {
        self.gradient.engine()
    }

    fn step(&mut self, saa: &mut SampleAverageProblem) -> Option<Status> {
        for _ in 0..self.gradient.steps_before_check() {
            let production = self.gradient.production_ahead(&saa.problem);
            if self.constraints.set_bonuses(saa, &production) {
                self.gradient.forget_objective();
            }
            self.gradient.ascend(saa);
        }
        let is_gap_closed = self.gradient.check_gap(saa);
        let is_update_due =
            is_gap_closed || self.incumbent().steps >= self.last_update + CHECKS_PER_UPDATE * E::STEPS_PER_CHECK;
        if is_update_due && let Some(status) = self.update(saa, is_gap_closed) {
            return Some(status);
        }
        let reason = self.gradient.reason_to_give_up(&saa.problem)?;
        Some(if self.constraints.any_out_of_reach() { self.verdict(saa) } else { reason })
    }

    fn incumbent(&self) -> Incumbent<'_> {
        self.gradient.incumbent()
    }

    fn restart(&mut self, saa: &mut SampleAverageProblem, start: Matrix) {
        self.gradient.restart(saa, start);
        self.last_update = 0;
    }

    fn maximises_profit(&self) -> bool {
        false
    }
}

impl<E: FirstOrder> MethodOfMultipliers<E> {
    pub fn new(plant: &Plant, problem: &ScaledProblem, gradient: E) -> Self {
        Self {
            gradient,
            constraints: FillRateConstraints::new(plant, problem),
            last_update: 0,
            is_looking_closer: false,
        }
    }

    /// Returns a status once the gap is closed and every target is met, or cannot be.
    fn update(&mut self, saa: &mut SampleAverageProblem, is_gap_closed: bool) -> Option<Status> {
        self.last_update = self.incumbent().steps;
        let are_settled = self.constraints.update_multipliers();
        if self.constraints.linearise(saa, self.gradient.decisions()) {
            self.gradient.forget_gradients();
            self.gradient.forget_objective();
        } else if are_settled {
            if !is_gap_closed && !self.is_good_enough(&saa.problem) {
                return None;
            }
            let verdict = self.verdict(saa);
            if verdict != Status::TargetMissed || self.is_looking_closer {
                return Some(verdict);
            }
            self.is_looking_closer = true;
            self.constraints.insist();
            self.gradient.search().stopping.tolerance /= CLOSER_LOOK;
        }
        self.gradient.search().renew_patience();
        None
    }

    fn is_good_enough(&mut self, problem: &ScaledProblem) -> bool {
        let Incumbent { objective, bound, .. } = self.incumbent();
        let allowed_gap = if self.is_looking_closer { NEAR_BEST / CLOSER_LOOK } else { NEAR_BEST };
        let is_overdue =
            self.constraints.any_out_of_reach() || self.gradient.search().steps_without_progress() >= E::PATIENCE / 2;
        is_overdue && bound - objective <= allowed_gap * problem.scale(objective)
    }

    fn verdict(&self, saa: &SampleAverageProblem) -> Status {
        self.constraints.verdict(
            saa,
            self.incumbent().decisions,
            self.gradient.prices().unwrap_or(&saa.problem.no_prices()),
        )
    }
}
