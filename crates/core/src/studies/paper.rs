//! The cases that Albritton, Shapiro and Spearman solve.

use crate::demand::ThreePoints;
use crate::model::Plant;
use crate::scenario::{DemandKind, DemandSpec, MachineSpec, Periods, ProductSpec, Scenario, Series};
use std::sync::Arc;

/// The paper's margin-to-holding ratios.
pub const RATIOS: [f64; 7] = [1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0];

/// How mean demand runs over the paper's nine periods.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trend {
    /// 100 throughout.
    Balanced,
    /// From 60 up to 140.
    Increasing,
    /// From 140 down to 60.
    Decreasing,
}

impl Trend {
    /// In the paper's order.
    pub const ALL: [Trend; 3] = [Self::Balanced, Self::Increasing, Self::Decreasing];

    /// Planned, then met: the paper's four primary errors and its two secondary ones.
    pub(super) const ERRORS: [(Trend, Trend); 6] = [
        (Self::Increasing, Self::Balanced),
        (Self::Balanced, Self::Increasing),
        (Self::Balanced, Self::Decreasing),
        (Self::Decreasing, Self::Balanced),
        (Self::Increasing, Self::Decreasing),
        (Self::Decreasing, Self::Increasing),
    ];

    /// The paper's word for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Balanced => "balanced",
            Self::Increasing => "increasing",
            Self::Decreasing => "decreasing",
        }
    }

    fn means(self) -> Series {
        let ramp = |first: f64, step: f64| Series::Each((0..9).map(|t| first + step * f64::from(t)).collect());
        match self {
            Self::Balanced => Series::All(100.0),
            Self::Increasing => ramp(60.0, 10.0),
            Self::Decreasing => ramp(140.0, -10.0),
        }
    }
}

/// One product on one machine for nine periods, with a holding cost of 1. The numbers must be positive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PaperCase {
    /// Of mean demand.
    pub trend: Trend,
    /// In every period.
    pub capacity: f64,
    /// The standard deviation of demand, as a multiple of its mean.
    pub cv: f64,
    /// The margin, and so its ratio to the holding cost.
    pub ratio: f64,
}

impl PaperCase {
    /// All 84, with the ratio changing fastest.
    pub fn all() -> impl Iterator<Item = PaperCase> {
        let families = Trend::ALL
            .into_iter()
            .flat_map(|trend| [(100.0, 1.0), (100.0, 2.0), (200.0, 1.0), (200.0, 2.0)].map(|pair| (trend, pair)));
        families.flat_map(|(trend, (capacity, cv))| RATIOS.map(|ratio| PaperCase { trend, capacity, cv, ratio }))
    }

    /// Its name without the ratio.
    pub fn family(&self) -> String {
        format!("{}, capacity {}, cv {}", self.trend.name(), self.capacity, self.cv)
    }

    /// The case as a scenario.
    pub fn scenario(&self) -> Scenario {
        let mut scenario =
            Scenario::new(format!("One product: {}, ratio {}", self.family(), self.ratio), Periods::Count(9));
        scenario.machines.push(MachineSpec::new("Machine", Series::All(self.capacity)));
        let demand = DemandSpec {
            mean: Some(self.trend.means()),
            cv: Some(Series::All(self.cv)),
            ..DemandSpec::new(DemandKind::LogNormal)
        };
        scenario.products.push(product("Product", self.ratio, demand, &["Machine"]));
        scenario
    }

    /// `None` if its numbers make no sense.
    pub(super) fn plant(&self, seed: u64) -> Option<Arc<Plant>> {
        seeded(self.scenario(), seed)
    }
}

pub(super) fn seeded(mut scenario: Scenario, seed: u64) -> Option<Arc<Plant>> {
    scenario.settings.seed = Some(seed);
    scenario.validate().ok().map(Arc::new)
}

fn product(name: &str, margin: f64, demand: DemandSpec, machines: &[&str]) -> ProductSpec {
    let mut product = ProductSpec::new(name, demand);
    product.margin = Some(Series::All(margin));
    product.holding_cost = Some(Series::All(1.0));
    product.usage.0 = machines.iter().map(|machine| ((*machine).to_owned(), 1.0)).collect();
    product
}

/// The manufacturer's plant: equations (3.15) and (3.16).
pub fn five_by_five() -> Scenario {
    let mut scenario = Scenario::new("Five products on five machines", Periods::Count(10));
    let capacities = [("M1", 300.0), ("M2", 300.0), ("M3", 300.0), ("M4", 300.0), ("M5", 200.0)];
    scenario.machines = capacities.map(|(name, capacity)| MachineSpec::new(name, Series::All(capacity))).into();
    let products: [(&str, f64, &[&str]); 5] = [
        ("P1", 200.0, &["M1"]),
        ("P2", 250.0, &["M2", "M4"]),
        ("P3", 275.0, &["M3", "M5"]),
        ("P4", 150.0, &["M2", "M4"]),
        ("P5", 75.0, &["M5"]),
    ];
    for (name, mean, machines) in products {
        let level = Some(Series::All(mean));
        let demand = DemandSpec { mean: level.clone(), sd: level, ..DemandSpec::new(DemandKind::LogNormal) };
        scenario.products.push(product(name, 36.0, demand, machines));
    }
    scenario
}

/// Table 1, computed: each row's mean, standard deviation and points.
pub fn table_one() -> Vec<(f64, f64, ThreePoints)> {
    let single = [1.0, 2.0].into_iter().flat_map(|cv| (6..=14).map(move |tens| (f64::from(tens) * 10.0, cv)));
    let plant = [200.0, 250.0, 275.0, 150.0, 75.0].map(|mean| (mean, 1.0));
    single.chain(plant).map(|(mean, cv)| (mean, mean * cv, ThreePoints::new(mean, mean * cv))).collect()
}
