//! Infinitesimal perturbation analysis (IPA): a sample's mean profit and its gradient from one simulation.

use super::cut::Cut;
use super::economics::Economics;
use super::rounding::{CENTRED, ROUNDED, Rounding, SHARP};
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
    pub fn tangent(&mut self, sample: &Sample, economics: &Economics, production: &[f64], cut: &mut Cut) {
        self.run::<SHARP>(sample, economics, production, &mut Rounding::new(0.0), cut);
    }

    /// As [`tangent`](Self::tangent), with rounded corners. The cut is still valid, but lies a little above the profit.
    pub fn rounded_tangent(
        &mut self,
        sample: &Sample,
        economics: &Economics,
        production: &[f64],
        rounding: &mut Rounding,
        cut: &mut Cut,
    ) {
        rounding.fit(sample, economics.unmet());
        let variant = if rounding.has_centres() { Self::run::<CENTRED> } else { Self::run::<ROUNDED> };
        variant(self, sample, economics, production, rounding, cut);
        rounding.is_due_to_recentre = false;
    }

    fn run<const CORNERS: u8>(
        &mut self,
        sample: &Sample,
        economics: &Economics,
        production: &[f64],
        rounding: &mut Rounding,
        cut: &mut Cut,
    ) {
        self.periods.resize(economics.periods(), Period::default());
        cut.slope.fill(0.0);
        cut.offset.fill(0.0);
        let tangent = match economics.unmet() {
            Unmet::Lost => lost_sales::tangent::<CORNERS>,
            Unmet::Backordered => backorders::tangent::<CORNERS>,
        };
        tangent(&mut self.periods, sample, economics, production, rounding, cut);
    }
}
