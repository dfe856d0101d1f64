//! A program for release 1. It names every documented item by the path that it had then.

use hedgeplan_core::fit::{Fit, FitOptions, Suggestion};
use hedgeplan_core::insight::{Bands, Bottleneck, Shortage, is_breach, is_full};
use hedgeplan_core::rolling::{DEFAULT_PERIODS, Rolling};
use hedgeplan_core::scenario::{
    Actual, ByMachine, DEFAULT_MARGIN_TO_HOLDING, DemandKind, DemandSpec, EngineChoice, FORMAT_VERSION, Fault, Faults,
    Field, Lists, MachineSpec, Owner, Periods, ProductSpec, Scenario, Series, Settings, StopRule, limits,
};
use hedgeplan_core::study::{
    CAPACITY_FACTORS, Findings, Frame, Horizon, Outcome, PaperCase, RATIOS, Row, SAMPLE_SIZES, Study, Summary, Tour,
    TourRecording, Trend, five_by_five, table_one, test_claims,
};
use hedgeplan_core::{
    Comparison, Demand, Engine, Estimate, Foresight, Host, Job, LogEntry, Machine, Method, MethodResult, Output, Plan,
    Plant, Product, ProductScore, Report, Route, SafetyRule, Score, Solution, Solver, Status, Task, ThreePoints,
    run_serially,
};
use hedgeplan_formats::{LARGEST_FILE, ReadError, check_file_size, examples, json, link, results};
use hedgeplan_sheets::{is_spreadsheet, read_workbook, write_workbook};
use std::sync::Arc;

/// Demand is 10, 20 or 30. The third ten earn 4 a third of the time and cost 1 otherwise, so making 30 is best.
fn bakery() -> Scenario {
    let mut demand = DemandSpec::new(DemandKind::Discrete);
    demand.values = Some(Lists::All(vec![10.0, 20.0, 30.0]));
    let mut bread = ProductSpec::new("Bread", demand);
    (bread.margin, bread.holding_cost) = (Some(Series::All(4.0)), Some(Series::Each(vec![1.0])));
    bread.usage = ByMachine(vec![("Oven".into(), 2.0)]);
    let mut scenario = Scenario::new("Bakery", Periods::Labels(vec!["Mon".into()]));
    scenario.machines.push(MachineSpec::new("Oven", Series::All(50.0)));
    scenario.products.push(bread);
    scenario.settings = Settings::default();
    (scenario.settings.engine, scenario.settings.stop_rule) = (Some(EngineChoice::Auto), Some(StopRule::Gap));
    scenario
}

fn plant() -> Arc<Plant> {
    Arc::new(bakery().validate().unwrap())
}

fn holds(estimate: Estimate, truth: f64) -> bool {
    (estimate.mean - truth).abs() <= 2.0 * estimate.half_width + 1e-9
}

struct Ticks(f64);

impl Host for Ticks {
    fn now(&self) -> f64 {
        self.0
    }

    fn report(&mut self, _: f64, _: &dyn Fn() -> Option<Output>) {
        self.0 += 1.0;
    }
}

/// A task of the program's own, around one of the library's.
struct Counted<T>(T, usize);

impl<T: Task> Task for Counted<T> {
    type Answer = (T::Answer, usize);

    fn next_jobs(&mut self) -> Vec<Job> {
        self.0.next_jobs()
    }

    fn accept(&mut self, index: usize, output: Output) {
        self.1 += 1;
        self.0.accept(index, output);
    }

    fn answer(&self) -> Option<Self::Answer> {
        Some((self.0.answer()?, self.1))
    }

    fn stop(&mut self) {
        self.0.stop();
    }

    fn stage(&self) -> (&'static str, std::ops::Range<f64>) {
        self.0.stage()
    }
}

#[test]
fn a_comparison_is_run_and_read() {
    let comparison = Comparison::new(plant(), &Method::defaults_for(&plant()));
    let (report, jobs): (Report, usize) = run_serially(Counted(comparison, 0), &mut Ticks(0.0)).unwrap();
    let MethodResult { solution, score, optimality_gap, .. } = report.recommended();
    let (solution, score): (&Solution, &Score) = (solution, score);
    let (plan, product): (&Plan, &ProductScore) = (&solution.plan, &score.products[0]);
    assert!(jobs > 3 && solution.seconds > 0.0 && optimality_gap.is_some() && solution.gap().unwrap() < 1e-3);
    assert_eq!((solution.method.id(), solution.status.label()), ("sbo", "converged"));
    // The oven allows 25, which sell 55/3 on average and leave 20/3.
    assert!((plan.quantities(0, 0)[0] - 25.0).abs() < 1e-3 && holds(product.profit, 200.0 / 3.0));
    assert!(holds(report.gain(Method::Sbo, Method::Det).unwrap(), 10.0 / 3.0) && score.percentile(5) < 30.0);
    let load = plan.load(&report.plant)[0][0];
    assert!(is_full(load, 50.0) && !is_breach(load, 50.0));
    let Bottleneck { machine, best_value, .. } = report.bottleneck().unwrap();
    assert!(machine == 0 && (best_value - 1.0 / 3.0).abs() < 0.01);
    assert_eq!(report.shortage(0), Some(Shortage::NoCapacity(vec![0])));
    assert_eq!(Bands::new(&report.plant, plan, 0).demand, [[10.0, 30.0]]);
    let warnings: &Vec<String> = &report.warnings;
    assert!(warnings.is_empty() && report.results[0].keeps_promises(&report.plant));
    assert_eq!(results::report(&report, false)["results"][1]["method"], "sbo");
}

