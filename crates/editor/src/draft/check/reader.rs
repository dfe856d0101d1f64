//! Reading a draft's cells into a scenario, and validating that.

use super::components::Bill;
use super::problems::{Problem, Problems};
use crate::draft::cells::{Column, Draft, Figure, MACHINE_COLUMNS, PRODUCT_COLUMNS, Record, Setting, Spot};
use crate::numbers::{parse_percent, parse_share, read_typed};
use hedgeplan_core::Plant;
use hedgeplan_core::scenario::fields::{Shape, Slot};
use hedgeplan_core::scenario::{
    ByMachine, Correlation, DEFAULT_MARGIN_TO_HOLDING, MachineSpec, Owner, Periods, ProductHistory, ProductSpec,
    Scenario, Series, Settings,
};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Checked {
    pub scenario: Arc<Scenario>,
    pub plant: Arc<Plant>,
}

pub(super) struct Reader<'a> {
    pub draft: &'a Draft,
    pub owner: Owner,
    pub record: &'a Record,
    pub problems: Problems,
    pub bill: Bill,
}

impl Draft {
    pub fn check(&self) -> Result<Checked, Problems> {
        Checking::new(self).finish()
    }
}

/// A check that can be made a product at a time, with pauses between.
pub struct Checking<'a> {
    reader: Reader<'a>,
    /// With the products that have been read.
    scenario: Scenario,
}

impl<'a> Checking<'a> {
    pub fn new(draft: &'a Draft) -> Self {
        let mut reader = Reader {
            draft,
            owner: Owner::Scenario,
            record: &draft.plant,
            problems: Problems::default(),
            bill: Bill::default(),
        };
        Self { scenario: reader.scenario_without_products(), reader }
    }

    /// Returns whether there was one left to read.
    pub fn read_product(&mut self) -> bool {
        let reader = &mut self.reader;
        let index = self.scenario.products.len();
        let Some(record) = reader.draft.products.get(index) else { return false };
        (reader.owner, reader.record) = (Owner::Product(index), record);
        let ratio = self.scenario.margin_to_holding.filter(|ratio| *ratio > 0.0).unwrap_or(DEFAULT_MARGIN_TO_HOLDING);
        self.scenario.products.push(reader.product(index, ratio));
        true
    }

    /// Reads the products that are left, and validates the whole.
    pub fn finish(mut self) -> Result<Checked, Problems> {
        while self.read_product() {}
        let Self { mut reader, scenario } = self;
        match scenario.validate() {
            Ok(plant) if reader.problems.all().is_empty() => {
                return Ok(Checked { scenario: scenario.into(), plant: plant.into() });
            }
            Ok(_) => {}
            Err(faults) => {
                for fault in faults.0 {
                    let spot = reader.bill.spot_of(&fault).unwrap_or_else(|| reader.draft.spot_of(&fault));
                    reader.report(spot, reader.draft.in_page_words(fault, spot));
                }
            }
        }
        Err(reader.problems)
    }
}

/// Stands in for a cell that could not be read, so that validation still finds the other faults.
pub(super) const STAND_IN: f64 = 1.0;

