//! The first round of every comparison: each contender's plan, one job for each independent group of products.

use crate::model::Plant;
use crate::solve::{Method, Solution, Solver};
use crate::task::{Job, Output, Work, Yield};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A method, and the plant as it believes it to be.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Contender {
    pub method: Method,
    pub plant: Arc<Plant>,
}

impl Contender {
    pub fn each(plant: &Arc<Plant>, methods: &[Method]) -> Vec<Self> {
        methods.iter().map(|method| Self { method: *method, plant: plant.clone() }).collect()
    }
}

/// Sets of products that `method` can plan separately.
pub(crate) fn groups_for(plant: &Plant, method: Method) -> Vec<Vec<usize>> {
    let spans_the_plant = match method {
        Method::Safety | Method::Own => true,
        Method::Target => plant.fill_rate_target.is_some(),
        _ => false,
    };
    if spans_the_plant { vec![(0..plant.products.len()).collect()] } else { plant.groups() }
}

pub(crate) struct Planning {
    pub contenders: Vec<Contender>,
    parts: Vec<Part>,
}

struct Part {
    contender: usize,
    products: Vec<usize>,
    solution: Option<Solution>,
}

impl Planning {
    pub fn new(contenders: Vec<Contender>) -> Self {
        let mut parts: Vec<Part> = (contenders.iter().enumerate())
            .flat_map(|(contender, each)| {
                groups_for(&each.plant, each.method).into_iter().map(move |products| Part {
                    contender,
                    products,
                    solution: None,
                })
            })
            .collect();
        // SBO's plan is the one to have if the run is stopped, so it must not queue behind the others.
        parts.sort_by_key(|part| contenders[part.contender].method != Method::Sbo);
        Self { contenders, parts }
    }

    pub fn jobs(&self) -> Vec<Job> {
        let engines: Vec<_> = self.contenders.iter().map(|contender| Solver::engine_for(&contender.plant)).collect();
        let job = |part: &Part| {
            let Contender { method, plant } = &self.contenders[part.contender];
            let is_whole = part.products.len() == plant.products.len();
            let plant = if is_whole { plant.clone() } else { Arc::new(plant.part(part.products.iter().copied())) };
            Job(Work::Solve { plant, method: *method, engine: engines[part.contender] })
        };
        self.parts.iter().map(job).collect()
    }

    pub fn accept(&mut self, index: usize, output: Output) {
        if let Yield::Solution(solution) = output.0 {
            self.parts[index].solution = Some(*solution);
        }
    }

    /// A solution for each contender that has anything to show; the others are dropped.
    pub fn take_solutions(&mut self) -> Vec<Solution> {
        let mut solutions = Vec::new();
        let mut index = 0;
        self.contenders.retain(|contender| {
            let own = self.parts.iter_mut().filter(|part| part.contender == index);
            let parts: Vec<_> = own.map(|part| (part.products.clone(), part.solution.take())).collect();
            let has_begun = parts.iter().any(|(_, solution)| solution.is_some());
            if has_begun {
                solutions.push(Solution::join(&contender.plant, contender.method, parts.into_iter()));
            }
            index += 1;
            has_begun
        });
        solutions
    }
}

/// For the benchmarks: one method's plan, as a comparison would make it, without scoring.
pub fn plan_serially(plant: Arc<Plant>, method: Method) -> Solution {
    let mut planning = Planning::new(vec![Contender { method, plant }]);
    planning.jobs().into_iter().enumerate().for_each(|(index, job)| planning.accept(index, job.run(&mut ())));
    planning.take_solutions().remove(0)
}
