//! A draft seen as grids, and the edits that spreadsheet users expect of them.

use crate::draft::cells::{Draft, Figure, Kind, MACHINE_COLUMNS, PRODUCT_COLUMNS, Record, Spot, figures_at};
use crate::names::folded;
use hedgeplan_core::scenario::Owner;
use hedgeplan_core::scenario::fields::Place;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sheet {
    Products,
    Machines,
    /// Products and their steps down, machines across.
    Routing,
    /// The products that have machines down, machines across.
    SetupTimes,
    /// Products or machines down, periods across.
    ByPeriod(Figure),
    OwnPlan,
    /// Products down, and only these figures across.
    Columns(&'static [Figure]),
    /// The lines of the bill of materials down.
    Bill,
}

/// Which cell is where. Column 0 holds each row's name.
#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    sheet: Sheet,
    pub(super) rows: Vec<(Owner, Part)>,
    columns: Vec<(Figure, Option<usize>)>,
    /// By row: whether its demand is a list of values, whose forecast is a figure of its own.
    pub(super) are_lists: Vec<bool>,
}

/// Which of its owner's rows a row is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Part {
    Whole,
    Step(usize),
    OnMachine(usize),
    Starts,
    Line(usize),
}

/// Every column that the grid of products can have, after the name.
pub(super) fn product_figures() -> Vec<Figure> {
    use Figure::*;
    let at = |place| figures_at(&PRODUCT_COLUMNS, place);
    let demand = [Low, Forecast, High, Spread, Values, Chances];
    at(Place::First).chain(demand).chain(at(Place::Usual)).chain([Kind]).chain(at(Place::Last)).collect()
}

/// Every column that the grid of machines can have, after the name.
pub(super) fn machine_figures() -> Vec<Figure> {
    [Place::First, Place::Usual, Place::Last]
        .into_iter()
        .flat_map(|place| figures_at(&MACHINE_COLUMNS, place))
        .collect()
}

/// A product's rows in the own-plan sheet.
fn own_plan_rows(record: &Record) -> Vec<Part> {
    let machines = record.machines();
    let needs_starts = record.step_count() > 1 || (machines.is_empty() && !record.row(Figure::UnitCost).is_empty());
    let has_starts = needs_starts || !record.row(Figure::OwnStarts).is_empty();
    let has_a_choice = |machine: &usize| {
        let machines_in = |step: usize| record.routes().filter(|(its_step, _)| *its_step == step).count();
        record.routes().any(|(step, used)| used == *machine && machines_in(step) > 1)
    };
    let is_listed = |k: &usize| !needs_starts || has_a_choice(k) || !record.row(Figure::Own(*k)).is_empty();
    has_starts
        .then_some(Part::Starts)
        .into_iter()
        .chain(machines.into_iter().filter(is_listed).map(Part::OnMachine))
        .collect()
}

impl Sheet {
    pub fn lists_machines(self) -> bool {
        match self {
            Self::ByPeriod(figure) => MACHINE_COLUMNS.iter().any(|column| column.figure == figure),
            _ => self == Self::Machines,
        }
    }

    fn rows(self, draft: &Draft) -> Vec<(Owner, Part)> {
        let products = draft.products.iter().zip((0..).map(Owner::Product));
        match self {
            _ if self.lists_machines() => (0..draft.machines.len()).map(|k| (Owner::Machine(k), Part::Whole)).collect(),
            Self::Bill => (0..draft.bill.len()).map(|line| (Owner::Scenario, Part::Line(line))).collect(),
            Self::OwnPlan => products
                .flat_map(|(record, owner)| own_plan_rows(record).into_iter().map(move |part| (owner, part)))
                .collect(),
            Self::Routing => products
                .flat_map(|(record, owner)| (0..record.step_count()).map(move |step| (owner, Part::Step(step))))
                .collect(),
            Self::SetupTimes => products
                .filter(|(record, _)| record.routes().next().is_some())
                .map(|(_, owner)| (owner, Part::Whole))
                .collect(),
            _ => products.map(|(_, owner)| (owner, Part::Whole)).collect(),
        }
    }

    /// Only rows whose name, description or family contains `search`, in any letter case.
    pub fn layout(self, draft: &Draft, search: &str) -> Layout {
        use Figure::*;
        let search = folded(search);
        let mut rows = self.rows(draft);
        let is_found = |owner, figure| folded(draft.text(Spot::new(owner, figure))).contains(&search);
        rows.retain(|&(owner, part)| match part {
            _ if search.is_empty() => true,
            Part::Line(line) => is_found(owner, Parent(line)) || is_found(owner, Component(line)),
            _ => [Name, Description, Family].into_iter().any(|figure| is_found(owner, figure)),
        });
        let by_period = |figure| (0..draft.periods.len()).map(|t| (figure, Some(t))).collect();
        let in_use = |figures: Vec<Figure>| {
            figures.into_iter().filter(|figure| draft.uses(*figure)).map(|figure| (figure, None)).collect()
        };
        let figures: Vec<(Figure, Option<usize>)> = match self {
            Self::Products => in_use(product_figures()),
            Self::Machines => in_use(machine_figures()),
            Self::Columns(figures) => figures.iter().map(|figure| (*figure, None)).collect(),
            Self::Bill => vec![(Component(0), None), (Quantity(0), None)],
            Self::Routing => (0..draft.machines.len()).map(|k| (Usage(k), None)).collect(),
            Self::SetupTimes => (0..draft.machines.len()).map(|k| (SetupTime(k), None)).collect(),
            Self::ByPeriod(figure) => by_period(figure),
            Self::OwnPlan => by_period(Own(0)),
        };
        let is_list = |row: &(Owner, Part)| matches!(row.0, Owner::Product(i) if draft.kind(i) == crate::draft::cells::Kind::List);
        Layout {
            sheet: self,
            are_lists: rows.iter().map(is_list).collect(),
            rows,
            columns: [(if self == Self::Bill { Parent(0) } else { Name }, None)].into_iter().chain(figures).collect(),
        }
    }
}

