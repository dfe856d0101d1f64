//! Reading one table into a scenario.

use crate::files::{read_grid, visible_sheets};
use crate::grid::Grid;
use crate::known::{Known, NO_OPERATIONS};
use crate::mapped::{contents_of, map_table};
use crate::{read, sources};
use hedgeplan_import::{Contents, Mapping, Obstacle, Preview, Purpose, Question, Role, Shape};

/// Reads a CSV or TSV file, a workbook, or pasted cells. Whatever goes wrong, the preview says how far it got.
pub fn preview(bytes: &[u8], said: &Mapping, purpose: &Purpose) -> Preview {
    let known = Known::new(purpose, &purpose.sources, &NO_OPERATIONS);
    let mut opened = Preview::default();
    opened.mapping = said.clone();
    opened.mapping.sheet = said.sheet.clone().or_else(|| sheet_that_holds(bytes, said, &known));
    let grid = match read_grid(bytes, &opened.mapping.clone(), &mut opened) {
        Ok(grid) => grid,
        Err(obstacle) => {
            opened.obstacle = Some(obstacle);
            return opened;
        }
    };
    let attempt = |said: &Mapping| {
        let mut preview = opened.clone();
        preview.mapping = said.clone().over(&opened.mapping);
        preview.obstacle = read_table(&grid, said, &known, &mut preview).err();
        preview
    };
    let unaided = attempt(said);
    // What was answered for the same table before is not asked again.
    let is_asking = unaided.obstacle.as_ref().is_some_and(|obstacle| obstacle.question.is_some());
    let kept = is_asking
        .then(|| sources::recall(&grid, &purpose.file_name, said, &known))
        .and_then(|recalled| recalled.ok().flatten());
    kept.map_or(unaided, |(_, kept)| attempt(&said.clone().over(&kept)))
}

fn read_table(grid: &Grid, said: &Mapping, known: &Known, preview: &mut Preview) -> Result<(), Obstacle> {
    let mut region = map_table(grid, known, preview)?;
    let mapping = preview.mapping.clone();
    if mapping.margins.is_some() && preview.prices.is_none() {
        return Err(match (mapping.contents, mapping.shape) {
            (Some(Contents::Products), _)
            | (Some(Contents::History | Contents::Forecast), Some(Shape::OrderLines | Shape::ProductsDown)) => {
                Obstacle::asking(
                    Question::Column(Role::PRICE),
                    "no column seems to hold a price or revenue to take margins from",
                )
            }
            _ => Obstacle::new("margins can be taken only from order lines, or a table with a row for each product"),
        });
    }
    read::read(&mut region, &mapping, known, preview)?;
    preview.lines_read = region.rows.len();
    preview.source = Some(sources::source_of(&region, &known.purpose.file_name, said, preview));
    Ok(())
}

/// What each of a workbook's sheets seems to hold, if it has several.
fn contents_by_sheet<'a>(
    bytes: &'a [u8],
    said: &'a Mapping,
    known: &'a Known,
) -> impl Iterator<Item = (String, Contents)> + 'a {
    let sheets = Some(visible_sheets(bytes)).filter(|sheets| sheets.len() > 1).unwrap_or_default();
    sheets.into_iter().filter_map(|sheet| {
        let mut unaided = said.clone();
        (unaided.sheet, unaided.contents) = (Some(sheet.clone()), None);
        let grid = read_grid(bytes, &unaided, &mut Preview::default()).ok()?;
        Some((sheet, contents_of(&grid, &unaided, known)?))
    })
}

/// The first sheet that seems to hold what the user says that the file does.
fn sheet_that_holds(bytes: &[u8], said: &Mapping, known: &Known) -> Option<String> {
    let wanted = said.contents?;
    let is_of_products = |contents: Contents| matches!(contents, Contents::Products | Contents::Stock);
    let fits = |contents: Contents| {
        contents == wanted
            || (contents.is_demand() && wanted.is_demand())
            || (is_of_products(contents) && is_of_products(wanted))
    };
    // The first is what would be read anyway, and may be a history in a language that is not known here.
    let first =
        (visible_sheets(bytes).len() > 1).then(|| read_grid(bytes, said, &mut Preview::default()).ok()).flatten();
    let mut unaided = said.clone();
    unaided.contents = None;
    contents_of(&first?, &unaided, known).filter(|contents| !fits(*contents))?;
    contents_by_sheet(bytes, said, known).find(|(_, contents)| fits(*contents)).map(|(sheet, _)| sheet)
}

/// Whether a file is a workbook with tables of several kinds, or a fresh export of one of the scenario's sources.
pub(crate) fn is_for_a_load(bytes: &[u8], purpose: &Purpose) -> bool {
    let known = Known::new(purpose, &purpose.sources, &NO_OPERATIONS);
    let unaided = Mapping::default();
    let mut kinds = contents_by_sheet(bytes, &unaided, &known).map(|(_, contents)| contents);
    let has_several = kinds
        .next()
        .is_some_and(|first| kinds.any(|other| other != first && !(other.is_demand() && first.is_demand())));
    let is_kept = || {
        let grid = read_grid(bytes, &unaided, &mut Preview::default());
        grid.is_ok_and(|grid| {
            let Ok(Some((_, kept))) = sources::recall(&grid, &purpose.file_name, &unaided, &known) else {
                return false;
            };
            // Histories look much alike, and one of other products is another plant's.
            !kept.contents.is_some_and(Contents::is_demand) || names_a_product(&grid, &known)
        })
    };
    has_several || (!purpose.sources.tables.is_empty() && is_kept())
}

fn names_a_product(grid: &Grid, known: &Known) -> bool {
    const FIRST_ROWS: usize = 200;
    let names_one = |row: usize| {
        let is_code = |column: usize| known.products.knows(grid.text(0, column), grid.text(row, column));
        grid.filled(row).any(is_code)
    };
    (0..grid.height().min(FIRST_ROWS)).any(names_one)
}
