//! How a sheet looks: its hidden rows, merged cells and number formats. Calamine gives the cells' values but little
//! of this, so each kind of workbook gets a second, shallow pass.

mod binary;
mod ods;
mod sheet;
mod xls;
mod xlsb;
mod xlsx;
mod xml;

pub(super) use ods::of_ods;
pub(super) use sheet::Look;
pub(super) use xls::{of_xls, xls_records};
pub(super) use xlsb::of_xlsb;
pub(super) use xlsx::of_xlsx;
