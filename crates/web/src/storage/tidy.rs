//! What each visit does about all that earlier ones left unfinished.

use super::local::{self, Entry};
use super::shelf::{Refusal, Transaction};
use super::{drafts, results};
use hedgeplan_editor::stored::Summary;
use std::collections::HashSet;

/// A save that was announced this long ago, and is nowhere to be found, is no longer on its way. Writes take under a second.
const LONGEST_WRITE_MS: f64 = 60_000.0;

/// It stops, with nothing deleted, where it cannot see all that is stored.
pub(super) async fn tidy() -> Result<(), Refusal> {
    for id in Entry::Draft.ids()? {
        drafts::move_to_shelf(&id).await.ok();
    }
    for id in Entry::Journal.ids()? {
        drafts::read(&id).await;
    }
    correct_summaries().await?;
    delete_orphans().await
}

/// Makes local storage list what is on the shelf.
async fn correct_summaries() -> Result<(), Refusal> {
    let shelved = drafts::shelved_summaries().await?;
    let noted = [Entry::Draft.ids()?, Entry::Journal.ids()?].concat();
    let announced = Entry::Summary.ids()?;
    let is_old = |summary: &Summary| js_sys::Date::now() - summary.saved_at > LONGEST_WRITE_MS;
    for id in announced.iter().filter(|id| !noted.contains(id)) {
        match (local::summary(id).filter(is_old), shelved.get(id)) {
            (Some(summary), Some(shelved)) if summary.revision != shelved.revision => local::announce(id, shelved),
            (Some(_), None) => Entry::Summary.remove(id),
            _ => {}
        }
    }
    for (id, summary) in shelved.iter().filter(|(id, _)| !announced.contains(id) && !noted.contains(id)) {
        local::announce(id, summary);
    }
    Ok(())
}

/// Baselines, results and journals whose scenario is gone.
async fn delete_orphans() -> Result<(), Refusal> {
    let transaction = Transaction::to_write().await?;
    let keys = transaction.keys().await?;
    let shelved = keys.iter().filter_map(|key| Some(key.strip_prefix(drafts::DRAFT)?.to_owned()));
    let mut scenarios: HashSet<String> = shelved.chain(Entry::Draft.ids()?).collect();
    for id in Entry::Journal.ids()?.iter().filter(|id| !scenarios.contains(*id)) {
        Entry::Journal.remove(id);
    }
    scenarios.extend(Entry::Summary.ids()?);
    let orphans = keys.into_iter().filter(|key| results::owner_of(key).is_some_and(|id| !scenarios.contains(id)));
    transaction.commit(orphans.map(|key| (key, None)).collect()).await
}
