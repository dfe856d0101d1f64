//! The scenario as a whole, its machines and its products.

use super::checker::{Allowed, Checker, without_negative_zero};
use super::{lots, network};
use crate::demand::Correlation;
use crate::model::{Lots, Machine, Plant, Product};
use crate::scenario::fault::{Fault, Faults};
use crate::scenario::fault_kind::{Counted, FaultKind};
use crate::scenario::field::{Field, Owner};
use crate::scenario::fields::{FILL_RATE_TARGET, OF_MACHINES, OF_PRODUCTS};
use crate::scenario::limits;
use crate::scenario::shapes::Series;
use crate::scenario::spec::{DEFAULT_MARGIN_TO_HOLDING, FORMAT_VERSION, MachineSpec, ProductSpec, Scenario};
use std::collections::{HashMap, HashSet};

impl Scenario {
    /// Checks every field, and fills in the defaults.
    pub fn validate(&self) -> Result<Plant, Faults> {
        if let Some((field, kind)) = self.refusal() {
            return Err(Faults(vec![Fault::of_kind(Owner::Scenario, "", field, kind)]));
        }
        let mut check = Checker::new(self.periods.count());
        let ratio = self.margin_to_holding.unwrap_or(DEFAULT_MARGIN_TO_HOLDING);
        let ratio = check.number(Field::MarginToHolding, None, ratio, Allowed::Positive);
        let fill_rate_target = self.fill_rate_target.map(|target| check.in_range(&FILL_RATE_TARGET, None, target));
        let correlation = check.correlation(self.correlation.unwrap_or_default());
        let currency = check.label(Field::Currency, &self.currency, limits::LONGEST_CURRENCY);
        let options = check.options(&self.settings, self.products.len());

        self.history.iter().for_each(|history| check.history(history));

        let mut seen = HashSet::new();
        let machines = (self.machines.iter().enumerate())
            .map(|(index, spec)| {
                check.enter(Owner::Machine(index), &spec.name, &mut seen);
                let spec = check.plain_fields(spec, OF_MACHINES);
                check.machine(&spec)
            })
            .collect();
        let machine_named: HashMap<&str, usize> =
            self.machines.iter().map(|spec| spec.name.as_str()).zip(0..).collect();
        let product_named: HashMap<&str, usize> =
            self.products.iter().map(|spec| spec.name.as_str()).zip(0..).collect();
        seen.clear();
        let products = (self.products.iter().enumerate())
            .map(|(index, spec)| {
                check.enter(Owner::Product(index), &spec.name, &mut seen);
                spec.history.iter().for_each(|history| check.product_history(history, self.history.as_ref()));
                let spec = &*check.plain_fields(spec, OF_PRODUCTS);
                let lots = check.lots(spec, self.whole_units, &machine_named);
                Product { lots, ..check.product(spec, index, ratio, [&machine_named, &product_named]) }
            })
            .collect();

        let mut plant = Plant {
            name: self.name.clone(),
            currency,
            periods: self.periods.labels(),
            machines,
            products,
            fill_rate_target,
            correlation,
            options,
        };
        let mut faults = [check.faults, network::faults_in_links(&plant, &self.products)].concat();
        if faults.is_empty() {
            faults = lots::faults_in_lots(&plant);
        }
        if faults.is_empty() && plant.has_stages() {
            network::value_components(&mut plant, &self.products, ratio);
            faults = network::faults_in_figures(&plant);
        }
        if faults.is_empty() { Ok(plant) } else { Err(Faults(faults)) }
    }

