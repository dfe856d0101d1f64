//! What the cells of a draft can stand for.

use super::setting::Setting;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Figure {
    Name,
    /// A period's name.
    Label,
    Ratio,
    Kind,
    /// The mean, or the likely value between low and high.
    Forecast,
    /// A standard deviation in units, or as a percentage of the forecast.
    Spread,
    Low,
    High,
    Values,
    Chances,
    Margin,
    Holding,
    Stock,
    EndValue,
    Backorder,
    FillTarget,
    Capacity,
    Cost,
    /// By the machine's position.
    Usage(usize),
    Own(usize),
    Setting(Setting),
    /// A mean that a list of values is scaled to.
    ListMean,
    Persistence,
    Togetherness,
    /// The plant's or a product's history as JSON, less what has a figure of its own. It has no cell.
    History,
    /// What Forecast and Spread were computed as. They are figures so that they follow edits of the periods.
    ComputedForecast,
    ComputedSpread,
}

impl Figure {
    pub fn title(self) -> &'static str {
        match self {
            Self::Name => "Name",
            Self::Label => "Period",
            Self::Ratio => "Margin-to-holding ratio",
            Self::Kind => "Demand type",
            Self::Forecast | Self::ListMean => "Forecast",
            Self::Spread => "Spread",
            Self::Low => "Low",
            Self::High => "High",
            Self::Values => "Possible values",
            Self::Chances => "Their weights",
            Self::Margin => "Margin",
            Self::Holding => "Holding cost",
            Self::Stock => "Opening stock",
            Self::EndValue => "End value",
            Self::Backorder => "Backorder cost",
            Self::FillTarget => "Fill-rate target",
            Self::Capacity => "Capacity",
            Self::Cost => "Cost per unit used",
            Self::Usage(_) => "Usage",
            Self::Own(_) => "Own plan",
            Self::Setting(Setting::SafetyServiceLevel) => "Service level",
            Self::Setting(Setting::SafetyCover) => "Periods of cover",
            Self::Setting(_) => "Advanced setting",
            Self::Persistence => "Surprises that last",
            Self::Togetherness => "Surprises that products share",
            Self::History | Self::ComputedForecast | Self::ComputedSpread => "Sales history",
        }
    }

    /// What else a pasted column of it may be headed.
    pub(super) fn other_titles(self) -> &'static [&'static str] {
        match self {
            Self::Forecast => &["forecast or likely", "likely", "mean", "demand"],
            Self::Spread => &["sd", "standard deviation", "std dev"],
            Self::Margin => &["unit margin", "margin per unit", "contribution", "profit"],
            Self::Holding => &["holding", "carrying cost"],
            Self::Stock => &["stock", "initial stock", "on hand", "inventory"],
            Self::EndValue => &["salvage", "salvage value"],
            Self::FillTarget => &["fill rate", "fill rate target"],
            Self::Capacity => &["hours", "maximum", "available hours"],
            Self::Cost => &["cost", "cost per hour"],
            _ => &[],
        }
    }

    /// Whether its cells hold numbers, whose decimal mark follows the user's language.
    pub fn holds_numbers(self) -> bool {
        !matches!(self, Self::Name | Self::Label | Self::Kind)
    }

    pub fn varies_by_period(self) -> bool {
        use Figure::*;
        matches!(
            self,
            Forecast
                | Spread
                | Low
                | High
                | Values
                | Chances
                | Margin
                | Holding
                | Backorder
                | Capacity
                | Cost
                | Own(_)
                | ListMean
                | ComputedForecast
                | ComputedSpread
        )
    }
}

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
}

/// Swanson's rule: these weights keep the mean about right when low and high are the 1-in-10 cases.
pub const THREE_CASE_WEIGHTS: [f64; 3] = [0.3, 0.4, 0.3];

impl Kind {
    pub const ALL: [Kind; 6] =
        [Self::LogNormal, Self::ThreeCases, Self::Normal, Self::Gamma, Self::Poisson, Self::List];

    /// In the order of [`ALL`](Self::ALL). Stored drafts hold these texts.
    pub const TITLES: [&'static str; 6] =
        ["Log-normal", "Low / likely / high", "Normal", "Gamma", "Poisson", "List of values"];

    pub fn title(self) -> &'static str {
        Self::TITLES[self as usize]
    }

    pub fn parse(text: &str) -> Option<Self> {
        let letters =
            |text: &str| text.chars().filter(|c| c.is_ascii_alphabetic()).collect::<String>().to_ascii_lowercase();
        match letters(text).as_str() {
            "" if text.trim().is_empty() => Some(Self::LogNormal),
            "discrete" => Some(Self::List),
            typed => Self::ALL.into_iter().find(|kind| letters(kind.title()) == typed),
        }
    }

    pub(super) fn takes(self, figure: Figure) -> bool {
        match figure {
            Figure::Forecast => self != Self::List,
            Figure::Spread => matches!(self, Self::LogNormal | Self::Normal | Self::Gamma),
            Figure::Low | Figure::High => self == Self::ThreeCases,
            Figure::Values | Figure::Chances | Figure::ListMean => self == Self::List,
            _ => true,
        }
    }
}
