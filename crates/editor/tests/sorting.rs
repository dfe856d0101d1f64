//! Grids whose rows are shown in another order than the draft's.

use hedgeplan_core::scenario::Owner;
use hedgeplan_core::study::five_by_five;
use hedgeplan_editor::block::Block;
use hedgeplan_editor::draft::{Draft, Figure, Layout, Sheet, Spot};
use hedgeplan_editor::numbers::Notation;
use hedgeplan_report::arrange::Sort;

const MARGINS: Sheet = Sheet::Columns(&[Figure::Margin]);

fn margin(product: usize) -> Spot {
    Spot::new(Owner::Product(product), Figure::Margin)
}

fn with_margins(texts: [&str; 5]) -> Draft {
    let mut draft = Draft::try_from(&five_by_five()).unwrap();
    texts.iter().enumerate().for_each(|(product, text)| draft.set(margin(product), text));
    draft
}

fn sorted(sheet: Sheet, draft: &Draft, column: usize, is_descending: bool) -> Layout {
    sheet.layout(draft, "").sorted(draft, Sort { column, is_descending })
}

#[test]
fn cells_sort_by_their_value_with_bad_and_blank_ones_last() {
    let mut draft = with_margins(["", "=2*50", "9", "lots", "1"]);
    // A mean of 20.9.
    draft.set(margin(4).at(3), "200");
    assert_eq!(sorted(MARGINS, &draft, 1, false).products(), [2, 4, 1, 3, 0]);
    assert_eq!(sorted(MARGINS, &draft, 1, true).products(), [1, 4, 2, 3, 0]);
}

#[test]
fn the_steps_of_a_product_stay_together() {
    let mut draft = with_margins(["1"; 5]);
    draft.add_step(3, 0).unwrap();
    draft.set(Spot::new(Owner::Product(3), Figure::usage(1, 0)), "2");
    let layout = sorted(Sheet::Routing, &draft, 1, true);
    assert_eq!([0, 1, 2].map(|row| layout.step(row).unwrap()), [(3, 0), (3, 1), (0, 0)]);
}

#[test]
fn paste_and_fill_follow_the_rows_as_they_are_shown() {
    let mut draft = with_margins(["1", "2", "3", "4", "5"]);
    let shown = sorted(MARGINS, &draft, 1, true);
    // Typing does not move a row, so the order on the page can be out of date.
    draft.set(margin(0), "99");
    MARGINS
        .paste_as_shown(&mut draft, ("", Some(&shown)), (4, 1), &Block::read("20\n10\n60\n", Notation::Point))
        .unwrap();
    assert_eq!([0, 1, 2, 5].map(|product| draft.text(margin(product))), ["10", "20", "3", "60"]);
    shown.fill_down(&mut draft, 2, 1);
    assert_eq!([0, 1, 2, 3].map(|product| draft.text(margin(product))), ["3", "3", "3", "4"]);
}
