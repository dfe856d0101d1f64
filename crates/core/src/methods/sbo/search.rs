//! SBO as a search for a first plan: the paper's algorithm, a polish, and then runs that a planner would choose.

use super::algorithm::{Sbo, Watcher};
use crate::methods::planner::Search;
use crate::model::{EngineChoice, Method, Plan, Solution, Status};
use crate::optimise::Polish;

/// Roughly, of the time.
const SHARE_OF_THE_POLISH: f64 = 0.4;

pub(super) struct SboSearch {
    sbo: Sbo,
    /// With how work on the sample ended.
    polish: Option<(Polish, Status)>,
}

struct OneStep;

impl Watcher for OneStep {
    const PAUSES: bool = true;
}

impl SboSearch {
    pub fn new(sbo: Sbo) -> Self {
        Self { sbo, polish: None }
    }

    fn may_polish(&self) -> bool {
        self.sbo.variant.polishes && self.sbo.plant.options.polishes && self.sbo.saa.problem.is_concave()
    }

    fn plan(&self) -> Plan {
        let problem = &self.sbo.saa.problem;
        let (decisions, engine) = self.sbo.decisions();
        if let Some((polish, _)) = &self.polish {
            polish.plan(problem, decisions)
        } else if self.sbo.plant.options.engine == EngineChoice::CuttingPlane && !problem.is_coupled {
            // Whoever asks for the paper's engine gets its very answer.
            problem.plan(decisions, engine)
        } else {
            problem.tidy_plan(decisions, engine)
        }
    }
}

impl Search for SboSearch {
    fn step(&mut self) -> Option<Status> {
        if let Some((polish, status)) = &mut self.polish {
            return polish.step().then_some(*status);
        }
        let status = self.sbo.run(&mut OneStep)?;
        if self.may_polish() {
            let polish = Polish::new(&self.sbo.saa.problem, self.sbo.decisions().0, &*self.sbo.optimiser);
            self.polish = polish.map(|polish| (polish, status));
        }
        self.polish.is_none().then_some(status)
    }

    fn solution(&self, method: Method, status: Status) -> Solution {
        let on_sample = self.sbo.solution(method, self.plan(), status);
        let polish_steps = self.polish.as_ref().map_or(0, |(polish, _)| polish.steps);
        Solution { steps: on_sample.steps + polish_steps, polish_steps, ..on_sample }
    }

    fn progress(&self) -> f64 {
        let share = if self.may_polish() { SHARE_OF_THE_POLISH } else { 0.0 };
        match &self.polish {
            Some((polish, _)) => 1.0 - share * (1.0 - polish.progress()),
            None => (1.0 - share) * self.sbo.progress(),
        }
    }
}
