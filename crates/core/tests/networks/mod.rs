//! Random plants with stages, and their rules once more, in the plainest way.

#![allow(dead_code, reason = "each test file uses its own share of these")]

use hedgeplan_core::scenario::{Field, Scenario};
use hedgeplan_core::{Plan, Plant};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus as Random};
use rand_distr::{Distribution, LogNormal};
use serde_json::{Value, json};
use std::sync::Arc;

/// Each product may use later ones. It has every field now and then, and its locks may be impossible.
pub fn random_network(seed: u64) -> Value {
    let mut random = Random::seed_from_u64(seed);
    let (periods, count) = (random.random_range(2..7), random.random_range(2..7));
    let series = |random: &mut Random, high: f64| -> Vec<f64> {
        (0..periods)
            .map(|_| if random.random_bool(0.15) { 0.0 } else { random.random_range(0.2 * high..high) })
            .collect()
    };
    let machine = |m: usize| {
        let overtime = random.random_bool(0.5).then_some(60);
        json!({"name": format!("M{m}"), "capacity": series(&mut random, 600.0), "cost": 0.1 * m as f64, "overtime": overtime, "overtime_cost": 0.8})
    };
    let machines = Vec::from_iter((0..3).map(machine));
    let product = |i: usize| {
        let mut own = json!({
            "name": format!("P{i}"), "lead_time": random.random_range(0..5) / 2, "yield": random.random_range(0.8..1.2_f64).min(1.0),
            "unit_cost": random.random_range(0.5..1.5), "holding_cost": random.random_range(0.01..0.3),
            "initial_stock": random.random_range(0..150), "end_value": random.random_range(-0.3..0.45),
            "receipts": random.random_bool(0.3).then(|| series(&mut random, 50.0)),
        });
        for step in 0..random.random_range(0..3) {
            let mut usage = json!({});
            (0..2)
                .for_each(|_| usage[format!("M{}", random.random_range(0..3))] = json!(random.random_range(0.5..2.0)));
            own["steps"] =
                json!(own["steps"].as_array().into_iter().flatten().take(step).chain([&usage]).collect::<Vec<_>>());
        }
        for later in i + 1..count {
            if later == 1 || random.random_bool(0.4) {
                own["components"][format!("P{later}")] = json!(random.random_range(0.3..2.0));
            }
        }
        if i == 0 || random.random_bool(0.5) {
            let cv = if random.random_bool(0.2) { 0.0 } else { random.random_range(0.2..0.9) };
            own["demand"] = json!({"kind": "lognormal", "mean": series(&mut random, 100.0), "cv": cv});
            own["margin"] = json!(random.random_range(3.0..6.0) * (count - i) as f64);
            own["backorder_cost"] = json!(random.random_bool(0.25).then_some(0.5));
            own["firm_orders"] = json!(random.random_bool(0.3).then(|| series(&mut random, 70.0)));
        }
        if random.random_bool(0.25) {
            own["locked"] =
                series(&mut random, 40.0).into_iter().map(|units| random.random_bool(0.4).then_some(units)).collect();
        }
        own
    };
    let products = Vec::from_iter((0..count).map(product));
    json!({"periods": periods, "machines": machines, "products": products, "settings": {"scoring_paths": 4096}})
}

/// [`random_network`] without components or second steps, and so with only the products that are sold.
pub fn random_separable_plant(seed: u64) -> Value {
    let mut scenario = random_network(seed);
    let products = scenario["products"].as_array_mut().unwrap();
    products.retain(|product| product.get("demand").is_some());
    for product in products {
        product.as_object_mut().unwrap().remove("components");
        product.get_mut("steps").and_then(Value::as_array_mut).into_iter().for_each(|steps| steps.truncate(1));
    }
    scenario
}

/// [`random_network`] with every rule of lots now and then. For odd seeds, demand is certain.
pub fn random_network_with_lots(seed: u64) -> Value {
    let (mut scenario, mut random) = (random_network(seed), Random::seed_from_u64(!seed));
    scenario["whole_units"] = json!(random.random_bool(0.2));
    for own in scenario["products"].as_array_mut().unwrap() {
        own["setup_cost"] = json!(random.random_bool(0.5).then(|| random.random_range(1.0..80.0)));
        own["min_lot"] = json!(random.random_bool(0.3).then(|| random.random_range(5.0..90.0)));
        own["lot_multiple"] = json!(random.random_bool(0.3).then(|| random.random_range(1..30) as f64 / 2.0));
        for step in own["steps"].as_array().cloned().into_iter().flatten() {
            for machine in step.as_object().unwrap().keys().filter(|_| random.random_bool(0.5)) {
                own["setup_time"][machine] = json!(10 * machine.len() + step.as_object().unwrap().len());
            }
        }
        let (least, multiple) = (own["min_lot"].as_f64().unwrap_or(0.0), own["lot_multiple"].as_f64().unwrap_or(1.0));
        for lock in own.get_mut("locked").and_then(Value::as_array_mut).into_iter().flatten() {
            *lock = json!(lock.as_f64().map(|units| if units < least {
                0.0
            } else {
                (units / multiple).ceil() * multiple
            }));
        }
        if seed % 2 == 1 && own.get("demand").is_some() {
            own["demand"]["cv"] = json!(0);
        }
    }
    scenario
}

