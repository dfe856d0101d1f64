//! Picking the best of several candidates.

use crate::table::Region;
use hedgeplan_import::{Mapping, Obstacle, Question};
use rustc_hash::FxHashSet;

/// A column with less than this share of the cells that the fullest candidate has is sparse.
const NEARLY_COMPLETE: f64 = 0.9;

/// Those that share the highest score. `None` rules a candidate out.
pub(super) fn best<T: Copy, Score: Ord>(candidates: &[T], score: impl Fn(T) -> Option<Score>) -> Vec<T> {
    let scores: Vec<Option<Score>> = candidates.iter().map(|candidate| score(*candidate)).collect();
    let highest = scores.iter().flatten().max();
    let is_best = |k: &usize| highest.is_some() && scores[*k].as_ref() == highest;
    (0..candidates.len()).filter(is_best).map(|k| candidates[k]).collect()
}

/// Those that have no role yet, and are not kept apart.
pub(super) fn free_columns(region: &Region, mapping: &Mapping) -> Vec<usize> {
    let taken: FxHashSet<usize> =
        mapping.columns.iter().map(|(column, _)| *column).chain(mapping.apart.iter().copied()).collect();
    region.columns_with(|column| !taken.contains(&column))
}

pub(super) fn is_complete(region: &Region, column: usize, rivals: &[usize]) -> bool {
    let fullest = rivals.iter().map(|rival| region.profile(*rival).filled).fold(0.0, f64::max);
    region.profile(column).filled >= NEARLY_COMPLETE * fullest
}

pub(super) fn doubt(region: &Region, candidates: &[usize], question: Question, what: &str) -> Obstacle {
    match candidates.is_empty() {
        true => Obstacle::asking(question, format!("no column seems to hold the {what}")),
        false => Obstacle::asking(question, format!("the {what} could be in {}", region.listed(candidates))),
    }
}
