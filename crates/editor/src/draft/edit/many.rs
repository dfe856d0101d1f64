//! Setting a figure or a machine for many products at once.

use crate::draft::cells::{Draft, Figure, Record, Spot};
use crate::names::folded;
use hedgeplan_core::scenario::fields::Range;
use hedgeplan_core::scenario::{Owner, limits};
use std::collections::BTreeMap;
use std::sync::Arc;

/// A machine for one step of some products.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Routing<'a> {
    pub machine: usize,
    /// From 0. A product with fewer steps gets more.
    pub step: usize,
    /// A usage or a rate. Blank takes the products off the machine.
    pub usage: &'a str,
    /// Whether the step's other machines are taken away.
    pub is_only_machine: bool,
}

impl Draft {
    /// Each with its products, in the order of their names. Spellings that differ only in case or spacing are one family.
    pub fn families(&self) -> Vec<(String, Vec<usize>)> {
        let mut families: BTreeMap<String, (String, Vec<usize>)> = BTreeMap::new();
        for (product, record) in self.products.iter().enumerate().filter(|(_, record)| !record.is_blank(Figure::Family))
        {
            let name = record.text(Figure::Family, 0).trim();
            families.entry(folded(name)).or_insert_with(|| (name.to_owned(), Vec::new())).1.push(product);
        }
        families.into_values().collect()
    }

    /// Sets a figure, in every period, for those of the products that can use it. Returns how many those are.
    /// Text that no such cell could hold changes nothing.
    pub fn set_for_many(
        &mut self,
        products: &[usize],
        figure: Figure,
        text: &str,
        only_blanks: bool,
    ) -> Result<usize, String> {
        let text = text.trim();
        if figure.holds_numbers() && !text.is_empty() {
            let may_be_negative = figure.definition().is_some_and(|definition| definition.range == Range::Any);
            if self.read_as(figure, text)? < 0.0 && !may_be_negative {
                return Err("this figure cannot be negative".into());
            }
        }
        let is_of_sales = figure.definition().is_some_and(|definition| definition.is_of_sales);
        let can_use = |record: &Arc<Record>| {
            record.takes(figure) && (!is_of_sales || record.is_sold()) && (!only_blanks || record.is_blank(figure))
        };
        let chosen = Vec::from_iter(products.iter().filter(|i| self.products.get(**i).is_some_and(can_use)));
        for product in &chosen {
            self.set(Spot::new(Owner::Product(**product), figure), text);
        }
        Ok(chosen.len())
    }

    /// Gives a machine to those of the products that need one, and returns how many those are. They leave an
    /// import's stand-in, which goes once it makes nothing.
    pub fn route_many(&mut self, products: &[usize], routing: Routing, only_blanks: bool) -> Result<usize, String> {
        let Routing { machine, step, is_only_machine, .. } = routing;
        let usage = routing.usage.trim();
        if machine >= self.machines.len() {
            return Err("add a machine first".into());
        } else if step >= limits::STEPS {
            return Err(format!("a product can have at most {} steps", limits::STEPS));
        } else if !usage.is_empty() && self.read_usage(usage, machine)? <= 0.0 {
            return Err("a usage must be above 0; leave it blank to take them off this machine".into());
        }
        let stand_in = self.stand_in();
        let is_chosen = |product: &usize| {
            let Some(record) = self.products.get(*product) else { return false };
            let has_machine = record.routes().any(|route| route.0 == step && self.is_real_route(record, route));
            let is_spared = only_blanks && has_machine;
            !self.needs_no_machine(*product) && !is_spared
        };
        let chosen = Vec::from_iter(products.iter().copied().filter(is_chosen));
        for product in &chosen {
            let record = Arc::make_mut(&mut self.products[*product]);
            if !usage.is_empty() && step >= record.step_count() {
                record.renumber_steps(step + 1, Some);
            }
            if !usage.is_empty() && is_only_machine {
                // The stand-in is left for later, as it may have a set-up time to hand on.
                let is_replaced = |(its_step, other): (usize, usize)| its_step == step && Some(other) != stand_in;
                record.0.retain(|(figure, _)| !figure.route().is_some_and(is_replaced));
            }
            record.put(Figure::usage(step, machine), vec![usage.to_owned()]);
        }
        if stand_in != Some(machine) {
            self.relieve_stand_in();
        }
        Ok(chosen.len())
    }
}
