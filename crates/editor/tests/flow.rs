//! The drawing of a plant's flow.

use hedgeplan_core::Plant;
use hedgeplan_editor::flow::{CARD_WIDTH, Flow, MOST_CARDS};
use hedgeplan_formats::examples::SAUCE_MAKER;

fn sauces() -> Plant {
    (SAUCE_MAKER.scenario)().validate().unwrap()
}

fn products(flow: &Flow) -> Vec<Vec<usize>> {
    let mut columns =
        Vec::from_iter(flow.columns.iter().map(|own| Vec::from_iter(own.cards.iter().map(|card| card.product))));
    columns.iter_mut().for_each(|column| column.sort_unstable());
    columns
}

#[test]
fn links_join_their_cards_and_pass_behind_none() {
    let flow = Flow::new(&sauces(), None);
    assert_eq!(products(&flow), [vec![5, 6, 7, 8, 9], vec![3, 4], vec![0, 1, 2]]);
    assert_eq!(flow.links.len(), 11);
    let card_at = |(x, y): (f64, f64)| {
        let column = flow.columns.iter().find(|own| (own.left..=own.left + CARD_WIDTH).contains(&x)).unwrap();
        column.cards.iter().find(|card| (card.top..=card.top + card.height).contains(&y)).map(|card| card.product)
    };
    for link in &flow.links {
        let met = Vec::from_iter(link.gaps.iter().flatten().filter_map(|point| card_at(*point)));
        assert_eq!(met, [link.component, link.user]);
    }
    let pasta = &flow.columns[2].cards[0];
    assert_eq!(pasta.facts, ["Step 1: Jar line", "Step 2: Case packer", "Whole chain: 3 periods"]);
    assert!(pasta.needs.len() == 2 && pasta.needs.contains(&"12 × Jars".to_owned()));
}

#[test]
fn a_chain_has_what_goes_into_a_product_and_what_it_goes_into() {
    let flow = Flow::new(&sauces(), Some(3));
    assert_eq!(products(&flow), [vec![5, 7], vec![3], vec![0, 2]]);
    assert_eq!(flow.columns[2].cards[0].needs, ["6 × Tomato base, kg", "1 component not drawn"]);
}

#[test]
fn a_long_chain_is_cut_and_says_by_how_much() {
    let mut scenario = (SAUCE_MAKER.scenario)();
    for k in 0..800 {
        scenario.products.push(scenario.products[1].clone());
        scenario.products.last_mut().unwrap().name = format!("Sauce {k}");
    }
    let flow = Flow::new(&scenario.validate().unwrap(), Some(8));
    assert_eq!((products(&flow).concat().len(), flow.left_out), (MOST_CARDS, 803 - MOST_CARDS));
    assert_eq!(flow.links.len(), MOST_CARDS - 1);
}
