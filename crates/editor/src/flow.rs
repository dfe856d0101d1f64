//! A plant laid out as a flow from materials to goods: columns of cards, and the lines between them. Lengths are CSS pixels.

use hedgeplan_core::{Plant, Product};
use hedgeplan_report::figures::{count, quantity};
use hedgeplan_report::stages::is_purchased;
use std::collections::{HashMap, VecDeque};

/// With more cards than this, the lines between them cannot be followed.
pub const MOST_CARDS: usize = 24;

pub const CARD_WIDTH: f64 = 224.0;
/// Of the page's widest card, less its padding. Four columns just fit it, and more are scrolled.
const PAGE_WIDTH: f64 = 1112.0;
/// Between columns: as wide as the page allows within these, since steep links are hard to tell apart.
const LEAST_GAP: f64 = 72.0;
const MOST_GAP: f64 = 160.0;
/// Of each line of text in a card. It and the padding match `style/flow.css`.
const TEXT_HEIGHT: f64 = 20.0;
const CARD_PADDING: f64 = 8.0;
/// Between the cards of a column, and the lines that pass them.
const ROW_GAP: f64 = 12.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Flow {
    /// Materials first. Each product is in a later column than its components.
    pub columns: Vec<Column>,
    pub links: Vec<Link>,
    pub width: f64,
    pub height: f64,
    /// Products of the chain that there was no room for.
    pub left_out: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    pub title: &'static str,
    pub left: f64,
    /// From the top.
    pub cards: Vec<Card>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Card {
    pub product: usize,
    pub name: String,
    pub is_bought: bool,
    /// Where it comes from and how long that takes, a line each.
    pub facts: Vec<String>,
    /// "12 × Jars", a line each. A link ends at each component that has a card.
    pub needs: Vec<String>,
    pub top: f64,
    pub height: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    pub component: usize,
    pub user: usize,
    /// In turn, the two ends of each gap between columns that it crosses. It runs level past the columns between.
    pub gaps: Vec<[(f64, f64); 2]>,
}

/// Where a product is in one column: its card, or the lane by which its links pass.
struct Slot {
    product: usize,
    card: Option<Card>,
    middle: f64,
}

impl Flow {
    /// The chain of `chosen`: what goes into it, and what it goes into. With none, the plant's first [`MOST_CARDS`] products.
    pub fn new(plant: &Plant, chosen: Option<usize>) -> Self {
        let mut shown = chosen.map_or_else(|| Vec::from_iter(0..plant.products.len()), |product| chain(plant, product));
        let left_out = shown.len().saturating_sub(MOST_CARDS);
        shown.truncate(MOST_CARDS);
        shown.sort_unstable();
        let graph = Graph::new(plant, shown);
        let (mut slots, height) = graph.slots();
        let links = graph.links(&mut slots);
        let last = slots.len() - 1;
        let column = |(k, slots): (usize, Vec<Slot>)| {
            let title = match k {
                _ if last == 0 => "Products",
                0 => "Materials",
                _ if k < last => "Intermediates",
                _ => "Finished goods",
            };
            Column {
                title,
                left: left_of(k, last + 1),
                cards: slots.into_iter().filter_map(|slot| slot.card).collect(),
            }
        };
        let columns = slots.into_iter().enumerate().map(column).collect();
        Self { columns, links, width: left_of(last, last + 1) + CARD_WIDTH, height, left_out }
    }
}

fn left_of(column: usize, columns: usize) -> f64 {
    let gap = (PAGE_WIDTH - columns as f64 * CARD_WIDTH) / (columns - 1).max(1) as f64;
    column as f64 * (CARD_WIDTH + gap.clamp(LEAST_GAP, MOST_GAP).floor())
}

/// Nearest first, so that whatever is cut from its end leaves the rest connected.
fn chain(plant: &Plant, chosen: usize) -> Vec<usize> {
    let (users, mut is_seen) = (plant.users(), vec![false; plant.products.len()]);
    let (mut chain, mut waiting) = (vec![chosen], VecDeque::from([(chosen, false), (chosen, true)]));
    while let Some((product, is_upward)) = waiting.pop_front() {
        for next in if is_upward { &users[product] } else { &plant.products[product].sourcing.components } {
            if !std::mem::replace(&mut is_seen[next.product], true) {
                chain.push(next.product);
                waiting.push_back((next.product, is_upward));
            }
        }
    }
    chain
}

/// The products that are drawn.
struct Graph<'a> {
    plant: &'a Plant,
    shown: Vec<usize>,
    column_of: HashMap<usize, usize>,
}

impl<'a> Graph<'a> {
    fn new(plant: &'a Plant, shown: Vec<usize>) -> Self {
        let (levels, users) = (plant.levels(), plant.users());
        // What goes into nothing is a finished good, however few levels lie below it.
        let level = |i: usize| if users[i].is_empty() { usize::MAX } else { levels[i] };
        let mut in_use = Vec::from_iter(shown.iter().map(|i| level(*i)));
        in_use.sort_unstable();
        in_use.dedup();
        let column_of = shown.iter().map(|&i| (i, in_use.partition_point(|lower| *lower < level(i)))).collect();
        Self { plant, shown, column_of }
    }

    fn components(&self, product: usize) -> impl Iterator<Item = (usize, f64)> {
        let all = self.plant.products[product].sourcing.components.iter();
        all.filter(|link| self.column_of.contains_key(&link.product)).map(|link| (link.product, link.quantity))
    }

