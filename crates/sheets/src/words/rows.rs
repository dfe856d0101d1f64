//! What a cell says about its row.

use super::heading::plain;
use crate::vocabulary::columns::CANCELLED;
use crate::vocabulary::rows::{MADE, SUMMED, TOTAL};

/// In bytes. Most cells are ruled out by their length alone.
const LONGEST_TOTAL: usize = 28;

pub(crate) fn is_total(text: &str) -> bool {
    if text.len() > LONGEST_TOTAL || !text.contains(char::is_alphabetic) {
        return false;
    }
    let text = plain(text);
    let rest: Vec<&str> = text.split(' ').filter(|word| !SUMMED.contains(word)).collect();
    TOTAL.contains(&rest.join(" ").as_str())
}

pub(crate) fn ends_in_total(text: &str) -> bool {
    text.get(text.len().saturating_sub(6)..).is_some_and(|end| end.eq_ignore_ascii_case(" total"))
}

/// "Total 2024" and "Widgets total" may be totals; "Total Care Shampoo" is not. Only the numbers can tell.
pub(crate) fn may_be_total(text: &str) -> bool {
    let text = plain(text);
    let ends = [text.split(' ').next(), text.split(' ').next_back()];
    text.is_empty() || ends.iter().flatten().any(|word| *word != "all" && TOTAL.contains(word))
}

/// What a row with this name would hold, if it were a summary of the others and not a product called Max.
pub(crate) fn statistic(text: &str) -> Option<fn(&[f64]) -> f64> {
    let text = plain(text);
    Some(match text.split(' ').find(|word| !SUMMED.contains(word))? {
        "min" | "minimum" | "lowest" | "low" => |values| values.iter().copied().fold(f64::INFINITY, f64::min),
        "max" | "maximum" | "highest" | "high" | "peak" => {
            |values| values.iter().copied().fold(f64::NEG_INFINITY, f64::max)
        }
        "count" | "anzahl" => |values| values.len() as f64,
        _ => return None,
    })
}

pub(crate) fn means_missing(text: &str) -> bool {
    let words = ["na", "n/a", "#n/a", "nan", "null", "none", "?", "\\n"];
    text.is_empty() || (text.len() <= 4 && words.iter().any(|word| word.eq_ignore_ascii_case(text)))
}

pub(crate) fn means_yes(text: &str) -> bool {
    ["1", "true", "t", "yes", "y", "x", "ja", "wahr", "oui"].iter().any(|word| word.eq_ignore_ascii_case(text))
}

pub(crate) fn means_no(text: &str) -> bool {
    ["0", "false", "f", "no", "n", "nein", "falsch", "non"].iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// Odoo calls one a kit.
pub(crate) fn means_phantom(text: &str) -> bool {
    plain(text).split(' ').any(|word| ["phantom", "kit", "dummy"].contains(&word))
}

/// What a cell under "Make or buy" says. SAP's X allows both.
pub(crate) fn means_made(text: &str) -> Option<bool> {
    let text = plain(text);
    (!["", "x"].contains(&text.as_str())).then(|| MADE.contains(&text.as_str()))
}

/// What a status, or a type of entry, says that a line is.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum LineKind {
    Cancelled,
    /// Never confirmed.
    Draft,
    Transfer,
    /// Bought, made, used up or counted.
    OtherMovement,
    Sale,
}

#[rustfmt::skip]
const LINE_KINDS: [(LineKind, &[&str]); 6] = [
    (LineKind::Cancelled, CANCELLED),
    (LineKind::Cancelled, &[
        "cancel", "storno", "annulé", "annulée", "anulado", "cancelado", "cancelada", "annullato", "geannuleerd",
        "anulowane", "anulowano", "отменен", "отменён",
    ]),
    (LineKind::Draft, &[
        "draft", "quote", "quotation", "rejected", "failed", "entwurf", "angebot", "brouillon", "devis", "borrador",
    ]),
    (LineKind::Transfer, &["transfer", "umlagerung", "transfert", "traslado", "intercompany"]),
    (LineKind::OtherMovement, &[
        "purchase", "receipt", "adjustment", "adjmt", "output", "consumption", "production", "scrap", "einkauf",
    ]),
    (LineKind::Sale, &["sale", "sales", "invoice", "shipment", "delivery", "order", "verkauf", "vente", "venta"]),
];

pub(crate) fn line_kind(text: &str) -> Option<LineKind> {
    let text = plain(text);
    let has = |names: &[&str]| text.split(' ').any(|word| names.contains(&word));
    // "Not cancelled" and "Partly cancelled" stand; "Bank transfer" pays for a sale, and "Sales receipt" is one.
    if has(&["not", "partly", "partially", "bank", "wire"]) {
        return None;
    }
    let kind = LINE_KINDS.iter().find(|(_, names)| has(names))?.0;
    Some(if kind == LineKind::OtherMovement && has(&["sale", "sales", "return"]) { LineKind::Sale } else { kind })
}
