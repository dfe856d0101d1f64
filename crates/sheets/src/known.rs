//! The products and machines that a table may refer to, under every code and name that they go by.

use crate::words::plain;
use hedgeplan_editor::names::folded;
use hedgeplan_import::{Contents, KnownProduct, Purpose, Sources};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// The scenario's side of reading a table.
pub(crate) struct Known<'a> {
    pub purpose: &'a Purpose,
    pub products: Catalog,
    pub machines: Catalog,
    /// By folded name, for a routing whose times are in a table of operations.
    pub operations: &'a Operations,
    by_name: FxHashMap<String, &'a KnownProduct>,
    pub sources: &'a Sources,
}

pub(crate) type Operations = BTreeMap<String, OperationTimes>;
pub(crate) static NO_OPERATIONS: Operations = Operations::new();

/// In hours.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct OperationTimes {
    pub per_unit: f64,
    pub per_run: f64,
}

impl<'a> Known<'a> {
    pub fn new(purpose: &'a Purpose, sources: &'a Sources, operations: &'a Operations) -> Self {
        let mut products = Catalog::of_names(purpose.products.iter().map(|product| product.name.as_str()));
        let mut machines = Catalog::of_names(purpose.machines.iter().map(|machine| machine.name.as_str()));
        products.add("description", purpose.products.iter().map(|product| (&*product.description, &*product.name)));
        // Later ones are fresher, and so are tried first.
        for source in sources.tables.iter().rev() {
            let catalog = if source.contents() == Some(Contents::Machines) { &mut machines } else { &mut products };
            for (heading, codes) in &source.codes {
                catalog.add(heading, codes.iter().map(|(code, name)| (code.as_str(), name.as_str())));
            }
        }
        let by_name = purpose.products.iter().map(|product| (folded(&product.name), product)).collect();
        Self { purpose, products, machines, operations, by_name, sources }
    }

    pub fn product(&self, name: &str) -> Option<&'a KnownProduct> {
        self.by_name.get(&folded(name)).copied()
    }

    /// What its stock is counted in, if that is known.
    pub fn stock_unit(&self, name: &str) -> Option<&'a str> {
        Some(self.product(name)?.unit.as_str()).filter(|unit| !unit.is_empty())
    }

    /// What an item master says that it is bought in, where that is another unit.
    pub fn purchase_unit(&self, name: &str) -> Option<&'a str> {
        self.sources.tables.iter().rev().find_map(|source| Some(source.purchase_units.get(name)?.as_str()))
    }
}

/// One column's codes, folded, with the name that each stands for. `None` where it stands for several.
struct Codes {
    heading: String,
    names: FxHashMap<String, Option<String>>,
}

impl Codes {
    fn new<'a>(heading: &str, pairs: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        let mut names: FxHashMap<String, Option<String>> = FxHashMap::default();
        for (code, name) in pairs.filter(|(code, _)| !code.is_empty()) {
            let entry = names.entry(folded(code)).or_insert_with(|| Some(name.to_owned()));
            entry.take_if(|earlier| earlier != name);
        }
        Self { heading: plain(heading), names }
    }

    fn find(&self, code: &str) -> Option<&str> {
        self.names.get(code)?.as_deref()
    }
}

/// The first of its lists is of the names themselves.
pub(crate) struct Catalog(Vec<Codes>);

impl Catalog {
    fn of_names<'a>(names: impl Iterator<Item = &'a str> + Clone) -> Self {
        let parts = names.clone().flat_map(|name| spellings(name).skip(1).map(move |part| (part, name)));
        Self(vec![Codes::new("", names.map(|name| (name, name))), Codes::new("", parts)])
    }

    fn add<'a>(&mut self, heading: &str, pairs: impl Iterator<Item = (&'a str, &'a str)>) {
        self.0.push(Codes::new(heading, pairs));
    }

    pub fn is_empty(&self) -> bool {
        self.0[0].names.is_empty()
    }

    pub fn has_name(&self, name: &str) -> bool {
        self.0[0].names.contains_key(&folded(name))
    }

    /// Whether a cell under this heading names one of them. Any number is some table's key, so that must be headed alike.
    pub fn knows(&self, heading: &str, text: &str) -> bool {
        let is_among = |codes: &Codes, code: &str| {
            codes.find(code).is_some()
                && (!is_number(code) || codes.heading.is_empty() || codes.heading == plain(heading))
        };
        spellings(text).map(folded).any(|code| self.0.iter().any(|codes| is_among(codes, &code)))
    }

    /// The name that each of a column's values stands for, where that is not the value itself.
    ///
    /// Two tables' numbers overlap by chance, so all of a column's are looked up in one list: that with its heading, or
    /// else the one that has most of them and is headed most alike. A number that it lacks must not meet a product of that
    /// name, and becomes blank.
    pub fn join<'a>(&'a self, heading: &str, values: &[&'a str]) -> FxHashMap<&'a str, &'a str> {
        let codes = Vec::from_iter(values.iter().map(|value| folded(value)));
        let heading = plain(heading);
        let fit = |list: &&Codes| {
            let found = codes.iter().filter(|code| list.find(code).is_some()).count();
            let shared_words =
                list.heading.split(' ').filter(|word| heading.split(' ').any(|own| own == *word)).count();
            (found > 0 && !heading.is_empty() && list.heading == heading, found, shared_words * usize::from(found > 0))
        };
        let best = self.0.iter().rev().max_by_key(fit).unwrap_or(&self.0[0]);
        let is_foreign = !best.heading.is_empty();
        let name = |value: &'a str, code: &str| {
            if !is_number(code) && self.has_name(value) {
                return None;
            }
            let look_up = |code: String| match is_number(&code) && is_foreign {
                true => best.find(&code),
                false => best.find(&code).or_else(|| {
                    self.0
                        .iter()
                        .filter(|list| !is_number(&code) || list.heading.is_empty())
                        .find_map(|list| list.find(&code))
                }),
            };
            spellings(value).map(folded).find_map(look_up).or((is_foreign && self.has_name(value)).then_some(""))
        };
        let joined = values.iter().zip(&codes).filter_map(|(value, code)| Some((*value, name(value, code)?)));
        joined.filter(|(value, name)| value != name).collect()
    }
}

fn is_number(code: &str) -> bool {
    code.bytes().all(|byte| byte.is_ascii_digit())
}

/// The text itself; then the code and the name in "[M1001] Frame"; and 123 for SAP's 000000123.
fn spellings(text: &str) -> impl Iterator<Item = &str> {
    let parts =
        text.strip_prefix('[').and_then(|rest| rest.split_once(']')).map(|(code, name)| [code.trim(), name.trim()]);
    let unpadded = (is_number(text) && text.starts_with('0')).then(|| text.trim_start_matches('0'));
    [text].into_iter().chain(parts.into_iter().flatten()).chain(unpadded).filter(|spelling| !spelling.is_empty())
}
