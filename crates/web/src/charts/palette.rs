//! One colour and one marker for each method, after Okabe and Ito's colour-blind-safe set.

use super::Ink;
use hedgeplan_core::Method;
use plotters::style::RGBColor;

#[derive(Clone, Copy)]
pub(super) struct Palette {
    pub is_dark: bool,
}

impl Palette {
    fn pick(self, light: u32, dark: u32) -> RGBColor {
        let [_, red, green, blue] = if self.is_dark { dark } else { light }.to_be_bytes();
        RGBColor(red, green, blue)
    }

    pub fn paper(self) -> RGBColor {
        self.pick(0xffffff, 0x1a2029)
    }

    pub fn rule(self) -> RGBColor {
        self.pick(0xe4e8ec, 0x2f3844)
    }

    pub fn text(self) -> RGBColor {
        self.pick(0x525d6b, 0xa7b2c0)
    }

    pub fn ink(self, ink: Ink) -> RGBColor {
        match ink {
            Ink::Method(Method::Det) => self.pick(0xd55e00, 0xf0883e),
            Ink::Method(Method::Sbo) => self.pick(0x0072b2, 0x56b4e9),
            Ink::Method(Method::Dis) => self.pick(0x009e73, 0x3ecf9f),
            Ink::Method(Method::Safety) => self.pick(0xb8508a, 0xe08fbd),
            Ink::Method(Method::Target) => self.pick(0xb07d00, 0xf0e442),
            Ink::Method(_) | Ink::Strong => self.pick(0x1b2430, 0xe8edf3),
            Ink::Neutral => self.pick(0x75808e, 0x8c98a8),
            Ink::Alert => self.pick(0xb3261e, 0xff8f87),
        }
    }
}

/// The corners of a marker that fits a circle of radius 1.
pub(super) fn marker_outline(ink: Ink) -> Vec<(f64, f64)> {
    let polygon = |corners: u32, turn: f64, size: f64| {
        let corner = |k: u32| (std::f64::consts::TAU * (f64::from(k) / f64::from(corners) + turn)).sin_cos();
        (0..corners).map(corner).map(|(sin, cos)| (size * sin, -size * cos)).collect()
    };
    match ink {
        Ink::Method(Method::Det) => polygon(4, 0.125, 1.1),
        Ink::Method(Method::Dis) => polygon(3, 0.0, 1.25),
        Ink::Method(Method::Safety) => polygon(4, 0.0, 1.2),
        Ink::Method(Method::Target) => polygon(3, 0.5, 1.25),
        Ink::Method(Method::Own) => polygon(5, 0.0, 1.1),
        _ => polygon(16, 0.0, 0.9),
    }
}
