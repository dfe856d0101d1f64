//! The tables that say which products there are and what else they go by. All others are joined to them.

use super::loading::Loading;
use super::tables::Table;
use crate::known::Known;
use crate::mapped::map_table;
use crate::read::{Explained, read_operations};
use crate::sources::note_codes;
use crate::table::{Region, apply_filters};
use crate::words::{is_total, means_missing};
use hedgeplan_core::scenario::fields::Range;
use hedgeplan_editor::draft::Figure;
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Contents, Mapping, Preview, Question, Role, Source, Unit};
use rustc_hash::FxHashSet;

type Labels = Vec<(Figure, String)>;

impl Loading<'_> {
    pub fn list_products(&mut self, tables: &mut [Table]) {
        for table in tables.iter_mut().filter(|table| table.holds(Contents::Products)) {
            self.list_master(table);
        }
        for table in tables.iter_mut().filter(|table| table.holds(Contents::Operations)) {
            self.explain_operations(table);
        }
    }

    /// Only names, codes and units. Its figures must wait for the periods, the bills and the routings.
    fn list_master(&mut self, table: &mut Table) {
        let listed = self.with_known(&table.title, |known| {
            let mut preview = Preview::default();
            preview.mapping = table.said.clone();
            let mut region = map_table(&table.grid, known, &mut preview).ok()?;
            let mapping = Some(preview.mapping.clone()).filter(Mapping::is_item_master)?;
            let name = mapping.column(Role::Product)?;
            apply_filters(&mut region, &mapping, &mut preview);
            region
                .rows
                .retain(|row| !means_missing(table.grid.text(*row, name)) && !is_total(table.grid.text(*row, name)));
            let names = names_of_rows(&region, name, &mapping, known);
            let mut source = Source::default();
            note_codes(&region, &mapping, |row| names[row], &mut source);
            let mut seen = FxHashSet::default();
            let is_new = |row: &&usize| !known.products.has_name(names[**row]) && seen.insert(folded(names[**row]));
            let products = Vec::from_iter(
                region.rows.iter().filter(is_new).map(|row| labels(&region, *row, names[*row], &mapping)),
            );
            Some((mapping, source, products))
        });
        let Some((mapping, mut source, products)) = listed else { return };
        // Once its own products are known, other columns of it would look like the one of names.
        let naming = mapping
            .columns
            .iter()
            .filter(|(_, column)| [Role::Product, Role::OtherCode, Role::DESCRIPTION].contains(&column.role));
        naming.for_each(|(index, column)| table.said.set(*index, *column));
        table.said.contents = Some(Contents::Products);
        source.mapping.contents = table.said.contents;
        self.sources.tables.push(source);
        self.draft.add_listed(products);
    }

    fn explain_operations(&mut self, table: &mut Table) {
        let explain = |loading: &Self, table: &mut Table| {
            loading.read_with(table, |region, mapping, _, preview| {
                let heading = mapping.column(Role::Operation).map(|column| region.title(column)).unwrap_or_default();
                Ok((heading, read_operations(region, mapping, preview)?))
            })
        };
        let mut explained = explain(self, table);
        // The tables that go by its names would be taken for something else while it waits for a unit.
        if table
            .account
            .preview
            .obstacle
            .as_ref()
            .is_some_and(|obstacle| obstacle.question == Some(Question::RunTimeUnit))
        {
            let asking = (table.account.preview.clone(), table.said.clone());
            table.said.run_time_unit = Some(Unit::Hours);
            explained = explain(self, table);
            (table.account.preview, table.said) = asking;
        }
        let Some((heading, Explained { products, times })) = explained else { return };
        let mut source = Source::default();
        source.mapping.contents = Some(Contents::Operations);
        source.codes.insert(heading, products);
        table.source.iter_mut().for_each(|kept| kept.codes.clone_from(&source.codes));
        self.sources.tables.push(source);
        self.operations.extend(times);
    }
}

/// By the grid's rows: the product that the plant has for it, or else its own name.
///
/// A second master may have keys of its own, and meet the first only by another column. Not by one of numbers, though:
/// two tables may each count their rows from 1.
fn names_of_rows<'a>(region: &Region<'a>, name: usize, mapping: &Mapping, known: &'a Known) -> Vec<&'a str> {
    let mut names = vec![""; region.grid.height()];
    let others = [mapping.columns_of(Role::OtherCode), mapping.columns_of(Role::DESCRIPTION)].concat();
    let is_known = |text: &str| known.products.has_name(text);
    let mut joins = Vec::new();
    // Two products may share a description, so that counts only where no name meets.
    let has_met = region.rows.iter().any(|row| is_known(region.name(*row, name)));
    for column in others
        .into_iter()
        .filter(|column| region.profile(*column).is_text() && !(has_met && mapping.role(*column) == Role::DESCRIPTION))
    {
        let values = Vec::from_iter(region.rows.iter().map(|row| region.name(*row, column)));
        let joined = known.products.join(region.top(column), &values);
        let met = Vec::from_iter(
            values
                .into_iter()
                .map(|value| Some(joined.get(value).copied().unwrap_or(value)).filter(|name| is_known(name))),
        );
        joins.push(met);
    }
    for (k, &row) in region.rows.iter().enumerate() {
        let own = Some(region.name(row, name)).filter(|name| !name.is_empty()).unwrap_or(region.grid.text(row, name));
        names[row] = if is_known(own) { own } else { joins.iter().find_map(|met| met[k]).unwrap_or(own) };
    }
    names
}

/// Those that are too long are left out when the master is read, which tells of them.
fn labels(region: &Region, row: usize, name: &str, mapping: &Mapping) -> Labels {
    let label = |figure: Figure| {
        let text = region.name(row, mapping.column(Role::Field(figure))?);
        let fits = matches!(figure.definition()?.range, Range::Characters(longest) if text.chars().count() <= longest);
        (fits && !means_missing(text)).then(|| (figure, text.to_owned()))
    };
    [(Figure::Name, name.to_owned())]
        .into_iter()
        .chain([Figure::Description, Figure::ProductUnit].into_iter().filter_map(label))
        .collect()
}
