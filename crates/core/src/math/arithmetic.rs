//! Small pieces of arithmetic.

/// A change of units leaves noise in this many of a number's last bits, which could tip a tie between plans.
const NOISY_BITS: u32 = 12;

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

/// The same for any units that the value was worked out in.
pub(crate) fn without_noise(value: f64) -> f64 {
    f64::from_bits((value.to_bits() + (1 << (NOISY_BITS - 1))) & !((1 << NOISY_BITS) - 1))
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
