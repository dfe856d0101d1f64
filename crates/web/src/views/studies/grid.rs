//! The paper's 84 single-product cases, as small charts.

use super::choices::{HorizonChoice, horizon, seed};
use super::rows::{StudyTable, by_method, gain_at_ratio};
use crate::charts::{Axis, Chart, ChartView, Ink, Marker};
use crate::state::app;
use crate::widgets::{Section, run_when_ready};
use hedgeplan_core::Method;
use hedgeplan_core::study::{PaperCase, RATIOS, Row, Study};
use hedgeplan_report::tables::{self, StudyKind};
use leptos::prelude::*;

/// Room beyond the highest and lowest interval, as a share of the distance between them.
const MARGIN: f64 = 0.05;

/// One scale for every panel, so that they can be compared by eye. `None` until there is a gain to show.
fn common_limits(rows: &[Row]) -> Option<(f64, f64)> {
    let low = rows.iter().map(|row| row.gain.low()).fold(0.0, f64::min);
    let high = rows.iter().map(|row| row.gain.high()).fold(0.0, f64::max);
    (high > low).then_some((low - MARGIN * (high - low), high + MARGIN * (high - low)))
}

#[component]
pub fn PaperGrid() -> impl IntoView {
    let (app, horizon, seed) = (app(), horizon(), seed());
    let (run, bar) = run_when_ready("study", || true, move || Some(Study::paper_grid(seed.get(), horizon.get())));
    let rows = Signal::derive(move || run.answer.get().map(|rows| rows.to_vec()).unwrap_or_default());
    let limits = Memo::new(move |_| common_limits(&run.answer.get()?));
    let small_chart = move |family: PaperCase| {
        let name = family.family();
        let own = Memo::new(move |_| {
            run.answer
                .get()
                .iter()
                .flat_map(|rows| rows.iter())
                .filter(|row| row.group == name)
                .cloned()
                .collect::<Vec<Row>>()
        });
        let chart = Signal::derive(move || {
            let (rows, x) = (own.get(), Axis { limits: Some((-0.3, 6.3)), ..Axis::doubling("Ratio") });
            Chart::new(
                family.family(),
                x,
                Axis { limits: limits.get(), ..Axis::from_zero("Gain over DET") },
                by_method(&rows, &Method::PAPER[1..], gain_at_ratio),
                tables::study(StudyKind::Grid, &rows),
            )
        });
        let open = Callback::new(move |(_, point): (usize, usize)| {
            let ratio = own.read().iter().filter(|row| row.summary.method == Method::Sbo).nth(point).map(|row| row.x);
            let mut scenario = PaperCase { ratio: ratio.unwrap_or(family.ratio), ..family }.scenario();
            scenario.settings.seed = Some(seed.get()).filter(|seed| *seed != 1);
            app.open_scenario(&scenario, "").ok();
        });
        view! { <ChartView chart height=210.0 on_pick=open is_small=true /> }
    };
    let legend =
        [Method::Sbo, Method::Dis].map(|method| view! { <li><Marker ink=Ink::Method(method) />{method.label()}</li> });
    view! {
        <Section title="The paper's 84 cases" lead="One product for nine periods, with demand averaging 100: three trends, two capacities, two spreads (cv) and seven ratios. All panels share one scale. Click a point to open that case.">
            <div class="row"><HorizonChoice most=Signal::stored(9) /> {bar}</div>
            <ul class="legend">{legend}</ul>
            <div class="multiples">{PaperCase::all().step_by(RATIOS.len()).map(small_chart).collect_view()}</div>
            <StudyTable kind=StudyKind::Grid rows horizon />
        </Section>
    }
}
