//! What a plant still lacks before its plan can be trusted.
//!
//! A blank cell is what is missing. So "there is none" is answered by filling cells in, and the answer travels with the
//! scenario through links, workbooks and closed periods.

use crate::draft::cells::{Draft, Figure, Record, STAND_IN_NAME, Spot};
use crate::numbers::parse_typed;
use crate::rates::clock_of_machine;
use crate::time_units::ClockUnit;
use hedgeplan_core::scenario::Owner;
use hedgeplan_report::figures::{count, fixed};
use hedgeplan_report::reminders::other_margins;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Machines,
    Capacity,
    Routing,
    Margins,
    Stock,
}

impl Topic {
    pub const ALL: [Self; 5] = [Self::Machines, Self::Capacity, Self::Routing, Self::Margins, Self::Stock];

    pub fn title(self) -> &'static str {
        match self {
            Self::Machines => "Machines",
            Self::Capacity => "Capacity",
            Self::Routing => "Routing",
            Self::Margins => "Margins",
            Self::Stock => "Opening stock",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    pub topic: Topic,
    /// "4 of 83 margins entered".
    pub progress: String,
    /// What the plan assumes meanwhile. `None` once the item is done.
    pub consequence: Option<String>,
    /// The first cell to fill in.
    pub next_cell: Option<Spot>,
    /// The words with which the planner can declare the rest right as it is, by [`Draft::accept`].
    pub acceptance: Option<&'static str>,
}

impl Item {
    fn done(topic: Topic, progress: String) -> Self {
        Self { topic, progress, consequence: None, next_cell: None, acceptance: None }
    }

