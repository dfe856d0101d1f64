use super::{
    DEFAULT_MARGIN_TO_HOLDING, FORMAT_VERSION, Fault, Faults, Field, MachineSpec, Owner, ProductSpec, Scenario, Series,
    Settings, limits,
};
use crate::model::{Machine, Options, Plant, Product, Route, SafetyRule};
use std::collections::{HashMap, HashSet};

impl Scenario {
    /// Checks every field, and fills in the defaults.
    pub fn validate(&self) -> Result<Plant, Faults> {
        if let Some((field, cause)) = self.refusal() {
            return Err(Faults(vec![Fault::new(Owner::Scenario, "", field, cause)]));
        }
        let mut check = Checker { faults: Vec::new(), owner: Owner::Scenario, name: "", periods: self.periods.count() };
        let ratio = self.margin_to_holding.unwrap_or(DEFAULT_MARGIN_TO_HOLDING);
        let ratio = check.number(Field::MarginToHolding, None, ratio, Allowed::Positive);
        let fill_rate_target = check.fill_rate(self.fill_rate_target);
        let options = check.options(&self.settings, self.products.len());

        let mut seen = HashSet::new();
        let machines = (self.machines.iter().enumerate())
            .map(|(index, spec)| {
                check.enter(Owner::Machine(index), &spec.name, &mut seen);
                check.machine(spec)
            })
            .collect();
        let machine_named: HashMap<&str, usize> =
            self.machines.iter().map(|spec| spec.name.as_str()).zip(0..).collect();
        seen.clear();
        let products = (self.products.iter().enumerate())
            .map(|(index, spec)| {
                check.enter(Owner::Product(index), &spec.name, &mut seen);
                check.product(spec, index, ratio, &machine_named)
            })
            .collect();

        if !check.faults.is_empty() {
            return Err(Faults(check.faults));
        }
        Ok(Plant {
            name: self.name.clone(),
            periods: self.periods.labels(),
            machines,
            products,
            fill_rate_target,
            options,
        })
    }

    /// A fault that makes further checks pointless, or too costly.
    fn refusal(&self) -> Option<(Field, String)> {
        let periods = self.periods.count();
        if self.version != FORMAT_VERSION {
            return Some((Field::Version, Self::version_refusal(self.version.into())));
        }
        if periods == 0 {
            return Some((Field::Periods, "there must be at least one period".into()));
        }
        if self.products.is_empty() {
            return Some((Field::Products, "there must be at least one product".into()));
        }
        if let Some(cause) = limits::refusal(self.products.len(), self.machines.len(), periods) {
            let field = match () {
                _ if periods > limits::PERIODS => Field::Periods,
                _ if self.machines.len() > limits::MACHINES => Field::Machines,
                _ => Field::Products,
            };
            return Some((field, cause));
        }
        let decisions = self.products.iter().map(|product| product.usage.0.len() * periods).sum();
        let values = self.products.iter().map(|product| product.demand.discrete_values(periods)).sum();
        [
            (decisions, limits::DECISIONS, "product-machine-periods"),
            (values, limits::DISCRETE_VALUES, "discrete demand values"),
        ]
        .into_iter()
        .find(|(count, limit, _): &(usize, usize, &str)| count > limit)
        .map(|(count, limit, what)| (Field::Products, format!("{count} {what} are more than the limit of {limit}")))
    }

