//! Small pieces of arithmetic.

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// To this many significant digits.
pub(crate) fn round_to_digits(value: f64, digits: i32) -> f64 {
    if value == 0.0 {
        return 0.0;
    }
    let decimals = digits - 1 - libm::log10(value.abs()).floor() as i32;
    // Whole powers of ten are exact where their reciprocals are not.
    let power = libm::pow(10.0, f64::from(decimals.abs()));
    if decimals >= 0 { (value * power).round() / power } else { (value / power).round() * power }
}

/// As `max(0.0)` for any number, but one instruction in wasm, which matters in inner loops.
#[inline(always)]
pub(crate) fn positive_part(value: f64) -> f64 {
    if value > 0.0 { value } else { 0.0 }
}

/// Entry by entry. `sums` may start empty.
pub(crate) fn add_to(sums: &mut Vec<f64>, values: &[f64]) {
    sums.resize(values.len(), 0.0);
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
}
