//! The plain fields of a product.

use super::definition::{Definition, Place, Range, Shape, format};
use super::feature::Feature;
use super::slot::{Access, Row, Slot, slot};
use crate::scenario::field::Field;
use crate::scenario::limits;
use crate::scenario::spec::ProductSpec;

/// In the order of the grid's columns. The margin must come before the holding cost, whose default depends on it.
pub static OF_PRODUCTS: &[Row<ProductSpec>] = &[
    (&DESCRIPTION, slot!(Text, description)),
    (&FAMILY, slot!(Text, family)),
    (&MARGIN, slot!(Series, margin)),
    (&HOLDING_COST, slot!(Series, holding_cost)),
    (&INITIAL_STOCK, slot!(Number, initial_stock)),
    (&UNIT_COST, slot!(Series, unit_cost)),
    (&LEAD_TIME, slot!(Number, lead_time)),
    (&YIELD, slot!(Number, yield_share)),
    (&SETUP_COST, slot!(Series, setup_cost)),
    (&MIN_LOT, slot!(Number, min_lot)),
    (&LOT_MULTIPLE, slot!(Number, lot_multiple)),
    (&END_VALUE, slot!(Number, end_value)),
    (&BACKORDER_COST, slot!(Series, backorder_cost)),
    (&FILL_RATE_TARGET, slot!(Number, fill_rate_target)),
    (&PRODUCT_UNIT, slot!(Text, unit)),
    (&PRICE, slot!(Series, price)),
    (&RECEIPTS, slot!(Series, receipts)),
    (&FIRM_ORDERS, slot!(Series, firm_orders)),
    (&LOCKED, slot!(Sparse, locked)),
    (&OWN_STARTS, slot!(Series, own_starts)),
];

#[rustfmt::skip]
pub static FAMILY: Definition = Definition {
    range: Range::Characters(limits::LONGEST_FAMILY),
    help: "Family: a group of products, whose figures and machines can be set at once.",
    synonyms: &[
        "family", "produktfamilie", "famille", "familia", "famiglia", "category", "kategorie", "catégorie",
        "categoría", "categoria", "warengruppe", "produktgruppe", "artikelgruppe", "group", "subcategory",
        "product family", "product category", "product group",
    ],
    feature: Some(Feature::Families),
    place: Place::First,
    ..Definition::new(Field::Family, Shape::Text, "Family", format::LABELS)
};

pub static DESCRIPTION: Definition = Definition {
    range: Range::Characters(limits::LONGEST_DESCRIPTION),
    help: "Description: what the product is, where its name is a code.",
    synonyms: &["description", "item description", "product description", "material description", "bezeichnung"],
    feature: Some(Feature::Descriptions),
    place: Place::First,
    ..Definition::new(Field::Description, Shape::Text, "Description", format::SOURCES)
};

pub static PRODUCT_UNIT: Definition = Definition {
    range: Range::Characters(limits::LONGEST_UNIT),
    help: "Unit: what its stock is counted in, such as kg. Files in grams or tonnes are converted to it.",
    synonyms: &["unit", "uom", "unit of measure", "base unit", "stock uom"],
    feature: Some(Feature::Descriptions),
    place: Place::Last,
    ..Definition::new(Field::ProductUnit, Shape::Text, "Unit", format::SOURCES)
};

pub static PRICE: Definition = Definition {
    help: "Price: what one unit sells for. The plan goes by the margin, and not by this.",
    is_of_sales: true,
    synonyms: &["price", "sales price", "selling price", "unit price", "list price"],
    feature: Some(Feature::Descriptions),
    place: Place::Last,
    ..Definition::new(Field::Price, Shape::Series, "Price", format::SOURCES)
};

pub static MARGIN: Definition = Definition {
    help: "Margin: what one unit earns when it is sold.",
    when_blank: "1",
    is_of_sales: true,
    synonyms: &["margin", "contribution", "profit", "unit margin", "margin per unit"],
    ..Definition::new(Field::Margin, Shape::Series, "Margin", format::FIRST)
};

