//! Reading a table as the flags say, and naming the flag that settles a question.

use crate::arguments::{ContentsName, Lines, Reading, TableFlags, WeekNumbers};
use crate::input::{place, read_bytes, unless_damaged};
use clap::ValueEnum;
use hedgeplan_import::{Contents, Mapping, Named, NamedFor, Obstacle, Preview, Purpose, Question, Role, Sales};

pub fn preview_history(flags: &Reading, file: &str, purpose: &Purpose) -> Result<Preview, String> {
    let mut said = flags.mapping();
    said.contents = Some(Contents::History);
    preview(&said, file, purpose)
}

pub fn preview(said: &Mapping, file: &str, purpose: &Purpose) -> Result<Preview, String> {
    let bytes = read_bytes(file).map_err(|error| format!("{}: {error}", place(file)))?;
    let explain = |obstacle: Obstacle| {
        let remedy = obstacle.question.map(|question| format!("; settle it with {}", flag_for(question)));
        format!("{}: {}{}", place(file), obstacle.cause, remedy.unwrap_or_default())
    };
    let mut preview =
        unless_damaged(|| hedgeplan_sheets::preview(&bytes, said, purpose)).map_err(Obstacle::new).map_err(explain)?;
    preview.obstacle.take().map_or(Ok(preview), |obstacle| Err(explain(obstacle)))
}

fn named(column: &str, purpose: NamedFor) -> Named {
    Named { column: column.to_owned(), purpose, is_optional: false }
}

fn roles<'a>(flags: &'a [(Role, &Option<String>)]) -> impl Iterator<Item = Named> + 'a {
    flags.iter().filter_map(|(role, column)| Some(named(column.as_ref()?, NamedFor::Role(*role))))
}

impl Reading {
    fn mapping(&self) -> Mapping {
        let is_kept = |lines: Lines| lines == Lines::Keep;
        let mut said = Mapping::default();
        said.sheet.clone_from(&self.sheet);
        said.encoding.clone_from(&self.encoding);
        said.delimiter = self.delimiter;
        said.first_row = self.first_row.map(|row| row as usize - 1);
        said.has_header = self.header;
        said.shape = self.layout.map(Into::into);
        said.date_order = self.dates.map(Into::into);
        said.notation = self.decimal.map(Into::into);
        said.bucket = self.bucket.map(Into::into);
        said.year_starts = self.year_starts;
        said.splits_new_year_week = self.weeks.map(|weeks| weeks == WeekNumbers::Split);
        said.sales = self.sales.map(Into::into);
        said.reads_hidden_rows = self.hidden.map(is_kept);
        said.reads_duplicates = self.duplicates.map(is_kept);
        said.reads_families = self.families.map(is_kept);
        said.margins = self.margin;

        said.named.extend(roles(&[
            (Role::Product, &self.product_column),
            (Role::Date, &self.date_column),
            (Role::Quantity, &self.quantity_column),
            (Role::FAMILY, &self.family_column),
            (Role::PRICE, &self.price_column),
        ]));
        said.named.extend(self.column.iter().map(|(role, column)| named(column, NamedFor::Role(*role))));
        said.named.extend(self.apart.iter().map(|column| named(column, NamedFor::Apart)));
        said.named.extend(self.keep.iter().map(|(column, value)| named(column, NamedFor::Keep(value.clone()))));
        said.named.extend(self.drop.iter().map(|(column, value)| named(column, NamedFor::Drop(value.clone()))));
        said
    }
}

impl TableFlags {
    pub fn mapping(&self) -> Mapping {
        let mut said = self.reading.mapping();
        said.contents = self.contents.map(Into::into);
        said.several_machines = self.machines.map(Into::into);
        said.vendor = self.vendor.map(Into::into);
        said.first_day.clone_from(&self.first_day);
        said.lead_time_unit = self.lead_time_unit.map(Into::into);
        said.run_time_unit = self.run_time_unit.map(Into::into);
        said.setup_time_unit = self.setup_time_unit.map(Into::into);
        said.capacity_unit = self.capacity_unit.map(Into::into);
        said.working_days = self.working_days;
        said.weekly_hours = self.weekly_hours;
        said.other_units = self.other_units.map(Into::into);
        said.replaces = self.replaces.map(Into::into);
        said.reads_costs_of_made = self.costs_of_made.map(|lines| lines == Lines::Keep);
        said.named
            .extend(roles(&[(Role::Component, &self.component_column), (Role::Operation, &self.operation_column)]));
        said
    }
}

