//! What the page keeps in browser storage: a draft, and a summary that can be listed without reading it.

use crate::draft::Draft;
use hedgeplan_core::scenario::Owner;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

const VERSION: u32 = 1;
/// With three years of forecasts and of history each, they take about 10 ms to write in a browser.
const PRODUCTS_IN_A_PART: usize = 100;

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
    /// The id of the scenario that this is the first save of a copy of.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub copy_of: Option<String>,
}

impl Summary {
    pub fn of(draft: &Draft, saved_at: f64, revision: String) -> Self {
        let name = draft.name(Owner::Scenario).into();
        Self { name, products: draft.product_count(), saved_at, revision, copy_of: None }
    }

    pub fn write(&self) -> String {
        to_json(self)
    }

    pub fn read(text: &str) -> Option<Self> {
        serde_json::from_str(text).ok()
    }
}

fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("a draft is plain text")
}

pub fn write(draft: &Draft) -> String {
    to_json(&Stored { version: VERSION, draft: Cow::Borrowed(draft) })
}

/// The text of [`write`], in parts that are each quick to make.
pub fn write_in_parts(draft: &Draft) -> impl Iterator<Item = String> {
    // No cell can hold this, since its quotation marks would be escaped there.
    const LIST: &str = "\"products\":[";
    let mut head = write(&Draft { products: Vec::new(), ..draft.clone() });
    let tail = head.split_off(head.find(LIST).expect("a draft has a list of products") + LIST.len());
    let products = draft.products.chunks(PRODUCTS_IN_A_PART).enumerate().map(|(part, records)| {
        let separator = if part > 0 { "," } else { "" };
        separator.to_owned() + &Vec::from_iter(records.iter().map(to_json)).join(",")
    });
    [head].into_iter().chain(products).chain([tail])
}

/// As [`write`], but `None`, and soon, if the text would be longer.
pub fn write_within(draft: &Draft, most_bytes: usize) -> Option<String> {
    write_in_parts(draft)
        .try_fold(String::new(), |text, part| Some(text + &part).filter(|text| text.len() <= most_bytes))
}

/// `None` if the text is damaged, or from a newer release.
pub fn read(text: &str) -> Option<Draft> {
    let stored: Stored = serde_json::from_str(text).ok()?;
    (stored.version == VERSION && stored.draft.is_well_formed()).then(|| stored.draft.into_owned())
}
