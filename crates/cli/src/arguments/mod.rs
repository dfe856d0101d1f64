//! The command line. Doc comments in this folder are the `--help` text.

mod commands;
mod common;
mod histories;
mod tables;

pub use commands::{Cli, Command, Solve, WrongForecast};
pub use common::{Format, Methods, Source, StudyOptions};
pub use histories::*;
pub use tables::{ContentsName, Fit, ForTable, Import, Lines, Load, NewScenario, Reading, TableFlags, WeekNumbers};
