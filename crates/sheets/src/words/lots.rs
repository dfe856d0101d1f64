//! Headings of set-ups and lot sizes, as ERPs and planners write them.

use super::heading::Heading;
use super::vocabulary::QUANTITY;
use hedgeplan_core::scenario::fields::{LOT_MULTIPLE, MIN_LOT, SETUP_COST};
use hedgeplan_editor::rates::clock_unit;

#[rustfmt::skip]
const SETUP: &[&str] = &[
    "setup", "setups", "set up", "set ups", "changeover", "changeovers", "change over", "make ready", "makeready",
    "rüsten", "réglage", "changement de série", "preparación", "preparação", "attrezzaggio", "przezbrojenia", "наладки",
    "переналадки", "c o time", "co time",
];
#[rustfmt::skip]
const SETUP_TIME: &[&str] = &[
    "rüstzeit", "rüstzeiten", "ruestzeit", "umrüstzeit", "rüstdauer", "ruezt", "temps de préparation",
    "temps de changement", "tiempo de cambio", "omsteltijd", "insteltijd", "ställtid", "换型时间", "换模时间", "准备时间",
];
/// These are taken once for a run too, but it is not sure that they hold up the machine.
const AROUND_A_RUN: &[&str] =
    &["teardown", "tear down", "cleanup time", "clean up time", "cleaning time", "preparation time", "abrüstzeit"];
#[rustfmt::skip]
const MONEY: &[&str] = &[
    "cost", "costs", "price", "charge", "eur", "usd", "gbp", "chf", "kosten", "coût", "coste", "costo", "custo", "koszt",
    "стоимость",
];
#[rustfmt::skip]
const TIME: &[&str] =
    &["time", "times", "duration", "zeit", "temps", "durée", "tiempo", "tempo", "czas", "время", "days", "weeks"];
/// These make it another figure, which only mentions set-ups or multiples.
#[rustfmt::skip]
const ONLY_MENTIONS: &[&str] = &[
    "with", "without", "incl", "including", "excl", "excluding", "net", "after", "capacity", "overtime", "ot",
];
/// These make a time or a cost something other than that of one run.
#[rustfmt::skip]
const NOT_OF_ONE_RUN: &[&str] = &[
    "per unit", "per piece", "rate", "hourly", "total", "actual", "variance", "crew", "start", "end", "category",
];

#[rustfmt::skip]
const LEAST: &[&str] = &[
    "min", "minimum", "minimal", "minimale", "mínimo", "mínima", "minimo", "minima", "minsta", "minimalna",
    "минимальная", "минимальный",
];
#[rustfmt::skip]
const LOT: &[&str] = &[
    "lot", "batch", "order", "ord", "reorder", "run", "buy", "purchase", "production", "losgröße", "bestell", "commande",
    "lote", "pedido", "lotto", "ordine", "bestelhoeveelheid", "orderkvantitet", "partia", "partii", "zamówienia",
    "партия", "заказ",
];
#[rustfmt::skip]
const FIXED_LOT: &[&str] = &[
    "fixed lot", "fixed batch", "fixed order quantity", "fixed order qty", "fixed reorder qty", "foq", "bstfe",
    "feste losgröße", "feste losgrösse", "lot fixe", "lote fijo", "lote fixo", "lotto fisso", "vaste seriegrootte",
    "固定批量", "fix lot", "feste losgr",
];
#[rustfmt::skip]
const PACK: &[&str] = &[
    "pack quantity", "pack qty", "pack size", "case pack", "case quantity", "case qty", "case size", "carton quantity",
    "carton qty", "box quantity", "box qty", "package quantity", "spq", "vpe", "verpackungseinheit", "verpackungsmenge",
    "colisage",
];
const PER_PACK: &[&str] = &["per pack", "per case", "per box", "per carton", "pro karton", "par colis", "por caja"];
const PALLET: &[&str] = &["pallet quantity", "pallet qty", "pallet size", "palettenmenge"];
const PER_PALLET: &[&str] = &["per pallet", "pro palette", "par palette", "por palet"];
const BARE_SIZE: &[&str] = &["lot size", "batch size", "losgröße", "taille de lot", "tamaño de lote"];
/// Lot sizes that are advice or limits, and no rule that a plan here can keep.
#[rustfmt::skip]
const OTHER_SIZE: &[&str] = &[
    "eoq", "economic order", "economic lot", "reorder quantity", "reorder qty", "lot size", "batch size", "max lot",
    "maximum lot", "max order", "maximum order",
];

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
