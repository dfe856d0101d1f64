//! Sliding sums of products, sixteen at a time.

use super::lanes::{TILE_PATHS as WIDTH, Tile};
use wide::f32x4;

/// Scratch space.
#[derive(Default)]
pub(crate) struct Convolver {
    padded: Vec<f32>,
}

impl Convolver {
    /// `out[j] = Σ taps[k] values[j - k]`, for the first `length` of them. The taps are given last first.
    pub fn convolve(&mut self, values: &[f32], reversed_taps: &[f32], length: usize, out: &mut Vec<f32>) {
        let taps = &reversed_taps[reversed_taps.len().saturating_sub(length)..];
        self.slide(values, taps, taps.len().saturating_sub(1), length, out);
    }

    /// `out[j] = Σ taps[k] values[j + k]`, for the first `length` of them.
    pub fn correlate(&mut self, values: &[f32], taps: &[f32], length: usize, out: &mut Vec<f32>) {
        self.slide(values, taps, 0, length, out);
    }

    /// `out[j] = Σ taps[k] values[j + k - lag]`, where values beyond either end are 0.
    #[inline(never)]
    fn slide(&mut self, values: &[f32], taps: &[f32], lag: usize, length: usize, out: &mut Vec<f32>) {
        self.padded.resize(WIDTH, 0.0);
        self.padded.extend_from_slice(values);
        self.padded.extend_from_slice(&[0.0; WIDTH]);
        out.clear();
        for start in (0..length).step_by(WIDTH) {
            // Earlier taps would meet only the zeros before the values, and the windows end with those after them.
            let first_tap = lag.saturating_sub(start + WIDTH);
            let windows = self.padded.get(start + first_tap + WIDTH - lag..).unwrap_or_default().windows(WIDTH);
            let mut sums = Tile::default();
            for (window, &tap) in windows.zip(&taps[first_tap..]) {
                let lanes = window.as_chunks().0;
                sums = sums + Tile(std::array::from_fn(|k| f32x4::from_array(lanes[k]))) * f32x4::splat(tap);
            }
            out.extend_from_slice(sums.0.map(f32x4::to_array).as_flattened());
        }
        out.truncate(length);
    }
}

#[test]
fn sliding_sums_are_those_of_the_definition() {
    let series = |length: usize| Vec::from_iter((0..length).map(|k| (k * k % 7 + 1) as f32));
    for (values, taps, length) in [(1, 1, 1), (5, 40, 60), (40, 5, 30), (33, 70, 20), (17, 18, 0), (0, 3, 4)] {
        let (values, taps, mut out) = (series(values), series(taps), Vec::new());
        let sums = |index: fn(usize, usize) -> usize| {
            let term = |j: usize, k: usize| taps[k] * values.get(index(j, k)).unwrap_or(&0.0);
            Vec::from_iter((0..length).map(|j| (0..taps.len()).map(|k| term(j, k)).sum::<f32>()))
        };
        Convolver::default().convolve(&values, &Vec::from_iter(taps.iter().copied().rev()), length, &mut out);
        assert_eq!(out, sums(usize::wrapping_sub));
        Convolver::default().correlate(&values, &taps, length, &mut out);
        assert_eq!(out, sums(usize::wrapping_add));
    }
}
