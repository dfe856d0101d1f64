//! Fiscal years, numbered weeks and other calendars. Each file is written from days whose demand is known.

mod common;

use chrono::{Datelike, Days, NaiveDate};
use common::*;
use hedgeplan_import::{Bucket, Question};

fn day(text: &str) -> NaiveDate {
    text.parse().unwrap()
}

/// Week 1 holds 1 January. Weeks start on Sunday, or `days_later` than that.
fn weeknum(date: NaiveDate, days_later: u32) -> u32 {
    let first = date.with_ordinal(1).unwrap().weekday().num_days_from_sunday();
    (date.ordinal0() + (first + 7 - days_later) % 7) / 7 + 1
}

#[test]
fn every_way_of_numbering_weeks_gives_whole_weeks_at_every_new_year() {
    type System = (u32, fn(NaiveDate) -> (i32, u32));
    let systems: [System; 6] = [
        (1, |date| (date.iso_week().year(), date.iso_week().week())),
        (1, |date| (date.year(), date.iso_week().week())),
        (0, |date| (date.year(), weeknum(date, 0))),
        (1, |date| (date.year(), weeknum(date, 1))),
        (0, |date| (date.year(), (date.ordinal0() + 7 - date.weekday().num_days_from_sunday()) / 7)),
        (1, |date| (date.year(), (date.ordinal0() + 7 - date.weekday().num_days_from_monday()) / 7)),
    ];
    for year in 2010..2040 {
        for (k, (first_weekday, number)) in systems.iter().enumerate() {
            let start = day(&format!("{year}-11-01"))
                .iter_days()
                .find(|date| date.weekday().num_days_from_sunday() == *first_weekday);
            let line = |date| format!("{},{},A,10\n", number(date).0, number(date).1);
            let lines: String = start.unwrap().iter_days().take(16 * 7).map(line).collect();
            let preview = plain(&format!("Year,Week,Product,Qty\n{lines}"));
            assert_eq!(demand_in(&preview), demand(&[("A", &[70.0; 16])]), "{year}, system {k}: {:?}", preview.notices);
        }
    }
}

#[test]
fn part_weeks_at_the_ends_of_a_year_are_left_out() {
    let lines: String =
        day("2025-01-01").iter_days().take(365).map(|date| format!("2025,{},A,10\n", weeknum(date, 0))).collect();
    assert_reads(&plain(&format!("Year,Week,Product,Qty\n{lines}")), &[("A", &[70.0; 51])], "2025-W01 and 2025-W53");
}

#[test]
fn a_fiscal_year_may_start_in_any_month() {
    const NAMES: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
    let rising: Vec<f64> = (0..24).map(f64::from).collect();
    for first in 1..12 {
        let month = |k: usize| NAMES[(first + k) % 12];
        let cells = |range: std::ops::Range<usize>, text: &dyn Fn(usize) -> String| {
            range.map(|k| format!(",{}", text(k))).collect::<String>()
        };
        let (names, counts) = (|k| month(k).to_owned(), |k: usize| k.to_string());
        let blanks = ",".repeat(11);
        for text in [
            format!(
                "Product,Fiscal Year{}\nA,2024{}\nA,2025{}\n",
                cells(0..12, &names),
                cells(0..12, &counts),
                cells(12..24, &counts)
            ),
            format!(",FY24{blanks},FY25\nProduct{}\nA{}\n", cells(0..24, &names), cells(0..24, &counts)),
            (0..24).fold("Year,Month,Product,Qty\n".into(), |text, k| {
                format!("{text}{}/{},{},A,{k}\n", 2023 + k / 12, 24 + k / 12, month(k))
            }),
        ] {
            let preview = plain(&text);
            assert_reads(&preview, &[("A", &rising)], "to start in");
            assert_eq!(periods(&preview)[0], format!("2023-{:02}", first + 1), "{text}");
        }
    }
    let unordered = "Fiscal year,Month,Product,Qty\n2024,Feb,A,3\n2024,Dec,A,1\n2024,Jan,A,2\n";
    assert_eq!(question(unordered), Some(Question::YearStart));
    assert_reads(&read(unordered, |said| said.year_starts = Some(4)), &[("A", &[1.0, 2.0, 3.0])], "April");
    let counted = read("Product,FY24 P1,FY24 P2,FY24 P3\nA,1,2,3\n", |said| {
        (said.year_starts, said.bucket) = (Some(2), Some(Bucket::Quarter))
    });
    assert_eq!((demand_in(&counted), periods(&counted)), (demand(&[("A", &[6.0])]), vec!["2023-Q1".to_owned()]));
}

