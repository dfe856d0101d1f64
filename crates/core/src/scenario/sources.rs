//! The tables that a scenario was read from.

use serde::{Deserialize, Serialize};

/// How each table was read, so that next week's is read alike. No plan depends on it, and only the importer looks inside.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Sources(serde_json::Value);
