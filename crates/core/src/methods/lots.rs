//! Any method's plan for a plant with lots. Every method gets the same search, around its own continuous solver.
//!
//! ```text
//! relax:   solve as if any quantity could be started; that gives a first plan, and a bound
//! anneal:  search for runs and their sizes
//! bound:   tighten the bound by counting set-ups
//! branch:  if the plant is small and its demand certain, try to prove the best plan
//! settle:  solve for the best quantities, given the runs; that also values capacity
//! polish:  keep the better plan, and descend from it
//! ```

use super::planner::{Replanner, Search};
use crate::math::Purpose;
use crate::model::{Engine, Method, Opening, Plan, Plant, Solution, Status};
use crate::optimise::{Annealing, DemandModel, Effort, ExactSearch, LagrangianBound, with_runs_fixed};
use std::sync::Arc;

/// The gap that counts as proven, as a share of the costs that the plan decides.
const TOLERANCE: f64 = 1e-3;
/// A gap this small is only rounding.
const EXACT: f64 = 1e-7;
/// The search's own sample has this many paths where it must choose runs: more moves pay better than more paths.
const SEARCH_PATHS: usize = 256;
/// A gap is measured against at least this share of profit, since a plan may decide no cost at all.
const LEAST_COSTS: f64 = 1e-4;
/// Roughly, the share of the time that is gone when annealing begins, and when it ends.
const ANNEALING_TIME: [f64; 2] = [0.15, 0.85];

/// How one method sees a plant.
pub(super) trait View {
    /// Its solver, for a plant without lots.
    fn continuous_search(&self, plant: Arc<Plant>) -> Box<dyn Search>;

    /// `purpose` and `paths` pick the sample, if it draws one.
    fn demand_model(&self, plant: &Arc<Plant>, purpose: Purpose, paths: usize) -> DemandModel;
}

pub(super) struct LotSearch<V> {
    view: V,
    plant: Arc<Plant>,
    /// The same, with only the costs that a plan decides.
    costs_only: Plant,
    /// `None` only within a step.
    phase: Option<Phase>,
    /// The solution without lots, once there is one, and the demand that it was fitted to.
    relaxed: Option<Solution>,
    demand_model: DemandModel,
    /// What that solution earns there.
    relaxed_profit: f64,
    bound: Option<f64>,
    capacity_value: Option<Vec<Vec<f64>>>,
    /// Those of an annealing that has ended.
    earlier_steps: usize,
}

enum Phase {
    Relaxing(Box<dyn Search>),
    Annealing(Annealing),
    Bounding(Annealing, LagrangianBound),
    Branching(Annealing, ExactSearch),
    Settling(Annealing, Box<dyn Search>),
    Polishing(Annealing),
    Ended(Annealing),
}

/// For a solve within the search. The scenario's tolerance and step limit are the search's own.
fn for_inner_solve(mut plant: Plant, polishes: bool) -> Arc<Plant> {
    (plant.options.tolerance, plant.options.max_steps) = (None, None);
    plant.options.polishes &= polishes;
    Arc::new(plant)
}

impl<V: View> LotSearch<V> {
    pub fn new(view: V, plant: Arc<Plant>) -> Self {
        let relaxation = view.continuous_search(for_inner_solve(plant.without_lots(), !plant.has_runs_to_choose()));
        Self {
            view,
            costs_only: plant.with_decided_costs_only(),
            plant,
            phase: Some(Phase::Relaxing(relaxation)),
            relaxed: None,
            demand_model: DemandModel::default(),
            relaxed_profit: f64::INFINITY,
            bound: None,
            capacity_value: None,
            earlier_steps: 0,
        }
    }

    fn advance(&mut self, phase: Phase) -> Phase {
        match phase {
            Phase::Relaxing(mut relaxation) => match relaxation.step() {
                Some(status) => self.begin_annealing(relaxation.solution(Method::Sbo, status)),
                None => Phase::Relaxing(relaxation),
            },
            Phase::Annealing(mut search) => {
                let before = search.objective();
                let has_ended = search.step() || (search.objective() > before && self.may_end_early(&search));
                if has_ended { self.begin_bounding(search) } else { Phase::Annealing(search) }
            }
            Phase::Bounding(search, mut bound) => {
                let has_ended = bound.step(&search);
                self.tighten_bound(Some(bound.value));
                if has_ended { self.begin_branching(search) } else { Phase::Bounding(search, bound) }
            }
            Phase::Branching(mut search, exact) if exact.has_ended() => {
                exact.plan(&self.plant).into_iter().for_each(|plan| search.consider(&plan));
                self.tighten_bound(exact.bound());
                self.begin_settling(search)
            }
            Phase::Branching(search, exact) => match exact.step() {
                Some(exact) => Phase::Branching(search, exact),
                None => self.begin_settling(search),
            },
            Phase::Settling(search, mut settling) => match settling.step() {
                Some(status) => self.begin_polishing(&search, settling.solution(Method::Sbo, status)),
                None => Phase::Settling(search, settling),
            },
            Phase::Polishing(mut search) => {
                if search.step() {
                    Phase::Ended(search)
                } else {
                    Phase::Polishing(search)
                }
            }
            ended => ended,
        }
    }

