//! A small plant with certain demand as one mixed-integer program, which proves its best plan or tightens its bound.
//!
//! ```text
//! the rows of a plant with stages, with set-up times in the loads
//! least lot * runs <= start <= most * runs,   start = multiple * count,   runs is 0 or 1, and count is whole
//! arrival[t] <= demand[t..=k] * runs + stock[k]        (Barany, Van Roy and Wolsey's cuts)
//! ```

use super::annealing::Annealing;
use super::item::Item;
use super::schedule::Schedule;
use crate::math::lp::{BranchAndBound, LinearProgram, Row, Variable};
use crate::model::{Plan, Plant, Unmet};

/// With more whole variables than this, a proof is out of reach.
const MOST_WHOLE_VARIABLES: usize = 60;
const MOST_CELLS: usize = 120;
/// In pivots times product-periods, which is about a second,
const MOST_WORK: u64 = 1_500_000;
/// where a smaller plant counts as this many, since a pivot takes some time however small it is.
const FEWEST_CELLS: usize = 40;
/// A count that can be higher than this is left to vary freely, and rounded afterwards.
const LARGEST_COUNT: f64 = 1e4;
/// The solver's tolerances are absolute, so each item's usual start is this many of the program's units,
const UNITS_PER_START: f64 = 10.0;
/// and a value below this is 0.
const DUST: f64 = 1e-6;
/// Cuts that reach further than this many periods add more to each pivot than they save.
const PERIODS_WITH_CUTS: usize = 3;
const ANY: f64 = f64::INFINITY;

pub(crate) struct ExactSearch {
    program: Program,
    search: BranchAndBound,
}

struct Program {
    lp: LinearProgram,
    /// The planner's money in one unit of the objective.
    money: f64,
    /// By item: the planner's units in one of the program's.
    units: Vec<f64>,
    /// By item and period.
    starts: Vec<Vec<Variable>>,
    runs: Vec<Vec<Option<Variable>>>,
    /// By route and period.
    made: Vec<Vec<Variable>>,
    /// By machine and period: the terms of its load.
    loads: Vec<Vec<Vec<(Variable, f64)>>>,
    /// Every whole variable, with its value in the plan to start from.
    whole: Vec<(Variable, f64)>,
}

impl ExactSearch {
    /// `None` if the plant is too large, or the program would not be exact for it. It starts from `annealing`'s plan.
    pub fn new(plant: &Plant, annealing: &Annealing) -> Option<Self> {
        let (schedule, plan) = (&annealing.schedule, annealing.plan());
        let is_linear = plant.products.iter().all(|own| own.first_convex_period().is_none())
            && schedule.items.iter().all(|item| !item.market.is_uncertain());
        (is_linear && plant.cells() <= MOST_CELLS).then_some(())?;
        let program = Program::new(plant, schedule, &plan).filter(|own| own.whole.len() <= MOST_WHOLE_VARIABLES)?;
        Some(Self { search: BranchAndBound::new(&program.lp, &program.whole)?, program })
    }

    pub fn has_ended(&self) -> bool {
        let cells: usize = self.program.starts.iter().map(Vec::len).sum();
        self.search.is_solved() || self.search.work() * cells.max(FEWEST_CELLS) as u64 > MOST_WORK
    }

    pub fn step(self) -> Option<Self> {
        Some(Self { search: self.search.step()?, ..self })
    }

    /// On profit, with any reward for safety stock.
    pub fn bound(&self) -> Option<f64> {
        self.search.bound().map(|bound| bound * self.program.money)
    }

    /// It keeps the rules only to the solver's tolerances.
    pub fn plan(&self, plant: &Plant, annealing: &Annealing) -> Option<Plan> {
        let (Program { starts, made, units, .. }, values) = (&self.program, self.search.values()?);
        let quantity = |i: usize, own: Variable| {
            let (value, multiple) = (own.value_in(&values), annealing.schedule.items[i].lots.multiple / units[i]);
            let is_a_multiple = multiple > 0.0 && (value / multiple - (value / multiple).round()).abs() < DUST;
            units[i]
                * if is_a_multiple {
                    (value / multiple).round() * multiple
                } else if value > DUST {
                    value
                } else {
                    0.0
                }
        };
        let mut plan =
            Plan::from_fn(plant, |i, route, t| quantity(i, made[annealing.schedule.items[i].routes.start + route][t]));
        for (i, starts) in starts.iter().enumerate() {
            starts.iter().enumerate().for_each(|(t, start)| plan.set_start(i, t, quantity(i, *start)));
        }
        Some(plan)
    }
}

