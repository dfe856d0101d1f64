//! The look of each sheet in an ods file, which stores what a cell shows beside its value.

use super::sheet::Look;
use super::xml::{Step, attribute, number, walk};
use crate::files::archive::Archive;
use crate::files::number_format::Format;
use crate::grid::{MOST_CELLS, too_large};
use hedgeplan_import::Obstacle;
use quick_xml::events::BytesStart;
use std::ops::Range;

/// A row or a cell may stand for many that are alike.
#[derive(Default)]
struct Walker {
    looks: Vec<Look>,
    look: Look,
    lines: Range<u32>,
    columns: Range<u32>,
    open_groups: usize,
    is_in_comment: bool,
    /// The open cell's number, if it has one, and what it shows.
    value: Option<f64>,
    shown: String,
    widest: u32,
    /// In the sheets that are finished, and in this one.
    cells: (u64, u64),
}

/// Also refuses sheets that are too large, since they are unpacked whole.
pub(in crate::files) fn of_ods(archive: &mut Archive) -> Result<Vec<Look>, Obstacle> {
    let mut walker = Walker::default();
    walk(archive, "content.xml", |step| walker.take(step))?;
    Ok(walker.looks)
}

fn following(before: &Range<u32>, count: Option<u32>) -> Range<u32> {
    before.end..before.end.saturating_add(count.unwrap_or(1).max(1))
}

impl Walker {
    fn take(&mut self, step: Step) -> Result<(), Obstacle> {
        match step {
            Step::Close("table") => {
                self.looks.push(std::mem::take(&mut self.look));
                (self.lines, self.widest, self.cells) = (0..0, 0, (self.cells.0 + self.cells.1, 0));
            }
            Step::Open("table-row-group", _) => self.open_groups += 1,
            Step::Close("table-row-group") => self.open_groups = self.open_groups.saturating_sub(1),
            Step::Open("table-row", tag) => self.open_row(tag),
            Step::Open("table-cell" | "covered-table-cell", tag) => return self.open_cell(tag),
            Step::Open("annotation", _) => self.is_in_comment = true,
            Step::Close("annotation") => self.is_in_comment = false,
            Step::Open("s", _) if self.value.is_some() => self.shown.push(' '),
            Step::Text(text) if self.value.is_some() && !self.is_in_comment => self.shown += text,
            Step::Close("table-cell" | "covered-table-cell") => self.close_cell(),
            _ => {}
        }
        Ok(())
    }

    fn open_row(&mut self, tag: &BytesStart) {
        (self.lines, self.columns) = (following(&self.lines, number(tag, "number-rows-repeated")), 0..0);
        let visibility = attribute(tag, "visibility").unwrap_or_default();
        if visibility == "filter" || (visibility == "collapse" && self.open_groups == 0) {
            self.look.hidden.push(self.lines.start..=self.lines.end - 1);
        }
    }

    fn open_cell(&mut self, tag: &BytesStart) -> Result<(), Obstacle> {
        self.columns = following(&self.columns, number(tag, "number-columns-repeated"));
        if let Some(spanned) = number(tag, "number-rows-spanned").filter(|spanned| *spanned > 1) {
            self.look
                .merged
                .push((self.lines.start..=self.lines.start.saturating_add(spanned - 1), self.columns.start));
        }
        if attribute(tag, "value-type").is_some() {
            self.widest = self.widest.max(self.columns.end);
            self.cells.1 = u64::from(self.widest) * u64::from(self.lines.end);
            self.value = attribute(tag, "value").and_then(|value| value.parse().ok());
        }
        if self.cells.0.saturating_add(self.cells.1) > MOST_CELLS as u64 { Err(too_large()) } else { Ok(()) }
    }

    fn close_cell(&mut self) {
        let shown = std::mem::take(&mut self.shown);
        let Some(value) = self.value.take() else { return };
        let format = Format::of_shown(shown.trim(), value);
        for line in self.lines.clone() {
            self.columns.clone().for_each(|column| self.look.set_format((line, column), &format));
        }
    }
}
