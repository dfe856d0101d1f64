//! Names of the columns of bills of materials, operations and open orders. Each list starts with the surest.

#[rustfmt::skip]
pub(crate) const PARENT: &[&str] = &[
    "parent", "assembly", "finished", "fg", "end item", "recipe", "formula", "header", "kit", "bundle", "baugruppe",
    "kopfmaterial", "stückliste", "composé", "padre", "bom",
];
#[rustfmt::skip]
pub(crate) const COMPONENT: &[&str] = &[
    "component", "components", "child", "ingredient", "ingredients", "raw material", "member", "comp", "subitem",
    "komponente", "zutat", "composant", "componente", "idnrk",
];
pub(crate) const DESCRIPTION: &[&str] = &["description", "desc", "name", "text", "bezeichnung", "kurztext"];
pub(crate) const LEVEL: &[&str] = &["level", "lvl", "lev", "indent", "stufe", "ebene", "niveau", "nivel"];
/// For one unit of the parent.
pub(crate) const QUANTITY_PER: &[&str] = &["quantity per", "qty per", "qpa", "usage", "coefficient", "consumption"];
/// For one unit of the top product, however deep the line is.
pub(crate) const EXTENDED: &[&str] = &["extended", "ext", "total", "cumulative", "exploded", "accumulated"];
/// The amount of the parent that a bill's or an operation's figures are for.
#[rustfmt::skip]
pub(crate) const BASE_QUANTITY: &[&str] = &[
    "base quantity", "base qty", "basismenge", "basis menge", "batch quantity", "batch qty", "output quantity",
    "output qty", "parent quantity", "parent qty", "header quantity", "header qty", "per series", "bmeng", "bmsch",
];
/// Figures under these are for one unit, whatever base quantity stands beside them.
pub(crate) const PER_UNIT: &[&str] = &["per unit", "per piece", "per each"];
pub(crate) const SCRAP: &[&str] = &["scrap", "waste", "wastage", "loss", "shrinkage", "ausschuss", "ausch"];
/// A bare "Revision" may be the component's, and a bare "Alternative" a machine's.
#[rustfmt::skip]
pub(crate) const VERSION: &[&str] = &[
    "version", "alternative bom", "alt bom", "bom alternative", "bom version", "bom revision", "bom rev",
    "parent revision", "parent rev", "production version", "routing version", "alternative routing", "group counter",
    "stücklistenalternative", "stlal",
];
/// Dates that say when a row of master data holds, or was last touched.
#[rustfmt::skip]
pub(crate) const VALIDITY: &[&str] = &[
    "valid", "effective", "effectivity", "eff", "from", "to", "until", "start", "starting", "end", "ending", "expiry",
    "created", "changed", "modified", "updated", "gültig",
];
#[rustfmt::skip]
pub(crate) const OPERATION: &[&str] = &[
    "operation", "op", "oper", "opn", "vorgang", "arbeitsgang", "opération", "operación", "activity", "step", "sequence",
    "seq", "vornr",
];

/// What was agreed comes before what was asked for, and a date of arrival before one of dispatch.
#[rustfmt::skip]
pub(crate) const DUE: &[&str] = &[
    "confirmed", "promised", "promise", "eta", "expected", "due", "arrival", "finish", "completion", "end", "delivery",
    "receipt", "ship", "shipment", "required", "requested", "request", "need", "needed", "deadline", "scheduled",
    "planned", "liefertermin", "liefer", "endtermin", "eckendtermin", "termin", "livraison", "entrega",
];
/// Dates on which an order was placed, begun or done.
#[rustfmt::skip]
pub(crate) const NOT_DUE: &[&str] = &[
    "start", "starting", "release", "released", "actual", "created", "creation", "entered", "entry", "posting",
    "document", "doc", "invoice", "received", "shipped", "delivered", "closed", "completed", "cancelled", "canceled",
    "paid", "payment", "updated", "modified", "changed", "printed", "exported", "report", "bestell", "beleg",
];
#[rustfmt::skip]
pub(crate) const OPEN: &[&str] = &[
    "open", "remaining", "outstanding", "balance", "backlog", "unshipped", "undelivered", "unreceived", "pending",
    "to be delivered", "to deliver", "to receive", "qty due", "quantity due", "due qty", "due quantity", "offen",
    "offene", "restmenge", "reliquat", "pendiente",
];
#[rustfmt::skip]
pub(crate) const RECEIVED: &[&str] = &[
    "received", "rcvd", "recd", "delivered", "completed", "complete", "produced", "manufactured", "finished", "done", "gr", "geliefert",
    "gelieferte",
];
pub(crate) const SHIPPED: &[&str] =
    &["shipped", "delivered", "fulfilled", "dispatched", "despatched", "geliefert", "gelieferte"];
#[rustfmt::skip]
pub(crate) const WORK_ORDER: &[&str] = &[
    "work order", "works order", "production order", "prod order", "manufacturing order", "process order", "shop order",
    "wo", "mo", "fertigungsauftrag",
];
/// A sales history may have the customer's.
pub(crate) const PURCHASE_ORDER: &[&str] =
    &["purchase order", "purchasing document", "po", "einkaufsbeleg", "bestellung"];
/// A sales history may say who makes each product.
pub(crate) const SUPPLIER: &[&str] = &["supplier", "vendor", "buy from", "lieferant", "fournisseur", "proveedor"];
pub(crate) const SALES_ORDER: &[&str] = &["sales order", "sales document", "customer order", "so", "kundenauftrag"];
pub(crate) const CUSTOMER: &[&str] = &["customer", "cust", "client", "sold to", "sell to", "kunde", "cliente"];
pub(crate) const RECEIPTS: &[&str] = &["receipts", "on order", "inbound", "incoming", "due in"];
pub(crate) const FIRM_ORDERS: &[&str] = &["firm orders", "firm order", "order book", "orderbook", "auftragsbestand"];
