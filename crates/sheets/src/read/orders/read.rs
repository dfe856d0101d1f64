//! From a table of open orders to each product's receipts or firm orders.

use super::book::Book;
use super::{lines, wide};
use crate::calendar::{Slot, Written, place_in_periods};
use crate::known::Known;
use crate::table::Region;
use hedgeplan_core::scenario::limits;
use hedgeplan_editor::draft::{Entry, Figure};
use hedgeplan_editor::names::folded;
use hedgeplan_editor::numbers::tidy;
use hedgeplan_import::{Contents, Mapping, Obstacle, Preview, Purpose, Shape};
use hedgeplan_report::figures::{count, period_name, quantity};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) fn read_orders(
    region: &mut Region,
    mapping: &Mapping,
    known: &Known,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let purpose = known.purpose;
    if purpose.periods.is_empty() {
        return Err(Obstacle::new("open orders need a scenario to go into"));
    }
    let book = match mapping.shape {
        Some(Shape::OrderLines) => lines::read(region, mapping, known, preview)?,
        _ => wide::read(region, mapping, purpose, preview)?,
    };
    let written = Written {
        texts: book.lines.iter().map(|line| line.when.clone()).collect(),
        // Open orders thin out towards the future, so their totals say nothing about the calendar.
        totals: vec![0.0; book.lines.len()],
        place: &|k| region.grid.place(book.lines[k].cell.0, book.lines[k].cell.1),
        heading: book.heading.clone(),
        years: None,
        are_orders: true,
        are_an_update: false,
    };
    let slots = if book.lines.is_empty() {
        Vec::new()
    } else {
        place_in_periods(&written, &purpose.periods, mapping, preview)?
    };
    let (figure, what) = match mapping.contents {
        Some(Contents::Receipts) => (Figure::Receipts, "receipts"),
        _ => (Figure::FirmOrders, "firm orders"),
    };
    preview.total = Some(book.lines.iter().map(|line| line.quantity).sum());
    tell_of_lines(&book, &slots, what, purpose, preview);
    preview.patch.products = sum_up(&book, &slots, figure, purpose)?;
    preview.patch.periods.clone_from(&purpose.periods);
    Ok(())
}

/// Each product gets a whole row, so that importing a file again changes nothing.
fn sum_up(book: &Book, slots: &[Option<Slot>], figure: Figure, purpose: &Purpose) -> Result<Vec<Entry>, Obstacle> {
    let (periods, known) = (purpose.periods.len(), known_names(purpose));
    let (mut rows, mut index) = (Vec::<(&str, Vec<f64>)>::new(), FxHashMap::default());
    let placed = book.lines.iter().zip(slots).filter_map(|(line, slot)| Some((&line.product, (*slot)?, line.quantity)));
    for (name, slot, quantity) in placed.chain(book.settled.iter().map(|name| (name, Slot::Beyond, 0.0))) {
        if slot == Slot::Beyond && !known.contains(&folded(name)) {
            continue;
        }
        let k = *index.entry(folded(name)).or_insert(rows.len());
        if k == rows.len() {
            limits::refusal(k + 1, 0, periods).map_or(Ok(()), |cause| Err(Obstacle::new(cause)))?;
            rows.push((name, vec![0.0; periods]));
        }
        match slot {
            Slot::Overdue => rows[k].1[0] += quantity,
            Slot::In(period) => rows[k].1[period] += quantity,
            Slot::Beyond => {}
        }
    }
    let entry = |(name, row): (&str, Vec<f64>)| {
        // Firm orders of 0 are kept, since a product without a forecast may have no other reason to be there.
        let row = if figure == Figure::Receipts && row.iter().all(|own| *own == 0.0) {
            Vec::new()
        } else {
            row.into_iter().map(|own| tidy(own).to_string()).collect()
        };
        Entry { name: name.into(), cells: vec![(figure, row)], ..Entry::default() }
    };
    Ok(rows.into_iter().map(entry).collect())
}

fn known_names(purpose: &Purpose) -> FxHashSet<String> {
    purpose.products.iter().map(|product| folded(&product.name)).collect()
}

fn tell_of_lines(book: &Book, slots: &[Option<Slot>], what: &str, purpose: &Purpose, preview: &mut Preview) {
    let known = known_names(purpose);
    let are_known: Vec<bool> = book.lines.iter().map(|line| known.contains(&folded(&line.product))).collect();
    let tally = |test: &dyn Fn(usize, Slot) -> bool| {
        let lines = Vec::from_iter((0..slots.len()).filter(|k| slots[*k].is_some_and(|slot| test(*k, slot))));
        let units = quantity(lines.iter().map(|k| book.lines[*k].quantity).sum());
        (!lines.is_empty()).then(|| format!("{} ({units} units)", count(lines.len(), "line")))
    };
    let [first, last] = [0, purpose.periods.len() - 1].map(|t| period_name(&purpose.periods[t]));
    let read = tally(&|k, slot| are_known[k] && slot != Slot::Beyond).unwrap_or("no lines".into());
    let notices = [
        Some(match purpose.is_of_a_load {
            true => format!("Read {read} as {what}."),
            false => format!("Read {read} as {what}, in place of any that the file's products had."),
        }),
        tally(&|k, slot| are_known[k] && slot == Slot::Overdue)
            .map(|lines| format!("Overdue, and so put in {first}: {lines}.")),
        tally(&|k, slot| are_known[k] && slot == Slot::Beyond)
            .map(|lines| format!("Due after {last}, and so left out: {lines}.")),
        tally(&|k, _| !are_known[k]).map(|lines| format!("For products that are not in the scenario: {lines}.")),
    ];
    preview.notices.extend(notices.into_iter().flatten());
}
