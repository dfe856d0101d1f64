//! Order lines whose periods are not dates.

use super::periods::Calendar;
use hedgeplan_import::Preview;

/// Numbers further apart than this do not count periods.
const LONGEST_COUNT: usize = 1000;
const ENDS_OF_A_YEAR: [usize; 4] = [12, 13, 52, 53];

/// Numbered periods that no line mentions had no demand.
pub(super) fn from_labels(labels: &[&str], preview: &mut Preview) -> Calendar {
    let stem = labels[0].trim_end_matches(|c: char| c.is_ascii_digit());
    let numbers: Option<Vec<usize>> = labels.iter().map(|label| label.strip_prefix(stem)?.parse().ok()).collect();
    let ends = numbers.as_ref().and_then(|numbers| Some((*numbers.iter().min()?, *numbers.iter().max()?)));
    let Some((numbers, (first, last))) = numbers.zip(ends).filter(|(_, (first, last))| last - first < LONGEST_COUNT)
    else {
        preview.notices.push(format!(
            "Periods such as \"{}\" are not dates, so only those that have an order line are counted.",
            labels[0]
        ));
        return Calendar::labelled(labels.iter().map(|label| (*label).to_owned()).collect(), 0..labels.len());
    };
    // Weeks 51, 52, 1, 2 run over the new year, and the rest of the year is not in the file.
    let (begins, ends) = (numbers[0], numbers[numbers.len() - 1]);
    let wraps = ENDS_OF_A_YEAR.contains(&last)
        && first == 1
        && begins > ends + 1
        && numbers.iter().all(|number| !(ends + 1..begins).contains(number));
    let all: Vec<usize> = if wraps { (begins..=last).chain(1..=ends).collect() } else { (first..=last).collect() };
    let periods = numbers.iter().filter_map(|number| all.iter().position(|own| own == number));
    Calendar::labelled(all.iter().map(|number| format!("{stem}{number}")).collect(), periods)
}
