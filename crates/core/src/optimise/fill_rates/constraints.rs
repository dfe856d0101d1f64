//! All of a plant's fill-rate constraints, and how they enter the objective.

use super::constraint::{ALLOWED_VIOLATION, FillRateConstraint};
use super::service_bound::{PRICE_MULTIPLES, most_service, serves_less_with_stages};
use crate::math::Matrix;
use crate::model::{Plant, Status, Unmet};
use crate::optimise::problem::ScaledProblem;
use crate::optimise::sample_average::SampleAverageProblem;
use crate::simulate::backlog_probabilities;

/// Where customers wait, like products that share evenly can sit on a saddle. Earlier ones get this much preference.
const TIE_BREAK: f64 = 0.01;
/// A linearisation stays put unless one of its probabilities changes by more than this at first,
const FIRST_LEAST_MOVE: f64 = 0.002;
/// which grows by this factor with every move, so that the search ends.
const LEAST_MOVE_GROWTH: f64 = 1.1;
/// It may move once the violation is this small.
const NEARLY_MET: f64 = 5.0 * ALLOWED_VIOLATION;
/// A repair alone does not leave a violation this large.
const CLEARLY_MISSED: f64 = 25.0 * ALLOWED_VIOLATION;
/// The rarest paths of a sample can take this many times the bonus that is overwhelming elsewhere.
const INSISTENCE: f64 = 100.0;
/// A proof must hold for this share of the target, so that rounding in the sums proves nothing.
const PROOF_SHARE: f64 = 1.0 - 1e-5;

pub(super) struct FillRateConstraints {
    all: Vec<FillRateConstraint>,
    least_move: f64,
}

/// By item, in the planner's units.
fn on_time(saa: &SampleAverageProblem, production: &Matrix) -> Vec<f64> {
    saa.problem
        .items
        .iter()
        .enumerate()
        .map(|(i, item)| saa.simulate(i, production.row(i)).on_time * item.unit)
        .collect()
}

impl FillRateConstraints {
    pub fn new(plant: &Plant, problem: &ScaledProblem) -> Self {
        let mut best_use = vec![0.0; problem.machines.len() + 1];
        for route in problem.routes.iter().filter(|route| route.load > 0.0) {
            best_use[route.machine] = f64::max(best_use[route.machine], problem.items[route.item].weight / route.load);
        }
        let own = plant.products.iter().zip(0..).filter_map(|(product, i)| Some((i..i + 1, product.fill_rate_target?)));
        let targets = own.chain(plant.fill_rate_target.map(|target| (0..plant.products.len(), target)));
        let all =
            targets.filter_map(|(items, target)| FillRateConstraint::new(plant, problem, &best_use, items, target));
        Self { all: all.collect(), least_move: FIRST_LEAST_MOVE }
    }

    /// Sets each item's service bonus from how far `production` misses the targets. Returns whether any changed.
    pub fn set_bonuses(&mut self, saa: &mut SampleAverageProblem, production: &Matrix) -> bool {
        let on_time = on_time(saa, production);
        for item in &mut saa.problem.items {
            item.economics.service_bonus = 0.0;
        }
        let mut has_changed = false;
        for constraint in &mut self.all {
            has_changed |= constraint.respond(saa, &on_time);
            for (rank, item) in saa.problem.items[constraint.items.clone()].iter_mut().enumerate() {
                let handicap = match item.economics.unmet() {
                    Unmet::Lost => 0.0,
                    Unmet::Backordered => TIE_BREAK * rank as f64 / constraint.items.len() as f64,
                };
                item.economics.service_bonus += constraint.bonus() / item.price * (1.0 - handicap);
            }
        }
        has_changed
    }

    /// The outer step. Returns whether every target was already met, or cannot be.
    pub fn update_multipliers(&mut self) -> bool {
        let are_settled = self.all.iter().all(FillRateConstraint::is_settled);
        for constraint in &mut self.all {
            constraint.update();
        }
        are_settled
    }

