//! What a column can be for, and what its figures can be counted in.

use crate::contents::Contents;
use hedgeplan_core::scenario::fields::Place;
use hedgeplan_editor::draft::{Column, Figure, MACHINE_COLUMNS, PRODUCT_COLUMNS};
use hedgeplan_editor::time_units::ClockUnit;
use serde::{Deserialize, Serialize};

/// Declares the roles, each with its name in flags and in kept sources, and its title. The names cannot change.
macro_rules! roles {
    ($($(#[$doc:meta])* $role:ident: $name:literal, $title:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[serde(into = "String", try_from = "String")]
        pub enum Role {
            /// A row of the core's table of fields, under its name in JSON.
            Field(Figure),
            $($(#[$doc])* $role,)*
        }

        const NAMED: &[(Role, &str, &str)] = &[$((Role::$role, $name, $title),)*];
    };
}

roles! {
    Unused: "unused", "Not used";
    /// In a bill of materials, the parent.
    Product: "product", "Product";
    /// Other tables may go by it.
    OtherCode: "other_code", "Another code or name";
    Machine: "machine", "Machine";
    Date: "date", "Date";
    Year: "year", "Year";
    Quantity: "quantity", "Quantity";
    /// Its heading is a period, a product or a machine.
    Across: "across", "Figures for its heading";
    /// Filters are proposed from its values.
    Status: "status", "Status or type";
    /// A yes or a date in it leaves the line out.
    Closed: "closed", "Closed or cancelled";
    Location: "location", "Location or batch";
    Order: "order", "Order number";
    Line: "line", "Line number";
    Factor: "factor", "Units of stock in one unit";
    OutOfStock: "out_of_stock", "Out of stock";

    Ordered: "ordered", "Quantity ordered";
    Settled: "settled", "Received, shipped or cancelled";
    Overdue: "overdue", "Quantity overdue";
    OrderedInStockUnits: "ordered_in_stock_units", "Quantity ordered, in units of stock";

    Revenue: "revenue", "Revenue of the line";
    LineCost: "line_cost", "Cost of the line";
    /// It includes a made product's components and machines, and so is a unit cost only of what is bought.
    StandardCost: "standard_cost", "Standard cost";
    PurchasePrice: "purchase_price", "Purchase price";
    PriceUnit: "price_unit", "Units that a price is for";
    Currency: "currency", "Currency";

    Mean: "mean", "Forecast";
    Sd: "sd", "Standard deviation";
    Cv: "cv", "Spread as a share (cv)";
    MakeOrBuy: "make_or_buy", "Made or bought";
    MakeLeadTime: "make_lead_time", "Lead time if made";
    LeadTimeUnit: "lead_time_unit", "Unit of the lead time";
    Pack: "pack", "Units in a pack";
    FixedLot: "fixed_lot", "Fixed lot";
    Vendor: "vendor", "Vendor";
    Preferred: "preferred", "Preferred vendor";
    PurchaseUnit: "purchase_unit", "Unit that it is bought in";

    Component: "component", "Component";
    Level: "level", "Level";
    ExtendedQuantity: "extended_quantity", "Quantity for the top product";
    Base: "base_quantity", "Units that the line is for";
    Scrap: "scrap", "Scrap";
    ScrapFactor: "scrap_factor", "Scrap as a factor";
    /// Only each product's first is read.
    Version: "version", "Version or plant";
    ValidFrom: "valid_from", "Valid from";
    ValidTo: "valid_to", "Valid until";
    Substitute: "substitute", "Is a substitute";
    SubstituteGroup: "substitute_group", "Group of substitutes";
    ShareOfUse: "share_of_use", "Share of use";
    Phantom: "phantom", "Is a phantom";

    Operation: "operation", "Operation";
    ParentOperation: "parent_operation", "Operation that it is part of";
    Usage: "usage", "Time for a unit";
    Rate: "rate", "Units in a time";
    RunTimeUnit: "run_time_unit", "Unit of the run time";
    SetupTime: "setup_time", "Set-up time";
    SetupTimeUnit: "setup_time_unit", "Unit of the set-up time";
    TimeUnit: "time_unit", "Unit of both times";
    FixedTime: "fixed_time", "Time is for the whole run";

    CapacityPerWeek: "capacity_per_week", "Capacity in a week";
    CapacityPerDay: "capacity_per_day", "Capacity in a day";
    CapacityPerShift: "capacity_per_shift", "Capacity in a shift";
    Shifts: "shifts", "Shifts in a day";
    ShiftsPerWeek: "shifts_per_week", "Shifts in a week";
    WorkingDays: "working_days", "Working days";
    Count: "count", "Number of machines";
    Efficiency: "efficiency", "Efficiency";
    OvertimeFactor: "overtime_factor", "Overtime cost as a multiple";
    OvertimeRate: "overtime_rate", "Overtime cost in full";
}

use Role::*;

const OF_LINES: &[Role] = &[Product, Date, Year, Quantity, Across, Status, Closed, Order, Line, Factor, Role::UNIT];
const OF_MONEY: &[Role] = &[Role::FAMILY, Role::PRICE, Revenue, StandardCost, LineCost, PriceUnit, Currency];
const OF_VERSIONS: &[Role] = &[Status, Version, ValidFrom, ValidTo, Base];
const OF_LOTS: &[Role] = &[Field(Figure::SetupCost), Field(Figure::MinLot), Field(Figure::LotMultiple), Pack, FixedLot];
#[rustfmt::skip]
const OF_PRODUCTS: &[Role] = &[
    Mean, Sd, Cv, StandardCost, PurchasePrice, PriceUnit, Currency, MakeOrBuy, MakeLeadTime, LeadTimeUnit, Pack, FixedLot,
    SetupTime, SetupTimeUnit, Vendor, Preferred, ValidFrom, ValidTo, PurchaseUnit, Location, Status, Across,
];
#[rustfmt::skip]
const OF_MACHINES: &[Role] = &[
    CapacityPerWeek, CapacityPerDay, CapacityPerShift, Shifts, ShiftsPerWeek, WorkingDays, Count, Efficiency,
    OvertimeFactor, OvertimeRate, SetupTime, SetupTimeUnit, Status, Across,
];
#[rustfmt::skip]
const OF_BILLS: &[Role] = &[
    Product, Component, Quantity, Role::UNIT, Level, ExtendedQuantity, Scrap, ScrapFactor, Line, Substitute,
    SubstituteGroup, ShareOfUse, Phantom,
];
const OF_ROUTINGS: &[Role] = &[
    Product,
    Machine,
    Operation,
    Usage,
    Rate,
    RunTimeUnit,
    SetupTime,
    SetupTimeUnit,
    TimeUnit,
    FixedTime,
    Count,
    Across,
];

fn fields<Spec>(columns: &[Column<Spec>]) -> Vec<Role> {
    columns.iter().filter(|column| column.definition.place != Place::Apart).map(|column| Field(column.figure)).collect()
}

impl Role {
    pub const FAMILY: Self = Field(Figure::Family);
    pub const DESCRIPTION: Self = Field(Figure::Description);
    /// Of a product's stock or, in a table of lines, of each line's quantity.
    pub const UNIT: Self = Field(Figure::ProductUnit);
    pub const PRICE: Self = Field(Figure::Price);
    pub const STOCK: Self = Field(Figure::Stock);
    pub const LEAD_TIME: Self = Field(Figure::LeadTime);
    pub const CAPACITY: Self = Field(Figure::Capacity);

    /// Those that a table of these contents can have.
    pub fn all_of(contents: Contents) -> Vec<Self> {
        let roles = match contents {
            Contents::History | Contents::Forecast => [OF_LINES, &[OutOfStock, Location], OF_MONEY].concat(),
            Contents::Receipts | Contents::FirmOrders => {
                [OF_LINES, &[Ordered, Settled, OrderedInStockUnits, Overdue]].concat()
            }
            Contents::Products => [&[Product, OtherCode], &fields(&PRODUCT_COLUMNS)[..], OF_PRODUCTS].concat(),
            Contents::Stock => vec![Product, Self::STOCK, Self::DESCRIPTION, Self::UNIT, Location, Status],
            Contents::Machines => [&[Machine, OtherCode], &fields(&MACHINE_COLUMNS)[..], OF_MACHINES].concat(),
            Contents::Routing => [OF_ROUTINGS, OF_LOTS, OF_VERSIONS].concat(),
            Contents::Operations => vec![Operation, Product, ParentOperation, Usage, SetupTime, Status],
            Contents::Bill => [OF_BILLS, OF_VERSIONS].concat(),
        };
        [vec![Unused], roles].concat()
    }

    /// What a general word such as "quantity" means in such a table.
    pub fn within(self, contents: Contents) -> Self {
        match (self, contents) {
            (Product, Contents::Machines) => Machine,
            (Self::UNIT, Contents::Machines) => Field(Figure::Unit),
            (Self::DESCRIPTION, Contents::Machines) => OtherCode,
            (Quantity, Contents::Machines) => Self::CAPACITY,
            (Quantity, Contents::Products | Contents::Stock) => Self::STOCK,
            (Quantity, Contents::Routing | Contents::Operations) => Usage,
            (Field(Figure::Cost), Contents::Products) => Field(Figure::UnitCost),
            (Field(Figure::Cost | Figure::UnitCost), Contents::History | Contents::Forecast) => StandardCost,
            (Mean, Contents::History | Contents::Forecast) | (Field(Figure::Receipts | Figure::FirmOrders), _) => {
                Quantity
            }
            _ => self,
        }
    }

    pub fn may_repeat(self) -> bool {
        #[rustfmt::skip]
        const REPEATING: [Role; 12] = [
            Unused, OtherCode, Across, Status, Closed, Location, Settled, Scrap, Version, Efficiency, Role::STOCK,
            Role::LEAD_TIME,
        ];
        REPEATING.contains(&self)
    }

    /// Those that its figures may be in. Empty if they need none.
    pub fn units(self) -> &'static [Unit] {
        use Unit::*;
        match self {
            Self::LEAD_TIME | MakeLeadTime => &[Days, WorkingDays, Weeks, Months, Periods, Hours, Minutes, Seconds],
            Usage | Rate | SetupTime | Self::CAPACITY | CapacityPerWeek | CapacityPerDay | CapacityPerShift => {
                &[Hours, Minutes, Seconds, AsCapacity]
            }
            Field(Figure::Cost) | OvertimeRate => &[Hours, Minutes, Seconds, AsCapacity],
            Field(Figure::Overtime | Figure::OvertimeCost) => &[Hours, Minutes, Seconds, AsCapacity, Percent],
            OutOfStock => &[Days, Share],
            Scrap | Cv | OvertimeFactor => &[Percent, Share],
            _ => &[],
        }
    }

    pub fn name(self) -> String {
        match self {
            Field(figure) => figure.definition().map(|definition| definition.field.to_string()).unwrap_or_default(),
            _ => NAMED.iter().find(|row| row.0 == self).map_or("", |row| row.1).to_owned(),
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Field(figure) => figure.title(),
            _ => NAMED.iter().find(|row| row.0 == self).map_or("", |row| row.2),
        }
    }

    /// By its name, with hyphens or underscores.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.trim().to_lowercase().replace(['-', ' '], "_");
        let name = match name.trim_start_matches("demand.") {
            "name" | "parent" => "product",
            "components" => "component",
            "demand" | "forecast" => "mean",
            "steps" => "operation",
            name => name,
        };
        let figures = PRODUCT_COLUMNS
            .iter()
            .map(|column| column.figure)
            .chain(MACHINE_COLUMNS.iter().map(|column| column.figure));
        NAMED.iter().map(|row| row.0).chain(figures.map(Field)).find(|role| role.name() == name)
    }
}

impl From<Role> for String {
    fn from(role: Role) -> Self {
        role.name()
    }
}

impl TryFrom<String> for Role {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        Self::named(&name).ok_or_else(|| format!("there is no role \"{name}\""))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Unit {
    Seconds,
    Minutes,
    Hours,
    Days,
    /// Five to a week.
    WorkingDays,
    Weeks,
    Months,
    Quarters,
    Periods,
    /// Whatever the machine's capacity is counted in.
    AsCapacity,
    Percent,
    Share,
}

impl Unit {
    pub fn name(self) -> &'static str {
        match self {
            Self::Seconds => "seconds",
            Self::Minutes => "minutes",
            Self::Hours => "hours",
            Self::Days => "days",
            Self::WorkingDays => "working days",
            Self::Weeks => "weeks",
            Self::Months => "months",
            Self::Quarters => "quarters",
            Self::Periods => "periods",
            Self::AsCapacity => "the machine's own unit",
            Self::Percent => "percent",
            Self::Share => "shares of 1",
        }
    }

    pub fn clock(self) -> Option<ClockUnit> {
        [ClockUnit::Hours, ClockUnit::Minutes, ClockUnit::Seconds].into_iter().find(|clock| Self::from(*clock) == self)
    }
}

impl From<ClockUnit> for Unit {
    fn from(clock: ClockUnit) -> Self {
        match clock {
            ClockUnit::Minutes => Self::Minutes,
            ClockUnit::Seconds => Self::Seconds,
            _ => Self::Hours,
        }
    }
}
