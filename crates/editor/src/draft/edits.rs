//! What turns one draft into another, in far less text than either.

use super::cells::{Draft, Figure, Line, Record};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::sync::Arc;

/// About what JSON adds to the text of a cell, and the length of a row's figure or a line of the bill.
const BYTES_AROUND_A_CELL: usize = 3;
const BYTES_OF_A_ROW: usize = 20;
const BYTES_OF_A_LINE: usize = 100;

/// Browser storage holds this type as JSON, so its fields must stay readable.
#[derive(Debug, Serialize, Deserialize)]
pub struct Edits {
    periods: Vec<String>,
    plant: Rows,
    machines: Vec<Piece<Rows>>,
    products: Vec<Piece<Rows>>,
    bill: Vec<Piece<Line>>,
}

/// The rows of a record that differ. One that is gone is empty.
type Rows = Vec<(Figure, Vec<String>)>;

/// A list is its pieces, end to end.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Piece<Change> {
    /// So many entries of the earlier list.
    Kept { from: usize, count: usize },
    /// One entry, as a change to whatever had its position.
    Changed(Change),
}

/// How many more bytes the edits may take.
struct Allowance(usize);

impl Allowance {
    fn spend(&mut self, bytes: usize) -> Option<()> {
        self.0 = self.0.checked_sub(bytes)?;
        Some(())
    }

    fn rows(&mut self, before: &Record, now: &Record) -> Option<Rows> {
        let changed = now.0.iter().filter(|(figure, row)| before.row(*figure) != row).cloned();
        let gone = before.0.iter().filter(|(figure, _)| now.row(*figure).is_empty());
        let rows = Vec::from_iter(changed.chain(gone.map(|(figure, _)| (*figure, Vec::new()))));
        let cells = rows.iter().flat_map(|(_, row)| row).map(|text| text.len() + BYTES_AROUND_A_CELL);
        self.spend(rows.len() * BYTES_OF_A_ROW + cells.sum::<usize>())?;
        Some(rows)
    }
}

fn pieces<Entry: Default + PartialEq, Change>(
    before: &[Arc<Entry>],
    now: &[Arc<Entry>],
    mut change: impl FnMut(&Entry, &Entry) -> Option<Change>,
) -> Option<Vec<Piece<Change>>> {
    // An entry that has only moved, as all do after a removal, is still the same allocation.
    let positions: HashMap<*const Entry, usize> = before.iter().map(Arc::as_ptr).zip(0..).collect();
    let blank = Entry::default();
    let mut pieces = Vec::new();
    for (position, entry) in now.iter().enumerate() {
        let in_its_place = before.get(position);
        let moved_from = || positions.get(&Arc::as_ptr(entry)).copied();
        let origin = (in_its_place == Some(entry)).then_some(position).or_else(moved_from);
        match (origin, pieces.last_mut()) {
            (Some(origin), Some(Piece::Kept { from, count })) if *from + *count == origin => *count += 1,
            (Some(from), _) => pieces.push(Piece::Kept { from, count: 1 }),
            (None, _) => pieces.push(Piece::Changed(change(in_its_place.map_or(&blank, Arc::as_ref), entry)?)),
        }
    }
    Some(pieces)
}

/// `None` if a piece is not in the earlier list.
fn joined<Entry: Default, Change>(
    before: &[Arc<Entry>],
    pieces: Vec<Piece<Change>>,
    changed: impl Fn(&Entry, Change) -> Entry,
) -> Option<Vec<Arc<Entry>>> {
    let blank = Entry::default();
    let mut entries = Vec::new();
    for piece in pieces {
        match piece {
            Piece::Kept { from, count } => entries.extend_from_slice(before.get(from..)?.get(..count)?),
            Piece::Changed(change) => {
                let in_its_place = before.get(entries.len()).map_or(&blank, Arc::as_ref);
                entries.push(Arc::new(changed(in_its_place, change)));
            }
        }
    }
    Some(entries)
}

fn with_rows(before: &Record, rows: Rows) -> Record {
    let mut record = before.clone();
    record.put_all(rows);
    record
}

impl Edits {
    /// `None`, and soon, if their JSON would take much over `most_bytes`.
    pub fn between(before: &Draft, now: &Draft, most_bytes: usize) -> Option<Self> {
        // A field that drafts gain must not be forgotten here.
        let Draft { periods, plant, machines, products, bill } = now;
        let mut allowance = Allowance(most_bytes);
        Some(Self {
            periods: periods.clone(),
            plant: allowance.rows(&before.plant, plant)?,
            machines: pieces(&before.machines, machines, |before, now| allowance.rows(before, now))?,
            products: pieces(&before.products, products, |before, now| allowance.rows(before, now))?,
            bill: pieces(&before.bill, bill, |_, line| allowance.spend(BYTES_OF_A_LINE).map(|()| line.clone()))?,
        })
    }

    /// `None` if they do not fit this draft.
    pub fn apply(self, before: &Draft) -> Option<Draft> {
        let draft = Draft {
            periods: self.periods,
            plant: with_rows(&before.plant, self.plant).into(),
            machines: joined(&before.machines, self.machines, with_rows)?,
            products: joined(&before.products, self.products, with_rows)?,
            bill: joined(&before.bill, self.bill, |_, line| line)?,
        };
        draft.is_well_formed().then_some(draft)
    }
}
