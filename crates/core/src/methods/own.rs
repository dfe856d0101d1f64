//! The planner's own plan, taken as given and never revised.

use super::planner::{Planner, Replanner, Replanning, Search};
use crate::feasibility::within_components;
use crate::model::{Engine, Method, Opening, Plan, Plant, Solution, Status};
use std::sync::Arc;

pub(super) struct Own;

impl Planner for Own {
    /// There is nothing to solve, so nothing to gain by splitting.
    fn couples_all_products(&self, _: &Plant) -> bool {
        true
    }

    fn search(&self, plant: Arc<Plant>, _: Engine) -> Box<dyn Search> {
        // Overloading a machine can be imagined, but components from nowhere would be profit from nowhere.
        Box::new(Given(within_components(&plant, Plan::own(&plant))))
    }

    fn replanner(&self, _: Arc<Plant>, _: Replanning) -> Box<dyn Replanner> {
        Box::new(Own)
    }
}

impl Replanner for Own {
    fn replan(&mut self, _: &Opening, earlier: Plan) -> Plan {
        earlier
    }
}

struct Given(Plan);

impl Search for Given {
    fn step(&mut self) -> Option<Status> {
        Some(Status::Given)
    }

    fn solution(&self, method: Method, status: Status) -> Solution {
        Solution::unsolved(method, self.0.clone(), status)
    }

    fn progress(&self) -> f64 {
        1.0
    }
}
