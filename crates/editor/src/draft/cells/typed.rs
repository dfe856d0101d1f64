//! What the text of a single cell comes to, be it a number, a sum or a rate.

use super::draft::{Draft, Spot};
use super::figure::Figure;
use crate::numbers::{is_sum, parse_percent, parse_share, read_typed};
use crate::rates::{self, is_rate};
use hedgeplan_core::scenario::Owner;
use hedgeplan_core::scenario::fields::Shape;
use hedgeplan_report::figures::{decimals_for, fixed, quantity};

/// Enough to check a sum by.
const SHOWN_DIGITS: i32 = 8;

/// A spread that is no plain percentage. `=2*30%` could be 60% or 0.6 units, and so is refused.
pub(crate) fn read_spread_in_units(text: &str) -> Result<f64, String> {
    if is_sum(text) && text.contains('%') {
        return Err("a spread is a percentage such as 30%, or a sum in units with no % in it".into());
    }
    read_typed(text)
}

impl Draft {
    fn unit_of(&self, machine: usize) -> &str {
        self.text(Spot::new(Owner::Machine(machine), Figure::Unit)).trim()
    }

    pub(crate) fn read_usage(&self, text: &str, machine: usize) -> Result<f64, String> {
        if self.is_stand_in(machine) && is_rate(text) {
            return Err(
                "this machine counts units made; for a rate, give it a unit such as hours under Machines".into()
            );
        }
        rates::read_usage(text, self.unit_of(machine))
    }

    /// The number that `text` would be in a cell of this figure. A percentage is given as a share.
    pub(crate) fn read_as(&self, figure: Figure, text: &str) -> Result<f64, String> {
        match (figure, figure.route()) {
            (_, Some((_, machine))) => self.read_usage(text, machine),
            (Figure::Spread, _) => parse_percent(text).map_or_else(|| read_spread_in_units(text), Ok),
            _ if figure.shape() == Some(Shape::Share) => parse_share(text).map_or_else(|| read_typed(text), Ok),
            _ => read_typed(text),
        }
    }

    /// A sentence that gives the result of a cell's sum or rate.
    pub fn worked_out(&self, spot: Spot) -> Option<String> {
        let text =
            Some(self.text(spot)).filter(|text| spot.figure.holds_numbers() && (is_sum(text) || is_rate(text)))?;
        let value = self.read_as(spot.figure, text).ok()?;
        Some(match spot.figure.route().filter(|_| is_rate(text)).map(|(_, machine)| self.unit_of(machine)) {
            Some("") => {
                format!("One unit takes {} hours. With no unit entered, capacity counts as hours.", quantity(value))
            }
            Some(unit) => format!("One unit takes {} {unit}.", quantity(value)),
            None => {
                let digits = fixed(value, decimals_for(value, SHOWN_DIGITS).max(1));
                format!("This comes to {}.", digits.trim_end_matches('0').trim_end_matches('.'))
            }
        })
    }

    /// A draft that was made from a scenario has only numbers. This puts back each sum and rate of an earlier draft of
    /// the same plant that still comes to its cell's number.
    pub fn with_sums_of(mut self, earlier: &Self) -> Self {
        let machines = (0..earlier.machines.len()).map(Owner::Machine);
        for owner in machines.chain((0..earlier.products.len()).map(Owner::Product)) {
            let Some(record) = earlier.record(owner) else { continue };
            for (figure, row) in
                record.0.iter().filter(|(figure, _)| figure.holds_numbers() && *figure < Figure::History)
            {
                let [text] = &row[..] else { continue };
                let spot = Spot::new(owner, *figure);
                let is_same = || {
                    self.read_as(*figure, text).is_ok_and(|value| Ok(value) == self.read_as(*figure, self.text(spot)))
                };
                if (is_sum(text) || is_rate(text)) && is_same() {
                    self.set(spot, text);
                }
            }
        }
        self
    }
}
