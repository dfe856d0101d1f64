//! Sheet names and labels. They are the file format, as are the titles in the table of fields, so they may be added to
//! but not changed.

use hedgeplan_core::scenario::{DemandSpec, Series};

pub(super) const PLANT: &str = "Plant";
pub(super) const PRODUCTS: &str = "Products";
pub(super) const DEMAND: &str = "Demand";
pub(super) const COSTS: &str = "Margins and costs";
pub(super) const MACHINES: &str = "Machines";
pub(super) const ROUTING: &str = "Routing";
pub(super) const DISCRETE: &str = "Discrete demand";
pub(super) const OWN_PLAN: &str = "Own plan";
pub(super) const HISTORY: &str = "History";
pub(super) const BILL: &str = "Bill of materials";
pub(super) const ORDERS: &str = "Orders and locks";
pub(super) const SETUP_TIMES: &str = "Set-up times";
pub(super) const SOURCES: &str = "Sources";

pub(super) const FORMAT_LABEL: &str = "Hedgeplan workbook format";
pub(super) const NAME: &str = "Name";
pub(super) const CURRENCY: &str = "Currency";
pub(super) const RATIO: &str = "Margin-to-holding ratio";
pub(super) const FILL_RATE: &str = "Fill-rate target";
pub(super) const PERSISTENCE: &str = "Correlation between periods";
pub(super) const TOGETHERNESS: &str = "Correlation between products";
pub(super) const WHOLE_UNITS: &str = "Whole units";
pub(super) const ALL_PERIODS: &str = "All periods";
pub(super) const VALUES: &str = "Values";
pub(super) const WEIGHTS: &str = "Weights";
pub(super) const DEMAND_TYPE: &str = "Demand type";
pub(super) const STEP: &str = "Step";

pub(super) type DemandField = fn(&mut DemandSpec) -> &mut Option<Series>;

/// Each series of demand: its label, and its field.
pub(super) const DEMAND_SERIES: [(&str, DemandField); 3] = [
    ("Forecast", |demand| &mut demand.mean),
    ("Standard deviation", |demand| &mut demand.sd),
    ("Coefficient of variation", |demand| &mut demand.cv),
];
