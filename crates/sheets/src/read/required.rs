//! Columns that a table cannot do without.

use hedgeplan_import::{Mapping, Obstacle, Question, Role};

pub(super) fn required(mapping: &Mapping, role: Role) -> Result<usize, Obstacle> {
    let cause = || format!("no column holds the {}", role.title().to_lowercase());
    mapping.column(role).ok_or_else(|| Obstacle::asking(Question::Column(role), cause()))
}