/// By item and period: a start that some best plan does not exceed. `None` if one could be of any size.
fn most_started(plant: &Plant, schedule: &Schedule) -> Option<Vec<Vec<f64>>> {
    let mut most = vec![Vec::new(); schedule.items.len()];
    for i in schedule.bottom_up().into_iter().rev() {
        let item = &schedule.items[i];
        let taken: f64 = item.users.iter().map(|user| user.quantity * most[user.product].iter().sum::<f64>()).sum();
        let wanted =
            taken + item.market.demand.iter().chain(&item.market.safety_stock).sum::<f64>() + (-item.opening).max(0.0);
        // More than is wanted can pay only by an end value, or by using up components.
        let may_pay = !item.components.is_empty() || (plant.products[i].end_value > 0.0 && !item.routes.is_empty());
        let useful = if may_pay { ANY } else { item.lots.round_up(wanted / item.yield_share) };
        let in_period = |t: usize| item.locked[t].unwrap_or_else(|| plant.most_started_in(i, t).min(useful));
        most[i] = (0..schedule.periods).map(in_period).collect();
    }
    most.iter().flatten().all(|units| units.is_finite()).then_some(most)
}

impl Program {
    fn new(plant: &Plant, schedule: &Schedule, plan: &Plan) -> Option<Self> {
        let unit = |item: &Item| {
            [item.usual_start, item.opening.abs()].into_iter().find(|own| *own > 0.0).unwrap_or(1.0) / UNITS_PER_START
        };
        let (items, most) = (&schedule.items, most_started(plant, schedule)?);
        let mut program = Self {
            lp: LinearProgram::default(),
            money: items.iter().map(|item| item.usual_holding * unit(item)).sum::<f64>() / items.len() as f64,
            units: items.iter().map(unit).collect(),
            starts: vec![Vec::new(); items.len()],
            runs: vec![Vec::new(); items.len()],
            made: vec![Vec::new(); schedule.routes.len()],
            loads: vec![vec![Vec::new(); schedule.periods]; plant.machines.len()],
            whole: Vec::new(),
        };
        for (i, t) in (0..items.len()).flat_map(|i| (0..schedule.periods).map(move |t| (i, t))) {
            program.add_start(&items[i], (i, t), most[i][t], plan.production(i)[t]);
            program.add_routes(plant, schedule, (i, t), most[i][t], plan);
        }
        items.iter().enumerate().for_each(|(i, item)| program.add_stock_balances(item, i));
        program.add_capacity(schedule);
        Some(program)
    }

    /// `profit` and `most` are in the planner's units.
    fn add_quantity(&mut self, item: usize, profit: f64, most: f64) -> Variable {
        self.lp.add_variable(profit * self.units[item] / self.money, 0.0..=most / self.units[item])
    }

    fn add_whole(&mut self, profit: f64, most: f64, start: f64) -> Variable {
        let variable = self.lp.add_whole_variable(profit / self.money, most);
        self.whole.push((variable, start));
        variable
    }

    fn add_start(&mut self, item: &Item, (i, t): (usize, usize), most: f64, planned: f64) {
        let (start, unit, multiple) =
            (self.add_quantity(i, -item.unit_cost[t], most), self.units[i], item.lots.multiple);
        let runs = (item.lots.has_runs_to_choose() && most > 0.0)
            .then(|| self.add_whole(-item.lots.setup_cost_in(t), 1.0, f64::from(planned > 0.0)));
        if let Some(runs) = runs {
            self.lp.add_row(Row::at_most([(start, 1.0), (runs, -most / unit)], 0.0));
            self.lp.add_row(Row::at_most([(start, -1.0), (runs, item.least_lot / unit)], 0.0));
        }
        if let Some(lock) = item.locked[t] {
            self.lp.add_row(Row::equal([(start, 1.0)], lock / unit));
        } else if multiple > 0.0 && most / multiple <= LARGEST_COUNT {
            let count = self.add_whole(0.0, (most / multiple).ceil(), (planned / multiple).round());
            self.lp.add_row(Row::equal([(start, 1.0), (count, -multiple / unit)], 0.0));
        }
        self.starts[i].push(start);
        self.runs[i].push(runs);
    }