#[test]
fn a_plant_is_inspected_and_a_solver_is_stepped() {
    let plant = plant();
    let (Machine { capacity, .. }, product): (_, &Product) = (&plant.machines[0], &plant.products[0]);
    let (Route { machine, usage, .. }, demand): (_, &Demand) = (product.routes[0], product.demand(0));
    assert_eq!((capacity[0], machine, usage, demand.mean()), (50.0, 0, 2.0, 20.0));
    assert_eq!((demand.quantiles(&[0.5]), demand.histogram().len()), (vec![20.0], 3));
    assert_eq!(plant.with_ratio(DEFAULT_MARGIN_TO_HOLDING).products[0].holding, [4.0 / 36.0]);

    let mut solver = Solver::new(plant.clone(), Method::Sbo);
    assert_eq!(solver.solution().status, Status::Stopped);
    while solver.step().is_none() {}
    let solution = solver.solution();
    let LogEntry { sample, bound, .. } = solution.log[0];
    assert!(sample == 1 && bound.is_some() && solution.engine == Some(Engine::CuttingPlane));
    assert!(matches!(Solver::new(plant, Method::Safety).finish().safety_rule, Some(SafetyRule::ServiceLevel(_))));
}

#[test]
fn studies_are_run() {
    assert!(holds(run_serially(Foresight::new(plant()).unwrap(), &mut ()).unwrap(), 220.0 / 3.0));
    let outcome: Outcome = run_serially(Rolling::new(plant(), &Method::PAPER, DEFAULT_PERIODS), &mut ()).unwrap();
    let Summary { method, profit, .. } = outcome.summaries[0];
    assert!(method == Method::Det && holds(profit, 190.0 / 3.0) && outcome.warnings.is_empty());
    assert_eq!(results::rolling(&outcome)["periods_scored"], 1);

    let rows = |study: Study| -> Vec<Row> { run_serially(study, &mut ()).unwrap() };
    assert_eq!(rows(Study::by_ratio(&plant(), &RATIOS, Horizon::Held)).len(), 3 * RATIOS.len());
    assert_eq!(rows(Study::by_capacity(plant(), 0)).len(), CAPACITY_FACTORS.len());
    assert_eq!(rows(Study::by_sample_size(&plant())).len(), 3 * SAMPLE_SIZES.len());
    assert_eq!(rows(Study::wrong_forecast(plant(), 0.1, Horizon::Rolling(1))).len(), 18);
    let like = PaperCase { trend: Trend::Balanced, capacity: 200.0, cv: 1.0, ratio: 32.0 };
    assert_eq!(Study::wrong_trend(like, 1, Horizon::Held).next_jobs().len(), 6);
    assert_eq!(Study::paper_grid(1, Horizon::Held).next_jobs().len(), PaperCase::all().count());
    let findings: Result<Findings, &str> = test_claims(|_| Err("not now"));
    assert_eq!(findings.unwrap_err(), "not now");

    let Tour { frames, .. } = run_serially(TourRecording::new(plant()).unwrap(), &mut ()).unwrap();
    let Frame { tried, .. } = &frames[0];
    assert!((tried[0] - 20.0).abs() < 1e-6);
    assert_eq!(table_one()[4].2, ThreePoints::new(100.0, 100.0));
}

#[test]
fn faults_are_read_and_made() {
    let mut scenario = bakery();
    scenario.machines[0].capacity = Series::All(-1.0);
    let Faults(faults) = scenario.validate().unwrap_err();
    let cause: &String = &faults[0].cause;
    assert_eq!((faults[0].owner, faults[0].field), (Owner::Machine(0), Field::Capacity));
    assert_eq!(cause, "cannot be negative, but is -1");
    let own = Fault::new(Owner::Product(1), "Buns", Field::Margin, "too thin");
    assert_eq!(ReadError::from(Faults(vec![own])).0, "products[1].margin (product \"Buns\"): too thin");
    let refusal: Option<String> = limits::refusal(limits::PRODUCTS + 1, 1, 1);
    assert!(refusal.is_some() && Scenario::version_refusal(u64::from(FORMAT_VERSION) + 1).contains("newer"));
}

#[test]
fn scenarios_are_stored_moved_on_and_fitted() {
    let scenario = five_by_five();
    assert_eq!(json::read(&json::decode(json::write(&scenario).as_bytes()).unwrap()).unwrap(), scenario);
    assert_eq!(link::read(&link::write(&scenario, "")).unwrap().scenario, scenario);
    let workbook = write_workbook(&scenario, &[]).unwrap();
    assert!(is_spreadsheet(&workbook) && read_workbook(&workbook).unwrap() == scenario);
    assert!(check_file_size(LARGEST_FILE as u64 + 1).is_err());
    assert!(examples::ALL.iter().any(|example| (example.scenario)() == examples::newsvendor()));

    let next = bakery().close_period(&[Actual { made: 25.0, sold: 20.0 }]).unwrap();
    assert_eq!(next.products[0].initial_stock, Some(5.0));
    let (fit, demand) = Fit::new(&[Some(3.0), None, Some(3.0)], FitOptions::default()).unwrap();
    assert_eq!((fit.suggestion, demand.mean), (Suggestion::Constant, Some(Series::All(3.0))));
}
