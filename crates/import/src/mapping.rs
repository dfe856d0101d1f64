//! How a table is read, as plain data. Guessing proposes it, the user corrects it, and reading applies it.

use crate::contents::Contents;
use crate::role::{Role, Unit};
use hedgeplan_editor::draft::Figure;
use hedgeplan_editor::numbers::{Notation, parse_share};
use hedgeplan_editor::time_units::{Bucket, ClockUnit};
use serde::{Deserialize, Serialize};
use std::collections::HashSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Shape {
    ProductsDown,
    DatesDown,
    OrderLines,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// Which quantities are sales or, in a bill of materials, are used up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Sales {
    /// Negative ones are returns.
    Positive,
    /// Positive ones are returns.
    Negative,
    /// Positive ones are receipts, and are left out.
    OnlyNegative,
}

/// How margins follow from a file's prices.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum MarginRule {
    /// Above 0 and at most 1.
    ShareOfPrice(f64),
    PriceLessCost,
}

impl MarginRule {
    /// From `30%`, `30` or `0.3`.
    pub fn share(text: &str) -> Option<Self> {
        parse_share(text).filter(|share| *share > 0.0 && *share <= 1.0).map(Self::ShareOfPrice)
    }
}

/// What it means that a product has several machines, where no operation tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Several {
    /// A unit needs each of them.
    Steps,
    /// Any one of them can make it.
    Alternatives,
}

/// Which of a product's vendors gives its price, lead time and lot sizes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Vendor {
    Cheapest,
    Fastest,
    First,
}

/// What a table's stock, orders or sales take the place of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Replaces {
    /// All of that kind that the scenario has, from whatever table.
    All,
    /// What this table gave last time. It adds to what others gave.
    Own,
}

/// What becomes of a quantity whose unit cannot be turned into the product's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum OtherUnits {
    Same,
    LeftOut,
}

/// Keeps only the lines that have one of these values in a column, or else leaves those out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Filter {
    pub column: usize,
    pub keeps: bool,
    pub values: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Column {
    pub role: Role,
    /// Of the cells that name none.
    pub unit: Option<Unit>,
    /// How many units each figure is for, as in "Hours per 100".
    pub per: Option<f64>,
}

impl From<Role> for Column {
    fn from(role: Role) -> Self {
        Self { role, unit: None, per: None }
    }
}

/// Something said of a column that is known only by its heading, letter or number, as on the command line.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Named {
    pub column: String,
    pub purpose: NamedFor,
    /// Whether it is meant for several tables, and so only for those that have this heading.
    pub is_optional: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum NamedFor {
    Role(Role),
    Apart,
    Keep(String),
    Drop(String),
}

/// As the user gives it, `None` means "find out"; as it was applied, "does not apply". Rows and columns count from 0.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Mapping {
    pub sheet: Option<String>,
    pub encoding: Option<String>,
    pub delimiter: Option<u8>,
    pub first_row: Option<usize>,
    pub has_header: Option<bool>,

    pub contents: Option<Contents>,
    pub shape: Option<Shape>,
    /// By position. Columns that share a role are tried in this order.
    pub columns: Vec<(usize, Column)>,
    /// They become `columns`, `apart` and `filters` once the headings are known.
    pub named: Vec<Named>,
    /// Where each period has several columns, the one that is read.
    pub measure: Option<String>,
    /// What the figures under machines are, if they are not usages.
    pub across: Option<Role>,
    /// Columns, such as the store, whose values each make a product of their own.
    pub apart: Vec<usize>,
    /// One on a column of statuses replaces what would be proposed for it.
    pub filters: Vec<Filter>,
    /// The column whose values [`Preview::values`](crate::Preview::values) lists.
    pub listed_column: Option<usize>,
    pub replaces: Option<Replaces>,

    pub date_order: Option<DateOrder>,
    pub notation: Option<Notation>,
    /// What a history is counted by. For open orders and lead times, the length of the scenario's periods.
    pub bucket: Option<Bucket>,
    /// The date on which the scenario's first period begins.
    pub first_day: Option<String>,
    /// The first month of the fiscal year, from 1.
    pub year_starts: Option<u32>,
    /// Whether a year's last week and the next year's first are the two parts of one.
    pub splits_new_year_week: Option<bool>,

    /// These three are for every column of that kind, whatever its heading says.
    pub lead_time_unit: Option<Unit>,
    pub run_time_unit: Option<Unit>,
    pub setup_time_unit: Option<Unit>,
    /// What capacity is counted in, where neither the table nor the machine tells.
    pub capacity_unit: Option<ClockUnit>,
    /// In a week, for a capacity by the day or the shift.
    pub working_days: Option<f64>,
    /// Of one machine, where the table has no hours.
    pub weekly_hours: Option<f64>,
    pub other_units: Option<OtherUnits>,

    pub reads_families: Option<bool>,
    /// Without one, prices give no margins.
    pub margins: Option<MarginRule>,
    /// Whether a product that is made takes a unit cost too.
    pub reads_costs_of_made: Option<bool>,
    pub several_machines: Option<Several>,
    pub vendor: Option<Vendor>,
    pub sales: Option<Sales>,
    pub reads_hidden_rows: Option<bool>,
    pub reads_duplicates: Option<bool>,
}