    fn add_routes(&mut self, plant: &Plant, schedule: &Schedule, (i, t): (usize, usize), most: f64, plan: &Plan) {
        let (item, start) = (&schedule.items[i], self.starts[i][t]);
        for step in &item.steps {
            for r in step.clone() {
                let made = if step.len() == 1 { start } else { self.add_quantity(i, 0.0, most) };
                self.made[r].push(made);
                self.loads[schedule.routes[r].machine][t].push((made, schedule.routes[r].usage * self.units[i]));
            }
            if step.len() > 1 {
                self.lp.add_row(Row::equal(step.clone().map(|r| (self.made[r][t], 1.0)).chain([(start, -1.0)]), 0.0));
            }
        }
        let Some(runs) = self.runs[i][t] else { return };
        for &(machine, time) in &item.lots.setup_time {
            let mut is_set_up = runs;
            if plant.products[i].unavoidable_setups().all(|(other, _)| other != machine) {
                is_set_up = self.add_whole(0.0, 1.0, f64::from(plan.runs_on(plant, i, machine, t)));
                for r in item.routes.clone().filter(|r| schedule.routes[*r].machine == machine) {
                    self.lp.add_row(Row::at_most([(self.made[r][t], 1.0), (is_set_up, -most / self.units[i])], 0.0));
                }
            }
            self.loads[machine][t].push((is_set_up, time));
        }
    }

    fn add_stock_balances(&mut self, item: &Item, i: usize) {
        let (market, unit) = (&item.market, self.units[i]);
        let (mut stocks, mut backlog) = (Vec::<[Variable; 2]>::new(), None);
        for (t, rates) in market.rates.iter().enumerate() {
            let opening = if t == 0 { item.opening } else { 0.0 };
            let sold =
                self.add_quantity(i, rates.margin, if market.unmet == Unmet::Lost { market.demand[t] } else { ANY });
            if market.unmet == Unmet::Backordered {
                let waiting = self.add_quantity(i, -rates.backorder, ANY);
                let terms = [(sold, 1.0), (waiting, 1.0)]
                    .into_iter()
                    .chain(backlog.replace(waiting).map(|before| (before, -1.0)));
                self.lp.add_row(Row::equal(terms, (market.demand[t] + (-opening).max(0.0)) / unit));
            }
            let stock = [(0.0, ANY), (market.reward[t], market.safety_stock[t])]
                .map(|(reward, most)| self.add_quantity(i, reward - rates.holding, most));
            let mut terms = vec![(sold, 1.0), (stock[0], 1.0), (stock[1], 1.0)];
            terms.extend(stocks.last().into_iter().flatten().map(|before| (*before, -1.0)));
            terms.extend(t.checked_sub(item.lead_time).map(|start| (self.starts[i][start], -item.yield_share)));
            terms.extend(
                item.users
                    .iter()
                    .map(|user| (self.starts[user.product][t], user.quantity * self.units[user.product] / unit)),
            );
            self.lp.add_row(Row::equal(terms, (item.receipts[t] + opening.max(0.0)) / unit));
            stocks.push(stock);
        }
        if item.users.is_empty() && market.unmet == Unmet::Lost {
            self.add_cuts(item, i, &stocks);
        }
    }

    /// What a run brings is sold by any later period, or is still in stock then. Without them a sliver of a set-up
    /// would pay for a period's demand.
    fn add_cuts(&mut self, item: &Item, i: usize, stocks: &[[Variable; 2]]) {
        for start in 0..item.open_periods {
            let (Some(runs), mut demand) = (self.runs[i][start], 0.0) else { continue };
            for t in (start + item.lead_time..stocks.len()).take(PERIODS_WITH_CUTS) {
                demand += item.market.demand[t] / self.units[i];
                let terms = [(self.starts[i][start], item.yield_share), (runs, -demand)];
                self.lp.add_row(Row::at_most(terms.into_iter().chain(stocks[t].map(|stock| (stock, -1.0))), 0.0));
            }
        }
    }

    /// Each row is scaled by its largest term.
    fn add_capacity(&mut self, schedule: &Schedule) {
        for (m, loads) in std::mem::take(&mut self.loads).into_iter().enumerate() {
            for (t, terms) in loads.into_iter().enumerate().filter(|(_, terms)| !terms.is_empty()) {
                let (slot, size) = (schedule.slot(m, t), terms.iter().map(|(_, load)| *load).fold(0.0, f64::max));
                let kinds = [(slot.cost, slot.capacity), (slot.cost + slot.overtime_cost, slot.limit - slot.capacity)];
                let used = kinds
                    .map(|(cost, most)| (self.lp.add_variable(-cost * size / self.money, 0.0..=most / size), -1.0));
                self.lp.add_row(
                    Row::equal(terms.into_iter().map(|(own, load)| (own, load / size)).chain(used), 0.0).merged(),
                );
            }
        }
    }
}
