//! Operations, lead times, yields, unit costs and overtime.

#[allow(dead_code, reason = "each test file uses its own share of these")]
#[path = "common/importing.rs"]
mod importing;

use hedgeplan_core::scenario::Series;
use hedgeplan_import::{Bucket, Question, Unit};
use importing::*;

#[track_caller]
fn steps(imported: &Imported) -> String {
    let step = |usage: &[(String, f64)]| {
        Vec::from_iter(usage.iter().map(|(name, time)| format!("{name} {time}"))).join(" or ")
    };
    Vec::from_iter(imported.product("Bike").all_steps().iter().map(|own| step(&own.0))).join(", then ")
}

#[test]
fn operations_are_steps_in_the_order_of_their_numbers() {
    for text in [
        "Item,Operation,Work center,Run time\nBike,100,Bench,2\nBike,20,Saw,0.5\nBike,20,Laser,0.25\n",
        "Item,Op no,Operation description,Machine,Setup time,Hours\nBike,Op 10,Cut,Saw,9,0.5\n,,,Laser,9,0.25\n,Op 20,Fit,Bench,9,2\n",
        "Material,Sequence,Operation,Work center,Base quantity,Machine time,Unit\n\
         Bike,0,0010,Saw,10,300,MIN\nBike,0,0010,Laser,100,25,H\nBike,0,0020,Bench,1,2,H\nBike,0,0030,Saw,1,0,H\n",
        "Product,Step,Machine,Units per hour\nBike,1,Saw,2\nBike,1,Laser,4\nBike,2,Bench,0.5\nCart,,Bench,1\n",
        "Item,Op,Machine,Hours/100\nBike,1,Saw,50\nBike,1,Laser,25\nBike,2,Bench,200\n",
        "Product,Operation,Saw,Laser,Bench\nBike,10,0.5,0.25,\nBike,20,,,2\n",
    ] {
        assert_eq!(steps(&import(text)), "Saw 0.5 or Laser 0.25, then Bench 2", "{text}");
    }
    assert_eq!(steps(&import("Item,Operation,Machine,Hours\nBike,10,Saw,1\nBike,20,Saw,2\n")), "Saw 1, then Saw 2");
    assert_eq!(steps(&import("Item,Operation,Machine,Hours\nBike,Cut,Saw,2\n")), "Saw 2 or Bench 1");
}

#[test]
fn a_bad_operation_is_named() {
    let with = |line: &str| import(&format!("Item,Operation,Machine,Hours\nBike,10,Saw,1\nBike,20,Bench,2\n{line}\n"));
    assert_eq!(steps(with("Bike,last,Laser,1").says("row 4, column B: \"last\" is not an")), "Saw 1, then Bench 2");
    assert_eq!(steps(with("Bike,30,Laser,").says("row 4: it does not say")), "Saw 1, then Bench 2");
    import("Item,Operation,Run time\nBike,10,1\nBike,20,2\n").is_refused("no column names the machines");
    with("Bike,10,Saw,3").is_refused("row 4, column B: this operation");
}

#[test]
fn lead_times_are_rounded_up_to_whole_periods() {
    for (periods, heading, cell, expected) in [
        (WEEKS, "Lead time (days)", "14", 2.0),
        (WEEKS, "LeadTimeDays", "15", 3.0),
        (WEEKS, "Lead time [working days]", "11", 3.0),
        (WEEKS, "Lead time", "3W", 3.0),
        (WEEKS, "Lead time (days)", "2 weeks", 2.0),
        (["Week 18", "Week 19", "Week 20"], "Lead time, months", "1", 5.0),
        (MONTHS, "Lead time (days)", "30", 1.0),
        (MONTHS, "Lead time (weeks)", "6", 2.0),
        (MONTHS, "Lead time (months)", "2", 2.0),
        (NUMBERED, "Lead time (periods)", "1.5", 2.0),
    ] {
        let imported = import_with(&periods, &format!("Item;{heading}\nTube;{cell}\n"), |_| {});
        assert_eq!(imported.says("rounded up").product("Tube").lead_time, Some(expected), "{heading} {cell}");
    }
}