    /// By column, about the middle of the drawing; and its height. Working back from the goods, each slot is ordered by
    /// the mean position of those that it feeds, which is Sugiyama's barycentre rule for few crossings.
    fn slots(&self) -> (Vec<Vec<Slot>>, f64) {
        let (count, lead_times) =
            (self.column_of.values().max().map_or(1, |last| last + 1), self.plant.cumulative_lead_times());
        let (mut columns, mut height) = (VecDeque::<Vec<Slot>>::new(), 0.0_f64);
        for k in (0..count).rev() {
            let slot = |&product: &usize| {
                let feeds = |next: &&Slot| match next.card {
                    Some(_) => self.components(next.product).any(|(component, _)| component == product),
                    None => next.product == product,
                };
                let fed = Vec::from_iter(columns.front().into_iter().flatten().filter(feeds).map(|next| next.middle));
                let card = (self.column_of[&product] == k).then(|| self.card(product, lead_times[product]));
                let middle = fed.iter().sum::<f64>() / fed.len().max(1) as f64;
                (card.is_some() || (self.column_of[&product] < k && !fed.is_empty())).then_some(Slot {
                    product,
                    card,
                    middle,
                })
            };
            let mut slots = Vec::from_iter(self.shown.iter().filter_map(slot));
            slots.sort_by(|a, b| a.middle.total_cmp(&b.middle));
            height = height.max(stack(&mut slots));
            columns.push_front(slots);
        }
        for slot in columns.iter_mut().flatten() {
            slot.middle += height / 2.0;
            slot.card.iter_mut().for_each(|card| card.top = slot.middle - card.height / 2.0);
        }
        (columns.into(), height)
    }

    /// Also lists each card's needs, in the order in which their links arrive.
    fn links(&self, slots: &mut [Vec<Slot>]) -> Vec<Link> {
        let by_column = slots.iter().enumerate().flat_map(|(k, slots)| slots.iter().map(move |slot| (k, slot)));
        let middles: HashMap<_, _> = by_column.map(|(k, slot)| ((k, slot.product), slot.middle)).collect();
        let (mut links, count) = (Vec::new(), slots.len());
        for card in slots.iter_mut().flatten().filter_map(|slot| slot.card.as_mut()) {
            let (user, last) = (card.product, self.column_of[&card.product]);
            let mut components = Vec::from_iter(self.components(user));
            components.sort_by(|a, b| middles[&(last - 1, a.0)].total_cmp(&middles[&(last - 1, b.0)]));
            for (line, (component, units)) in components.into_iter().enumerate() {
                let end = card.top + CARD_PADDING + TEXT_HEIGHT * ((1 + card.facts.len() + line) as f64 + 0.5);
                let y = |k: usize| if k == last { end } else { middles[&(k, component)] };
                let gap = |k: usize| [(left_of(k, count) + CARD_WIDTH, y(k)), (left_of(k + 1, count), y(k + 1))];
                links.push(Link { component, user, gaps: (self.column_of[&component]..last).map(gap).collect() });
                card.needs.insert(line, format!("{} × {}", quantity(units), self.plant.products[component].name));
            }
        }
        links
    }

    fn card(&self, product: usize, whole_lead_time: usize) -> Card {
        let stated = &self.plant.products[product];
        let drawn = self.components(product).count();
        let others = stated.sourcing.components.len() - drawn;
        let needs = Vec::from_iter((others > 0).then(|| format!("{} not drawn", count(others, "component"))));
        let facts = facts(self.plant, stated, whole_lead_time);
        let height = 2.0 * CARD_PADDING + TEXT_HEIGHT * (1 + facts.len() + drawn + needs.len()) as f64;
        Card { product, name: stated.name.clone(), is_bought: is_purchased(stated), facts, needs, top: 0.0, height }
    }
}

/// Puts slots one below another, about 0, and returns their height.
fn stack(slots: &mut [Slot]) -> f64 {
    let height_of = |slot: &Slot| slot.card.as_ref().map_or(0.0, |card| card.height);
    let height = slots.iter().map(|slot| height_of(slot) + ROW_GAP).sum::<f64>();
    let mut top = (ROW_GAP - height) / 2.0;
    for slot in slots {
        slot.middle = top + height_of(slot) / 2.0;
        top += height_of(slot) + ROW_GAP;
    }
    height
}

fn facts(plant: &Plant, product: &Product, whole_lead_time: usize) -> Vec<String> {
    let lead_time = product.sourcing.lead_time;
    let has_steps = product.steps().count() > 1;
    let step = |(k, routes): (usize, std::ops::Range<usize>)| {
        let machines =
            Vec::from_iter(product.routes[routes].iter().map(|route| plant.machines[route.machine].name.as_str()));
        let machines = machines.join(" or ");
        if has_steps { format!("Step {}: {machines}", k + 1) } else { format!("Made on {machines}") }
    };
    let mut facts = Vec::from_iter(product.steps().enumerate().map(step));
    if product.routes.is_empty() && !is_purchased(product) {
        facts.push("Made without a machine".into());
    }
    match (is_purchased(product), lead_time) {
        (true, 0) => facts.push("Bought, arrives at once".into()),
        (true, _) => facts.push(format!("Bought, arrives in {}", count(lead_time, "period"))),
        (false, 0) => {}
        (false, _) => facts.push(format!("Ready in {}", count(lead_time, "period"))),
    }
    if product.sourcing.yield_share < 1.0 {
        facts.push(format!("Yield {}", crate::numbers::percent_text(product.sourcing.yield_share)));
    }
    if product.is_sold() && whole_lead_time > lead_time {
        facts.push(format!("Whole chain: {}", count(whole_lead_time, "period")));
    }
    facts
}
