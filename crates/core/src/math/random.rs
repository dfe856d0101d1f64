//! Independent random streams from one seed.

use rand::{Rng, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

pub(crate) type Generator = Xoshiro256PlusPlus;

/// What the numbers are for. No two purposes share any, so a plan is never scored on what it was fitted to.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Purpose {
    /// A sample that a plan is fitted to.
    Fit(usize),
    Score,
    /// Choosing a safety factor.
    Tune,
    /// A replicate of the optimality gap.
    Check(usize),
    Rolling(usize),
    Foresight(usize),
    /// The moves of the search for lots.
    Search,
}

/// Each `stream` is independent of the others. Products have one each, numbered from 0.
pub(crate) fn generator(seed: u64, purpose: Purpose, stream: u64) -> Generator {
    let (kind, round) = match purpose {
        Purpose::Fit(round) => (1, round),
        Purpose::Score => (2, 0),
        Purpose::Tune => (3, 0),
        Purpose::Check(round) => (4, round),
        Purpose::Rolling(round) => (5, round),
        Purpose::Foresight(round) => (6, round),
        Purpose::Search => (7, 0),
    };
    let mix = |state: u64, part: u64| SplitMix64::seed_from_u64(state).next_u64() ^ part;
    Generator::seed_from_u64([kind, round as u64, stream].into_iter().fold(seed, mix))
}
