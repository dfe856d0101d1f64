//! From a draft to a plant, or to the cells that stand in the way.

use super::cells::{Draft, Record, Spot};
use super::columns::{PRODUCT_COLUMNS, Slot};
use super::figure::{Figure, Kind, THREE_CASE_WEIGHTS};
use super::problems::{Problem, Problems, in_page_words};
use super::setting::Setting;
use crate::numbers::{parse_percent, parse_share, parse_typed};
use hedgeplan_core::Plant;
use hedgeplan_core::scenario::{
    DEFAULT_MARGIN_TO_HOLDING, DemandKind, DemandSpec, Lists, MachineSpec, Owner, Periods, ProductSpec, Scenario,
    Series, Settings,
};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Checked {
    pub scenario: Arc<Scenario>,
    pub plant: Arc<Plant>,
}

struct Reader<'a> {
    draft: &'a Draft,
    owner: Owner,
    record: &'a Record,
    problems: Problems,
}

impl Draft {
    pub fn check(&self) -> Result<Checked, Problems> {
        let mut reader =
            Reader { draft: self, owner: Owner::Scenario, record: &self.plant, problems: Problems::default() };
        let scenario = reader.scenario();
        match scenario.validate() {
            Ok(plant) if reader.problems.all().is_empty() => {
                return Ok(Checked { scenario: scenario.into(), plant: plant.into() });
            }
            Ok(_) => {}
            Err(faults) => {
                faults.0.into_iter().for_each(|fault| reader.report(self.spot_of(&fault), in_page_words(fault)))
            }
        }
        Err(reader.problems)
    }
}

/// Stands in for a cell that could not be read, so that validation still finds the other faults.
const STAND_IN: f64 = 1.0;

