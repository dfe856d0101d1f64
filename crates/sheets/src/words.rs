//! What people call their columns and rows.

/// Lower case, with words separated by single spaces and any unit in brackets dropped.
pub(crate) fn plain(text: &str) -> String {
    let text = text.split(['(', '[']).next().unwrap_or_default().to_lowercase();
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// Each list starts with the surest names.
pub(crate) const PRODUCT: &[&str] = &[
    "product",
    "sku",
    "item",
    "article",
    "material",
    "part",
    "stockcode",
    "stock code",
    "artikel",
    "produkt",
    "produit",
    "producto",
    "code",
    "description",
    "name",
];
pub(crate) const QUANTITY: &[&str] = &[
    "quantity",
    "qty",
    "units",
    "demand",
    "menge",
    "quantité",
    "cantidad",
    "sold",
    "ordered",
    "volume",
    "pieces",
    "forecast",
    "sales",
];
pub(crate) const DATE: &[&str] =
    &["date", "due", "day", "week", "month", "period", "quarter", "year", "datum", "monat", "woche", "fecha", "time"];
pub(crate) const MACHINE: &[&str] =
    &["machine", "resource", "line", "work center", "work centre", "station", "maschine"];
pub(crate) const USAGE: &[&str] = &["usage", "hours", "capacity per unit", "time", "minutes"];
const TOTAL: &[&str] = &[
    "total",
    "totals",
    "grand total",
    "subtotal",
    "sub total",
    "sum",
    "all products",
    "gesamt",
    "summe",
    "gesamtergebnis",
    "totaal",
    "totale",
    "average",
    "avg",
    "mean",
    "ytd",
];
/// A header with one of these is about the product, not the product itself.
const ASIDE: &[&str] =
    &["group", "family", "category", "type", "line", "price", "cost", "customer", "order", "revenue"];

/// How well a header matches a list of names: lower is better. A whole match beats any partial one.
pub(crate) fn rank(header: &str, names: &[&str]) -> Option<usize> {
    let header = plain(header);
    let is_whole = |name: &&str| {
        ["", "s", "id", " id", "name", " name", " code", " no", " number"]
            .contains(&header.strip_prefix(name).unwrap_or("-"))
    };
    let is_within = |name: &&str| format!(" {header} ").contains(&format!(" {name} "));
    let is_aside = names == PRODUCT && is_aside(&header);
    // A bare "name" or "code" could be anything's.
    let whole = names
        .iter()
        .position(is_whole)
        .map(|k| if names == PRODUCT && k + 3 >= names.len() { k + 2 * names.len() } else { k });
    whole.or_else(|| names.iter().position(is_within).filter(|_| !is_aside).map(|k| k + 3 * names.len()))
}

/// "Sales order", "Sales ($)" and "Units per case" only sound like quantities; "Order qty" is one.
pub(crate) fn is_false_quantity(header: &str) -> bool {
    let words = plain(header);
    let is_money = header.contains(['$', '€', '£', '¥'])
        || ["eur", "usd", "gbp"].iter().any(|code| header.to_lowercase().contains(code));
    let has = |names: &[&str]| words.split(' ').any(|word| names.contains(&word));
    is_money
        || has(&["per"])
        || ((is_aside(header) || has(&["amount", "value", "no", "number", "id"]))
            && !has(&["quantity", "qty", "units"]))
}

pub(crate) fn is_aside(header: &str) -> bool {
    plain(header).split(' ').any(|word| ASIDE.contains(&word))
}

pub(crate) fn is_total(text: &str) -> bool {
    text.len() < 20 && TOTAL.contains(&plain(text).as_str())
}

pub(crate) fn ends_in_total(text: &str) -> bool {
    text.get(text.len().saturating_sub(6)..).is_some_and(|end| end.eq_ignore_ascii_case(" total"))
}

/// "Total 2024" and "Widgets total" may be totals; "Total Care Shampoo" is not. Only the numbers can tell.
pub(crate) fn may_be_total(text: &str) -> bool {
    let text = plain(text);
    text.is_empty()
        || [text.split(' ').next(), text.split(' ').next_back()].iter().flatten().any(|word| TOTAL.contains(word))
}

pub(crate) fn means_missing(text: &str) -> bool {
    text.is_empty()
        || (text.len() <= 4
            && ["na", "n/a", "#n/a", "nan", "null", "none", "?", "\\n"].contains(&text.to_lowercase().as_str()))
}
