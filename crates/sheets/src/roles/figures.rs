//! The columns of a table of products or machines.

use crate::table::Region;
use crate::words::vocabulary::CAPACITY;
use hedgeplan_editor::draft::Figure;
use hedgeplan_editor::numbers::percent_text;

/// A figure, the names of its column, and how its numbers are written into the editor's cells.
#[derive(Clone, Copy)]
pub(crate) struct FigureColumn {
    pub figure: Figure,
    pub names: &'static [&'static str],
    pub write: fn(f64) -> String,
}

const fn plain(figure: Figure, names: &'static [&'static str]) -> FigureColumn {
    FigureColumn { figure, names, write: |value| value.to_string() }
}

/// Earlier entries claim a column first, so "holding cost" is not taken for another cost.
pub(crate) const PRODUCT_FIGURES: &[FigureColumn] = &[
    plain(Figure::Holding, &["holding", "carrying", "storage cost"]),
    plain(Figure::Backorder, &["backorder cost", "backlog cost", "backorder penalty"]),
    plain(Figure::Margin, &["margin", "contribution", "profit"]),
    plain(Figure::EndValue, &["end value", "salvage"]),
    plain(Figure::Stock, &["opening stock", "initial stock", "stock", "on hand", "inventory"]),
    FigureColumn {
        figure: Figure::FillTarget,
        names: &["fill rate"],
        write: |value| if value > 1.0 { format!("{value}%") } else { percent_text(value) },
    },
    FigureColumn { figure: Figure::Spread, names: &["cv"], write: percent_text },
    plain(Figure::Spread, &["sd", "standard deviation", "std dev", "stdev"]),
    plain(Figure::Forecast, &["forecast", "mean"]),
];
pub(crate) const MACHINE_FIGURES: &[FigureColumn] =
    &[plain(Figure::Cost, &["cost"]), plain(Figure::Capacity, CAPACITY)];

/// "Safety stock", "Cost centre" and a margin in percent only sound like the figures that are needed.
fn only_sounds_like(figure: Figure, region: &Region, column: usize) -> bool {
    let (heading, profile) = (region.heading(column), region.profile(column));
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
    for own in figures {
        let is_usable = |column: &usize| {
            region.heading(*column).names(own.names)
                && claimed.iter().all(|claim| claim.0 != *column)
                && !only_sounds_like(own.figure, region, *column)
        };
        let usable: Vec<usize> = candidates.iter().copied().filter(is_usable).collect();
        let filled = usable.iter().copied().filter(|column| !region.profile(*column).is_empty());
        let Some(column) = region.named(filled, own.names).or(usable.first().copied()) else { continue };
        // Under "CV (%)", a bare 30 is 30%.
        let is_in_percent = own.names == ["cv"] && region.top(column).contains('%') && !region.profile(column).percents;
        claimed.push((
            column,
            if is_in_percent { FigureColumn { write: |value| format!("{value}%"), ..*own } } else { *own },
        ));
    }
    claimed
}
