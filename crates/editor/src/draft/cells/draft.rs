//! A draft's cells, and reading or setting one.

use super::figure::Figure;
use super::kind::Kind;
use super::line::Line;
use crate::numbers::parse_quickly;
use hedgeplan_core::scenario::{Owner, limits};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Browser storage holds this type as JSON, so its fields and [`Figure`]'s names must stay readable.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    pub(crate) periods: Vec<String>,
    /// Records are shared, so that an undo step costs only what changed.
    pub(crate) plant: Arc<Record>,
    pub(crate) machines: Vec<Arc<Record>>,
    pub(crate) products: Vec<Arc<Record>>,
    /// Written even when empty: a draft also goes to workers, in a format that cannot skip a field.
    #[serde(default)]
    pub(crate) bill: Vec<Arc<Line>>,
}

/// The cells of one product, one machine, or the plant. Each figure has one text, or one for each period.
///
/// `Eq` lets an `Arc` see that it equals itself without reading every cell.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Record(pub Vec<(Figure, Vec<String>)>);

/// One cell. With no period, it stands for all of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Spot {
    pub owner: Owner,
    pub figure: Figure,
    pub period: Option<usize>,
}

impl Spot {
    pub fn new(owner: Owner, figure: Figure) -> Self {
        Self { owner, figure, period: None }
    }

    pub fn at(self, period: usize) -> Self {
        Self { period: Some(period), ..self }
    }
}

impl Record {
    pub fn row(&self, figure: Figure) -> &[String] {
        self.0.iter().find(|(held, _)| *held == figure).map_or(&[], |(_, row)| row)
    }

    pub fn text(&self, figure: Figure, period: usize) -> &str {
        let row = self.row(figure);
        row.get(period).or(row.first()).map_or("", String::as_str)
    }

    /// In the first period.
    pub fn number(&self, figure: Figure) -> Option<f64> {
        parse_quickly(self.text(figure, 0))
    }

    /// In every period.
    pub fn is_blank(&self, figure: Figure) -> bool {
        self.row(figure).iter().all(|text| text.trim().is_empty())
    }

    pub fn put(&mut self, figure: Figure, row: Vec<String>) {
        self.0.retain(|(held, _)| *held != figure);
        if row.iter().any(|text| !text.is_empty()) {
            self.0.insert(self.0.partition_point(|(held, _)| *held < figure), (figure, row));
        }
    }

    pub fn put_all(&mut self, cells: Vec<(Figure, Vec<String>)>) {
        cells.into_iter().for_each(|(figure, row)| self.put(figure, row));
    }

    pub fn switch(&mut self, figure: Figure, is_on: bool) {
        self.put(figure, is_on.then(|| "yes".to_owned()).into_iter().collect());
    }

    pub fn history<T: serde::de::DeserializeOwned>(&self) -> Option<T> {
        serde_json::from_str(self.row(Figure::History).first()?).ok()
    }

    pub fn with(mut self, figure: Figure, text: impl Into<String>) -> Self {
        self.put(figure, vec![text.into()]);
        self
    }

    pub fn kind(&self) -> Kind {
        match self.row(Figure::Kind) {
            [] => Kind::LogNormal,
            row => Kind::parse(&row[0]).unwrap_or(Kind::LogNormal),
        }
    }

    /// Whether customers may want it, so that it needs a margin.
    pub fn is_sold(&self) -> bool {
        self.kind() != Kind::None || !self.is_blank(Figure::FirmOrders)
    }

    /// A set-up time rests while its machine has no usage, so that typing a usage afresh does not lose it.
    pub fn takes(&self, figure: Figure) -> bool {
        match figure {
            Figure::SetupTime(machine) => self.routes().any(|(_, used)| used == machine),
            _ => self.kind().takes(figure),
        }
    }
}

impl Draft {
    /// A plant with nothing in it yet.
    pub fn empty(name: &str, periods: Vec<String>) -> Self {
        Self {
            periods,
            plant: Record::default().with(Figure::Name, name).into(),
            machines: Vec::new(),
            products: Vec::new(),
            bill: Vec::new(),
        }
    }

