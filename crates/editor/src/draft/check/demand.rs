//! From a product's cells of demand to what a scenario states.

use super::reader::{Reader, STAND_IN, at};
use crate::draft::cells::{Figure, Kind, Spot, THREE_CASE_WEIGHTS, read_spread_in_units};
use crate::numbers::{parse_percent, read_typed};
use hedgeplan_core::scenario::{DemandKind, DemandSpec, Lists, Series};

impl Reader<'_> {
    pub(super) fn demand(&mut self) -> DemandSpec {
        let typed = self.record.text(Figure::Kind, 0);
        if !typed.is_empty() && Kind::parse(typed).is_none() {
            self.report(
                Spot::new(self.owner, Figure::Kind),
                format!("\"{typed}\" is not a demand type; choose one from the list"),
            );
        }
        let mut demand = DemandSpec::new(match self.record.kind() {
            Kind::LogNormal => DemandKind::LogNormal,
            Kind::Normal => DemandKind::Normal,
            Kind::Gamma => DemandKind::Gamma,
            Kind::Poisson => DemandKind::Poisson,
            Kind::ThreeCases | Kind::List => DemandKind::Discrete,
            Kind::None => DemandKind::None,
        });
        match self.record.kind() {
            Kind::None => {}
            Kind::List => {
                (demand.values, demand.weights) = (self.lists(Figure::Values), self.lists(Figure::Chances));
                self.scale_to_typed_means(&mut demand);
            }
            Kind::ThreeCases => {
                (demand.values, demand.weights) =
                    (Some(self.three_cases()), Some(Lists::All(THREE_CASE_WEIGHTS.to_vec())))
            }
            kind => {
                let mean = self.required(Figure::Forecast, "enter the demand expected in a period");
                if kind != Kind::Poisson {
                    (demand.sd, demand.cv) = self.spread(&mean);
                }
                demand.mean = Some(mean);
            }
        }
        demand
    }

    /// A standard deviation or, if every period's is a percentage, a coefficient of variation.
    fn spread(&mut self, mean: &Series) -> (Option<Series>, Option<Series>) {
        let is_relative = self.record.row(Figure::Spread).iter().all(|text| text.trim().ends_with('%'));
        let read = |text: &str, t| {
            parse_percent(text)
                .map_or_else(|| read_spread_in_units(text), |cv| Ok(if is_relative { cv } else { cv * at(mean, t) }))
        };
        match self.series_by(Figure::Spread, read) {
            Some(cv) if is_relative => (None, Some(cv)),
            Some(sd) => (Some(sd), None),
            None => {
                self.report(
                    Spot::new(self.owner, Figure::Spread),
                    "enter how far demand strays from the forecast, such as 30%",
                );
                (Some(Series::All(0.0)), None)
            }
        }
    }

    fn three_cases(&mut self) -> Lists {
        let needed = [
            (Figure::Low, "enter the low case"),
            (Figure::Forecast, "enter the likely case"),
            (Figure::High, "enter the high case"),
        ];
        let before = self.problems.all().len();
        let cases = needed.map(|(figure, cause)| self.required(figure, cause));
        let (is_readable, varies) =
            (self.problems.all().len() == before, cases.iter().any(|case| matches!(case, Series::Each(_))));
        let mut three = |t: usize| {
            let values: Vec<f64> = cases.iter().map(|case| at(case, t)).collect();
            for (k, figure, cause) in [
                (0, Figure::Low, "cannot be above the likely case"),
                (1, Figure::High, "cannot be below the likely case"),
            ] {
                if is_readable && values[k] > values[k + 1] {
                    self.report(Spot { owner: self.owner, figure, period: varies.then_some(t) }, cause);
                }
            }
            values
        };
        if varies {
            Lists::Each((0..cases.iter().map(length).max().unwrap_or(1)).map(three).collect())
        } else {
            Lists::All(three(0))
        }
    }

    fn scale_to_typed_means(&mut self, demand: &mut DemandSpec) {
        let (Some(values), weights) = (&demand.values, &demand.weights) else { return };
        let scale = |text: &str, t: usize| {
            let (list, mean) = (
                list_at(values, t),
                list_mean(list_at(values, t), weights.as_ref().map(|weights| list_at(weights, t))),
            );
            match if text.is_empty() { None } else { Some(read_typed(text)?) } {
                None => Ok(list.to_vec()),
                Some(typed) if typed < 0.0 => Err(format!("cannot be negative, but is {typed}")),
                Some(typed) if mean > 0.0 => Ok(list.iter().map(|value| value * typed / mean).collect()),
                Some(typed) => Ok(vec![typed; list.len()]),
            }
        };
        let varies = [Some(values), weights.as_ref()].into_iter().any(|lists| matches!(lists, Some(Lists::Each(_))));
        let Some(mut lists) = self.each(Figure::ListMean, || list_at(values, 0).to_vec(), scale) else { return };
        if varies && lists.len() == 1 {
            let text = self.record.text(Figure::ListMean, 0).trim();
            lists = (0..self.draft.periods.len())
                .map(|t| scale(text, t).unwrap_or_else(|_| list_at(values, t).to_vec()))
                .collect();
        }
        demand.values = Some(if lists.len() == 1 { Lists::All(lists.remove(0)) } else { Lists::Each(lists) });
    }

    fn lists(&mut self, figure: Figure) -> Option<Lists> {
        // A comma is left for the numbers themselves unless a space follows it.
        let read = |text: &str, _| {
            let text = text.replace(", ", ";");
            let items = text.split(';').map(str::trim).filter(|item| !item.is_empty());
            items
                .map(|item| {
                    parse_percent(item)
                        .map_or_else(|| read_typed(item), Ok)
                        .map_err(|cause| cause + "; separate values with ;")
                })
                .collect()
        };
        let mut lists = self.each(figure, || vec![STAND_IN], read)?;
        Some(if lists.len() == 1 { Lists::All(lists.remove(0)) } else { Lists::Each(lists) })
    }
}

fn list_at(lists: &Lists, t: usize) -> &[f64] {
    match lists {
        Lists::All(list) => list,
        Lists::Each(lists) => &lists[t],
    }
}

pub(crate) fn list_mean(values: &[f64], weights: Option<&[f64]>) -> f64 {
    let weight = |k: usize| weights.map_or(1.0, |weights| weights.get(k).copied().unwrap_or(0.0));
    (0..values.len()).map(|k| weight(k) * values[k]).sum::<f64>() / (0..values.len()).map(weight).sum::<f64>()
}

fn length(series: &Series) -> usize {
    if let Series::Each(values) = series { values.len() } else { 1 }
}
