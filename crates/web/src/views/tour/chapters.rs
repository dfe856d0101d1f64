//! From one product and one period to the full problem.

use super::player::Player;
use super::{baker, pictures};
use crate::charts::ChartView;
use crate::widgets::Section;
use hedgeplan_core::scenario::Scenario;
use hedgeplan_core::study::{PaperCase, Trend, five_by_five};
use leptos::prelude::*;

/// A first sample small enough to need a second, and a tolerance loose enough to keep the story short.
fn for_teaching(mut scenario: Scenario, precision: f64, tolerance: f64) -> Scenario {
    scenario.settings.first_sample.get_or_insert(16);
    (scenario.settings.precision, scenario.settings.tolerance) = (Some(precision), Some(tolerance));
    scenario
}

#[component]
pub fn OnePeriod() -> impl IntoView {
    let (baker, lesson) = baker::lesson();
    let (player, controls) = Player::new("step1", move || for_teaching(baker.get().scenario(), 0.06, 3e-4));
    view! {
        {lesson}
        <Section title="How the solver finds that bake">
            <p>"A plant with many products, machines and periods has no such rule, so Hedgeplan searches. Here is its search for the same baker."</p>
            <p>"It draws some possible Saturdays, and tries a quantity on all of them. That gives a profit, and also the slope: what one more loaf earns, less what it risks. The straight line with that slope is a " <b>"cut"</b> ". Profit never rises above a cut, so a few of them fence in the top. The next try is the highest point under all cuts, within a " <b>"box"</b> " around the best so far."</p>
            {controls}
            <ChartView chart=player.chart(pictures::cuts) height=360.0 />
        </Section>
    }
}

#[component]
pub fn OverTime() -> impl IntoView {
    let case = PaperCase { trend: Trend::Balanced, capacity: 200.0, cv: 1.0, ratio: 32.0 };
    let (player, controls) = Player::new("step2", move || for_teaching(case.scenario(), 0.05, 2e-3));
    view! {
        <Section title="One product, nine periods">
            <p>"Now stock carries over. Follow one extra unit through one future: it waits, costing 1 a period, until the next stock-out, where it saves a sale worth 32. If none comes, it only costs. Averaging that over the futures gives the " <b>"gradient"</b> " for every period from a single simulation. This is perturbation analysis."</p>
            {controls}
            <div class="pair">
                <ChartView chart=player.chart(pictures::paths) />
                <ChartView chart=player.chart(pictures::gradient) />
                <ChartView chart=player.chart(pictures::plan) />
                <ChartView chart=player.chart(pictures::bounds) />
            </div>
        </Section>
    }
}

#[component]
pub fn WholePlant() -> impl IntoView {
    let (player, controls) = Player::new("step3", || for_teaching(five_by_five(), 0.02, 2e-3));
    view! {
        <Section title="Five products on five machines">
            <p>"In the paper's plant, products compete for machines. Each product has its own cuts, and a linear program shares out the capacity. The box doubles when the cuts predicted well and shrinks when they did not. A sample is done when the t-test finds no more gain and the bound is close. If its profit is still too uncertain, a larger sample is drawn."</p>
            {controls}
            <div class="pair">
                <ChartView chart=player.chart(pictures::bounds) />
                <ChartView chart=player.chart(pictures::plan) />
                <ChartView chart=player.chart(pictures::box_size) />
                <ChartView chart=player.chart(pictures::t_test) />
            </div>
            <p class="muted">"The plan shown is product P1's. These profits are on the sample being fitted, so they flatter the plan; chapter 5 shows by how much."</p>
        </Section>
    }
}
