//! Files going into a scenario.

use hedgeplan_core::scenario::{Periods, ProductSpec, Scenario, Series};
use hedgeplan_editor::draft::Draft;
use hedgeplan_import::{Mapping, Preview, Purpose, Question};

pub const MONTHS: [&str; 3] = ["2027-01", "2027-02", "2027-03"];
pub const WEEKS: [&str; 3] = ["2027-W01", "2027-W02", "2027-W03"];
pub const NUMBERED: [&str; 3] = ["1", "2", "3"];

const WORKSHOP: &str = r#"{
    "periods": 3,
    "machines": [{"name": "Saw", "capacity": 100}, {"name": "Laser", "capacity": 100}, {"name": "Bench", "capacity": 100}],
    "products": [
        {"name": "Bike", "demand": {"kind": "poisson", "mean": 5}, "usage": {"Bench": 1}, "components": {"Tube": 1}},
        {"name": "Cart", "demand": {"kind": "poisson", "mean": 5}, "usage": {"Bench": 1}, "components": {"Bolt": 1}},
        {"name": "Tube", "unit_cost": 2, "receipts": [7, 7, 7]},
        {"name": "Bolt", "unit_cost": 1}
    ]
}"#;

pub struct Imported {
    pub preview: Preview,
    pub draft: Draft,
}

pub fn workshop(periods: &[&str]) -> Draft {
    let mut scenario = hedgeplan_formats::json::read(WORKSHOP).unwrap();
    scenario.periods = Periods::Labels(periods.iter().map(|label| label.to_string()).collect());
    Draft::try_from(&scenario).unwrap()
}

pub fn import_named(file: &str, periods: &[&str], text: &str, choose: impl FnOnce(&mut Mapping)) -> Imported {
    let (draft, mut said) = (workshop(periods), Mapping::default());
    choose(&mut said);
    let preview = hedgeplan_sheets::preview(text.as_bytes(), &said, &Purpose::for_draft(file, &draft));
    Imported { preview, draft }
}

pub fn import_with(periods: &[&str], text: &str, choose: impl FnOnce(&mut Mapping)) -> Imported {
    import_named("export.csv", periods, text, choose)
}

pub fn import(text: &str) -> Imported {
    import_with(&MONTHS, text, |_| {})
}

impl Imported {
    #[track_caller]
    pub fn scenario(&self) -> Scenario {
        assert_eq!(self.preview.obstacle, None);
        Scenario::clone(&self.preview.apply(&self.draft, false).unwrap().0.check().unwrap().scenario)
    }

    #[track_caller]
    pub fn product(&self, name: &str) -> ProductSpec {
        self.scenario().products.into_iter().find(|product| product.name == name).unwrap()
    }

    #[track_caller]
    pub fn says(&self, words: &str) -> &Self {
        assert!(
            self.preview.notices.join("\n").contains(words),
            "{:?} {:?}",
            self.preview.obstacle,
            self.preview.notices
        );
        self
    }

    #[track_caller]
    pub fn is_refused(&self, words: &str) {
        assert!(self.preview.obstacle.as_ref().is_some_and(|own| own.cause.contains(words)), "{:?}", self.preview);
    }

    pub fn question(&self) -> Option<Question> {
        self.preview.obstacle.as_ref()?.question
    }
}

pub fn by_period(series: Option<Series>) -> Vec<f64> {
    match series {
        Some(Series::Each(values)) => values,
        Some(Series::All(value)) => vec![value; 3],
        None => vec![0.0; 3],
    }
}
