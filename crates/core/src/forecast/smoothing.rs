//! Exponential smoothing of a level, a damped trend, or intermittent demand's chance and size.

/// Ahead, a trend fades by this factor in each period (Gardner and McKenzie). In the past it is followed as it was.
pub(super) const DAMPING: f64 = 0.9;
/// A closed season still counts this much, so that sales in it are not ignored for ever.
const LEAST_WEIGHT: f64 = 0.02;
/// A line through fewer periods is only noise.
const FEWEST_FOR_A_TREND: f64 = 4.0;
/// Sizes are seen seldom, and change slowly.
const SIZE_RATE: f64 = 0.15;

/// Each figure is a rate: the share of an error that is taken up.
#[derive(Clone, Copy)]
pub(super) enum Smoother {
    Level(f64),
    /// The level's, and the share of that which goes to the trend.
    Trend(f64, f64),
    /// The chance's. It is updated in every period, and so decays when sales stop (Teunter, Syntetos and Babai).
    Intermittent(f64),
}

/// Rates are not fitted, which short histories would get wrong. These span the useful range, and are combined.
pub(super) const FOR_REGULAR_DEMAND: [Smoother; 7] = {
    use Smoother::*;
    [Level(0.05), Level(0.15), Level(0.3), Level(0.55), Level(0.9), Trend(0.2, 0.15), Trend(0.6, 0.3)]
};
pub(super) const FOR_INTERMITTENT_DEMAND: [Smoother; 5] = {
    use Smoother::*;
    [Intermittent(0.05), Intermittent(0.1), Intermittent(0.2), Level(0.15), Level(0.35)]
};

/// Without the season.
#[derive(Clone, Copy, Default)]
pub(super) struct Projection {
    pub level: f64,
    pub trend: f64,
}

impl Projection {
    /// `reach` is the sum of the damping's powers up to the lead. A fall slows as it nears zero, and never gets there.
    pub fn at(self, reach: f64) -> f64 {
        match reach * self.trend {
            rise if rise >= 0.0 => self.level + rise,
            fall => self.level * self.level / (self.level - fall),
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct State {
    pub projection: Projection,
    chance: f64,
    size: f64,
    /// Of all periods so far, and of those with a sale.
    weight: f64,
    weight_of_sales: f64,
}

impl State {
    /// A period counts by its seasonal factor: a peak says much about the level, and a closed season nothing. The first
    /// periods are simply averaged, so that no starting value has to be guessed.
    pub fn observe(&mut self, smoother: Smoother, demand: f64, factor: f64) {
        let weight = factor.max(LEAST_WEIGHT);
        self.weight += weight;
        let expected = self.projection.at(1.0);
        let (error, at_first) = ((demand - expected * factor) / weight, weight / self.weight);
        let weighted = |rate: f64| rate * weight / (1.0 - rate + rate * weight);
        match smoother {
            Smoother::Level(rate) => self.projection.level = expected + weighted(rate).max(at_first) * error,
            Smoother::Trend(..) if self.weight < FEWEST_FOR_A_TREND => {
                self.projection.level = expected + at_first * error
            }
            Smoother::Trend(rate, share) => {
                // These early rates give the least-squares line through the periods so far.
                let pairs = self.weight * (self.weight + 1.0);
                let (rate, trend_rate) = (rate.max((4.0 * self.weight - 2.0) / pairs), (rate * share).max(6.0 / pairs));
                let step = weighted(rate).max(at_first) * error;
                self.projection =
                    Projection { level: expected + step, trend: self.projection.trend + step * trend_rate / rate };
            }
            Smoother::Intermittent(rate) => {
                self.chance += weighted(rate).max(at_first) * (f64::from(demand > 0.0) - self.chance);
                if demand > 0.0 {
                    self.weight_of_sales += weight;
                    self.size += weighted(SIZE_RATE).max(weight / self.weight_of_sales) * (demand / weight - self.size);
                }
                self.projection.level = self.chance * self.size;
            }
        }
        self.projection.level = self.projection.level.max(0.0);
    }
}
