//! Which columns of a bill of materials name the parent and the component.

use super::scores::{best, free_columns};
use crate::known::Known;
use crate::table::Region;
use crate::vocabulary::bills::ABOUT_A_NAME;
use crate::vocabulary::columns::{ANY_NAME, PLACE, PRODUCT, PROPERTY, QUANTITY};
use crate::vocabulary::supply::*;
use crate::words::Heading;
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Mapping, Role};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;

/// SAP heads a line's position "Item", and numbers it with up to this many digits.
const LONGEST_POSITION: usize = 4;

/// The columns that could name a parent or a component.
pub(super) struct Names<'a> {
    region: &'a Region<'a>,
    mapping: &'a Mapping,
    known: &'a Known<'a>,
    pub columns: Vec<usize>,
}

impl<'a> Names<'a> {
    pub fn new(region: &'a Region<'a>, mapping: &'a Mapping, known: &'a Known<'a>) -> Self {
        let mut names = Self { region, mapping, known, columns: Vec::new() };
        names.columns = free_columns(region, mapping).into_iter().filter(|column| names.may_name(*column)).collect();
        names
    }

    fn has_known_name(&self, column: usize) -> bool {
        let is_known = |row: &usize| self.known.products.knows(self.region.top(column), self.region.name(*row, column));
        self.region.profile(column).rows.iter().any(is_known)
    }

    /// Another table has said which product each of them makes.
    fn holds_operations(&self, column: usize) -> bool {
        let is_operation = |row: usize| self.known.operations.contains_key(&folded(self.region.name(row, column)));
        !self.region.heading(column).names_product() && self.region.profile(column).holds(is_operation)
    }

    fn may_name(&self, column: usize) -> bool {
        let (heading, profile) = (self.region.heading(column), self.region.profile(column));
        let is_about = [ABOUT_A_NAME, QUANTITY, QUANTITY_PER, LEVEL, SCRAP, PROPERTY, PLACE, OPERATION]
            .iter()
            .any(|own| heading.has_any(own));
        let is_position = heading.is_line_number()
            && profile.numbers
            && profile.holds(|row| self.region.grid.text(row, column).len() <= LONGEST_POSITION)
            && !(heading.names_product() && self.has_known_name(column));
        let is_headed =
            heading.has_any(PARENT) || heading.names_component() || heading.names_product() || heading.plain() == "no";
        !(profile.is_empty()
            || profile.dates
            || (is_about && !self.holds_operations(column))
            || is_position
            || heading.is_of_units())
            && (profile.is_text() || is_headed)
    }

    fn is_description(&self, column: usize) -> bool {
        self.region.heading(column).has_any(DESCRIPTION)
    }

    /// The scenario's own names first. Failing those, codes, unless the other side goes by descriptions.
    fn pick(
        &self,
        is_candidate: impl Fn(usize, &Heading) -> bool,
        names: &[&str],
        other: Option<usize>,
    ) -> Option<usize> {
        let wants_description = other.is_some_and(|other| self.is_description(other));
        let score = |own: usize| {
            let heading = self.region.heading(own);
            let rank = Reverse(heading.rank(names).unwrap_or(usize::MAX));
            (Some(own) != other && is_candidate(own, heading))
                .then(|| (self.has_known_name(own), self.is_description(own) == wants_description, rank))
        };
        best(&self.columns, score).first().copied()
    }

    /// The parent's column and the component's, as far as the user or the headings tell.
    pub fn by_headings(&self, is_indented: bool) -> [Option<usize>; 2] {
        let is_component = Heading::names_component;
        let is_parent = |heading: &Heading| {
            heading.has_any(PARENT) && !is_component(heading) && !heading.has_any(&["line", "lines"])
        };
        let is_product = |heading: &Heading| heading.names_product() && !is_parent(heading) && !is_component(heading);
        let is_any_name = |own: usize, heading: &Heading| {
            let could_be = heading.names(ANY_NAME) || heading.plain() == "no" || self.has_known_name(own);
            is_product(heading) || (could_be && !is_parent(heading) && !is_component(heading))
        };
        let parent = self
            .mapping
            .column(Role::Product)
            .or(self.columns.iter().copied().find(|column| self.holds_operations(*column)))
            .or_else(|| self.pick(|_, own| is_parent(own), PARENT, self.mapping.column(Role::Component)));
        let component =
            self.mapping.column(Role::Component).or_else(|| self.pick(|_, own| is_component(own), COMPONENT, parent));
        match (parent, component) {
            (Some(_), None) => [parent, self.pick(is_any_name, PRODUCT, parent)],
            (None, None) if is_indented => [None, self.pick(is_any_name, PRODUCT, None)],
            // A level's code and its description are not a parent and its component.
            (None, Some(component)) if is_indented => [
                self.pick(|own, heading| is_product(heading) && self.groups(own, component), PRODUCT, None),
                Some(component),
            ],
            (None, Some(_)) => {
                let parent = self.pick(is_any_name, PRODUCT, None);
                [
                    parent,
                    self.mapping
                        .column(Role::Component)
                        .or_else(|| self.pick(|_, own| is_component(own), COMPONENT, parent)),
                ]
            }
            // "Product" and "Material".
            (None, None) => {
                let parent = self.pick(|_, own| is_product(own) && own.has_any(&["product", "sku"]), PRODUCT, None);
                let is_material = |own: usize, heading: &Heading| {
                    is_product(heading)
                        && heading.has_any(&["material", "part"])
                        && parent.is_some_and(|parent| self.groups(parent, own))
                };
                let component = self.pick(is_material, PRODUCT, parent);
                [parent.filter(|_| component.is_some()), component]
            }
            _ => [parent, component],
        }
    }

    /// Whether a name in `outer`, or a blank, stands beside several in `inner`.
    fn groups(&self, outer: usize, inner: usize) -> bool {
        let count = |columns: [usize; 2]| {
            let pair = |row: &usize| columns.map(|own| self.region.grid.text(*row, own));
            self.region.body().iter().map(pair).collect::<FxHashSet<_>>().len()
        };
        count([outer, inner]) > count([outer, outer])
    }
}
