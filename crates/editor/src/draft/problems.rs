//! The cells that keep a draft from being a plant, each with its place and cause in the page's words.

use super::cells::{Draft, Spot};
use super::columns::PRODUCT_COLUMNS;
use super::figure::{Figure, Kind};
use super::setting::Setting;
use crate::numbers::percent_text;
use hedgeplan_core::scenario::{Fault, FaultKind, Field, Owner};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Problem {
    pub spot: Spot,
    /// The cell, in words.
    pub place: String,
    pub cause: String,
}

/// Never empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Problems {
    all: Vec<Problem>,
    /// Positions in `all`, by [`slot`].
    by_owner: Vec<Vec<usize>>,
}

fn slot(owner: Owner) -> usize {
    match owner {
        Owner::Machine(index) => 2 * index + 1,
        Owner::Product(index) => 2 * index + 2,
        _ => 0,
    }
}

impl Problems {
    pub fn all(&self) -> &[Problem] {
        &self.all
    }

    pub(super) fn push(&mut self, problem: Problem) {
        let slot = slot(problem.spot.owner);
        self.by_owner.resize(self.by_owner.len().max(slot + 1), Vec::new());
        self.by_owner[slot].push(self.all.len());
        self.all.push(problem);
    }

    pub fn at(&self, spot: Spot) -> Option<&Problem> {
        let overlaps = |problem: &&Problem| {
            problem.spot.figure == spot.figure && problem.spot.period.zip(spot.period).is_none_or(|(a, b)| a == b)
        };
        self.by_owner.get(slot(spot.owner))?.iter().map(|index| &self.all[*index]).find(overlaps)
    }
}

impl From<Problems> for hedgeplan_formats::ReadError {
    fn from(problems: Problems) -> Self {
        Self(
            problems
                .all
                .iter()
                .take(10)
                .map(|problem| format!("{}: {}", problem.place, problem.cause))
                .collect::<Vec<_>>()
                .join("\n"),
        )
    }
}

impl Draft {
    pub(super) fn spot_of(&self, fault: &Fault) -> Spot {
        let machine = (0..self.machines.len())
            .find(|k| Some(self.name(Owner::Machine(*k))) == fault.machine.as_deref())
            .unwrap_or(0);
        let is_three_cases = matches!(fault.owner, Owner::Product(index) if self.kind(index) == Kind::ThreeCases);
        let figure = match fault.field {
            Field::MarginToHolding => Figure::Ratio,
            Field::Capacity => Figure::Capacity,
            Field::Cost => Figure::Cost,
            Field::Usage => Figure::Usage(machine),
            Field::OwnPlan => Figure::Own(machine),
            Field::Mean => Figure::Forecast,
            Field::Sd | Field::Cv => Figure::Spread,
            Field::Values if is_three_cases => Figure::Low,
            Field::Values => Figure::Values,
            Field::Weights => Figure::Chances,
            Field::Setting(name) => {
                Setting::ALL.iter().find(|each| each.1 == name).map_or(Figure::Name, |each| Figure::Setting(each.0))
            }
            Field::Name => Figure::Name,
            Field::PeriodCorrelation => Figure::Persistence,
            Field::ProductCorrelation => Figure::Togetherness,
            Field::History => Figure::History,
            field => PRODUCT_COLUMNS.iter().find(|own| own.field == field).map_or(Figure::Label, |own| own.figure),
        };
        Spot { owner: fault.owner, figure, period: fault.period }
    }

    /// "Bread, Capacity, period May".
    pub fn describe(&self, spot: Spot) -> String {
        let named = |owner: Owner| match (owner, self.name(owner).trim()) {
            (Owner::Product(index), "") => format!("Product {}", index + 1),
            (Owner::Machine(index), "") => format!("Machine {}", index + 1),
            (_, name) => name.to_owned(),
        };
        let figure = match spot.figure {
            Figure::Usage(k) | Figure::Own(k) if k < self.machines.len() => {
                format!("{} on {}", spot.figure.title(), named(Owner::Machine(k)))
            }
            Figure::Label if spot.period.is_none() => "Plant".into(),
            Figure::Label => return format!("Name of period {}", spot.period.unwrap_or(0) + 1),
            figure => figure.title().into(),
        };
        let period = spot.period.and_then(|t| self.periods.get(t)).map(|label| format!("period {label}"));
        [(spot.owner != Owner::Scenario).then(|| named(spot.owner)), Some(figure), period]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(", ")
    }
}

/// Where the core's own words speak of JSON, or of shares that the page shows as percentages.
pub(super) fn in_page_words(fault: Fault) -> String {
    match (fault.field, &fault.kind) {
        (_, FaultKind::NotAShare) => "must be from 0% to 100%".into(),
        (Field::Setting("safety_service_level"), FaultKind::OutOfRange { low, high, .. }) => {
            format!("must be from {} to {}", percent_text(*low), percent_text(*high))
        }
        (_, FaultKind::NotACorrelation(_)) => "must be from 0% to below 100%".into(),
        (_, FaultKind::TwoSafetyRules) => "give this or a service level, not both".into(),
        (_, FaultKind::NoMachine) => "no machine makes this product yet; enter its usage under at least one".into(),
        (Field::Usage, FaultKind::NotPositive(_)) => {
            format!("{}; leave it blank if this machine cannot make it", fault.cause)
        }
        _ => fault.cause,
    }
}
