//! What a file's name, or a table's corner, says that the table is about.

use crate::table::Region;
use crate::words::{Heading, LotHeading};
use hedgeplan_import::{Purpose, base_name};

/// The table's corner or else the file's name, if it says that all the figures are of this kind.
pub(super) fn titled(region: &Region, purpose: &Purpose, kind: LotHeading) -> Option<Heading> {
    let file = base_name(&purpose.file_name);
    let titles =
        [region.heading(region.columns[0]).clone(), Heading::new(file.rsplit_once('.').map_or(file, |own| own.0))];
    // A file that is just called "setup" may be the set-up of the plant.
    titles
        .into_iter()
        .find(|own| own.about_lots() == Some(kind) && own.plain() != "setup" && !own.has_any(&["run", "routing"]))
}

/// Of the file's own name and its sheet's, since a folder may be called anything, and with "orders" in the singular.
pub(super) fn title(purpose: &Purpose) -> Heading {
    let name = base_name(&purpose.file_name);
    Heading::new(&name.replace("POs", "PO").replace("rders", "rder").replace("RDERS", "RDER").replace(['(', '['], " "))
}