    /// A fault that makes further checks pointless, or too costly.
    fn refusal(&self) -> Option<(Field, FaultKind)> {
        let periods = self.periods.count();
        if self.version != FORMAT_VERSION {
            return Some((Field::Version, unsupported(self.version.into())));
        }
        if periods == 0 {
            return Some((Field::Periods, FaultKind::NoPeriods));
        }
        if self.products.is_empty() {
            return Some((Field::Products, FaultKind::NoProducts));
        }
        if let Some(kind) = limits::excess(self.products.len(), self.machines.len(), periods) {
            let field = match () {
                _ if periods > limits::PERIODS => Field::Periods,
                _ if self.machines.len() > limits::MACHINES => Field::Machines,
                _ => Field::Products,
            };
            return Some((field, kind));
        }
        let steps = self.products.iter().flat_map(ProductSpec::all_steps);
        let decisions = steps.map(|step| step.0.len() * periods).sum();
        let links = self.products.iter().map(|product| product.components.0.len()).sum();
        let values = self.products.iter().map(|product| product.demand.discrete_values(periods)).sum();
        let excess = limits::over(Counted::Decisions, decisions, limits::DECISIONS).or(limits::over(
            Counted::DiscreteValues,
            values,
            limits::DISCRETE_VALUES,
        ));
        let past = self.history.as_ref().map_or(0, |history| history.periods.len().saturating_mul(self.products.len()));
        excess
            .or(limits::over(Counted::Links, links, limits::LINKS))
            .or(limits::over(Counted::HistoryValues, past, limits::HISTORY_VALUES))
            .map(|kind| (Field::Products, kind))
    }

    /// Why a file that states this format version cannot be read.
    pub fn version_refusal(version: u64) -> String {
        unsupported(version).to_string()
    }
}

fn unsupported(version: u64) -> FaultKind {
    FaultKind::UnsupportedVersion { version, supported: FORMAT_VERSION }
}

impl Checker<'_> {
    fn correlation(&mut self, correlation: Correlation) -> Correlation {
        let Correlation { periods, products } = correlation;
        for (field, value) in [(Field::PeriodCorrelation, periods), (Field::ProductCorrelation, products)] {
            if !(0.0..1.0).contains(&value) {
                self.reject(field, None, FaultKind::NotACorrelation(value));
            }
        }
        correlation
    }

    /// Its plain fields have been checked.
    fn machine(&self, spec: &MachineSpec) -> Machine {
        let zero = Series::All(0.0);
        let overtime = self.by_period_unless_zero(spec.overtime.as_ref());
        let mut overtime_cost = self.by_period(spec.overtime_cost.as_ref().unwrap_or(&zero));
        overtime_cost.truncate(overtime.len());
        Machine {
            name: spec.name.clone(),
            capacity: self.by_period(&spec.capacity),
            unit: spec.unit.trim().to_owned(),
            cost: self.by_period(spec.cost.as_ref().unwrap_or(&zero)),
            overtime,
            overtime_cost,
        }
    }

    /// Its plain fields have been checked. `named` finds machines, and products.
    fn product(&mut self, spec: &ProductSpec, index: usize, ratio: f64, named: [&HashMap<&str, usize>; 2]) -> Product {
        let margin = self.by_period(spec.margin.as_ref().unwrap_or(&Series::All(1.0)));
        let holding = match &spec.holding_cost {
            Some(series) => self.by_period(series),
            None => margin.iter().map(|margin| margin / ratio).collect(),
        };
        let backorder = spec.backorder_cost.as_ref().map(|series| self.by_period(series));
        let initial_stock = spec.initial_stock.map_or(0.0, without_negative_zero);
        if initial_stock < 0.0 && backorder.is_none() {
            self.reject(Field::InitialStock, None, FaultKind::BacklogWithLostSales);
        }
        let mut product = Product {
            name: spec.name.clone(),
            family: spec.family.trim().to_owned(),
            description: spec.description.trim().to_owned(),
            unit: spec.unit.trim().to_owned(),
            stream: index as u64,
            margin,
            holding,
            backorder,
            initial_stock,
            end_value: spec.end_value.map_or(0.0, without_negative_zero),
            fill_rate_target: spec.fill_rate_target,
            demand: self.demand(&spec.demand),
            routes: self.routes(spec, named[0]),
            sourcing: self.sourcing(spec, named[1]),
            lots: Lots::default(),
            firm_orders: self.by_period_unless_zero(spec.firm_orders.as_ref()),
            own_plan: self.own_plan(spec),
            own_starts: Vec::new(),
            stock_value: None,
            closed_runs: Vec::new(),
        };
        product.own_starts = self.own_starts(spec, &product.own_plan);
        product
    }
}