/// With the values that it can have.
pub fn flag_for(question: Question) -> String {
    let kinds = |is_wanted: &dyn Fn(Contents) -> bool| {
        let wanted = ContentsName::value_variants().iter().filter(|name| is_wanted((**name).into()));
        Vec::from_iter(wanted.filter_map(|name| Some(name.to_possible_value()?.get_name().to_owned()))).join(", ")
    };
    let flag = match question {
        Question::Contents => return format!("--as and one of {}", kinds(&|_| true)),
        Question::Changed(kept) => {
            return format!(
                "--as {} if it still is one, and any --column ROLE=HEADING",
                kinds(&|contents| contents == kept)
            );
        }
        Question::Column(Role::Product) => "--product-column COLUMN",
        Question::Column(Role::Date) => "--date-column COLUMN",
        Question::Column(Role::Quantity | Role::Usage) => "--quantity-column COLUMN",
        Question::Column(Role::Component) => "--component-column COLUMN",
        Question::Column(Role::PRICE) => "--price-column COLUMN",
        Question::Column(role) => return format!("--column {}=HEADING", role.name()),
        Question::Roles => "--column ROLE=HEADING",
        Question::Filter => "--keep COLUMN=VALUE",
        Question::Sheet => "--sheet NAME",
        Question::Encoding => "--encoding NAME",
        Question::Shape => "--layout products-down, dates-down or order-lines",
        Question::DateOrder => "--dates day-first or --dates month-first",
        Question::Notation => "--decimal point or --decimal comma",
        Question::YearStart => "--year-starts MONTH",
        Question::Sales => "--sales positive, negative or only-negative",
        Question::FirstDay => "--first-day YYYY-MM-DD",
        Question::PeriodLength => "--bucket day, week, month or quarter",
        Question::LeadTimeUnit => "--lead-time-unit days, working-days, weeks, months, periods, hours or seconds",
        Question::RunTimeUnit => "--run-time-unit hours, minutes, seconds or as-capacity",
        Question::SeveralMachines => "--machines steps or --machines alternatives",
        Question::Vendor => "--vendor cheapest, fastest or first",
        Question::WorkingDays => "--working-days DAYS",
        Question::WeeklyHours => "--weekly-hours HOURS, or --column capacity=HEADING",
        Question::OtherUnits => "--other-units same or --other-units drop",
        Question::Replaces => "--replaces own to add to it, or --replaces all",
        Question::CostsOfMade => "--costs-of-made keep, if the cost comes on top of them",
        Question::Margins => "--margin and a share of the price, such as 30%",
        _ => "another --bucket, or none",
    };
    flag.to_owned()
}

/// The flags that would overrule what the reader decided by itself.
pub fn hints(found: &Mapping, flags: &Reading) -> Vec<String> {
    flags_to_see(&decided(found, flags)).into_iter().collect()
}

fn decided(found: &Mapping, flags: &Reading) -> [(bool, &'static str); 6] {
    let has_filter = !flags.keep.is_empty() || !flags.drop.is_empty();
    [
        (!found.filters.is_empty() && !has_filter, "--keep or --drop"),
        (found.reads_hidden_rows.is_some() && flags.hidden.is_none(), "--hidden"),
        (found.reads_duplicates.is_some() && flags.duplicates.is_none(), "--duplicates"),
        (found.sales == Some(Sales::Negative) && flags.sales.is_none(), "--sales"),
        (found.splits_new_year_week == Some(true) && flags.weeks.is_none(), "--weeks"),
        (found.year_starts.is_some() && flags.year_starts.is_none(), "--year-starts"),
    ]
}

/// How to take margins from the file's prices, if it has some that were not used.
pub fn margin_hint(preview: &Preview) -> Option<String> {
    let prices = preview.prices.as_ref().filter(|_| preview.mapping.margins.is_none())?;
    let less_cost = prices.cost.as_ref().map(|cost| format!(", or --margin price-less-cost to take off \"{cost}\""));
    Some(format!(
        "For margins from \"{}\", give a share such as --margin 30%{}.",
        prices.price,
        less_cost.unwrap_or_default()
    ))
}

/// Each flag comes with whether it applies.
fn flags_to_see(flags: &[(bool, &str)]) -> Option<String> {
    let names: Vec<&str> = flags.iter().filter(|own| own.0).map(|own| own.1).collect();
    (!names.is_empty()).then(|| format!("To read it otherwise, see {}.", names.join(", ")))
}

/// The flags that would read more of an imported file, or read it otherwise.
pub fn import_hints(preview: &Preview, flags: &TableFlags) -> Vec<String> {
    let found = &preview.mapping;
    let has_left_out_costs = found.reads_costs_of_made == Some(false) && flags.costs_of_made.is_none();
    let questions = preview.offers.iter().copied().chain(has_left_out_costs.then_some(Question::CostsOfMade));
    let offers = questions.map(|question| format!("To read what was left out, give {}.", flag_for(question)));
    let has_setups = found.has(Role::SetupTime) || found.across == Some(Role::SetupTime);
    let assumed = [
        (has_setups && flags.setup_time_unit.is_none(), "--setup-time-unit"),
        (found.capacity_unit.is_some() && flags.capacity_unit.is_none(), "--capacity-unit"),
        (found.several_machines.is_some() && flags.machines.is_none(), "--machines"),
        (found.other_units.is_some() && flags.other_units.is_none(), "--other-units"),
        (!preview.overlooked.is_empty(), "--column"),
    ];
    offers
        .chain(margin_hint(preview))
        .chain(flags_to_see(&[&assumed[..], &decided(found, &flags.reading)].concat()))
        .collect()
}
