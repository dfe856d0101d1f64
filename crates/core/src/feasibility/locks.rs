//! Meeting locked quantities, or saying why no plan can.
//!
//! Their requirements mostly fit as they are. Only if they do not is a linear program solved, over just the products and
//! periods that they touch.

use super::requirements::lock_requirements;
use crate::formulation::{Formulation, Lack, Slack, most_started_in_lots};
use crate::math::lp::{BranchAndBound, Scale, Simplex};
use crate::math::round_to_digits;
use crate::model::{Plan, Plant};

/// Requirements fit if no load is over its limit by more than this share.
const LOAD_ROUNDING: f64 = 1e-12;
/// As shares of all that is needed of something: a lower quantity is 0,
const DUST: f64 = 1e-13;
/// and with whole variables, whose tolerances are wider, a lower lack is none.
const LEAST_LACK_IN_LOTS: f64 = 1e-6;
const MAGNIFICATION: f64 = 1e3;
/// Validation cannot wait long, so lots are checked exactly only with this many whole variables,
const MOST_WHOLE_VARIABLES: usize = 200;
/// and for this many pivots.
const MOST_WORK: u64 = 5000;
/// Of the amount that a message gives as missing.
const SHOWN_DIGITS: i32 = 4;

/// A lock that no plan can meet together with the others.
pub(crate) struct UnmetLock {
    pub product: usize,
    pub period: usize,
    pub lack: Lack,
    /// When that is short, and by how much.
    pub short_in: usize,
    pub missing: f64,
}

/// The products that locks need, up to the last lock.
struct LockedPart {
    /// Their positions in the whole plant.
    products: Vec<usize>,
    plant: Plant,
    /// Each is sized by all that is needed of it.
    scales: Vec<Scale>,
}

/// A small feasible plan that meets the locks as far as any can, and lies within `guide` as far as it can.
pub(crate) fn base_plan(plant: &Plant, guide: Option<&Plan>) -> Plan {
    if !plant.has_locked_starts() {
        return Plan::idle(plant);
    }
    let required = lock_requirements(plant, guide);
    if can_be_run(plant, &required) { required } else { nearest_that_can_be_run(plant, &required) }
}

pub(super) fn can_be_run(plant: &Plant, plan: &Plan) -> bool {
    let mut loads = plant.machines.iter().zip(plan.load(plant));
    let mut consumption = plan.consumption(plant).into_iter().enumerate();
    loads.all(|(machine, loads)| {
        loads.iter().enumerate().all(|(t, load)| *load <= machine.limit(t) * (1.0 + LOAD_ROUNDING))
    }) && consumption.all(|(i, taken)| plan.free_stock(plant, i, &taken).iter().all(|free| *free >= 0.0))
}

/// It ignores lots, but for the set-up times of locked starts.
pub(super) fn nearest_that_can_be_run(plant: &Plant, required: &Plan) -> Plan {
    let part = LockedPart::of(plant);
    let relaxed = part.plant.without_lots().with_load_taken(&setups_of_locks(&part.plant));
    let mut formulation = part.formulation(&relaxed);
    formulation.let_locks_give_way(&relaxed);
    let origin = formulation.values_of(&relaxed, &part.share_of(required));
    let mut plan = Plan::idle(plant);
    if let Some(values) = Simplex::nearest(&formulation.lp, &origin, MAGNIFICATION) {
        part.put(&formulation.plan(&relaxed, &values), plant, &mut plan);
    }
    plan
}

/// `None` if all can be met, or if that is in doubt: with lots it may take too long to settle.
pub(crate) fn first_unmet_lock(plant: &Plant) -> Option<UnmetLock> {
    let required = plant.has_locked_starts().then(|| lock_requirements(plant, None))?;
    if can_be_run(plant, &required) {
        return None;
    }
    let part = LockedPart::of(plant);
    let broken = plant.broken_locks(&nearest_that_can_be_run(plant, &required));
    let lacks = match broken.is_empty() {
        true => part.lacks_in_lots(&part.share_of(&required))?,
        false => part.lacks(&part.share_of(&required))?,
    };
    let suspects = if broken.is_empty() { plant.locked_starts().collect() } else { broken };
    blame(plant, &suspects, &lacks)
}

/// The earliest of the suspect locks that needs something which is lacking by its time, or failing that the earliest.
fn blame(plant: &Plant, suspects: &[(usize, usize)], lacks: &[(Lack, usize, f64)]) -> Option<UnmetLock> {
    let nearest_lack = |&(product, period): &(usize, usize)| {
        let below = plant.explode((0..plant.products.len()).map(|i| f64::from(i == product)).collect());
        let is_needed = |lack: Lack| match lack {
            Lack::Component(i) => below[i] > 0.0 && i != product,
            Lack::Machine(m) => (plant.products.iter().zip(&below))
                .any(|(other, below)| *below > 0.0 && other.routes.iter().any(|route| route.machine == m)),
        };
        let &(lack, short_in, missing) =
            lacks.iter().min_by_key(|(lack, t, _)| (!is_needed(*lack), t.abs_diff(period)))?;
        let unmet = UnmetLock { product, period, lack, short_in, missing: round_to_digits(missing, SHOWN_DIGITS) };
        Some((is_needed(lack) && short_in <= period, unmet))
    };
    let mut by_period = suspects.to_vec();
    by_period.sort_by_key(|(_, period)| *period);
    let mut candidates = by_period.iter().filter_map(nearest_lack);
    let first = candidates.next()?;
    Some(if first.0 { first } else { candidates.find(|(is_at_fault, _)| *is_at_fault).unwrap_or(first) }.1)
}

