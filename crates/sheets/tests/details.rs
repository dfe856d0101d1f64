//! Families, and margins from prices.

mod common;

use common::*;
use hedgeplan_editor::draft::Figure;
use hedgeplan_import::{MarginRule, Preview, Role};

const ORDERS: &str = "Date,Product,Category,Customer group,Quantity,Unit price,Unit cost
2026-01-01,\"Bolt, M8\",Fixings,Trade,30,2.00,1.25
2026-01-01,Pipe,Tubes,Trade,5,10.00,12.00
2026-02-01,\"Bolt, M8\",fixings,Retail,10,4.00,1.25
2026-02-01,\"Bolt, M8\",Fixings,Retail,-2,99.00,1.25
2026-02-01,Pipe,Tubes,Retail,5,0,12.00
";

/// Each product's text, or "" if it has none.
#[track_caller]
fn cells(preview: &Preview, figure: Figure) -> Vec<&str> {
    assert_eq!(preview.obstacle, None);
    let rows = preview.patch.products.iter().map(|entry| entry.cells.iter().find(|own| own.0 == figure));
    rows.map(|cell| cell.map_or("", |own| own.1[0].as_str())).collect()
}

fn with_margins(text: &str, rule: MarginRule) -> Preview {
    read(text, |said| said.margins = Some(rule))
}

#[test]
fn a_family_is_kept_from_order_lines_a_wide_history_and_a_product_list() {
    for text in [
        ORDERS,
        "Item,Product group,2026-01,2026-02\nBolt,Fixings,1,2\nPipe,Tubes,3,4\nTotal,,4,6\n",
        "SKU;Warengruppe;Stock\nBolt;Fixings;1\nPipe;Tubes;3\n",
        "Product,Family\nBolt,Fixings\nPipe,Tubes\n",
    ] {
        let preview = plain(text);
        assert_eq!(cells(&preview, Figure::Family), ["Fixings", "Tubes"], "{text}");
        assert!(preview.notices.concat().contains("as family"), "{:?}", preview.notices);
    }
    assert_eq!(cells(&read(ORDERS, |said| said.reads_families = Some(false)), Figure::Family), ["", ""]);
}

#[test]
fn a_column_that_groups_customers_is_no_family() {
    let only_customers = ORDERS.replace("Category", "Note");
    for text in [only_customers.replace("Customer group", "Group"), only_customers.replace("Retail", "Trade")] {
        assert_eq!(cells(&plain(&text), Figure::Family), ["", ""]);
    }
    let chosen = read(&only_customers, |said| said.set(3, Role::FAMILY));
    assert_eq!(cells(&chosen, Figure::Family), ["Trade", "Trade"]);
    assert!(chosen.notices.concat().contains("so put in the first: \"Bolt, M8\", \"Pipe\"."));
}

#[test]
fn prices_are_offered_and_become_margins_only_when_asked() {
    let offered = plain(ORDERS);
    assert_eq!(cells(&offered, Figure::Margin), ["", ""]);
    assert_eq!(offered.prices.unwrap().cost.unwrap(), "Unit cost");
    // Bolts sold for (30 * 2 + 10 * 4) / 40. The return and the free pipes do not count.
    assert_eq!(cells(&with_margins(ORDERS, MarginRule::ShareOfPrice(0.4)), Figure::Margin), ["1", "4"]);
    let less_cost = with_margins(ORDERS, MarginRule::PriceLessCost);
    assert_eq!(cells(&less_cost, Figure::Margin), ["1.25", ""]);
    assert!(less_cost.notices.concat().contains("the cost is not below the price: Pipe."));
}

#[test]
fn revenue_and_prices_of_packs_are_for_the_unit_that_is_planned() {
    for (text, margin) in [
        ("Date,Item,Qty,Revenue\n2026-01-01,Bolt,10,50\n2026-02-01,Bolt,30,110\n", "2"),
        ("Date,Item,Qty,Conversion factor,Price\n2026-01-01,Bolt,2,12,36\n2026-02-01,Bolt,6,1,3\n", "1.5"),
        ("Item,Price,2026-01,2026-02\nBolt,7,1,2\n", "3.5"),
        ("Item,Sales price,Price unit\nBolt,250,100\n", "1.25"),
    ] {
        assert_eq!(cells(&with_margins(text, MarginRule::ShareOfPrice(0.5)), Figure::Margin), [margin], "{text}");
    }
}

#[test]
fn a_cost_that_becomes_a_unit_cost_is_not_taken_off_twice() {
    let preview =
        with_margins("Item,Make or buy,Price,Unit cost\nBolt,Buy,5,2\nCart,Make,50,20\n", MarginRule::PriceLessCost);
    assert_eq!([cells(&preview, Figure::Margin), cells(&preview, Figure::UnitCost)], [["5", "30"], ["2", ""]]);
    assert!(!preview.notices.concat().contains("left out for what is made"), "{:?}", preview.notices);
}

#[test]
fn margins_that_cannot_be_taken_are_refused_with_the_cause() {
    for (text, cause) in [
        ("Item,Stock,Purchase price\nBolt,5,2\n", "no column seems to hold a price"),
        ("Item,Price\nBolt,5\n", "no column seems to hold a cost"),
        ("Item,Margin,Price,Cost\nBolt,1,5,2\n", "margins of its own"),
        ("Item,Price,Cost,Currency\nBolt,5,2,EUR\nPipe,5,2,USD\n", "several currencies"),
        ("Month,Bolt,Pipe\n2026-01,1,2\n2026-02,3,4\n", "only from order lines"),
    ] {
        let obstacle = with_margins(text, MarginRule::PriceLessCost).obstacle;
        assert!(obstacle.as_ref().is_some_and(|own| own.cause.contains(cause)), "{text}: {obstacle:?}");
    }
    let unasked = plain("Item,Price\nBolt,5\n");
    assert_eq!([Figure::Price, Figure::Margin].map(|figure| cells(&unasked, figure).concat()), ["5", ""]);
}

#[test]
fn a_sum_in_a_file_is_not_worked_out() {
    let preview = plain("Item,Stock\nBolt,=4420+1000\nPipe,7\n");
    assert_eq!(cells(&preview, Figure::Stock), ["", "7"]);
}
