//! What in a plan needs attention, found and ranked. `attention` puts it into words.

use hedgeplan_core::insight::is_full;
use hedgeplan_core::{MethodResult, Plant, Product, ProductScore};

/// A product is likely to run out if the chance of that in some period is at least this,
const LIKELY: f64 = 0.1;
/// or if less than this share of its demand is served, as happens to a slow mover that is seldom asked for.
pub const LOW_FILL_RATE: f64 = 0.9;
/// The trouble begins in the first period that has this share of the largest chance.
const NOTABLE_SHARE_OF_WORST: f64 = 0.5;
/// A product's demand over the horizon is negligible if it is under this many units,
const NEGLIGIBLE_UNITS: f64 = 0.1;
/// and under this share of the plant's margin, since a unit may be a shipload.
const NEGLIGIBLE_SHARE: f64 = 1e-4;
/// Opening stock is too much if it covers this share of the horizon, and the plan adds none in that time.
const OVERSTOCK_SHARE_OF_HORIZON: f64 = 0.5;
/// It must also cover this many periods, which a short horizon's ordinary safety stock does not.
const FEWEST_PERIODS_OVERSTOCKED: f64 = 3.0;

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// `chance` is that of `period`, in which the trouble begins.
    RunsOut {
        period: usize,
        chance: f64,
    },
    FullMachine {
        periods: Vec<usize>,
    },
    Overstock,
    /// Next to nobody wants it, and it goes into nothing.
    Dormant,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Risk {
    pub kind: Kind,
    /// The position of its product or machine.
    pub subject: usize,
    /// How many periods the opening stock lasts, if there is any need for it.
    pub cover: Option<f64>,
    /// Over the horizon: the margin that is lost and the cost of waiting, or the cost of holding idle stock. For a
    /// machine, what one more unit of capacity in each period would earn.
    pub at_stake: f64,
}

impl Kind {
    /// In the order of urgency.
    pub fn rank(&self) -> usize {
        match self {
            Self::RunsOut { .. } => 0,
            Self::FullMachine { .. } => 1,
            Self::Overstock => 2,
            Self::Dormant => 3,
        }
    }
}

fn weighted(rates: &[f64], units: &[f64]) -> f64 {
    rates.iter().zip(units).map(|(rate, units)| rate * units).sum()
}

/// After the horizon, need goes on at its average.
fn cover(stock: f64, need: &[f64]) -> Option<f64> {
    let (mut left, total) = (stock.max(0.0), need.iter().sum::<f64>());
    if left == 0.0 || total == 0.0 {
        return (total > 0.0).then_some(0.0);
    }
    for (t, units) in need.iter().enumerate() {
        if left < *units {
            return Some(t as f64 + left / units);
        }
        left -= units;
    }
    Some(need.len() as f64 * (1.0 + left / total))
}

fn runs_out(score: &ProductScore) -> Option<Kind> {
    let worst = score.shortage_chance.iter().copied().fold(0.0, f64::max);
    let period = score.shortage_chance.iter().position(|chance| *chance >= NOTABLE_SHARE_OF_WORST * worst)?;
    (worst >= LIKELY || score.fill_rate.mean < LOW_FILL_RATE)
        .then(|| Kind::RunsOut { period, chance: score.shortage_chance[period] })
}

fn of_products(plant: &Plant, result: &MethodResult) -> Vec<Risk> {
    let (plan, users) = (&result.solution.plan, plant.users());
    let overstocked = (OVERSTOCK_SHARE_OF_HORIZON * plant.periods.len() as f64).max(FEWEST_PERIODS_OVERSTOCKED);
    let demand = |product: &Product| Vec::from_iter((0..plant.periods.len()).map(|t| product.forecast(t)));
    let whole_margin: f64 = plant.products.iter().map(|product| weighted(&product.margin, &demand(product))).sum();
    let risk = |(i, (product, used)): (usize, (&Product, Vec<f64>))| {
        let demand = demand(product);
        let is_negligible = product.initial_stock >= 0.0
            && demand.iter().sum::<f64>() < NEGLIGIBLE_UNITS
            && weighted(&product.margin, &demand) <= NEGLIGIBLE_SHARE * whole_margin;
        let need = Vec::from_iter(used.iter().zip(&demand).map(|(used, sold)| used + sold));
        let (score, cover) = (&result.score.products[i], cover(product.initial_stock, &need));
        let is_idle = || plan.production(i).iter().take(overstocked as usize).all(|started| *started == 0.0);
        let holding = weighted(&product.holding, &score.stock);
        let (kind, at_stake) = match runs_out(score).filter(|_| !is_negligible) {
            Some(kind) => {
                let waiting = product.backorder.as_ref().map_or(0.0, |costs| weighted(costs, &score.backlog));
                (kind, weighted(&product.margin, &score.lost_sales) + waiting)
            }
            None if is_negligible && users[i].is_empty() => (Kind::Dormant, holding),
            None if product.initial_stock > 0.0 && cover.is_none_or(|own| own >= overstocked) && is_idle() => {
                (Kind::Overstock, holding)
            }
            None => return None,
        };
        Some(Risk { kind, subject: i, cover, at_stake })
    };
    plant.products.iter().zip(plan.consumption(plant)).enumerate().filter_map(risk).collect()
}

fn of_machines(plant: &Plant, result: &MethodResult) -> Vec<Risk> {
    let risk = |(m, load): (usize, &Vec<f64>)| {
        let periods = Vec::from_iter((0..load.len()).filter(|t| is_full(load[*t], plant.machines[m].capacity[*t])));
        let worth =
            result.solution.capacity_value.as_ref().map_or(0.0, |values| periods.iter().map(|t| values[m][*t]).sum());
        (!periods.is_empty()).then_some(Risk {
            kind: Kind::FullMachine { periods },
            subject: m,
            cover: None,
            at_stake: worth,
        })
    };
    result.score.load.iter().enumerate().filter_map(risk).collect()
}

/// Kind by kind, with the most at stake first.
pub fn ranked(plant: &Plant, result: &MethodResult) -> Vec<Risk> {
    let mut risks = of_products(plant, result);
    risks.extend(of_machines(plant, result));
    risks.sort_by(|a, b| a.kind.rank().cmp(&b.kind.rank()).then(b.at_stake.total_cmp(&a.at_stake)));
    risks
}
