//! A whole plant from many tables, in whatever order they come, and again from next week's.

mod account;
mod loading;
mod masters;
mod sales;
mod snapshots;
mod tables;

use hedgeplan_editor::draft::Draft;
use hedgeplan_import::{Answers, Contents, File, Loaded};
use loading::Loading;

/// After the masters have said which products there are. Each kind needs only those before it: sales say which products
/// are wanted and what the periods are, and a cost or a lead time depends on whether its product is made.
#[rustfmt::skip]
const AFTER_SALES: [Contents; 8] = [
    Contents::Forecast, Contents::FirmOrders, Contents::Machines, Contents::Bill, Contents::Routing, Contents::Products,
    Contents::Stock, Contents::Receipts,
];

/// Reads every table of these files into a draft, or into a new plant. Nothing is applied while any has a question.
pub fn load(files: &[File], answers: &Answers, into: Option<&Draft>) -> Loaded {
    let mut loading = Loading::new(answers, into);
    let mut tables = tables::open(files, answers, &loading.sources);
    loading.recognise(&mut tables);
    loading.list_products(&mut tables);
    loading.recognise(&mut tables);
    loading.read_histories(&mut tables);
    for contents in AFTER_SALES {
        loading.read_all(contents, &mut tables);
    }
    loading.ask_about_the_rest(&mut tables);
    loading.take_snapshots(&mut tables);
    loading.finish(tables)
}
