//! Sheet names and labels. They are the file format, so they may be added to but not changed.

use hedgeplan_core::scenario::{MachineSpec, ProductSpec, Series};

pub(super) const FORMAT: u32 = 1;
/// Of a plant with stages. A release that would pass over its sheets and columns then refuses the workbook.
pub(super) const FORMAT_WITH_STAGES: u32 = 2;
/// Of a plant with set-ups, lot rules or whole units, for the same reason.
pub(super) const FORMAT_WITH_LOTS: u32 = 3;
/// Of a plant with a currency, units or families, for the same reason.
pub(super) const FORMAT_WITH_LABELS: u32 = 4;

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

pub(super) const FORMAT_LABEL: &str = "Hedgeplan workbook format";
pub(super) const NAME: &str = "Name";
pub(super) const CURRENCY: &str = "Currency";
pub(super) const UNIT: &str = "Unit";
pub(super) const FAMILY: &str = "Family";
pub(super) const RATIO: &str = "Margin-to-holding ratio";
pub(super) const FILL_RATE: &str = "Fill-rate target";
pub(super) const PERSISTENCE: &str = "Correlation between periods";
pub(super) const TOGETHERNESS: &str = "Correlation between products";
pub(super) const WHOLE_UNITS: &str = "Whole units";
pub(super) const ALL_PERIODS: &str = "All periods";
pub(super) const CAPACITY: &str = "Capacity";
pub(super) const VALUES: &str = "Values";
pub(super) const WEIGHTS: &str = "Weights";
pub(super) const DEMAND_TYPE: &str = "Demand type";
pub(super) const STEP: &str = "Step";
pub(super) const RECEIPTS: &str = "Due in";
pub(super) const FIRM_ORDERS: &str = "Firm orders";
pub(super) const LOCKED: &str = "Locked starts";

pub(super) type SeriesField = fn(&mut ProductSpec) -> &mut Option<Series>;

/// Each product series: its sheet, its label there, and its field.
pub(super) const PRODUCT_SERIES: [(&str, &str, SeriesField); 8] = [
    (DEMAND, "Forecast", |product| &mut product.demand.mean),
    (DEMAND, "Standard deviation", |product| &mut product.demand.sd),
    (DEMAND, "Coefficient of variation", |product| &mut product.demand.cv),
    (COSTS, "Margin", |product| &mut product.margin),
    (COSTS, "Holding cost", |product| &mut product.holding_cost),
    (COSTS, "Backorder cost", |product| &mut product.backorder_cost),
    (COSTS, "Unit cost", |product| &mut product.unit_cost),
    (COSTS, "Set-up cost", |product| &mut product.setup_cost),
];

pub(super) type MachineField = fn(&mut MachineSpec) -> &mut Option<Series>;

/// Each series of a machine but its capacity: its label, and its field.
pub(super) const MACHINE_SERIES: [(&str, MachineField); 3] = [
    ("Cost per unit used", |machine| &mut machine.cost),
    ("Overtime", |machine| &mut machine.overtime),
    ("Overtime premium", |machine| &mut machine.overtime_cost),
];

pub(super) type NumberField = fn(&mut ProductSpec) -> &mut Option<f64>;

/// Each single number of a product: its heading in the Products sheet, and its field.
pub(super) const PRODUCT_NUMBERS: [(&str, NumberField); 3] = [
    ("Opening stock", |product| &mut product.initial_stock),
    ("End value", |product| &mut product.end_value),
    (FILL_RATE, |product| &mut product.fill_rate_target),
];

/// More of those, whose columns may be missing.
pub(super) const STAGE_NUMBERS: [(&str, NumberField); 2] =
    [("Lead time", |product| &mut product.lead_time), ("Yield", |product| &mut product.yield_share)];
pub(super) const LOT_NUMBERS: [(&str, NumberField); 2] =
    [("Minimum lot", |product| &mut product.min_lot), ("Lot multiple", |product| &mut product.lot_multiple)];
