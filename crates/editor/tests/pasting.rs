//! Blocks of cells from the clipboard.

use hedgeplan_core::scenario::Owner::{self, Machine, Product};
use hedgeplan_core::study::five_by_five;
use hedgeplan_editor::block::Block;
use hedgeplan_editor::draft::{Draft, Figure, Pasted, Sheet, Spot};
use hedgeplan_editor::numbers::Notation;

const FORECASTS: Sheet = Sheet::ByPeriod(Figure::Forecast);

fn paste(sheet: Sheet, corner: (usize, usize), text: &str) -> (Draft, Pasted) {
    let mut draft = Draft::try_from(&five_by_five()).unwrap();
    let pasted = sheet.paste(&mut draft, "", corner, &Block::read(text, Notation::Point)).unwrap();
    (draft, pasted)
}

fn cell(draft: &Draft, owner: Owner, figure: Figure) -> &str {
    draft.text(Spot::new(owner, figure))
}

fn forecasts(draft: &Draft, product: usize) -> Vec<f64> {
    let plant = draft.check().unwrap().plant;
    (0..plant.periods.len()).map(|t| plant.products[product].demand(t).mean()).collect()
}

#[test]
fn a_block_without_headings_keeps_its_shape_and_grows_the_plant() {
    let (draft, _) = paste(FORECASTS, (5, 10), "1.355\t12,5\r\n7\t8\r\n");
    assert_eq!((draft.product_count(), &forecasts(&draft, 4)[8..]), (6, &[75.0, 1355.0, 12.5][..]));
    let (draft, pasted) = paste(Sheet::Machines, (1, 2), "1\n\n3\thours\tspare\n");
    assert_eq!(([0, 1, 2].map(|k| cell(&draft, Machine(k), Figure::Cost)), pasted.left_out), (["1", "", "3"], 1));
    // These are quantities, although the periods have the same names.
    assert_eq!(forecasts(&paste(FORECASTS, (1, 1), "2\t1\n3\t4\n").0, 0)[..2], [2.0, 1.0]);
    assert_eq!(paste(Sheet::Products, (1, 0), "Bolt\t5\nNut\t6\n").0.name(Product(1)), "Nut");
}

#[test]
fn too_large_a_block_changes_nothing() {
    let before = Draft::try_from(&five_by_five()).unwrap();
    let (mut draft, block) = (before.clone(), Block::read(&"x\n".repeat(20_000), Notation::Point));
    assert!(Sheet::Products.paste(&mut draft, "", (1, 0), &block).unwrap_err().contains("limit"));
    assert_eq!(draft, before);
}

#[test]
fn headings_and_names_decide_wherever_the_block_is_pasted() {
    for corner in [(1, 0), (4, 3)] {
        let (draft, pasted) =
            paste(Sheet::Products, corner, "On hand\tSKU\tMargin (€)\tMargin %\n9\tp3\t7\t30%\n1\tNew\t2\t3%\n");
        assert_eq!(
            [Figure::Stock, Figure::Margin, Figure::Name].map(|own| cell(&draft, Product(2), own)),
            ["9", "7", "P3"]
        );
        assert_eq!((cell(&draft, Product(5), Figure::Margin), draft.name(Product(0))), ("2", "P1"));
        assert_eq!((pasted.added, pasted.unknown_headings), (vec!["New".to_owned()], vec!["Margin %".to_owned()]));
    }
    let (draft, _) = paste(Sheet::Products, (2, 1), "Margin\n7\n8\n");
    assert_eq!([0, 1, 2].map(|i| cell(&draft, Product(i), Figure::Margin)), ["36", "7", "8"]);
    assert_eq!(cell(&paste(Sheet::Routing, (1, 1), "\tm4\nP2\t3\n").0, Product(1), Figure::Usage(3)), "3");
}

#[test]
fn periods_are_matched_added_or_renamed() {
    assert_eq!(forecasts(&paste(FORECASTS, (1, 1), "Product\t3\t2\nP5\t30\t20\n").0, 4)[..4], [75.0, 20.0, 30.0, 75.0]);
    assert_eq!(
        forecasts(&paste(FORECASTS, (1, 1), "Product\t10\t11\tTotal\nP5\t1\t2\t3\n").0, 4)[8..],
        [75.0, 1.0, 2.0]
    );
    let (draft, _) = paste(FORECASTS, (1, 0), "Product\tJan\tFeb\nP2\t1\t2\n");
    assert_eq!(
        (&draft.periods()[..2], &forecasts(&draft, 1)[..2]),
        (&["Jan", "Feb"].map(String::from)[..], &[1.0, 2.0][..])
    );
}

#[test]
fn the_locale_decides_only_what_the_block_leaves_open() {
    let read = |text: &str, locale| Block::read(text, locale).stored_number("1.200");
    assert_eq!([read("1.200", Notation::Comma), read("1.200", Notation::Point)], ["1,200", "1.200"]);
    assert_eq!([read("1.200\t0.5", Notation::Comma), read("1.200\t0,5", Notation::Point)], ["1.200", "1,200"]);
}
