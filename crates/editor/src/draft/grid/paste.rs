//! Pasting a block of cells into one of a draft's grids.

use super::sheet::{Layout, Sheet, machine_figures, product_figures};
use crate::block::{Block, Headings, RowNames};
use crate::draft::cells::{Draft, Figure, Spot};
use crate::names::{folded, some_names};
use hedgeplan_core::scenario::Owner;
use hedgeplan_report::figures::count;
use std::collections::HashSet;

/// What pasting did.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pasted {
    pub is_by_heading: bool,
    /// The block's names that the draft did not have.
    pub added: Vec<String>,
    pub unknown_headings: Vec<String>,
    /// How many cells found no place.
    pub left_out: usize,
}

impl Pasted {
    pub fn summary(&self) -> String {
        let listed =
            |what: &str, names: &[String]| (!names.is_empty()).then(|| format!("{what}: {}.", some_names(names)));
        let sentences = [
            self.is_by_heading.then(|| "The cells were matched by their headings and names.".to_owned()),
            listed("Added", &self.added),
            listed("This table has no column for", &self.unknown_headings),
            (self.left_out > 0).then(|| {
                format!("{} had no place in this table, and stayed out.", count(self.left_out, "pasted cell"))
            }),
        ];
        sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }
}

fn column_headed(layout: &Layout, draft: &Draft, heading: &str) -> Option<usize> {
    (1..layout.size().1).find(|column| match layout.column(*column) {
        Some((_, Some(period))) => folded(&draft.periods[period]) == heading,
        Some((Figure::Usage(machine) | Figure::SetupTime(machine), _)) => {
            folded(draft.name(Owner::Machine(machine))) == heading
        }
        Some((figure, _)) => figure.is_headed(heading),
        None => false,
    })
}

/// A row is "Bolt on Lathe" or "Bolt, step 2". Just "Bolt" will do for its only row, or for what is started of it.
fn row_names(layout: &Layout, draft: &Draft) -> RowNames {
    let owner = |row: usize| layout.spot(row, 0).map(|spot| spot.owner);
    let names = |row: usize| {
        let is_alone = owner(row + 1) != owner(row) && row.checked_sub(1).and_then(owner) != owner(row);
        let is_starts = layout.spot(row, 1).is_some_and(|spot| spot.figure == Figure::OwnStarts);
        let name = owner(row).filter(|_| is_alone || is_starts).map(|owner| draft.name(owner).to_owned());
        layout.row_title(draft, row).into_iter().chain(name)
    };
    RowNames::new((0..layout.size().0).flat_map(|row| names(row).map(move |name| (name, row + 1))))
}

impl Sheet {
    /// A block with headings is matched by heading and name. Any other keeps its shape, with its top left at `corner`,
    /// where row 0 is the header. Rows and periods are added to make room; the error says why the plant cannot grow
    /// that far.
    pub fn paste(
        self,
        draft: &mut Draft,
        search: &str,
        corner: (usize, usize),
        block: &Block,
    ) -> Result<Pasted, String> {
        self.paste_as_shown(draft, (search, None), corner, block)
    }

    /// As [`paste`](Self::paste), where `shown` has the rows that the planner sees, in the order that they are seen in.
    pub fn paste_as_shown(
        self,
        draft: &mut Draft,
        (search, shown): (&str, Option<&Layout>),
        corner: (usize, usize),
        block: &Block,
    ) -> Result<Pasted, String> {
        if self == Self::Bill {
            return draft.paste_bill((search, shown), corner, block);
        }
        let mut next = draft.clone();
        let mut pasted = Pasted::default();
        self.show_columns_headed(&mut next, block.first_row());
        let whole = self.layout(&next, "");
        let mut headings = block.headings(|heading| column_headed(&whole, draft, heading), &row_names(&whole, draft));
        let names = headings.as_ref().and_then(|headings| headings.names);
        let search = if names.is_some() { "" } else { search };
        let (rows, columns) = self.layout(&next, search).size();
        let (height, width) = block.size();
        match (names, &headings) {
            _ if !search.is_empty() || matches!(self, Self::OwnPlan | Self::SetupTimes) => {}
            (Some(names), _) => pasted.added = self.add_names(&mut next, block.column(names))?,
            (None, Some(_)) => self.add_rows(&mut next, (corner.0.max(1) + height - 2).saturating_sub(rows))?,
            (None, None) => self.add_rows(&mut next, (corner.0 + height).saturating_sub(rows + 1))?,
        }
        match (self, &mut headings) {
            (Self::ByPeriod(_), Some(headings)) => adopt_periods(&mut next, block, headings)?,
            (Self::ByPeriod(_), None) => add_periods(&mut next, (corner.1 + width).saturating_sub(columns))?,
            _ => {}
        }

        let layout = Layout::for_paste(self, &next, search, shown);
        for (position, text) in block.place(corner, headings.as_ref(), &row_names(&layout, &next)) {
            let title = position
                .filter(|(_, column)| *column == 0)
                .and_then(|(row, _)| layout.row_title(&next, row.checked_sub(1)?));
            match position.and_then(|(row, column)| layout.cell(row, column)) {
                Some(spot) if title.is_some() => {
                    let is_its_name =
                        [next.name(spot.owner), &title.unwrap_or_default()].map(folded).contains(&folded(text));
                    pasted.left_out += usize::from(!is_its_name)
                }
                Some(spot) if !next.accepts(spot) => pasted.left_out += usize::from(!["", "0", "-"].contains(&text)),
                Some(spot) if spot.figure.holds_numbers() => next.set(spot, &block.stored_number(text)),
                Some(spot) => next.set(spot, text),
                None => pasted.left_out += usize::from(!text.is_empty() && position.is_none_or(|(row, _)| row > 0)),
            }
        }
        if let Some(headings) = headings {
            let is_unknown =
                |c: &usize| headings.columns[*c].is_none() && Some(*c) != names && !block.first_row()[*c].is_empty();
            pasted.unknown_headings =
                (0..headings.columns.len()).filter(is_unknown).map(|c| block.first_row()[c].clone()).collect();
            pasted.is_by_heading = true;
        }
        *draft = next;
        Ok(pasted)
    }

