//! The newsvendor as a lesson: why a baker's best bake is not the forecast.
//!
//! With margin `m`, cost of a leftover `c` and demand `D`, baking `q` earns `m E[min(D, q)] - c E[max(q - D, 0)]`.
//! Its slope is `m P(D > q) - c P(D <= q)`, which is zero where `P(D <= q) = m / (m + c)`.

use crate::figures::{decimals_for, fixed, quantity};
use crate::table::{Cell, Table};
use hedgeplan_core::scenario::{DemandKind, DemandSpec, MachineSpec, Periods, ProductSpec, Scenario, Series};
use std::ops::RangeInclusive;

/// Equally likely Saturdays that stand for the distribution. Chances are then right to 0.01%.
const SATURDAYS: u32 = 5000;
/// The oven holds this many times the forecast, which is as far as a tour draws its profit curve.
const OVEN_FACTOR: f64 = 3.0;
/// The table and the charts divide the oven into this many steps.
const STEPS: u32 = 60;
/// The solver's first sample is as small as can be, to leave it a story to tell. But it needs this many Saturdays
/// with leftovers to see their cost, which takes many more where a leftover is very dear.
const SLOW_SATURDAYS: f64 = 6.0;
const LEAST_SAMPLE: f64 = 16.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Baker {
    pub margin: f64,
    pub leftover_cost: f64,
    pub forecast: f64,
    /// The standard deviation, in percent of the forecast.
    pub spread: f64,
}

impl Baker {
    pub const MARGINS: RangeInclusive<f64> = 0.1..=1000.0;
    /// Beyond a thousand times the margin, the best bake hangs on Saturdays too rare to be sampled.
    pub const LEFTOVER_COSTS: RangeInclusive<f64> = 0.0..=100.0;
    pub const FORECASTS: RangeInclusive<f64> = 10.0..=100_000.0;
    pub const SPREADS: RangeInclusive<f64> = 1.0..=100.0;

    pub fn oven(self) -> f64 {
        OVEN_FACTOR * self.forecast
    }

    /// The share of Saturdays whose demand the best bake covers, if the oven allows.
    fn critical_ratio(self) -> f64 {
        self.margin / (self.margin + self.leftover_cost)
    }

    pub fn scenario(self) -> Scenario {
        let mut demand = DemandSpec::new(DemandKind::LogNormal);
        (demand.mean, demand.cv) = (Some(Series::All(self.forecast)), Some(Series::All(self.spread / 100.0)));
        let mut loaf = ProductSpec::new("Loaf", demand);
        (loaf.margin, loaf.holding_cost) = (Some(Series::All(self.margin)), Some(Series::All(0.0)));
        loaf.end_value = Some(-self.leftover_cost);
        loaf.usage.0.push(("Oven".into(), 1.0));
        let mut scenario = Scenario::new("The baker", Periods::Labels(vec!["Saturday".into()]));
        scenario.machines.push(MachineSpec::new("Oven", Series::All(self.oven())));
        scenario.products.push(loaf);
        let saturdays = (SLOW_SATURDAYS / self.critical_ratio()).max(LEAST_SAMPLE);
        scenario.settings.first_sample = Some(saturdays as u32);
        scenario
    }
}

/// What baking some number of loaves brings, on average.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bake {
    pub loaves: f64,
    pub profit: f64,
    /// The chance that one more loaf would sell.
    pub chance: f64,
    /// What one more loaf would earn: that chance of its margin.
    pub earns: f64,
    /// What it would risk: the other chance, of being left over.
    pub risks: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Lesson {
    pub baker: Baker,
    pub at_forecast: Bake,
    pub best: Bake,
    /// From nothing to a full oven, with those two among them.
    pub bakes: Vec<Bake>,
}

