//! How widely each product's corners are rounded. Wide ones allow long steps, but their cuts lie above the true profit.

use crate::demand::Sample;
use crate::optimise::sample_average::SampleAverageProblem;
use crate::simulate::Rounding;

/// Corners are rounded over this share of typical demand at first,
const FIRST_SMOOTHING: f64 = 0.15;
/// or this one where recentring will take the bias away,
const FIRST_CENTRED_SMOOTHING: f64 = 0.3;
/// then narrowed by this factor at a time,
const NARROWING: f64 = 0.6;
/// until they are little wider than f32 can resolve.
const LEAST_SMOOTHING: f64 = 1e-5;
/// A restart widens them again by this factor, since the plan has some way to go.
const WIDENING: f64 = 2.0;
/// They are narrowed once their bias takes more than this share of the gap that the item is allowed,
const MOST_BIAS_OF_ALLOWANCE: f64 = 0.5;
/// and accounts for more than this share of the gap that it has.
const LEAST_BIAS_OF_GAP: f64 = 0.2;

/// Centres move this often. Much sooner, and the plan is still swinging from their last move.
const STEPS_PER_RECENTRING: usize = 32;
/// Their corners are narrowed only this often, for the few that recentring is slow to settle.
const STEPS_PER_CENTRED_NARROWING: usize = 8 * STEPS_PER_RECENTRING;

#[derive(Default)]
pub(in crate::optimise) struct Smoothing {
    /// By item.
    pub roundings: Vec<Rounding>,
    /// Over all restarts.
    steps: usize,
    steps_since_restart: usize,
}

/// How far an item's cut lies above its profit, and what that is judged by.
pub(in crate::optimise) struct Bias {
    pub size: f64,
    pub gap: f64,
    /// The gap that the item may have.
    pub allowance: f64,
    /// From the plan to where the cut was taken.
    pub distance: f64,
}

fn first_width(has_atoms: bool) -> f64 {
    if has_atoms { FIRST_CENTRED_SMOOTHING } else { FIRST_SMOOTHING }
}

impl Smoothing {
    /// Returns whether the centres move in this step.
    pub fn begin_step(&mut self, saa: &SampleAverageProblem) -> bool {
        if self.roundings.is_empty() {
            self.roundings = saa.samples.iter().map(|sample| Rounding::new(first_width(sample.has_atoms))).collect();
        }
        self.steps += 1;
        self.steps_since_restart += 1;
        let recentres = self.steps.is_multiple_of(STEPS_PER_RECENTRING);
        if recentres {
            self.roundings.iter_mut().for_each(Rounding::recentre);
        }
        recentres
    }

    pub fn widen(&mut self) {
        self.steps_since_restart = 0;
        for rounding in &mut self.roundings {
            rounding.width = (rounding.width * WIDENING).min(first_width(rounding.has_centres()));
        }
    }

    /// If the bias keeps the item's gap open. Returns whether it did.
    pub fn narrow(&mut self, item: usize, sample: &Sample, bias: &Bias) -> bool {
        let Rounding { width, .. } = &mut self.roundings[item];
        let is_due = !sample.has_atoms || self.steps_since_restart.is_multiple_of(STEPS_PER_CENTRED_NARROWING);
        let blocks_proof =
            bias.size > MOST_BIAS_OF_ALLOWANCE * bias.allowance && bias.size > LEAST_BIAS_OF_GAP * bias.gap;
        // While the plan still moves, the cut lies above it for that reason too.
        let is_at_rest = bias.distance < *width * sample.typical.iter().copied().fold(1.0, f64::max);
        let narrows = is_due && blocks_proof && is_at_rest && *width > LEAST_SMOOTHING;
        if narrows {
            *width *= NARROWING;
        }
        narrows
    }
}
