use hedgeplan_report::arrange::{Columns, Sort, natural_order};
use hedgeplan_report::table::{Cell, Table};

fn stock() -> Table {
    let rows = vec![
        vec![Cell::text("Item 10"), Cell::Number(0.0), Cell::Share(0.5)],
        vec![Cell::text("item 9"), Cell::Empty, Cell::Share(0.1)],
        vec![Cell::text("Bolt"), Cell::Number(30.0), Cell::Share(0.9)],
        vec![Cell::text("Item 9b"), Cell::Number(4.0), Cell::Share(0.9)],
    ];
    Table { rows, ..Table::new("Stock", ["Product", "Cost, €", "Fill rate"]) }
}

#[test]
fn clicks_on_a_heading_sort_one_way_then_the_other_then_not_at_all() {
    let orders = |column: usize| {
        let mut sort = None;
        [(); 3].map(|()| {
            let mut rows = [0, 1, 2, 3];
            sort = Sort::after_click(sort, column);
            sort.into_iter().for_each(|sort| stock().sort(&mut rows, sort));
            rows
        })
    };
    assert_eq!(orders(0), [[2, 1, 3, 0], [0, 3, 1, 2], [0, 1, 2, 3]]);
    // The blank stays last.
    assert_eq!(orders(1), [[2, 3, 0, 1], [0, 3, 2, 1], [0, 1, 2, 3]]);
}

/// Rust's sort may panic on an order that contradicts itself.
#[test]
fn the_natural_order_is_a_total_order() {
    let pieces = ["", "0", "07", "7", "10", "a", "A", "-", ":", "é", "İ", "i"];
    let names = Vec::from_iter(pieces.iter().flat_map(|a| pieces.map(|b| format!("{a}{b}"))));
    let below = |name: &String| names.iter().filter(|other| natural_order(other, name).is_lt()).count();
    let ranks = Vec::from_iter(names.iter().map(below));
    for (a, b) in (0..names.len()).flat_map(|a| (0..names.len()).map(move |b| (a, b))) {
        assert_eq!(natural_order(&names[a], &names[b]), ranks[a].cmp(&ranks[b]), "{} and {}", names[a], names[b]);
    }
}

#[test]
fn totals_are_of_the_rows_given_and_never_of_shares() {
    let table = stock();
    let totals = table.totals(&[0, 1, 3], &table.positions(Columns::Figures));
    assert_eq!(totals, [Cell::text("Total"), Cell::Number(4.0), Cell::Empty]);
    let cost = table.positions(Columns::Named(&["Cost"]));
    assert_eq!([0, 1, 2].map(|row| table.is_zero(row, &cost)), [true, false, false]);
}
