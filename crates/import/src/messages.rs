//! What the page and its spreadsheet worker say to each other.

use crate::load::{Answers, File, Loaded};
use crate::mapping::Mapping;
use crate::preview::Preview;
use crate::purpose::Purpose;
use hedgeplan_editor::draft::Draft;
use hedgeplan_report::table::Table;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
#[non_exhaustive]
pub enum Request {
    Read {
        bytes: Vec<u8>,
        said: Box<Mapping>,
        purpose: Box<Purpose>,
        /// Whether [`Reply::Several`] will do.
        may_load: bool,
    },
    /// Into a draft, or else a new plant.
    Load { files: Vec<File>, answers: Box<Answers>, into: Option<Draft> },
    /// The scenario as JSON, and the result sheets.
    Write { scenario: String, results: Vec<Table> },
    /// Result sheets alone.
    WriteResults(Vec<Table>),
}

#[derive(Serialize, Deserialize)]
#[non_exhaustive]
pub enum Reply {
    Preview(Box<Preview>),
    /// The file is for [`Request::Load`]: it has tables of several kinds, or is a fresh export of a kept source.
    Several,
    Loaded(Box<Loaded>),
    /// The file was a Hedgeplan workbook; this is its scenario as JSON.
    Scenario(String),
    Workbook(Vec<u8>),
    Refusal(String),
}
