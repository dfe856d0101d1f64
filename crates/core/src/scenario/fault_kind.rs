//! The ways in which a scenario can be wrong.

use std::fmt;

/// Why a [`Fault`](super::Fault) is one. It displays as a clause of English that follows the field's name.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum FaultKind {
    /// The scenario is in a format that this release does not read.
    #[non_exhaustive]
    UnsupportedVersion {
        /// What the scenario states.
        version: u64,
        /// What this release reads.
        supported: u32,
    },
    /// The horizon is empty.
    NoPeriods,
    /// There is nothing to plan.
    NoProducts,
    /// The scenario passes one of the [limits](super::limits) on its size.
    #[non_exhaustive]
    TooMany {
        /// What there are too many of.
        what: Counted,
        /// How many there are.
        count: usize,
        /// How many there may be.
        limit: usize,
    },
    /// A product or machine has a blank name.
    MissingName,
    /// An earlier product or machine has this name.
    DuplicateName(String),
    /// A number is infinite, or not a number.
    NotFinite,
    /// A number is too far from 0.
    #[non_exhaustive]
    TooLarge {
        /// The number.
        value: f64,
        /// The largest size allowed.
        limit: f64,
    },
    /// A number is too near 0, without being 0.
    #[non_exhaustive]
    TooSmall {
        /// The number.
        value: f64,
        /// The smallest size allowed.
        limit: f64,
    },
    /// This number must be above 0.
    NotPositive(f64),
    /// This number cannot be below 0.
    Negative(f64),
    /// A setting is outside its range.
    #[non_exhaustive]
    OutOfRange {
        /// The setting.
        value: f64,
        /// The least allowed.
        low: f64,
        /// The most allowed.
        high: f64,
    },
    /// A fill-rate target is not from 0 to 1.
    NotAShare,
    /// A list by period is too long or too short.
    #[non_exhaustive]
    WrongLength {
        /// How many it has.
        entries: usize,
        /// How many it needs.
        periods: usize,
    },
    /// Both a service level and a cover are given.
    TwoSafetyRules,
    /// The largest sample is smaller than the first.
    BelowFirstSample,
    /// Opening stock is negative, but customers do not wait.
    BacklogWithLostSales,
    /// A product has no usage of any machine.
    NoMachine,
    /// A usage names a machine that the scenario lacks.
    UnknownMachine,
    /// A product names one machine twice.
    RepeatedMachine,
    /// An own plan or a set-up time names a machine that the product has no usage of.
    MachineCannotMake,
    /// The field belongs to another kind of demand.
    NotForThisDemand,
    /// Demand has no forecast.
    MissingMean,
    /// Demand has neither `sd` nor `cv`.
    MissingSpread,
    /// Demand has both `sd` and `cv`.
    TwoSpreads,
    /// The spread is more than this many times the mean.
    SpreadTooWide(f64),
    /// Discrete demand has no values.
    MissingValues,
    /// A list of values or weights is empty.
    EmptyList,
    /// Discrete demand lacks one weight for each value.
    #[non_exhaustive]
    WeightsDoNotMatch {
        /// How many weights there are.
        weights: usize,
        /// How many values there are.
        values: usize,
    },
    /// No value of discrete demand can happen.
    AllWeightsZero,
    /// A period is being closed without this product's figures.
    MissingActual,
    /// A period is being closed with a figure that is negative or not finite.
    InvalidActual,
    /// A period is being closed with more sold than there was.
    #[non_exhaustive]
    Oversold {
        /// Units sold.
        sold: f64,
        /// Units in stock or made.
        available: f64,
    },
    /// This correlation is not from 0 to below 1.
    NotACorrelation(f64),
    /// A product has a history, but the scenario does not name its periods.
    HistoryWithoutPeriods,
    /// Made by [`Fault::new`](super::Fault::new), whose `cause` says what it is.
    Other,
    /// A product has both `usage` and `steps`.
    UsageAndSteps,
    /// A step has no machine.
    EmptyStep,
    /// A component is none of the scenario's products.
    UnknownComponent,
    /// A product names one component twice.
    RepeatedComponent,
    /// Each of these products is made from the next, and the last is the first again.
    Circular(Vec<String>),
    /// This lead time is not a whole number of periods.
    NotWhole(f64),
    /// This yield is not above 0 and at most 1.
    NotAYield(f64),
    /// A product has no demand and no firm orders, in a plant that has no components.
    NoUse,
    /// A product without a machine is worth more at the end than it costs, so no amount of it would be enough.
    PaysWithoutLimit,
    /// One step of an own plan does not add up to what is started.
    #[non_exhaustive]
    OwnStepDiffers {
        /// What the step's machines add up to.
        total: f64,
        /// What is started.
        started: f64,
    },
    /// A lock needs more of a machine than there is.
    #[non_exhaustive]
    LockLacksCapacity {
        /// The machine that is short.
        machine: String,
        /// When it is, counted from 0.
        period: usize,
        /// The capacity that all the locks together lack there.
        missing: f64,
    },
    /// A lock needs more of a component than can be there in time.
    #[non_exhaustive]
    LockLacksComponent {
        /// The product that is short.
        component: String,
        /// When it is, counted from 0.
        period: usize,
        /// The units that all the locks together lack then.
        missing: f64,
    },
    /// A period is being closed with more of a component used than there was.
    #[non_exhaustive]
    Overused {
        /// Units that went into other products.
        used: f64,
        /// Units in stock or arrived.
        available: f64,
    },
    /// A period is being closed with a lot that would arrive after the next plan's last period.
    ArrivesAfterHorizon,
    /// A set-up leaves its machine no time to make anything, in any period.
    #[non_exhaustive]
    SetupTooLong {
        /// The capacity that it takes.
        time: f64,
        /// The most that the machine has in a period, with overtime.
        capacity: f64,
    },
    /// A product's machines cannot make its smallest lot in any period.
    #[non_exhaustive]
    LotTooLarge {
        /// The smallest lot.
        lot: f64,
        /// The most that they can make in a period.
        most: f64,
    },
    /// A lock is above 0 and below the minimum lot.
    #[non_exhaustive]
    LockBelowMinLot {
        /// What is locked.
        lock: f64,
        /// The minimum.
        min_lot: f64,
    },
    /// A lock is not a multiple that the product comes in.
    #[non_exhaustive]
    LockNotAMultiple {
        /// What is locked.
        lock: f64,
        /// What it must be a multiple of.
        multiple: f64,
    },
    /// A currency, unit or family is too long.
    #[non_exhaustive]
    TooLong {
        /// The characters that it has.
        length: usize,
        /// The most that it may have.
        limit: usize,
    },
}

