//! What the reader found in a file, or what stopped it.

use crate::bill;
use crate::contents::Contents;
use crate::mapping::{Mapping, MarginRule};
use crate::role::Role;
use crate::sources::{Source, Sources};
use hedgeplan_core::fit::Fit;
use hedgeplan_core::history::Forecast;
use hedgeplan_editor::draft::{Draft, Matching, Patch, StandardCosts};
use hedgeplan_formats::ReadError;
use serde::{Deserialize, Serialize};

/// The choice that would settle an [`Obstacle`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Question {
    Sheet,
    Encoding,
    Shape,
    /// Which column has this role.
    Column(Role),
    DateOrder,
    Notation,
    Bucket,
    YearStart,
    Sales,
    Contents,
    FirstDay,
    PeriodLength,
    LeadTimeUnit,
    CostsOfMade,
    Margins,
    RunTimeUnit,
    SeveralMachines,
    Vendor,
    WorkingDays,
    WeeklyHours,
    OtherUnits,
    Replaces,
    /// What any of the columns is for.
    Roles,
    /// Whether a table whose columns have changed still holds this.
    Changed(Contents),
    /// Which lines to read.
    Filter,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Obstacle {
    pub cause: String,
    pub question: Option<Question>,
}

impl Obstacle {
    pub fn new(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), question: None }
    }

    pub fn asking(question: Question, cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), question: Some(question) }
    }
}

/// The titles of the columns that margins could be taken from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Prices {
    /// Of a price, or of revenue.
    pub price: String,
    pub cost: Option<String>,
}

/// Everything found in a file, as far as reading got.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Preview {
    /// What the user said, with what was proposed and found.
    pub mapping: Mapping,
    pub sheets: Vec<String>,
    /// A title for each column.
    pub columns: Vec<String>,
    /// The first rows below the header.
    pub sample: Vec<Vec<String>>,
    /// What a filter can choose from, each with its number of lines.
    pub values: Vec<(String, usize)>,
    pub notices: Vec<String>,
    /// How many of the mapping's first filters were not proposed, but chosen.
    pub chosen_filters: usize,
    /// What was read, but looks wrong.
    pub warnings: Vec<String>,
    /// Columns that are not used, though they look as if they matter.
    pub overlooked: Vec<usize>,
    /// Below the header.
    pub lines: usize,
    pub lines_read: usize,
    /// Of the quantities in those lines, if they are sales, stock or orders.
    pub total: Option<f64>,
    pub obstacle: Option<Obstacle>,
    /// Questions that are open beside any obstacle, or that need no answer to read the rest of the file.
    pub offers: Vec<Question>,
    pub prices: Option<Prices>,
    /// Empty if there is an obstacle.
    pub patch: Patch,
    pub history: Option<History>,
    /// For the scenario to remember.
    pub source: Option<Source>,
}

impl Preview {
    /// Whether it is a history with some demand, and none of that in fractions.
    pub fn is_in_whole_units(&self) -> bool {
        let Some(History { products, forecast, .. }) = &self.history else { return false };
        let rows =
            products.iter().map(|product| &product.values).chain(forecast.iter().flat_map(|forecast| &forecast.values));
        let mut sold = rows.flatten().flatten().filter(|units| **units != 0.0).peekable();
        sold.peek().is_some() && sold.all(|units| units.fract() == 0.0)
    }

    /// A new scenario from this file alone.
    pub fn start_draft(&self, name: &str) -> Result<Draft, ReadError> {
        let mut draft = self.patch.start_draft(name)?;
        self.remember_in(&mut draft, Sources::default());
        Ok(draft)
    }

    /// The draft with this file's contents in it. A history keeps the draft's periods.
    pub fn apply(&self, draft: &Draft, add_unknown: bool) -> Result<(Draft, Matching), ReadError> {
        let (mut next, matching) = match &self.history {
            None if self.mapping.contents == Some(Contents::Bill) && !add_unknown => {
                bill::apply_to_known(&self.patch, draft)
            }
            None => self.patch.apply(draft, add_unknown),
            Some(History { clash: Some(cause), .. }) => Err(ReadError(cause.clone())),
            Some(_) => Patch { periods: draft.periods().to_vec(), ..self.patch.clone() }.apply(draft, add_unknown),
        }?;
        let sources = Sources::of(draft);
        let mut costs = sources.standard_costs(draft);
        costs.update(&self.patch);
        next.settle_margins(&costs);
        self.remember_in(&mut next, sources);
        Ok((next, matching))
    }

    fn remember_in(&self, draft: &mut Draft, mut sources: Sources) {
        if let Some(source) = &self.source {
            sources.remember(source.clone());
            sources.keep_in(draft);
        }
    }
}

impl Sources {
    /// Of the products whose margins came from their price less their cost. A later bill of materials takes over part
    /// of that cost.
    pub fn standard_costs(&self, draft: &Draft) -> StandardCosts {
        let costed = self.tables.iter().filter(|source| source.mapping.margins == Some(MarginRule::PriceLessCost));
        draft.implied_standard_costs(costed.flat_map(|source| &source.products))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct History {
    pub periods: Vec<String>,
    /// Empty if it was forecast.
    pub products: Vec<FittedProduct>,
    pub forecast: Option<Forecasted>,
    /// Why it cannot go into the open scenario, whose periods are of another length.
    pub clash: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Forecasted {
    pub names: Vec<String>,
    /// By product, then past period.
    pub values: Vec<Vec<Option<f64>>>,
    pub forecast: Forecast,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FittedProduct {
    pub name: String,
    pub values: Vec<Option<f64>>,
    pub fit: Fit,
}
