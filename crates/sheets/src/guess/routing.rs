//! The columns of a routing.

use super::keys::holds_known_names;
use super::lots::propose_lots;
use super::products::propose_names;
use super::scores::free_columns;
use super::subject::titled;
use super::times::{propose_setup_units, propose_unit, require_unit, setup_time_column, unit_column, unit_in_heading};
use super::value_columns::propose_across;
use super::versions::propose_versions;
use crate::known::Known;
use crate::measures::{is_not_zero, operation_number};
use crate::table::Region;
use crate::vocabulary::columns::{IDENTIFIER, MACHINE, USAGE};
use crate::vocabulary::routings::{FIXED_TIME, NOT_USAGE, OF_ALTERNATIVES, OF_STEPS};
use crate::vocabulary::supply::{BASE_QUANTITY, DESCRIPTION, OPERATION, PER_UNIT};
use crate::words::{Heading, LotHeading, means_missing, means_no, means_yes};
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Mapping, Obstacle, Preview, Question, Role, Several, Unit};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) fn propose(region: &mut Region, known: &Known, preview: &mut Preview) -> Result<(), Obstacle> {
    region.take_header(true, preview)?;
    let mapping = &mut preview.mapping;
    let name = propose_names(region, known, mapping)?;
    mapping.offer(Role::Operation, numbered_operations(region, mapping));
    mapping.offer(Role::Machine, machine_column(region, known, mapping));
    mapping.offer(Role::Operation, named_operations(region, name, mapping));
    mapping.offer(Role::FixedTime, fixed_time_column(region, mapping));

    let is_a_machine = |column: &usize| known.machines.has_name(region.top(*column));
    let free = Vec::from_iter(free_columns(region, mapping).into_iter().filter(|column| !is_a_machine(column)));
    mapping.offer(Role::Base, base_column(region, &free));
    let of_lots = Vec::from_iter(
        free.into_iter().filter(|column| region.heading(*column).is_of_lots() && mapping.at(*column).is_none()),
    );
    mapping.offer(Role::SetupTime, setup_time_column(region, &of_lots));
    if mapping.has(Role::SetupTime) {
        refuse_sequences(region)?;
    }
    propose_versions(region, mapping);
    let roles_before = mapping.columns.len();
    propose_lots(region, &of_lots, true, preview);
    let has_lots = preview.mapping.columns.len() > roles_before || preview.mapping.has(Role::SetupTime);
    tell_of_bare_size(region, &of_lots, preview);

    if preview.mapping.has(Role::Machine) {
        propose_run_times(region, name, &of_lots, has_lots, known, &mut preview.mapping)?;
    } else {
        propose_machines_across(region, &of_lots, known, preview)?;
    }
    let run = preview.mapping.column(Role::Usage).or(preview.mapping.column(Role::Rate));
    propose_setup_units(region, run, &mut preview.mapping);
    propose_several(region, name, known, preview)
}

/// "Operation no" and "Op seq" over numbers, but not "Operation time".
fn numbered_operations(region: &Region, mapping: &Mapping) -> Option<usize> {
    let is_numbered = |column: &usize| {
        let is_harmless =
            |word: &str| [OPERATION, IDENTIFIER, &["routing", "process"]].iter().any(|names| names.contains(&word));
        region.heading(*column).words().all(is_harmless)
            && region.profile(*column).holds(|row| operation_number(region.grid.text(row, *column)).is_some())
    };
    let rank =
        |column: usize| Some((OPERATION.iter().position(|word| region.heading(column).has_any(&[word]))?, column));
    free_columns(region, mapping).into_iter().filter(is_numbered).filter_map(rank).min().map(|(_, column)| column)
}

