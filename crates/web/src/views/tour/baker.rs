//! Why to bake more than the forecast, on the reader's own numbers.

use crate::charts::{Axis, Chart, ChartView, Ink, Mark, Point, Series};
use crate::state::app;
use crate::widgets::Section;
use hedgeplan_core::Method;
use hedgeplan_editor::numbers::parse_typed;
use hedgeplan_report::baker::{Bake, Baker, Lesson};
use hedgeplan_report::figures::{fixed, quantity};
use leptos::prelude::*;
use std::ops::RangeInclusive;

/// Room beyond the two profits that are compared, as a share of the chart.
const PROFIT_MARGIN: f64 = 0.1;

/// One of the baker's numbers.
struct Knob {
    /// Its name in the link.
    key: &'static str,
    default: &'static str,
    label: &'static str,
    help: &'static str,
    /// A sign that may follow the number.
    unit: &'static str,
    range: RangeInclusive<f64>,
}

static KNOBS: [Knob; 4] = [
    Knob {
        key: "loaf-margin",
        default: "4",
        label: "Margin",
        help: "Earned on a loaf sold.",
        unit: "",
        range: Baker::MARGINS,
    },
    Knob {
        key: "loaf-cost",
        default: "1",
        label: "Cost of a leftover",
        help: "Lost on a loaf not sold.",
        unit: "",
        range: Baker::LEFTOVER_COSTS,
    },
    Knob {
        key: "loaves",
        default: "100",
        label: "Forecast",
        help: "Loaves wanted, on average.",
        unit: "",
        range: Baker::FORECASTS,
    },
    Knob {
        key: "loaf-spread",
        default: "40",
        label: "Spread, %",
        help: "How far a Saturday strays.",
        unit: "%",
        range: Baker::SPREADS,
    },
];

impl Knob {
    fn read(&self, text: &str) -> Option<f64> {
        let text = text.trim();
        parse_typed(text.strip_suffix(self.unit).unwrap_or(text)).filter(|number| self.range.contains(number))
    }

    /// Its value, and its field. Only a usable number reaches the link, so the lesson stays while one is half typed.
    fn field(&'static self) -> (Memo<f64>, AnyView) {
        let (param, notation) = (app().param(self.key, self.default), app().notation);
        let value = Memo::new(move |_| self.read(&param.get()).or_else(|| self.read(self.default)).unwrap_or_default());
        let typed = RwSignal::new(untrack(|| param.get()));
        let is_refused = Memo::new(move |_| self.read(&typed.read()).is_none());
        // Back and Forward change the link under the field.
        let follow = move |linked: &String, _: Option<&String>, _| {
            if self.read(linked) != self.read(&typed.read_untracked()) {
                typed.set(linked.clone());
            }
        };
        Effect::watch(move || param.get(), follow, false);
        let on_input = move |event| {
            typed.set(notation.translate(&event_target_value(&event)));
            if let Some(number) = self.read(&typed.get()) {
                param.set(number);
            }
        };
        let note = move || {
            let shown = |number: f64| notation.translate(&quantity(number));
            let [low, high, used] = [*self.range.start(), *self.range.end(), value.get()].map(shown);
            match is_refused.get() {
                true => format!("Enter a number from {low} to {high}. The lesson still uses {used}."),
                false => self.help.into(),
            }
        };
        let field = view! {
            <label class="field">
                <span>{self.label}</span>
                <input
                    inputmode="decimal"
                    autocomplete="off"
                    aria-label=self.label
                    aria-invalid=move || is_refused.get().then_some("true")
                    prop:value=move || notation.translate(&typed.read())
                    on:input=on_input
                />
                <small class:problem=is_refused aria-live="polite">{note}</small>
            </label>
        };
        (value, field.into_any())
    }
}

fn against_loaves(title: &str, y: Axis, series: Vec<Series>, lesson: &Lesson) -> Chart {
    let x = Axis { limits: Some((0.0, 1.02 * lesson.baker.oven())), ..Axis::linear("Loaves baked") };
    Chart::new(title, x, y, series, lesson.table())
}

