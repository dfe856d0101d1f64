//! The figures that have a grid with periods across, and their names in a link.

use hedgeplan_core::scenario::fields::Shape;
use hedgeplan_editor::draft::{Figure, MACHINE_COLUMNS, PRODUCT_COLUMNS};
use std::sync::LazyLock;

type Named = Vec<(String, Figure)>;

/// Those under "Period by period".
pub(super) static SERIES: LazyLock<Named> = LazyLock::new(|| {
    use Figure::*;
    let of_demand = [
        ("forecast", Forecast),
        ("spread", Spread),
        ("low", Low),
        ("high", High),
        ("values", Values),
        ("weights", Chances),
    ];
    of_demand.into_iter().map(|(name, figure)| (name.to_owned(), figure)).chain(plain_fields(Shape::Series)).collect()
});

/// Those under "Open orders and locks".
pub(super) static ORDERS: LazyLock<Named> = LazyLock::new(|| plain_fields(Shape::Dated).collect());

fn plain_fields(shape: Shape) -> impl Iterator<Item = (String, Figure)> {
    let of_machines = MACHINE_COLUMNS.iter().map(|column| (column.figure, column.definition));
    let of_products = PRODUCT_COLUMNS.iter().map(|column| (column.figure, column.definition));
    of_machines.chain(of_products).filter_map(move |(figure, definition)| {
        // Shared links hold these five, which are not their fields' keys.
        let name = match figure {
            Figure::OvertimeCost => "premium".into(),
            Figure::Holding => "holding".into(),
            Figure::Backorder => "backorder".into(),
            Figure::Receipts => "due".into(),
            Figure::FirmOrders => "firm".into(),
            _ => definition.field.to_string().replace('_', "-"),
        };
        (definition.shape == shape && !figure.is_own_plan()).then_some((name, figure))
    })
}
