//! Pasting a block of cells into the bill of materials.

use super::paste::Pasted;
use super::sheet::{Layout, Sheet};
use crate::block::Block;
use crate::draft::cells::{Draft, Figure, Line, ProductNames};
use crate::names::folded;
use std::collections::HashMap;
use std::sync::Arc;

const COLUMNS: [Figure; 3] = [Figure::Parent(0), Figure::Component(0), Figure::Quantity(0)];

impl Draft {
    /// With headings, each row changes the line for its product and component, or adds one. Any other block keeps its shape.
    pub(super) fn paste_bill(
        &mut self,
        view: (&str, Option<&Layout>),
        corner: (usize, usize),
        block: &Block,
    ) -> Result<Pasted, String> {
        let mut next = self.clone();
        let headed = |figure: Figure| block.first_row().iter().position(|top| figure.is_headed(&folded(top)));
        let pasted = match COLUMNS.map(headed) {
            [Some(parent), Some(component), Some(quantity)] => {
                by_heading(&mut next, block, [parent, component, quantity])
            }
            _ => in_shape(&mut next, view, corner, block),
        };
        next.refuses_lines(0).map_or(Ok(()), Err)?;
        *self = next;
        Ok(pasted)
    }
}

fn by_heading(draft: &mut Draft, block: &Block, columns: [usize; 3]) -> Pasted {
    let names = ProductNames::new(draft);
    draft.bill.retain(|line| !line.is_blank());
    let key =
        |draft: &Draft, line: &Line| [&line.parent, &line.component].map(|mention| folded(draft.mentioned(mention)));
    let mut known: HashMap<_, usize> = draft.bill.iter().map(|line| key(draft, line)).zip(0..).collect();
    for cells in block.rows().iter().skip(1) {
        let [parent, component, quantity] = columns.map(|column| cells.get(column).map_or("", String::as_str));
        let (parent, component) = (names.mention(parent), names.mention(component));
        let line = Line { parent, component, quantity: block.stored_number(quantity) };
        // A pair that the block has twice gets two lines, so that it is flagged and neither quantity is lost.
        match known.remove(&key(draft, &line)) {
            Some(k) => draft.bill[k] = Arc::new(line),
            None => draft.bill.extend((!line.is_blank()).then(|| Arc::new(line))),
        }
    }
    let others = block.first_row().iter().enumerate().filter(|(c, top)| !columns.contains(c) && !top.is_empty());
    Pasted { is_by_heading: true, unknown_headings: others.map(|(_, top)| top.clone()).collect(), ..Pasted::default() }
}

fn in_shape(
    draft: &mut Draft,
    (search, shown): (&str, Option<&Layout>),
    corner: (usize, usize),
    block: &Block,
) -> Pasted {
    let first = corner.0.saturating_sub(1);
    if search.is_empty() {
        draft.bill.resize(draft.bill.len().max(first + block.size().0), Arc::default());
    }
    let (names, layout, mut pasted) =
        (ProductNames::new(draft), Layout::for_paste(Sheet::Bill, draft, search, shown), Pasted::default());
    for (row, cells) in (first..).zip(block.rows()) {
        for (column, text) in (corner.1..).zip(cells) {
            match layout.spot(row, column).map(|spot| spot.figure) {
                Some(Figure::Parent(k)) => Arc::make_mut(&mut draft.bill[k]).parent = names.mention(text),
                Some(Figure::Component(k)) => Arc::make_mut(&mut draft.bill[k]).component = names.mention(text),
                Some(figure) => draft.set_in_bill(figure, &block.stored_number(text)),
                None => pasted.left_out += usize::from(!text.is_empty()),
            }
        }
    }
    pasted
}
