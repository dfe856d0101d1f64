//! Reading a table as the flags say, and naming the flag that settles a question.

use crate::arguments::{Import, Lines, Reading, WeekNumbers};
use crate::input::{place, read_bytes, unless_damaged};
use hedgeplan_import::{Choices, Contents, Filter, Obstacle, Preview, Purpose, Question, Sales};

pub fn preview(flags: &Reading, file: &str, contents: Option<Contents>, purpose: &Purpose) -> Result<Preview, String> {
    let mut choices = choices(flags);
    choices.contents = contents;
    read(flags, [&None, &None], file, choices, purpose)
}

/// With the flags that only `import` has.
pub fn preview_import(arguments: &Import, purpose: &Purpose) -> Result<Preview, String> {
    let mut choices = choices(&arguments.reading);
    (choices.contents, choices.first_day) = (arguments.contents.map(Into::into), arguments.first_day.clone());
    choices.lead_time_unit = arguments.lead_time_unit.map(Into::into);
    choices.setup_time_unit = arguments.setup_time_unit.map(Into::into);
    choices.capacity_unit = arguments.capacity_unit.map(Into::into);
    choices.reads_costs_of_made = arguments.costs_of_made.map(|lines| lines == Lines::Keep);
    let columns = [&arguments.component_column, &arguments.operation_column];
    read(&arguments.reading, columns, &arguments.table, choices, purpose)
}

/// The names of the columns of components and of operations.
type ImportColumns<'a> = [&'a Option<String>; 2];

fn read(
    flags: &Reading,
    columns: ImportColumns,
    file: &str,
    mut choices: Choices,
    purpose: &Purpose,
) -> Result<Preview, String> {
    let bytes = read_bytes(file).map_err(|error| format!("{}: {error}", place(file)))?;
    let explain = |obstacle: Obstacle| {
        let remedy = obstacle.question.map(|question| format!("; settle it with {}", flag_for(question)));
        format!("{}: {}{}", place(file), obstacle.cause, remedy.unwrap_or_default())
    };
    let read = || {
        choose_columns(flags, columns, &bytes, &mut choices)?;
        Ok(hedgeplan_sheets::preview(&bytes, &choices, purpose))
    };
    let mut preview = unless_damaged(read).map_err(Obstacle::new).flatten().map_err(explain)?;
    preview.obstacle.take().map_or(Ok(preview), |obstacle| Err(explain(obstacle)))
}

/// All but the columns.
fn choices(flags: &Reading) -> Choices {
    let mut choices = Choices::default();
    (choices.bucket, choices.shape) = (flags.bucket.map(Into::into), flags.layout.map(Into::into));
    (choices.date_order, choices.notation) = (flags.dates.map(Into::into), flags.decimal.map(Into::into));
    (choices.has_header, choices.first_row) = (flags.header, flags.first_row.map(|row| row as usize - 1));
    (choices.sheet, choices.encoding) = (flags.sheet.clone(), flags.encoding.clone());
    (choices.delimiter, choices.year_starts) = (flags.delimiter, flags.year_starts);
    choices.sales = flags.sales.map(Into::into);
    choices.splits_new_year_week = flags.weeks.map(|weeks| weeks == WeekNumbers::Split);
    choices.reads_hidden_rows = flags.hidden.map(|lines| lines == Lines::Keep);
    choices.reads_duplicates = flags.duplicates.map(|lines| lines == Lines::Keep);
    (choices.reads_families, choices.margins) = (flags.families.map(|lines| lines == Lines::Keep), flags.margin);
    choices
}

fn choose_columns(
    flags: &Reading,
    [component, operation]: ImportColumns,
    bytes: &[u8],
    choices: &mut Choices,
) -> Result<(), Obstacle> {
    let roles = [
        &flags.product_column,
        &flags.date_column,
        &flags.quantity_column,
        component,
        operation,
        &flags.family_column,
        &flags.price_column,
    ];
    let conditions = || flags.keep.iter().map(|own| (own, true)).chain(flags.drop.iter().map(|own| (own, false)));
    let filtered = conditions().map(|((column, _), _)| column);
    let names: Vec<&str> =
        roles.into_iter().flatten().chain(&flags.apart).chain(filtered).map(String::as_str).collect();
    if names.is_empty() {
        return Ok(());
    }
    let mut columns = hedgeplan_sheets::columns_named(bytes, choices, &names)?.into_iter();
    [
        choices.product_column,
        choices.date_column,
        choices.quantity_column,
        choices.component_column,
        choices.operation_column,
        choices.family_column,
        choices.price_column,
    ] = roles.map(|name| name.as_ref().and_then(|_| columns.next()));
    choices.apart = columns.by_ref().take(flags.apart.len()).collect();
    for (((_, value), keeps), column) in conditions().zip(columns) {
        match choices.filters.iter_mut().find(|filter| (filter.column, filter.keeps) == (column, keeps)) {
            Some(filter) => filter.values.push(value.clone()),
            None => choices.filters.push(Filter { column, keeps, values: vec![value.clone()] }),
        }
    }
    Ok(())
}

