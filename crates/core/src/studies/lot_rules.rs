//! What lots cost: SBO's plan with one rule eased, against its plan as things are.

use super::case::{Case, Horizon};
use super::study::{Label, LabelledCase, Study};
use crate::methods::Contender;
use crate::model::{Lots, Method, Plan, Plant};
use std::sync::Arc;

type Easing = (&'static str, fn(&mut Lots));

const EASINGS: [Easing; 5] = [
    ("No minimum lot", |lots| lots.min_lot = 0.0),
    ("Any quantity, not only multiples", |lots| lots.multiple = 0.0),
    ("Set-ups take half the time", |lots| lots.setup_time.iter_mut().for_each(|(_, time)| *time /= 2.0)),
    ("Set-ups cost half as much", |lots| lots.setup_cost.iter_mut().for_each(|cost| *cost /= 2.0)),
    ("No set-ups or lot rules at all", |lots| *lots = Lots::default()),
];

impl Study {
    /// A row for each rule of lots that the plant has, eased for all products. Gains are over the plant as it is.
    pub fn by_lot_rule(plant: Arc<Plant>) -> Self {
        Self::easing(plant, |_| true)
    }

    /// As [`by_lot_rule`](Self::by_lot_rule), for the product at one position. Products that no bill of materials links
    /// to it keep their runs in `plan`, and are left out of the profits: searching them again would hide a small gain.
    /// There are no rows if the plant has no such product.
    pub fn by_lot_rule_of(plant: &Plant, plan: &Plan, product: usize) -> Self {
        let family = plant.family_of(product);
        let others = Vec::from_iter((0..plant.products.len()).filter(|i| !family.contains(i)));
        let taken = plan.part(others.iter().copied()).load(&plant.part(others));
        Self::easing(plant.part(family.iter().copied()).with_load_taken(&taken).into(), |k| family[k] == product)
    }

    fn easing(plant: Arc<Plant>, is_eased: impl Fn(usize) -> bool) -> Self {
        let mut tried = vec![plant.clone()];
        let case = |(name, ease): Easing| {
            let mut eased = Plant::clone(&plant);
            eased
                .products
                .iter_mut()
                .enumerate()
                .filter(|(k, _)| is_eased(*k))
                .for_each(|(_, own)| ease(&mut own.lots));
            let eased = Some(Arc::new(eased)).filter(|eased| !tried.contains(eased))?;
            tried.push(eased.clone());
            let contenders = [eased, plant.clone()].map(|plant| Contender { method: Method::Sbo, plant });
            Some(LabelledCase {
                case: Case { world: plant.clone(), contenders: contenders.into(), horizon: Horizon::Held },
                labels: vec![Label { group: name.into(), x: 0.0, baseline: 1 }],
            })
        };
        Self::new(EASINGS.into_iter().filter_map(case))
    }
}
