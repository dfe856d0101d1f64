//! From a scenario to the cells of a draft.

use super::cells::{
    Column, Draft, Figure, Kind, Line, MACHINE_COLUMNS, Mention, PRODUCT_COLUMNS, Record, Setting, THREE_CASE_WEIGHTS,
};
use crate::numbers::percent_text;
use hedgeplan_core::scenario::fields::{Shape, Slot};
use hedgeplan_core::scenario::{
    Correlation, DemandKind, DemandSpec, Fault, FaultKind, History, Lists, ProductHistory, ProductSpec, Scenario,
    Series,
};
use std::collections::HashMap;
use std::sync::Arc;

fn row(series: Option<&Series>, text: fn(f64) -> String) -> Vec<String> {
    match series {
        None => Vec::new(),
        Some(Series::All(value)) => vec![text(*value)],
        Some(Series::Each(values)) => values.iter().copied().map(text).collect(),
    }
}

fn plain(value: f64) -> String {
    value.to_string()
}

fn lists(lists: Option<&Lists>) -> Vec<&Vec<f64>> {
    match lists {
        None => Vec::new(),
        Some(Lists::All(list)) => vec![list],
        Some(Lists::Each(lists)) => lists.iter().collect(),
    }
}

impl Record {
    fn with_number(self, figure: Figure, value: Option<f64>, text: fn(f64) -> String) -> Self {
        self.with(figure, value.map(text).unwrap_or_default())
    }

    fn of_plain_fields<Spec>(name: &str, spec: &Spec, columns: &[Column<Spec>]) -> Self {
        let mut record = Self::default().with(Figure::Name, name);
        columns.iter().for_each(|column| record.put(column.figure, plain_field(column, spec)));
        record
    }
}

fn plain_field<Spec>(column: &Column<Spec>, spec: &Spec) -> Vec<String> {
    let shape = column.definition.shape;
    let text = if shape == Shape::Share { percent_text } else { plain };
    match column.slot {
        Slot::Text(access) => vec![(access.get)(spec).clone()],
        Slot::Number(access) => (access.get)(spec).map(text).into_iter().collect(),
        Slot::Series(access) if shape == Shape::Dated => without_zeros(row((access.get)(spec).as_ref(), text)),
        Slot::Series(access) => row((access.get)(spec).as_ref(), text),
        Slot::RequiredSeries(access) => row(Some((access.get)(spec)), text),
        Slot::Sparse(access) => (access.get)(spec).iter().map(|value| value.map(text).unwrap_or_default()).collect(),
    }
}

/// The few periods that have an order stand out among blanks.
fn without_zeros(mut row: Vec<String>) -> Vec<String> {
    if row.iter().any(|text| text != "0") {
        row.iter_mut().filter(|text| *text == "0").for_each(String::clear);
    }
    row
}

/// The cells that state this demand. Those that it does not use come back empty.
pub fn demand_cells(demand: &DemandSpec) -> Vec<(Figure, Vec<String>)> {
    let values = lists(demand.values.as_ref());
    let is_three_cases = demand.weights == Some(Lists::All(THREE_CASE_WEIGHTS.to_vec()))
        && values.iter().all(|list| list.len() == 3 && list.is_sorted());
    let kind = match demand.kind {
        DemandKind::Discrete if is_three_cases => Kind::ThreeCases,
        DemandKind::Discrete => Kind::List,
        DemandKind::Gamma => Kind::Gamma,
        DemandKind::Normal => Kind::Normal,
        DemandKind::Poisson => Kind::Poisson,
        DemandKind::None => Kind::None,
        _ => Kind::LogNormal,
    };
    let case = |k: usize| values.iter().filter(|_| is_three_cases).map(|list| plain(list[k])).collect();
    let listed = |lists: &[&Vec<f64>]| {
        lists
            .iter()
            .filter(|_| !is_three_cases)
            .map(|list| list.iter().copied().map(plain).collect::<Vec<_>>().join("; "))
            .collect()
    };
    vec![
        (Figure::Kind, vec![if kind == Kind::LogNormal { "" } else { kind.title() }.to_owned()]),
        (Figure::Forecast, if is_three_cases { case(1) } else { row(demand.mean.as_ref(), plain) }),
        (Figure::Spread, [row(demand.sd.as_ref(), plain), row(demand.cv.as_ref(), percent_text)].concat()),
        (Figure::ListMean, Vec::new()),
        (Figure::Low, case(0)),
        (Figure::High, case(2)),
        (Figure::Values, listed(&values)),
        (Figure::Chances, listed(&lists(demand.weights.as_ref()))),
    ]
}

type Cells = Vec<(Figure, Vec<String>)>;

