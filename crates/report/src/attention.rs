//! Each risk of a plan in a planner's words, with its cause and a remedy.

use crate::figures::{decimals_for, fixed, money, one_more, percent, period_name, quantity, some_names};
use crate::periods::listed;
use crate::risks::{self, Kind, Risk};
use crate::table::{Cell, Table};
use hedgeplan_core::insight::Shortage;
use hedgeplan_core::{Method, MethodResult, Product, Report, Route};

/// A product that gets less than this share of its demand from a full machine is being passed over, and not just trimmed.
const STARVED: f64 = 0.5;
/// Another plan is itself the cause if SBO's misses less than this share of what it does.
const AVOIDABLE: f64 = 0.5;
/// Amounts at stake are for ranking, and deserve no more digits.
const STAKE_DIGITS: i32 = 3;

/// Where a remedy is applied. Numbers are the positions of a product or machine, and then of a period.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    Capacity(usize),
    Margin(usize),
    Forecast(usize),
    FillTarget(usize),
    Receipts(usize, usize),
    Lock(usize, usize),
    RecommendedPlan,
    Solve,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Advice {
    pub cause: String,
    pub remedy: String,
    pub place: Place,
}

fn advice(cause: impl Into<String>, remedy: impl Into<String>, place: Place) -> Advice {
    Advice { cause: cause.into(), remedy: remedy.into(), place }
}

/// Margin for a unit of the machine's capacity, in the coming period.
fn earnings(product: &Product, route: &Route) -> f64 {
    product.margin[0] / route.usage
}

/// The risks of one of a report's plans.
pub struct Attention<'a> {
    report: &'a Report,
    result: &'a MethodResult,
    /// By product, under SBO's plan and in the period that its risk names; empty if that was not finished.
    shortages: Vec<Shortage>,
    /// By machine: the most that any product earns for a unit of its capacity.
    best_earnings: Vec<f64>,
    pub risks: Vec<Risk>,
}

impl<'a> Attention<'a> {
    pub fn new(report: &'a Report, result: &'a MethodResult) -> Self {
        let (risks, mut periods) = (risks::ranked(&report.plant, result), vec![0; report.plant.products.len()]);
        for risk in &risks {
            if let Kind::RunsOut { period, .. } = risk.kind {
                periods[risk.subject] = period;
            }
        }
        let mut best_earnings = vec![0.0_f64; report.plant.machines.len()];
        for (product, route) in
            report.plant.products.iter().flat_map(|own| own.routes.iter().map(move |route| (own, route)))
        {
            best_earnings[route.machine] = best_earnings[route.machine].max(earnings(product, route));
        }
        Self { report, result, best_earnings, shortages: report.shortages_in(&periods).unwrap_or_default(), risks }
    }

