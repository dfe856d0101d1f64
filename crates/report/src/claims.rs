//! The paper's claims beside what Hedgeplan measures. Where the paper gives words rather than a number,
//! the threshold that stands for them is part of the claim's text.

use crate::figures::{fixed, interval};
use hedgeplan_core::study::{Findings, Row};
use hedgeplan_core::{Estimate, Method};

/// Our figure, and whether the claim holds.
type Verdict = (String, bool);

struct Evidence<'a> {
    plant: &'a [Row],
    grid: &'a [Row],
    wrong_trend: &'a [Row],
}

type Claim = (&'static str, fn(&Evidence) -> Verdict);

const CLAIMS: [Claim; 12] = [
    ("SBO earns 8.9% more than DET on the five-product plant", |found| {
        equals(gain_percent(found.plant, Method::Sbo), 8.9)
    }),
    ("DIS SBO earns 8.4% more", |found| equals(gain_percent(found.plant, Method::Dis), 8.4)),
    ("DIS SBO gets 94% of SBO's gain there", |found| equals(share_of_gain(found.plant), 94.0)),
    ("SBO is never behind DET in the 84 cases", never_behind),
    ("Lost sales are a falling, convex function of stock (balanced, capacity 200, cv 1)", convex_curve),
    ("At capacity 200 the gain dips to its least near ratio 8 (taken as 4 to 16), then rises", |found| {
        dips(found, DIPS_AT_200)
    }),
    ("At capacity 100 it dips likewise if demand is decreasing", |found| dips(found, DIPS_AT_100)),
    (
        "Otherwise, at capacity 100, SBO and DET converge as the ratio rises (taken as within 0.1% at ratio 64)",
        convergence,
    ),
    ("From ratio 8 up, DIS SBO approaches SBO on balanced and decreasing demand (taken as within 2%)", |found| {
        let worst = worst_shortfall(found, &["balanced", "decreasing"]);
        (format!("at worst {}% behind", interval(worst)), worst.mean <= 2.0)
    }),
    ("It does worse than that on increasing demand", |found| {
        let worst = worst_shortfall(found, &["increasing"]);
        (
            format!("at worst {}% behind", interval(worst)),
            worst.low() > worst_shortfall(found, &["balanced", "decreasing"]).high(),
        )
    }),
    ("Yet it keeps over half of SBO's gain there (from ratio 8 up, where SBO gains 1% or more)", |found| {
        let cases = cases(found, &["increasing"])
            .filter(|case| case[0].x >= 8.0 && gain_percent(case, Method::Sbo).mean >= 1.0);
        let least = cases.map(share_of_gain).min_by(|a, b| a.mean.total_cmp(&b.mean)).unwrap_or_default();
        (format!("at least {}%", interval(least)), least.low() > 50.0)
    }),
    (
        "Neither is highly sensitive to a wrong trend (taken as losing under 5%; capacity 200, cv 1, ratio 32)",
        wrong_trend,
    ),
];

pub fn markdown(findings: &Findings) -> String {
    let cell = |(figure, holds): Verdict| format!("{figure}: **{}**", if holds { "holds" } else { "differs" });
    let mut lines = vec![
        "| The paper's claim | Plan held | Re-planned, first 4 periods scored |".to_owned(),
        "| --- | --- | --- |".to_owned(),
    ];
    for (claim, test) in CLAIMS {
        let [held, rolling] = [0, 1].map(|k| {
            cell(test(&Evidence {
                plant: &findings.plant[k],
                grid: &findings.grid[k],
                wrong_trend: &findings.wrong_trend[k],
            }))
        });
        lines.push(format!("| {claim} | {held} | {rolling} |"));
    }
    lines.push(format!("| DIS SBO is much faster than SBO (taken as twice; cutting planes, five-product plant) | {} | the same solver |", cell(speed(findings))));
    lines.extend(least_gains_table(findings));
    lines.join("\n") + "\n"
}

fn of(case: &[Row], method: Method) -> &Row {
    case.iter().find(|row| row.summary.method == method).unwrap_or(&case[0])
}

/// Each case's rows, for the families whose name contains one of `names`.
fn cases<'a>(found: &Evidence<'a>, names: &'a [&str]) -> impl Iterator<Item = &'a [Row]> {
    found.grid.chunks(Method::PAPER.len()).filter(|case| names.iter().any(|name| case[0].group.contains(name)))
}

fn gain_percent(case: &[Row], method: Method) -> Estimate {
    of(case, method).gain.scaled(100.0 / of(case, Method::Det).summary.profit.mean.abs())
}

fn share_of_gain(case: &[Row]) -> Estimate {
    let (dis, sbo) = (of(case, Method::Dis).gain, of(case, Method::Sbo).gain);
    let share = dis.mean / sbo.mean;
    Estimate { mean: share, half_width: dis.minus_independent(sbo.scaled(share)).half_width / sbo.mean.abs() }
        .scaled(100.0)
}

fn equals(ours: Estimate, theirs: f64) -> Verdict {
    (format!("{}%", interval(ours)), (ours.low()..=ours.high()).contains(&theirs))
}

fn never_behind(found: &Evidence) -> Verdict {
    let gains: Vec<Estimate> = cases(found, &[""]).map(|case| gain_percent(case, Method::Sbo)).collect();
    let (ahead, behind) =
        (gains.iter().filter(|gain| gain.low() > 0.0).count(), gains.iter().filter(|gain| gain.high() < 0.0).count());
    let worst = gains.iter().copied().min_by(|a, b| a.mean.total_cmp(&b.mean)).unwrap_or_default();
    (
        format!(
            "ahead in {ahead}, level in {}, behind in {behind}; at worst {}%",
            gains.len() - ahead - behind,
            interval(worst)
        ),
        behind == 0,
    )
}

fn convex_curve(found: &Evidence) -> Verdict {
    let curve: Vec<_> =
        cases(found, &["balanced, capacity 200, cv 1"]).map(|case| &of(case, Method::Sbo).summary).collect();
    let saved = |pair: &[&hedgeplan_core::study::Summary]| {
        (pair[0].average_lost_sales - pair[1].average_lost_sales) / (pair[1].average_stock - pair[0].average_stock)
    };
    let slopes: Vec<f64> = curve.windows(2).map(saved).collect();
    let (first, last) = (slopes[0], slopes[slopes.len() - 1]);
    (
        format!("a unit of stock saves {} sales at first, {} at last", fixed(first, 2), fixed(last, 2)),
        last > 0.0 && slopes.is_sorted_by(|a, b| a > b),
    )
}

const DIPS_AT_200: &str = "capacity 200";
const DIPS_AT_100: &str = "decreasing, capacity 100";

/// For each family whose name contains `name`, SBO's row at the ratio where it gains least.
fn least_gains<'a>(grid: &'a [Row], name: &str) -> Vec<&'a Row> {
    let rows: Vec<&Row> =
        grid.iter().filter(|row| row.summary.method == Method::Sbo && row.group.contains(name)).collect();
    let families = rows.chunk_by(|a, b| a.group == b.group);
    families.filter_map(|family| family.iter().copied().min_by(|a, b| a.gain.mean.total_cmp(&b.gain.mean))).collect()
}