pub static HOLDING_COST: Definition = Definition {
    help: "Holding cost: of one unit left in stock for one period. Blank: the margin divided by the ratio.",
    when_blank: "by ratio",
    synonyms: &["holding cost", "holding", "carrying", "storage cost", "carrying cost"],
    ..Definition::new(Field::HoldingCost, Shape::Series, "Holding cost", format::FIRST)
};

pub static INITIAL_STOCK: Definition = Definition {
    range: Range::Any,
    help: "Opening stock: units on hand now. If customers wait, a negative number is orders already waiting.",
    when_blank: "0",
    synonyms: &["opening stock", "initial stock", "stock", "on hand", "inventory"],
    ..Definition::new(Field::InitialStock, Shape::Number, "Opening stock", format::FIRST)
};

/// Its synonyms all say that the product is bought, and the importer relies on that.
#[rustfmt::skip]
pub static UNIT_COST: Definition = Definition {
    help: "Unit cost: of each unit bought or started. With it, a product needs no machine: it is bought, or made of its components.",
    when_blank: "0",
    synonyms: &[
        "purchase price", "purchase cost", "purchasing price", "buy price", "buying price", "supplier price",
        "vendor price", "einkaufspreis",
    ],
    feature: Some(Feature::Materials),
    ..Definition::new(Field::UnitCost, Shape::Series, "Unit cost", format::STAGES)
};

#[rustfmt::skip]
pub static LEAD_TIME: Definition = Definition {
    range: Range::WholeUpTo(limits::LONGEST_LEAD_TIME),
    help: "Lead time: whole periods from starting or ordering a unit to having it in stock.",
    when_blank: "0",
    synonyms: &[
        "lead time", "leadtime", "lt", "planned delivery time", "planned deliv time", "delivery time", "lieferzeit",
        "planlieferzeit", "wiederbeschaffungszeit", "délai", "plifz",
    ],
    feature: Some(Feature::LeadTimes),
    ..Definition::new(Field::LeadTime, Shape::Number, "Lead time", format::STAGES)
};

pub static YIELD: Definition = Definition {
    range: Range::PositiveShare,
    help: "Yield: the share of what is started or ordered that arrives fit for use, such as 95%.",
    when_blank: "100%",
    synonyms: &["yield", "ausbeute", "rendement"],
    feature: Some(Feature::LeadTimes),
    ..Definition::new(Field::Yield, Shape::Share, "Yield", format::STAGES)
};

#[rustfmt::skip]
pub static SETUP_COST: Definition = Definition {
    help: "Set-up cost: paid in each period in which any is started, however little. For a bought product, the cost of an order.",
    when_blank: "0",
    gaps_are_zero: true,
    synonyms: &[
        "setup cost", "set up cost", "changeover cost", "ordering cost", "ordering costs", "order cost",
        "order costs", "cost per order", "reorder cost", "cost per run", "lot size independent costs",
        "ls independent costs", "losfx", "rüstkosten", "ruestkosten", "umrüstkosten", "bestellkosten",
        "bestellfixe kosten", "losfixe kosten", "coût de lancement", "coût de commande", "coût de passation",
        "coste de pedido", "costo de pedido", "custo de pedido", "omstelkosten", "ställkostnad", "换型成本", "订货成本",
    ],
    feature: Some(Feature::Setups),
    ..Definition::new(Field::SetupCost, Shape::Series, "Set-up cost", format::LOTS)
};

