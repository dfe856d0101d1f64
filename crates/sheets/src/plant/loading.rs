//! The plant as it grows, one table at a time.

use super::tables::Table;
use crate::known::{Known, Operations};
use crate::mapped::{contents_of, map_table};
use crate::table::Region;
use crate::{read, sources};
use hedgeplan_core::scenario::{Owner, Periods};
use hedgeplan_editor::draft::{Draft, Figure, Patch, StandardCosts};
use hedgeplan_editor::names::folded;
use hedgeplan_import::{
    Answers, Bucket, Contents, Loaded, Mapping, Obstacle, Preview, Purpose, Question, Replaces, Role, Sources,
    USUAL_HORIZON, needed_bills, summary,
};
use rustc_hash::FxHashSet;

const NEW_PLANT: &str = "My plant";

pub(super) struct Loading<'a> {
    pub answers: &'a Answers,
    pub before: Option<&'a Draft>,
    pub draft: Draft,
    /// The kept ones, and after them the codes of this load's masters.
    pub sources: Sources,
    pub kept_count: usize,
    pub operations: Operations,
    pub costs: StandardCosts,
    /// Whether the periods are only a new plant's stand-ins, until a table or the user dates them.
    pub lacks_calendar: bool,
    /// Whether there is a history, and all of it in whole numbers.
    pub sells_whole_units: bool,
    pub loaded: Loaded,
}

impl<'a> Loading<'a> {
    pub fn new(answers: &'a Answers, before: Option<&'a Draft>) -> Self {
        let horizon = answers.horizon.unwrap_or(USUAL_HORIZON);
        let draft = before.cloned().unwrap_or_else(|| Draft::empty(NEW_PLANT, Periods::Count(horizon).labels()));
        let sources = Sources::of(&draft);
        Self {
            answers,
            before,
            costs: sources.standard_costs(&draft),
            kept_count: sources.tables.len(),
            sources,
            draft,
            operations: Operations::new(),
            lacks_calendar: before.is_none(),
            sells_whole_units: false,
            loaded: Loaded::default(),
        }
    }

    fn purpose(&self) -> Purpose {
        let mut purpose = Purpose::for_plant("", &self.draft);
        purpose.is_of_a_load = true;
        purpose.prefers_planning_periods = true;
        // What is sold and has no routing is bought for resale, unless the plant has no routings at all.
        if self.draft.machine_count() == 0 {
            let undecided = purpose
                .products
                .iter_mut()
                .enumerate()
                .filter(|(index, product)| product.is_sold && !self.draft.needs_no_machine(*index));
            undecided.for_each(|(_, product)| product.is_made = product.is_made.filter(|is_made| *is_made));
        }
        purpose
    }

    /// Lets `work` see the plant as it stands, from the table with this title.
    pub fn with_known<T>(&self, title: &str, work: impl FnOnce(&Known) -> T) -> T {
        let mut purpose = self.purpose();
        purpose.file_name = title.to_owned();
        work(&Known::new(&purpose, &self.sources, &self.operations))
    }

    /// Finds what each waiting table holds. It is done again once the masters are in, as their names tell more.
    pub fn recognise(&self, tables: &mut [Table]) {
        for table in tables
            .iter_mut()
            .filter(|table| table.is_waiting() && (table.said.contents.is_none() || table.contents.is_none()))
        {
            self.with_known(&table.title.clone(), |known| {
                if !table.account.is_kept {
                    match sources::recall(&table.grid, &table.account.name, &table.said, known) {
                        Ok(Some((index, kept))) if index < self.kept_count => {
                            // Another warehouse's file has the same columns, and is a source of its own.
                            let is_another = table.said.replaces == Some(Replaces::Own)
                                && !self.sources.tables[index].is_named_like(&table.account.name);
                            table.said = table.said.clone().over(&kept);
                            (table.kept, table.account.is_kept) = ((!is_another).then_some(index), true);
                        }
                        Ok(_) => {}
                        Err(obstacle) => {
                            // For the dialog to show its columns.
                            map_table(&table.grid, known, &mut table.account.preview).ok();
                            table.account.preview.obstacle = Some(obstacle);
                        }
                    }
                }
                table.contents = table.said.contents.or_else(|| contents_of(&table.grid, &table.said, known));
            });
        }
    }

