//! Headings of a product's family, price and cost. Every word must be known, since "Customer group" is no family and
//! "Purchase price" is not what a product sells for.

use super::heading::Heading;
use crate::vocabulary::columns::{IDENTIFIER, PRODUCT};
use crate::vocabulary::money::{COST, FOR_A_LINE, FOR_A_UNIT, OF_A_PRODUCT, OF_SELLING, PRICE, REVENUE};
use hedgeplan_core::scenario::fields::FAMILY;

/// What an amount of money is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Money {
    ForAUnit,
    ForALine,
}

impl Heading {
    fn has_only(&self, lists: &[&[&str]]) -> bool {
        self.words().all(|word| lists.iter().any(|list| list.contains(&word)))
    }

    /// How surely it names a family: lower is better.
    pub fn family_rank(&self) -> Option<usize> {
        let words = Vec::from_iter(self.words());
        let is_of_a_product = matches!(words[..], ["product", last] if OF_A_PRODUCT.contains(&last) || last == "type");
        let names = FAMILY.synonyms;
        let rank = names.iter().position(|name| words.contains(name));
        rank.filter(|_| self.has_only(&[names, PRODUCT, IDENTIFIER])).or(is_of_a_product.then_some(names.len()))
    }

    /// If it names a selling price, or revenue.
    pub fn about_price(&self) -> Option<Money> {
        if !self.has_only(&[PRICE, REVENUE, OF_SELLING]) || self.plain() == "price unit" || self.text.contains('%') {
            None
        } else if self.has_any(PRICE) {
            Some(if self.has_any(&["total", "extended"]) { Money::ForALine } else { Money::ForAUnit })
        } else if self.has_any(REVENUE) || self.plain() == "line total" {
            Some(if self.has_any(&["unit", "each"]) { Money::ForAUnit } else { Money::ForALine })
        } else {
            None
        }
    }

    /// If it names what the goods cost. A bare "Cost" is for the same as the price beside it.
    pub fn about_cost(&self, price: Money) -> Option<Money> {
        let is_known =
            self.has_only(&[COST, FOR_A_UNIT, FOR_A_LINE, &["of", "sold", "per", "item", "product", "average"]]);
        if !is_known || !self.has_any(COST) || self.text.contains('%') {
            None
        } else if self.has_any(FOR_A_UNIT) || self.has_any(&["per"]) {
            Some(Money::ForAUnit)
        } else {
            Some(if self.has_any(FOR_A_LINE) { Money::ForALine } else { price })
        }
    }
}
