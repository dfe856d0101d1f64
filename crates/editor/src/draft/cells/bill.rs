//! The bill of materials, as lines of a product, a component and a quantity.

use super::draft::{Draft, Record};
use super::figure::Figure;
use super::kind::Kind;
use super::line::{Line, Mention};
use crate::names::folded;
use crate::numbers::parse_quickly;
use hedgeplan_core::scenario::fields::Feature;
use hedgeplan_core::scenario::{Owner, limits};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// Finds a draft's products by name: exactly, or else in any letter case and spacing.
pub(crate) struct ProductNames {
    exact: HashMap<String, usize>,
    folded: HashMap<String, usize>,
}

impl ProductNames {
    pub fn new(draft: &Draft) -> Self {
        let names = || (0..draft.products.len()).rev().map(|i| (draft.name(Owner::Product(i)), i));
        let named = || names().filter(|(name, _)| !name.trim().is_empty());
        Self {
            exact: named().map(|(name, i)| (name.to_owned(), i)).collect(),
            folded: named().map(|(name, i)| (folded(name), i)).collect(),
        }
    }

    pub fn find(&self, mention: &Mention) -> Option<usize> {
        match mention {
            Mention::Product(product) => Some(*product),
            Mention::Typed(name) => self.exact.get(name).or_else(|| self.folded.get(&folded(name))).copied(),
        }
    }

    pub fn mention(&self, name: &str) -> Mention {
        let typed = Mention::Typed(name.to_owned());
        self.find(&typed).map_or(typed, Mention::Product)
    }
}

impl Draft {
    pub fn line_count(&self) -> usize {
        self.bill.len()
    }

    /// By product: its components, each with its quantity. Lines that cannot be read are passed over.
    pub(crate) fn bills(&self) -> Vec<Vec<(usize, f64)>> {
        let names = ProductNames::new(self);
        let mut bills = vec![Vec::new(); self.products.len()];
        for line in &self.bill {
            if let Some((parent, component)) = names.find(&line.parent).zip(names.find(&line.component)) {
                bills[parent].push((component, parse_quickly(&line.quantity).unwrap_or(0.0)));
            }
        }
        bills
    }

    pub(crate) fn mentioned<'a>(&'a self, mention: &'a Mention) -> &'a str {
        match mention {
            Mention::Product(product) => self.name(Owner::Product(*product)),
            Mention::Typed(text) => text,
        }
    }

    pub(crate) fn text_in_bill(&self, figure: Figure) -> Option<&str> {
        let line = self.bill.get(figure.line()?)?;
        Some(match figure {
            Figure::Parent(_) => self.mentioned(&line.parent),
            Figure::Component(_) => self.mentioned(&line.component),
            _ => &line.quantity,
        })
    }

    /// Only an exact name is taken for the product, since the cell then shows that name in place of what was typed.
    pub(crate) fn set_in_bill(&mut self, figure: Figure, text: &str) {
        let mention = |draft: &Self| {
            let named = |i: &usize| !text.is_empty() && draft.name(Owner::Product(*i)) == text;
            (0..draft.products.len()).find(named).map_or_else(|| Mention::Typed(text.to_owned()), Mention::Product)
        };
        match figure {
            Figure::Parent(k) if k < self.bill.len() => Arc::make_mut(&mut self.bill[k]).parent = mention(self),
            Figure::Component(k) if k < self.bill.len() => Arc::make_mut(&mut self.bill[k]).component = mention(self),
            Figure::Quantity(k) if k < self.bill.len() => {
                text.clone_into(&mut Arc::make_mut(&mut self.bill[k]).quantity)
            }
            _ => {}
        }
    }

    /// Why the bill cannot grow by this many lines, if it cannot.
    pub fn refuses_lines(&self, more: usize) -> Option<String> {
        let count = self.bill.len() + more;
        (count > limits::LINKS).then(|| format!("{count} lines are more than the limit of {}", limits::LINKS))
    }

