//! The cells that keep a draft from being a plant, each with its place and cause in the page's words.

use crate::draft::cells::{Draft, Figure, Kind, Mention, Setting, Spot};
use crate::numbers::percent_text;
use hedgeplan_core::scenario::fields::Feature;
use hedgeplan_core::scenario::{Fault, FaultKind, Field, Owner};
use hedgeplan_report::figures::{period_name, quantity};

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

/// Interleaves machines, products and lines of the bill of materials.
fn slot(spot: Spot) -> usize {
    match (spot.owner, spot.figure.line()) {
        (Owner::Machine(index), _) => 3 * index + 1,
        (Owner::Product(index), _) => 3 * index + 2,
        (_, Some(line)) => 3 * line + 3,
        _ => 0,
    }
}

impl Problems {
    pub fn all(&self) -> &[Problem] {
        &self.all
    }

    pub(super) fn push(&mut self, problem: Problem) {
        let slot = slot(problem.spot);
        self.by_owner.resize(self.by_owner.len().max(slot + 1), Vec::new());
        self.by_owner[slot].push(self.all.len());
        self.all.push(problem);
    }

    pub fn at(&self, spot: Spot) -> Option<&Problem> {
        let overlaps = |problem: &&Problem| {
            problem.spot.figure == spot.figure && problem.spot.period.zip(spot.period).is_none_or(|(a, b)| a == b)
        };
        self.by_owner.get(slot(spot))?.iter().map(|index| &self.all[*index]).find(overlaps)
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
            .or_else(|| self.first_planned_machine(fault))
            .unwrap_or(0);
        let is_three_cases = matches!(fault.owner, Owner::Product(index) if self.kind(index) == Kind::ThreeCases);
        let figure = match fault.field {
            Field::MarginToHolding => Figure::Ratio,
            Field::Currency => Figure::Currency,
            Field::Usage if fault.kind == FaultKind::NoMachine && self.seems_bought(fault.owner) => Figure::UnitCost,
            Field::Usage | Field::Steps => Figure::usage(fault.step.unwrap_or(0), machine),
            Field::SetupTime => Figure::SetupTime(machine),
            // The column is hidden, so the multiple can only be that of whole units.
            Field::LotMultiple if !self.shows(Feature::LotSizes) => {
                return Spot::new(Owner::Scenario, Figure::WholeUnits);
            }
            Field::Demand | Field::Kind => Figure::Kind,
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
            field => Figure::of(field).unwrap_or(Figure::Label),
        };
        Spot { owner: fault.owner, figure, period: fault.period }
    }

    /// In the step that a fault is in, the first machine that has an own plan.
    fn first_planned_machine(&self, fault: &Fault) -> Option<usize> {
        let (Owner::Product(product), Field::OwnPlan) = (fault.owner, fault.field) else { return None };
        let record = &self.products[product];
        let is_planned =
            |&(step, k): &(usize, usize)| Some(step) == fault.step && !record.row(Figure::Own(k)).is_empty();
        record.routes().find(is_planned).map(|(_, machine)| machine)
    }

    /// Whether a product with neither a machine nor a unit cost more likely lacks the cost.
    fn seems_bought(&self, owner: Owner) -> bool {
        let Owner::Product(product) = owner else { return false };
        let is_material = || {
            self.kind(product) == Kind::None && self.bill.iter().all(|line| line.parent != Mention::Product(product))
        };
        (self.machines.is_empty() || is_material()) && self.shows(Feature::Materials)
    }

    fn describe_line(&self, figure: Figure, line: usize) -> String {
        let [parent, component] =
            [Figure::Parent(line), Figure::Component(line)].map(|cell| self.text_in_bill(cell).unwrap_or("").trim());
        match figure {
            Figure::Component(_) if !parent.is_empty() => format!("{parent}, Component in line {}", line + 1),
            Figure::Quantity(_) if !parent.is_empty() && !component.is_empty() => {
                format!("{parent}, Quantity of {component}")
            }
            _ => format!("Bill of materials, {} in line {}", figure.title(), line + 1),
        }
    }

    /// "Bread, Capacity, period May".
    pub fn describe(&self, spot: Spot) -> String {
        if let Some(line) = spot.figure.line() {
            return self.describe_line(spot.figure, line);
        }
        let named = |owner: Owner| match (owner, self.name(owner).trim()) {
            (Owner::Product(index), "") => format!("Product {}", index + 1),
            (Owner::Machine(index), "") => format!("Machine {}", index + 1),
            (_, name) => name.to_owned(),
        };
        let has_steps = matches!(spot.owner, Owner::Product(product) if self.step_count(product) > 1);
        let step = spot.figure.route().filter(|_| has_steps).map(|(step, _)| format!("step {}", step + 1));
        let figure = match (spot.figure, spot.figure.machine()) {
            (figure, Some(k)) if k < self.machines.len() => {
                format!("{} on {}", figure.title(), named(Owner::Machine(k)))
            }
            (Figure::Label, _) if spot.period.is_none() => "Plant".into(),
            (Figure::Label, _) => return format!("Name of period {}", spot.period.unwrap_or(0) + 1),
            (figure, _) => figure.title().into(),
        };
        let period = spot.period.and_then(|t| self.periods.get(t)).map(|label| format!("period {label}"));
        [(spot.owner != Owner::Scenario).then(|| named(spot.owner)), step, Some(figure), period]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// Where the core's own words speak of JSON, of periods by number, or of shares that the page shows as percentages.
    pub(super) fn in_page_words(&self, fault: Fault, spot: Spot) -> String {
        match (fault.field, &fault.kind) {
            (_, FaultKind::NotAShare) => "must be from 0% to 100%".into(),
            (Field::Setting("safety_service_level"), FaultKind::OutOfRange { low, high, .. }) => {
                format!("must be from {} to {}", percent_text(*low), percent_text(*high))
            }
            (_, FaultKind::NotACorrelation(_)) => "must be from 0% to below 100%".into(),
            (_, FaultKind::TwoSafetyRules) => "give this or a service level, not both".into(),
            (_, FaultKind::NoMachine) if self.shows(Feature::Materials) => {
                "enter its unit cost if it is bought, or its usage of a machine if it is made".into()
            }
            (_, FaultKind::NoMachine) => "no machine makes this product yet; enter its usage under at least one".into(),
            (_, FaultKind::EmptyStep) => {
                "no machine does this step yet; enter its usage under one, or remove the step".into()
            }
            (_, FaultKind::NotAYield(_)) => "must be above 0% and at most 100%".into(),
            (_, FaultKind::NoUse) => {
                "nothing needs this product; give it demand or firm orders, or make it a component of another".into()
            }
            (_, FaultKind::LockLacksCapacity { machine, period, missing, .. }) => format!(
                "this lock cannot be met: \"{machine}\" is {} short of capacity in {}",
                quantity(*missing),
                period_name(&self.periods[*period])
            ),
            (_, FaultKind::LockLacksComponent { component, period, missing, .. }) => format!(
                "this lock cannot be met: \"{component}\" is {} short in {}, and no more can arrive by then",
                quantity(*missing),
                period_name(&self.periods[*period])
            ),
            (_, FaultKind::LotTooLarge { most, .. }) if spot.figure == Figure::WholeUnits => {
                format!("the machines of \"{}\" can make at most {most} of a unit in a period", fault.owner_name)
            }
            (Field::Usage | Field::Steps, FaultKind::NotPositive(_)) => {
                format!("{}; leave it blank if this machine cannot make it", fault.cause)
            }
            _ => fault.cause,
        }
    }
}