    /// Maps a table, and hands it to `work`. An obstacle goes into its preview.
    pub fn read_with<T>(
        &self,
        table: &mut Table,
        work: impl for<'k> FnOnce(&mut Region<'k>, &Mapping, &Known<'k>, &mut Preview) -> Result<T, Obstacle>,
    ) -> Option<T> {
        let mut said = table.said.clone();
        said.contents = table.contents;
        if self.lacks_calendar && !table.contents.is_some_and(Contents::is_demand) {
            said.bucket = Some(self.bucket());
        }
        let preview = &mut table.account.preview;
        preview.mapping = said.clone().over(&preview.mapping);
        let outcome = self.with_known(&table.title, |known| {
            let mut region = map_table(&table.grid, known, preview)?;
            let mapping = preview.mapping.clone();
            let outcome = work(&mut region, &mapping, known, preview)?;
            preview.lines_read = region.rows.len();
            // A column that could be read once a question is answered must not be lost from a whole plant.
            if let Some(question) = preview.offers.iter().find(|question| **question == Question::Notation) {
                return Err(Obstacle::asking(
                    *question,
                    "some numbers could have a thousands separator or three decimals",
                ));
            }
            table.source = Some(sources::source_of(&region, &table.account.name, &said, preview));
            Ok(outcome)
        });
        outcome.map_err(|obstacle| table.account.preview.obstacle = Some(obstacle)).ok()
    }

    fn said_anywhere<T>(&self, setting: impl Fn(&Mapping) -> Option<T>) -> Option<T> {
        [&self.answers.others].into_iter().chain(self.answers.tables.iter().map(|(_, said)| said)).find_map(setting)
    }

    fn bucket(&self) -> Bucket {
        self.said_anywhere(|said| said.bucket).unwrap_or(Bucket::Week)
    }

    /// A new plant with no history or forecast has the first day that the user gives, or else numbered periods.
    fn date_the_periods(&mut self) {
        let Some(first_day) = self.said_anywhere(|said| said.first_day.clone()).filter(|_| self.lacks_calendar) else {
            return;
        };
        match self.draft.name_periods(&first_day, self.bucket()) {
            Ok(()) => self.lacks_calendar = false,
            Err(cause) => self.loaded.refusal = Some(format!("the first day, {first_day}: {cause}")),
        }
    }

    pub fn read_all(&mut self, contents: Contents, tables: &mut [Table]) {
        if contents != Contents::Forecast {
            self.date_the_periods();
        }
        // Orders would ask for a first day that a history may yet give.
        let may_date = |table: &Table| {
            !table.account.is_skipped && table.source.is_none() && table.contents.is_none_or(Contents::is_demand)
        };
        if contents.is_orders() && self.lacks_calendar && tables.iter().any(may_date) {
            return;
        }
        let has_master = self.sources.tables.iter().any(|source| source.is_item_master());
        // Where two say otherwise of a product, the later holds: the longer table, and a list of vendors over a master.
        let mut order = Vec::from_iter((0..tables.len()).rev().filter(|index| tables[*index].holds(contents)));
        order.sort_by_key(|index| !tables[*index].said.is_item_master());
        for index in order {
            let table = &mut tables[index];
            let adds = self.draft.product_count() == 0
                || contents == Contents::Forecast
                || (contents == Contents::FirmOrders && !has_master);
            let read = self.read_with(table, |region, mapping, known, preview| {
                read::read(region, mapping, known, preview)?;
                Ok(self.leave_out_unknown(region, mapping, adds, preview))
            });
            if let Some(unmatched) = read {
                table.account.unmatched = unmatched;
                self.apply(table);
                // A routing may go by the machines' codes.
                self.sources.tables.extend(table.source.clone().filter(|_| contents == Contents::Machines));
            }
        }
    }