    fn begin_annealing(&mut self, relaxed: Solution) -> Phase {
        let (plant, sample) = (&self.plant, Purpose::Fit(relaxed.log.last().map_or(0, |entry| entry.sample - 1)));
        self.demand_model = self.view.demand_model(plant, sample, relaxed.paths);
        let effort = if plant.options.is_hurried { Effort::HURRIED } else { Effort::FULL };
        let is_smaller = plant.has_runs_to_choose() && relaxed.paths > SEARCH_PATHS;
        let smaller = is_smaller.then(|| self.view.demand_model(plant, sample, SEARCH_PATHS));
        let demand_model = smaller.as_ref().unwrap_or(&self.demand_model);
        let search = Annealing::new(plant.clone(), demand_model, &relaxed.plan, effort, plant.options.max_steps);
        self.relaxed_profit = self.demand_model.profit(&plant.without_lots(), &relaxed.plan);
        self.bound = relaxed.bound;
        // Where capacity does not bind, the first iteration is exact and ends the search as soon as it gets there.
        if let Some(mut bound) = self.lagrangian_bound(&search) {
            bound.step(&search);
            self.tighten_bound(Some(bound.value));
        }
        (self.capacity_value, self.relaxed) = (relaxed.capacity_value.clone(), Some(relaxed));
        if self.may_end_early(&search) { self.begin_settling(search) } else { Phase::Annealing(search) }
    }

    fn lagrangian_bound(&self, search: &Annealing) -> Option<LagrangianBound> {
        self.bound.and_then(|_| LagrangianBound::new(&self.plant, &self.demand_model, search))
    }

    fn begin_bounding(&mut self, search: Annealing) -> Phase {
        match self.lagrangian_bound(&search).filter(|_| !self.plant.options.is_hurried) {
            Some(bound) => Phase::Bounding(search, bound),
            None => self.begin_branching(search),
        }
    }

    fn begin_branching(&mut self, search: Annealing) -> Phase {
        let is_wanted = !self.plant.options.is_hurried
            && !self.demand_model.has_fill_rate_constraints
            && !self.may_end_early(&search);
        match is_wanted.then(|| ExactSearch::new(&self.plant, &self.demand_model, &search)).flatten() {
            Some(exact) => Phase::Branching(search, exact),
            None => self.begin_settling(search),
        }
    }

    /// A method whose relaxation has no bound is after more than profit, and so has none here either.
    fn tighten_bound(&mut self, bound: Option<f64>) {
        self.bound = self.bound.map(|earlier| earlier.min(bound.unwrap_or(earlier)));
    }

    /// Without runs to choose, the relaxation has already done this.
    fn begin_settling(&mut self, search: Annealing) -> Phase {
        if self.plant.options.is_hurried || !self.plant.has_runs_to_choose() {
            return Phase::Ended(search);
        }
        let fixed = for_inner_solve(with_runs_fixed(&self.plant, &search.plan()), false);
        Phase::Settling(search, self.view.continuous_search(fixed))
    }

    fn begin_polishing(&mut self, search: &Annealing, settled: Solution) -> Phase {
        (self.capacity_value, self.earlier_steps) = (settled.capacity_value, search.steps());
        let mut polish = Annealing::new(self.plant.clone(), &self.demand_model, &search.plan(), Effort::POLISH, None);
        polish.consider(&settled.plan);
        Phase::Polishing(polish)
    }

    /// The plan's profit, and the costs that it decides.
    fn appraise(&self, plan: &Plan) -> (f64, f64) {
        let profit = self.demand_model.profit(&self.plant, plan);
        let costs = -self.demand_model.profit(&self.costs_only, plan) - self.plant.unavoidable_costs(plan);
        (profit, costs.max(LEAST_COSTS * profit.abs().max(self.bound.unwrap_or(0.0).abs())) + 0.0)
    }

