//! Whatever stands in a cell of a bill, a routing or a list of orders, reading ends in a result or a refusal.

#[allow(dead_code, reason = "each test file uses its own share of these")]
#[path = "common/importing.rs"]
mod importing;

use hedgeplan_import::Contents;
use importing::*;
use rand::{RngExt, SeedableRng};

const FILES: [(Contents, &str); 7] = [
    (Contents::Bill, "Parent,Component,Qty,Base qty,Scrap\nBike,Tube,3,1,5\n,Bolt,8,,\nCart,Bolt,4,2,0"),
    (Contents::Bill, "Parent,Level,Component,Extended qty\nBike,1,Wheel,2\nWheel,2,Bolt,6\nBike,1,Tube,5"),
    (Contents::Routing, "Item,Op,Machine,Time,Unit,Base qty\nBike,10,Saw,1,min,1\n,20,Bench,2,h,10"),
    (Contents::Receipts, "PO,Item,Due date,Qty,Received,Status\n1,Tube,2027-01-20,6,1,Open\n,Bolt,2027-02-20,4,,"),
    (Contents::FirmOrders, "Item,Past due,2027-01,2027-02\nBike,1,2,3\nCart,0,,4"),
    (Contents::Products, "Item,Lead time (days),Yield,Unit cost,Price unit\nTube,14,95,3,1\nBike,2W,0.9,80,100"),
    (Contents::Machines, "Machine,Capacity,Cost,Overtime,Overtime rate\nSaw,80,40,8,60\nBench,80,20,10%,1.5"),
];
#[rustfmt::skip]
const CELLS: [&str; 22] = [
    "", "", "0", "-1", "1e300", "1e-300", "-", "n/a", "Total", "Bike", "é", "5%", "1.2.3", "W54", "Dec", "999", "2299-12-31",
    "1800-01-01", "2027-W53", "Closed", "3 kg", "Op",
];

#[test]
fn no_cell_makes_a_reader_panic_or_write_what_is_no_number() {
    let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let mut refused = 0;
    let mut skipped = 0;
    for round in 0..2100 {
        let (contents, text) = FILES[round % FILES.len()];
        let share = [0.05, 0.2, 0.6][round % 3];
        let mut damaged =
            |cell| if random.random_bool(share) { CELLS[random.random_range(0..CELLS.len())] } else { cell };
        let rows = Vec::from_iter(text.lines().map(|row| Vec::from_iter(row.split(',').map(&mut damaged)).join(",")));
        let periods = [MONTHS, WEEKS, NUMBERED, ["Dec", "Jan", "Feb"]][random.random_range(0..4)];
        let imported =
            import_with(&periods, &rows.join("\n"), |said| said.contents = (round % 2 == 0).then_some(contents));
        let preview = &imported.preview;
        if let Some(obstacle) = &preview.obstacle {
            refused += 1;
            assert!(!obstacle.cause.is_empty() && preview.patch.products.is_empty(), "{rows:?}");
            continue;
        }
        let patch = format!("{:?}", preview.patch);
        assert!(!patch.contains("NaN") && !patch.contains("inf"), "{rows:?}");
        match preview.apply(&imported.draft, round % 5 == 0) {
            Ok((draft, _)) => assert!(draft.is_well_formed(), "{rows:?}"),
            Err(_) => skipped += 1,
        }
    }
    assert!(refused < 1000 && skipped < 130, "of 2,100 files, {refused} were refused and {skipped} fitted no scenario");
}
