//! How long the search runs, and how it cools. Time is counted as work, so that every machine finds the same plan.

use super::penalties::Adjustment;

/// A unit of work takes about a nanosecond.
pub(super) const WORK_PER_STEP: f64 = 1e6;
/// A full search has this many moves for each cell, which is a product-period that can change,
const MOVES_PER_CELL: f64 = 20_000.0;
/// up to this many in all.
const USUAL_MOVES: f64 = 1.2e6;
/// A large plant has more, so that each cell gets this many,
const MOVES_PER_CELL_WHEN_LARGE: f64 = 2000.0;
/// up to this many in all.
const MOST_MOVES: f64 = 5e6;
/// Where lots only round the quantities, a cell gets at most this many.
const MOVES_PER_CELL_FOR_ROUNDING: f64 = 400.0;
/// A move over a long horizon takes more work, so there is also a limit in steps.
const MOST_STEPS: f64 = 8000.0;

/// Several short coolings find more than one long one, once each has this many moves for each cell.
const SWEEPS_PER_COOLING: f64 = 2000.0;
/// A round gives each cell this many moves to answer the last change of prices,
const SWEEPS_PER_ROUND: f64 = 4.0;
/// but prices need this many rounds to find their level.
const FEWEST_ROUNDS: f64 = 12.0;
/// Runs on several levels must change together, through worse plans, so cooling begins this many times hotter.
const HEAT_FOR_LEVELS: f64 = 2.5;
/// A cooling ends at this share of the temperature that it began with.
const FINAL_TEMPERATURE: f64 = 0.03;
/// The share by which a price rises in a round, times the square root of the rounds.
const PRICE_STEP: f64 = 0.8;
/// In this last share of a cooling, prices only rise,
const TIGHTENING: f64 = 0.1;
/// and this many times as fast.
const TIGHTENING_HASTE: f64 = 2.0;
/// The last descent takes this share of a cooling's work.
const DESCENT: f64 = 0.1;

/// How hard to search.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// Of a full search's moves.
    share: f64,
    /// The first temperature, as a share of what a run costs.
    heat: f64,
}

impl Effort {
    pub const FULL: Self = Self { share: 1.0, heat: 0.2 };
    /// For one of many searches.
    pub const HURRIED: Self = Self { share: 0.1, heat: 0.2 };
    /// For a plan that was good for a slightly different stock.
    pub const REPLANNING: Self = Self { share: 0.01, heat: 0.05 };
    /// For a plan whose runs are chosen.
    pub const POLISH: Self = Self { share: 0.04, heat: 0.0 };

    pub(super) fn for_several_levels(self) -> Self {
        Self { heat: HEAT_FOR_LEVELS * self.heat, ..self }
    }
}

pub(super) enum Round {
    Cooling { temperature: f64, adjustment: Adjustment, is_last: bool },
    Descent { is_first: bool },
}

pub(super) struct CoolingSchedule {
    coolings: usize,
    /// In rounds.
    cooling: usize,
    descent: usize,
    pub work_per_round: f64,
    heat: f64,
}

impl CoolingSchedule {
    /// `steps` overrules the effort.
    pub fn new(effort: Effort, has_runs: bool, cells: f64, work_per_move: f64, steps: Option<usize>) -> Self {
        let moves = match has_runs {
            true => {
                (MOVES_PER_CELL * cells).min((MOVES_PER_CELL_WHEN_LARGE * cells).clamp(USUAL_MOVES, MOST_MOVES))
                    * effort.share
            }
            false => (MOVES_PER_CELL_FOR_ROUNDING * cells).min(USUAL_MOVES) * effort.share.sqrt(),
        };
        let steps =
            steps.map_or((moves * work_per_move / WORK_PER_STEP).min(MOST_STEPS * effort.share), |steps| steps as f64);
        let sweeps = steps * WORK_PER_STEP / (cells * work_per_move).max(1.0);
        let coolings = (sweeps / SWEEPS_PER_COOLING).floor().max(1.0);
        let cooling = (sweeps / coolings / SWEEPS_PER_ROUND).max(FEWEST_ROUNDS) as usize;
        let (coolings, descent) =
            (if effort.heat > 0.0 { coolings as usize } else { 0 }, (DESCENT * cooling as f64).ceil() as usize);
        let work_per_round = steps * WORK_PER_STEP / (coolings * cooling + descent) as f64;
        Self { coolings, cooling, descent, work_per_round, heat: if has_runs { effort.heat } else { 0.0 } }
    }

    pub fn rounds(&self) -> usize {
        self.coolings * self.cooling + self.descent
    }

    /// Counted from 0.
    pub fn round(&self, number: usize) -> Option<Round> {
        if let Some(descended) = number.checked_sub(self.coolings * self.cooling) {
            return (descended < self.descent).then_some(Round::Descent { is_first: descended == 0 });
        }
        let cooled = (number % self.cooling + 1) as f64 / self.cooling as f64;
        // As in any stochastic approximation, the more steps there are the shorter each should be.
        let rise = PRICE_STEP / (self.cooling as f64).sqrt();
        let adjustment = match cooled {
            // Every other cooling starts from low prices, and so from the runs that would be best with room to spare.
            1.0 if (number / self.cooling) % 2 == 1 => Adjustment::ToFirst,
            _ if cooled < 1.0 - TIGHTENING => Adjustment::Step { rise, fall: rise },
            _ => Adjustment::Step { rise: TIGHTENING_HASTE * rise, fall: 0.0 },
        };
        Some(Round::Cooling {
            temperature: self.heat * libm::pow(FINAL_TEMPERATURE, cooled),
            adjustment,
            is_last: cooled == 1.0,
        })
    }
}
