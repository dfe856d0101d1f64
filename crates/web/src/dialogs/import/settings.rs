//! A table's settings, each shown if the reader found it, was given it, or asks for it.

use super::form::Form;
use crate::state::app;
use crate::widgets::{Dropdown, button};
use hedgeplan_editor::numbers::{Notation, parse_typed};
use hedgeplan_import::{
    Bucket, ClockUnit, Contents, DateOrder, Mapping, OtherUnits, Preview, Question, Replaces, Role, Sales, Several,
    Shape, Unit, Vendor,
};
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

/// What has been asked stands by its question, and all else with the columns.
#[derive(Clone, Copy, PartialEq)]
pub enum Group {
    Asked,
    Others,
}

#[derive(Clone, Copy)]
struct Fields {
    form: Form,
    group: Group,
}

type Slot<T> = fn(&mut Mapping) -> &mut Option<T>;

impl Fields {
    /// As the user gave it, or else as the reader found it.
    fn value<T>(self, slot: Slot<T>) -> Option<T> {
        slot(&mut self.form.said.get()).take().or_else(|| slot(&mut self.form.preview.get()?.mapping.clone()).take())
    }

    fn is_open(self, question: Option<Question>) -> Signal<bool> {
        Signal::derive(move || question.is_some_and(|question| self.form.asks(question)))
    }

    fn when_shown(
        self,
        question: Option<Question>,
        has_value: Signal<bool>,
        field: impl Fn() -> AnyView + Send + Sync + 'static,
    ) -> AnyView {
        let is_shown =
            Memo::new(move |_| match question.is_some_and(|question| self.form.asked().contains(&question)) {
                true => self.group == Group::Asked,
                false => self.group == Group::Others && has_value.get(),
            });
        (move || is_shown.get().then(|| untrack(&field))).into_any()
    }

    fn choice<T: Clone + PartialEq + Send + Sync + 'static>(
        self,
        label: &'static str,
        question: Option<Question>,
        slot: Slot<T>,
        options: impl Fn(&Preview) -> Vec<(T, String)> + Send + Sync + 'static,
    ) -> AnyView {
        let form = self.form;
        let options = Signal::derive(move || form.preview.get().map(|preview| options(&preview)).unwrap_or_default());
        let position = Signal::derive(move || {
            let current = self.value(slot)?;
            options.read().iter().position(|(value, _)| *value == current)
        });
        let choose = Callback::new(move |position: Option<usize>| {
            form.said.update(|said| {
                let before = said.clone();
                *slot(said) = position.and_then(|position| Some(options.read().get(position)?.0.clone()));
                said.forget_columns_if_other_table(&before);
            });
        });
        let texts = Signal::derive(move || options.get().into_iter().map(|(_, text)| text).collect());
        let has_value = Signal::derive(move || position.get().is_some());
        self.when_shown(question, has_value, move || dropdown(label, texts, position, self.is_open(question), choose))
    }

    /// `read` gives `None` for text that is half typed, which must not bring back what was found.
    fn typed<T: ToString + Send + Sync + 'static>(
        self,
        (label, kind): (&'static str, &'static str),
        question: Question,
        slot: Slot<T>,
        read: impl Fn(String) -> Option<T> + Copy + Send + Sync + 'static,
    ) -> AnyView {
        let text = Signal::derive(move || self.value(slot).map(|value| value.to_string()));
        let is_open = self.is_open(Some(question));
        let choose = move |event| {
            read(event_target_value(&event))
                .into_iter()
                .for_each(|value| self.form.said.update(|said| *slot(said) = Some(value)))
        };
        self.when_shown(Some(question), Signal::derive(move || text.read().is_some()), move || {
            view! {
                <label class="field">
                    <span>{label}</span>
                    <input type=kind size="6" aria-invalid=move || is_open.get().then_some("true") prop:value=move || text.get().unwrap_or_default() on:change=choose />
                </label>
            }
            .into_any()
        })
    }

    /// The field for a question that is about no setting.
    fn of_question(self, question: Question) -> Option<AnyView> {
        let form = self.form;
        match question {
            Question::Column(role) => {
                let titles = Signal::derive(move || {
                    form.preview
                        .get()
                        .map(|preview| preview.columns.iter().take(MOST_COLUMNS).cloned().collect())
                        .unwrap_or_default()
                });
                let position = Signal::derive(move || {
                    form.said.read().column(role).or_else(|| form.preview.get()?.mapping.column(role))
                });
                let choose = Callback::new(move |column: Option<usize>| {
                    form.said.update(|said| {
                        said.columns.retain(|(_, other)| other.role != role);
                        column.into_iter().for_each(|column| said.set(column, role));
                    });
                });
                Some(dropdown(column_label(role), titles, position, self.is_open(Some(question)), choose))
            }
            Question::Changed(contents) => {
                let confirm = move || {
                    button("It is the same table", "primary", move || {
                        form.said.update(|said| said.contents = Some(contents))
                    })
                };
                Some((move || form.asks(question).then(confirm)).into_any())
            }
            _ => None,
        }
    }
}

