//! The box around the best plan, within which the cuts are trusted.

/// Radii are in mean period demands.
pub(super) const FIRST_RADIUS: f64 = 0.25;
/// A smaller box would crawl wherever the cuts are already good.
const SMALLEST_RADIUS: f64 = 0.03;
/// The box shrinks when less than this share of the predicted gain arrives,
const POOR_AGREEMENT: f64 = 0.25;
/// and grows when more than this does.
const GOOD_AGREEMENT: f64 = 0.75;

/// The paper's rule, on the ratio of actual to predicted gain for the whole plant.
pub(super) fn resized(radius: f64, gain: f64, predicted: f64) -> f64 {
    if gain < POOR_AGREEMENT * predicted {
        (radius / 4.0).max(SMALLEST_RADIUS)
    } else if gain > GOOD_AGREEMENT * predicted {
        radius * 2.0
    } else {
        radius
    }
}