/// "Cut" and "Glue up", if any product has more than one. A bare "Name" is an operation's if it is not the machine's.
fn named_operations(region: &Region, name: usize, mapping: &Mapping) -> Option<usize> {
    let varies_with = |column: usize, other: usize| {
        let mut firsts = FxHashMap::default();
        region.rows.iter().any(|row| {
            *firsts.entry(region.name(*row, other)).or_insert(region.name(*row, column)) != region.name(*row, column)
        })
    };
    let names_operations = |column: &usize| {
        let heading = region.heading(*column);
        let is_harmless =
            |word: &str| [OPERATION, DESCRIPTION, &["task", "process"]].iter().any(|names| names.contains(&word));
        let is_the_machines = || mapping.column(Role::Machine).is_none_or(|machine| !varies_with(*column, machine));
        let is_plainly_so = heading.has_any(OPERATION) || heading.has_any(&["task", "process"]);
        heading.words().all(is_harmless)
            && (is_plainly_so || (heading.plain() == "name" && !is_the_machines()))
            && region.profile(*column).is_text()
            && varies_with(*column, name)
    };
    free_columns(region, mapping).into_iter().find(names_operations)
}

/// The column that lists the machines, unless they run across.
fn machine_column(region: &Region, known: &Known, mapping: &Mapping) -> Option<usize> {
    let lists_names = |column: &usize| {
        let profile = region.profile(*column);
        profile.is_text()
            || (profile.numbers
                && region.heading(*column).is_one_of(MACHINE)
                && !region.heading(*column).is_line_number())
            || (profile.numbers && MACHINE.contains(&region.heading(*column).plain()))
    };
    let candidates = Vec::from_iter(free_columns(region, mapping).into_iter().filter(lists_names));
    let by_names = candidates.iter().copied().find(|column| holds_known_names(region, *column, &known.machines));
    by_names.or(region.named(candidates, MACHINE))
}

/// A yes in it makes the line's time that of a whole run.
fn fixed_time_column(region: &Region, mapping: &Mapping) -> Option<usize> {
    let is_flag = |column: &usize| {
        let is_yes_or_no = |text: &str| means_yes(text) || means_no(text) || means_missing(text);
        region.heading(*column).is_one_of(FIXED_TIME)
            && region.rows.iter().all(|row| is_yes_or_no(region.grid.text(*row, *column)))
    };
    free_columns(region, mapping).into_iter().find(is_flag)
}

/// A base quantity or, beside "Hours per batch", the size of a batch. Not where the times say that they are for one unit.
fn base_column(region: &Region, candidates: &[usize]) -> Option<usize> {
    let has_batches = region
        .headed(|heading| heading.in_full().has_any(&["per batch", "per lot"]) && !heading.is_of_lots())
        .is_some();
    candidates.iter().copied().find(|column| match region.heading(*column).about_lots() {
        None => region.heading(*column).has_any(BASE_QUANTITY),
        Some(kind) => has_batches && matches!(kind, LotHeading::BareSize | LotHeading::Fixed),
    })
}

fn tell_of_bare_size(region: &Region, of_lots: &[usize], preview: &mut Preview) {
    let is_bare = |column: &&usize| {
        region.heading(**column).about_lots() == Some(LotHeading::BareSize) && preview.mapping.at(**column).is_none()
    };
    if let Some(size) = of_lots.iter().find(is_bare) {
        let title = region.title(*size);
        preview.notices.push(format!(
            "If run times are for \"{title}\" units, head it \"Base quantity\"; if it is a rule, \"Fixed lot size\"."
        ));
    }
}

/// A table of changeovers from one product to another has no one time for a product.
fn refuse_sequences(region: &Region) -> Result<(), Obstacle> {
    let lists_names = |word: &str| {
        region
            .columns
            .iter()
            .any(|column| region.heading(*column).has_any(&[word]) && region.profile(*column).is_text())
    };
    if lists_names("from") && lists_names("to") {
        let cause = "its set-up times depend on the product before, but the order of runs is not planned";
        return Err(Obstacle::new(format!("{cause}; give a usual time for each product and machine")));
    }
    Ok(())
}

