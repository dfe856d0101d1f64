//! Headings of set-ups and lot sizes, as ERPs and planners write them.

use super::heading::Heading;
use crate::vocabulary::columns::QUANTITY;
use crate::vocabulary::lots::*;
use hedgeplan_core::scenario::fields::{LOT_MULTIPLE, MIN_LOT, SETUP_COST};
use hedgeplan_editor::rates::clock_unit;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LotHeading {
    SetupCost,
    SetupTime,
    Minimum,
    /// "Min qty", which beside a "Max qty" is a level of stock.
    BareMinimum,
    Multiple,
    Pack,
    Pallet,
    Fixed,
    /// "Lot size", which an ERP also has for costing.
    BareSize,
    /// About set-ups or lots, but no figure of a scenario.
    Other,
}

/// A pack or a pallet is a multiple too, but a weaker sign of one, and may not count units of stock.
fn is_a_container(name: &str) -> bool {
    PACK.contains(&name) || PALLET.contains(&name)
}

impl Heading {
    pub fn about_lots(&self) -> Option<LotHeading> {
        // A table may have thousands of columns that are headed by codes or dates.
        if self.words().all(|word| word.contains(char::is_numeric)) {
            return None;
        }
        let full = self.in_full();
        let is_money = self.text.contains(['$', '€', '£', '¥']) || full.has_any(MONEY);
        if self.has_any(ONLY_MENTIONS) {
            None
        } else if [SETUP, SETUP_TIME, SETUP_COST.synonyms].iter().any(|names| self.has_any(names)) {
            Some(self.about_setups(&full, is_money))
        } else if self.has_any(AROUND_A_RUN) {
            Some(LotHeading::Other)
        } else {
            let is_other = is_money || self.has_any(&["amount", "sales", "customer", "weight"]);
            self.about_sizes(&full).map(|size| if is_other { LotHeading::Other } else { size })
        }
    }

    /// Whether its numbers are of set-ups or lot sizes, and so no usage, demand or unit cost.
    pub fn is_of_lots(&self) -> bool {
        self.about_lots().is_some()
    }

    fn about_setups(&self, full: &Self, is_money: bool) -> LotHeading {
        let names_a_time = full.has_any(TIME) || full.words().any(|word| clock_unit(word).is_some());
        let is_bare = self.is_one_of(SETUP) && !full.names(QUANTITY);
        if full.has_any(NOT_OF_ONE_RUN) || self.is_rate() || self.text.contains('%') {
            LotHeading::Other
        } else if is_money || self.has_any(SETUP_COST.synonyms) {
            LotHeading::SetupCost
        } else if names_a_time || is_bare || self.has_any(SETUP_TIME) {
            LotHeading::SetupTime
        } else {
            LotHeading::Other
        }
    }

    fn about_sizes(&self, full: &Self) -> Option<LotHeading> {
        let is_counted = self.names(QUANTITY) || self.has_any(&["size", "pcs", "eaches"]);
        // "Run min" and "Min per run" are minutes.
        let is_least = self.has_any(LEAST)
            && !self.has_any(&["per", "point", "level"])
            && (is_counted || self.words().last() != Some("min"))
            && !self.text.contains('/');
        let is_value = self.has_any(&["value"]);
        let is_least_lot = is_least && self.has_any(LOT);
        let minimum = if is_least_lot && is_value { LotHeading::Other } else { LotHeading::Minimum };
        let is_multiple = LOT_MULTIPLE.synonyms.iter().any(|name| !is_a_container(name) && self.has_any(&[name]));
        let signs = [
            (self.has_any(MIN_LOT.synonyms), minimum),
            (is_multiple, LotHeading::Multiple),
            (is_least_lot, minimum),
            (is_least && is_counted && self.words().count() == 2, LotHeading::BareMinimum),
            (self.has_any(FIXED_LOT), LotHeading::Fixed),
            (self.has_any(PACK) || (is_counted && full.has_any(PER_PACK)), LotHeading::Pack),
            (self.has_any(PALLET) || (is_counted && full.has_any(PER_PALLET)), LotHeading::Pallet),
            (self.is_one_of(BARE_SIZE), LotHeading::BareSize),
            (self.has_any(OTHER_SIZE), LotHeading::Other),
        ];
        let is_a_time = self.has_any(TIME) || self.has_any(&["hours", "minutes"]);
        signs.into_iter().find(|sign| sign.0 && !is_a_time).map(|sign| sign.1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A name that [`Heading`] takes apart, or that an earlier sign claims, would never be met.
    #[test]
    fn every_name_is_known_as_what_it_is_listed_for() {
        use LotHeading::*;
        let multiples = Vec::from_iter(LOT_MULTIPLE.synonyms.iter().copied().filter(|name| !is_a_container(name)));
        #[rustfmt::skip]
        let lists = [
            (SETUP, SetupTime), (SETUP_TIME, SetupTime), (SETUP_COST.synonyms, SetupCost), (MIN_LOT.synonyms, Minimum),
            (FIXED_LOT, Fixed), (&multiples, Multiple), (PACK, Pack), (PALLET, Pallet), (BARE_SIZE, BareSize),
        ];
        for (names, expected) in lists {
            names.iter().for_each(|name| assert_eq!(Heading::new(name).about_lots(), Some(expected), "{name}"));
        }
    }
}
