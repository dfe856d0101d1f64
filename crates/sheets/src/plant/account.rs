//! The end of a load: products that are new or have vanished, the sources to keep, and the account of each table.

use super::loading::{Loading, names_in};
use super::tables::Table;
use hedgeplan_editor::names::{folded, some_names};
use hedgeplan_import::{Account, Contents, Loaded, Source, summary};
use std::collections::{BTreeSet, HashSet};

impl Loading<'_> {
    pub fn finish(mut self, mut tables: Vec<Table>) -> Loaded {
        let is_done = |table: &Table| {
            table.account.is_skipped || (table.source.is_some() && table.account.preview.obstacle.is_none())
        };
        if tables.iter().all(|table| table.account.is_skipped) {
            self.loaded.refusal = Some("there is no table to read".into());
        }
        if tables.iter().all(is_done) && self.loaded.refusal.is_none() {
            self.complete(&mut tables);
        } else {
            self.loaded.doubts.clear();
            self.loaded.closed.clear();
        }
        let mut accounts = Vec::from_iter(tables.into_iter().map(|table| table.account));
        accounts.sort_by(|one, other| one.name.cmp(&other.name));
        accounts.iter_mut().for_each(|account| account.preview.patch = Default::default());
        self.loaded.tables = accounts;
        self.loaded
    }

    fn complete(&mut self, tables: &mut [Table]) {
        self.sources.tables.truncate(self.kept_count);
        self.tell_of_periods();
        // Materials come by the kilogram, whatever is sold.
        if self.before.is_none() && self.sells_whole_units && self.draft.line_count() == 0 {
            self.draft.set_whole_units(true);
            self.loaded.notes.push(summary::WHOLE_UNITS.into());
        }
        let old: HashSet<String> = self.before.into_iter().flat_map(names_in).map(folded).collect();
        self.loaded.vanished = self.vanished(tables);
        self.retire(&old);
        self.tell_of_dropped_structure(tables);
        self.draft.settle_margins(&self.costs);
        let notes = self.draft.complete(|name| !old.contains(&folded(name)));
        self.loaded.notes.extend(notes);
        self.loaded.new.extend(names_in(&self.draft).filter(|name| !old.contains(&folded(name))).map(str::to_owned));
        self.loaded.new.sort();

        let planned: HashSet<String> = names_in(&self.draft).map(folded).collect();
        for table in tables.iter_mut() {
            tally(table, &planned);
            let Account { name, preview, .. } = &table.account;
            self.loaded.doubts.extend(preview.warnings.iter().map(|warning| format!("{name}: {warning}")));
        }
        self.loaded.doubts.extend(self.draft.doubts());
        self.keep_sources(tables);
        match self.draft.refuses(0, 0, 0) {
            Some(cause) => self.loaded.refusal = Some(cause),
            None if self.draft.product_count() == 0 => self.loaded.refusal = Some("no table names a product".into()),
            None => self.loaded.draft = Some(self.draft.clone()),
        }
    }

    /// Those that a table listed last time, and that none of this load's does. A product that sold last year stays in
    /// the history, so masters are also compared by themselves.
    fn vanished(&self, tables: &[Table]) -> Vec<String> {
        let gone =
            &self.dropped_from(tables, Source::lists_products) | &self.dropped_from(tables, Source::is_item_master);
        names_in(&self.draft).filter(|name| gone.contains(&folded(name))).map(str::to_owned).collect()
    }

    /// The folded names that such tables had last time, and no longer have.
    fn dropped_from(&self, tables: &[Table], is_such: impl Fn(&Source) -> bool) -> HashSet<String> {
        let earlier = tables.iter().filter_map(|table| table.kept).map(|kept| &self.sources.tables[kept]);
        let fresh = tables.iter().flat_map(|table| &table.source);
        &listed_in(earlier.filter(|source| is_such(source))) - &listed_in(fresh.filter(|source| is_such(source)))
    }

    /// An export of bills or routings may be of those that changed, so a product that it lacks keeps its own.
    fn tell_of_dropped_structure(&mut self, tables: &[Table]) {
        for (contents, what) in [(Contents::Bill, "bill of materials"), (Contents::Routing, "routing")] {
            let dropped = self.dropped_from(tables, |source| source.contents() == Some(contents));
            let names = names_in(&self.draft).filter(|name| dropped.contains(&folded(name))).map(str::to_owned);
            let names = Vec::from_iter(names.filter(|name| !self.loaded.vanished.contains(name)));
            let doubt =
                format!("No longer in the table, so that each keeps its earlier {what}: {}.", some_names(&names));
            self.loaded.doubts.extend((!names.is_empty()).then_some(doubt));
        }
    }

    /// `old` has the folded names of the products that the scenario had.
    fn retire(&mut self, old: &HashSet<String>) {
        let answers = self.answers;
        let is_among = |names: &[String], name: &str| names.iter().any(|other| folded(other) == folded(name));
        // One that the planner has added again by hand is wanted.
        self.sources.passed_over.retain(|name| !old.contains(&folded(name)) && !is_among(&answers.restored, name));
        let earlier: HashSet<String> = self.sources.passed_over.iter().map(|name| folded(name)).collect();
        let vanished = self.loaded.vanished.iter().filter(|_| answers.retires_vanished);
        let chosen: HashSet<String> = answers.retired.iter().chain(vanished).map(|name| folded(name)).collect();
        if let Some(unknown) =
            answers.retired.iter().find(|name| names_in(&self.draft).all(|other| folded(other) != folded(name)))
        {
            self.loaded.doubts.push(format!("There is no product \"{unknown}\" to retire."));
        }

        let listed = Vec::from_iter(names_in(&self.draft).map(str::to_owned));
        let needed = self.draft.retire(&(&earlier | &chosen));
        if !needed.is_empty() {
            self.loaded.notes.push(format!("Not retired, since other products need them: {}.", some_names(&needed)));
        }
        let gone = listed.into_iter().filter(|name| !needed.contains(name));
        for name in gone.filter(|name| earlier.contains(&folded(name)) || chosen.contains(&folded(name))) {
            match (earlier.contains(&folded(&name)), old.contains(&folded(&name))) {
                (true, _) => self.loaded.passed_over.push(name.clone()),
                (false, false) => self.loaded.new.push(name.clone()),
                (false, true) => {}
            }
            self.sources.passed_over.insert(name);
        }
    }

    /// Files of one export are one source. But stock or orders under different names, such as each warehouse's, may be
    /// refreshed one at a time.
    fn keep_sources(&mut self, tables: &mut [Table]) {
        let replaced = BTreeSet::from_iter(tables.iter().filter_map(|table| table.kept));
        replaced.into_iter().rev().for_each(|kept| _ = self.sources.tables.remove(kept));
        let are_one = |kept: &Source, source: &Source| {
            kept.is_same_table(source) && (kept.quantities.is_empty() || kept.is_named_like(&source.name))
        };
        let mut fresh: Vec<Source> = Vec::new();
        for source in tables.iter_mut().filter_map(|table| table.source.take()) {
            match fresh.iter_mut().find(|other| are_one(other, &source)) {
                Some(other) => other.absorb(source),
                None => fresh.push(source),
            }
        }
        self.sources.tables.retain(|kept| !fresh.iter().any(|source| are_one(kept, source)));
        self.sources.tables.extend(fresh);
        self.sources.tables.sort_by(|one, other| one.name.cmp(&other.name));
        self.sources.keep_in(&mut self.draft);
    }
}

/// The folded names of their products.
fn listed_in<'a>(sources: impl Iterator<Item = &'a Source>) -> HashSet<String> {
    sources.flat_map(|source| &source.products).map(|name| folded(name)).collect()
}

/// What went into the plant, of a table's sales, stock or orders.
fn tally(table: &mut Table, planned: &HashSet<String>) {
    let Some(source) = table.source.as_ref().filter(|_| table.account.preview.total.is_some()) else { return };
    let of_snapshot = source.quantities.iter().map(|(name, quantities)| (name, quantities.values().sum()));
    let by_product = table.sold.iter().map(|(name, sold)| (name, *sold)).chain(of_snapshot);
    table.account.total =
        Some(by_product.filter(|(name, _)| planned.contains(&folded(name))).fold(0.0, |sum, (_, total)| sum + total));
}
