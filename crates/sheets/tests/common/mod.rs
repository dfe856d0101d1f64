#![allow(dead_code, reason = "each test file uses its own share of these")]

use hedgeplan_import::{Mapping, Preview, Purpose, Question};

pub type Demand = Vec<(String, Vec<Option<f64>>)>;

pub fn read(bytes: impl AsRef<[u8]>, choose: impl FnOnce(&mut Mapping)) -> Preview {
    let mut said = Mapping::default();
    choose(&mut said);
    hedgeplan_sheets::preview(bytes.as_ref(), &said, &Purpose::default())
}

#[track_caller]
pub fn demand_in(preview: &Preview) -> Demand {
    assert_eq!(preview.obstacle, None);
    preview
        .history
        .iter()
        .flat_map(|history| &history.products)
        .map(|product| (product.name.clone(), product.values.clone()))
        .collect()
}

pub fn demand(rows: &[(&str, &[f64])]) -> Demand {
    rows.iter()
        .map(|(name, values)| {
            (name.to_string(), values.iter().map(|value| Some(*value).filter(|value| !value.is_nan())).collect())
        })
        .collect()
}

/// That the file reads as `rows`, and that a notice has these words.
#[track_caller]
pub fn assert_reads(preview: &Preview, rows: &[(&str, &[f64])], notice: &str) {
    assert_eq!(demand_in(preview), demand(rows), "{:?}", preview.notices);
    assert!(preview.notices.join("\n").contains(notice), "{:?}", preview.notices);
}

pub fn plain(text: &str) -> Preview {
    read(text, |_| {})
}

pub fn question(text: &str) -> Option<Question> {
    plain(text).obstacle.and_then(|obstacle| obstacle.question)
}

#[track_caller]
pub fn periods(preview: &Preview) -> Vec<String> {
    assert_eq!(preview.obstacle, None);
    preview.history.as_ref().unwrap().periods.clone()
}
