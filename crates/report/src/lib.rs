//! Results for people: figures, tables and sentences, shared by the page, the command and workbooks.
//!
//! It serves those alone, and may change in any release.

#![doc(hidden)]

pub mod arrange;
pub mod attention;
pub mod baker;
pub mod claims;
pub mod csv_file;
pub mod figures;
pub mod forecasts;
mod guards;
pub mod lots;
pub mod orders;
pub mod outlook;
pub mod pace;
mod periods;
pub mod prose;
pub mod reliability;
pub mod reminders;
pub mod replay;
pub mod risks;
pub mod stages;
pub mod table;
pub mod tables;
pub mod what_if;
