//! Sheet names and labels. They are the file format, so they may be added to but not changed.

use hedgeplan_core::scenario::{ProductSpec, Series};

pub(super) const FORMAT: u32 = 1;

pub(super) const PLANT: &str = "Plant";
pub(super) const PRODUCTS: &str = "Products";
pub(super) const DEMAND: &str = "Demand";
pub(super) const COSTS: &str = "Margins and costs";
pub(super) const MACHINES: &str = "Machines";
pub(super) const ROUTING: &str = "Routing";
pub(super) const DISCRETE: &str = "Discrete demand";
pub(super) const OWN_PLAN: &str = "Own plan";
pub(super) const HISTORY: &str = "History";

pub(super) const FORMAT_LABEL: &str = "Hedgeplan workbook format";
pub(super) const NAME: &str = "Name";
pub(super) const RATIO: &str = "Margin-to-holding ratio";
pub(super) const FILL_RATE: &str = "Fill-rate target";
pub(super) const PERSISTENCE: &str = "Correlation between periods";
pub(super) const TOGETHERNESS: &str = "Correlation between products";
pub(super) const ALL_PERIODS: &str = "All periods";
pub(super) const CAPACITY: &str = "Capacity";
pub(super) const MACHINE_COST: &str = "Cost per unit used";
pub(super) const VALUES: &str = "Values";
pub(super) const WEIGHTS: &str = "Weights";
pub(super) const DEMAND_TYPE: &str = "Demand type";

pub(super) type SeriesField = fn(&mut ProductSpec) -> &mut Option<Series>;

/// Each product series: its sheet, its label there, and its field.
pub(super) const PRODUCT_SERIES: [(&str, &str, SeriesField); 6] = [
    (DEMAND, "Forecast", |product| &mut product.demand.mean),
    (DEMAND, "Standard deviation", |product| &mut product.demand.sd),
    (DEMAND, "Coefficient of variation", |product| &mut product.demand.cv),
    (COSTS, "Margin", |product| &mut product.margin),
    (COSTS, "Holding cost", |product| &mut product.holding_cost),
    (COSTS, "Backorder cost", |product| &mut product.backorder_cost),
];

pub(super) type NumberField = fn(&mut ProductSpec) -> &mut Option<f64>;

/// Each single number of a product: its heading in the Products sheet, and its field.
pub(super) const PRODUCT_NUMBERS: [(&str, NumberField); 3] = [
    ("Opening stock", |product| &mut product.initial_stock),
    ("End value", |product| &mut product.end_value),
    (FILL_RATE, |product| &mut product.fill_rate_target),
];