#[test]
fn fiscal_months_and_four_week_periods_each_count_once() {
    let file = |heading: &str, first: &str, weeks: &[u64]| {
        let dates = weeks
            .iter()
            .cycle()
            .take(15)
            .scan(day(first), |date, weeks| Some(std::mem::replace(date, *date + Days::new(7 * weeks))));
        dates.fold(format!("{heading},A\n"), |text, date| format!("{text}{date},28\n"))
    };
    for (heading, first, weeks, label) in [
        ("Date", "2024-01-27", &[4, 5, 4][..], "2024-01"),
        ("Period end", "2024-03-02", &[5, 4, 4], "2024-02"),
        ("Period start", "2023-12-31", &[5, 4, 4], "2024-01"),
        ("Date", "2024-01-01", &[4], "2024-01-01"),
        ("Date", "2024-01-01", &[2], "2024-01-01"),
    ] {
        let preview = plain(&file(heading, first, weeks));
        assert_eq!((demand_in(&preview), periods(&preview)[0].as_str()), (demand(&[("A", &[28.0; 15])]), label));
    }
    let months = demand_in(&read(file("Date", "2024-01-01", &[4]), |said| said.bucket = Some(Bucket::Month)));
    assert_eq!(months[0].1[..3].iter().map(|days| days.unwrap().round()).collect::<Vec<_>>(), [31.0, 29.0, 31.0]);
    let thirteen = plain("Year,Period,Product,Qty\n2024,12,A,1\n2024,13,A,2\n2025,1,A,3\n");
    assert_eq!(
        (periods(&thirteen), thirteen.patch.periods[0].as_str()),
        (["2024-P12", "2024-P13", "2025-P01"].map(String::from).into(), "2025-P02")
    );
}

#[test]
fn a_week_that_is_dated_by_its_end_is_spread_over_the_days_before() {
    let text =
        "Week ending,A\n2026-01-31,700\n2026-02-07,7\n2026-02-14,7\n2026-02-21,7\n2026-02-28,7\n2026-03-07,700\n";
    assert_reads(&read(text, |said| said.bucket = Some(Bucket::Month)), &[("A", &[28.0])], "2026-01 and 2026-03");
}

#[test]
fn a_time_may_stand_anywhere_in_a_date() {
    for date in [
        "Tue Mar {} 23:30:00 CST 2026",
        "23:30 {}/03/2026",
        "{}MAR2026:09:30:00",
        "202603{}093000",
        "２０２６年３月{}日",
        "{} marca 2026",
    ] {
        let [first, second] = ["17", "18"].map(|day| date.replace("{}", day));
        let preview = plain(&format!("Product,Date,Qty\nA,{first},1\nA,{second},2\n"));
        assert_eq!(periods(&preview), ["2026-03-17", "2026-03-18"], "{date}");
    }
}

#[test]
fn a_header_may_have_two_rows() {
    for text in [
        ",Jan,,Feb,\nProduct,Qty,Value,Qty,Value\nA,5,50,7,70\n",
        "Product,2026-01,2026-01,2026-02,2026-02\n,Revenue,Units,Revenue,Units\nA,50,5,70,7\n",
        ",Forecast,,Actual,\nProduct,Jan,Feb,Jan,Feb\nA,50,70,5,7\n",
        "Product,Order,Order\n,date,qty\nA,2026-01,5\nA,2026-02,7\n",
    ] {
        assert_reads(&plain(text), &[("A", &[5.0, 7.0])], "one header");
    }
    assert_eq!(
        periods(&plain(",2025,,2026,\nProduct,11,12,1,2\nA,1,2,3,4\n")),
        ["2025-11", "2025-12", "2026-01", "2026-02"]
    );
}
