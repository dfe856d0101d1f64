//! The first round of every comparison: each contender's plan, one job for each independent group of products.

use super::job::{Job, JobKind};
use crate::methods::Contender;
use crate::model::{Method, Solution};

pub(super) struct Planning {
    contenders: Vec<Contender>,
    /// By job: whose it is, and its latest solution.
    groups: Vec<(usize, Option<Solution>)>,
}

impl Planning {
    pub fn new(contenders: Vec<Contender>) -> Self {
        Self { contenders, groups: Vec::new() }
    }

    pub fn begin(&mut self) -> Vec<Job> {
        // SBO's plan is the one to have if the run is stopped, so it must not queue behind the others.
        let mut order = Vec::from_iter(0..self.contenders.len());
        order.sort_by_key(|&index| self.contenders[index].method != Method::Sbo);
        let mut jobs = Vec::new();
        for index in order {
            jobs.extend(self.contenders[index].group_solves().into_iter().map(|solve| Job(JobKind::Solve(solve))));
            self.groups.resize(jobs.len(), (index, None));
        }
        jobs
    }

    pub fn accept(&mut self, job: usize, solution: Solution) {
        self.groups[job].1 = Some(solution);
    }

    /// Each contender that has anything to show, with its solution.
    pub fn finish(&mut self) -> (Vec<Contender>, Vec<Solution>) {
        let joined = |(index, contender): (usize, &Contender)| {
            let own = self.groups.iter_mut().filter(|(owner, _)| *owner == index);
            let solutions: Vec<_> = own.map(|(_, solution)| solution.take()).collect();
            solutions.iter().any(Option::is_some).then(|| (contender.clone(), contender.join(solutions)))
        };
        self.contenders.iter().enumerate().filter_map(joined).unzip()
    }
}