impl Lesson {
    /// `None` if the baker's figures make no plant.
    pub fn new(baker: Baker) -> Option<Self> {
        let plant = baker.scenario().validate().ok()?;
        let (demand, count) = (plant.products[0].demand(0), f64::from(SATURDAYS));
        let saturdays = demand.quantiles(&Vec::from_iter((0..SATURDAYS).map(|k| (f64::from(k) + 0.5) / count)));
        let bake = |loaves: f64| {
            let slow_days = &saturdays[..saturdays.partition_point(|demand| *demand <= loaves)];
            let left_over = slow_days.iter().map(|demand| loaves - demand).sum::<f64>() / count;
            let chance = 1.0 - slow_days.len() as f64 / count;
            Bake {
                loaves,
                profit: baker.margin * (loaves - left_over) - baker.leftover_cost * left_over,
                chance,
                earns: baker.margin * chance,
                risks: baker.leftover_cost * (1.0 - chance),
            }
        };
        let best = match baker.leftover_cost > 0.0 {
            true => demand.quantiles(&[baker.critical_ratio()])[0].min(baker.oven()),
            false => baker.oven(),
        };
        let steps = (0..=STEPS).map(|k| baker.oven() * f64::from(k) / f64::from(STEPS));
        let mut all = Vec::from_iter(steps.chain([best]));
        all.sort_by(f64::total_cmp);
        all.dedup();
        Some(Self {
            baker,
            at_forecast: bake(baker.forecast),
            best: bake(best),
            bakes: all.into_iter().map(bake).collect(),
        })
    }

    /// How many to bake, and what that gains.
    pub fn verdict(&self) -> String {
        let (best, forecast) = (self.best, self.at_forecast);
        let extra = best.loaves.round() - forecast.loaves.round();
        if extra == 0.0 {
            return format!("Bake {}: with these numbers, the forecast happens to be best.", fixed(best.loaves, 0));
        }
        format!(
            "Bake {}, which is {} {} than the forecast. An average Saturday then earns {} instead of {}.",
            fixed(best.loaves, 0),
            fixed(extra.abs(), 0),
            if extra > 0.0 { "more" } else { "fewer" },
            money(best.profit),
            money(forecast.profit)
        )
    }

    /// The sum for one loaf more than the forecast, and where it leads.
    pub fn reasoning(&self) -> String {
        let (Baker { margin, leftover_cost, forecast, .. }, next) = (self.baker, self.at_forecast);
        let [sells, stays] = [next.chance, 1.0 - next.chance].map(whole_percent);
        let sum = format!(
            "Having baked the forecast of {}, think of one more loaf. It sells on {sells} of Saturdays, so it earns \
             {sells} of {}, or {}. It is left over on the other {stays}, so it risks {stays} of {}, or {}.",
            quantity(forecast),
            quantity(margin),
            quantity(next.earns),
            quantity(leftover_cost),
            quantity(next.risks)
        );
        let advice = match () {
            _ if self.best.loaves >= self.baker.oven() => {
                "It is worth baking, and so is every loaf after it, until the oven is full."
            }
            _ if self.best.loaves >= forecast => {
                "It is worth baking. Each further loaf is less likely to sell, so go on until the two are equal."
            }
            _ => "It is not worth baking. Each loaf before it is likelier to sell, so go back until the two are equal.",
        };
        format!("{sum} {advice}")
    }

    /// The textbook's rule, in this baker's numbers.
    pub fn rule(&self) -> String {
        let Baker { margin, leftover_cost, .. } = self.baker;
        format!(
            "This is the newsvendor's rule: as far as the oven allows, bake enough for {0} ÷ ({0} + {1}) = {2} of Saturdays.",
            quantity(margin),
            quantity(leftover_cost),
            whole_percent(self.baker.critical_ratio())
        )
    }

    pub fn table(&self) -> Table {
        let Baker { margin, leftover_cost, .. } = self.baker;
        let per_loaf = decimals_for(margin.max(leftover_cost), 3).max(0);
        let in_all = decimals_for(self.best.profit, 4).max(0);
        let row = |bake: &Bake| {
            vec![
                Cell::Number(bake.loaves),
                Cell::Share(bake.chance),
                Cell::Rounded(bake.earns, per_loaf),
                Cell::Rounded(bake.risks, per_loaf),
                Cell::Rounded(bake.profit, in_all),
            ]
        };
        let headers = ["Loaves baked", "Chance that one more sells", "It earns", "It risks", "Expected profit"];
        Table { rows: self.bakes.iter().map(row).collect(), ..Table::new("The baker's choices", headers) }
    }
}

fn whole_percent(share: f64) -> String {
    format!("{}%", fixed(100.0 * share, 0))
}

/// With enough digits to tell two profits near the top of the curve apart.
fn money(value: f64) -> String {
    fixed(value, decimals_for(value, 4).max(0))
}
