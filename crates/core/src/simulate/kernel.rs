//! Infinitesimal perturbation analysis (IPA): a sample's mean profit and its gradient from one simulation.

use super::cut::Cut;
use super::economics::Economics;
use super::scratch::Period;
use super::{backorders, lost_sales};
use crate::demand::Sample;
use crate::model::Unmet;

/// Scratch space, kept between calls because small problems would otherwise mostly allocate.
#[derive(Default)]
pub(crate) struct Kernel {
    periods: Vec<Period>,
}

impl Kernel {
    /// Simulates every path and writes the tangent at `production`; `cut.at(production)` is the mean profit.
    ///
    /// With `smoothing` above 0, the corner between running out and having stock left is rounded over that
    /// share of typical demand. The cut is then still valid, but lies a little above the profit.
    pub fn tangent(
        &mut self,
        sample: &Sample,
        economics: &Economics,
        production: &[f64],
        smoothing: f64,
        cut: &mut Cut,
    ) {
        self.periods.resize(economics.periods(), Period::default());
        cut.slope.fill(0.0);
        cut.offset.fill(0.0);
        let variant = match (economics.unmet(), smoothing > 0.0) {
            (Unmet::Lost, false) => lost_sales::tangent::<false, false>,
            (Unmet::Lost, true) if sample.has_zeros => lost_sales::tangent::<true, true>,
            (Unmet::Lost, true) => lost_sales::tangent::<true, false>,
            (Unmet::Backordered, false) => backorders::tangent::<false>,
            (Unmet::Backordered, true) => backorders::tangent::<true>,
        };
        variant(&mut self.periods, sample, economics, production, smoothing, cut);
    }
}
