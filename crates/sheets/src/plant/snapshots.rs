//! Stock and open orders. Each table is all that there is of its kind, so what it no longer lists is zero.
//!
//! Several sources add up, as purchase orders and work orders do. One that is not fresh counts with what it gave last.

use super::loading::{Loading, names_in};
use super::tables::Table;
use hedgeplan_editor::draft::Figure;
use hedgeplan_editor::names::folded;
use hedgeplan_editor::numbers::tidy;
use hedgeplan_import::{ON_HAND, Obstacle, Quantities, Question, Replaces, Source};
use rustc_hash::{FxHashMap, FxHashSet};

impl Loading<'_> {
    pub fn take_snapshots(&mut self, tables: &mut [Table]) {
        for figure in [Figure::Stock, Figure::Receipts, Figure::FirmOrders] {
            let gives = |source: &Source| source.snapshot() == Some(figure);
            let fresh =
                Vec::from_iter((0..tables.len()).filter(|index| tables[*index].source.as_ref().is_some_and(gives)));
            let is_refreshed = |kept: usize| fresh.iter().any(|index| tables[*index].kept == Some(kept));
            let stale = Vec::from_iter(
                (0..self.kept_count).filter(|kept| gives(&self.sources.tables[*kept]) && !is_refreshed(*kept)),
            );
            if fresh.is_empty() {
                self.tell_of_missing(figure, &stale);
                continue;
            }
            let is_sole = |index: &usize| tables[*index].said.replaces == Some(Replaces::All);
            if fresh.iter().any(is_sole) {
                let sole = Vec::from_iter(
                    fresh.iter().filter(|index| is_sole(index)).filter_map(|index| tables[*index].source.as_ref()),
                );
                self.put_totals(figure, &sole, &[]);
                stale.iter().for_each(|kept| self.sources.tables[*kept].quantities.clear());
                let replaced = Vec::from_iter(fresh.iter().copied().filter(|index| !is_sole(index)));
                replaced
                    .into_iter()
                    .for_each(|index| tables[index].source.iter_mut().for_each(|source| source.quantities.clear()));
                continue;
            }
            for (position, &index) in fresh.iter().enumerate() {
                let others = fresh[..position].iter().filter_map(|earlier| {
                    tables[*earlier].source.as_ref().map(|source| (source, tables[*earlier].kept))
                });
                let others = others.chain(stale.iter().map(|kept| (&self.sources.tables[*kept], Some(*kept))));
                let obstacle = overlap(&tables[index], others, figure);
                tables[index].account.preview.obstacle = tables[index].account.preview.obstacle.take().or(obstacle);
            }
            let sources = Vec::from_iter(fresh.iter().filter_map(|index| tables[*index].source.as_ref()));
            self.put_totals(figure, &sources, &stale);
        }
    }

    fn tell_of_missing(&mut self, figure: Figure, stale: &[usize]) {
        if !self.loaded.closed.is_empty() && (figure == Figure::Stock || !stale.is_empty()) {
            self.loaded.doubts.push(match figure {
                Figure::Stock => {
                    "The plan has moved on, but no table gave its stock, which is still that of before.".into()
                }
                _ => format!(
                    "No table gave \"{}\". What was due in the closed periods is taken to be done.",
                    figure.title()
                ),
            });
        }
    }

    /// `stale` are the positions of the kept sources that count too.
    fn put_totals(&mut self, figure: Figure, fresh: &[&Source], stale: &[usize]) {
        let labels = if figure == Figure::Stock { vec![ON_HAND.to_owned()] } else { self.draft.periods().to_vec() };
        let mut totals: FxHashMap<String, Vec<f64>> = FxHashMap::default();
        let stale = stale.iter().map(|kept| &self.sources.tables[*kept].quantities);
        for (name, quantities) in fresh.iter().map(|source| &source.quantities).chain(stale).flatten() {
            let row = totals.entry(folded(name)).or_insert_with(|| vec![0.0; labels.len()]);
            row.iter_mut().zip(&labels).for_each(|(total, label)| *total += quantities.get(label).unwrap_or(&0.0));
        }
        let text = |total: &f64| {
            if *total == 0.0 && figure != Figure::Stock { String::new() } else { tidy(*total).to_string() }
        };
        let row = |name: &str| {
            totals.get(&folded(name)).map_or_else(|| vec![text(&0.0)], |row| row.iter().map(text).collect())
        };
        let rows = Vec::from_iter(names_in(&self.draft).map(row));
        rows.into_iter().enumerate().for_each(|(product, row)| self.draft.put_row(product, figure, row));
    }
}

/// Asks whether a table adds to another or takes its place, where the same stock or orders may be in both. Each of the
/// `others` comes with the position of its kept source.
fn overlap<'a>(
    table: &Table,
    mut others: impl Iterator<Item = (&'a Source, Option<usize>)>,
    figure: Figure,
) -> Option<Obstacle> {
    let source = table.source.as_ref().filter(|_| table.said.replaces.is_none())?;
    others.find_map(|(other, kept)| {
        // Two kept sources were found to add up when the second was new.
        let are_known_apart = table.kept.is_some() && kept.is_some() && kept != table.kept;
        let shared = shared_products(&source.quantities, &other.quantities, figure);
        let cause = |name: &&String| {
            format!("it has \"{name}\", as {} does; it could add to that, or take its place", other.name)
        };
        shared.first().filter(|_| !are_known_apart).map(|name| Obstacle::asking(Question::Replaces, cause(name)))
    })
}

/// A purchase and a work order may well be for one product. They look like one order only if as much is due as soon.
fn shared_products<'a>(one: &'a Quantities, other: &Quantities, figure: Figure) -> Vec<&'a String> {
    let names: FxHashSet<String> = other.keys().map(|name| folded(name)).collect();
    let is_shared = |name: &String| match figure {
        Figure::Stock => names.contains(&folded(name)),
        _ => other
            .get(name)
            .is_some_and(|others| one[name].iter().any(|(label, quantity)| others.get(label) == Some(quantity))),
    };
    one.keys().filter(|name| is_shared(name)).collect()
}
