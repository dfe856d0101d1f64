//! The three columns that order lines need.

use crate::roles::{date_column, date_columns, product_column, quantity_column, year_column};
use crate::table::Region;
use crate::words::vocabulary::DATE;
use hedgeplan_import::{Choices, Obstacle, Preview, Question};
use std::borrow::Cow;

#[derive(Clone, Copy)]
pub(crate) struct Roles {
    pub product: usize,
    pub date: usize,
    pub quantity: usize,
}

impl Roles {
    pub fn choose(region: &Region, choices: &Choices, preview: &mut Preview) -> Result<Self, Obstacle> {
        let is_free = |column: usize| ![choices.product_column, choices.quantity_column].contains(&Some(column));
        let date = (date_column(region, choices).or_else(|| region.named(region.columns_with(is_free), DATE)))
            .ok_or_else(|| Obstacle::asking(Question::DateColumn, "no column seems to hold the date"))?;
        preview.found.date_column = Some(date);
        let taken: Vec<usize> = date_columns(region)
            .into_iter()
            .chain([date])
            .chain(year_column(region))
            .chain(choices.apart.clone())
            .collect();
        let mut others = region.columns_with(|column| is_free(column) && !taken.contains(&column));

        let find_product = || product_column(region, date, &others, choices.quantity_column.is_some());
        let product = choices.product_column.map_or_else(find_product, Ok)?;
        preview.found.product_column = Some(product);
        others.retain(|column| *column != product);
        let quantity = choices.quantity_column.map_or_else(|| quantity_column(region, &others, preview), Ok)?;
        preview.found.quantity_column = Some(quantity);

        let are_plain = region.heading(product).names_product() && region.heading(quantity).names_quantity();
        if region.columns.len() > 3 || !are_plain {
            let [product, date, quantity] = [product, date, quantity].map(|column| region.title(column));
            preview.notices.push(format!(
                "Read \"{product}\" as the product, \"{date}\" as the date and \"{quantity}\" as the quantity."
            ));
        }
        Ok(Self { product, date, quantity })
    }

    pub fn all(self) -> [usize; 3] {
        [self.product, self.date, self.quantity]
    }

    /// The columns that have none of these roles.
    pub fn others(self, region: &Region) -> Vec<usize> {
        region.columns_with(|column| !self.all().contains(&column))
    }

    /// The column that numbers the orders.
    pub fn order(self, region: &Region) -> Option<usize> {
        let others = self.others(region);
        // Shops call an order's number its name.
        let is_shop_number = |column: &usize| {
            region.heading(*column).plain() == "name"
                && region.profile(*column).holds(|row| region.name(row, *column).contains(char::is_numeric))
        };
        others
            .iter()
            .copied()
            .find(|column| region.heading(*column).is_order_number())
            .or(others.iter().copied().find(is_shop_number))
            .or(others.iter().copied().find(|column| region.heading(*column).is_supply_order_number()))
    }
}

/// "Bolt / Leeds", where stores or the like are kept apart.
pub(crate) fn full_name<'a>(region: &Region, row: usize, name: &'a str, choices: &Choices) -> Cow<'a, str> {
    let keys = choices.apart.iter().map(|column| region.name(row, *column)).filter(|key| !key.is_empty());
    keys.fold(Cow::Borrowed(name), |name, key| format!("{name} / {key}").into())
}