fn propose_run_times(
    region: &Region,
    name: usize,
    of_lots: &[usize],
    has_lots: bool,
    known: &Known,
    mapping: &mut Mapping,
) -> Result<(), Obstacle> {
    let is_figure = |column: &usize| {
        let profile = region.profile(*column);
        (profile.numbers || profile.times)
            && !profile.percents
            && !region.heading(*column).has_any(NOT_USAGE)
            && !of_lots.contains(column)
    };
    let candidates = Vec::from_iter(free_columns(region, mapping).into_iter().filter(is_figure));
    let is_of_operations =
        region.profile(name).holds(|row| known.operations.contains_key(&folded(region.grid.text(row, name))));
    if mapping.has(Role::Count) || (is_of_operations && region.named(candidates.iter().copied(), USAGE).is_none()) {
        mapping.offer(Role::Count, candidates.into_iter().find(|column| region.heading(*column).names_quantity()));
        if !mapping.has(Role::Usage) && !mapping.has(Role::Rate) {
            return Ok(());
        }
    } else if !mapping.has(Role::Usage) && !mapping.has(Role::Rate) {
        let Some(column) = usage_column(region, &candidates, has_lots)? else { return Ok(()) };
        mapping.set(column, if region.heading(column).is_rate() { Role::Rate } else { Role::Usage });
    }
    let Some(run) = mapping.column(Role::Usage).or(mapping.column(Role::Rate)) else { return Ok(()) };
    let role = mapping.role(run);
    propose_unit(region, role, mapping.run_time_unit, unit_in_heading, mapping);
    if role == Role::Rate || region.heading(run).in_full().has_any(PER_UNIT) {
        mapping
            .columns
            .retain(|(column, read_as)| read_as.role != Role::Base || !region.heading(*column).has_any(BASE_QUANTITY));
    }
    if role == Role::Usage {
        let counts = mapping.columns.iter_mut().filter(|(column, _)| *column == run);
        counts.for_each(|(_, read_as)| read_as.per = read_as.per.or(region.heading(run).per_count()));
        mapping.offer(Role::RunTimeUnit, unit_column(region, run, mapping.column(Role::SetupTime)));
    }
    let machines = &known.purpose.machines;
    let counts_time = known.purpose.is_of_a_load || machines.iter().any(|machine| machine.clock.is_some());
    if counts_time && mapping.unit(run) == Some(Unit::Days) {
        let cause =
            format!("\"{}\" goes by the day or the shift, and nothing says how many hours that is", region.title(run));
        return Err(Obstacle::asking(Question::RunTimeUnit, cause));
    }
    // Where capacity is a bare number, a bare time is taken to be in the same unit.
    let is_needed =
        known.purpose.is_of_a_load && machines.iter().all(|machine| machine.clock.is_some() || !machine.has_capacity);
    if is_needed { require_unit(region, run, mapping) } else { Ok(()) }
}

/// `None` in a table that has only set-ups or lot sizes.
fn usage_column(region: &Region, candidates: &[usize], has_lots: bool) -> Result<Option<usize>, Obstacle> {
    let only = |columns: &[usize]| columns.first().copied().filter(|_| columns.len() == 1);
    let headed = |test: fn(&Heading) -> bool| candidates.iter().copied().find(|column| test(region.heading(*column)));
    let times = Vec::from_iter(candidates.iter().copied().filter(|column| region.profile(*column).times));
    let named = region.named(candidates.iter().copied(), USAGE).or(headed(Heading::is_rate)).or(only(&times));
    let named = named.or(headed(|heading| heading.has_any(&["run"])));
    // Beside set-up times, the only other number may be the plant's.
    if named.is_none() && has_lots && headed(|heading| !heading.is_aside()).is_none() {
        return Ok(None);
    }
    let unclear = || {
        Obstacle::asking(Question::Column(Role::Usage), "it is not clear which column holds the capacity used per unit")
    };
    named.or(only(candidates)).map(Some).ok_or_else(unclear)
}

fn propose_machines_across(
    region: &Region,
    of_lots: &[usize],
    known: &Known,
    preview: &mut Preview,
) -> Result<(), Obstacle> {
    let mapping = &mut preview.mapping;
    let is_of_a_list =
        |heading: &Heading| heading.is_one_of(MACHINE) || (heading.has_any(&["time"]) && !heading.is_of_lots());
    if mapping.has(Role::Usage) || (mapping.has(Role::Operation) && region.headed(is_of_a_list).is_some()) {
        return Err(Obstacle::asking(Question::Column(Role::Machine), "no column names the machines"));
    }
    let unread = Vec::from_iter(of_lots.iter().copied().filter(|column| mapping.at(*column).is_none()));
    unread.into_iter().for_each(|column| mapping.set(column, Role::Unused));
    propose_across(region, false, mapping)?;
    let of_setups = titled(region, known.purpose, LotHeading::SetupTime).filter(|_| of_lots.is_empty());
    if let Some(title) = of_setups.as_ref().filter(|_| mapping.across.is_none()) {
        preview.notices.push(format!("The figures were read as set-up times, as \"{}\" says.", title.text));
        mapping.across = Some(Role::SetupTime);
        mapping.setup_time_unit = mapping.setup_time_unit.or(unit_in_heading(title)).or(Some(Unit::AsCapacity));
    }
    let said = if mapping.across == Some(Role::SetupTime) { mapping.setup_time_unit } else { mapping.run_time_unit };
    propose_unit(region, Role::Across, said, |_| None, mapping);
    Ok(())
}