/// The seeds' scenarios, each with its seed and its plant. Only impossible locks and lots may be refused, and for no more
/// than a third of the seeds.
pub fn valid_plants(seeds: u64, scenario: impl Fn(u64) -> Value) -> Vec<(u64, Value, Arc<Plant>)> {
    let valid = |seed: u64| {
        let scenario = scenario(seed);
        match serde_json::from_value::<Scenario>(scenario.clone()).unwrap().validate() {
            Ok(plant) => Some((seed, scenario, Arc::new(plant))),
            Err(faults) => {
                let is_impossible = |field: Field| matches!(field, Field::Locked | Field::MinLot | Field::LotMultiple);
                assert!(faults.0.iter().all(|fault| is_impossible(fault.field)), "seed {seed}: {faults}");
                None
            }
        }
    };
    let plants = Vec::from_iter((0..seeds).filter_map(valid));
    let skipped = seeds - plants.len() as u64;
    assert!(3 * skipped <= seeds, "{skipped} of {seeds} seeds were skipped");
    plants
}

/// By product and period: opening stock and arrivals, less what starts have taken. Panics if a rule is broken.
pub fn check_rules(plant: &Plant, plan: &Plan) -> Vec<Vec<f64>> {
    let (periods, starts) =
        (plant.periods.len(), Vec::from_iter((0..plant.products.len()).map(|i| plan.production(i))));
    let mut stock = Vec::from_iter(plant.products.iter().map(|product| product.initial_stock.max(0.0)));
    let mut free = vec![Vec::new(); stock.len()];
    for t in 0..periods {
        let mut load = vec![0.0; plant.machines.len()];
        for (i, product) in plant.products.iter().enumerate() {
            let (sourcing, started) = (&product.sourcing, starts[i][t]);
            assert!(
                started >= 0.0 && sourcing.lock_in(t).is_none_or(|lock| (lock - started).abs() <= 1e-12 * lock),
                "start of {i} in {t}"
            );
            for step in product.steps() {
                let total: f64 = step.map(|r| plan.quantities(i, r)[t]).inspect(|made| assert!(*made >= 0.0)).sum();
                assert!((total - started).abs() <= 1e-10 * started, "a step of {i} in {t}: {total} and {started}");
            }
            product
                .routes
                .iter()
                .enumerate()
                .for_each(|(r, route)| load[route.machine] += route.usage * plan.quantities(i, r)[t]);
            let (lots, is_on) = (&product.lots, |m: usize| {
                (0..product.routes.len()).any(|r| product.routes[r].machine == m && plan.quantities(i, r)[t] > 0.0)
            });
            lots.setup_time.iter().filter(|(m, _)| is_on(*m)).for_each(|(m, time)| load[*m] += time);
            let is_a_multiple =
                lots.multiple == 0.0 || (started / lots.multiple - (started / lots.multiple).round()).abs() < 1e-9;
            assert!(
                started == 0.0 || (started >= lots.min_lot * (1.0 - 1e-12) && is_a_multiple),
                "a lot of {started} of {i} in {t}"
            );
            assert!(started == 0.0 || started > 1e-7 || !lots.has_setups(), "dust of {i} in {t}");
            sourcing.components.iter().for_each(|own| stock[own.product] -= own.quantity * started);
            stock[i] += sourcing.receipts_in(t)
                + if t >= sourcing.lead_time { sourcing.yield_share * starts[i][t - sourcing.lead_time] } else { 0.0 };
        }
        for (machine, load) in plant.machines.iter().zip(load) {
            assert!(load <= machine.limit(t) * (1.0 + 1e-12), "{load} on {} in {t}", machine.name);
        }
        assert!(stock.iter().all(|units| *units > -1e-8), "{stock:?} in {t}");
        free.iter_mut().zip(&stock).for_each(|(free, units)| free.push(*units));
    }
    free
}

/// The mean profit over independent paths of log-normal demand, and its standard error.
pub fn simulate(plant: &Plant, plan: &Plan, paths: usize) -> (f64, f64) {
    let (free, load, mut random) = (check_rules(plant, plan), plan.load(plant), Random::seed_from_u64(7));
    let mut costs = 0.0;
    for t in 0..plant.periods.len() {
        for (machine, load) in plant.machines.iter().zip(&load) {
            costs += machine.cost[t] * load[t]
                + machine.overtime_cost.get(t).unwrap_or(&0.0) * (load[t] - machine.capacity[t]).max(0.0);
        }
        costs += plant
            .products
            .iter()
            .enumerate()
            .map(|(i, own)| {
                own.sourcing.unit_cost_in(t) * plan.production(i)[t]
                    + own.lots.setup_cost_in(t) * f64::from(plan.production(i)[t] > 0.0)
            })
            .sum::<f64>();
    }
    let path = |_| {
        let mut profit = -costs;
        for (product, free) in plant.products.iter().zip(&free) {
            let (mut sold_so_far, mut waiting) = (0.0, (-product.initial_stock).max(0.0));
            for t in 0..free.len() {
                let (mean, sd) = (product.demand(t).mean(), product.demand(t).sd());
                let draw =
                    if sd > 0.0 { LogNormal::from_mean_cv(mean, sd / mean).unwrap().sample(&mut random) } else { mean };
                let wanted = waiting + draw.max(*product.firm_orders.get(t).unwrap_or(&0.0));
                let sold = wanted.min(free[t..].iter().copied().fold(f64::INFINITY, f64::min) - sold_so_far);
                sold_so_far += sold;
                profit += product.margin[t] * sold - product.holding[t] * (free[t] - sold_so_far);
                if let Some(cost) = &product.backorder {
                    waiting = wanted - sold;
                    profit -= cost[t] * waiting;
                }
            }
            profit += product.end_value * (free[free.len() - 1] - sold_so_far);
        }
        profit
    };
    let profits = Vec::from_iter((0..paths).map(path));
    let mean = profits.iter().sum::<f64>() / paths as f64;
    (mean, profits.iter().map(|profit| (profit - mean).powi(2)).sum::<f64>().sqrt() / paths as f64)
}