    /// Takes the products that the plant lacks out of the patch and the table, and returns their names.
    fn leave_out_unknown(
        &self,
        region: &mut Region,
        mapping: &Mapping,
        adds: bool,
        preview: &mut Preview,
    ) -> Vec<String> {
        if adds {
            return Vec::new();
        }
        let wanted = match mapping.contents {
            Some(Contents::Bill) => needed_bills(&preview.patch, &self.draft),
            _ => names_in(&self.draft).map(folded).collect(),
        };
        let unknown = preview.patch.products.extract_if(.., |entry| !wanted.contains(&folded(&entry.name)));
        let mut seen = FxHashSet::default();
        let unknown = Vec::from_iter(unknown.map(|entry| entry.name).filter(|name| seen.insert(folded(name))));
        if let Some(column) = mapping.column(Role::Product).filter(|_| !unknown.is_empty()) {
            region.take_rows(|region, row| seen.contains(&folded(region.name(row, column))));
        }
        unknown
    }

    /// Stock and orders wait until all their tables are in.
    pub fn apply(&mut self, table: &mut Table) {
        let mut patch = std::mem::take(&mut table.account.preview.patch);
        if table.contents == Some(Contents::Forecast) {
            self.lacks_calendar = false;
            self.keep_to_the_horizon(&mut patch);
        }
        let is_snapshot = |figure: Figure| matches!(figure, Figure::Stock | Figure::Receipts);
        patch.products.iter_mut().for_each(|entry| entry.cells.retain(|(figure, _)| !is_snapshot(*figure)));
        match patch.apply(&self.draft, true) {
            Ok((draft, matching)) => {
                self.draft = draft;
                self.costs.update(&patch);
                table.account.preview.notices.extend(summary::changes(&matching));
            }
            Err(error) => table.account.preview.obstacle = Some(Obstacle::new(error.0)),
        }
    }

    /// A history must end where the plan begins, so a forecast beside it cannot move the periods.
    fn keep_to_the_horizon(&self, patch: &mut Patch) {
        let labels: FxHashSet<String> = self.draft.periods().iter().map(|label| folded(label)).collect();
        let is_planned = Vec::from_iter(patch.periods.iter().map(|label| labels.contains(&folded(label))));
        if self.draft.history().is_some() && is_planned.contains(&true) {
            let keep = |row: &mut Vec<String>| {
                *row = row
                    .drain(..)
                    .zip(&is_planned)
                    .filter(|(_, is_planned)| **is_planned)
                    .map(|(text, _)| text)
                    .collect()
            };
            let rows = patch
                .products
                .iter_mut()
                .flat_map(|entry| &mut entry.cells)
                .filter(|(figure, _)| *figure == Figure::Forecast);
            rows.for_each(|(_, row)| keep(row));
            keep(&mut patch.periods);
        }
    }

    /// Those whose contents are not clear get their question, with whatever else could be found.
    pub fn ask_about_the_rest(&self, tables: &mut [Table]) {
        for table in tables.iter_mut().filter(|table| table.is_waiting() && table.contents.is_none()) {
            self.read_with(table, |_, _, _, _| {
                Err::<(), _>(Obstacle::asking(Question::Contents, "it is not clear what the table holds"))
            });
        }
    }

    pub fn tell_of_periods(&mut self) {
        if self.lacks_calendar {
            let periods = self.draft.periods().len();
            self.loaded.notes.push(format!(
                "No table gives the calendar, so the plan has {periods} numbered {}s.",
                self.bucket().name()
            ));
        }
    }
}

pub(super) fn names_in(draft: &Draft) -> impl Iterator<Item = &str> {
    (0..draft.product_count()).map(|product| draft.name(Owner::Product(product)))
}
