//! A sales history that has grown: it closes the periods that it covers, and everything is forecast again.

use crate::draft::cells::{Draft, Figure, Kind, Mention, ProductNames, Record};
use crate::draft::check::Problems;
use crate::numbers::parse_quickly;
use hedgeplan_core::scenario::{History, Periods, ProductHistory};
use std::sync::Arc;

/// What a table says was sold.
#[derive(Clone, Debug, Default)]
pub struct Sales {
    pub periods: Vec<String>,
    /// The labels of the periods after those, as far as any plan could reach.
    pub following: Vec<String>,
    pub cycle: Option<u32>,
    pub products: Vec<ProductSales>,
    /// What a product that it does not list has sold: nothing in a list of lines, and otherwise unknown.
    pub unlisted: Option<f64>,
}

#[derive(Clone, Debug, Default)]
pub struct ProductSales {
    pub name: String,
    /// By period.
    pub demand: Vec<Option<f64>>,
    /// By period, or empty.
    pub out_of_stock: Vec<f64>,
}

/// Where the old history and the table's lie within the new one.
struct Overlay {
    length: usize,
    old_start: usize,
    table_start: usize,
    closed: usize,
}

impl Draft {
    /// `start` is where the table's first period lies, counting the draft's first as 0. Returns the labels of the periods that were closed. What was typed
    /// over a forecast stays with its period, and so do locks and orders.
    pub fn take_sales(&mut self, sales: &Sales, start: isize) -> Result<Vec<String>, Problems> {
        let mut history = self.history().unwrap_or_else(|| History::new(Vec::new(), sales.cycle));
        let old_length = history.periods.len();
        let before = old_length.max(start.min(0).unsigned_abs());
        let closed = (start + sales.periods.len() as isize).max(0) as usize;
        let overlay = Overlay {
            length: before + closed,
            old_start: before - old_length,
            table_start: before.saturating_add_signed(start),
            closed,
        };

        let of_table = || sales.periods.iter().chain(&sales.following).cloned();
        let mut old_labels = self.periods.clone();
        (0..closed).for_each(|_| old_labels.push(Periods::label_after(&old_labels)));
        let mut past = vec![String::new(); overlay.old_start];
        past.extend(history.periods.iter().chain(&old_labels[..closed]).cloned());
        past[overlay.table_start..].iter_mut().zip(of_table()).for_each(|(label, known)| *label = known);
        let closed_labels = past[before..].to_vec();
        history.periods = past;

        let names = ProductNames::new(self);
        let mut by_product = vec![None; self.products.len()];
        for listed in &sales.products {
            names
                .find(&Mention::Typed(listed.name.clone()))
                .into_iter()
                .for_each(|index| by_product[index] = Some(listed));
        }
        for (record, listed) in self.products.iter_mut().zip(by_product) {
            if listed.is_some() || !record.row(Figure::History).is_empty() {
                Arc::make_mut(record).extend_history(listed, sales, &overlay);
            }
        }
        self.plant_mut().put(Figure::History, serde_json::to_string(&history).into_iter().collect());
        if closed > 0 {
            // A history knows its calendar better than a label does, unless the draft names its periods otherwise.
            let labels = if closed_labels[0] == old_labels[0] { &sales.following[..] } else { &old_labels[closed..] };
            self.move_periods_on(closed, labels[..self.periods.len()].to_vec());
        }
        self.forecast_again()?;
        Ok(closed_labels)
    }
}

impl Record {
    fn extend_history(&mut self, listed: Option<&ProductSales>, sales: &Sales, overlay: &Overlay) {
        let old: Option<ProductHistory> = self.history();
        if old.is_none() {
            self.await_forecast();
        }
        let mut history = old.unwrap_or_default();
        history.demand = placed(&history.demand, overlay.old_start, overlay.length, None);
        history.out_of_stock = placed(&history.out_of_stock, overlay.old_start, overlay.length, 0.0);
        let covered = overlay.table_start..overlay.table_start + sales.periods.len();
        match listed {
            Some(listed) => {
                history.demand[covered].copy_from_slice(&listed.demand);
                let shares = history.out_of_stock[overlay.table_start..].iter_mut().zip(&listed.out_of_stock);
                shares.for_each(|(share, stated)| *share = *stated);
            }
            None => history.demand[covered.start.max(overlay.length - overlay.closed).min(covered.end)..covered.end]
                .fill(sales.unlisted),
        }
        if history.out_of_stock.iter().all(|share| *share == 0.0) {
            history.out_of_stock.clear();
        }
        let planned_on = (0..overlay.closed).map(|t| parse_quickly(self.row(Figure::Forecast).get(t)?));
        match planned_on.collect::<Option<Vec<f64>>>().filter(|_| !self.row(Figure::ComputedForecast).is_empty()) {
            Some(forecasts) => history.planned_on.extend(forecasts),
            None => history.planned_on.clear(),
        }
        self.put(Figure::History, serde_json::to_string(&history).into_iter().collect());
    }

    /// With nothing computed yet, none of this counts as typed over, so the first forecast replaces it all.
    fn await_forecast(&mut self) {
        self.0.retain(|(figure, _)| !(Figure::Kind..=Figure::Chances).contains(figure) && *figure < Figure::ListMean);
        self.put(Figure::Kind, vec![Kind::Gamma.title().into()]);
        self.put(Figure::Forecast, vec!["0".into()]);
        self.put(Figure::Spread, vec!["0%".into()]);
    }
}

fn placed<T: Copy>(values: &[T], start: usize, length: usize, blank: T) -> Vec<T> {
    let mut all = vec![blank; start];
    all.extend(values);
    all.resize(length, blank);
    all
}
