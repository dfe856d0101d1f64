//! What a table is, and what each of its columns is for. Every column is scored for every role, by its heading and
//! by its cells. The best one wins, and a tie becomes a question.

mod bill;
mod bill_names;
mod contents;
mod date;
mod figures;
mod keys;
mod layout;
mod naming;
mod open_orders;
mod order_signs;
mod product;
mod quantity;
mod scores;
mod subject;
mod value_columns;

pub(crate) use bill::BillColumns;
pub(crate) use contents::recognise_contents;
pub(crate) use date::{date_column, date_columns, date_texts, year_column};
pub(crate) use figures::{FigureColumn, MACHINE_FIGURES, PRODUCT_FIGURES, claim_figures, label_headed};
pub(crate) use keys::holds_known_names;
pub(crate) use layout::recognise_layout;
pub(crate) use naming::{check_chosen_columns, column_named};
pub(crate) use open_orders::{OpenQuantity, due_columns, plain_date_column, status_columns};
pub(crate) use product::{known_name_column, name_column, product_column};
pub(crate) use quantity::{choose_measure, quantity_column};
pub(crate) use subject::titled;
pub(crate) use value_columns::{period_columns, value_columns};
