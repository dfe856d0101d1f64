//! Tables whose columns are machines or periods, and so do not say what their figures are.

use crate::table::Region;
use crate::words::{Heading, LotHeading};
use hedgeplan_import::Purpose;

/// The table's corner or else the file's name, if it says that all the figures are of this kind.
pub(crate) fn titled(region: &Region, purpose: &Purpose, kind: LotHeading) -> Option<Heading> {
    let file = purpose.file_name.rsplit(['/', '\\']).next().unwrap_or_default();
    let titles =
        [region.heading(region.columns[0]).clone(), Heading::new(file.rsplit_once('.').map_or(file, |own| own.0))];
    // A file that is just called "setup" may be the set-up of the plant.
    titles
        .into_iter()
        .find(|own| own.about_lots() == Some(kind) && own.plain() != "setup" && !own.has_any(&["run", "routing"]))
}