#[rustfmt::skip]
pub static MIN_LOT: Definition = Definition {
    help: "Minimum lot: a period starts or orders nothing, or at least this many.",
    when_blank: "none",
    synonyms: &[
        "min lot", "minimum lot size", "min lot size", "minimum order quantity", "moq", "bstmi", "mindestlosgröße",
        "mindestlosgrösse", "mindestlosgroesse", "mindestbestellmenge", "mindestmenge", "mindestlosgr", "最小批量",
        "最小订货量", "起订量",
    ],
    feature: Some(Feature::LotSizes),
    ..Definition::new(Field::MinLot, Shape::Number, "Minimum lot", format::LOTS)
};

#[rustfmt::skip]
pub static LOT_MULTIPLE: Definition = Definition {
    help: "Lot multiple: a pack, pallet or batch that each lot is a multiple of. 0 allows any quantity, even in a plant of whole units.",
    when_blank: "any",
    synonyms: &[
        "multiple", "multiples", "order multiple", "rounding value", "rounding quantity", "rounding qty",
        "order increment", "lot increment", "bstrf", "rundungswert", "losgrößenrundungsfaktor", "valeur d arrondi",
        "valor de redondeo", "valor de arredondamento", "valore di arrotondamento", "múltiplo", "multiplo",
        "veelvoud", "afrondingswaarde", "multipel", "wielokrotność", "кратность", "舍入值", "rounding val", "rundwert",
        "pack quantity", "pallet quantity",
    ],
    feature: Some(Feature::LotSizes),
    ..Definition::new(Field::LotMultiple, Shape::Number, "Lot multiple", format::LOTS)
};

pub static END_VALUE: Definition = Definition {
    range: Range::Any,
    help: "End value: what a unit left at the very end is worth. Negative for a write-off.",
    when_blank: "0",
    synonyms: &["end value", "salvage", "salvage value"],
    place: Place::Last,
    ..Definition::new(Field::EndValue, Shape::Number, "End value", format::FIRST)
};

pub static BACKORDER_COST: Definition = Definition {
    help: "Backorder cost: if customers wait, the cost of one unit waiting one period. Blank: unmet demand is lost.",
    when_blank: "lost",
    is_of_sales: true,
    synonyms: &["backorder cost", "backlog cost", "backorder penalty"],
    place: Place::Last,
    ..Definition::new(Field::BackorderCost, Shape::Series, "Backorder cost", format::FIRST)
};

pub static FILL_RATE_TARGET: Definition = Definition {
    range: Range::Share,
    help: "Fill-rate target: the share of this product's demand that you promised to serve on time, such as 95%.",
    when_blank: "none",
    is_of_sales: true,
    synonyms: &["fill rate", "fill rate target"],
    place: Place::Last,
    ..Definition::new(Field::FillRateTarget, Shape::Share, "Fill-rate target", format::FIRST)
};

pub static RECEIPTS: Definition = Definition {
    help: "Due in: open purchase and work orders, in the period in which they arrive. They count as paid for.",
    gaps_are_zero: true,
    feature: Some(Feature::Orders),
    place: Place::Apart,
    ..Definition::new(Field::Receipts, Shape::Dated, "Due in", format::STAGES)
};

pub static FIRM_ORDERS: Definition = Definition {
    help: "Firm orders: what customers have booked. They are part of the forecast, and demand is never below them.",
    gaps_are_zero: true,
    feature: Some(Feature::Orders),
    place: Place::Apart,
    ..Definition::new(Field::FirmOrders, Shape::Dated, "Firm orders", format::STAGES)
};

pub static LOCKED: Definition = Definition {
    help: "Locked starts: exactly this much is started or ordered. 0 forbids any; blank leaves it to the plan.",
    feature: Some(Feature::Orders),
    place: Place::Apart,
    ..Definition::new(Field::Locked, Shape::Dated, "Locked starts", format::STAGES)
};

pub static OWN_STARTS: Definition = Definition {
    help: "What you would start or order. A step whose machines are left blank is shared evenly among them.",
    when_blank: "0",
    gaps_are_zero: true,
    place: Place::Apart,
    ..Definition::new(Field::OwnStarts, Shape::Series, "Own plan", format::STAGES)
};