    /// Whether the plan is near its bound, or, where lots only round it, near a relaxation that was near its own.
    fn is_proven(&self, search: &Annealing) -> bool {
        self.is_within(search, self.plant.options.tolerance.unwrap_or(TOLERANCE))
    }

    /// Unless a tolerance is given, a search for runs goes on while it may gain anything at all.
    fn may_end_early(&self, search: &Annealing) -> bool {
        let is_exacting = self.plant.has_runs_to_choose() && self.plant.options.tolerance.is_none();
        if is_exacting { self.is_within(search, EXACT) } else { self.is_proven(search) }
    }

    fn is_within(&self, search: &Annealing, tolerance: f64) -> bool {
        let (profit, costs) = self.appraise(&search.plan());
        let allowed = tolerance * costs;
        let is_solved = self.relaxed.as_ref().is_some_and(|relaxed| relaxed.status.is_solved());
        let is_mere_rounding =
            is_solved && !self.plant.has_runs_to_choose() && (self.relaxed_profit - profit).abs() <= allowed;
        search.keeps_all_rules() && (is_mere_rounding || self.bound.is_some_and(|bound| bound - profit <= allowed))
    }

    fn status(&self, search: &Annealing) -> Option<Status> {
        Some(match self.relaxed.as_ref()?.status {
            Status::TargetUnreachable if search.misses_targets() => Status::TargetUnreachable,
            _ if search.misses_targets() => Status::TargetMissed,
            Status::NotConcave => Status::NotConcave,
            Status::SampleLimit if self.is_proven(search) => Status::SampleLimit,
            _ if self.is_proven(search) => Status::Converged,
            _ => Status::Unproven,
        })
    }
}

impl<V: View> Search for LotSearch<V> {
    fn step(&mut self) -> Option<Status> {
        self.phase = self.phase.take().map(|phase| self.advance(phase));
        let Some(Phase::Ended(search)) = &self.phase else { return None };
        self.status(search)
    }

    fn solution(&self, method: Method, status: Status) -> Solution {
        let (plan, steps, relaxed) = match self.phase.as_ref().expect("a step puts it back") {
            Phase::Relaxing(relaxation) => {
                let so_far = relaxation.solution(method, status);
                let rounded =
                    Annealing::new(self.plant.clone(), &self.demand_model, &so_far.plan, Effort::POLISH, None);
                (rounded.plan(), 0, Some(so_far))
            }
            Phase::Annealing(search)
            | Phase::Bounding(search, _)
            | Phase::Branching(search, _)
            | Phase::Settling(search, _)
            | Phase::Polishing(search)
            | Phase::Ended(search) => (search.plan(), self.earlier_steps + search.steps(), self.relaxed.clone()),
        };
        let relaxed = relaxed.expect("it is solved before any search begins");
        let (fitted_profit, costs) = self.appraise(&plan);
        Solution {
            method,
            status,
            plan,
            engine: Some(Engine::Annealing),
            fitted_profit,
            bound: self.bound,
            decided_costs: Some(costs),
            steps,
            capacity_value: self.capacity_value.clone(),
            scale: fitted_profit.abs().max(costs),
            // They are about the relaxation.
            log: Vec::new(),
            polish_steps: 0,
            ..relaxed
        }
    }

    fn progress(&self) -> f64 {
        let [first, last] = ANNEALING_TIME;
        match &self.phase {
            Some(Phase::Relaxing(relaxation)) => first * relaxation.progress(),
            Some(Phase::Annealing(search)) => first + (last - first) * search.progress(),
            Some(Phase::Settling(_, settling)) => last + (1.0 - last) * settling.progress(),
            Some(Phase::Polishing(_) | Phase::Ended(_)) => 1.0,
            _ => last,
        }
    }
}

/// A short search from the last plan, on one model of demand for all openings.
pub(super) struct LotReplanner {
    pub plant: Arc<Plant>,
    pub demand_model: DemandModel,
}

impl Replanner for LotReplanner {
    fn replan(&mut self, opening: &Opening, earlier: Plan) -> Plan {
        opening.apply_to(Arc::make_mut(&mut self.plant));
        Annealing::new(self.plant.clone(), &self.demand_model, &earlier, Effort::REPLANNING, None).finish().plan()
    }
}