/// Columns that name or count things come before a table's periods.
const MOST_COLUMNS: usize = 200;

fn column_label(role: Role) -> &'static str {
    match role {
        Role::Product => "Name column",
        Role::Component => "Component column",
        Role::Date => "Date column",
        Role::Quantity => "Quantity column",
        Role::PRICE => "Price column",
        other => other.title(),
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
    let choose = Callback::new(move |value: String| choose.run(value.parse().ok()));
    view! { <Dropdown label options value is_wanted=is_asked on_change=choose /> }.into_any()
}

fn fixed<T: Clone, const N: usize>(options: [(T, &'static str); N]) -> impl Fn(&Preview) -> Vec<(T, String)> {
    move |_| options.iter().map(|(value, text)| (value.clone(), (*text).to_owned())).collect()
}

#[component]
pub fn Settings(form: Form, group: Group) -> impl IntoView {
    let fields = Fields { form, group };
    let of_question = move |question| fields.of_question(question).filter(|_| group == Group::Asked);
    view! {
        <div class="row bottom compact settings">
            <For each=move || form.asked() key=|question| format!("{question:?}") children=of_question />
            {what_it_holds(fields)} {times_and_units(fields)} {lines_and_cells(fields)}
        </div>
    }
}

fn what_it_holds(fields: Fields) -> Vec<AnyView> {
    let sheets = |preview: &Preview| preview.sheets.iter().map(|name| (name.clone(), name.clone())).collect();
    let shapes = [
        (Shape::ProductsDown, "Products down, periods across"),
        (Shape::DatesDown, "Dates down, products across"),
        (Shape::OrderLines, "Order lines"),
    ];
    let several = [(Several::Steps, "Steps: it needs each"), (Several::Alternatives, "Alternatives: any one will do")];
    let vendors =
        [(Vendor::Cheapest, "The cheapest"), (Vendor::Fastest, "The fastest"), (Vendor::First, "The first listed")];
    let replaces = [(Replaces::Own, "Adds to the other table"), (Replaces::All, "Replaces the other table")];
    vec![
        fields.choice(
            "The file holds",
            Some(Question::Contents),
            |said| &mut said.contents,
            fixed(Contents::ALL.map(|contents| (contents, contents.title()))),
        ),
        fields.choice("Sheet", Some(Question::Sheet), |said| &mut said.sheet, sheets),
        fields.choice("Layout", Some(Question::Shape), |said| &mut said.shape, fixed(shapes)),
        fields.choice(
            "A product's machines are",
            Some(Question::SeveralMachines),
            |said| &mut said.several_machines,
            fixed(several),
        ),
        fields.choice("Of several vendors, use", Some(Question::Vendor), |said| &mut said.vendor, fixed(vendors)),
        fields.choice("This table", Some(Question::Replaces), |said| &mut said.replaces, fixed(replaces)),
        fields.choice(
            "Costs of made products are",
            Some(Question::CostsOfMade),
            |said| &mut said.reads_costs_of_made,
            fixed(READ_OR_NOT),
        ),
    ]
}

const READ_OR_NOT: [(bool, &str); 2] = [(false, "Left out"), (true, "Counted")];

fn times_and_units(fields: Fields) -> Vec<AnyView> {
    let notation = app().notation;
    let up_to = move |most: f64| {
        move |text: String| parse_typed(&notation.translate(&text)).filter(|number| *number > 0.0 && *number <= most)
    };
    let capitalised = |unit: &Unit| (*unit, unit.name()[..1].to_uppercase() + &unit.name()[1..]);
    let units_of = move |role: Role| move |_: &Preview| role.units().iter().map(capitalised).collect();
    let buckets =
        [(Bucket::Day, "Day"), (Bucket::Week, "Week"), (Bucket::Month, "Month"), (Bucket::Quarter, "Quarter")];
    let clock = [(ClockUnit::Hours, "Hours"), (ClockUnit::Minutes, "Minutes"), (ClockUnit::Seconds, "Seconds")];
    let other_units = [(OtherUnits::Same, "Taken as the unit of stock"), (OtherUnits::LeftOut, "Left out")];
    let months = |_: &Preview| MONTHS.into_iter().zip(1..).map(|(name, number)| (number, name.to_owned())).collect();
    let orders = [(DateOrder::DayFirst, "Day first: 31/01"), (DateOrder::MonthFirst, "Month first: 01/31")];
    vec![
        fields.choice("Dates", Some(Question::DateOrder), |said| &mut said.date_order, fixed(orders)),
        fields.choice("One period is a", Some(Question::Bucket), |said| &mut said.bucket, fixed(buckets)),
        fields.typed(
            ("The first period begins on", "date"),
            Question::FirstDay,
            |said| &mut said.first_day,
            |day| Some(day).filter(|day| !day.is_empty()),
        ),
        fields.choice("The year starts in", Some(Question::YearStart), |said| &mut said.year_starts, months),
        fields.choice(
            "New Year's week is",
            None,
            |said| &mut said.splits_new_year_week,
            fixed([(false, "Whole"), (true, "Split in two")]),
        ),
        fields.choice(
            "Lead times are in",
            Some(Question::LeadTimeUnit),
            |said| &mut said.lead_time_unit,
            units_of(Role::LEAD_TIME),
        ),
        fields.choice(
            "Run times are in",
            Some(Question::RunTimeUnit),
            |said| &mut said.run_time_unit,
            units_of(Role::Usage),
        ),
        fields.choice("Set-up times are in", None, |said| &mut said.setup_time_unit, units_of(Role::SetupTime)),
        fields.choice("Capacity is in", None, |said| &mut said.capacity_unit, fixed(clock)),
        fields.typed(
            ("Working days in a week", "text"),
            Question::WorkingDays,
            |said| &mut said.working_days,
            up_to(7.0),
        ),
        fields.typed(
            ("Hours in a week, for one machine", "text"),
            Question::WeeklyHours,
            |said| &mut said.weekly_hours,
            up_to(168.0),
        ),
        fields.choice("Other units are", Some(Question::OtherUnits), |said| &mut said.other_units, fixed(other_units)),
    ]
}

fn lines_and_cells(fields: Fields) -> Vec<AnyView> {
    let sales = [
        (Sales::Positive, "Positive; negatives are returns"),
        (Sales::Negative, "Negative; positives are returns"),
        (Sales::OnlyNegative, "Negative; leave out positives"),
    ];
    let signs = move |preview: &Preview| match preview.mapping.contents {
        Some(Contents::Bill) => vec![
            (Sales::Positive, "Positive for what is used".into()),
            (Sales::Negative, "Negative for what is used".into()),
        ],
        _ => fixed(sales)(preview),
    };
    let encodings = |preview: &Preview| {
        let unusual = preview.mapping.encoding.as_deref().filter(|found| !ENCODINGS.contains(found));
        ENCODINGS.into_iter().chain(unusual).map(|name| (name.to_owned(), name.to_owned())).collect()
    };
    let rows = |preview: &Preview| {
        (0..preview.mapping.first_row.unwrap_or(0) + 12).map(|row| (row, format!("Row {}", row + 1))).collect()
    };
    let separators = [(b',', "Comma"), (b';', "Semicolon"), (b'\t', "Tab"), (b'|', "Bar")];
    vec![
        fields.choice(
            "Numbers",
            Some(Question::Notation),
            |said| &mut said.notation,
            fixed([(Notation::Point, "1,234.5"), (Notation::Comma, "1.234,5")]),
        ),
        fields.choice("Sales are", Some(Question::Sales), |said| &mut said.sales, signs),
        fields.choice("Hidden rows are", None, |said| &mut said.reads_hidden_rows, fixed(READ_OR_NOT)),
        fields.choice("Duplicate lines are", None, |said| &mut said.reads_duplicates, fixed(READ_OR_NOT)),
        fields.choice("Table starts in", None, |said| &mut said.first_row, rows),
        fields.choice(
            "Its first row is",
            None,
            |said| &mut said.has_header,
            fixed([(true, "A header"), (false, "Data")]),
        ),
        fields.choice("Separator", None, |said| &mut said.delimiter, fixed(separators)),
        fields.choice("Encoding", Some(Question::Encoding), |said| &mut said.encoding, encodings),
    ]
}
