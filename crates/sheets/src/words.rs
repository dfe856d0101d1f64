//! What people call their columns and rows.

/// Lower case, with words separated by single spaces and any unit in brackets dropped. "OrderQty" is two words.
pub(crate) fn plain(text: &str) -> String {
    let (mut spaced, mut last) = (String::new(), ' ');
    for letter in text.chars().take_while(|letter| !matches!(letter, '(' | '[')) {
        spaced.extend((last.is_ascii_lowercase() && letter.is_ascii_uppercase()).then_some(' '));
        spaced.extend(letter.to_lowercase());
        last = letter;
    }
    spaced.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

pub(crate) fn has_any(header: &str, words: &[&str]) -> bool {
    plain(header).split(' ').any(|word| words.contains(&word))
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
    "prodotto",
    "model",
    "art",
    "ean",
    "gtin",
    "upc",
    "code",
    "description",
    "name",
];
/// Without the last three, which could be anything's.
pub(crate) const SURELY_PRODUCT: &[&str] = PRODUCT.split_at(PRODUCT.len() - 3).0;
pub(crate) const QUANTITY: &[&str] = &[
    "quantity",
    "qty",
    "units",
    "demand",
    "menge",
    "quantité",
    "cantidad",
    "quantità",
    "aantal",
    "stück",
    "ordered",
    "sold",
    "shipped",
    "volume",
    "pieces",
    "cases",
    "actual",
    "sales",
    "forecast",
];
/// Without the last two, which may be money or may not be what happened.
pub(crate) const SURELY_QUANTITY: &[&str] = QUANTITY.split_at(QUANTITY.len() - 2).0;
pub(crate) const DATE: &[&str] = &[
    "date",
    "due",
    "day",
    "week",
    "month",
    "period",
    "quarter",
    "year",
    "datum",
    "monat",
    "woche",
    "fecha",
    "time",
    "kw",
    "wk",
    "yyyymm",
    "yearmonth",
];
pub(crate) const YEAR: &[&str] = &["year", "fiscal year", "calendar year", "fy", "yr", "jahr", "année", "año"];
/// A column that says what each row's figures are: units, revenue, forecast.
pub(crate) const MEASURE: &[&str] = &["measure", "metric", "key figure", "figure", "value", "kennzahl", "version"];
pub(crate) const MACHINE: &[&str] =
    &["machine", "resource", "line", "work center", "work centre", "station", "maschine"];
pub(crate) const USAGE: &[&str] = &["usage", "hours", "capacity per unit", "time", "minutes"];

/// "Units per hour" is the inverse of a usage, where "Hours per unit" is one.
pub(crate) fn is_rate(header: &str) -> bool {
    let whole = plain(&header.replace(['(', '['], " ").replace('/', " per "));
    let per_time = ["hour", "hr", "h", "minute", "min", "shift", "day", "week"];
    match whole.rsplit_once("per ") {
        Some((_, unit)) => per_time.contains(&unit),
        None => has_any(header, &["rate", "speed", "throughput"]) && !has_any(header, &["fill", "scrap", "cost"]),
    }
}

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
    "gesamtsumme",
    "ergebnis",
    "overall result",
    "all",
    "totalt",
    "somme",
    "suma",
    "total général",
    "total general",
    "totaal",
    "totale",
    "average",
    "avg",
    "mean",
    "median",
    "std dev",
    "stdev",
    "standard deviation",
    "ytd",
];
/// A header with one of these is about the product, not the product itself.
const ASIDE: &[&str] =
    &["group", "family", "category", "type", "line", "price", "cost", "customer", "order", "revenue"];

/// How well a header matches a list of names: lower is better. A whole match beats any partial one.
pub(crate) fn rank(header: &str, names: &[&str]) -> Option<usize> {
    let header = plain(header);
    let endings =
        ["", "s", "id", " id", "name", " name", " code", "code", " key", " no", " number", "nr", " nr", "nummer"];
    let is_whole = |name: &&str| header.strip_prefix(name).is_some_and(|ending| endings.contains(&ending));
    let is_within = |name: &&str| format!(" {header} ").contains(&format!(" {name} "));
    let is_aside = (names == PRODUCT || names == SURELY_PRODUCT) && is_aside(&header);
    let whole = names.iter().position(is_whole);
    whole.or_else(|| names.iter().position(is_within).filter(|_| !is_aside).map(|k| k + names.len()))
}

/// Whether a header is one of these names, and does not merely contain one.
pub(crate) fn is_one_of(header: &str, names: &[&str]) -> bool {
    rank(header, names).is_some_and(|rank| rank < names.len())
}

/// "Sales order", "Sales ($)", "Qty on hand" and "Units per case" only sound like quantities; "Order qty" is one.
pub(crate) fn is_false_quantity(header: &str) -> bool {
    let is_money = header.contains(['$', '€', '£', '¥'])
        || ["eur", "usd", "gbp"].iter().any(|code| header.to_lowercase().contains(code));
    let has = |names: &[&str]| has_any(header, names);
    is_money
        || has(&[
            "per",
            "hand",
            "stock",
            "inventory",
            "returned",
            "returns",
            "return",
            "cancelled",
            "open",
            "opening",
            "closing",
            "discount",
            "back",
            "backorder",
            "reorder",
            "min",
            "max",
            "pack",
            "on",
            "to",
        ])
        || ((is_aside(header)
            || has(&["amount", "value", "no", "number", "id", "store", "shop", "warehouse", "plant"]))
            && !has(&["quantity", "qty", "units"]))
}

/// A quantity's name with nothing that could make it another's: "Order qty" and "Units sold", but not "Scrap qty".
pub(crate) fn is_plainly_quantity(header: &str) -> bool {
    let harmless =
        ["order", "total", "net", "line", "lineitem", "item", "sales", "billed", "invoiced", "delivered", "forecast"];
    rank(header, SURELY_QUANTITY).is_some()
        && plain(header).split(' ').all(|word| QUANTITY.contains(&word) || harmless.contains(&word))
}

/// Beside a column of dates: a heading that numbers or describes the rows, and names no product.
pub(crate) fn is_about_the_period(header: &str) -> bool {
    let others = ["no", "nr", "index", "iso week", "calendar week", "working days", "row labels"];
    header == "#" || others.contains(&plain(header).as_str()) || (is_one_of(header, DATE) && plain(header) != "dates")
}

pub(crate) fn is_aside(header: &str) -> bool {
    has_any(header, ASIDE)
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
        || [text.split(' ').next(), text.split(' ').next_back()]
            .iter()
            .flatten()
            .any(|word| *word != "all" && TOTAL.contains(word))
}

pub(crate) fn means_missing(text: &str) -> bool {
    text.is_empty()
        || (text.len() <= 4
            && ["na", "n/a", "#n/a", "nan", "null", "none", "?", "\\n"].contains(&text.to_lowercase().as_str()))
}
