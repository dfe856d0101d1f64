//! One colour and one marker for each method, after Okabe and Ito's colour-blind-safe set.

use super::chart::Ink;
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

impl Ink {
    /// As a colour for a style sheet.
    pub fn css(self, is_dark: bool) -> String {
        let RGBColor(red, green, blue) = Palette { is_dark }.ink(self);
        format!("rgb({red} {green} {blue})")
    }
}

/// The corners of a marker that fits a circle of radius 1.
pub(super) fn marker_outline(ink: Ink) -> &'static [(f64, f64)] {
    match ink {
        Ink::Method(Method::Det) => &[(-0.8, -0.8), (0.8, -0.8), (0.8, 0.8), (-0.8, 0.8)],
        Ink::Method(Method::Dis) => &[(0.0, -1.25), (1.1, 0.65), (-1.1, 0.65)],
        Ink::Method(Method::Safety) => &[(0.0, -1.2), (1.2, 0.0), (0.0, 1.2), (-1.2, 0.0)],
        Ink::Method(Method::Target) => &[(0.0, 1.25), (1.1, -0.65), (-1.1, -0.65)],
        Ink::Method(Method::Own) => &[(0.0, -1.1), (1.05, -0.35), (0.65, 0.9), (-0.65, 0.9), (-1.05, -0.35)],
        _ => &[
            (0.38, -0.9),
            (0.9, -0.38),
            (0.9, 0.38),
            (0.38, 0.9),
            (-0.38, 0.9),
            (-0.9, 0.38),
            (-0.9, -0.38),
            (-0.38, -0.9),
        ],
    }
}