fn flag_for(question: Question) -> &'static str {
    match question {
        Question::Sheet => "--sheet NAME",
        Question::Encoding => "--encoding NAME",
        Question::Shape => "--layout products-down, dates-down or order-lines",
        Question::ProductColumn => "--product-column COLUMN",
        Question::DateColumn => "--date-column COLUMN",
        Question::QuantityColumn => "--quantity-column COLUMN",
        Question::DateOrder => "--dates day-first or --dates month-first",
        Question::Notation => "--decimal point or --decimal comma",
        Question::YearStart => "--year-starts MONTH",
        Question::Sales => "--sales positive, negative or only-negative",
        Question::Contents => "--as receipts, firm-orders or history",
        Question::ComponentColumn => "--component-column COLUMN",
        Question::FirstDay => "--first-day YYYY-MM-DD",
        Question::PeriodLength => "--bucket day, week, month or quarter",
        Question::LeadTimeUnit => "--lead-time-unit days, working-days, weeks, months or periods",
        Question::CostsOfMade => "--costs-of-made keep, if the cost comes on top of them",
        Question::Margins => "--margin and a share of the price, such as 30%",
        Question::PriceColumn => "--price-column COLUMN",
        _ => "another --bucket, or none",
    }
}

/// The flags that would overrule what the reader decided by itself.
pub fn hints(found: &Choices, flags: &Reading) -> Vec<String> {
    let has_filter = !flags.keep.is_empty() || !flags.drop.is_empty();
    let decided = [
        (!found.filters.is_empty() && !has_filter, "--keep or --drop"),
        (found.reads_hidden_rows.is_some() && flags.hidden.is_none(), "--hidden"),
        (found.reads_duplicates.is_some() && flags.duplicates.is_none(), "--duplicates"),
        (found.sales == Some(Sales::Negative) && flags.sales.is_none(), "--sales"),
        (found.splits_new_year_week == Some(true) && flags.weeks.is_none(), "--weeks"),
        (found.year_starts.is_some() && flags.year_starts.is_none(), "--year-starts"),
    ];
    flags_to_see("it", &decided).into_iter().collect()
}

/// How to take margins from the file's prices, if it has some that were not used.
pub fn margin_hint(preview: &Preview) -> Option<String> {
    let prices = preview.prices.as_ref().filter(|_| preview.found.price_column.is_none())?;
    let less_cost = prices.cost.as_ref().map(|cost| format!(", or --margin price-less-cost to take off \"{cost}\""));
    Some(format!(
        "For margins from \"{}\", give a share such as --margin 30%{}.",
        prices.price,
        less_cost.unwrap_or_default()
    ))
}

/// Each flag comes with whether it applies.
fn flags_to_see(what: &str, flags: &[(bool, &str)]) -> Option<String> {
    let names: Vec<&str> = flags.iter().filter(|own| own.0).map(|own| own.1).collect();
    (!names.is_empty()).then(|| format!("To read {what} otherwise, see {}.", names.join(", ")))
}

/// The flags that would read more of an imported file, or read it otherwise.
pub fn import_hints(preview: &Preview, arguments: &Import) -> Vec<String> {
    let has_left_out_costs = preview.found.reads_costs_of_made == Some(false) && arguments.costs_of_made.is_none();
    let questions = preview.offers.iter().copied().chain(has_left_out_costs.then_some(Question::CostsOfMade));
    let offers = questions.map(|question| format!("To read what was left out, give {}.", flag_for(question)));
    let units = [
        (preview.found.setup_time_unit.is_some() && arguments.setup_time_unit.is_none(), "--setup-time-unit"),
        (preview.found.capacity_unit.is_some() && arguments.capacity_unit.is_none(), "--capacity-unit"),
    ];
    let units = flags_to_see("set-up times", &units);
    offers.chain(units).chain(margin_hint(preview)).chain(hints(&preview.found, &arguments.reading)).collect()
}