impl Draft {
    /// Whether the figure's feature is shown, or any product's kind of demand takes it.
    pub fn uses(&self, figure: Figure) -> bool {
        match figure.feature() {
            Some(feature) => self.shows(feature),
            None => Kind::LogNormal.takes(figure) || self.products.iter().any(|product| product.kind().takes(figure)),
        }
    }
}

impl Layout {
    pub fn size(&self) -> (usize, usize) {
        (self.rows.len(), self.columns.len())
    }

    pub fn column(&self, column: usize) -> Option<(Figure, Option<usize>)> {
        self.columns.get(column).copied()
    }

    pub fn spot(&self, row: usize, column: usize) -> Option<Spot> {
        let (owner, part) = *self.rows.get(row)?;
        let (figure, period) = self.column(column)?;
        let figure = match (figure, part) {
            (Figure::Own(_), Part::OnMachine(machine)) => Figure::Own(machine),
            (Figure::Own(_), _) => Figure::OwnStarts,
            (Figure::Usage(machine), Part::Step(step)) => Figure::usage(step, machine),
            (Figure::Parent(_), Part::Line(line)) => Figure::Parent(line),
            (Figure::Component(_), Part::Line(line)) => Figure::Component(line),
            (Figure::Quantity(_), Part::Line(line)) => Figure::Quantity(line),
            (Figure::Forecast, _) if self.are_lists[row] => Figure::ListMean,
            (figure, _) => figure,
        };
        Some(Spot { owner, figure, period })
    }

    /// Those that have a row, each once.
    pub fn products(&self) -> Vec<usize> {
        let product = |row: &(Owner, Part)| if let Owner::Product(product) = row.0 { Some(product) } else { None };
        let mut products = Vec::from_iter(self.rows.iter().filter_map(product));
        products.dedup();
        products
    }

    /// What a row is called, where that is more than a name to type over: "Bolt on Lathe", or "Bolt, step 2".
    pub fn row_title(&self, draft: &Draft, row: usize) -> Option<String> {
        let (owner @ Owner::Product(product), part) = *self.rows.get(row)? else { return None };
        let name = draft.name(owner);
        match part {
            Part::OnMachine(machine) => Some(format!("{name} on {}", draft.name(Owner::Machine(machine)))),
            Part::Starts => Some(format!("{name}, {}", if draft.is_bought(product) { "ordered" } else { "started" })),
            Part::Step(step) if draft.step_count(product) > 1 => Some(format!("{name}, step {}", step + 1)),
            _ => None,
        }
    }

    /// The product and step of a row of the grid of machines' usage.
    pub fn step(&self, row: usize) -> Option<(usize, usize)> {
        let (Owner::Product(product), Part::Step(step)) = *self.rows.get(row)? else { return None };
        Some((product, step))
    }

    /// As [`spot`](Self::spot), counting the header as row 0. Only periods' names can be edited there.
    pub fn cell(&self, row: usize, column: usize) -> Option<Spot> {
        match row.checked_sub(1) {
            Some(row) => self.spot(row, column),
            None => self.column(column)?.1.map(|period| Spot::new(Owner::Scenario, Figure::Label).at(period)),
        }
    }

    pub fn position(&self, spot: Spot) -> Option<(usize, usize)> {
        let in_row = |row: usize| {
            (0..self.columns.len()).find(|column| self.spot(row, *column) == Some(spot)).map(|column| (row, column))
        };
        (0..self.rows.len()).filter(|row| self.rows[*row].0 == spot.owner).find_map(in_row)
    }

    /// Copies a cell into the rest of its row; into the whole row, where the columns are periods.
    pub fn fill_row(&self, draft: &mut Draft, row: usize, column: usize) {
        let Some(from) = self.spot(row, column).filter(|from| column > 0 && draft.accepts(*from)) else { return };
        let text = draft.text(from).to_owned();
        match from.period {
            Some(_) => draft.set(Spot { period: None, ..from }, &text),
            None => fill(draft, (column..self.columns.len()).filter_map(|to| self.spot(row, to)), &text),
        }
    }

    /// Copies a cell into the rows below it.
    pub fn fill_down(&self, draft: &mut Draft, row: usize, column: usize) {
        let has_a_value = |from: &Spot| column > 0 && draft.accepts(*from) && !draft.varies(*from);
        let Some(from) = self.spot(row, column).filter(has_a_value) else { return };
        let text = draft.text(from).to_owned();
        fill(draft, (row..self.rows.len()).filter_map(|to| self.spot(to, column)), &text);
    }
}

fn fill(draft: &mut Draft, spots: impl Iterator<Item = Spot>, text: &str) {
    for spot in spots {
        if draft.accepts(spot) {
            draft.set(spot, text);
        }
    }
}