/// Something that a scenario may have only so many of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Counted {
    /// Products.
    Products,
    /// Machines.
    Machines,
    /// Periods.
    Periods,
    /// Products times periods.
    ProductPeriods,
    /// One for each product, machine that can make it, and period.
    Decisions,
    /// Values of discrete demand, over all products and periods.
    DiscreteValues,
    /// Products times past periods.
    HistoryValues,
    /// Steps of one product.
    Steps,
    /// Entries of `components`, over all products.
    Links,
    /// Products in one chain of components.
    Levels,
}

impl fmt::Display for FaultKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::UnsupportedVersion { version, supported } if *version > u64::from(*supported) => write!(
                f,
                "format {version} is newer than this Hedgeplan, which reads format {supported}; use a newer release"
            ),
            Self::UnsupportedVersion { version, supported } => write!(f, "must be {supported}, not {version}"),
            Self::NoPeriods => f.write_str("there must be at least one period"),
            Self::NoProducts => f.write_str("there must be at least one product"),
            Self::TooMany { what, count, limit } => write!(f, "{count} {what} are more than the limit of {limit}"),
            Self::MissingName => f.write_str("a name is needed"),
            Self::DuplicateName(name) => write!(f, "duplicate name: \"{name}\" is already used"),
            Self::NotFinite => f.write_str("must be a finite number"),
            Self::TooLarge { value, limit } => write!(f, "{value:e} is too large; the limit is {limit:e}"),
            Self::TooSmall { value, limit } => write!(f, "{value:e} is too small; use 0, or at least {limit:e}"),
            Self::NotPositive(value) => write!(f, "must be above 0, but is {value}"),
            Self::Negative(value) => write!(f, "cannot be negative, but is {value}"),
            Self::OutOfRange { value, low, high } => write!(f, "must be between {low} and {high}, but is {value}"),
            Self::NotAShare => f.write_str("must be a share from 0 to 1, such as 0.95 for 95%"),
            Self::WrongLength { entries, periods } => {
                write!(f, "has {entries} entries, but needs one for each of the {periods} periods")
            }
            Self::TwoSafetyRules => f.write_str("give this or safety_service_level, not both"),
            Self::BelowFirstSample => f.write_str("cannot be below first_sample"),
            Self::BacklogWithLostSales => f.write_str(
                "negative stock means orders are waiting, but this product's unmet demand is lost; \
                 give it a backorder cost, or use 0",
            ),
            Self::NoMachine => f.write_str(
                "no machine can make this product; give its usage of at least one, or a unit cost if it is bought",
            ),
            Self::UnknownMachine => f.write_str("unknown machine: none in `machines` has this name"),
            Self::RepeatedMachine => f.write_str("this machine is listed twice"),
            Self::MachineCannotMake => f.write_str("this machine cannot make the product"),
            Self::NotForThisDemand => f.write_str("this kind of demand does not take this field"),
            Self::MissingMean => f.write_str("a forecast (mean) is needed"),
            Self::MissingSpread => f.write_str("a spread is needed: give sd or cv"),
            Self::TwoSpreads => f.write_str("give sd or cv, not both"),
            Self::SpreadTooWide(limit) => write!(f, "the spread cannot be over {limit} times the mean"),
            Self::MissingValues => f.write_str("discrete demand needs its values"),
            Self::EmptyList => f.write_str("the list is empty"),
            Self::WeightsDoNotMatch { weights, values } => write!(f, "has {weights} weights for {values} values"),
            Self::AllWeightsZero => f.write_str("at least one weight must be above 0"),
            Self::MissingActual => f.write_str("what was made and sold is missing"),
            Self::InvalidActual => f.write_str("what was made and sold must be numbers of 0 or more"),
            Self::Oversold { sold, available } => write!(f, "{sold} sold, but only {available} were in stock or made"),
            Self::NotACorrelation(value) => write!(f, "must be from 0 to below 1, but is {value}"),
            Self::HistoryWithoutPeriods => f.write_str("needs the scenario's own `history`, which names its periods"),
            Self::Other => f.write_str("is not valid"),
            Self::UsageAndSteps => f.write_str("give usage or steps, not both; a usage is the same as one step"),
            Self::EmptyStep => f.write_str("this step has no machine"),
            Self::UnknownComponent => f.write_str("unknown component: none in `products` has this name"),
            Self::RepeatedComponent => f.write_str("this component is listed twice"),
            Self::Circular(names) => {
                write!(f, "the bill of materials is circular: \"{}\"", names.join("\" needs \""))
            }
            Self::NotWhole(value) => write!(f, "must be a whole number of periods, but is {value}"),
            Self::NotAYield(value) => write!(f, "must be above 0 and at most 1, such as 0.95 for 95%, but is {value}"),
            Self::NoUse => f.write_str("demand is needed, unless the product is a component or has firm orders"),
            Self::PaysWithoutLimit => f.write_str(
                "is more than the product costs to get and hold, so getting it just to keep it would pay without limit",
            ),
            Self::OwnStepDiffers { total, started } => {
                write!(f, "this step's machines add up to {total}, but {started} are started")
            }
            Self::LockLacksCapacity { machine, period, missing } => write!(
                f,
                "this lock cannot be met: machine \"{machine}\" is {missing} short of capacity in period {}",
                period + 1
            ),
            Self::LockLacksComponent { component, period, missing } => write!(
                f,
                "this lock cannot be met: \"{component}\" is {missing} short in period {}, and no more can arrive by then",
                period + 1
            ),
            Self::Overused { used, available } => {
                write!(f, "{used} went into other products, but only {available} were in stock or arrived")
            }
            Self::ArrivesAfterHorizon => {
                f.write_str("what was started would arrive after the last period; add periods first")
            }
            Self::SetupTooLong { time, capacity } => write!(
                f,
                "the set-up takes {time}, but this machine has at most {capacity} in a period; give both in the same unit"
            ),
            Self::LotTooLarge { lot, most } => write!(
                f,
                "the smallest lot is {lot}, but its machines can make at most {most} in a period, after any set-up"
            ),
            Self::TooLong { length, limit } => write!(f, "has {length} characters; the limit is {limit}"),
            Self::LockBelowMinLot { lock, min_lot } => {
                write!(f, "{lock} is locked, but the minimum lot is {min_lot}; lock 0, or at least that")
            }
            Self::LockNotAMultiple { lock, multiple } if *multiple == 1.0 => {
                write!(f, "{lock} is locked, but this product comes in whole units")
            }
            Self::LockNotAMultiple { lock, multiple } => {
                write!(f, "{lock} is locked, but this product comes in multiples of {multiple}")
            }
        }
    }
}

impl fmt::Display for Counted {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Products => "products",
            Self::Machines => "machines",
            Self::Periods => "periods",
            Self::ProductPeriods => "product-periods",
            Self::Decisions => "product-machine-periods",
            Self::DiscreteValues => "discrete demand values",
            Self::HistoryValues => "values of history",
            Self::Steps => "steps",
            Self::Links => "components in bills of materials",
            Self::Levels => "levels of components",
        })
    }
}
