//! Sixteen paths side by side: enough independent vectors to hide the latency of each operation.
//!
//! Every operation is written out four times, because the page is built for size and loops are not unrolled.

use std::ops::{Add, BitAnd, Mul, Sub};
use wide::f32x4;

pub(crate) const TILE_PATHS: usize = 16;

#[derive(Clone, Copy, Default)]
pub(crate) struct Tile(pub [f32x4; 4]);

/// What a tile can be combined with: another, or one vector for all four of its own.
pub(crate) trait Operand: Copy {
    fn spread(self) -> [f32x4; 4];
}

impl Operand for Tile {
    #[inline(always)]
    fn spread(self) -> [f32x4; 4] {
        self.0
    }
}

impl Operand for f32x4 {
    #[inline(always)]
    fn spread(self) -> [f32x4; 4] {
        [self, self, self, self]
    }
}

macro_rules! lane_by_lane {
    ($visibility:vis fn $name:ident($operand:ty) = $operation:path) => {
        #[inline(always)]
        $visibility fn $name(self, other: $operand) -> Tile {
            let (a, b) = (self.0, other.spread());
            Tile([$operation(a[0], b[0]), $operation(a[1], b[1]), $operation(a[2], b[2]), $operation(a[3], b[3])])
        }
    };
    ($($operator:ident::$name:ident),+) => {$(
        impl<Other: Operand> $operator<Other> for Tile {
            type Output = Tile;
            lane_by_lane!(fn $name(Other) = $operator::$name);
        }
    )+};
}

lane_by_lane!(Add::add, Sub::sub, Mul::mul, BitAnd::bitand);

impl Tile {
    lane_by_lane!(pub fn at_least(impl Operand) = f32x4::fast_max);
    lane_by_lane!(pub fn at_most(impl Operand) = f32x4::fast_min);
    lane_by_lane!(pub fn mask_above(impl Operand) = f32x4::simd_gt);

    #[inline(always)]
    pub fn of(lanes: f32x4) -> Self {
        Self(lanes.spread())
    }

    #[inline(always)]
    pub fn folded(self) -> f32x4 {
        (self.0[0] + self.0[1]) + (self.0[2] + self.0[3])
    }

    pub fn path(self, path: usize) -> f64 {
        f64::from(self.0[path / 4].to_array()[path % 4])
    }
}
