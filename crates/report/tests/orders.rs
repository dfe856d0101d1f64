use hedgeplan_core::scenario::Scenario;
use hedgeplan_core::{Method, Plan, Plant, Solver};
use hedgeplan_report::orders::{order_list, shop_floor};
use std::sync::Arc;

/// Lids pass the press twice, and take steel that is bought.
fn own_plan() -> (Arc<Plant>, Plan) {
    let scenario = r#"{"periods": ["May", "June"],
        "machines": [{"name": "Press", "capacity": 30, "overtime": 20}, {"name": "Lathe", "capacity": 9}],
        "products": [
            {"name": "Lid", "firm_orders": 5, "steps": [{"Press": 1}, {"Press": 2}], "setup_time": {"Press": 4},
             "components": {"Steel": 1}, "own_starts": [10, 0]},
            {"name": "=Pin", "firm_orders": 5, "usage": {"Press": 0.5, "Lathe": 1}, "own_plan": {"Press": [6, 2]}},
            {"name": "Steel", "unit_cost": 1, "lead_time": 1, "initial_stock": 10, "own_starts": [7, 8]}]}"#;
    let plant = Arc::new(serde_json::from_str::<Scenario>(scenario).unwrap().validate().unwrap());
    (plant.clone(), Solver::new(plant, Method::Own).finish().plan)
}

#[test]
fn the_shop_floor_sheet_has_each_machines_runs_and_their_total() {
    let (plant, plan) = own_plan();
    let may = "Machine,Product,Step,Quantity,Set-up time,Time in all,Capacity,Overtime\n\
               Press,Lid,1,10,4,14,,\nPress,Lid,2,10,,20,,\nPress,'=Pin,,6,,3,,\n\"Press, total\",,,,4,37,30,7\n";
    assert_eq!(shop_floor(&plant, &plan, 0).to_csv(), may);
    assert_eq!(plan.load(&plant)[0][0], 37.0);
    assert_eq!(shop_floor(&plant, &plan, 1).headers, ["Machine", "Product", "Quantity", "Time in all", "Capacity"]);
}

#[test]
fn the_order_list_has_a_line_for_each_quantity_and_says_when_it_is_due() {
    let (plant, plan) = own_plan();
    let lines = "Product,Machine,Start,Due,Quantity,Step\nLid,Press,May,May,10,1\nLid,Press,May,May,10,2\n\
                 =Pin,Press,May,May,6,\nSteel,,May,June,7,\n=Pin,Press,June,June,2,\nSteel,,June,June + 1,8,\n";
    assert_eq!(order_list(&plant, &plan).to_exact_csv(), lines);
}

#[test]
fn descriptions_and_units_come_after_the_columns_that_programs_read() {
    let scenario = r#"{"periods": 1, "machines": [], "products": [
        {"name": "-raw", "description": "Wire, 2 mm", "unit": "kg", "unit_cost": 1, "firm_orders": 7, "own_starts": 7},
        {"name": "007", "unit_cost": 1, "firm_orders": 2, "own_starts": 2.5}]}"#;
    let plant = Arc::new(serde_json::from_str::<Scenario>(scenario).unwrap().validate().unwrap());
    let plan = Solver::new(plant.clone(), Method::Own).finish().plan;
    let lines = "Product,Machine,Start,Due,Quantity,Description,Unit\n-raw,,1,1,7,\"Wire, 2 mm\",kg\n007,,1,1,2.5,,\n";
    assert_eq!(order_list(&plant, &plan).to_exact_csv(), lines);
}
