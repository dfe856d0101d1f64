//! Stock on hand, summed over its places.

use crate::known::Known;
use crate::read::units::{Measure, to_stock_units, unit_of_line};
use crate::table::{Region, Repeats, read_quantities};
use hedgeplan_editor::draft::{Entry, Figure};
use hedgeplan_editor::names::{folded, some_names};
use hedgeplan_editor::numbers::tidy;
use hedgeplan_import::{Mapping, Obstacle, Preview, Role};
use hedgeplan_report::figures::count;
use rustc_hash::FxHashMap;

/// There is an entry for each row. A product's first gets all its stock.
pub(super) fn read_stock(
    region: &Region,
    entries: &mut [Entry],
    converts_units: bool,
    mapping: &Mapping,
    known: &Known,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let columns = mapping.columns_of(Role::STOCK);
    let Some(&first) = columns.first() else { return Ok(()) };
    let values = read_quantities(region, &columns, Repeats::CountOnce, mapping, preview)?;
    let units = mapping.column(Role::UNIT);
    let measure =
        |(&row, entry)| Measure { row, product: name_of(entry), unit: unit_of_line(region, row, first, units) };
    let measures = region.rows.iter().zip(&*entries).map(measure).filter(|_| converts_units);
    let factors = to_stock_units(region, first, measures, (mapping, known), preview)?.factors;

    // By product: its first entry, and the stock of each of its rows.
    let mut products: Vec<(usize, Vec<f64>)> = Vec::new();
    let mut positions = FxHashMap::default();
    for (k, &row) in region.rows.iter().enumerate() {
        let stock = values.iter().filter_map(|column| column[k]).reduce(|sum, stock| sum + stock);
        let Some((stock, factor)) = stock.zip(factors[row]) else { continue };
        let position = *positions.entry(folded(&entries[k].name)).or_insert(products.len());
        products.extend((position == products.len()).then(|| (k, Vec::new())));
        products[position].1.push(stock * factor);
    }

    preview.total = Some(products.iter().flat_map(|(_, stocks)| stocks).sum());
    let mut summed = 0;
    let mut repeated = Vec::new();
    let mut negative = Vec::new();
    for (k, stocks) in products {
        let entry = &mut entries[k];
        // With no column of places, rows that agree are more likely one figure said again, as for each customer.
        let is_repeated =
            stocks.len() > 1 && !mapping.has(Role::Location) && stocks.iter().all(|stock| *stock == stocks[0]);
        repeated.extend((is_repeated && stocks[0] != 0.0).then(|| entry.name.clone()));
        summed += usize::from(stocks.len() > 1 && !is_repeated);
        let total = if is_repeated { stocks[0] } else { stocks.iter().sum() };
        let has_backorders = entry.cells.iter().any(|(figure, _)| *figure == Figure::Backorder)
            || known.product(&entry.name).is_some_and(|product| product.has_backorders);
        negative.extend((!has_backorders && stocks.iter().any(|stock| *stock < 0.0)).then(|| entry.name.clone()));
        let total = if has_backorders { total } else { total.max(0.0) };
        entry.cells.push((Figure::Stock, vec![tidy(total).to_string()]));
    }
    let notices = [
        (summed > 0).then(|| format!("The stock of {} was summed over several rows.", count(summed, "product"))),
        (!repeated.is_empty()).then(|| {
            format!("The same stock on several rows, with no location, was counted once: {}.", some_names(&repeated))
        }),
    ];
    preview.notices.extend(notices.into_iter().flatten());
    if !negative.is_empty() {
        let outcome = "It counts against the product's other stock, down to 0";
        preview.warnings.push(format!("Negative stock: {}. {outcome}.", some_names(&negative)));
    }
    Ok(())
}

fn name_of(entry: &Entry) -> &str {
    &entry.name
}
