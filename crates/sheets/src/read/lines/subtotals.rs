//! Totals and notes among order lines.

use super::columns::Roles;
use crate::table::Region;
use crate::{dates, words};
use hedgeplan_import::Preview;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) fn leave_out_totals(region: &mut Region, roles: Roles, preview: &mut Preview) {
    let grid = region.grid;
    let mut lines_of: FxHashMap<&str, usize> = FxHashMap::default();
    region.rows.iter().for_each(|row| *lines_of.entry(grid.text(*row, roles.product)).or_default() += 1);
    // "Soap Total" beside "Soap" is a subtotal, where "Colgate Total" on many lines is a product.
    let is_subtotal = |name: &str| {
        words::ends_in_total(name)
            && (lines_of[name] == 1 || lines_of.contains_key(&name[..name.len() - " total".len()]))
    };
    let totals: FxHashSet<&str> =
        lines_of.keys().copied().filter(|name| words::is_total(name) || is_subtotal(name)).collect();
    let left_out = region.take_rows(|_, row| {
        let (name, when) = (grid.text(row, roles.product), grid.text(row, roles.date));
        let is_note =
            (name.is_empty() || when.is_empty()) && grid.filled(row).nth(1).is_none() && !dates::is_date(when);
        let is_summary = || words::may_be_total(name) || (words::statistic(name).is_some() && lines_of[name] == 1);
        is_note
            || totals.contains(name)
            || (name.is_empty() && words::may_be_total(when))
            || (when.starts_with(char::is_alphabetic) && (words::is_total(when) || words::ends_in_total(when)))
            || (when.is_empty() && is_summary())
    });
    if !left_out.is_empty() {
        preview.notices.push(format!("Left out as totals or notes: {}.", region.listed_rows(&left_out)));
    }
}
