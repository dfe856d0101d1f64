//! What the page hands to a worker when the plant is large, and otherwise does itself.
//!
//! Plants travel as drafts, which the worker checks again: a scenario can only be sent as JSON, which is the slow part.

use hedgeplan_core::history::{Forecast, ProductForecast};
use hedgeplan_core::scenario::{Actual, Oddity, Owner};
use hedgeplan_editor::backup::{self, Kept};
use hedgeplan_editor::draft::Draft;
use hedgeplan_editor::stored;
use hedgeplan_formats::{json, link};
use hedgeplan_report::csv_file::Dialect;
use hedgeplan_report::forecasts;
use hedgeplan_report::table::Table;
use hedgeplan_worker::{Chore, Handler};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

pub const ALL: [Handler; 10] = [
    Handler::of::<ReadFile>(),
    Handler::of::<ReadStored>(),
    Handler::of::<ReadBackup>(),
    Handler::of::<WriteBackup>(),
    Handler::of::<WriteFile>(),
    Handler::of::<WriteLink>(),
    Handler::of::<WriteCsv>(),
    Handler::of::<MakeForecasts>(),
    Handler::of::<Overrule>(),
    Handler::of::<ClosePeriod>(),
];

/// Up to this many product-periods, or cells of a table, any work on them takes a few milliseconds.
const MOST_QUICK_CELLS: usize = 3000;
/// The same in bytes of JSON.
const MOST_QUICK_BYTES: usize = 100_000;

pub fn is_large(draft: &Draft) -> bool {
    draft.product_count() * draft.periods().len() > MOST_QUICK_CELLS
}

/// A scenario file as a draft, or why it is none.
#[derive(Serialize, Deserialize)]
pub struct ReadFile(pub String);

impl Chore for ReadFile {
    const NAME: &str = "read file";
    type Answer = Result<Draft, String>;

    fn is_slow(&self) -> bool {
        self.0.len() > MOST_QUICK_BYTES
    }

    fn run(self) -> Self::Answer {
        json::read(&self.0).and_then(|scenario| Draft::try_from(&scenario)).map_err(|error| error.0)
    }
}

/// A draft from the browser's storage.
#[derive(Serialize, Deserialize)]
pub struct ReadStored(pub String);

impl Chore for ReadStored {
    const NAME: &str = "read stored";
    type Answer = Option<Draft>;

    fn is_slow(&self) -> bool {
        self.0.len() > MOST_QUICK_BYTES
    }

    fn run(self) -> Self::Answer {
        stored::read(&self.0)
    }
}

/// When each scenario of a backup was saved, and its text for [`ReadStored`]; or why it is no backup. As drafts, they
/// would all be unpacked in one task.
#[derive(Serialize, Deserialize)]
pub struct ReadBackup(pub String);

impl Chore for ReadBackup {
    const NAME: &str = "read backup";
    type Answer = Result<Vec<(f64, String)>, String>;

    fn is_slow(&self) -> bool {
        self.0.len() > MOST_QUICK_BYTES
    }

    fn run(self) -> Self::Answer {
        Ok(backup::read(&self.0)?.iter().map(|kept| (kept.saved_at, stored::write(&kept.draft))).collect())
    }
}

#[derive(Serialize, Deserialize)]
pub struct WriteBackup(pub Vec<Kept>);

impl Chore for WriteBackup {
    const NAME: &str = "write backup";
    type Answer = String;

    fn is_slow(&self) -> bool {
        self.0.iter().any(|kept| is_large(&kept.draft))
    }

    fn run(self) -> Self::Answer {
        backup::write(&self.0)
    }
}

/// The scenario file of a draft, if that is valid.
#[derive(Serialize, Deserialize)]
pub struct WriteFile(pub Arc<Draft>);

impl Chore for WriteFile {
    const NAME: &str = "write file";
    type Answer = Option<String>;

    fn is_slow(&self) -> bool {
        is_large(&self.0)
    }

    fn run(self) -> Self::Answer {
        Some(json::write(&self.0.check().ok()?.scenario))
    }
}

/// The fragment of a link to a draft, if that is valid.
#[derive(Serialize, Deserialize)]
pub struct WriteLink {
    pub draft: Arc<Draft>,
    pub view: String,
}

impl Chore for WriteLink {
    const NAME: &str = "write link";
    type Answer = Option<String>;

