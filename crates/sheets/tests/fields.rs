//! Each row of the table of fields is tried in every part that follows the table, so a new row needs no test of these.

use calamine::{Reader, Xlsx};
use hedgeplan_core::scenario::fields::{Definition, Place, Range, Shape};
use hedgeplan_core::scenario::{Actual, Owner, Scenario};
use hedgeplan_editor::block::Block;
use hedgeplan_editor::draft::{Draft, Figure, MACHINE_COLUMNS, PRODUCT_COLUMNS, Sheet, Spot};
use hedgeplan_editor::numbers::Notation;
use hedgeplan_editor::stored;
use hedgeplan_import::{Contents, Mapping, Purpose, Unit};
use hedgeplan_sheets::{preview, read_workbook, write_workbook};
use serde_json::{Value, json};
use std::io::Cursor;

/// One field, of the plant's first product or machine.
struct Case {
    definition: &'static Definition,
    figure: Figure,
    owner: Owner,
}

fn cases() -> Vec<Case> {
    let of_products = PRODUCT_COLUMNS.iter().map(|column| (column.definition, column.figure, Owner::Product(0)));
    let of_machines = MACHINE_COLUMNS.iter().map(|column| (column.definition, column.figure, Owner::Machine(0)));
    of_products.chain(of_machines).map(|(definition, figure, owner)| Case { definition, figure, owner }).collect()
}

fn plant() -> Value {
    let product = |name| json!({"name": name, "demand": {"kind": "poisson", "mean": 5.0}, "usage": {"Saw": 1.0}});
    json!({"periods": 3, "machines": [{"name": "Saw", "capacity": 100.0}], "products": [product("Bolt"), product("Nut")]})
}

fn draft() -> Draft {
    Draft::try_from(&serde_json::from_value::<Scenario>(plant()).unwrap()).unwrap()
}

impl Case {
    fn is_of_machines(&self) -> bool {
        self.owner == Owner::Machine(0)
    }

    fn list(&self) -> &'static str {
        if self.is_of_machines() { "machines" } else { "products" }
    }

    fn scenario_with(&self, value: Value) -> Scenario {
        let mut plant = plant();
        plant[self.list()][0][self.definition.field.to_string()] = value;
        serde_json::from_value(plant).unwrap()
    }

    fn valid_scenario(&self) -> Scenario {
        self.scenario_with(match self.definition.shape {
            Shape::Text => json!("Steel"),
            Shape::Number => json!(2.0),
            Shape::Share => json!(0.75),
            Shape::Series | Shape::Dated => json!([2.0, 3.0, 4.0]),
        })
    }

    fn typed(&self) -> &'static str {
        match self.definition.shape {
            Shape::Text => "Steel",
            Shape::Share => "75%",
            _ => "2",
        }
    }

    /// For its title and each synonym, a table that has only that column.
    fn tables(&self) -> impl Iterator<Item = String> {
        let [owners, name] = if self.is_of_machines() { ["Machine", "Saw"] } else { ["Product", "Bolt"] };
        let headings = self.definition.synonyms.iter().chain([&self.definition.title]);
        headings.map(move |heading| format!("{owners}\t{heading}\n{name}\t{}\n", self.typed()))
    }

    fn text_in<'a>(&self, draft: &'a Draft) -> &'a str {
        draft.text(Spot::new(self.owner, self.figure))
    }
}

#[test]
fn each_field_survives_a_stored_draft() {
    for case in cases() {
        let scenario = case.valid_scenario();
        let draft = stored::read(&stored::write(&Draft::try_from(&scenario).unwrap())).unwrap();
        assert_eq!(*draft.check().unwrap().scenario, scenario);
        assert!(!draft.text(Spot::new(case.owner, case.figure).at(0)).is_empty(), "{:?}", case.figure);
        assert!(case.definition.feature.is_none_or(|feature| draft.has(feature)), "{:?}", case.figure);
    }
}

#[test]
fn each_field_survives_a_workbook_that_states_its_format() {
    for case in cases() {
        let scenario = case.valid_scenario();
        let bytes = write_workbook(&scenario, &[]).unwrap();
        assert_eq!(read_workbook(&bytes).unwrap(), scenario);
        let plant = Xlsx::new(Cursor::new(bytes)).unwrap().worksheet_range("Plant").unwrap();
        assert_eq!(plant[(4, 1)].to_string(), case.definition.format.to_string(), "{:?}", case.figure);
    }
}

#[test]
fn a_value_out_of_range_is_one_fault_and_marks_its_own_cell() {
    for case in cases() {
        let bad = match case.definition.range {
            Range::Any => json!(1e16),
            Range::NotNegative => json!(-1),
            Range::Share => json!(-0.5),
            Range::PositiveShare => json!(0),
            Range::WholeUpTo(most) => json!(most + 1),
            Range::Characters(most) => json!("x".repeat(most + 1)),
        };
        let mut draft = draft();
        let spot = Spot::new(case.owner, case.figure);
        draft.set(spot, bad.to_string().trim_matches('"'));
        let problems = draft.check().unwrap_err();
        assert!(problems.all().iter().all(|problem| Spot { period: None, ..problem.spot } == spot), "{problems:?}");

        let has_periods = matches!(case.definition.shape, Shape::Series | Shape::Dated);
        let faults = case.scenario_with(if has_periods { json!([2, bad, 4]) } else { bad }).validate().unwrap_err().0;
        let places = Vec::from_iter(faults.iter().map(|fault| (fault.owner, fault.field, fault.period)));
        assert_eq!(places, [(case.owner, case.definition.field, has_periods.then_some(1))]);
    }
}

#[test]
fn a_column_is_pasted_under_its_title_or_any_synonym() {
    for case in cases().iter().filter(|case| case.definition.place != Place::Apart) {
        for table in case.tables() {
            let mut draft = draft();
            let sheet = if case.is_of_machines() { Sheet::Machines } else { Sheet::Products };
            sheet.paste(&mut draft, "", (0, 0), &Block::read(&table, Notation::Point)).unwrap();
            assert_eq!(case.text_in(&draft), case.typed(), "{table}");
        }
    }
}

#[test]
fn a_column_is_imported_under_its_title_or_any_synonym() {
    let draft = draft();
    let mut said = Mapping::default();
    said.reads_costs_of_made = Some(true);
    said.lead_time_unit = Some(Unit::Periods);
    for case in cases().iter().filter(|case| case.definition.place != Place::Apart) {
        said.contents = Some(if case.is_of_machines() { Contents::Machines } else { Contents::Products });
        for table in case.tables() {
            let preview = preview(table.as_bytes(), &said, &Purpose::for_draft("export.csv", &draft));
            assert_eq!(preview.obstacle, None, "{table}");
            assert_eq!(case.text_in(&preview.apply(&draft, false).unwrap().0), case.typed(), "{table}");
        }
    }
}

#[test]
fn closing_a_period_moves_each_series_along() {
    for case in cases().iter().filter(|case| matches!(case.definition.shape, Shape::Series | Shape::Dated)) {
        let next = case.valid_scenario().close_period(&[Actual { made: 2.0, sold: 2.0 }; 2]).unwrap();
        let series = &json!(next)[case.list()][0][case.definition.field.to_string()];
        assert_eq!([&series[0], &series[1]].map(Value::as_f64), [Some(3.0), Some(4.0)], "{:?}", case.figure);
    }
}
