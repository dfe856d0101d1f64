//! What the page and its spreadsheet worker say to each other.

use crate::choices::Choices;
use crate::preview::Preview;
use crate::purpose::Purpose;
use hedgeplan_report::table::Table;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
#[non_exhaustive]
pub enum Request {
    Read {
        bytes: Vec<u8>,
        choices: Box<Choices>,
        purpose: Purpose,
    },
    /// The scenario as JSON, and the result sheets.
    Write {
        scenario: String,
        results: Vec<Table>,
    },
    /// Result sheets alone.
    WriteResults(Vec<Table>),
}

#[derive(Serialize, Deserialize)]
#[non_exhaustive]
pub enum Reply {
    Preview(Box<Preview>),
    /// The file was a Hedgeplan workbook; this is its scenario as JSON.
    Scenario(String),
    Workbook(Vec<u8>),
    Refusal(String),
}