    /// A blank line after this one, for the same product; or else at the end. Returns its position.
    pub fn add_line(&mut self, after: Option<usize>) -> usize {
        let after = after.filter(|line| *line < self.bill.len());
        let parent = after.map(|line| self.bill[line].parent.clone()).unwrap_or_default();
        let position = after.map_or(self.bill.len(), |line| line + 1);
        self.bill.insert(position, Arc::new(Line { parent, ..Line::default() }));
        self.ask_for(Feature::Materials, true);
        position
    }

    pub fn remove_line(&mut self, line: usize) {
        if line < self.bill.len() {
            self.bill.remove(line);
            self.ask_for(Feature::Materials, true);
        }
    }

    /// The components that the bill names and the products lack, each once.
    pub fn unknown_components(&self) -> Vec<String> {
        let is_typed = |mention: &&Mention| matches!(mention, Mention::Typed(_)) && !mention.is_blank();
        let typed = Vec::from_iter(self.bill.iter().map(|line| &line.component).filter(is_typed));
        if typed.is_empty() {
            return Vec::new();
        }
        let (names, mut seen) = (ProductNames::new(self), HashSet::new());
        let unknown = typed
            .into_iter()
            .filter(|mention| names.find(mention).is_none())
            .map(|mention| self.mentioned(mention).trim());
        unknown.filter(|name| seen.insert(folded(name))).map(str::to_owned).collect()
    }

    /// Makes them products with no demand. Whether each is bought or made is left for the planner to enter.
    pub fn add_unknown_components(&mut self) {
        let product =
            |name| Arc::new(Record::default().with(Figure::Name, name).with(Figure::Kind, Kind::None.title()));
        self.products.extend(self.unknown_components().into_iter().map(product));
        let names = ProductNames::new(self);
        self.change_mentions(|mention| names.find(mention).map(Mention::Product));
    }

    /// The product's own lines go with it. Those that it goes into keep its name, and so are flagged.
    pub(crate) fn remove_from_bill(&mut self, product: usize) {
        let (name, names) = (self.name(Owner::Product(product)).to_owned(), ProductNames::new(self));
        self.bill.retain(|line| names.find(&line.parent) != Some(product));
        self.change_mentions(|mention| match mention {
            Mention::Product(i) if *i == product => Some(Mention::Typed(name.clone())),
            Mention::Product(i) if *i > product => Some(Mention::Product(i - 1)),
            _ => None,
        });
    }

    /// Once the product has a copy right after it: gives that the same components.
    pub(crate) fn duplicate_in_bill(&mut self, product: usize) {
        self.change_mentions(|mention| match mention {
            Mention::Product(i) if *i > product => Some(Mention::Product(i + 1)),
            _ => None,
        });
        let names = ProductNames::new(self);
        let is_its = |line: &Arc<Line>| names.find(&line.parent) == Some(product);
        let copy = |line: &Arc<Line>| Arc::new(Line { parent: Mention::Product(product + 1), ..Line::clone(line) });
        let copies = Vec::from_iter(self.bill.iter().filter(|line| is_its(line)).map(copy));
        let end = self.bill.iter().rposition(is_its).map_or(0, |last| last + 1);
        self.bill.splice(end..end, copies);
    }

    fn change_mentions(&mut self, change: impl Fn(&Mention) -> Option<Mention>) {
        for line in &mut self.bill {
            if let Some(parent) = change(&line.parent) {
                Arc::make_mut(line).parent = parent;
            }
            if let Some(component) = change(&line.component) {
                Arc::make_mut(line).component = component;
            }
        }
    }
}

/// The products in an order that has each before its components. Those in a loop are left out.
pub(crate) fn parents_first(bills: &[Vec<(usize, f64)>]) -> Vec<usize> {
    let mut users = vec![0_usize; bills.len()];
    bills.iter().flatten().for_each(|(component, _)| users[*component] += 1);
    let mut order = Vec::from_iter((0..bills.len()).filter(|product| users[*product] == 0));
    let mut next = 0;
    while let Some(&parent) = order.get(next) {
        for &(component, _) in &bills[parent] {
            users[component] -= 1;
            order.extend((users[component] == 0).then_some(component));
        }
        next += 1;
    }
    order
}