    /// Why a file that states this format version cannot be read.
    pub fn version_refusal(version: u64) -> String {
        if version > FORMAT_VERSION.into() {
            format!(
                "format {version} is newer than this Hedgeplan, which reads format {FORMAT_VERSION}; use a newer release"
            )
        } else {
            format!("must be {FORMAT_VERSION}, not {version}")
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Allowed {
    Any,
    NotNegative,
    Positive,
}

/// Collects faults. Each check returns a harmless stand-in for a bad value, so that one pass finds them all.
pub(super) struct Checker<'a> {
    pub faults: Vec<Fault>,
    owner: Owner,
    name: &'a str,
    pub periods: usize,
}

impl<'a> Checker<'a> {
    pub fn reject(&mut self, field: Field, period: Option<usize>, cause: impl Into<String>) {
        self.faults.push(Fault { period, ..Fault::new(self.owner, self.name, field, cause) });
    }

    fn enter(&mut self, owner: Owner, name: &'a str, seen: &mut HashSet<&'a str>) {
        (self.owner, self.name) = (owner, name);
        if name.trim().is_empty() {
            self.reject(Field::Name, None, "a name is needed");
        } else if !seen.insert(name) {
            self.reject(Field::Name, None, format!("duplicate name: \"{name}\" is already used"));
        }
    }

    pub fn number(&mut self, field: Field, period: Option<usize>, value: f64, allowed: Allowed) -> f64 {
        let cause = if !value.is_finite() {
            "must be a finite number".to_owned()
        } else if value.abs() > limits::LARGEST_NUMBER {
            format!("{value:e} is too large; the limit is {:e}", limits::LARGEST_NUMBER)
        } else if value != 0.0 && value.abs() < limits::SMALLEST_NUMBER {
            format!("{value:e} is too small; use 0, or at least {:e}", limits::SMALLEST_NUMBER)
        } else if allowed == Allowed::Positive && value <= 0.0 {
            format!("must be above 0, but is {value}")
        } else if allowed == Allowed::NotNegative && value < 0.0 {
            format!("cannot be negative, but is {value}")
        } else {
            // Adding zero turns -0 into 0.
            return value + 0.0;
        };
        self.reject(field, period, cause);
        1.0
    }

    pub fn has_a_value_per_period(&mut self, field: Field, given: usize) -> bool {
        if given != self.periods {
            let cause = format!("has {given} entries, but needs one for each of the {} periods", self.periods);
            self.reject(field, None, cause);
        }
        given == self.periods
    }

    pub fn series(&mut self, field: Field, series: &Series) -> Vec<f64> {
        match series {
            Series::All(value) => vec![self.number(field, None, *value, Allowed::NotNegative); self.periods],
            Series::Each(values) if self.has_a_value_per_period(field, values.len()) => (values.iter().zip(0..))
                .map(|(value, t)| self.number(field, Some(t), *value, Allowed::NotNegative))
                .collect(),
            Series::Each(_) => vec![1.0; self.periods],
        }
    }

    fn within(&mut self, field: Field, value: Option<f64>, low: f64, high: f64) -> Option<f64> {
        let value = value?;
        if !(low..=high).contains(&value) {
            self.reject(field, None, format!("must be between {low} and {high}, but is {value}"));
        }
        Some(value)
    }

    fn fill_rate(&mut self, target: Option<f64>) -> Option<f64> {
        if target.is_some_and(|share| !(0.0..=1.0).contains(&share)) {
            self.reject(Field::FillRateTarget, None, "must be a share from 0 to 1, such as 0.95 for 95%");
        }
        target
    }

    fn options(&mut self, settings: &Settings, products: usize) -> Options {
        let mut count = |name, value: Option<u32>, low, high| {
            self.within(Field::Setting(name), value.map(f64::from), low, high).map(|value| value as usize)
        };
        let paths = |count: usize| count.min(65_536).next_power_of_two();
        let first_sample = count("first_sample", settings.first_sample, 16.0, 65_536.0).map(paths);
        let max_sample = count("max_sample", settings.max_sample, 16.0, 65_536.0).map(paths);
        let max_steps = count("max_steps", settings.max_steps, 1.0, 1e6);
        let scoring_paths = count("scoring_paths", settings.scoring_paths, 100.0, 1e7);
        let mut share = |name, value, low, high| self.within(Field::Setting(name), value, low, high);
        let precision = share("precision", settings.precision, 1e-4, 1.0).unwrap_or(0.03);
        let tolerance = share("tolerance", settings.tolerance, 1e-6, 0.5);
        let service_level = share("safety_service_level", settings.safety_service_level, 0.5, 0.9999);
        let cover = share("safety_cover", settings.safety_cover, 0.0, limits::PERIODS as f64);
        if service_level.is_some() && cover.is_some() {
            self.reject(Field::Setting("safety_cover"), None, "give this or safety_service_level, not both");
        }
        if first_sample.zip(max_sample).is_some_and(|(first, most)| first > most) {
            self.reject(Field::Setting("max_sample"), None, "cannot be below first_sample");
        }
        let max_sample = max_sample.unwrap_or(first_sample.unwrap_or(0).max(16_384));
        Options {
            seed: settings.seed.unwrap_or(1),
            engine: settings.engine.unwrap_or_default(),
            first_sample: first_sample.unwrap_or(max_sample.min(if products * self.periods <= 200 {
                1024
            } else {
                512
            })),
            max_sample,
            precision,
            tolerance,
            max_steps,
            stop_rule: settings.stop_rule.unwrap_or_default(),
            dis_trust_region: settings.dis_trust_region.unwrap_or(true),
            scoring_paths,
            safety: service_level.map(SafetyRule::ServiceLevel).or(cover.map(SafetyRule::Cover)),
        }
    }

    fn machine(&mut self, spec: &MachineSpec) -> Machine {
        Machine {
            name: spec.name.clone(),
            capacity: self.series(Field::Capacity, &spec.capacity),
            cost: self.series(Field::Cost, spec.cost.as_ref().unwrap_or(&Series::All(0.0))),
        }
    }

    fn product(&mut self, spec: &ProductSpec, index: usize, ratio: f64, machines: &HashMap<&str, usize>) -> Product {
        let margin = self.series(Field::Margin, spec.margin.as_ref().unwrap_or(&Series::All(1.0)));
        let holding = match &spec.holding_cost {
            Some(series) => self.series(Field::HoldingCost, series),
            None => margin.iter().map(|margin| margin / ratio).collect(),
        };
        let backorder = spec.backorder_cost.as_ref().map(|series| self.series(Field::BackorderCost, series));
        let initial_stock = self.number(Field::InitialStock, None, spec.initial_stock.unwrap_or(0.0), Allowed::Any);
        if initial_stock < 0.0 && backorder.is_none() {
            let cause = "negative stock means orders are waiting, but this product's unmet demand is lost; \
                         give it a backorder cost, or use 0";
            self.reject(Field::InitialStock, None, cause);
        }
        Product {
            name: spec.name.clone(),
            stream: index as u64,
            margin,
            holding,
            backorder,
            initial_stock,
            end_value: self.number(Field::EndValue, None, spec.end_value.unwrap_or(0.0), Allowed::Any),
            fill_rate_target: self.fill_rate(spec.fill_rate_target),
            demand: self.demand(&spec.demand),
            routes: self.routes(spec, machines),
            own_plan: self.own_plan(spec),
        }
    }

    /// Runs checks whose faults concern one machine's entry.
    fn for_machine<T>(&mut self, machine: &str, checks: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.faults.len();
        let value = checks(self);
        self.faults[before..].iter_mut().for_each(|fault| fault.machine = Some(machine.to_owned()));
        value
    }

    fn routes(&mut self, spec: &ProductSpec, machines: &HashMap<&str, usize>) -> Vec<Route> {
        if spec.usage.is_empty() {
            self.reject(Field::Usage, None, "no machine can make this product; give its usage of at least one");
        }
        let mut seen = HashSet::new();
        let mut routes: Vec<Route> = (spec.usage.0.iter())
            .map(|(name, usage)| {
                self.for_machine(name, |check| {
                    let machine = machines.get(name.as_str()).copied();
                    if machine.is_none() {
                        check.reject(Field::Usage, None, "unknown machine: none in `machines` has this name");
                    } else if !seen.insert(name.as_str()) {
                        check.reject(Field::Usage, None, "this machine is listed twice");
                    }
                    Route {
                        machine: machine.unwrap_or(0),
                        usage: check.number(Field::Usage, None, *usage, Allowed::Positive),
                    }
                })
            })
            .collect();
        // The order of keys in a JSON object means nothing, so it must not change the plan.
        routes.sort_by_key(|route| route.machine);
        routes
    }

    fn own_plan(&mut self, spec: &ProductSpec) -> Vec<(String, Vec<f64>)> {
        let mut seen = HashSet::new();
        (spec.own_plan.0.iter())
            .map(|(name, quantities)| {
                self.for_machine(name, |check| {
                    if !spec.usage.0.iter().any(|(machine, _)| machine == name) {
                        check.reject(Field::OwnPlan, None, "this machine cannot make the product");
                    } else if !seen.insert(name.as_str()) {
                        check.reject(Field::OwnPlan, None, "this machine is listed twice");
                    }
                    (name.clone(), check.series(Field::OwnPlan, quantities))
                })
            })
            .collect()
    }
}