    /// Whether stored text has the shape that every method here relies on.
    pub fn is_well_formed(&self) -> bool {
        let fits = |record: &Record| {
            let cell_fits = |(figure, row): &(Figure, Vec<String>)| {
                let has_step = match *figure {
                    Figure::LaterUsage(step, _) => (1..record.step_count()).contains(&step),
                    _ => true,
                };
                let exists = has_step && figure.machine().is_none_or(|k| k < self.machines.len());
                exists && (row.len() == 1 || row.len() == self.periods.len())
            };
            (1..=limits::STEPS).contains(&record.step_count()) && record.0.iter().all(cell_fits)
        };
        !self.periods.is_empty()
            && self.machines.iter().chain(&self.products).chain([&self.plant]).map(Arc::as_ref).all(fits)
            && self.bill.iter().all(|line| line.fits(self.products.len()))
    }

    pub fn periods(&self) -> &[String] {
        &self.periods
    }

    pub fn product_count(&self) -> usize {
        self.products.len()
    }

    pub fn machine_count(&self) -> usize {
        self.machines.len()
    }

    pub fn name(&self, owner: Owner) -> &str {
        self.text(Spot::new(owner, Figure::Name))
    }

    pub(crate) fn record(&self, owner: Owner) -> Option<&Record> {
        match owner {
            Owner::Machine(index) => self.machines.get(index).map(Arc::as_ref),
            Owner::Product(index) => self.products.get(index).map(Arc::as_ref),
            _ => Some(&self.plant),
        }
    }

    pub(crate) fn record_mut(&mut self, owner: Owner) -> Option<&mut Record> {
        match owner {
            Owner::Machine(index) => self.machines.get_mut(index).map(Arc::make_mut),
            Owner::Product(index) => self.products.get_mut(index).map(Arc::make_mut),
            _ => Some(self.plant_mut()),
        }
    }

    pub(crate) fn plant_mut(&mut self) -> &mut Record {
        Arc::make_mut(&mut self.plant)
    }

    /// Empty where a cell for all periods [`varies`](Self::varies).
    pub fn text(&self, spot: Spot) -> &str {
        match (spot.figure, spot.period) {
            (Figure::Label, Some(period)) => self.periods.get(period).map_or("", String::as_str),
            (figure, _) if figure.line().is_some() => self.text_in_bill(figure).unwrap_or(""),
            _ if self.varies(spot) => "",
            (figure, period) => self.record(spot.owner).map_or("", |record| record.text(figure, period.unwrap_or(0))),
        }
    }

    pub fn varies(&self, spot: Spot) -> bool {
        spot.period.is_none()
            && self
                .record(spot.owner)
                .is_some_and(|record| record.row(spot.figure).windows(2).any(|pair| pair[0] != pair[1]))
    }

    /// Whether the cell means anything for this product's kind of demand, and for its machines.
    pub fn applies(&self, spot: Spot) -> bool {
        self.record(spot.owner).is_some_and(|record| record.takes(spot.figure))
    }

    /// Whether a paste or a fill may use the cell. Any of demand will do, as the same block may change its kind.
    pub(crate) fn accepts(&self, spot: Spot) -> bool {
        !matches!(spot.figure, Figure::SetupTime(_)) || self.applies(spot)
    }

    pub fn has_whole_units(&self) -> bool {
        !self.plant.row(Figure::WholeUnits).is_empty()
    }

    pub fn set_whole_units(&mut self, is_on: bool) {
        self.plant_mut().switch(Figure::WholeUnits, is_on);
    }

    pub fn kind(&self, product: usize) -> Kind {
        self.products.get(product).map_or(Kind::LogNormal, |record| record.kind())
    }

    /// Whether customers may want it.
    pub fn is_sold(&self, product: usize) -> bool {
        self.products.get(product).is_some_and(|record| record.is_sold())
    }

    pub fn set(&mut self, spot: Spot, text: &str) {
        if let (Figure::Label, Some(label)) = (spot.figure, spot.period.and_then(|period| self.periods.get_mut(period)))
        {
            return text.clone_into(label);
        }
        // Clearing a feature's last cell must not take its column from under the planner's hands.
        if let Some(feature) = spot.figure.feature() {
            self.ask_for(feature, true);
        }
        if spot.figure.line().is_some() {
            return self.set_in_bill(spot.figure, text);
        }
        let periods = self.periods.len();
        let Some(record) = self.record_mut(spot.owner) else { return };
        let row = match spot.period {
            Some(period) => {
                (0..periods).map(|t| if t == period { text } else { record.text(spot.figure, t) }.to_owned()).collect()
            }
            None => vec![text.to_owned()],
        };
        record.put(spot.figure, row);
    }
}