impl Reader<'_> {
    pub(super) fn report(&mut self, spot: Spot, cause: impl Into<String>) {
        if self.problems.at(spot).is_none() {
            self.problems.push(Problem { spot, place: self.draft.describe(spot), cause: cause.into() });
        }
    }

    /// One value for each text in the row; `None` if all are blank.
    pub(super) fn each<T>(
        &mut self,
        figure: Figure,
        stand_in: impl Fn() -> T,
        read: impl Fn(&str, usize) -> Result<T, String>,
    ) -> Option<Vec<T>> {
        let row = self.record.row(figure);
        if row.iter().all(|text| text.trim().is_empty()) {
            return None;
        }
        let value = |(t, text): (usize, &String)| {
            read(text.trim(), t).unwrap_or_else(|cause| {
                self.report(Spot { owner: self.owner, figure, period: (row.len() > 1).then_some(t) }, cause);
                stand_in()
            })
        };
        Some(row.iter().enumerate().map(value).collect())
    }

    pub(super) fn series_by(
        &mut self,
        figure: Figure,
        read: impl Fn(&str, usize) -> Result<f64, String>,
    ) -> Option<Series> {
        self.each(figure, || STAND_IN, read)
            .map(|values| if values.len() == 1 { Series::All(values[0]) } else { Series::Each(values) })
    }

    /// `blank` gives the value of a blank period in a row that has others filled in.
    fn series(&mut self, figure: Figure, blank: impl Fn(usize) -> Option<f64>) -> Option<Series> {
        self.series_by(figure, |text, t| {
            if text.is_empty() { blank(t).map_or_else(|| read_typed(text), Ok) } else { read_typed(text) }
        })
    }

    pub(super) fn required(&mut self, figure: Figure, cause: &str) -> Series {
        self.series(figure, |_| None).unwrap_or_else(|| {
            self.report(Spot::new(self.owner, figure), cause);
            Series::All(STAND_IN)
        })
    }

    fn single(&mut self, figure: Figure) -> Option<f64> {
        self.series(figure, |_| None).map(|series| at(&series, 0))
    }

    fn share(&mut self, figure: Figure) -> Option<f64> {
        self.series_by(figure, |text, _| parse_share(text).map_or_else(|| read_typed(text), Ok))
            .map(|series| at(&series, 0))
    }

    fn scenario_without_products(&mut self) -> Scenario {
        let draft = self.draft;
        let count = Periods::Count(draft.periods.len());
        let periods = if count.labels() == draft.periods { count } else { Periods::Labels(draft.periods.clone()) };
        let mut scenario = Scenario::new(draft.name(Owner::Scenario), periods);
        scenario.currency = draft.plant.text(Figure::Currency, 0).trim().into();
        scenario.margin_to_holding = self.single(Figure::Ratio);
        scenario.fill_rate_target = self.share(Figure::FillTarget);
        scenario.whole_units = draft.has_whole_units();
        scenario.settings = self.settings();
        let [periods, products] = [Figure::Persistence, Figure::Togetherness].map(|figure| self.share(figure));
        scenario.correlation =
            periods.or(products).map(|_| Correlation::new(periods.unwrap_or(0.0), products.unwrap_or(0.0)));
        scenario.history = draft.history();
        scenario.sources = serde_json::from_str(draft.plant.text(Figure::Sources, 0)).ok();
        for (index, record) in draft.machines.iter().enumerate() {
            (self.owner, self.record) = (Owner::Machine(index), record);
            let mut machine = MachineSpec::new(record.text(Figure::Name, 0), Series::All(STAND_IN));
            MACHINE_COLUMNS.iter().for_each(|column| self.plain_field(column, &mut machine));
            scenario.machines.push(machine);
        }
        self.read_bill();
        scenario
    }

    fn settings(&mut self) -> Settings {
        let mut settings = Settings::default();
        for (setting, _) in Setting::ALL {
            if let Err(cause) = setting.write(&mut settings, self.record.text(Figure::Setting(setting), 0)) {
                self.report(Spot::new(Owner::Scenario, Figure::Setting(setting)), cause);
            }
        }
        settings
    }

    fn product(&mut self, index: usize, ratio: f64) -> ProductSpec {
        let record = self.record;
        let mut product = ProductSpec::new(record.text(Figure::Name, 0), self.demand());
        for column in PRODUCT_COLUMNS.iter() {
            match column.figure {
                Figure::Holding => product.holding_cost = self.holding_cost(&product, index, ratio),
                _ => self.plain_field(column, &mut product),
            }
        }
        self.machines_of(&mut product);
        product.components = self.bill.components.get(&index).cloned().unwrap_or_default();
        product.history = record.history().map(|mut history: ProductHistory| {
            history.mean = self.series(Figure::ComputedForecast, |_| None);
            history.cv = self
                .series_by(Figure::ComputedSpread, |text, _| parse_percent(text).map_or_else(|| read_typed(text), Ok));
            history
        });
        product
    }

    fn plain_field<Spec>(&mut self, column: &Column<Spec>, spec: &mut Spec) {
        let Column { figure, definition, slot } = *column;
        match slot {
            Slot::Text(access) => *(access.get_mut)(spec) = self.record.text(figure, 0).trim().into(),
            Slot::Number(access) if definition.shape == Shape::Share => *(access.get_mut)(spec) = self.share(figure),
            Slot::Number(access) => *(access.get_mut)(spec) = self.single(figure),
            Slot::Series(access) => {
                *(access.get_mut)(spec) = self.series(figure, |_| definition.gaps_are_zero.then_some(0.0))
            }
            Slot::RequiredSeries(access) => {
                *(access.get_mut)(spec) = self.required(figure, "enter how much it can do in a period")
            }
            Slot::Sparse(access) => *(access.get_mut)(spec) = self.sparse(figure),
        }
    }

    /// A blank period takes the margin divided by the ratio.
    fn holding_cost(&mut self, product: &ProductSpec, index: usize, ratio: f64) -> Option<Series> {
        // The ratio says nothing of a component without a margin, which is valued by what goes into it.
        let is_component = self.bill.used.contains(&index) || product.demand.is_none();
        let has_ratio = product.margin.is_some() || !is_component;
        let by_ratio = |t| product.margin.as_ref().map_or(1.0, |margin| at(margin, t)) / ratio;
        self.series(Figure::Holding, |t| has_ratio.then(|| by_ratio(t)))
    }

    /// Its usage or steps, and its set-up times and own plan on their machines.
    fn machines_of(&mut self, product: &mut ProductSpec) {
        let Self { record, draft, .. } = *self;
        let name = |machine| draft.name(Owner::Machine(machine)).to_owned();
        let mut steps = vec![ByMachine::default(); record.step_count()];
        for (step, machine) in record.routes() {
            let usage = self.series_by(Figure::usage(step, machine), |text, _| draft.read_usage(text, machine));
            steps[step].0.extend(usage.map(|usage| (name(machine), at(&usage, 0))));
        }
        match record.stated_steps() {
            Some(_) => product.steps = steps,
            None => product.usage = steps.remove(0),
        }
        for machine in record.machines() {
            product.setup_time.0.extend(self.single(Figure::SetupTime(machine)).map(|time| (name(machine), time)));
            let made = self.series(Figure::Own(machine), |_| Some(0.0));
            product.own_plan.0.extend(made.map(|made| (name(machine), made)));
        }
    }

    /// A blank period has no number.
    fn sparse(&mut self, figure: Figure) -> Vec<Option<f64>> {
        let read = |text: &str, _| (!text.is_empty()).then(|| read_typed(text)).transpose();
        match self.each(figure, || None, read).unwrap_or_default() {
            one if one.len() == 1 => one.repeat(self.draft.periods.len()),
            each => each,
        }
    }
}

pub(super) fn at(series: &Series, t: usize) -> f64 {
    match series {
        Series::All(value) => *value,
        Series::Each(values) => values[t],
    }
}
