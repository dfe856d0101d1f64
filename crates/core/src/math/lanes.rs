//! SIMD lanes, so that one instruction works on several paths of demand.

use std::array;
use std::ops::{Add, BitAnd, Mul, Sub};
use wide::{f32x4, f64x2};

/// A quantity on one path, or on several at once.
pub(crate) trait Amount: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    /// The same value on every path.
    fn splat(value: f64) -> Self;
    fn least(self, other: Self) -> Self;
    fn greatest(self, other: Self) -> Self;
}

macro_rules! impl_amount {
    ($type:ty: $splat:expr, $least:path, $greatest:path) => {
        impl Amount for $type {
            #[inline(always)]
            fn splat(value: f64) -> Self {
                $splat(value)
            }

            #[inline(always)]
            fn least(self, other: Self) -> Self {
                $least(self, other)
            }

            #[inline(always)]
            fn greatest(self, other: Self) -> Self {
                $greatest(self, other)
            }
        }
    };
}

/// `f64::min` and `max` allow for NaN, which in wasm takes a call.
fn lesser(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

fn greater(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

impl_amount!(f64: f64::from, lesser, greater);
impl_amount!(f64x2: f64x2::splat, f64x2::fast_min, f64x2::fast_max);
impl_amount!(f32x4: |value| f32x4::splat(value as f32), f32x4::fast_min, f32x4::fast_max);
impl_amount!(Tile: |value| Tile::of(f32x4::splat(value as f32)), Tile::at_most, Tile::at_least);

pub(crate) const TILE_PATHS: usize = 16;

/// Sixteen paths side by side: enough independent vectors to hide the latency of each operation.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tile(pub [f32x4; 4]);

impl From<f32x4> for Tile {
    #[inline(always)]
    fn from(lanes: f32x4) -> Self {
        Self::of(lanes)
    }
}

impl Tile {
    #[inline(always)]
    pub fn of(lanes: f32x4) -> Self {
        Self([lanes; 4])
    }

    #[inline(always)]
    fn zip_with(self, other: Self, operation: impl Fn(f32x4, f32x4) -> f32x4) -> Self {
        Self(array::from_fn(|k| operation(self.0[k], other.0[k])))
    }

    #[inline(always)]
    pub fn at_least(self, other: impl Into<Self>) -> Self {
        self.zip_with(other.into(), f32x4::fast_max)
    }

    #[inline(always)]
    pub fn at_most(self, other: impl Into<Self>) -> Self {
        self.zip_with(other.into(), f32x4::fast_min)
    }

    /// All bits set on the paths where this is above `other`, and none elsewhere.
    #[inline(always)]
    pub fn mask_above(self, other: impl Into<Self>) -> Self {
        self.zip_with(other.into(), f32x4::simd_gt)
    }

    /// The sum of its four vectors.
    #[inline(always)]
    pub fn folded(self) -> f32x4 {
        (self.0[0] + self.0[1]) + (self.0[2] + self.0[3])
    }

    pub fn path(self, path: usize) -> f64 {
        f64::from(self.0[path / 4].to_array()[path % 4])
    }
}

macro_rules! impl_operators {
    ($($operator:ident::$name:ident),+) => {$(
        impl<Other: Into<Tile>> $operator<Other> for Tile {
            type Output = Tile;

            #[inline(always)]
            fn $name(self, other: Other) -> Tile {
                self.zip_with(other.into(), $operator::$name)
            }
        }
    )+};
}

impl_operators!(Add::add, Sub::sub, Mul::mul, BitAnd::bitand);

/// In double precision and a fixed order.
#[inline(always)]
pub(crate) fn lane_sum(lanes: f32x4) -> f64 {
    let [a, b, c, d] = lanes.to_array();
    (f64::from(a) + f64::from(b)) + (f64::from(c) + f64::from(d))
}
