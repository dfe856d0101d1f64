//! Names of columns. Each list starts with the surest. A file in another language is read by its structure.

#[rustfmt::skip]
pub(crate) const PRODUCT: &[&str] = &[
    "product", "sku", "item", "article", "material", "part", "stock code", "artikel", "produkt", "produit", "producto",
    "produto", "prodotto", "articolo", "artículo", "towar", "товар", "номенклатура", "商品", "lineitem", "model", "art",
    "ean", "gtin", "upc", "asin", "articulo", "matnr",
];
/// These could be anything's.
pub(crate) const ANY_NAME: &[&str] = &["code", "description", "bezeichnung", "name"];
/// "Item no" and "Artikelnummer" mean the same as "Item".
pub(crate) const IDENTIFIER: &[&str] = &["id", "name", "code", "key", "no", "number", "num", "nr", "nummer"];

#[rustfmt::skip]
pub(crate) const QUANTITY: &[&str] = &[
    "quantity", "qty", "units", "demand", "menge", "absatz", "quantité", "cantidad", "quantidade", "quantità", "aantal",
    "antal", "ilość", "количество", "数量", "stück", "ordered", "sold", "shipped", "volume", "pieces", "cases", "actual",
];
/// These may be money, or may not be what happened.
pub(crate) const MAYBE_QUANTITY: &[&str] = &["sales", "forecast"];
/// Words that leave a quantity the quantity sold.
#[rustfmt::skip]
pub(crate) const OF_A_SALE: &[&str] = &[
    "order", "bestell", "auftrags", "total", "net", "line", "lines", "lineitem", "item", "product", "billed", "invoiced",
    "delivered", "daily", "weekly", "monthly",
];
/// Words that make a quantity another one than that sold.
#[rustfmt::skip]
pub(crate) const NOT_OF_A_SALE: &[&str] = &[
    "per", "hand", "stock", "inventory", "returned", "returns", "return", "cancelled", "canceled", "open", "opening",
    "closing", "discount", "back", "backorder", "reorder", "min", "max", "pack", "on", "to", "factor",
];
pub(crate) const FORESEEN: &[&str] = &["forecast", "budget", "plan", "planned"];

#[rustfmt::skip]
pub(crate) const DATE: &[&str] = &[
    "date", "due", "day", "week", "month", "period", "quarter", "year", "datum", "monat", "woche", "periode", "fecha",
    "дата", "time", "kw", "wk", "yyyymm",
];
/// Dates that are not when something was wanted.
#[rustfmt::skip]
pub(crate) const OTHER_EVENT: &[&str] = &[
    "paid", "payment", "cancelled", "canceled", "updated", "modified", "changed", "expiry", "birth", "printed",
    "exported", "report",
];
pub(crate) const YEAR: &[&str] = &["year", "fy", "yr", "jahr", "geschäftsjahr", "année", "año"];
pub(crate) const FISCAL: &[&str] = &["fiscal", "financial", "fy", "geschäftsjahr"];
pub(crate) const WEEK: &[&str] = &["week", "woche", "kalenderwoche", "kw", "wk", "weeknum", "semaine", "semana"];
pub(crate) const MONTH: &[&str] = &["month", "monat", "mois", "mes"];
pub(crate) const QUARTER: &[&str] = &["quarter", "quartal", "qtr"];
pub(crate) const PERIOD: &[&str] = &["period", "periode"];

/// A column that says what each row's figures are: units, revenue, forecast.
pub(crate) const MEASURE: &[&str] = &["measure", "metric", "key figure", "figure", "value", "kennzahl", "version"];
#[rustfmt::skip]
pub(crate) const MACHINE: &[&str] = &[
    "machine", "resource", "line", "work center", "work centre", "workstation", "station", "maschine", "arbeitsplatz", "arbpl",
];
pub(crate) const USAGE: &[&str] = &["usage", "hours", "capacity per unit", "time", "minutes", "duration"];

/// Places, whose demand may be summed or kept apart.
#[rustfmt::skip]
pub(crate) const PLACE: &[&str] = &[
    "store", "shop", "warehouse", "plant", "site", "location", "branch", "depot", "region", "channel", "country", "city",
    "state", "werk", "filiale", "lager",
];
/// Things other than products that lines refer to, and ways of grouping products.
#[rustfmt::skip]
pub(crate) const OTHER_THING: &[&str] = &[
    "group", "family", "category", "type", "class", "line", "customer", "client", "buyer", "kunde", "vendor", "supplier",
    "order", "invoice", "status", "uom",
];
/// Figures that describe a product, in a product master.
#[rustfmt::skip]
pub(crate) const PROPERTY: &[&str] = &[
    "price", "cost", "revenue", "weight", "length", "width", "height", "size", "lead", "shelf", "moq", "vat", "tax",
    "preis", "gewicht", "prix", "precio",
];
#[rustfmt::skip]
pub(crate) const ORDER: &[&str] = &[
    "order", "invoice", "document", "doc", "so", "voucher", "auftrag", "auftrags", "beleg", "rechnung", "commande",
    "pedido",
];
pub(crate) const ORDER_LINE: &[&str] = &["line", "pos", "posnr", "position", "row", "item", "zeile"];
pub(crate) const STATUS: &[&str] = &["status", "state", "stage", "statut", "estado", "stato", "статус"];
pub(crate) const KIND: &[&str] = &["type", "kind", "art", "belegart", "movement", "transaction"];
pub(crate) const CANCELLED: &[&str] = &["cancelled", "canceled", "voided", "void", "deleted", "storniert"];
pub(crate) const UNIT: &[&str] = &[
    "uom",
    "unit",
    "unit of measure",
    "units of measure",
    "einheit",
    "mengeneinheit",
    "me",
    "unité",
    "unidad",
    "meins",
];

/// What a heading may be run together from, as in QUANTITYORDERED.
#[rustfmt::skip]
pub(super) const PARTS: &[&[&str]] = &[
    PRODUCT, ANY_NAME, IDENTIFIER, QUANTITY, MAYBE_QUANTITY, OF_A_SALE, NOT_OF_A_SALE, DATE, MACHINE, PLACE, OTHER_THING,
    PROPERTY, ORDER, STATUS, UNIT, FISCAL, YEAR, WEEK,
    &["each", "ship", "liefer", "verkaufs", "rechnungs", "work", "center", "centre", "holding", "margin", "amount"],
    &["parent", "component", "child", "assembly", "purchase", "received", "remaining", "base", "manufacturing", "operation", "info"],
    &["setup", "changeover", "minimum", "fixed", "lot", "lotto", "batch", "multiple", "pallet"],
];
