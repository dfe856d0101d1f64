//! The Hedgeplan workbook: a scenario on sheets that people can edit, with results beside it.
//! Sheet names and labels are the file format, so they may be added to but not changed.

mod read;
mod write;

pub(crate) use read::is_hedgeplan_workbook;
pub use read::read_workbook;
pub use write::write_workbook;

use hedgeplan_core::scenario::{ProductSpec, Series};

const FORMAT: u32 = 1;

const PLANT: &str = "Plant";
const PRODUCTS: &str = "Products";
const DEMAND: &str = "Demand";
const COSTS: &str = "Margins and costs";
const MACHINES: &str = "Machines";
const ROUTING: &str = "Routing";
const DISCRETE: &str = "Discrete demand";
const OWN_PLAN: &str = "Own plan";

const FORMAT_LABEL: &str = "Hedgeplan workbook format";
const NAME: &str = "Name";
const RATIO: &str = "Margin-to-holding ratio";
const FILL_RATE: &str = "Fill-rate target";
const ALL_PERIODS: &str = "All periods";
const CAPACITY: &str = "Capacity";
const MACHINE_COST: &str = "Cost per unit used";
const VALUES: &str = "Values";
const WEIGHTS: &str = "Weights";
const PRODUCT_HEADERS: [&str; 5] = ["Product", "Demand type", "Opening stock", "End value", FILL_RATE];

type SeriesField = fn(&mut ProductSpec) -> &mut Option<Series>;

/// Each product series: its sheet, its label there, and its field.
const PRODUCT_SERIES: [(&str, &str, SeriesField); 6] = [
    (DEMAND, "Forecast", |product| &mut product.demand.mean),
    (DEMAND, "Standard deviation", |product| &mut product.demand.sd),
    (DEMAND, "Coefficient of variation", |product| &mut product.demand.cv),
    (COSTS, "Margin", |product| &mut product.margin),
    (COSTS, "Holding cost", |product| &mut product.holding_cost),
    (COSTS, "Backorder cost", |product| &mut product.backorder_cost),
];
