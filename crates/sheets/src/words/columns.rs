//! What a heading says about its column.

use super::heading::Heading;
use crate::vocabulary::columns::*;
use crate::vocabulary::supply::{COMPONENT, PURCHASE_ORDER, WORK_ORDER};

impl Heading {
    /// About something other than the product or its quantity, or a way of grouping products.
    pub fn is_aside(&self) -> bool {
        let ends_in_product = self.head_word().is_some_and(|word| PRODUCT.contains(&word));
        !ends_in_product && [OTHER_THING, PLACE, PROPERTY].iter().any(|names| self.has_any(names))
    }

    pub fn names_product(&self) -> bool {
        self.names(PRODUCT) && !self.is_aside() && !self.names(QUANTITY)
    }

    /// "Component", or a product among a bill's lines: "bom_line_ids/product_id", and ERPNext's "Item Code (Items)".
    pub fn names_component(&self) -> bool {
        let is_of_lines = self.has_any(&["bom line", "bom lines"]) || self.text.to_lowercase().ends_with("(items)");
        self.has_any(COMPONENT) || (is_of_lines && (self.names(PRODUCT) || self.names(QUANTITY)))
    }

    /// Even numbers under this heading are names.
    pub fn is_of_names(&self) -> bool {
        self.is_one_of(PRODUCT) || self.is_one_of(ANY_NAME)
    }

    pub fn names_quantity(&self) -> bool {
        self.names(QUANTITY) || self.names(MAYBE_QUANTITY)
    }

    /// "Sales order", "Sales ($)", "Qty on hand" and "Units per case" only sound like quantities; "Order qty" is one.
    pub fn is_false_quantity(&self) -> bool {
        let is_money = self.text.contains(['$', '€', '£', '¥', '%']) || self.in_full().has_any(&["eur", "usd", "gbp"]);
        let is_counted = self.has_any(&["quantity", "qty", "units", "menge"]);
        let is_other = self.is_aside() || self.has_any(&["amount", "value", "no", "number", "id"]);
        is_money || self.has_any(NOT_OF_A_SALE) || self.is_never_sold() || (is_other && !is_counted)
    }

    /// A set-up or a lot size. But in a table of sales, "Case qty" counts the cases that were sold.
    pub fn is_never_sold(&self) -> bool {
        self.is_of_lots() && !self.is_one_of(&["case qty", "case quantity", "carton qty", "box qty"])
    }

    /// A quantity's name with nothing that could make it another's: "Order qty" and "Units sold", but not "Scrap qty".
    pub fn is_plainly_quantity(&self) -> bool {
        let is_harmless = |word: &str| [QUANTITY, MAYBE_QUANTITY, OF_A_SALE].iter().any(|names| names.contains(&word));
        self.names(QUANTITY) && self.words().all(is_harmless)
    }

    /// The quantity in the unit that stock is kept in, whatever unit it was sold in.
    pub fn is_base_quantity(&self) -> bool {
        let full = self.in_full();
        full.has_any(&["quantity", "qty", "menge"])
            && full.has_any(&["base", "basis", "stock uom", "stock unit", "stock units"])
            && !full.has_any(&["hand", "open", "remaining", "outstanding", "returned", "reserved"])
    }

    /// How many base units there are in the unit that a line was sold in.
    pub fn is_conversion_factor(&self) -> bool {
        self.has_any(&["conversion", "umrechnungsfaktor", "uom factor", "per unit of measure", "per uom"])
            && !self.has_any(&["rate", "currency", "price"])
    }

    pub fn is_of_units(&self) -> bool {
        let ends_in_unit = self.head_word().is_some_and(|word| ["uom", "unit", "measure", "meins"].contains(&word));
        self.is_one_of(UNIT)
            || (ends_in_unit && self.words().count() > 1 && !self.has_any(&["business", "per", "weight"]))
    }

    /// "Days out of stock", "Stockout" or "OOS".
    pub fn is_of_stock_outs(&self) -> bool {
        self.has_any(&["out of stock", "stock out", "stock outs", "stockout", "stockouts", "oos", "outofstock"])
    }

    pub fn is_order_number(&self) -> bool {
        let is_harmless = |word: &str| {
            ORDER.contains(&word) || IDENTIFIER.contains(&word) || ["sales", "reference", "ref"].contains(&word)
        };
        self.has_any(ORDER) && self.words().all(is_harmless)
    }

    /// The 100 in "Qty per 100 kg" or "Hours/100".
    pub fn per_count(&self) -> Option<f64> {
        let full = Self::new(&self.text.replace([',', '.'], "")).in_full();
        let (_, after) = full.plain().rsplit_once("per ")?;
        after.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok().filter(|count| *count > 0.0)
    }

    /// Of a purchase order or a work order.
    pub fn is_supply_order_number(&self) -> bool {
        self.is_one_of(PURCHASE_ORDER) || self.is_one_of(WORK_ORDER)
    }

    /// The number of a line within its order.
    pub fn is_line_number(&self) -> bool {
        let is_harmless = |word: &str| {
            [ORDER, ORDER_LINE, IDENTIFIER, &["sales", "purchase", "po"]].iter().any(|own| own.contains(&word))
        };
        self.has_any(ORDER_LINE) && self.words().all(is_harmless)
    }

    /// "Units per hour" is the inverse of a usage, where "Hours per unit" is one.
    pub fn is_rate(&self) -> bool {
        let per_time = ["hour", "hr", "h", "minute", "min", "shift", "day", "week"];
        match self.in_full().plain().rsplit_once("per ") {
            Some((_, unit)) => per_time.contains(&unit),
            None => self.has_any(&["rate", "speed", "throughput"]) && !self.has_any(&["fill", "scrap", "cost"]),
        }
    }

    /// "Fiscal week" and "Week no", but not "Week ending" or "Sales per week".
    pub fn is_of(&self, periods: &[&str]) -> bool {
        let is_harmless = |word: &str| {
            [periods, IDENTIFIER, FISCAL, &["iso", "calendar", "order", "posting", "of", "year"]]
                .iter()
                .any(|names| names.contains(&word))
        };
        self.is_one_of(periods) || (self.has_any(periods) && self.words().all(is_harmless))
    }

    pub fn is_of_years(&self) -> bool {
        self.is_of(YEAR) && ![WEEK, MONTH, QUARTER, PERIOD].iter().any(|names| self.has_any(names))
    }

    /// Beside a column of dates: a heading that numbers or describes the rows, and names no product.
    pub fn is_about_the_period(&self) -> bool {
        let others = ["no", "nr", "index", "working days", "row labels"];
        self.text == "#"
            || others.contains(&self.plain())
            || (self.is_one_of(DATE) && self.plain() != "dates")
            || [WEEK, MONTH, PERIOD, YEAR].iter().any(|names| self.is_of(names))
    }

    /// Whether dates under it are their periods' last days, if it tells.
    pub fn marks_period_ends(&self) -> Option<bool> {
        let ends = self.has_any(&["end", "ending", "ended", "w e", "we", "close", "bis"]);
        let starts = self.has_any(&["start", "starting", "beginning", "commencing", "w c", "wc", "from", "von"]);
        (ends != starts).then_some(ends)
    }
}