#[test]
fn a_lead_time_is_never_taken_as_periods_unasked() {
    let (bare, in_days) = ("Item,Lead time\nTube,14\n", "Item,Lead time (days)\nTube,14\n");
    assert_eq!(import(bare).question(), Some(Question::LeadTimeUnit));
    assert_eq!(import_with(&NUMBERED, in_days, |_| {}).question(), Some(Question::PeriodLength));
    let told =
        import_with(&NUMBERED, bare, |own| (own.lead_time_unit, own.bucket) = (Some(Unit::Days), Some(Bucket::Week)));
    assert_eq!(told.product("Tube").lead_time, Some(2.0));
    let beside = import("Item,On hand,Lead time\nTube,5,14\n");
    let tube = beside.says("Lead times were left out").product("Tube");
    assert_eq!(
        (tube.initial_stock, tube.lead_time, &beside.preview.offers[..]),
        (Some(5.0), None, &[Question::LeadTimeUnit][..])
    );
}

#[test]
fn a_yield_may_be_a_share_or_a_percentage() {
    for cell in ["95%", "95", "0.95"] {
        assert_eq!(import(&format!("Item,Yield %\nBike,{cell}\nCart,0\n")).product("Bike").yield_share, Some(0.95));
    }
    assert_eq!(import("Item,Yield\nBike,1.05\nCart,1\n").says("row 2, column B").product("Bike").yield_share, None);
}

#[test]
fn the_standard_cost_of_a_made_product_is_not_counted_twice() {
    let text = "Item,Standard cost,Price unit,Holding cost\nBike,90,1,1\nTube,300,100,1\n";
    let imported = import(text);
    imported.says("left out for what is made or new");
    assert_eq!(["Bike", "Tube"].map(|name| imported.product(name).unit_cost), [None, Some(Series::All(3.0))]);
    let told = import_with(&MONTHS, text, |said| said.reads_costs_of_made = Some(true));
    assert_eq!(told.product("Bike").unit_cost, Some(Series::All(90.0)));
    assert_eq!(import("Item,Unit cost\nBike,90\n").question(), Some(Question::CostsOfMade));
    assert_eq!(
        import("Item,Standard cost,Purchase price\nTube,9,4\n").product("Tube").unit_cost,
        Some(Series::All(4.0))
    );
}

#[test]
fn overtime_costs_only_what_is_on_top_of_the_usual_cost() {
    for (heading, cell) in [
        ("Overtime cost", "20"),
        ("OT premium", "50%"),
        ("Overtime rate", "60"),
        ("Overtime rate", "1.5"),
        ("Overtime factor", "1.5"),
    ] {
        let imported = import(&format!("Machine,Overtime hours,{heading},Hours,Cost per hour\nSaw,8,{cell},80,40\n"));
        let saw = imported.says("the usual cost").scenario().machines.remove(0);
        let figures = [Some(saw.capacity), saw.cost, saw.overtime, saw.overtime_cost];
        assert_eq!(figures, [80.0, 40.0, 8.0, 20.0].map(|value| Some(Series::All(value))), "{heading} {cell}");
    }
    let unclear = import("Machine,Capacity,Overtime rate\nSaw,80,60\n");
    assert_eq!(unclear.says("It is not clear what").scenario().machines[0].overtime_cost, None);
}

#[test]
fn a_machines_unit_is_read_unless_it_is_too_long_or_only_sounds_like_one() {
    let units = |text: &str| Vec::from_iter(import(text).scenario().machines.into_iter().map(|machine| machine.unit));
    let text = "Machine,Capacity,Unit\nSaw,80,hours\nLaser,900,n/a\nBench,5,whatever the foreman counts in";
    assert_eq!(units(text), ["hours", "", ""]);
    import(text).says("more than 24 characters");
    assert_eq!(units("Machine,Capacity,Business unit\nSaw,80,North"), ["", "", ""]);
}
