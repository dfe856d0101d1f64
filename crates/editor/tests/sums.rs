//! Sums and rates in cells.

use hedgeplan_core::scenario::{Actual, Owner};
use hedgeplan_core::study::five_by_five;
use hedgeplan_editor::draft::{Draft, Figure, Spot};
use hedgeplan_editor::numbers::{parse_share, parse_written, read_typed};
use hedgeplan_editor::rates::read_usage;

fn first(figure: Figure) -> Spot {
    Spot::new(Owner::Product(0), figure)
}

#[test]
fn sums_are_worked_out_as_in_a_spreadsheet() {
    for (text, value) in [
        ("=4420+1000", 5420.0),
        (" = 2 + 3 * 4 ", 14.0),
        ("=(2+3)*4", 20.0),
        ("=10-4-3", 3.0),
        ("=24/4/2", 3.0),
        ("=-(2--3)", -5.0),
        ("=1,5*2", 3.0),
        ("=1,200+1 000", 2200.0),
        ("=0.1*30", 3.0),
        ("=12*25%", 3.0),
        ("=1e-3*2E+3-1", 1.0),
        ("＝６×€2÷4", 3.0),
    ] {
        assert_eq!(read_typed(text), Ok(value), "{text}");
        assert_eq!(parse_written(text), None, "{text}");
    }
    assert_eq!(["=90+5", "=100%-5%", "=100%+5%"].map(parse_share), [0.95, 0.95, 1.05].map(Some));
}

#[test]
fn a_bad_sum_says_what_is_wrong_however_long_it_is() {
    let deep = format!("={}1", "(".repeat(100_000));
    for (text, cause) in [
        ("=", "a number is needed at its end"),
        ("=1+*2", "a number is needed before \"*\""),
        ("=1/(2-2)", "divides by zero"),
        ("=(1+2", "not closed"),
        ("=1+2)", "not opened"),
        ("=2(3)", "is needed before \"(3)\""),
        ("=A1+2", "\"A1\" is not a number"),
        ("=1/(1e300*1e300)", "too large"),
        ("4420+1000", "start a sum with ="),
        (&deep, "more than 32 brackets"),
    ] {
        assert!(read_typed(text).unwrap_err().contains(cause), "{cause}: {:?}", read_typed(text));
    }
    assert_eq!(read_typed(&format!("={}1", "-".repeat(100_000))), Ok(1.0));
}

#[test]
fn a_rate_follows_the_unit_of_its_machine() {
    for (text, unit, usage) in [
        ("125/h", "", 0.008),
        ("125 Per Hour", "machine hours", 0.008),
        ("120 units/hr", "Minutes", 0.5),
        ("=2*60/h", "min", 0.5),
        ("2/min", "seconds", 30.0),
        ("500/shift", "shifts", 0.002),
        ("=1/8", "kg", 0.125),
    ] {
        assert_eq!(read_usage(text, unit), Ok(usage), "{text}");
    }
    for (text, unit, cause) in [
        ("120/h", "kg", "whose capacity is in kg"),
        ("120/h", "kg per hour", "does not fit"),
        ("120/day", "hours", "a rate per day does not fit"),
        ("2/min", "", "first enter the machine's unit"),
        ("0/h", "hours", "must be above 0"),
        ("many/h", "hours", "\"many\" is not a number"),
    ] {
        assert!(read_usage(text, unit).unwrap_err().contains(cause), "{text}");
    }
}

#[test]
fn cells_keep_their_sums_and_rates_even_when_a_period_is_closed() {
    let mut draft = Draft::try_from(&five_by_five()).unwrap();
    draft.set(Spot::new(Owner::Machine(0), Figure::Unit), "minutes");
    draft.set(first(Figure::Usage(0)), "120/h");
    draft.set(first(Figure::Margin), "=50-14.5");
    draft.set(first(Figure::Stock), "=4420+1000");
    draft.set(first(Figure::Locked).at(0), "=2*50");
    let scenario = draft.check().unwrap().scenario;
    let product = &scenario.products[0];
    assert_eq!((product.usage.0[0].1, product.initial_stock, product.locked[0]), (0.5, Some(5420.0), Some(100.0)));
    assert_eq!(draft.worked_out(first(Figure::Stock)).unwrap(), "This comes to 5,420.");
    assert_eq!(draft.worked_out(first(Figure::Usage(0))).unwrap(), "One unit takes 0.5 minutes.");

    let closed = scenario.close_period(&[Actual { made: 100.0, sold: 20.0 }; 5]).unwrap();
    let next = Draft::try_from(&closed).unwrap().with_sums_of(&draft);
    let texts = [Figure::Usage(0), Figure::Margin, Figure::Stock].map(|figure| next.text(first(figure)));
    assert_eq!(texts, ["120/h", "=50-14.5", "5500"]);

    draft.set(first(Figure::Spread), "=2*30%");
    assert!(draft.check().unwrap_err().at(first(Figure::Spread)).unwrap().cause.contains("no % in it"));
}