    pub fn name(&self, risk: &Risk) -> &'a str {
        match risk.kind {
            Kind::FullMachine { .. } => &self.report.plant.machines[risk.subject].name,
            _ => &self.report.plant.products[risk.subject].name,
        }
    }

    pub fn title(risk: &Risk) -> &'static str {
        match risk.kind {
            Kind::RunsOut { .. } => "Runs out",
            Kind::FullMachine { .. } => "Full",
            Kind::Overstock => "Overstock",
            Kind::Dormant => "Dormant",
        }
    }

    fn fill_rate(&self, risk: &Risk) -> Option<f64> {
        matches!(risk.kind, Kind::RunsOut { .. }).then(|| self.result.score.products[risk.subject].fill_rate.mean)
    }

    pub fn is_severe(&self, risk: &Risk) -> bool {
        self.fill_rate(risk).is_some_and(|rate| rate < STARVED)
    }

    fn amount(&self, risk: &Risk) -> String {
        money(&fixed(risk.at_stake, decimals_for(risk.at_stake, STAKE_DIGITS).min(2)), &self.report.plant.currency)
    }

    /// Empty where no money is at stake.
    pub fn stake(&self, risk: &Risk) -> String {
        match risk.kind {
            _ if risk.at_stake <= 0.0 => String::new(),
            Kind::RunsOut { .. } => format!("{} at stake", self.amount(risk)),
            Kind::FullMachine { .. } => String::new(),
            Kind::Overstock | Kind::Dormant => format!("{} to hold", self.amount(risk)),
        }
    }

    /// What is the matter, in a line.
    pub fn facts(&self, risk: &Risk) -> String {
        let plant = &self.report.plant;
        let in_stock = || format!("{} in stock", quantity(plant.products[risk.subject].initial_stock));
        let cover = match risk.cover {
            Some(0.0) => "no stock now".to_owned(),
            Some(periods) => format!("stock for {} periods", fixed(periods, 1)),
            None => "no need for it".to_owned(),
        };
        match &risk.kind {
            Kind::RunsOut { period, chance } => format!(
                "{}% chance in {} · {} served · {cover}",
                fixed(100.0 * chance, 0),
                period_name(&plant.periods[*period]),
                percent(self.fill_rate(risk).unwrap_or_default())
            ),
            Kind::FullMachine { periods } => format!("In {}", listed(plant, periods)),
            Kind::Overstock => format!("{} · {cover}", in_stock()),
            Kind::Dormant => in_stock(),
        }
    }

    pub fn advice(&self, risk: &Risk) -> Advice {
        let (plant, subject) = (&self.report.plant, risk.subject);
        match risk.kind {
            Kind::RunsOut { .. } => self.against_shortage(risk),
            Kind::FullMachine { .. } if risk.at_stake > 0.0 => {
                let cause = format!(
                    "Having {} in each would earn {}",
                    one_more(&plant.machines[subject].unit),
                    self.amount(risk)
                );
                advice(cause, "See what to add", Place::Capacity(subject))
            }
            Kind::FullMachine { .. } => {
                advice("It has no room for surprises", "See what more would earn", Place::Capacity(subject))
            }
            Kind::Overstock => advice(
                "More is in stock than will be needed soon",
                "Check its forecast, or sell some off",
                Place::Forecast(subject),
            ),
            Kind::Dormant => {
                advice("Next to no demand is forecast", "Check its forecast, or retire it", Place::Forecast(subject))
            }
        }
    }

    fn is_avoidable(&self, i: usize) -> bool {
        let missed = |result: &MethodResult| 1.0 - result.score.products[i].fill_rate.mean;
        self.report.result(Method::Sbo).is_some_and(|sbo| missed(sbo) < AVOIDABLE * missed(self.result))
    }

    fn against_shortage(&self, risk: &Risk) -> Advice {
        let (plant, i) = (&self.report.plant, risk.subject);
        let product = &plant.products[i];
        let first = |periods: &[usize]| periods.first().copied().unwrap_or(0);
        let full = |machines: Vec<usize>| {
            let names = Vec::from_iter(machines.iter().map(|m| plant.machines[*m].name.clone()));
            let cause = format!("No room on {}", some_names(&names));
            let mut routes = product.routes.iter().filter(|route| machines.contains(&route.machine));
            let is_passed_over = self.is_severe(risk)
                && routes.any(|route| earnings(product, route) < self.best_earnings[route.machine]);
            match is_passed_over {
                true => advice(
                    cause + ", where other work earns more",
                    "Check its margin, or add capacity",
                    Place::Margin(i),
                ),
                false => advice(cause, "Add capacity", Place::Capacity(machines[0])),
            }
        };
        match self.shortages.get(i) {
            _ if self.is_avoidable(i) && self.result.solution.method == Method::Target => advice(
                "What it needs goes to meet fill-rate targets",
                "Give it a target of its own",
                Place::FillTarget(i),
            ),
            _ if self.is_avoidable(i) => {
                advice("This plan holds too little of it", "Use the recommended plan", Place::RecommendedPlan)
            }
            Some(Shortage::NoCapacity(_)) if !product.is_bought() => {
                full(product.routes.iter().map(|route| route.machine).collect())
            }
            Some(Shortage::Machine { machine, .. }) => full(vec![*machine]),
            Some(Shortage::Material { component, .. }) => {
                let name = &plant.products[*component].name;
                advice(
                    format!("No more {name} can be there in time"),
                    "Hurry a delivery",
                    Place::Receipts(*component, 0),
                )
            }
            Some(Shortage::TooLate(periods)) => {
                advice("Nothing started now arrives in time", "Hurry an open order", Place::Receipts(i, first(periods)))
            }
            Some(Shortage::Locked(periods)) => {
                let start = first(periods).saturating_sub(product.sourcing.lead_time);
                advice(
                    format!("Its quantity is locked in {}", period_name(&plant.periods[start])),
                    "Raise or clear the lock",
                    Place::Lock(i, start),
                )
            }
            Some(_) => {
                let more = if product.lots.is_none() { "More stock" } else { "A larger or further lot" };
                let remedy = if product.fill_rate_target.is_some() {
                    "Raise its fill-rate target"
                } else {
                    "Set a fill-rate target"
                };
                advice(format!("{more} would cost more than it earns"), remedy, Place::FillTarget(i))
            }
            None => advice("The solve was stopped before a cause was found", "Solve again", Place::Solve),
        }
    }

    /// A row for each risk, in their order.
    pub fn table(&self) -> Table {
        let plant = &self.report.plant;
        let row = |risk: &Risk| {
            let (when, chance) = match &risk.kind {
                Kind::RunsOut { period, chance } => (Cell::text(&plant.periods[*period]), Cell::Share(*chance)),
                Kind::FullMachine { periods } => (Cell::text(&plant.periods[periods[0]]), Cell::Empty),
                _ => (Cell::Empty, Cell::Empty),
            };
            let is_machine = matches!(risk.kind, Kind::FullMachine { .. });
            let Advice { cause, remedy, .. } = self.advice(risk);
            vec![
                Cell::text(self.name(risk)),
                if is_machine { Cell::Empty } else { Cell::text(&plant.products[risk.subject].family) },
                Cell::text(Self::title(risk)),
                when,
                chance,
                self.fill_rate(risk).map_or(Cell::Empty, Cell::Share),
                risk.cover.map_or(Cell::Empty, |periods| Cell::Rounded(periods, 1)),
                if is_machine { Cell::Empty } else { Cell::Number(risk.at_stake) },
                Cell::Text(cause),
                Cell::Text(remedy),
            ]
        };
        let headers =
            ["Name", "Family", "Matter", "From", "Chance", "Fill rate", "Cover", "At stake", "Cause", "Remedy"];
        Table { rows: self.risks.iter().map(row).collect(), ..Table::new("Needs attention", headers) }
            .without_empty(&["Family"])
            .with_unit(&plant.currency, &["At stake"])
    }
}
