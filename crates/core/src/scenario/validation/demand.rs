//! A product's demand.

use super::checker::{Allowed, Checker};
use crate::demand::Demand;
use crate::scenario::fault_kind::FaultKind;
use crate::scenario::field::Field;
use crate::scenario::limits;
use crate::scenario::shapes::{Lists, Series};
use crate::scenario::spec::{DemandKind, DemandSpec};

impl DemandSpec {
    pub(super) fn discrete_values(&self, periods: usize) -> usize {
        match (&self.values, &self.weights) {
            (Some(Lists::Each(lists)), _) => lists.iter().map(Vec::len).sum(),
            (Some(Lists::All(list)), Some(Lists::Each(_))) => list.len().saturating_mul(periods),
            (Some(Lists::All(list)), _) => list.len(),
            (None, _) => 0,
        }
    }
}

impl Checker<'_> {
    /// One distribution for each period, or a single one when all are the same.
    pub(super) fn demand(&mut self, spec: &DemandSpec) -> Vec<Demand> {
        let takes: &[Field] = match spec.kind {
            DemandKind::None => &[],
            DemandKind::Poisson => &[Field::Mean],
            DemandKind::Discrete => &[Field::Values, Field::Weights],
            _ => &[Field::Mean, Field::Sd, Field::Cv],
        };
        for (field, given) in [
            (Field::Mean, spec.mean.is_some()),
            (Field::Sd, spec.sd.is_some()),
            (Field::Cv, spec.cv.is_some()),
            (Field::Values, spec.values.is_some()),
            (Field::Weights, spec.weights.is_some()),
        ] {
            if given && !takes.contains(&field) {
                self.reject(field, None, FaultKind::NotForThisDemand);
            }
        }
        let mut demand = match spec.kind {
            DemandKind::None => vec![Demand::certain(0.0)],
            DemandKind::Discrete => self.discrete(spec),
            _ => self.parametric(spec),
        };
        if demand.iter().all(|each| *each == demand[0]) {
            demand.truncate(1);
        }
        demand
    }

    fn parametric(&mut self, spec: &DemandSpec) -> Vec<Demand> {
        let Some(means) = &spec.mean else {
            self.reject(Field::Mean, None, FaultKind::MissingMean);
            return Vec::new();
        };
        let means = self.series(Field::Mean, means);
        if spec.kind == DemandKind::Poisson {
            return means.into_iter().map(Demand::poisson).collect();
        }
        let (field, series) = match (&spec.sd, &spec.cv) {
            (Some(sd), None) => (Field::Sd, sd),
            (None, Some(cv)) => (Field::Cv, cv),
            (sd, _) => {
                let kind = if sd.is_some() { FaultKind::TwoSpreads } else { FaultKind::MissingSpread };
                self.reject(Field::Sd, None, kind);
                return Vec::new();
            }
        };
        let spreads = self.series(field, series);
        let sd = |t: usize| if field == Field::Cv { means[t] * spreads[t] } else { spreads[t] };
        if let Some(t) = (0..self.periods).find(|&t| means[t] > 0.0 && sd(t) > limits::LARGEST_CV * means[t]) {
            let period = matches!(series, Series::Each(_)).then_some(t);
            self.reject(field, period, FaultKind::SpreadTooWide(limits::LARGEST_CV));
        }
        let distribution = match spec.kind {
            DemandKind::Gamma => Demand::gamma,
            DemandKind::Normal => Demand::normal,
            _ => Demand::log_normal,
        };
        (0..self.periods).map(|t| distribution(means[t], sd(t))).collect()
    }

    fn discrete(&mut self, spec: &DemandSpec) -> Vec<Demand> {
        let Some(values) = &spec.values else {
            self.reject(Field::Values, None, FaultKind::MissingValues);
            return Vec::new();
        };
        let before = self.faults.len();
        let values = self.lists(Field::Values, values);
        let weights = spec.weights.as_ref().map(|weights| self.lists(Field::Weights, weights));
        if self.faults.len() > before {
            return Vec::new();
        }
        let count = values.len().max(weights.as_ref().map_or(0, Vec::len));
        let mut demand = Vec::new();
        for t in 0..count {
            let values = values[t % values.len()];
            let weights =
                weights.as_ref().map_or_else(|| vec![1.0; values.len()], |lists| lists[t % lists.len()].to_vec());
            let period = (count > 1).then_some(t);
            if weights.len() != values.len() {
                self.reject(
                    Field::Weights,
                    period,
                    FaultKind::WeightsDoNotMatch { weights: weights.len(), values: values.len() },
                );
            } else if weights.iter().all(|weight| *weight == 0.0) {
                self.reject(Field::Weights, period, FaultKind::AllWeightsZero);
            } else {
                demand.push(Demand::discrete(values, &weights));
            }
        }
        demand
    }

    fn lists<'l>(&mut self, field: Field, lists: &'l Lists) -> Vec<&'l [f64]> {
        let lists: Vec<&[f64]> = match lists {
            Lists::All(list) => vec![list],
            Lists::Each(lists) if self.has_a_value_per_period(field, lists.len()) => {
                lists.iter().map(Vec::as_slice).collect()
            }
            Lists::Each(_) => Vec::new(),
        };
        for (t, list) in lists.iter().enumerate() {
            let period = (lists.len() > 1).then_some(t);
            if list.is_empty() {
                self.reject(field, period, FaultKind::EmptyList);
            }
            for value in *list {
                self.number(field, period, *value, Allowed::NotNegative);
            }
        }
        lists
    }
}
