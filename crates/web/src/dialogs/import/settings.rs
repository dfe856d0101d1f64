//! What was detected in a file, each thing correctable.

use crate::state::Shared;
use crate::widgets::Dropdown;
use hedgeplan_editor::numbers::Notation;
use hedgeplan_import::{Bucket, Choices, ClockUnit, Contents, DateOrder, Preview, Question, Sales, Shape, TimeUnit};
use leptos::prelude::*;

#[rustfmt::skip]
const MONTHS: [&str; 12] = [
    "January", "February", "March", "April", "May", "June", "July", "August", "September", "October", "November",
    "December",
];
#[rustfmt::skip]
const ENCODINGS: [&str; 17] = [
    "UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252", "windows-1250", "windows-1251", "windows-1253", "windows-1254",
    "windows-1255", "windows-1256", "windows-1257", "windows-1258", "macintosh", "GBK", "Big5", "Shift_JIS", "EUC-KR",
];

#[derive(Clone, Copy)]
struct Form {
    preview: ReadSignal<Option<Shared<Preview>>>,
    choices: RwSignal<Choices>,
}

impl Form {
    /// Whether the reader asks this, or offers to be told.
    fn asks(self, question: Question) -> bool {
        // One field gives the length of a history's periods and of the scenario's.
        let is_it = |own: Question| own == question || (own, question) == (Question::PeriodLength, Question::Bucket);
        self.preview.get().is_some_and(|preview| {
            let asked = preview.obstacle.as_ref().and_then(|obstacle| obstacle.question);
            preview.offers.iter().copied().chain(asked).any(is_it)
        })
    }

    /// The day on which the scenario begins, for open orders.
    fn first_day(self) -> AnyView {
        let day = Memo::new(move |_| {
            self.choices.read().first_day.clone().or_else(|| self.preview.get()?.found.first_day.clone())
        });
        let is_asked = move || self.asks(Question::FirstDay);
        let is_shown = Memo::new(move |_| day.read().is_some() || is_asked());
        let choose = move |event| {
            let day = Some(event_target_value(&event)).filter(|day| !day.is_empty());
            // A date that is half typed is empty, and must not bring back the one that was found.
            if day.is_some() {
                self.choices.update(|choices| choices.first_day = day);
            }
        };
        view! {
            <Show when=move || is_shown.get()>
                <label class="field">
                    <span>"The first period begins on"</span>
                    <input
                        type="date"
                        aria-invalid=move || is_asked().then_some("true")
                        prop:value=move || day.get().unwrap_or_default()
                        on:change=choose
                    />
                </label>
            </Show>
        }
        .into_any()
    }

    /// Shown if the reader found a value, was given one, or asks `question`.
    fn field<T: Clone + PartialEq + Send + Sync + 'static>(
        self,
        label: &'static str,
        question: Option<Question>,
        slot: fn(&mut Choices) -> &mut Option<T>,
        options: impl Fn(&Preview) -> Vec<(T, String)> + Send + Sync + 'static,
    ) -> AnyView {
        let options = Signal::derive(move || self.preview.get().map(|preview| options(&preview)).unwrap_or_default());
        let is_asked = Signal::derive(move || question.is_some_and(|question| self.asks(question)));
        let position = Signal::derive(move || {
            let current =
                slot(&mut self.choices.get()).take().or_else(|| slot(&mut self.preview.get()?.found.clone()).take())?;
            options.read().iter().position(|option| option.0 == current)
        });
        let choose = Callback::new(move |position: Option<usize>| {
            self.choices
                .update(|choices| *slot(choices) = position.and_then(|k| Some(options.read().get(k)?.0.clone())))
        });
        dropdown(
            label,
            Signal::derive(move || options.get().into_iter().map(|option| option.1).collect()),
            position,
            is_asked,
            choose,
        )
    }
}

fn dropdown(
    label: &'static str,
    texts: Signal<Vec<String>>,
    position: Signal<Option<usize>>,
    is_asked: Signal<bool>,
    choose: Callback<Option<usize>>,
) -> AnyView {
    let options = Signal::derive(move || {
        let blank = position.get().is_none().then(|| (String::new(), "Choose…".to_owned()));
        blank.into_iter().chain(texts.get().into_iter().enumerate().map(|(k, text)| (k.to_string(), text))).collect()
    });
    let value = Signal::derive(move || position.get().map(|k| k.to_string()).unwrap_or_default());
    view! {
        <Show when=move || position.get().is_some() || is_asked.get()>
            <Dropdown label options value is_wanted=is_asked on_change=Callback::new(move |value: String| choose.run(value.parse().ok())) />
        </Show>
    }
    .into_any()
}

