//! Periods that are named from a date go on by themselves, and open orders find their place in them.

#[allow(dead_code, reason = "each test file uses its own share of these")]
#[path = "common/importing.rs"]
mod importing;

use hedgeplan_core::scenario::Periods;
use hedgeplan_editor::period_names::period_names;
use hedgeplan_import::{Bucket, Contents};
use importing::*;

#[test]
fn names_from_a_date_are_continued_and_recognised() {
    // Each with its first name, and a day in its second period.
    for (first_day, length, name, day) in [
        ("2026-12-31", Bucket::Day, "2026-12-31", "2027-01-01"),
        ("2026-12-28", Bucket::Week, "2026-W53", "2027-01-10"),
        ("2026-12-27", Bucket::Week, "2026-12-27", "2027-01-03"),
        ("2026-12-01", Bucket::Month, "2026-12", "2027-01-31"),
        ("2027-01-26", Bucket::Month, "2027-01-26", "2027-03-25"),
        ("2026-10-01", Bucket::Quarter, "2026-Q4", "2027-03-31"),
        ("2026-11-01", Bucket::Quarter, "2026-11-01", "2027-04-30"),
    ] {
        let names = period_names(first_day, length, 60).unwrap();
        assert_eq!(names[0], name);
        (2..names.len()).for_each(|t| assert_eq!(Periods::label_after(&names[..t]), names[t]));
        let periods = [0, 1, 2].map(|t| names[t].as_str());
        let orders = format!("Item,Due date,Open quantity\nBolt,{day},5\n");
        let imported = import_with(&periods, &orders, |said| said.contents = Some(Contents::Receipts));
        assert_eq!(by_period(imported.product("Bolt").receipts), [0.0, 5.0, 0.0], "{name}");
    }
}

#[test]
fn a_date_that_cannot_begin_the_periods_is_refused() {
    assert!(period_names("2027-01-31", Bucket::Month, 3).unwrap_err().contains("not every month has a day 31"));
    for day in ["", "0002-01-01", "2027-02-30"] {
        assert!(period_names(day, Bucket::Week, 3).unwrap_err().contains("enter a date"));
    }
}