    /// Service on time is not concave where customers wait. Its convex part is replaced by the tangent at
    /// `decisions` (the convex-concave procedure). Returns whether any tangent moved.
    ///
    /// A tangent gives no credit for reducing a backlog that it takes as hopeless. So it moves only where the targets
    /// are met or the bonus is at its largest; otherwise a product could fall behind and never be brought back.
    pub fn linearise(&mut self, saa: &mut SampleAverageProblem, decisions: &Matrix) -> bool {
        let production = saa.problem.production(decisions);
        let mut has_moved = false;
        for (i, item) in saa.problem.items.iter_mut().enumerate() {
            let economics = &mut item.economics;
            let is_nonconcave = economics.unmet() == Unmet::Backordered && economics.service_bonus > 0.0;
            if is_nonconcave && self.on_item(i).all(|own| own.violation <= NEARLY_MET || own.is_out_of_reach()) {
                let new = backlog_probabilities(&saa.samples[i], economics, production.row(i));
                economics.backlog_probability.resize(new.len(), 0.0);
                if new.iter().zip(&economics.backlog_probability).any(|(new, old)| (new - old).abs() > self.least_move)
                {
                    (economics.backlog_probability, has_moved) = (new, true);
                }
            }
        }
        if has_moved {
            self.least_move *= LEAST_MOVE_GROWTH;
        }
        has_moved
    }

    /// Lets the multipliers grow further.
    pub fn insist(&mut self) {
        for constraint in &mut self.all {
            constraint.largest_multiplier *= INSISTENCE;
        }
    }

    pub fn any_out_of_reach(&self) -> bool {
        self.all.iter().any(FillRateConstraint::is_out_of_reach)
    }

    /// How a search that can raise service no further has ended. Its failure alone proves nothing.
    pub fn verdict(&self, saa: &SampleAverageProblem, decisions: &Matrix, prices: &Matrix) -> Status {
        let is_linearised = saa.problem.items.iter().any(|item| !item.economics.backlog_probability.is_empty());
        match self.any_out_of_reach() || self.repair_misses_any(saa, decisions) {
            false if is_linearised => Status::NotConcave,
            false => Status::Converged,
            true if self.are_proven_infeasible(saa, decisions, prices) => Status::TargetUnreachable,
            true => Status::TargetMissed,
        }
    }

    /// In a coupled plant the multipliers answer to an iterate that breaks its rows, and so may serve more than any plan can.
    fn repair_misses_any(&self, saa: &SampleAverageProblem, decisions: &Matrix) -> bool {
        saa.problem.is_coupled && {
            let on_time = on_time(saa, &saa.problem.production(decisions));
            self.all.iter().any(|constraint| constraint.violation_of(&on_time) > CLEARLY_MISSED)
        }
    }

    fn on_item(&self, item: usize) -> impl Iterator<Item = &FillRateConstraint> {
        self.all.iter().filter(move |constraint| constraint.items.contains(&item))
    }

    /// Whether meeting the targets would earn more in bonuses than any plan can, or need more than the machines can make.
    fn are_proven_infeasible(&self, saa: &SampleAverageProblem, decisions: &Matrix, prices: &Matrix) -> bool {
        let wanted = |constraint: &FillRateConstraint| constraint.wanted * PROOF_SHARE;
        let earned: f64 = self.all.iter().map(|constraint| constraint.bonus() * wanted(constraint)).sum();
        if saa.problem.has_stages {
            return serves_less_with_stages(saa, |i| self.on_item(i).map(FillRateConstraint::bonus).sum(), earned);
        }
        let (problem, production) = (&saa.problem, saa.problem.production(decisions));
        let mut most_bonuses = PRICE_MULTIPLES.map(|multiple| multiple * problem.worth_of_capacity(prices));
        // By item: its units served on time with every machine to itself.
        let mut most_alone = vec![f64::INFINITY; problem.items.len()];
        for (i, item) in problem.items.iter().enumerate() {
            let reward = self.on_item(i).map(|constraint| constraint.bonus() / item.price).sum();
            if reward > 0.0 {
                let bounds = most_service(saa, i, reward, decisions, production.row(i), prices);
                for (most, bound) in most_bonuses.iter_mut().zip(bounds) {
                    *most += item.weight * bound;
                }
                most_alone[i] = bounds[0] / reward * item.unit;
            }
        }
        most_bonuses.iter().any(|most| most * problem.money < earned)
            || self.all.iter().any(|own| most_alone[own.items.clone()].iter().sum::<f64>() < wanted(own))
    }
}
