use hedgeplan_core::Plant;
use hedgeplan_core::scenario::Scenario;
use hedgeplan_report::what_if::differ_only_in_locks;
use serde_json::{Value, json};

fn plant(capacity: f64, locked: Value) -> Plant {
    let scenario = json!({"periods": ["May", "June"], "machines": [{"name": "Press", "capacity": capacity}],
        "products": [{"name": "Lid", "firm_orders": 5, "usage": {"Press": 1}, "locked": locked}]});
    serde_json::from_value::<Scenario>(scenario).unwrap().validate().unwrap()
}

#[test]
fn a_change_of_locks_is_told_from_any_other() {
    let locked = plant(30.0, json!([4, null]));
    for other in [plant(30.0, json!([])), plant(30.0, json!([4, 6]))] {
        assert!(differ_only_in_locks(&locked, &other));
        assert!(differ_only_in_locks(&other, &locked));
    }
    assert!(!differ_only_in_locks(&locked, &locked));
    assert!(!differ_only_in_locks(&locked, &plant(31.0, json!([4, 6]))));
}
