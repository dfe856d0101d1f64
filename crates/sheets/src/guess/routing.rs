//! What each column of a routing is for.

use super::lots::claim_lots;
use super::setup_times::setup_time_column;
use crate::roles::{holds_known_names, titled, value_columns};
use crate::table::Region;
use crate::words::supply::BASE_QUANTITY;
use crate::words::vocabulary::{MACHINE, USAGE};
use crate::words::{Heading, LotHeading};
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Choices, Obstacle, Preview, Purpose, Question};

const NOT_USAGE: &[&str] =
    &["setup", "set", "changeover", "lead", "queue", "wait", "priority", "sequence", "step", "operators", "cost"];

pub(super) struct Columns {
    pub name: usize,
    operation: Option<usize>,
    /// `None` where the machines run across.
    pub machine: Option<usize>,
    /// The number of units that a run time is for.
    pub base: Option<usize>,
    /// All that are about set-ups and lot sizes.
    pub lots: Vec<usize>,
    /// The one of those that has set-up times.
    pub setups: Option<usize>,
    /// Where machines run across, the title that says that all figures are set-up times.
    pub all_setups: Option<Heading>,
}

impl Columns {
    pub fn new(region: &Region, name: usize, operation: Option<usize>, choices: &Choices, purpose: &Purpose) -> Self {
        let labels: Vec<usize> = [name].into_iter().chain(operation).collect();
        let machine = machine_column(region, &labels, purpose);
        let is_free = |column: usize| {
            let is_a_machine = purpose.machines.iter().any(|own| folded(own) == folded(region.top(column)));
            !labels.contains(&column) && ![machine, choices.quantity_column].contains(&Some(column)) && !is_a_machine
        };
        let base = base_column(region, &region.columns_with(is_free));
        let is_of_lots = |own: usize| match region.heading(own).about_lots() {
            Some(LotHeading::BareSize) => Some(own) != base,
            other => other.is_some(),
        };
        let lots = region.columns_with(|own| is_of_lots(own) && is_free(own));
        let all_setups =
            titled(region, purpose, LotHeading::SetupTime).filter(|_| machine.is_none() && lots.is_empty());
        Self { name, operation, machine, base, setups: setup_time_column(region, &lots), lots, all_setups }
    }

    /// One for each machine if they run across. None in a table that has only set-ups or lot sizes.
    pub fn of_times(&self, region: &Region, choices: &Choices, preview: &mut Preview) -> Result<Vec<usize>, Obstacle> {
        let roles = [Some(self.name), self.operation, self.machine, self.base];
        let taken: Vec<usize> = roles.into_iter().flatten().chain(self.lots.iter().copied()).collect();
        let has_lots = self.setups.is_some() || !claim_lots(region, &self.lots, true).is_empty();
        match (self.machine, choices.quantity_column) {
            (Some(_), Some(chosen)) => Ok(vec![chosen]),
            (Some(_), None) => usage_column(region, &taken, has_lots).map(Vec::from_iter),
            (None, _) => value_columns(region, &taken, false, preview),
        }
    }

    pub fn machine_name(&self, region: &Region, row: usize, column: usize) -> String {
        self.machine.map_or_else(|| region.title(column), |machine| region.name(row, machine).to_owned())
    }
}

/// The column that lists the machines, unless they run across.
fn machine_column(region: &Region, labels: &[usize], purpose: &Purpose) -> Option<usize> {
    let lists_names = |column: usize| {
        let profile = region.profile(column);
        !labels.contains(&column)
            && (profile.is_text() || (profile.numbers && MACHINE.contains(&region.heading(column).plain())))
    };
    let candidates = region.columns_with(lists_names);
    let known = candidates.iter().copied().find(|column| holds_known_names(region, *column, &purpose.machines));
    known.or(region.named(candidates, MACHINE))
}

/// A base quantity or, beside "Hours per batch", the size of a batch.
fn base_column(region: &Region, candidates: &[usize]) -> Option<usize> {
    let is_per_batch = |own: &Heading| own.in_full().has_any(&["per batch", "per lot"]) && !own.is_of_lots();
    let has_batches = region.headed(is_per_batch).is_some();
    candidates.iter().copied().find(|own| match region.heading(*own).about_lots() {
        None => region.heading(*own).has_any(BASE_QUANTITY),
        Some(kind) => has_batches && matches!(kind, LotHeading::BareSize | LotHeading::Fixed),
    })
}

fn usage_column(region: &Region, taken: &[usize], has_lots: bool) -> Result<Option<usize>, Obstacle> {
    let is_per_unit = |column: usize| {
        let (heading, profile) = (region.heading(column), region.profile(column));
        !taken.contains(&column)
            && (profile.numbers || profile.times)
            && !profile.percents
            && !heading.has_any(NOT_USAGE)
    };
    let candidates = region.columns_with(is_per_unit);
    let only = |columns: Vec<usize>| columns.first().copied().filter(|_| columns.len() == 1);
    let headed = |test: fn(&Heading) -> bool| candidates.iter().copied().find(|column| test(region.heading(*column)));
    let time = only(candidates.iter().copied().filter(|column| region.profile(*column).times).collect());
    let named = region.named(candidates.iter().copied(), USAGE).or(headed(Heading::is_rate)).or(time);
    let named = named.or(headed(|own| own.has_any(&["run"])));
    // Beside set-up times, the only other number may be the plant's.
    if named.is_none() && has_lots && headed(|own| !own.is_aside()).is_none() {
        return Ok(None);
    }
    named.or(only(candidates)).map(Some).ok_or_else(|| {
        Obstacle::asking(Question::QuantityColumn, "it is not clear which column holds the capacity used per unit")
    })
}
