//! What every method provides.

use crate::model::{Engine, Method, Opening, Plan, Plant, SafetyRule, Solution, Status};
use std::sync::Arc;

pub(crate) trait Planner {
    /// Whether even products that share no machine must be planned together.
    fn couples_all_products(&self, _plant: &Plant) -> bool {
        false
    }

    /// Begins a first plan. `engine` is for methods that sample.
    fn search(&self, plant: Arc<Plant>, engine: Engine) -> Box<dyn Search>;

    /// Prepares to plan the same plant again and again from different stocks, as a rolling horizon does.
    fn replanner(&self, plant: Arc<Plant>, replanning: Replanning) -> Box<dyn Replanner>;
}

/// A first plan in the making.
pub(crate) trait Search {
    /// Does a short piece of work. Returns why the search ended, once it has.
    fn step(&mut self) -> Option<Status>;

    /// The plan so far, and what is known of it.
    fn solution(&self, method: Method, status: Status) -> Solution;

    /// A rough share of the work that is done.
    fn progress(&self) -> f64;
}

#[derive(Clone, Copy)]
pub(crate) struct Replanning {
    /// Picks the sample, for methods that draw one.
    pub sample: usize,
    /// The rule that the first plan was tuned to, if it has one.
    pub safety_rule: Option<SafetyRule>,
}

pub(crate) trait Replanner {
    /// `earlier` is the last plan, from this period on.
    fn replan(&mut self, opening: &Opening, earlier: Plan) -> Plan;
}
