//! A draft as a value on the shelf, and back, without holding the page up.

use super::shelf::{self, Parts};
use crate::chores::ReadStored;
use crate::shared::Shared;
use hedgeplan_editor::draft::Draft;
use hedgeplan_editor::stored;
use hedgeplan_worker::{next_task, perform};

pub(super) async fn to_parts(draft: &Draft) -> Parts {
    let mut parts = Parts::new();
    for text in stored::write_in_parts(draft) {
        parts.push(text.as_bytes().into());
        next_task().await;
    }
    parts
}

pub(super) async fn from_parts(parts: &Parts) -> Option<Shared<Draft>> {
    from_text(shelf::text_of(parts)?).await
}

pub(super) async fn from_text(text: String) -> Option<Shared<Draft>> {
    perform(ReadStored(text)).await.map(Shared::new)
}
