//! The kinds of demand, and the figures that each takes.

use super::figure::Figure;
use serde::{Deserialize, Serialize};

/// The ways to state demand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Kind {
    LogNormal,
    /// Three values, with the chances in [`THREE_CASE_WEIGHTS`].
    ThreeCases,
    Normal,
    Gamma,
    Poisson,
    List,
    /// Of a component, or a product that is sold only against firm orders.
    None,
}

/// Swanson's rule: these weights keep the mean about right when low and high are the 1-in-10 cases.
pub const THREE_CASE_WEIGHTS: [f64; 3] = [0.3, 0.4, 0.3];

impl Kind {
    pub const ALL: [Kind; 7] =
        [Self::LogNormal, Self::ThreeCases, Self::Normal, Self::Gamma, Self::Poisson, Self::List, Self::None];

    /// In the order of [`ALL`](Self::ALL). Stored drafts hold these texts.
    pub const TITLES: [&'static str; 7] =
        ["Log-normal", "Low / likely / high", "Normal", "Gamma", "Poisson", "List of values", "No demand"];

    pub fn title(self) -> &'static str {
        Self::TITLES[self as usize]
    }

    pub fn parse(text: &str) -> Option<Self> {
        // A keystroke asks every product for its kind several times, and nearly all hold a title as it stands.
        if let Some(position) = Self::TITLES.iter().position(|title| *title == text) {
            return Some(Self::ALL[position]);
        }
        let letters =
            |text: &str| text.chars().filter(|c| c.is_ascii_alphabetic()).collect::<String>().to_ascii_lowercase();
        match letters(text).as_str() {
            "" if text.trim().is_empty() => Some(Self::LogNormal),
            "discrete" => Some(Self::List),
            "none" => Some(Self::None),
            typed => Self::ALL.into_iter().find(|kind| letters(kind.title()) == typed),
        }
    }

    pub(crate) fn takes(self, figure: Figure) -> bool {
        match figure {
            Figure::Forecast => !matches!(self, Self::List | Self::None),
            Figure::Spread => matches!(self, Self::LogNormal | Self::Normal | Self::Gamma),
            Figure::Low | Figure::High => self == Self::ThreeCases,
            Figure::Values | Figure::Chances | Figure::ListMean => self == Self::List,
            _ => true,
        }
    }
}