fn least_gains_table(findings: &Findings) -> Vec<String> {
    let heading = [
        "\n### Where the gain is least\n",
        "| Family | Held: at ratio | SBO's gain, in money | Re-planned: at ratio | SBO's gain, in money |",
        "| --- | --- | --- | --- | --- |",
    ];
    let [held, rolling] =
        findings.grid.each_ref().map(|grid| [least_gains(grid, DIPS_AT_200), least_gains(grid, DIPS_AT_100)].concat());
    let cells = |row: &Row| format!("{} | {}", row.x, interval(row.gain));
    let line = |(held, rolling): (&Row, &Row)| format!("| {} | {} | {} |", held.group, cells(held), cells(rolling));
    heading.map(String::from).into_iter().chain(held.into_iter().zip(rolling).map(line)).collect()
}

fn dips(found: &Evidence, name: &str) -> Verdict {
    let least = least_gains(found.grid, name);
    let near_eight = least.iter().filter(|row| (4.0..=16.0).contains(&row.x)).count();
    (format!("in {near_eight} of {} [families](#where-the-gain-is-least)", least.len()), near_eight == least.len())
}

fn convergence(found: &Evidence) -> Verdict {
    let last = cases(found, &["balanced, capacity 100", "increasing, capacity 100"]).filter(|case| case[0].x == 64.0);
    let largest = last
        .map(|case| gain_percent(case, Method::Sbo))
        .max_by(|a, b| a.mean.abs().total_cmp(&b.mean.abs()))
        .unwrap_or_default();
    (format!("at most {}% apart", interval(largest)), largest.mean.abs() <= 0.1)
}

fn worst_shortfall(found: &Evidence, names: &[&str]) -> Estimate {
    let shortfall = |case: &[Row]| {
        of(case, Method::Sbo)
            .gain
            .minus_independent(of(case, Method::Dis).gain)
            .scaled(100.0 / of(case, Method::Sbo).summary.profit.mean)
    };
    cases(found, names)
        .filter(|case| case[0].x >= 8.0)
        .map(shortfall)
        .max_by(|a, b| a.mean.total_cmp(&b.mean))
        .unwrap_or_default()
}

fn wrong_trend(found: &Evidence) -> Verdict {
    let losses = |method: Method| {
        let rows = crate::tables::planned_wrongly(found.wrong_trend, method);
        rows.map(|row| row.gain.scaled(-100.0 / (row.summary.profit.mean - row.gain.mean))).collect::<Vec<_>>()
    };
    let worst =
        |losses: &[Estimate]| losses.iter().copied().max_by(|a, b| a.mean.total_cmp(&b.mean)).unwrap_or_default();
    // The four primary errors come first.
    let [sbo, dis] = [Method::Sbo, Method::Dis].map(losses).map(|losses| [worst(&losses[..4]), worst(&losses[4..])]);
    let [a, b, c, d] = [sbo[0], dis[0], sbo[1], dis[1]].map(interval);
    let figure = format!("primary errors cost SBO up to {a}% and DIS SBO {b}%; secondary, {c}% and {d}%");
    (figure, sbo.iter().chain(&dis).all(|loss| loss.mean < 5.0))
}

fn speed(findings: &Findings) -> Verdict {
    let ratio = |case: &[Row]| of(case, Method::Sbo).summary.seconds / of(case, Method::Dis).summary.seconds.max(1e-9);
    let faster =
        Estimate::of_replicates(&findings.cutting_planes.chunks(Method::PAPER.len()).map(ratio).collect::<Vec<_>>());
    (format!("{} times as fast", interval(faster)), faster.low() >= 2.0)
}
