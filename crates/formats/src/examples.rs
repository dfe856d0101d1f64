//! The scenarios that the page offers to start from.

use crate::json;
use hedgeplan_core::scenario::Scenario;
use hedgeplan_core::study::{PaperCase, Trend, five_by_five};

/// A scenario to start from.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Example {
    /// For a menu.
    pub title: &'static str,
    /// A line or two.
    pub description: &'static str,
    /// Makes it.
    pub scenario: fn() -> Scenario,
}

fn built_in(text: &str) -> Scenario {
    json::read(text).expect("the tests read every example")
}

/// One product for one day.
pub fn newsvendor() -> Scenario {
    built_in(include_str!("../../../examples/newsvendor.json"))
}

fn one_product(trend: Trend, capacity: f64, cv: f64) -> Scenario {
    PaperCase { trend, capacity, cv, ratio: 32.0 }.scenario()
}

/// A plant with stages. It is not in [`ALL`], whose length is part of its type.
pub const SAUCE_MAKER: Example = Example {
    title: "A sauce maker who buys, cooks and fills",
    description: "Three levels, with lead times, yields, open orders and overtime.",
    scenario: || built_in(include_str!("../../../examples/sauce-maker.json")),
};

/// Plants of one stage, in the order of the page's menu.
pub const ALL: [Example; 7] = [
    Example {
        title: "A small plant to make your own",
        description: "Two products on one line for six months. Type over it.",
        scenario: || built_in(include_str!("../../../examples/starter.json")),
    },
    Example {
        title: "The paper's plant",
        description: "Five product families on five machines for ten months.",
        scenario: five_by_five,
    },
    Example {
        title: "A seasonal drinks bottler",
        description: "Summer and winter peaks, a February shutdown, and weekend overtime.",
        scenario: || built_in(include_str!("../../../examples/bottler.json")),
    },
    Example {
        title: "A newsvendor",
        description: "One product, one day: what is not sold is thrown away.",
        scenario: newsvendor,
    },
    Example {
        title: "One product, steady demand",
        description: "From the paper: capacity is twice the mean. All 84 such cases are under Studies.",
        scenario: || one_product(Trend::Balanced, 200.0, 1.0),
    },
    Example {
        title: "One product, rising demand",
        description: "From the paper: very variable, where three points do worst.",
        scenario: || one_product(Trend::Increasing, 200.0, 2.0),
    },
    Example {
        title: "One product, falling demand",
        description: "From the paper: capacity only equals the mean.",
        scenario: || one_product(Trend::Decreasing, 100.0, 1.0),
    },
];
