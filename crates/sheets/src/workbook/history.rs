//! The History sheet: a row for each product and figure, with the past periods across.

use super::layout::*;
use super::sheet::{Names, Sheet};
use hedgeplan_core::scenario::{Correlation, History, Oddity, ProductHistory, Scenario, Series};
use hedgeplan_formats::ReadError;
use hedgeplan_report::table::{Cell, Table};

const SOLD: &str = "Demand";
const OUT_OF_STOCK: &str = "Share out of stock";
const PLANNED_ON: &str = "Forecast planned on";
const OVERRULED: &str = "Overruled";
const COMPUTED_MEAN: &str = "Computed forecast (periods to come)";
const COMPUTED_CV: &str = "Computed cv (periods to come)";
const CYCLE: &str = "Periods in a season";
const CORRELATION: &str = "Computed correlations";
const FIGURES: [&str; 8] = [SOLD, OUT_OF_STOCK, PLANNED_ON, OVERRULED, COMPUTED_MEAN, COMPUTED_CV, CYCLE, CORRELATION];
/// The first column that holds a period.
const FIRST: usize = 2;

pub(super) fn table(scenario: &Scenario) -> Option<Table> {
    let history = scenario.history.as_ref()?;
    let mut table =
        Table::new(HISTORY, ["Product", "Figure"].into_iter().chain(history.periods.iter().map(String::as_str)));
    let mut add = |owner: &str, figure: &str, cells: Vec<Cell>| {
        if !cells.is_empty() || figure == SOLD {
            table.rows.push([Cell::text(owner), Cell::text(figure)].into_iter().chain(cells).collect());
        }
    };
    let numbers = |values: &[f64]| values.iter().copied().map(Cell::Number).collect::<Vec<_>>();
    add("", CYCLE, history.cycle.map(|cycle| Cell::Number(cycle.into())).into_iter().collect());
    add("", CORRELATION, history.correlation.map_or(Vec::new(), |own| numbers(&[own.periods, own.products])));
    for (name, own) in scenario.products.iter().filter_map(|own| Some((&own.name, own.history.as_ref()?))) {
        add(name, SOLD, own.demand.iter().map(|value| value.map_or(Cell::Empty, Cell::Number)).collect());
        add(name, OUT_OF_STOCK, numbers(&own.out_of_stock));
        let before =
            history.periods.len().saturating_sub(own.planned_on.len()) * usize::from(!own.planned_on.is_empty());
        add(name, PLANNED_ON, [vec![Cell::Empty; before], numbers(&own.planned_on)].concat());
        add(name, OVERRULED, own.overruled.iter().map(|oddity| Cell::text(oddity.id())).collect());
        for (figure, series) in [(COMPUTED_MEAN, &own.mean), (COMPUTED_CV, &own.cv)] {
            let values = Vec::from_iter((0..scenario.periods.count()).filter_map(|t| series.as_ref()?.at(t)));
            add(name, figure, numbers(&values));
        }
    }
    Some(table)
}

pub(super) fn read(sheet: &Sheet, scenario: &mut Scenario, names: &Names) -> Result<(), ReadError> {
    if sheet.grid.height() == 0 {
        return Ok(());
    }
    let (grid, horizon) = (&sheet.grid, scenario.periods.count());
    let mut history = History::new((FIRST..grid.width(0)).map(|column| grid.raw(0, column).to_owned()).collect(), None);
    let periods = history.periods.len();
    for row in sheet.rows() {
        let figure = FIGURES[sheet.figure(row, &FIGURES)?];
        let numbers = |count: usize| -> Result<Vec<Option<f64>>, ReadError> {
            (FIRST..grid.width(row).max(FIRST + count)).map(|column| sheet.number(row, column)).collect()
        };
        let filled = || numbers(0).map(|values| Vec::from_iter(values.into_iter().flatten()));
        // Periods may have been added to the workbook, or taken from it. An added one counts as typed.
        let computed = || {
            filled()
                .map(|values| Series::Each(values.into_iter().chain(std::iter::repeat(0.0)).take(horizon).collect()))
        };
        match figure {
            CYCLE => history.cycle = filled()?.first().map(|cycle| *cycle as u32),
            CORRELATION => {
                history.correlation =
                    filled()?.first_chunk().map(|&[periods, products]| Correlation::new(periods, products))
            }
            _ => {
                let product = &mut scenario.products[sheet.lookup(row, 0, names, PRODUCTS)?];
                let own = product.history.get_or_insert_with(ProductHistory::default);
                match figure {
                    SOLD => own.demand = numbers(periods)?,
                    OUT_OF_STOCK => {
                        own.out_of_stock = numbers(periods)?.into_iter().map(Option::unwrap_or_default).collect()
                    }
                    PLANNED_ON => own.planned_on = filled()?,
                    COMPUTED_MEAN => own.mean = Some(computed()?),
                    COMPUTED_CV => own.cv = Some(computed()?),
                    _ => own.overruled = oddities(sheet, row)?,
                }
            }
        }
    }
    scenario.history = Some(history);
    Ok(())
}

fn oddities(sheet: &Sheet, row: usize) -> Result<Vec<Oddity>, ReadError> {
    let oddity = |column: usize| {
        let (text, known) = (sheet.grid.text(row, column), Vec::from_iter(Oddity::NAMES.iter().map(|own| own.1)));
        Oddity::named(text)
            .ok_or_else(|| sheet.error(row, column, format!("\"{text}\" is not one of {}", known.join(", "))))
    };
    sheet.grid.filled(row).filter(|column| *column >= FIRST).map(oddity).collect()
}
