//! Routings: a row for each product and machine, or a column for each machine.

use super::amounts::cell_text;
use super::lots::{claim_lots, read_lots_of_lines};
use super::routing_columns::Columns;
use super::run_times::{per_unit, to_one_unit};
use super::setup_times::{Run, read_setup_times, refuse_sequences};
use super::time_units::Stated;
use crate::faults::Fault;
use crate::measures::tidy;
use crate::table::{Region, Repeats, read_quantities};
use crate::words::LotHeading;
use crate::words::supply::PER_UNIT;
use hedgeplan_editor::draft::Entry;
use hedgeplan_import::{Choices, Obstacle, Preview};

/// A routing's rows, each as an entry with no name.
pub(super) struct Lines {
    pub entries: Vec<Entry>,
    /// Whether the table has run times at all.
    pub has_usage: bool,
    /// Rows whose base quantity or unit of time cannot be read.
    unscaled: Vec<usize>,
}

impl Columns {
    pub fn read_lines(&self, region: &Region, choices: &Choices, preview: &mut Preview) -> Result<Lines, Obstacle> {
        if self.setups.is_some() {
            refuse_sequences(region)?;
        }
        let columns = self.of_times(region, choices, preview)?;
        let mut lines =
            Lines { entries: vec![Entry::default(); region.rows.len()], has_usage: false, unscaled: Vec::new() };
        if let Some(heading) = &self.all_setups {
            preview.notices.push(format!("The figures were read as set-up times, as \"{}\" says.", heading.text));
            for (column, times) in
                columns.iter().zip(read_setup_times(region, &columns, heading, None, choices, preview))
            {
                for (entry, time) in lines.entries.iter_mut().zip(times) {
                    entry.setup_times.extend(time.map(|time| (region.title(*column), cell_text(time))));
                }
            }
            return Ok(lines);
        }
        lines.has_usage = !columns.is_empty();
        let run = match lines.has_usage {
            true => self.read_usage(region, &columns, &mut lines, choices, preview)?,
            false => None,
        };
        if let Some(column) = self.setups {
            preview.notices.push(format!("Read \"{}\" as the set-up time of a run.", region.title(column)));
            let times = read_setup_times(region, &[column], region.heading(column), run, choices, preview).concat();
            for ((entry, row), time) in lines.entries.iter_mut().zip(&region.rows).zip(times) {
                let machines = match self.machine {
                    Some(machine) => vec![region.name(*row, machine).to_owned()],
                    None => entry.usage.iter().filter(|own| !own.1.is_empty()).map(|own| own.0.clone()).collect(),
                };
                entry.setup_times.extend(machines.into_iter().filter_map(|own| Some((own, cell_text(time?)))));
            }
        }
        Ok(lines)
    }

    fn read_usage(
        &self,
        region: &Region,
        columns: &[usize],
        lines: &mut Lines,
        choices: &Choices,
        preview: &mut Preview,
    ) -> Result<Option<Run>, Obstacle> {
        let times = self.machine.map(|_| columns[0]);
        let is_rate = times.is_some_and(|column| region.heading(column).is_rate());
        if let Some(column) = times {
            preview.found.quantity_column = Some(column);
            let what = if is_rate {
                "a rate, so that a unit takes 1 / rate of capacity"
            } else {
                "the capacity that a unit takes"
            };
            preview.notices.push(format!("Read \"{}\" as {what}.", region.title(column)));
        }
        let values = read_quantities(region, columns, Repeats::ForEachRow, choices, preview)?;
        let is_per_unit = is_rate || times.is_some_and(|own| region.heading(own).in_full().has_any(PER_UNIT));
        let mut scales =
            per_unit(region, times.filter(|_| !is_rate), self.base.filter(|_| !is_per_unit), choices, preview)?;
        let run = times.map(|column| {
            let unit = match is_rate {
                true => Stated::in_heading(region.heading(column)),
                false => to_one_unit(region, column, self.setups, &mut scales, preview),
            };
            Run { column, unit }
        });
        // In a table, 0 is how people write "cannot".
        let text = |usage: f64, scale: f64| match (usage, scale) {
            (0.0, _) => String::new(),
            _ if is_rate => usage.recip().to_string(),
            (_, 1.0) => usage.to_string(),
            _ => tidy(usage * scale).to_string(),
        };
        for (k, (entry, &row)) in lines.entries.iter_mut().zip(&region.rows).enumerate() {
            let Some(scale) = scales[k] else {
                lines.unscaled.push(row);
                continue;
            };
            let usage = |(column, values): (&usize, &Vec<Option<f64>>)| {
                Some((self.machine_name(region, row, *column), text(values[k]?, scale)))
            };
            entry.usage = columns.iter().zip(&values).filter_map(usage).collect();
        }
        Ok(run)
    }

    /// Of a routing with no operation numbers: an entry for each row.
    pub fn read_routing(
        &self,
        region: &Region,
        choices: &Choices,
        preview: &mut Preview,
    ) -> Result<Vec<Entry>, Obstacle> {
        let Lines { mut entries, unscaled, .. } = self.read_lines(region, choices, preview)?;
        tolerate_unclear(region, &unscaled, preview)?;
        entries.iter_mut().zip(&region.rows).for_each(|(entry, row)| entry.name = region.name(*row, self.name).into());
        Ok(entries)
    }

    /// Adds the figures that belong to a product, whichever of its lines has them.
    pub fn read_lots(&self, region: &Region, entries: &mut [Entry], choices: &Choices, preview: &mut Preview) {
        let claims = claim_lots(region, &self.lots, true);
        let read = read_lots_of_lines(region, self.name, &claims, entries, choices, preview);
        let told = |(column, what): &(usize, &str)| {
            format!("Read \"{}\" as {what}, once for each product.", region.title(*column))
        };
        preview.notices.extend(read.iter().map(told));
        let is_unread = |own: &usize| {
            Some(*own) != self.setups
                && claims.iter().all(|claim| claim.0 != *own)
                && !region.heading(*own).has_any(&["unit", "uom"])
        };
        let unread = Vec::from_iter(self.lots.iter().copied().filter(is_unread));
        preview.notices.extend((!unread.is_empty()).then(|| format!("Columns left out: {}.", region.listed(&unread))));
        if let Some(size) = unread.iter().find(|own| region.heading(**own).about_lots() == Some(LotHeading::BareSize)) {
            preview.notices.push(format!(
                "If run times are for \"{}\" units, head it \"Base quantity\"; if it is a rule, \"Fixed lot size\".",
                region.title(*size)
            ));
        }
    }
}

/// Tells of the rows that give no usage, or refuses the file if they are many.
pub(super) fn tolerate_unclear(region: &Region, rows: &[usize], preview: &mut Preview) -> Result<(), Obstacle> {
    let Some(row) = rows.first() else { return Ok(()) };
    let cause = format!("row {}: it does not say how much capacity a unit takes", region.grid.line(*row) + 1);
    Fault::Unreadable.tolerate(rows.len(), region.rows.len(), &cause, preview)
}