/// The set-up time that locked starts surely take, by machine and period.
fn setups_of_locks(plant: &Plant) -> Vec<Vec<f64>> {
    let mut setups = vec![vec![0.0; plant.horizon()]; plant.machines.len()];
    for (i, t) in plant.locked_starts() {
        plant.products[i].unavoidable_setups().for_each(|(machine, time)| setups[machine][t] += time);
    }
    setups
}

impl LockedPart {
    fn of(plant: &Plant) -> Self {
        let locked =
            plant.products.iter().map(|product| product.sourcing.yield_share * product.sourcing.locked_in_all());
        let started = plant.explode(locked.collect());
        let products = Vec::from_iter((0..started.len()).filter(|i| started[*i] > 0.0));
        let periods = plant.locked_starts().map(|(_, t)| t + 1).max().unwrap_or(1);
        let scale = |i: &usize| Scale::ONE.times(started[*i] * plant.products[*i].sourcing.yield_share);
        Self {
            plant: plant.part(products.iter().copied()).first_periods(periods),
            scales: products.iter().map(scale).collect(),
            products,
        }
    }

    /// For its plant, or one like it. Whatever is not used stays in stock.
    fn formulation(&self, plant: &Plant) -> Formulation {
        let mut formulation = Formulation::new(plant, &self.scales);
        (0..plant.products.len()).for_each(|i| formulation.keep_what_is_left(i));
        formulation
    }

    fn share_of(&self, plan: &Plan) -> Plan {
        plan.part(self.products.iter().copied()).first_periods(self.plant.horizon())
    }

    /// Puts a solver's plan for the part into one for the whole plant, without its rounding.
    fn put(&self, solved: &Plan, whole: &Plant, plan: &mut Plan) {
        for (k, &i) in self.products.iter().enumerate() {
            let product = &whole.products[i];
            let dust = DUST * self.scales[k].size;
            for (t, found) in solved.production(k).into_iter().enumerate() {
                for r in 0..product.routes.len() {
                    plan.set_quantity(
                        i,
                        r,
                        t,
                        Some(solved.quantities(k, r)[t]).filter(|made| *made > dust).unwrap_or(0.0),
                    );
                }
                let lock = product.sourcing.lock_in(t).filter(|_| !product.sourcing.breaks_lock(t, found));
                plan.resize_start(whole, i, t, lock.unwrap_or(if found > dust { found } else { 0.0 }));
            }
        }
    }

    /// What the locks lack at the least, each with its period and amount.
    fn lacks(&self, required: &Plan) -> Option<Vec<(Lack, usize, f64)>> {
        let relaxed = self.plant.without_lots();
        let (mut formulation, slacks) = self.with_elastic_limits(&relaxed);
        for (m, setups) in setups_of_locks(&self.plant).into_iter().enumerate() {
            for (t, time) in setups.into_iter().enumerate() {
                formulation.capacity(m, t).into_iter().for_each(|row| formulation.lp.add_to_rhs(row, -time));
            }
        }
        let origin = formulation.values_of(&relaxed, required);
        Some(self.named(&slacks, &Simplex::nearest(&formulation.lp, &origin, MAGNIFICATION)?, DUST))
    }

    /// The same with every rule of lots. `None` unless that is proven.
    fn lacks_in_lots(&self, required: &Plan) -> Option<Vec<(Lack, usize, f64)>> {
        self.plant.has_lots().then_some(())?;
        let (mut formulation, slacks) = self.with_elastic_limits(&self.plant);
        let most = most_started_in_lots(&self.plant, |_| 0.0, |_| false, |_, _| f64::INFINITY);
        let runs = formulation.add_lots(&self.plant, &most, required);
        (runs.whole.len() <= MOST_WHOLE_VARIABLES).then_some(())?;
        let mut search = BranchAndBound::new(&formulation.lp, &runs.whole)?;
        while !search.is_solved() {
            search = (search.work() <= MOST_WORK).then(|| search.step())??;
        }
        Some(self.named(&slacks, &search.values()?, LEAST_LACK_IN_LOTS))
    }

    fn with_elastic_limits(&self, plant: &Plant) -> (Formulation, Vec<Slack>) {
        let mut formulation = self.formulation(plant);
        formulation.fix_starts(plant);
        let slacks = formulation.let_limits_give_way(plant);
        (formulation, slacks)
    }

    /// The slacks that are above a share of their size, with products numbered as in the whole plant.
    fn named(&self, slacks: &[Slack], values: &[f64], least_share: f64) -> Vec<(Lack, usize, f64)> {
        let name = |slack: &Slack| {
            let lack = if let Lack::Component(k) = slack.lack { Lack::Component(self.products[k]) } else { slack.lack };
            (lack, slack.period, slack.amount.value_in(values))
        };
        slacks.iter().filter(|slack| slack.amount.value_in(values) > least_share * slack.size).map(name).collect()
    }
}
