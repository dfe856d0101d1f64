//! Solver settings as the text of a cell.

use crate::numbers::{parse_percent, parse_share, parse_typed, read_typed};
use hedgeplan_core::scenario::{EngineChoice, Settings, StopRule};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Setting {
    Seed,
    Engine,
    FirstSample,
    MaxSample,
    Precision,
    Tolerance,
    MaxSteps,
    StopRule,
    DisTrustRegion,
    ScoringPaths,
    SafetyServiceLevel,
    SafetyCover,
}

impl Setting {
    /// Each with its name in a scenario's `settings`.
    pub const ALL: [(Setting, &'static str); 12] = [
        (Self::Seed, "seed"),
        (Self::Engine, "engine"),
        (Self::FirstSample, "first_sample"),
        (Self::MaxSample, "max_sample"),
        (Self::Precision, "precision"),
        (Self::Tolerance, "tolerance"),
        (Self::MaxSteps, "max_steps"),
        (Self::StopRule, "stop_rule"),
        (Self::DisTrustRegion, "dis_trust_region"),
        (Self::ScoringPaths, "scoring_paths"),
        (Self::SafetyServiceLevel, "safety_service_level"),
        (Self::SafetyCover, "safety_cover"),
    ];

    /// Empty where the default applies.
    pub fn text(self, settings: &Settings) -> String {
        let text = match self.slot(&mut settings.clone()) {
            Slot::Seed(value) => value.map(|value| value.to_string()),
            Slot::Count(value) => value.map(|value| value.to_string()),
            Slot::Number(value) => value.map(|value| value.to_string()),
            Slot::Engine(value) => name_in(&ENGINES, *value),
            Slot::StopRule(value) => name_in(&STOP_RULES, *value),
            Slot::Flag(value) => name_in(&FLAGS, *value),
        };
        text.unwrap_or_default()
    }

    /// Blank text changes nothing.
    pub fn write(self, settings: &mut Settings, text: &str) -> Result<(), String> {
        let text = text.trim();
        let whole = || {
            let typed = parse_typed(text).filter(|number| number.fract() == 0.0 && (0.0..1e15).contains(number));
            text.parse()
                .ok()
                .or(typed.map(|number| number as u64))
                .ok_or_else(|| format!("\"{text}\" is not a whole number of 0 or more"))
        };
        match self.slot(settings) {
            _ if text.is_empty() => {}
            Slot::Seed(value) => *value = Some(whole()?),
            Slot::Count(value) => *value = Some(whole()?.try_into().map_err(|_| format!("{text} is too large"))?),
            Slot::Number(value) => {
                *value = Some(
                    (if self == Self::SafetyServiceLevel { parse_share(text) } else { parse_percent(text) })
                        .map_or_else(|| read_typed(text), Ok)?,
                )
            }
            Slot::Engine(value) => *value = Some(named(&ENGINES, text)?),
            Slot::StopRule(value) => *value = Some(named(&STOP_RULES, text)?),
            Slot::Flag(value) => *value = Some(named(&FLAGS, text)?),
        }
        Ok(())
    }

    fn slot(self, settings: &mut Settings) -> Slot<'_> {
        match self {
            Self::Seed => Slot::Seed(&mut settings.seed),
            Self::Engine => Slot::Engine(&mut settings.engine),
            Self::FirstSample => Slot::Count(&mut settings.first_sample),
            Self::MaxSample => Slot::Count(&mut settings.max_sample),
            Self::Precision => Slot::Number(&mut settings.precision),
            Self::Tolerance => Slot::Number(&mut settings.tolerance),
            Self::MaxSteps => Slot::Count(&mut settings.max_steps),
            Self::StopRule => Slot::StopRule(&mut settings.stop_rule),
            Self::DisTrustRegion => Slot::Flag(&mut settings.dis_trust_region),
            Self::ScoringPaths => Slot::Count(&mut settings.scoring_paths),
            Self::SafetyServiceLevel => Slot::Number(&mut settings.safety_service_level),
            Self::SafetyCover => Slot::Number(&mut settings.safety_cover),
        }
    }
}

enum Slot<'a> {
    Seed(&'a mut Option<u64>),
    Count(&'a mut Option<u32>),
    Number(&'a mut Option<f64>),
    Engine(&'a mut Option<EngineChoice>),
    StopRule(&'a mut Option<StopRule>),
    Flag(&'a mut Option<bool>),
}

const ENGINES: [(&str, EngineChoice); 3] =
    [("auto", EngineChoice::Auto), ("cutting-plane", EngineChoice::CuttingPlane), ("gradient", EngineChoice::Gradient)];
const STOP_RULES: [(&str, StopRule); 2] = [("gap", StopRule::Gap), ("t-test", StopRule::TTest)];
const FLAGS: [(&str, bool); 2] = [("true", true), ("false", false)];

fn name_in<T: PartialEq>(names: &[(&str, T)], value: Option<T>) -> Option<String> {
    names.iter().find(|choice| Some(&choice.1) == value.as_ref()).map(|choice| choice.0.to_owned())
}

fn named<T: Copy>(names: &[(&str, T)], text: &str) -> Result<T, String> {
    let unknown =
        || format!("\"{text}\" is not one of {}", names.iter().map(|choice| choice.0).collect::<Vec<_>>().join(", "));
    names.iter().find(|choice| choice.0.eq_ignore_ascii_case(text)).map(|choice| choice.1).ok_or_else(unknown)
}