    /// A block that has a column for a hidden figure asks for it.
    fn show_columns_headed(self, draft: &mut Draft, tops: &[String]) {
        let figures = match self {
            Self::Products => product_figures(),
            Self::Machines => machine_figures(),
            _ => return,
        };
        let headings = Vec::from_iter(tops.iter().map(|top| folded(top)));
        let headed = figures.into_iter().filter(|figure| headings.iter().any(|heading| figure.is_headed(heading)));
        headed.filter_map(Figure::feature).for_each(|feature| draft.ask_for(feature, true));
    }

    fn add_rows(self, draft: &mut Draft, count: usize) -> Result<(), String> {
        let (machines, products) = if self.lists_machines() { (count, 0) } else { (0, count) };
        draft.refuses(products, machines, 0).map_or(Ok(()), Err)?;
        (0..machines).for_each(|_| draft.add_machine());
        draft.add_products(products);
        Ok(())
    }

    /// Returns those that were new.
    fn add_names<'a>(self, draft: &mut Draft, names: impl Iterator<Item = &'a str>) -> Result<Vec<String>, String> {
        let owners = if self.lists_machines() { Self::Machines } else { Self::Products }.layout(draft, "");
        let known = [&self.layout(draft, ""), &owners].map(|layout| row_names(layout, draft));
        let mut seen = HashSet::new();
        let is_new = |name: &&str| {
            !["", "total"].contains(&folded(name).as_str())
                && known.iter().all(|rows| rows.find(name).is_none())
                && seen.insert(folded(name))
        };
        let new: Vec<String> = names.filter(is_new).map(str::to_owned).collect();
        self.add_rows(draft, new.len())?;
        for (name, row) in new.iter().zip(owners.size().0..) {
            draft.set(
                Spot::new(if self.lists_machines() { Owner::Machine(row) } else { Owner::Product(row) }, Figure::Name),
                name,
            );
        }
        Ok(new)
    }
}

fn add_periods(draft: &mut Draft, count: usize) -> Result<(), String> {
    draft.refuses(0, 0, count).map_or(Ok(()), Err)?;
    if count > 0 {
        draft.set_period_count(draft.periods.len() + count);
    }
    Ok(())
}

/// Headings that come after the draft's last period add periods. If it knows none of them, they rename its own.
fn adopt_periods(draft: &mut Draft, block: &Block, headings: &mut Headings) -> Result<(), String> {
    let (first_period, first_heading) = match headings.columns.iter().rposition(Option::is_some) {
        Some(last) if headings.columns[last] == Some(draft.periods.len()) => (draft.periods.len(), last + 1),
        Some(_) => return Ok(()),
        None => (0, headings.names.map_or(0, |names| names + 1)),
    };
    let is_period = |c: &usize| {
        let holds_numbers = block.column(*c).all(|text| text.is_empty() || text.contains(|c: char| c.is_ascii_digit()));
        holds_numbers && Some(*c) != headings.names && !["", "total"].contains(&folded(&block.first_row()[*c]).as_str())
    };
    let new: Vec<usize> = (first_heading..headings.columns.len()).filter(is_period).collect();
    add_periods(draft, (first_period + new.len()).saturating_sub(draft.periods.len()))?;
    for (c, period) in new.into_iter().zip(first_period..) {
        draft.set(Spot::new(Owner::Scenario, Figure::Label).at(period), &block.first_row()[c]);
        headings.columns[c] = Some(period + 1);
    }
    Ok(())
}
