//! How many bad lines a file may have. A few are left out with a notice; many mean that it was misunderstood.

use hedgeplan_import::{Obstacle, Preview};
use hedgeplan_report::figures::count;

/// One unreadable line is always put up with, and beyond that this share of them.
const MOST_UNREADABLE: f64 = 0.1;
/// Blanks are more often meant: an order that has not shipped has no shipping date.
const MOST_BLANK: f64 = 0.5;

#[derive(Clone, Copy)]
pub(crate) enum Fault {
    Unreadable,
    Blank,
}

impl Fault {
    pub fn is_rare(self, bad: usize, among: usize) -> bool {
        let share = match self {
            Self::Unreadable => MOST_UNREADABLE,
            Self::Blank => MOST_BLANK,
        };
        bad == 0 || (bad < among && (bad == 1 || bad as f64 <= share * among as f64))
    }

    /// `first` names the place and cause of the first of the `bad` lines.
    pub fn refusal(self, bad: usize, among: usize, first: &str) -> Result<(), Obstacle> {
        match (self.is_rare(bad, among), bad) {
            (true, _) => Ok(()),
            (false, 1) => Err(Obstacle::new(first)),
            (false, _) => Err(Obstacle::new(format!("{first}; {bad} of the {among} lines have this fault"))),
        }
    }

    /// Tells of the bad lines, or refuses the file if they are many.
    pub fn tolerate(self, bad: usize, among: usize, first: &str, preview: &mut Preview) -> Result<(), Obstacle> {
        self.refusal(bad, among, first)?;
        preview.notices.push(left_out(bad, "line", first));
        Ok(())
    }
}

pub(crate) fn left_out(bad: usize, what: &str, first: &str) -> String {
    format!("Left out {}{} {first}.", count(bad, what), if bad == 1 { ". It is at" } else { ". The first is at" })
}
