//! A plant's demand in one figure, read straight from its cells: checking a large draft would hold up the page.

use crate::draft::cells::{Draft, Figure, Kind, Record, THREE_CASE_WEIGHTS};
use crate::draft::check::list_mean;
use crate::numbers::parse_quickly as number;

impl Draft {
    /// The units of demand in an average period, if every product's demand can be read.
    pub fn forecast_per_period(&self) -> Option<f64> {
        let total: f64 = self.products.iter().map(|product| product.mean_demand()).sum::<Option<f64>>()?;
        total.is_finite().then_some(total)
    }
}

impl Record {
    pub(super) fn mean_demand(&self) -> Option<f64> {
        use Figure::{Chances, Forecast, High, ListMean, Low, Values};
        let kind = self.kind();
        let in_period = |t: usize| {
            let cell = |figure| number(self.text(figure, t));
            let list =
                |figure| self.text(figure, t).split(';').map(|item| number(item.trim())).collect::<Option<Vec<_>>>();
            match kind {
                Kind::None => Some(0.0),
                Kind::ThreeCases => {
                    Some(list_mean(&[cell(Low)?, cell(Forecast)?, cell(High)?], Some(&THREE_CASE_WEIGHTS)))
                }
                Kind::List => cell(ListMean).or_else(|| Some(list_mean(&list(Values)?, list(Chances).as_deref()))),
                _ => cell(Forecast),
            }
        };
        let lengths = [Forecast, Low, High, Values, Chances, ListMean].map(|figure| self.row(figure).len());
        let periods = lengths.into_iter().fold(1, usize::max);
        Some((0..periods).map(in_period).sum::<Option<f64>>()? / periods as f64)
    }
}