    pub fn is_done(&self) -> bool {
        self.consequence.is_none()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Checklist {
    pub items: Vec<Item>,
}

impl Checklist {
    pub fn is_complete(&self) -> bool {
        self.items.iter().all(Item::is_done)
    }

    pub fn item(&self, topic: Topic) -> Option<&Item> {
        self.items.iter().find(|item| item.topic == topic)
    }

    /// The counts of what is not done, and what missing margins do to the plan.
    pub fn reminder(&self) -> Option<String> {
        let lacks_machines = self.item(Topic::Machines).is_some_and(|item| !item.is_done());
        let goes_without_saying = |item: &Item| lacks_machines && item.topic == Topic::Routing;
        let mut open = Vec::from_iter(self.items.iter().filter(|item| !item.is_done() && !goes_without_saying(item)));
        // Margins come last, so that their consequence follows on.
        open.sort_by_key(|item| item.topic == Topic::Margins);
        let last = open.last()?;
        let consequence = last.consequence.as_deref().filter(|_| last.topic == Topic::Margins).unwrap_or_default();
        let counts = Vec::from_iter(open.iter().map(|item| item.progress.as_str())).join("; ");
        Some(format!("The inputs are not complete: {counts}. {consequence}").trim_end().to_owned())
    }
}

/// The rows that need a figure, and those that lack it.
struct Tally {
    all: usize,
    missing: Vec<usize>,
}

impl Tally {
    /// `has_figure` is `None` for a row that needs none.
    fn new(records: &[Arc<Record>], has_figure: impl Fn(usize, &Record) -> Option<bool>) -> Self {
        let mut tally = Self { all: 0, missing: Vec::new() };
        for (index, record) in records.iter().enumerate() {
            let Some(has_figure) = has_figure(index, record) else { continue };
            tally.all += 1;
            tally.missing.extend((!has_figure).then_some(index));
        }
        tally
    }

    fn is_untouched(&self) -> bool {
        self.missing.len() == self.all
    }

    /// `nouns` are the singular and the plural. The item is done until the caller says otherwise.
    fn item(&self, topic: Topic, nouns: [&str; 2], verb: &str) -> Item {
        let [done, all] = [self.all - self.missing.len(), self.all].map(|count| fixed(count as f64, 0));
        Item::done(topic, format!("{done} of {all} {} {verb}", nouns[usize::from(self.all != 1)]))
    }
}

impl Draft {
    /// A plant that was typed in has only its margins listed. Its blank stock is meant as none, and a missing capacity or
    /// routing is a cell marked in red.
    pub fn checklist(&self) -> Checklist {
        let items = match self.is_imported() {
            true => vec![
                self.machines_item(),
                self.capacity_item(),
                self.routing_item(),
                self.margins_item(),
                self.stock_item(),
            ],
            false => vec![self.margins_item()],
        };
        Checklist { items }
    }

    /// Writes down what an item's blank cells were taken to mean, which finishes it.
    pub fn accept(&mut self, topic: Topic) {
        let mut fill = |missing: fn(&Self) -> Tally, figure: Figure, text: &str| {
            missing(self).missing.into_iter().for_each(|i| self.set(Spot::new(Owner::Product(i), figure), text))
        };
        match topic {
            Topic::Margins => fill(Self::margins, Figure::Margin, "1"),
            Topic::Stock => fill(Self::stocks, Figure::Stock, "0"),
            Topic::Machines | Topic::Routing if self.stand_in().is_some() => self.adopt_stand_in(),
            Topic::Routing => self.accept_usages_of_one(),
            Topic::Machines | Topic::Capacity => {}
        }
    }

    /// The mark of an import is not part of a scenario, so a history or a stand-in counts too.
    fn is_imported(&self) -> bool {
        !self.plant.is_blank(Figure::Imported) || !self.plant.is_blank(Figure::History) || self.stand_in().is_some()
    }

    fn real_machines(&self) -> usize {
        self.machines.len() - usize::from(self.stand_in().is_some())
    }

    /// The unit of time of a usage that is still the import's 1, on a stand-in that was turned into a real machine.
    fn leftover_usage(&self, record: &Record) -> Option<ClockUnit> {
        let unit = Some(self.machines.first()?.text(Figure::Unit, 0)).filter(|unit| !unit.is_empty())?;
        (record.text(Figure::Usage(0), 0) == "1" && self.is_imported()).then(|| clock_of_machine(unit))?
    }

    /// Whether a step and machine of a product are the planner's, and not an import's.
    pub(crate) fn is_real_route(&self, record: &Record, route: (usize, usize)) -> bool {
        !self.is_stand_in(route.1) && (route != (0, 0) || self.leftover_usage(record).is_none())
    }

    fn accept_usages_of_one(&mut self) {
        for product in 0..self.products.len() {
            if let Some(unit) = self.leftover_usage(&self.products[product]) {
                let rate = format!("1 per {}", unit.name().trim_end_matches('s'));
                self.set(Spot::new(Owner::Product(product), Figure::Usage(0)), &rate);
            }
        }
    }

    fn margins(&self) -> Tally {
        Tally::new(&self.products, |_, record| record.is_sold().then(|| !record.is_blank(Figure::Margin)))
    }

    fn stocks(&self) -> Tally {
        Tally::new(&self.products, |_, record| Some(!record.is_blank(Figure::Stock)))
    }

    fn machines_item(&self) -> Item {
        if self.real_machines() > 0 || self.stand_in().is_none() {
            return Item::done(Topic::Machines, format!("{} entered", count(self.real_machines(), "machine")));
        }
        Item {
            consequence: Some(format!("\"{STAND_IN_NAME}\" stands in for them.")),
            acceptance: Some("One capacity for the whole plant is right"),
            ..Item::done(Topic::Machines, "no machines entered".into())
        }
    }

    fn capacity_item(&self) -> Item {
        let is_on_its_way_out = |machine: usize| self.is_stand_in(machine) && self.machines.len() > 1;
        let tally =
            Tally::new(&self.machines, |k, record| (!is_on_its_way_out(k)).then(|| !record.is_blank(Figure::Capacity)));
        let mut item = tally.item(Topic::Capacity, ["capacity", "capacities"], "entered");
        if let Some(first) = tally.missing.first() {
            item.consequence = Some("There is no plan without it.".into());
            item.next_cell = Some(Spot::new(Owner::Machine(*first), Figure::Capacity));
        }
        item
    }

    fn routing_item(&self) -> Item {
        let is_routed = |record: &Record| {
            record.routes().any(|route| self.is_real_route(record, route)) && self.leftover_usage(record).is_none()
        };
        let tally = Tally::new(&self.products, |i, record| (!self.needs_no_machine(i)).then(|| is_routed(record)));
        let mut item = tally.item(Topic::Routing, ["product", "products"], "routed");
        let first_real = (0..self.machines.len()).find(|machine| !self.is_stand_in(*machine));
        let first_missing = tally.missing.first().copied();
        item.next_cell = first_missing.zip(first_real).map(|(i, k)| Spot::new(Owner::Product(i), Figure::Usage(k)));
        let leftover = tally.missing.iter().find_map(|i| self.leftover_usage(&self.products[*i]));
        let subject = if tally.is_untouched() { "Each" } else { "Each of the others" };
        (item.consequence, item.acceptance) = match (self.stand_in(), first_missing, leftover) {
            (Some(_), None, _) if first_real.is_some() => {
                (Some(format!("\"{STAND_IN_NAME}\" is no longer needed.")), Some("Remove the stand-in"))
            }
            (Some(_), ..) => (
                Some(format!("{subject} is made on \"{STAND_IN_NAME}\".")),
                (!tally.is_untouched()).then_some("The rest share one capacity"),
            ),
            (None, _, Some(unit)) => {
                let unit = unit.name().trim_end_matches('s');
                (Some(format!("{subject} still takes the import's 1 {unit} a unit.")), Some("Those usages are right"))
            }
            (None, Some(_), None) => (Some("There is no plan until each has a machine, or is bought.".into()), None),
            (None, None, None) => (None, None),
        };
        item
    }

    fn margins_item(&self) -> Item {
        let tally = self.margins();
        let mut item = tally.item(Topic::Margins, ["margin", "margins"], "entered");
        let Some(first) = tally.missing.first() else { return item };
        item.next_cell = Some(Spot::new(Owner::Product(*first), Figure::Margin));
        let is_higher =
            |record: &Arc<Record>| record.row(Figure::Margin).iter().any(|text| parse_typed(text) > Some(1.0));
        let (consequence, acceptance) = match tally.is_untouched() {
            true => ("Every margin is 1, so profit is counted in units sold.".into(), "Counting units is right"),
            false => (other_margins(tally.missing.len(), self.products.iter().any(is_higher)), "The rest do earn 1"),
        };
        Item { consequence: Some(consequence), acceptance: Some(acceptance), ..item }
    }

    fn stock_item(&self) -> Item {
        let tally = self.stocks();
        let mut item = tally.item(Topic::Stock, ["opening stock", "opening stocks"], "entered");
        let Some(first) = tally.missing.first() else { return item };
        item.next_cell = Some(Spot::new(Owner::Product(*first), Figure::Stock));
        let (consequence, acceptance) = match tally.is_untouched() {
            true => ("The plan starts with nothing in stock.", "There is no opening stock"),
            false => ("The others start with none.", "The rest have no stock"),
        };
        Item { consequence: Some(consequence.into()), acceptance: Some(acceptance), ..item }
    }
}