    fn is_slow(&self) -> bool {
        is_large(&self.draft)
    }

    fn run(self) -> Self::Answer {
        Some(link::write(&self.draft.check().ok()?.scenario, &self.view))
    }
}

#[derive(Serialize, Deserialize)]
pub struct WriteCsv {
    pub table: Table,
    /// Of the spreadsheet that it is for. `None` if it is for a program.
    pub dialect: Option<Dialect>,
}

impl Chore for WriteCsv {
    const NAME: &str = "write csv";
    type Answer = String;

    fn is_slow(&self) -> bool {
        self.table.rows.len() * self.table.headers.len() > MOST_QUICK_CELLS
    }

    fn run(self) -> Self::Answer {
        self.dialect.map_or_else(|| self.table.to_exact_csv(), |dialect| self.table.to_spreadsheet_csv(dialect))
    }
}

#[derive(Serialize, Deserialize)]
pub struct MakeForecasts(pub Arc<Draft>);

/// What a draft's history gives.
#[derive(Default, Serialize, Deserialize)]
pub struct Forecasts {
    /// The history's periods.
    pub past: Vec<String>,
    /// By product; `None` for one without a history.
    pub products: Vec<Option<ProductForecast>>,
    pub table: Arc<Table>,
}

impl Forecasts {
    pub fn product(&self, product: usize) -> Option<&ProductForecast> {
        self.products.get(product)?.as_ref()
    }
}

impl Chore for MakeForecasts {
    const NAME: &str = "make forecasts";
    type Answer = Forecasts;

    fn is_slow(&self) -> bool {
        is_large(&self.0)
    }

    fn run(self) -> Self::Answer {
        let (draft, history) = (&self.0, self.0.history().unwrap_or_default());
        let histories = Vec::from_iter((0..draft.product_count()).map(|product| draft.product_history(product)));
        let cycle = history.cycle.map(|cycle| cycle as usize);
        let forecast = Forecast::new(&Vec::from_iter(histories.iter().flatten()), cycle, draft.periods().len());
        let mut made = forecast.products.into_iter();
        let products = Vec::from_iter(histories.iter().map(|own| own.as_ref().and_then(|_| made.next())));
        let row = |i: usize| Some((draft.name(Owner::Product(i)), products[i].as_ref()?, draft.is_typed_over(i)));
        let table = forecasts::table((0..products.len()).filter_map(row)).into();
        Forecasts { past: history.periods, products, table }
    }
}

/// [`Draft::overrule`]. It has no answer while a cell of demand is half typed.
#[derive(Serialize, Deserialize)]
pub struct Overrule {
    pub draft: Arc<Draft>,
    pub product: usize,
    pub oddity: Oddity,
    pub is_overruled: bool,
}

impl Chore for Overrule {
    const NAME: &str = "overrule";
    type Answer = Option<Draft>;

    fn is_slow(&self) -> bool {
        is_large(&self.draft)
    }

    fn run(self) -> Self::Answer {
        let mut draft = Arc::unwrap_or_clone(self.draft);
        draft.overrule(self.product, self.oddity, self.is_overruled).ok()?;
        Some(draft)
    }
}

/// The draft one period on, or the first product that stands in the way, and why.
#[derive(Serialize, Deserialize)]
pub struct ClosePeriod {
    pub draft: Arc<Draft>,
    /// By product.
    pub made_and_sold: Vec<(f64, f64)>,
}

impl Chore for ClosePeriod {
    const NAME: &str = "close period";
    type Answer = Result<Draft, (usize, String)>;

    fn is_slow(&self) -> bool {
        is_large(&self.draft)
    }

    fn run(self) -> Self::Answer {
        let checked = self.draft.check().map_err(|problems| (0, problems.all()[0].cause.clone()))?;
        let actuals = Vec::from_iter(self.made_and_sold.into_iter().map(|(made, sold)| Actual { made, sold }));
        let next = checked.scenario.close_period(&actuals).map_err(|mut faults| {
            let fault = faults.0.swap_remove(0);
            (if let Owner::Product(index) = fault.owner { index } else { 0 }, fault.cause)
        })?;
        Ok(Draft::try_from(&next).map_err(|error| (0, error.0))?.with_sums_of(&self.draft))
    }
}