fn line(lesson: &Lesson, label: &str, ink: Ink, point: fn(&Bake) -> Point) -> Series {
    Series::new(label, ink, Mark::Line, lesson.bakes.iter().map(point))
}

/// The forecast and the best bake, in the colours of the methods that would choose them.
fn choices(lesson: &Lesson, point: fn(&Bake) -> Point) -> [Series; 2] {
    [("The forecast", Method::Det, &lesson.at_forecast), ("The best bake", Method::Sbo, &lesson.best)]
        .map(|(label, method, bake)| Series::new(label, Ink::Method(method), Mark::Markers, [point(bake)]))
}

fn one_more_loaf(lesson: &Lesson) -> Chart {
    let earns = |bake: &Bake| {
        let [earns, risks] = [bake.earns, bake.risks].map(|value| fixed(value, 2));
        Point::at(bake.loaves, bake.earns)
            .saying(format!("After {}, one more loaf earns {earns} and risks {risks}", quantity(bake.loaves)))
    };
    let lines = [
        line(lesson, "It earns", Ink::Strong, earns),
        line(lesson, "It risks", Ink::Alert, |bake| Point::at(bake.loaves, bake.risks)),
    ];
    let series = [lines, choices(lesson, |bake| Point::at(bake.loaves, bake.earns))].concat();
    against_loaves("One more loaf", Axis::from_zero("Per loaf, on average"), series, lesson)
}

fn profit(lesson: &Lesson) -> Chart {
    let told = |bake: &Bake| {
        Point::at(bake.loaves, bake.profit).saying(format!(
            "Bake {}: profit {}",
            quantity(bake.loaves),
            quantity(bake.profit)
        ))
    };
    let mut series = vec![line(lesson, "Expected profit", Ink::Strong, told)];
    series.extend(choices(lesson, |bake| Point::at(bake.loaves, bake.profit)));
    // Where leftovers are dear, a full oven loses so much that it would flatten the top of the curve.
    let (top, floor) = (lesson.best.profit, lesson.at_forecast.profit.min(0.0));
    let room = PROFIT_MARGIN * (top - floor);
    let limits = Some((if floor < 0.0 { floor - room } else { 0.0 }, top + room));
    against_loaves("The whole bake", Axis { limits, ..Axis::linear("Profit on an average Saturday") }, series, lesson)
}

/// The baker whose numbers are in the fields, and the section that holds those.
pub fn lesson() -> (Memo<Baker>, AnyView) {
    let (values, fields): (Vec<_>, Vec<_>) = KNOBS.iter().map(Knob::field).unzip();
    let baker = Memo::new(move |_| {
        let [margin, leftover_cost, forecast, spread] = std::array::from_fn(|k| values[k].get());
        Baker { margin, leftover_cost, forecast, spread }
    });
    let lesson = Memo::new(move |_| Lesson::new(baker.get()));
    let text = move |say: fn(&Lesson) -> String| move || lesson.read().as_ref().map(say);
    let chart =
        move |draw: fn(&Lesson) -> Chart| Signal::derive(move || lesson.read().as_ref().map(draw).unwrap_or_default());
    let section = view! {
        <Section title="Why bake more than the forecast?" lead="A baker must bake before knowing how many loaves Saturday will want. Change any number, and the whole lesson follows.">
            <div class="knobs">{fields}</div>
            <p class="finding" aria-live="polite">{text(Lesson::verdict)}</p>
            <p>{text(Lesson::reasoning)}</p>
            <div class="pair">
                <ChartView chart=chart(one_more_loaf) />
                <ChartView chart=chart(profit) />
            </div>
            <p class="muted">{text(Lesson::rule)} " Demand here is log-normal: most Saturdays fall a little short of the forecast, and a few are far above it."</p>
        </Section>
    };
    (baker, section.into_any())
}
