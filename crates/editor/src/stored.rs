//! What the page keeps in browser storage: a draft, and a summary that can be listed without reading it.

use crate::draft::Draft;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Stored<'a> {
    version: u32,
    draft: Cow<'a, Draft>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    pub name: String,
    pub products: usize,
    /// Milliseconds since 1970.
    pub saved_at: f64,
    /// Changes with every save, which is how a tab notices another's.
    pub revision: String,
}

pub fn write(draft: &Draft) -> String {
    serde_json::to_string(&Stored { version: VERSION, draft: Cow::Borrowed(draft) }).expect("a draft is plain text")
}

/// `None` if the text is damaged, or from a newer release.
pub fn read(text: &str) -> Option<Draft> {
    let stored: Stored = serde_json::from_str(text).ok()?;
    (stored.version == VERSION && stored.draft.is_well_formed()).then(|| stored.draft.into_owned())
}