fn fixed<T: Clone, const N: usize>(options: [(T, &'static str); N]) -> impl Fn(&Preview) -> Vec<(T, String)> {
    move |_| options.iter().map(|(value, text)| (value.clone(), (*text).to_owned())).collect()
}

#[component]
pub fn ChoiceFields(preview: ReadSignal<Option<Shared<Preview>>>, choices: RwSignal<Choices>) -> impl IntoView {
    let form = Form { preview, choices };
    let columns = |preview: &Preview| preview.columns.iter().take(200).cloned().enumerate().collect();
    let contents = [
        (Contents::History, "Sales history"),
        (Contents::Forecast, "Forecast"),
        (Contents::Products, "Product table"),
        (Contents::Machines, "Machine table"),
        (Contents::Routing, "Routing table"),
        (Contents::Bill, "Bill of materials"),
        (Contents::Receipts, "Open purchase or work orders"),
        (Contents::FirmOrders, "Open sales orders"),
    ];
    let shapes = [
        (Shape::ProductsDown, "Products down, periods across"),
        (Shape::DatesDown, "Dates down, products across"),
        (Shape::OrderLines, "Order lines"),
    ];
    let buckets =
        [(Bucket::Day, "Day"), (Bucket::Week, "Week"), (Bucket::Month, "Month"), (Bucket::Quarter, "Quarter")];
    let sales = [
        (Sales::Positive, "Positive; negatives are returns"),
        (Sales::Negative, "Negative; positives are returns"),
        (Sales::OnlyNegative, "Negative; leave out positives"),
    ];
    let units = [
        (TimeUnit::Days, "Days"),
        (TimeUnit::WorkingDays, "Working days"),
        (TimeUnit::Weeks, "Weeks"),
        (TimeUnit::Months, "Months"),
        (TimeUnit::Periods, "Periods"),
    ];
    let clock = [(ClockUnit::Hours, "Hours"), (ClockUnit::Minutes, "Minutes"), (ClockUnit::Seconds, "Seconds")];
    let months = |_: &Preview| MONTHS.into_iter().zip(1..).map(|(name, number)| (number, name.to_owned())).collect();
    let encodings = |preview: &Preview| {
        let unusual = preview.found.encoding.as_deref().filter(|found| !ENCODINGS.contains(found));
        ENCODINGS.into_iter().chain(unusual).map(|name| (name.to_owned(), name.to_owned())).collect()
    };
    let read_or_not = [(false, "Left out"), (true, "Counted")];
    let rows = |preview: &Preview| {
        (0..preview.found.first_row.unwrap_or(0) + 12).map(|row| (row, format!("Row {}", row + 1))).collect()
    };
    let fields = vec![
        form.field("The file holds", Some(Question::Contents), |choices| &mut choices.contents, fixed(contents)),
        form.field(
            "Sheet",
            Some(Question::Sheet),
            |choices| &mut choices.sheet,
            |preview| preview.sheets.iter().map(|name| (name.clone(), name.clone())).collect(),
        ),
        form.field("Layout", Some(Question::Shape), |choices| &mut choices.shape, fixed(shapes)),
        form.field("Name column", Some(Question::ProductColumn), |choices| &mut choices.product_column, columns),
        form.field(
            "Component column",
            Some(Question::ComponentColumn),
            |choices| &mut choices.component_column,
            columns,
        ),
        form.field("Operation column", None, |choices| &mut choices.operation_column, columns),
        form.field("Date column", Some(Question::DateColumn), |choices| &mut choices.date_column, columns),
        form.field("Quantity column", Some(Question::QuantityColumn), |choices| &mut choices.quantity_column, columns),
        form.field("Price column", Some(Question::PriceColumn), |choices| &mut choices.price_column, columns),
        form.field("Family column", None, |choices| &mut choices.family_column, columns),
        form.field(
            "Families are",
            None,
            |choices| &mut choices.reads_families,
            fixed([(true, "Kept"), (false, "Left out")]),
        ),
        form.field(
            "Dates",
            Some(Question::DateOrder),
            |choices| &mut choices.date_order,
            fixed([(DateOrder::DayFirst, "Day first: 31/01"), (DateOrder::MonthFirst, "Month first: 01/31")]),
        ),
        form.field(
            "Numbers",
            Some(Question::Notation),
            |choices| &mut choices.notation,
            fixed([(Notation::Point, "1,234.5"), (Notation::Comma, "1.234,5")]),
        ),
        form.field("One period is a", Some(Question::Bucket), |choices| &mut choices.bucket, fixed(buckets)),
        form.first_day(),
        form.field(
            "Lead times are in",
            Some(Question::LeadTimeUnit),
            |choices| &mut choices.lead_time_unit,
            fixed(units),
        ),
        form.field("Set-up times are in", None, |choices| &mut choices.setup_time_unit, fixed(clock)),
        form.field("Capacity is in", None, |choices| &mut choices.capacity_unit, fixed(clock)),
        form.field(
            "Costs of made products are",
            Some(Question::CostsOfMade),
            |choices| &mut choices.reads_costs_of_made,
            fixed(read_or_not),
        ),
        form.field("The year starts in", Some(Question::YearStart), |choices| &mut choices.year_starts, months),
        form.field(
            "New Year's week is",
            None,
            |choices| &mut choices.splits_new_year_week,
            fixed([(false, "Whole"), (true, "Split in two")]),
        ),
        form.field("Sales are", Some(Question::Sales), |choices| &mut choices.sales, fixed(sales)),
        form.field("Hidden rows are", None, |choices| &mut choices.reads_hidden_rows, fixed(read_or_not)),
        form.field("Duplicate lines are", None, |choices| &mut choices.reads_duplicates, fixed(read_or_not)),
        form.field("Table starts in", None, |choices| &mut choices.first_row, rows),
        form.field(
            "Its first row is",
            None,
            |choices| &mut choices.has_header,
            fixed([(true, "A header"), (false, "Data")]),
        ),
        form.field(
            "Separator",
            None,
            |choices| &mut choices.delimiter,
            fixed([(b',', "Comma"), (b';', "Semicolon"), (b'\t', "Tab"), (b'|', "Bar")]),
        ),
        form.field("Encoding", Some(Question::Encoding), |choices| &mut choices.encoding, encodings),
    ];
    view! { <div class="row top compact">{fields}</div> }
}
