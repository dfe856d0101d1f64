//! What a planner should know before trusting a plan.

use crate::math::round_to_digits;
use crate::model::{Method, Status};
use serde::{Deserialize, Serialize};
use std::fmt;

/// Something to know before trusting a plan. It displays as a sentence or two of English.
///
/// Products, machines and periods are given by name. Where several are affected, the first is named and `others` counts
/// the rest.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Warning {
    /// Holding stock back would pay, so profit is not concave and no plan is proven best.
    #[non_exhaustive]
    NotConcave {
        /// The first product for which it would.
        product: String,
        /// The period after which its margin rises too fast; `None` if its end value is the cause.
        period: Option<String>,
        /// How many more products are like it.
        others: usize,
    },
    /// Cutting planes were asked for, but the gradient engine ran.
    TooLargeForCuttingPlanes,
    /// A solver ended short of what it was asked for.
    #[non_exhaustive]
    Unfinished {
        /// Whose solver it was.
        method: Method,
        /// How it ended.
        status: Status,
    },
    /// The three points of DIS SBO average well below the forecast.
    #[non_exhaustive]
    ThreePointBias {
        /// The product for which they fall furthest short.
        product: String,
        /// By this share of its forecast.
        shortfall: f64,
    },
    /// The planner's own plan needs more than a machine has.
    #[non_exhaustive]
    OwnPlanOverCapacity {
        /// The first machine that is overloaded.
        machine: String,
        /// The first period in which it is.
        period: String,
        /// What the plan needs then.
        load: f64,
        /// What the machine has then.
        capacity: f64,
        /// How many more machine-periods are overloaded.
        others: usize,
    },
    /// SBO's plan earns much less on fresh demand than on its own sample.
    SampleMissedTail,
    /// A fill-rate target holds on the plan's own sample, but not on fresh demand.
    TargetMissedOnFreshDemand,
    /// The longest chain of lead times takes over half of the horizon.
    #[non_exhaustive]
    ShortHorizon {
        /// The product at its end.
        product: String,
        /// Its length, in periods.
        lead_time: usize,
        /// The horizon's.
        periods: usize,
        /// The longest horizon that a plant with so many products may have.
        #[serde(default)]
        most_periods: usize,
    },
    /// An engine or the t-test was asked for, but a plant with components or several steps has only its own engine.
    OwnEngineForStages,
    /// Only some periods of a plant with stages are scored, so their profit includes the change in stock and open orders.
    StockCountsAtCost,
    /// A plan does not start what is locked.
    #[non_exhaustive]
    LockNotKept {
        /// Whose plan it is.
        method: Method,
        /// The first product for which it does not.
        product: String,
        /// The first period in which it does not.
        period: String,
        /// How many more locks it does not keep.
        others: usize,
    },
    /// The planner's own plan uses a component before it is there.
    #[non_exhaustive]
    OwnPlanLacksComponent {
        /// The first one.
        component: String,
        /// The first period in which it does.
        period: String,
        /// How many more components are short.
        others: usize,
    },
    /// The planner's own plan starts less than a minimum lot, or a quantity that is no multiple.
    #[non_exhaustive]
    OwnPlanBreaksLotRule {
        /// The first product for which it does.
        product: String,
        /// The first period in which it does.
        period: String,
        /// What it starts then.
        quantity: f64,
        /// How many more starts are like it.
        others: usize,
    },
}

fn and_more(others: usize) -> String {
    if others == 0 { String::new() } else { format!(" (and {others} more)") }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NotConcave { product, period, others } => {
                write!(f, "For \"{product}\"{}, ", and_more(*others))?;
                match period {
                    Some(period) => write!(f, "the margin rises faster than the holding cost after period {period}")?,
                    None => f.write_str("stock left at the end is worth more than selling it")?,
                }
                f.write_str(
                    ". Profit is then not concave: the plans are feasible and fairly scored, but a better one may exist.",
                )
            }
            Self::TooLargeForCuttingPlanes => {
                f.write_str("This plant is too large for cutting planes, so the gradient engine ran instead.")
            }
            Self::Unfinished { method, status } => {
                write!(f, "{}: {}.", method.label(), status.explanation())?;
                status.advice().map_or(Ok(()), |advice| write!(f, " {advice}"))
            }
            Self::ThreePointBias { product, shortfall } => write!(
                f,
                "The three points of DIS SBO average up to {:.0}% below the forecast (for \"{product}\"), so that plan \
                 tends to make too little.",
                100.0 * shortfall
            ),
            Self::OwnPlanOverCapacity { machine, period, load, capacity, others } => write!(
                f,
                "Your own plan exceeds capacity: it needs {} of \"{machine}\" in period {period}, which has \
                 {capacity}{}. It is scored as if it could be made.",
                round_to_digits(*load, 7),
                and_more(*others),
            ),
            Self::ShortHorizon { product, lead_time, periods, most_periods } => {
                write!(
                    f,
                    "The lead times of \"{product}\" and its components add up to {lead_time}, and the horizon is only \
                     {periods}. Nothing is bought for demand after it, so "
                )?;
                match 2 * lead_time {
                    advised if advised <= *most_periods => write!(f, "plan at least {advised} periods."),
                    _ => f.write_str("use longer periods, such as months for weeks."),
                }
            }
            Self::OwnEngineForStages => f.write_str(
                "The settings for the engine and the stop rule are for products of one step and without components. With \
                 either, the primal-dual engine runs until its gap is proven.",
            ),
            Self::StockCountsAtCost => f.write_str(
                "This plant pays for materials well before it sells them, so profit includes the change in its stock and \
                 open orders, at cost.",
            ),
            Self::LockNotKept { method, product, period, others } => write!(
                f,
                "{} does not keep the lock on \"{product}\" in period {period}{}.",
                method.label(),
                and_more(*others)
            ),
            Self::OwnPlanLacksComponent { component, period, others } => write!(
                f,
                "Your own plan runs out of \"{component}\" in period {period}{}. It is scored with its starts cut to \
                 what there is.",
                and_more(*others)
            ),
            Self::OwnPlanBreaksLotRule { product, period, quantity, others } => write!(
                f,
                "Your own plan starts {} of \"{product}\" in period {period}{}, which its minimum lot or its multiple \
                 does not allow. It is scored as if it could be made.",
                round_to_digits(*quantity, 7),
                and_more(*others)
            ),
            Self::SampleMissedTail => f.write_str(
                "SBO's plan earns much less on fresh demand than on its own sample, which missed rare but costly \
                 demand. A larger first sample should give a better plan.",
            ),
            Self::TargetMissedOnFreshDemand => f.write_str(
                "The fill-rate target holds on the plan's own sample, but not on fresh demand, which can be higher \
                 than any in it. A larger first sample comes closer; if demand has no upper limit, no plan serves all \
                 of it.",
            ),
        }
    }
}