impl Mapping {
    /// The first that has this role.
    pub fn column(&self, role: Role) -> Option<usize> {
        self.columns.iter().find(|(_, column)| column.role == role).map(|(index, _)| *index)
    }

    pub fn columns_of(&self, role: Role) -> Vec<usize> {
        self.columns.iter().filter(|(_, column)| column.role == role).map(|(index, _)| *index).collect()
    }

    pub fn has(&self, role: Role) -> bool {
        self.column(role).is_some()
    }

    /// `None` if nothing has been said of it, not even that it is unused.
    pub fn at(&self, index: usize) -> Option<Column> {
        self.columns.iter().find(|(held, _)| *held == index).map(|(_, column)| *column)
    }

    pub fn role(&self, index: usize) -> Role {
        self.at(index).map_or(Role::Unused, |column| column.role)
    }

    pub fn unit(&self, index: usize) -> Option<Unit> {
        self.at(index)?.unit
    }

    /// Any other column loses the role, unless several may have it.
    pub fn set(&mut self, index: usize, column: impl Into<Column>) {
        let column = column.into();
        self.columns.retain(|(held, other)| *held != index && (other.role != column.role || column.role.may_repeat()));
        self.columns.push((index, column));
    }

    /// Gives the role to those of the columns that have none, unless another has it already.
    pub fn offer(&mut self, role: Role, columns: impl IntoIterator<Item = usize>) {
        if !self.has(role) {
            let taken: HashSet<usize> = self.columns.iter().map(|(index, _)| *index).collect();
            self.columns
                .extend(columns.into_iter().filter(|index| !taken.contains(index)).map(|index| (index, role.into())));
        }
    }

    /// The one that names a master's products or machines.
    pub fn name_column(&self) -> Option<usize> {
        self.column(if self.contents == Some(Contents::Machines) { Role::Machine } else { Role::Product })
    }

    /// Whether products or machines run across, rather than periods.
    pub fn has_names_across(&self) -> bool {
        self.has(Role::Across) && (self.shape == Some(Shape::DatesDown) || self.contents == Some(Contents::Routing))
    }

    /// With whatever it leaves open taken from `base`.
    pub fn over(mut self, base: &Self) -> Self {
        macro_rules! fall_back {
            ($($setting:ident),*) => { $(self.$setting = self.$setting.or_else(|| base.$setting.clone());)* };
        }
        fall_back!(
            sheet,
            encoding,
            delimiter,
            first_row,
            has_header,
            contents,
            shape,
            measure,
            across,
            listed_column,
            replaces,
            date_order,
            notation,
            bucket,
            first_day,
            year_starts,
            splits_new_year_week,
            lead_time_unit,
            run_time_unit,
            setup_time_unit,
            capacity_unit,
            working_days,
            weekly_hours,
            other_units,
            reads_families,
            margins,
            reads_costs_of_made,
            several_machines,
            vendor,
            sales,
            reads_hidden_rows,
            reads_duplicates
        );
        let is_open = |(index, column): &&(usize, Column)| {
            self.at(*index).is_none() && (column.role.may_repeat() || !self.has(column.role))
        };
        self.columns.extend(Vec::from_iter(base.columns.iter().filter(is_open).copied()));
        self.filters
            .extend(Vec::from_iter(base.filters.iter().filter(|filter| !self.has_filter_on(filter.column)).cloned()));
        self.named.extend(Vec::from_iter(base.named.iter().filter(|named| !self.named.contains(named)).cloned()));
        if self.apart.is_empty() {
            self.apart.clone_from(&base.apart);
        }
        self
    }

    /// So that one column's unit can be chosen apart from the others'.
    pub fn forget_unit_of(&mut self, role: Role) {
        match role {
            Role::LEAD_TIME | Role::MakeLeadTime => self.lead_time_unit = None,
            Role::Usage | Role::Rate => self.run_time_unit = None,
            _ => {}
        }
    }

    /// Roles that were given for one kind of table, or for another sheet, mean nothing now.
    pub fn forget_columns_if_other_table(&mut self, before: &Self) {
        if (self.contents, self.shape, &self.sheet, self.delimiter)
            != (before.contents, before.shape, &before.sheet, before.delimiter)
        {
            self.columns.clear();
        }
    }

    /// What the table holds, for people.
    pub fn title(&self) -> Option<&'static str> {
        Some(match self.contents? {
            Contents::Products if self.has(Role::Vendor) => "Vendors",
            Contents::Products if self.has(Role::STOCK) && !self.is_item_master() => Contents::Stock.title(),
            contents => contents.title(),
        })
    }

    pub fn has_filter_on(&self, column: usize) -> bool {
        self.filters.iter().any(|filter| filter.column == column)
    }

    /// Whether it says which products there are. A list of vendors or of stock does not.
    pub fn is_item_master(&self) -> bool {
        let describes =
            [Role::PRICE, Role::Field(Figure::Margin), Role::StandardCost, Role::PurchasePrice, Role::MakeOrBuy];
        let is_of_stock = self.has(Role::STOCK) && !describes.iter().any(|role| self.has(*role));
        self.contents == Some(Contents::Products)
            && !is_of_stock
            && !self.has(Role::Vendor)
            && !self.has(Role::Location)
    }
}