fn as_json(value: Option<&impl serde::Serialize>) -> Vec<String> {
    value.and_then(|value| serde_json::to_string(value).ok()).into_iter().collect()
}

pub fn plant_history_cells(history: Option<&History>, correlation: Option<Correlation>) -> Cells {
    let share = |value: Option<f64>| value.map(percent_text).into_iter().collect();
    vec![
        (Figure::History, as_json(history)),
        (Figure::Persistence, share(correlation.map(|correlation| correlation.periods))),
        (Figure::Togetherness, share(correlation.map(|correlation| correlation.products))),
    ]
}

pub fn product_history_cells(history: Option<&ProductHistory>) -> Cells {
    let mut rest = history.cloned();
    let (mean, cv) = rest.as_mut().map(|rest| (rest.mean.take(), rest.cv.take())).unwrap_or_default();
    vec![
        (Figure::History, as_json(rest.as_ref())),
        (Figure::ComputedForecast, row(mean.as_ref(), plain)),
        (Figure::ComputedSpread, row(cv.as_ref(), percent_text)),
    ]
}

fn product(spec: &ProductSpec, machines: &HashMap<&str, usize>) -> Record {
    let mut record = Record::of_plain_fields(&spec.name, spec, &PRODUCT_COLUMNS);
    record.put_all(demand_cells(&spec.demand));
    record.put_all(product_history_cells(spec.history.as_ref()));
    if !spec.steps.is_empty() {
        record.put(Figure::StepCount, vec![spec.steps.len().to_string()]);
    }
    for (step, usage) in spec.all_steps().iter().enumerate() {
        for (machine, usage) in usage.0.iter().filter_map(|(name, usage)| Some((machines.get(name.as_str())?, usage))) {
            record.put(Figure::usage(step, *machine), vec![plain(*usage)]);
        }
    }
    for (machine, time) in
        spec.setup_time.0.iter().filter_map(|(name, time)| Some((machines.get(name.as_str())?, time)))
    {
        record.put(Figure::SetupTime(*machine), vec![plain(*time)]);
    }
    for (machine, made) in spec.own_plan.0.iter().filter_map(|(name, made)| Some((machines.get(name.as_str())?, made)))
    {
        record.put(Figure::Own(*machine), row(Some(made), plain));
    }
    record
}

fn bill(products: &[ProductSpec]) -> Vec<Arc<Line>> {
    let positions: HashMap<&str, usize> = products.iter().map(|product| product.name.as_str()).zip(0..).collect();
    let line = |parent: usize, (name, quantity): &(String, f64)| Line {
        parent: Mention::Product(parent),
        component: positions.get(name.as_str()).map_or_else(|| Mention::Typed(name.clone()), |i| Mention::Product(*i)),
        quantity: plain(*quantity),
    };
    let components =
        products.iter().enumerate().flat_map(|(i, product)| product.components.0.iter().map(move |entry| (i, entry)));
    components.map(|(parent, component)| Arc::new(line(parent, component))).collect()
}

impl TryFrom<&Scenario> for Draft {
    type Error = hedgeplan_formats::ReadError;

    /// Only a valid scenario has a place for everything in it. But an unknown component has a cell, and is flagged there.
    fn try_from(scenario: &Scenario) -> Result<Self, Self::Error> {
        let has_a_cell = |fault: &Fault| fault.kind == FaultKind::UnknownComponent;
        if let Some(faults) = scenario.validate().err().filter(|faults| !faults.0.iter().all(has_a_cell)) {
            return Err(faults.into());
        }
        let mut plant = (Record::default().with(Figure::Name, &scenario.name))
            .with(Figure::Currency, &scenario.currency)
            .with_number(Figure::Ratio, scenario.margin_to_holding, plain)
            .with_number(Figure::FillTarget, scenario.fill_rate_target, percent_text);
        for (setting, _) in Setting::ALL {
            plant = plant.with(Figure::Setting(setting), setting.text(&scenario.settings));
        }
        plant.put(Figure::Sources, as_json(scenario.sources.as_ref()));
        plant.switch(Figure::WholeUnits, scenario.whole_units);
        plant.put_all(plant_history_cells(scenario.history.as_ref(), scenario.correlation));
        let positions = scenario.machines.iter().map(|machine| machine.name.as_str()).zip(0..).collect();
        let machines =
            scenario.machines.iter().map(|spec| Arc::new(Record::of_plain_fields(&spec.name, spec, &MACHINE_COLUMNS)));
        let products = scenario.products.iter().map(|spec| Arc::new(product(spec, &positions))).collect();
        Ok(Self {
            periods: scenario.periods.labels(),
            plant: plant.into(),
            machines: machines.collect(),
            products,
            bill: bill(&scenario.products),
        })
    }
}