/// Whether a product's several machines are steps or alternatives, where no operation tells.
fn propose_several(region: &Region, name: usize, known: &Known, preview: &mut Preview) -> Result<(), Obstacle> {
    let mapping = &mut preview.mapping;
    let gives_usage = mapping.across.is_none()
        && [Role::Usage, Role::Rate, Role::Across, Role::Count].iter().any(|role| mapping.has(*role));
    if mapping.has(Role::Operation) || mapping.several_machines.is_some() || !gives_usage {
        return Ok(());
    }
    let products = machines_by_product(region, name, mapping);
    let are_alternatives_already = |product: &str, machines: &[String]| {
        let listed = known.product(product).map(|product| &product.alternatives[..]).unwrap_or_default();
        let is_listed = |machine: &&String| {
            listed.iter().any(|index| folded(&known.purpose.machines[*index].name) == folded(machine))
        };
        machines.iter().filter(is_listed).count() > 1
    };
    let several = Vec::from_iter(products.iter().filter(|(_, machines)| machines.len() > 1));
    let Some((product, machines)) = several.first() else { return Ok(()) };
    let is_sure = region.headed(|heading| heading.has_any(OF_ALTERNATIVES)).is_some()
        || several.iter().any(|(product, machines)| are_alternatives_already(product, machines));
    let sounds_like_steps =
        mapping.column(Role::Machine).is_some_and(|column| region.heading(column).has_any(OF_STEPS));
    let example = format!("\"{product}\" has {} and {}", machines[0], machines[1]);
    if !is_sure && (sounds_like_steps || known.purpose.is_of_a_load) {
        let cause =
            format!("{example}, and no operation says whether they are steps that it needs each of, or alternatives");
        return Err(Obstacle::asking(Question::SeveralMachines, cause));
    }
    mapping.several_machines = Some(Several::Alternatives);
    preview.notices.push(format!("{example}. They were taken as alternatives: any one of them can make it."));
    Ok(())
}

/// In the table's order, with those of its machines that take any time.
fn machines_by_product<'a>(region: &Region<'a>, name: usize, mapping: &Mapping) -> Vec<(&'a str, Vec<String>)> {
    let has_time = |row: usize, column: usize| is_not_zero(region.grid.text(row, column));
    let machine_column = mapping.column(Role::Machine);
    let times = mapping.column(Role::Usage).or(mapping.column(Role::Rate));
    let across = mapping.columns_of(Role::Across);
    let mut products: Vec<(&str, Vec<String>)> = Vec::new();
    let mut positions = FxHashMap::default();
    let mut seen = FxHashSet::default();
    let (mut product, mut machine) = ("", "");
    for &row in &region.rows {
        // A blank continues the name above.
        let or_above = |column: usize, above: &'a str| {
            Some(region.name(row, column)).filter(|text| !text.is_empty()).unwrap_or(above)
        };
        product = or_above(name, product);
        machine = machine_column.map_or("", |column| or_above(column, machine));
        let listed =
            (machine_column.is_some() && times.is_none_or(|times| has_time(row, times))).then(|| machine.to_owned());
        let used = across.iter().filter(|column| has_time(row, **column)).map(|column| region.title(*column));
        for machine in listed.into_iter().chain(used).filter(|machine| seen.insert((product, folded(machine)))) {
            let position = *positions.entry(product).or_insert(products.len());
            products.extend((position == products.len()).then(|| (product, Vec::new())));
            products[position].1.push(machine);
        }
    }
    products
}
