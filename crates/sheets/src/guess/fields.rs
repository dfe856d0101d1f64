//! The columns of a table of products or machines.

use crate::table::Region;
use crate::words::Heading;
use hedgeplan_core::scenario::fields::{Place, Shape};
use hedgeplan_editor::draft::{Column, Figure, MACHINE_COLUMNS, PRODUCT_COLUMNS};
use hedgeplan_editor::numbers::percent_text;
use std::sync::LazyLock;

/// A figure, the names of its column, and how its numbers are written into the editor's cells.
#[derive(Clone, Copy)]
pub(crate) struct FigureColumn {
    pub figure: Figure,
    pub names: &'static [&'static str],
    pub write: fn(f64) -> String,
}

/// These take units, or their meaning, from other columns, and have readers of their own. Any other field in the grid of
/// products or of machines is read as it stands.
#[rustfmt::skip]
const READ_APART: [Figure; 9] = [
    Figure::Family, Figure::LeadTime, Figure::Yield, Figure::UnitCost, Figure::SetupCost, Figure::MinLot,
    Figure::LotMultiple, Figure::Overtime, Figure::OvertimeCost,
];
/// Their headings often mention another figure, as "Inventory holding cost" and "Cost of available hours" do.
const CLAIM_FIRST: [Figure; 4] = [Figure::Holding, Figure::Backorder, Figure::EndValue, Figure::Cost];
const OF_DEMAND: [FigureColumn; 3] = [
    FigureColumn { figure: Figure::Spread, names: &["cv"], write: percent_text },
    FigureColumn {
        figure: Figure::Spread,
        names: &["sd", "standard deviation", "std dev", "stdev"],
        write: number_text,
    },
    FigureColumn { figure: Figure::Forecast, names: &["forecast", "mean"], write: number_text },
];

/// In the order in which they claim columns.
pub(crate) static PRODUCT_FIGURES: LazyLock<Vec<FigureColumn>> =
    LazyLock::new(|| [&numbers_among(&PRODUCT_COLUMNS)[..], &OF_DEMAND].concat());
pub(crate) static MACHINE_FIGURES: LazyLock<Vec<FigureColumn>> = LazyLock::new(|| numbers_among(&MACHINE_COLUMNS));

fn number_text(value: f64) -> String {
    value.to_string()
}

/// 95 and 0.95 are both 95%.
fn share_text(value: f64) -> String {
    if value > 1.0 { format!("{value}%") } else { percent_text(value) }
}

fn read_as_they_stand<Spec>(columns: &[Column<Spec>]) -> impl Iterator<Item = &Column<Spec>> {
    columns.iter().filter(|column| column.definition.place != Place::Apart && !READ_APART.contains(&column.figure))
}

fn numbers_among<Spec>(columns: &[Column<Spec>]) -> Vec<FigureColumn> {
    let numbers = read_as_they_stand(columns).filter(|column| column.definition.shape != Shape::Text);
    let mut figures = Vec::from_iter(numbers.map(|column| FigureColumn {
        figure: column.figure,
        names: column.definition.synonyms,
        write: if column.definition.shape == Shape::Share { share_text } else { number_text },
    }));
    figures.sort_by_key(|column| !CLAIM_FIRST.contains(&column.figure));
    figures
}

/// The field of text that this is the very heading of. "Unit" is one, and "Unit of account" is not.
pub(crate) fn label_headed(heading: &Heading, are_machines: bool) -> Option<Figure> {
    fn among<Spec>(columns: &[Column<Spec>], heading: &Heading) -> Option<Figure> {
        let mut labels = read_as_they_stand(columns).filter(|column| column.definition.shape == Shape::Text);
        labels.find(|column| column.definition.synonyms.contains(&heading.plain())).map(|column| column.figure)
    }
    if are_machines { among(&MACHINE_COLUMNS, heading) } else { among(&PRODUCT_COLUMNS, heading) }
}

/// "Safety stock", "Cost centre" and a margin in percent only sound like the figures that are needed.
fn only_sounds_like(figure: Figure, region: &Region, column: usize) -> bool {
    let heading = region.heading(column);
    let profile = region.profile(column);
    let is_percent = heading.text.contains('%') || profile.percents;
    let is_other = match figure {
        Figure::FillTarget | Figure::Spread => return profile.dates,
        Figure::Stock => heading.has_any(&[
            "safety", "value", "cost", "min", "minimum", "max", "maximum", "target", "days", "cover", "code", "uom",
            "unit",
        ]),
        Figure::Capacity => heading.has_any(&["shift", "early", "calendar", "speed", "batch", "lot", "size"]),
        Figure::Cost => heading.has_any(&["center", "centre", "code"]),
        _ => false,
    };
    is_percent || is_other || profile.dates || (profile.is_text() && profile.rows.len() > 1)
}

/// Which of the `candidates` holds each of the figures that the table has.
pub(crate) fn claim_figures(
    region: &Region,
    candidates: &[usize],
    figures: &[FigureColumn],
) -> Vec<(usize, FigureColumn)> {
    let mut claimed: Vec<(usize, FigureColumn)> = Vec::new();
    for wanted in figures {
        let is_usable = |column: &usize| {
            region.heading(*column).names(wanted.names)
                && claimed.iter().all(|claim| claim.0 != *column)
                && !only_sounds_like(wanted.figure, region, *column)
        };
        let usable: Vec<usize> = candidates.iter().copied().filter(is_usable).collect();
        let filled = usable.iter().copied().filter(|column| !region.profile(*column).is_empty());
        let Some(column) = region.named(filled, wanted.names).or(usable.first().copied()) else { continue };
        // Under "CV (%)", a bare 30 is 30%.
        let is_in_percent =
            wanted.names == ["cv"] && region.top(column).contains('%') && !region.profile(column).percents;
        claimed.push((
            column,
            if is_in_percent { FigureColumn { write: |value| format!("{value}%"), ..*wanted } } else { *wanted },
        ));
    }
    claimed
}
