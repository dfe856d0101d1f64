//! Drafts and their summaries on the shelf, brought up to date with whatever local storage has of them.

use super::local::{self, Entry};
use super::packing::{from_parts, from_text, to_parts};
use super::results;
use super::shelf::{self, Parts, Refusal, Transaction};
use crate::shared::Shared;
use hedgeplan_editor::draft::Draft;
use hedgeplan_editor::journal;
use hedgeplan_editor::stored::Summary;
use std::collections::HashMap;

/// Each is followed by the scenario's id.
pub(super) const DRAFT: &str = "draft.";
const SUMMARY: &str = "summary.";

/// One revision of a scenario.
#[derive(Clone)]
pub(super) struct Version {
    pub summary: Summary,
    pub draft: Shared<Draft>,
}

/// A scenario's latest draft, and how it stands to the shelf.
pub(super) struct Found {
    pub draft: Shared<Draft>,
    /// An earlier one, or none, if the shelf has refused the latest.
    pub shelved: Option<Version>,
    /// Its own revision, and those before it that storage may still hold.
    pub revisions: Vec<String>,
}

#[derive(Clone, Copy)]
pub(super) enum Failure {
    Refused(Refusal),
    /// The shelf has a revision that this one must not replace.
    Overtaken,
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

/// For a scenario or a revision.
pub(super) fn fresh_id() -> String {
    format!("{:016x}", getrandom::u64().unwrap_or_else(|_| js_sys::Date::now().to_bits()))
}

async fn summary_in(transaction: &Transaction, id: &str) -> Result<Option<Summary>, Refusal> {
    let parts = transaction.get(&format!("{SUMMARY}{id}")).await?;
    Ok(parts.and_then(|parts| Summary::read(&shelf::text_of(&parts)?)))
}

async fn shelved_summary(id: &str) -> Result<Option<Summary>, Refusal> {
    summary_in(&Transaction::to_read().await?, id).await
}

/// By id.
pub(super) async fn shelved_summaries() -> Result<HashMap<String, Summary>, Refusal> {
    let transaction = Transaction::to_read().await?;
    let mut summaries = HashMap::new();
    for id in transaction.keys().await?.iter().filter_map(|key| key.strip_prefix(SUMMARY)) {
        summaries.extend(summary_in(&transaction, id).await?.map(|summary| (id.to_owned(), summary)));
    }
    Ok(summaries)
}

/// `may_replace` is given the revision on the shelf, which no other tab can change until this is done.
pub(super) async fn write(
    id: &str,
    summary: &Summary,
    draft: Parts,
    may_replace: impl FnOnce(Option<&String>) -> bool,
) -> Result<(), Failure> {
    let transaction = Transaction::to_write().await?;
    if !may_replace(summary_in(&transaction, id).await?.map(|shelved| shelved.revision).as_ref()) {
        return Err(Failure::Overtaken);
    }
    let summary = vec![summary.write().as_bytes().into()];
    let values = vec![(format!("{DRAFT}{id}"), Some(draft)), (format!("{SUMMARY}{id}"), Some(summary))];
    Ok(transaction.commit(values).await?)
}

/// Moves a whole draft out of local storage, letter for letter, so that even one that this release cannot read is kept.
pub(super) async fn move_to_shelf(id: &str) -> Result<(), Failure> {
    let Some(text) = Entry::Draft.get(id) else { return Ok(()) };
    let announced = local::summary(id);
    let shelved = shelved_summary(id).await?;
    let summary = match announced.clone() {
        Some(summary) => summary,
        // Storage was full after the draft was written.
        None => {
            let draft = from_text(text.clone()).await.unwrap_or_else(|| Shared::new(Draft::empty("", Vec::new())));
            Summary::of(&draft, js_sys::Date::now(), fresh_id())
        }
    };
    if shelved.as_ref().is_none_or(|shelved| shelved.revision != summary.revision) {
        // When in doubt which of the two is the later, both are kept.
        let is_later = |shelved: &Summary| announced.is_some() && summary.saved_at >= shelved.saved_at;
        let replaced = shelved.as_ref().filter(|shelved| is_later(shelved)).map(|shelved| &shelved.revision);
        let destination = if shelved.is_some() && replaced.is_none() { summary.revision.as_str() } else { id };
        if let Some(original) = summary.copy_of.as_ref().filter(|_| shelved.is_none()) {
            results::inherit_baseline(id, original).await?;
        }
        // Another tab may be moving it too.
        let may_replace = |revision: Option<&String>| revision == replaced || revision == Some(&summary.revision);
        write(destination, &summary, vec![text.as_bytes().into()], may_replace).await?;
    }
    Entry::Draft.remove_if_still(id, &text);
    Ok(())
}

async fn read_shelved(id: &str) -> Option<Version> {
    let transaction = Transaction::to_read().await.ok()?;
    let summary = summary_in(&transaction, id).await.ok()??;
    let parts = transaction.get(&format!("{DRAFT}{id}")).await.ok()??;
    Some(Version { summary, draft: from_parts(&parts).await? })
}

/// The journal goes once the shelf has its edits, or has moved on from them.
async fn with_journal(id: &str, shelved: Version, text: Option<String>) -> Found {
    let mut found = Found {
        draft: shelved.draft.clone(),
        revisions: vec![shelved.summary.revision.clone()],
        shelved: Some(shelved.clone()),
    };
    let Some((journal, text)) = text.and_then(|text| Some((journal::read(&text)?, text))) else { return found };
    let revisions = journal.revisions();
    if let Some((summary, draft)) = journal.replay(&shelved.summary.revision, &shelved.draft) {
        found.draft = Shared::new(draft);
        found.revisions = revisions;
        let is_in_journal =
            |revision: Option<&String>| revision.is_some_and(|revision| found.revisions.contains(revision));
        if write(id, &summary, to_parts(&found.draft).await, is_in_journal).await.is_err() {
            return found;
        }
        found.shelved = Some(Version { summary, draft: found.draft.clone() });
    }
    Entry::Journal.remove_if_still(id, &text);
    found
}

/// `None` if it is missing, damaged, or from a newer release.
pub(super) async fn read(id: &str) -> Option<Found> {
    if move_to_shelf(id).await.is_err()
        && let Some(text) = Entry::Draft.get(id)
    {
        let summaries = [local::summary(id), shelved_summary(id).await.ok().flatten()];
        let revisions = summaries.into_iter().flatten().map(|summary| summary.revision).collect();
        return Some(Found { draft: from_text(text).await?, shelved: None, revisions });
    }
    // First, since the tab that wrote it removes it once the shelf is up to date.
    let journal = Entry::Journal.get(id);
    Some(with_journal(id, read_shelved(id).await?, journal).await)
}

/// With all that is kept beside it.
pub(super) async fn delete(id: &str) {
    let keys = [format!("{DRAFT}{id}"), format!("{SUMMARY}{id}")].into_iter().chain(results::keys_of(id));
    shelf::put(keys.map(|key| (key, None)).collect()).await.ok();
    // Last, since this has other tabs look at the shelf again.
    Entry::ALL.into_iter().for_each(|entry| entry.remove(id));
}
