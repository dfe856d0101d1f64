//! A machine's overtime, and what it costs on top of the usual cost.

use crate::measures::tidy;
use crate::table::{Region, Repeats, as_share, is_headed_in_percent, read_quantities};
use crate::words::Heading;
use hedgeplan_editor::draft::{Entry, Figure};
use hedgeplan_import::{Choices, Obstacle, Preview};

const OVERTIME: &[&str] = &["overtime", "over time", "ot", "überstunden", "überstundenzuschlag", "mehrarbeit"];
const ON_TOP: &[&str] = &["premium", "extra", "surcharge", "uplift", "additional", "überstundenzuschlag"];
const MULTIPLE: &[&str] = &["multiplier", "factor", "multiple"];
/// Triple time. An "overtime rate" from 1 up to this, and below the usual cost, multiplies that cost.
const LARGEST_MULTIPLE: f64 = 3.0;

/// "Capacity with overtime" is a capacity.
pub(super) fn is_of_overtime(heading: &Heading) -> bool {
    heading.has_any(OVERTIME) && !heading.has_any(&["with", "without", "incl", "including", "excl", "excluding"])
}

pub(super) fn claim_overtime(region: &Region, candidates: &[usize]) -> Vec<(usize, Figure)> {
    let is_cost = |own: usize| {
        [&["cost", "rate", "price", "pay"], ON_TOP, MULTIPLE].iter().any(|names| region.heading(own).has_any(names))
    };
    let first = |wants_cost: bool| {
        let is_wanted = |own: &usize| {
            is_of_overtime(region.heading(*own)) && region.profile(*own).numbers && is_cost(*own) == wants_cost
        };
        candidates.iter().copied().find(is_wanted)
    };
    first(false)
        .map(|own| (own, Figure::Overtime))
        .into_iter()
        .chain(first(true).map(|own| (own, Figure::OvertimeCost)))
        .collect()
}

/// How a column's number stands to the usual figure beside it.
#[derive(Clone, Copy, PartialEq)]
enum Basis {
    OnTop,
    ShareOnTop,
    /// 1.5, or 150%.
    Multiple,
    /// The whole cost of an hour of overtime.
    InFull,
}

/// Returns the claims that gave any value. The entries have their capacity and cost already.
pub(super) fn read_overtime(
    region: &Region,
    claims: Vec<(usize, Figure)>,
    entries: &mut [Entry],
    choices: &Choices,
    preview: &mut Preview,
) -> Result<Vec<(usize, Figure)>, Obstacle> {
    let columns: Vec<usize> = claims.iter().map(|claim| claim.0).collect();
    let mut read = Vec::new();
    for ((column, figure), values) in
        claims.into_iter().zip(read_quantities(region, &columns, Repeats::ForEachRow, choices, preview)?)
    {
        let usual_figure = if figure == Figure::Overtime { Figure::Capacity } else { Figure::Cost };
        let usual =
            |entry: &Entry| entry.cells.iter().find(|own| own.0 == usual_figure)?.1.first()?.parse::<f64>().ok();
        let is_in_percent = is_headed_in_percent(region, column) || region.profile(column).percents;
        let pairs: Vec<(Option<f64>, Option<f64>)> = (region.rows.iter().zip(values).zip(&*entries))
            .map(|((row, value), entry)| {
                (value.map(|own| as_share(region, *row, column, own, is_in_percent)), usual(entry))
            })
            .collect();
        let (title, usual_title) = (region.title(column), if figure == Figure::Overtime { "capacity" } else { "cost" });
        let Some(basis) = basis(region.heading(column), figure, is_in_percent, &pairs) else {
            preview.notices.push(format!(
                "It is not clear what \"{title}\" adds to the usual {usual_title}; head a column \"{}\" for that.",
                figure.title()
            ));
            continue;
        };
        let how = match basis {
            Basis::OnTop => "what is paid on top of",
            Basis::ShareOnTop => "a share on top of",
            Basis::Multiple => "a multiple of",
            Basis::InFull => "including",
        };
        if basis != Basis::OnTop || figure == Figure::OvertimeCost {
            preview.notices.push(format!("\"{title}\" was taken as {how} the usual {usual_title}."));
        }
        for (entry, (value, usual)) in entries.iter_mut().zip(pairs) {
            let on_top = |value: f64| match (basis, usual.unwrap_or(0.0)) {
                (Basis::ShareOnTop, usual) => value * usual,
                (Basis::Multiple, usual) if value != 0.0 => (value - 1.0) * usual,
                (Basis::InFull, usual) if value != 0.0 => value - usual,
                _ => value,
            };
            entry.cells.extend(value.map(|value| (figure, vec![tidy(on_top(value)).to_string()])));
        }
        read.push((column, figure));
    }
    Ok(read)
}

/// `pairs` has each row's number and its usual figure.
fn basis(
    heading: &Heading,
    figure: Figure,
    is_in_percent: bool,
    pairs: &[(Option<f64>, Option<f64>)],
) -> Option<Basis> {
    let all = |test: fn(f64, f64) -> bool| {
        pairs.iter().all(|(value, usual)| {
            value.is_none_or(|value| value == 0.0 || usual.is_some_and(|usual| test(value, usual)))
        })
    };
    let is_on_top = figure == Figure::Overtime || heading.has_any(ON_TOP);
    let is_rate = !is_on_top && !heading.has_any(&["cost"]);
    let is_multiple = !is_on_top && (is_in_percent || heading.has_any(MULTIPLE));
    let signs = [
        (!is_in_percent && !is_multiple && !is_rate, Basis::OnTop),
        (is_in_percent && all(|_, _| true) && (is_on_top || all(|value, _| value < 1.0)), Basis::ShareOnTop),
        (is_multiple && all(|value, _| value >= 1.0), Basis::Multiple),
        (!is_multiple && is_rate && all(|value, usual| value >= usual), Basis::InFull),
        (is_rate && all(|value, usual| (1.0..=LARGEST_MULTIPLE).contains(&value) && value < usual), Basis::Multiple),
    ];
    signs.into_iter().find(|sign| sign.0).map(|sign| sign.1)
}