impl Reader<'_> {
    fn report(&mut self, spot: Spot, cause: impl Into<String>) {
        if self.problems.at(spot).is_none() {
            self.problems.push(Problem { spot, place: self.draft.describe(spot), cause: cause.into() });
        }
    }

    /// One value for each text in the row; `None` if all are blank.
    fn each<T>(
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

    fn series_by(&mut self, figure: Figure, read: impl Fn(&str, usize) -> Result<f64, String>) -> Option<Series> {
        self.each(figure, || STAND_IN, read)
            .map(|values| if values.len() == 1 { Series::All(values[0]) } else { Series::Each(values) })
    }

    /// `blank` gives the value of a blank period in a row that has others filled in.
    fn series(&mut self, figure: Figure, blank: impl Fn(usize) -> Option<f64>) -> Option<Series> {
        self.series_by(
            figure,
            |text, t| if text.is_empty() { blank(t).map_or_else(|| number(text), Ok) } else { number(text) },
        )
    }

    fn required(&mut self, figure: Figure, cause: &str) -> Series {
        self.series(figure, |_| None).unwrap_or_else(|| {
            self.report(Spot::new(self.owner, figure), cause);
            Series::All(STAND_IN)
        })
    }

    fn single(&mut self, figure: Figure) -> Option<f64> {
        self.series(figure, |_| None).map(|series| at(&series, 0))
    }

    fn share(&mut self, figure: Figure) -> Option<f64> {
        self.series_by(figure, |text, _| parse_share(text).map_or_else(|| number(text), Ok))
            .map(|series| at(&series, 0))
    }

    fn scenario(&mut self) -> Scenario {
        let draft = self.draft;
        let count = Periods::Count(draft.periods.len());
        let periods = if count.labels() == draft.periods { count } else { Periods::Labels(draft.periods.clone()) };
        let mut scenario = Scenario::new(draft.name(Owner::Scenario), periods);
        scenario.margin_to_holding = self.single(Figure::Ratio);
        scenario.fill_rate_target = self.share(Figure::FillTarget);
        scenario.settings = self.settings();
        for (index, record) in draft.machines.iter().enumerate() {
            (self.owner, self.record) = (Owner::Machine(index), record);
            let capacity = self.required(Figure::Capacity, "enter how much it can do in a period");
            let mut machine = MachineSpec::new(record.text(Figure::Name, 0), capacity);
            machine.cost = self.series(Figure::Cost, |_| Some(0.0));
            scenario.machines.push(machine);
        }
        let ratio = scenario.margin_to_holding.filter(|ratio| *ratio > 0.0).unwrap_or(DEFAULT_MARGIN_TO_HOLDING);
        for (index, record) in draft.products.iter().enumerate() {
            (self.owner, self.record) = (Owner::Product(index), record);
            scenario.products.push(self.product(ratio));
        }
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

    fn product(&mut self, ratio: f64) -> ProductSpec {
        let (record, draft) = (self.record, self.draft);
        let mut product = ProductSpec::new(record.text(Figure::Name, 0), self.demand());
        for column in &PRODUCT_COLUMNS {
            match column.slot {
                Slot::Series(_, set) => {
                    // A blank period among others has no default, unless it is a holding cost, which the ratio sets.
                    let by_ratio = |t| product.margin.as_ref().map_or(1.0, |margin| at(margin, t)) / ratio;
                    let series =
                        self.series(column.figure, |t| (column.figure == Figure::Holding).then(|| by_ratio(t)));
                    set(&mut product, series);
                }
                Slot::Number(_, set) => set(&mut product, self.single(column.figure)),
                Slot::Share(_, set) => set(&mut product, self.share(column.figure)),
            }
        }
        for machine in record.machines() {
            let name = || draft.name(Owner::Machine(machine)).to_owned();
            product.usage.0.extend(self.single(Figure::Usage(machine)).map(|usage| (name(), usage)));
            product.own_plan.0.extend(self.series(Figure::Own(machine), |_| Some(0.0)).map(|made| (name(), made)));
        }
        product
    }

    fn demand(&mut self) -> DemandSpec {
        let typed = self.record.text(Figure::Kind, 0);
        if !typed.is_empty() && Kind::parse(typed).is_none() {
            self.report(
                Spot::new(self.owner, Figure::Kind),
                format!("\"{typed}\" is not a demand type; choose one from the list"),
            );
        }
        let mut demand = DemandSpec::new(match self.record.kind() {
            Kind::LogNormal => DemandKind::LogNormal,
            Kind::Normal => DemandKind::Normal,
            Kind::Gamma => DemandKind::Gamma,
            Kind::Poisson => DemandKind::Poisson,
            Kind::ThreeCases | Kind::List => DemandKind::Discrete,
        });
        match self.record.kind() {
            Kind::List => (demand.values, demand.weights) = (self.lists(Figure::Values), self.lists(Figure::Chances)),
            Kind::ThreeCases => {
                (demand.values, demand.weights) =
                    (Some(self.three_cases()), Some(Lists::All(THREE_CASE_WEIGHTS.to_vec())))
            }
            kind => {
                let mean = self.required(Figure::Forecast, "enter the demand expected in a period");
                if kind != Kind::Poisson {
                    (demand.sd, demand.cv) = self.spread(&mean);
                }
                demand.mean = Some(mean);
            }
        }
        demand
    }

    /// A standard deviation or, if every period's is a percentage, a coefficient of variation.
    fn spread(&mut self, mean: &Series) -> (Option<Series>, Option<Series>) {
        let is_relative = self.record.row(Figure::Spread).iter().all(|text| text.trim().ends_with('%'));
        let read = |text: &str, t| {
            parse_percent(text).map_or_else(|| number(text), |cv| Ok(if is_relative { cv } else { cv * at(mean, t) }))
        };
        match self.series_by(Figure::Spread, read) {
            Some(cv) if is_relative => (None, Some(cv)),
            Some(sd) => (Some(sd), None),
            None => {
                self.report(
                    Spot::new(self.owner, Figure::Spread),
                    "enter how far demand strays from the forecast, such as 30%",
                );
                (Some(Series::All(0.0)), None)
            }
        }
    }

    fn three_cases(&mut self) -> Lists {
        let needed = [
            (Figure::Low, "enter the low case"),
            (Figure::Forecast, "enter the likely case"),
            (Figure::High, "enter the high case"),
        ];
        let before = self.problems.all().len();
        let cases = needed.map(|(figure, cause)| self.required(figure, cause));
        let (is_readable, varies) =
            (self.problems.all().len() == before, cases.iter().any(|case| matches!(case, Series::Each(_))));
        let mut three = |t: usize| {
            let values: Vec<f64> = cases.iter().map(|case| at(case, t)).collect();
            for (k, figure, cause) in [
                (0, Figure::Low, "cannot be above the likely case"),
                (1, Figure::High, "cannot be below the likely case"),
            ] {
                if is_readable && values[k] > values[k + 1] {
                    self.report(Spot { owner: self.owner, figure, period: varies.then_some(t) }, cause);
                }
            }
            values
        };
        if varies {
            Lists::Each((0..cases.iter().map(length).max().unwrap_or(1)).map(three).collect())
        } else {
            Lists::All(three(0))
        }
    }

    fn lists(&mut self, figure: Figure) -> Option<Lists> {
        // A comma is left for the numbers themselves unless a space follows it.
        let read = |text: &str, _| {
            let text = text.replace(", ", ";");
            let items = text.split(';').map(str::trim).filter(|item| !item.is_empty());
            items
                .map(|item| {
                    parse_percent(item)
                        .map_or_else(|| number(item), Ok)
                        .map_err(|cause| cause + "; separate values with ;")
                })
                .collect()
        };
        let mut lists = self.each(figure, || vec![STAND_IN], read)?;
        Some(if lists.len() == 1 { Lists::All(lists.remove(0)) } else { Lists::Each(lists) })
    }
}

fn number(text: &str) -> Result<f64, String> {
    parse_typed(text).ok_or_else(|| {
        if text.is_empty() { "a number is needed".into() } else { format!("\"{text}\" is not a number") }
    })
}

fn at(series: &Series, t: usize) -> f64 {
    match series {
        Series::All(value) => *value,
        Series::Each(values) => values[t],
    }
}

fn length(series: &Series) -> usize {
    if let Series::Each(values) = series { values.len() } else { 1 }
}
