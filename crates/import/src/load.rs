//! Loading many tables at once: what is asked, and the account of what came of it.

use crate::mapping::Mapping;
use crate::preview::Preview;
use hedgeplan_editor::draft::Draft;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct File {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// All that the user has said about a load.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Answers {
    /// By the name of a table, or of its file.
    pub tables: Vec<(String, Mapping)>,
    /// For the tables that have none of their own.
    pub others: Mapping,
    /// Tables that are not to be read.
    pub skipped: Vec<String>,
    /// Products to remove, or not to take on.
    pub retired: Vec<String>,
    /// Products that were passed over before, and are wanted after all.
    pub restored: Vec<String>,
    pub retires_vanished: bool,
    /// How many periods a new plant has.
    pub horizon: Option<usize>,
}

/// One table's part in a load.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Account {
    /// Of its file, with the sheet if the file has several.
    pub name: String,
    /// Whether it was read as a kept source was.
    pub is_kept: bool,
    pub is_skipped: bool,
    /// Without what was read, which is in the plant.
    pub preview: Preview,
    /// Of its quantities that went into the plant.
    pub total: Option<f64>,
    /// Names that stand for no product, whose lines were left out.
    pub unmatched: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Loaded {
    pub tables: Vec<Account>,
    /// `None` while any table has an obstacle, or if there is a `refusal`.
    pub draft: Option<Draft>,
    pub refusal: Option<String>,
    /// The labels of the periods that a longer history has closed.
    pub closed: Vec<String>,
    /// Products that the scenario lacked, whether or not they were taken on.
    pub new: Vec<String>,
    /// Products that their tables no longer list, whether or not they were retired.
    pub vanished: Vec<String>,
    /// Products that the tables list, and that an earlier load was told to leave out.
    pub passed_over: Vec<String>,
    /// What was assumed about the plant as a whole.
    pub notes: Vec<String>,
    /// Figures that look wrong, or are missing.
    pub doubts: Vec<String>,
}

/// How many periods a new scenario has, unless the user says.
pub const USUAL_HORIZON: usize = 12;
