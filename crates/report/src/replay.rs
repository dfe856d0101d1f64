//! A replay, for people.

use crate::figures::{count, interval, percent};
use crate::prose::phrase;
use crate::table::{Cell, Table};
use hedgeplan_core::Method;
use hedgeplan_core::history::{Coverage, MethodReplay, Replayed};

pub fn table(replayed: &Replayed) -> Table {
    let row = |own: &MethodReplay| {
        let gain = replayed.result(Method::Det).filter(|det| det.method != own.method).map(|det| own.gain_over(det));
        vec![
            Cell::text(own.method.label()),
            Cell::Estimate(own.profit()),
            gain.map_or(Cell::Empty, Cell::Estimate),
            Cell::Share(own.fill_rate),
            Cell::Number(own.average_stock),
            Cell::Number(own.stock_left),
            Cell::text(format!("{} of {}", own.profit_band.held, own.profit_band.trials)),
        ]
    };
    let headers = ["Method", "Profit", "Gain over DET", "Fill rate", "Average stock", "Stock left", "Band held"];
    Table { rows: replayed.results.iter().map(row).collect(), ..Table::new("Replay", headers) }
}

/// SBO against DET and against safety stock, whichever way it went.
pub fn verdict(replayed: &Replayed) -> Option<String> {
    let sbo = replayed.result(Method::Sbo)?;
    let against = |method: Method| {
        let gain = sbo.gain_over(replayed.result(method)?);
        let amount = match gain.mean {
            0.0 => "the same as".into(),
            more => {
                format!("{} {} than", interval(gain.scaled(more.signum())), if more > 0.0 { "more" } else { "less" })
            }
        };
        Some(format!(
            "{amount} {}{}",
            phrase(method),
            if gain.is_clear() || gain.mean == 0.0 { "" } else { " (which could be chance)" }
        ))
    };
    let comparisons = Vec::from_iter([Method::Det, Method::Safety].into_iter().filter_map(against));
    let (first, last) = (replayed.periods.first()?, replayed.periods.last()?);
    (!comparisons.is_empty()).then(|| {
        format!("From {first} to {last}, planning for uncertainty would have earned {}.", comparisons.join(", and "))
    })
}

pub fn bands(replayed: &Replayed) -> Option<String> {
    let own = replayed.result(Method::Sbo).or(replayed.results.first())?;
    let share = |band: Coverage| percent(band.held as f64 / band.trials.max(1) as f64);
    let of_demand = match own.demand_band.trials {
        0 => String::new(),
        trials => {
            format!("Demand lay within its 8-in-10 band in {} of {}. ", share(own.demand_band), count(trials, "case"))
        }
    };
    Some(format!(
        "{of_demand}A plan held for {} earned within its 9-in-10 band in {} of {}; those overlap, so their misses come in runs.",
        count(replayed.periods_held, "period"),
        own.profit_band.held,
        count(own.profit_band.trials, "trial"),
    ))
}

pub fn caveats(replayed: &Replayed) -> Vec<String> {
    let always = format!(
        "This is one past of {}, so it proves little: another stretch could rank the methods differently. ± is a rough 95% \
         range for such a stretch. Each period was forecast from earlier ones alone, on the plant's average capacities and \
         margins, from its opening stock. Sales stand for demand, and {}.",
        count(replayed.periods.len(), "period"),
        match replayed.counts_stock_at_cost {
            true => "stock and open orders count at cost; today's firm orders and locks are left out",
            false => "stock that is left counts for nothing",
        }
    );
    let counted = [
        (replayed.products_left_out, "Products left out, as neither they nor what is made from them has a history"),
        (replayed.unknown_demands, "Demands that are not known, and counted as 0"),
    ];
    [always]
        .into_iter()
        .chain(counted.into_iter().filter(|own| own.0 > 0).map(|(count, what)| format!("{what}: {count}.")))
        .collect()
}
