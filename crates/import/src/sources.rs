//! What a scenario remembers of the tables that it was read from. Scenario files and workbooks store this as JSON, so
//! later releases must go on reading it.

use crate::contents::Contents;
use crate::mapping::{Column, Mapping};
use crate::role::{Role, Unit};
use hedgeplan_core::scenario::Owner;
use hedgeplan_editor::draft::{Draft, Figure, Spot};
use hedgeplan_editor::names::folded;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

const KEPT_AT: Spot = Spot { owner: Owner::Scenario, figure: Figure::Sources, period: None };

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Sources {
    pub tables: Vec<Source>,
    /// Products that the planner has retired or not taken on, though the tables may go on listing them.
    pub passed_over: BTreeSet<String>,
}

/// By product, and then by the period's label. Stock has one entry, under [`ON_HAND`].
pub type Quantities = BTreeMap<String, BTreeMap<String, f64>>;
pub const ON_HAND: &str = "on hand";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Source {
    /// Of the file, and any sheet. It only decides between sources that have the same headings.
    pub name: String,
    /// All but those that run across, which change from week to week.
    pub columns: Vec<KeptColumn>,
    /// The products or machines that ran across. Periods are not listed.
    pub across: Vec<String>,
    pub has_periods_across: bool,
    /// Without its `columns`. Its filters and `apart` count among those above.
    pub mapping: Mapping,
    /// By heading: the product or machine that each of that column's codes stands for.
    pub codes: BTreeMap<String, BTreeMap<String, String>>,
    /// By product, where that is not the unit of its stock.
    pub purchase_units: BTreeMap<String, String>,
    /// Those that it listed, to tell when one vanishes.
    pub products: BTreeSet<String>,
    /// Its stock or orders, which still count when only another source of them is fresh.
    pub quantities: Quantities,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct KeptColumn {
    pub heading: String,
    pub role: Role,
    #[serde(default)]
    pub unit: Option<Unit>,
    #[serde(default)]
    pub per: Option<f64>,
}

impl KeptColumn {
    pub fn column(&self) -> Column {
        Column { role: self.role, unit: self.unit, per: self.per }
    }
}

impl Source {
    pub fn contents(&self) -> Option<Contents> {
        self.mapping.contents
    }

    pub fn has(&self, role: Role) -> bool {
        self.columns.iter().any(|column| column.role == role)
    }

    pub fn is_item_master(&self) -> bool {
        let mut mapping = Mapping { contents: self.contents(), ..Mapping::default() };
        mapping.columns = self.columns.iter().map(KeptColumn::column).enumerate().collect();
        mapping.is_item_master()
    }

    /// Whether a product that it no longer lists has vanished.
    pub fn lists_products(&self) -> bool {
        self.is_item_master() || self.contents().is_some_and(Contents::is_demand)
    }

    /// Takes in another file of the same export.
    pub fn absorb(&mut self, other: Self) {
        self.mapping.replaces = self.mapping.replaces.or(other.mapping.replaces);
        self.products.extend(other.products);
        self.purchase_units.extend(other.purchase_units);
        other.codes.into_iter().for_each(|(heading, codes)| self.codes.entry(heading).or_default().extend(codes));
        for (product, quantities) in other.quantities {
            let totals = self.quantities.entry(product).or_default();
            quantities.into_iter().for_each(|(label, quantity)| *totals.entry(label).or_default() += quantity);
        }
    }

    pub fn runs_across(&self) -> bool {
        self.has_periods_across || !self.across.is_empty()
    }

    /// The figure that it has for every product, so that what it does not list is zero.
    pub fn snapshot(&self) -> Option<Figure> {
        match self.contents()? {
            Contents::Receipts => Some(Figure::Receipts),
            Contents::FirmOrders => Some(Figure::FirmOrders),
            _ => self.has(Role::STOCK).then_some(Figure::Stock),
        }
    }

    /// Whether a file has its name, but for any date or number.
    pub fn is_named_like(&self, name: &str) -> bool {
        words_of(&self.name) == words_of(name)
    }

    pub fn words_shared_with(&self, name: &str) -> usize {
        words_of(&self.name).intersection(&words_of(name)).count()
    }

    /// Whether the two are the same export, of different days.
    pub fn is_same_table(&self, other: &Self) -> bool {
        let headings = |source: &Self| {
            let fixed = source.columns.iter().filter(|column| column.role != Role::Unused || !source.runs_across());
            BTreeSet::from_iter(fixed.map(|column| folded(&column.heading)))
        };
        self.contents() == other.contents()
            && self.runs_across() == other.runs_across()
            && headings(self) == headings(other)
    }
}

impl Sources {
    pub fn are_kept_in(draft: &Draft) -> bool {
        !draft.text(KEPT_AT).is_empty()
    }

    /// What cannot be understood, as from a later release, is forgotten. Its tables are then asked about again.
    pub fn of(draft: &Draft) -> Self {
        let Ok(mut stored) = serde_json::from_str::<Value>(draft.text(KEPT_AT)) else { return Self::default() };
        let tables = match stored.get_mut("tables").map(Value::take) {
            Some(Value::Array(tables)) => tables,
            _ => Vec::new(),
        };
        let passed_over = stored.get_mut("passed_over").map(Value::take).unwrap_or_default();
        Self {
            tables: tables.into_iter().filter_map(|table| serde_json::from_value(table).ok()).collect(),
            passed_over: serde_json::from_value(passed_over).unwrap_or_default(),
        }
    }

    pub fn keep_in(&self, draft: &mut Draft) {
        let mut stored = serde_json::to_value(self).unwrap_or_default();
        drop_unset(&mut stored);
        draft.set(KEPT_AT, &stored.to_string());
    }

    /// In place of any earlier reading of the same table.
    pub fn remember(&mut self, source: Source) {
        match self.tables.iter_mut().find(|kept| kept.is_same_table(&source)) {
            Some(kept) => *kept = source,
            None => self.tables.push(source),
        }
    }
}

/// A file's name without its folder.
pub fn base_name(name: &str) -> &str {
    name.rsplit(['/', '\\']).next().unwrap_or(name)
}

/// Of a file's name, without its folder.
fn words_of(name: &str) -> BTreeSet<String> {
    base_name(name).split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty()).map(folded).collect()
}

/// A mapping has some thirty settings, of which a table needs a few.
fn drop_unset(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(drop_unset),
        Value::Object(fields) => {
            fields.values_mut().for_each(drop_unset);
            let is_empty = |field: &Value| {
                field.is_null()
                    || field.as_array().is_some_and(Vec::is_empty)
                    || field.as_object().is_some_and(serde_json::Map::is_empty)
            };
            // A filter that leaves out nothing still overrules the one that would be proposed.
            fields.retain(|name, field| name == "values" || !is_empty(field));
        }
        _ => {}
    }
}
