//! One product's profit near its latest supply, as a parabola in each period's supply so far.
//!
//! One curvature for all periods would be the last one's, where running out loses a whole margin. Earlier, it only
//! delays a sale, and steps can be many times longer.

use crate::math::lp::Parabola;
use crate::model::Product;

/// Steps that lengthen wherever profit is flat can overshoot its next corner for ever. So a curvature fades only by this
/// factor in each step.
const FADING: f64 = 0.7;
/// It is this many times what was seen, since the other periods move too. At 0.6, steps diverge.
const CAUTION: f64 = 1.5;
/// One step moves a supply by about this share of the spread of all demand so far, at the most,
const REACH_IN_SPREADS: f64 = 0.3;
/// and within these shares of mean demand.
const REACH_LIMITS: (f64, f64) = (0.02, 1.0);
/// The kernel sees supply in f32, so a slope can change for a move of only this much.
const UNSEEN_MOVE: f64 = 1e-6;
/// A curvature that holds a supply where it is, whatever prices do.
const RIGID: f64 = 1e4;

/// Its lists are by period, in the item's units.
#[derive(Clone)]
pub(super) struct SupplyModel {
    pub parabolas: Vec<Parabola>,
    reach: Vec<f64>,
    /// Whether their slopes are of the same function as the next will be.
    is_comparable: bool,
    /// So many first parabolas stay as they are.
    held_periods: usize,
}

impl SupplyModel {
    pub fn new(product: &Product, unit: f64) -> Self {
        let reach = |variance: &mut f64, t: usize| {
            *variance += product.demand(t).sd() * product.demand(t).sd();
            Some((REACH_IN_SPREADS * variance.sqrt() / unit).clamp(REACH_LIMITS.0, REACH_LIMITS.1))
        };
        let reach = Vec::from_iter((0..product.margin.len()).scan(0.0, reach));
        let parabolas = vec![Parabola { centre: 0.0, slope: 0.0, curvature: 1.0 }; reach.len()];
        Self { parabolas, reach, is_comparable: false, held_periods: 0 }
    }

    /// `slope` is by each period's own production, and `charge` is what the rows ask for a unit of its supply.
    pub fn observe(&mut self, supply: &[f64], slope: &[f64], charge: impl Fn(usize) -> f64) {
        let distance = self.distance_to(supply) + UNSEEN_MOVE;
        for (t, parabola) in self.parabolas.iter_mut().enumerate().skip(self.held_periods) {
            let slope = slope[t] - slope.get(t + 1).unwrap_or(&0.0);
            let seen = if self.is_comparable { CAUTION * (slope - parabola.slope).abs() / distance } else { 0.0 };
            let within_reach = (slope - charge(t)).abs() / self.reach[t];
            *parabola = Parabola {
                centre: supply[t],
                slope,
                curvature: (FADING * parabola.curvature).max(seen).max(within_reach),
            };
        }
        self.is_comparable = true;
    }

    /// How far a supply is from where the last gradient was taken.
    pub fn distance_to(&self, supply: &[f64]) -> f64 {
        let moves = self.parabolas.iter().zip(supply).map(|(parabola, supply)| (supply - parabola.centre).abs());
        moves.skip(self.held_periods).fold(0.0, f64::max)
    }

    /// For when the function itself has changed, so that the last gradient says nothing about curvature.
    pub fn forget_gradient(&mut self) {
        self.is_comparable = false;
    }

    /// In as many first periods as this has.
    pub fn hold_at(&mut self, supply: &[f64]) {
        self.held_periods = supply.len();
        for (parabola, supply) in self.parabolas.iter_mut().zip(supply) {
            *parabola = Parabola { centre: *supply, curvature: RIGID, ..*parabola };
        }
    }
}
