//! The columns that lines of open orders are read from.

use crate::lines::Roles;
use crate::roles::{
    OpenQuantity, date_columns, due_columns, known_name_column, plain_date_column, product_column, quantity_column,
};
use crate::table::Region;
use hedgeplan_import::{Choices, Contents, Obstacle, Preview, Purpose, Question};

pub(super) struct Columns {
    pub roles: Roles,
    /// A line takes the first of these that it has filled.
    pub due: Vec<usize>,
    pub quantities: OpenQuantity,
}

impl Columns {
    pub fn choose(
        region: &Region,
        contents: Contents,
        choices: &Choices,
        purpose: &Purpose,
        preview: &mut Preview,
    ) -> Result<Self, Obstacle> {
        let is_free = |own: usize| {
            ![choices.product_column, choices.quantity_column].contains(&Some(own)) && !choices.apart.contains(&own)
        };
        let mut due = choices.date_column.map_or_else(|| due_columns(region), |own| vec![own]);
        due.retain(|own| is_free(*own));
        if due.is_empty() {
            due.push(plain_date_column(region)?);
        }
        preview.found.date_column = Some(due[0]);
        let dated = date_columns(region);
        let mut others = region.columns_with(|own| is_free(own) && !dated.contains(&own) && !due.contains(&own));
        let product = (choices.product_column.or_else(|| known_name_column(region, &others, &purpose.products)))
            .map_or_else(|| product_column(region, due[0], &others, choices.quantity_column.is_some()), Ok)?;
        preview.found.product_column = Some(product);
        others.retain(|own| *own != product);
        let mut quantities = OpenQuantity::find(region, contents, &others);
        if choices.quantity_column.is_some() {
            quantities = OpenQuantity { open: None, ordered: choices.quantity_column, settled: Vec::new() };
        }
        let quantity = match quantities.open.or(quantities.ordered) {
            Some(column) => column,
            None if quantities.settled.is_empty() => {
                *quantities.ordered.insert(quantity_column(region, &others, preview)?)
            }
            None => {
                return Err(Obstacle::asking(
                    Question::QuantityColumn,
                    "no column seems to hold the quantity that is still open",
                ));
            }
        };
        preview.found.quantity_column = Some(quantity);
        let columns = Self { roles: Roles { product, date: due[0], quantity }, due, quantities };
        preview.notices.push(columns.in_words(region));
        Ok(columns)
    }

    fn in_words(&self, region: &Region) -> String {
        let quoted = |columns: &[usize], word: &str| {
            Vec::from_iter(columns.iter().map(|own| format!("\"{}\"", region.title(*own)))).join(word)
        };
        let settled = if self.quantities.open.is_some() { &[][..] } else { &self.quantities.settled };
        format!(
            "Read \"{}\" as the product, {} as the due date and {} as the open quantity.",
            region.title(self.roles.product),
            quoted(&self.due, " or else "),
            quoted(&[&[self.roles.quantity], settled].concat(), " less ")
        )
    }
}
