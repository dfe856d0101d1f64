//! A column's heading, as words.

use crate::vocabulary::columns::*;

/// What a heading may be run together from, as in QUANTITYORDERED.
#[rustfmt::skip]
const PARTS: &[&[&str]] = &[
    PRODUCT, ANY_NAME, IDENTIFIER, QUANTITY, MAYBE_QUANTITY, OF_A_SALE, NOT_OF_A_SALE, DATE, MACHINE, PLACE, OTHER_THING,
    PROPERTY, ORDER, STATUS, UNIT, FISCAL, YEAR, WEEK, FRAGMENTS,
];

/// Lower case, with words separated by single spaces and any unit in brackets dropped. "OrderQty" is two words.
pub(crate) fn plain(text: &str) -> String {
    let (mut spaced, mut last) = (String::new(), ' ');
    for letter in text.chars().take_while(|letter| !matches!(letter, '(' | '[')) {
        spaced.extend((last.is_ascii_lowercase() && letter.is_ascii_uppercase()).then_some(' '));
        spaced.extend(letter.to_lowercase());
        last = letter;
    }
    spaced.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// In bytes. Shorter words fall apart by chance, and longer ones are not headings.
const RUN_TOGETHER: std::ops::Range<usize> = 5..32;

/// The known words that make up `word`, if it is made of nothing else.
fn parts_of(word: &str) -> Option<Vec<&'static str>> {
    let mut starts: Vec<&str> =
        PARTS.iter().copied().flatten().copied().filter(|part| word.starts_with(part)).collect();
    starts.sort_unstable_by_key(|part| std::cmp::Reverse(part.len()));
    starts.dedup();
    starts.into_iter().find_map(|part| match &word[part.len()..] {
        "" => Some(vec![part]),
        rest => Some([vec![part], parts_of(rest)?].concat()),
    })
}

fn words_in(text: &str) -> Vec<String> {
    let apart = |word: &str| {
        let may_split = RUN_TOGETHER.contains(&word.len()) && word.chars().all(char::is_alphabetic);
        may_split
            .then(|| parts_of(word))
            .flatten()
            .unwrap_or(vec![word])
            .into_iter()
            .map(str::to_owned)
            .collect::<Vec<_>>()
    };
    plain(text).split_whitespace().flat_map(apart).collect()
}

#[derive(Clone, Default)]
pub(crate) struct Heading {
    pub text: String,
    /// Those before any bracket, each with a space on both sides.
    spaced: String,
}

impl Heading {
    pub fn new(text: &str) -> Self {
        // The capitals in "UoM" and "BoM" start no new word.
        let spaced = format!(" {} ", words_in(text).join(" ")).replace(" uo m ", " uom ").replace(" bo m ", " bom ");
        Self { text: text.into(), spaced }
    }

    /// With what stands in brackets, and a slash read as "per".
    pub fn in_full(&self) -> Self {
        Self::new(&self.text.replace(['(', '['], " ").replace('/', " per "))
    }

    pub fn plain(&self) -> &str {
        self.spaced.trim()
    }

    pub fn words(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.spaced.split_ascii_whitespace()
    }

    /// Which of these names comes first in the list, of those that the heading contains.
    fn position_within(&self, names: &[&str]) -> Option<usize> {
        names.iter().position(|name| match name.contains(' ') {
            true => self.spaced.contains(&format!(" {name} ")),
            false => self.words().any(|word| word == *name),
        })
    }

    fn position_as_whole(&self, names: &[&str]) -> Option<usize> {
        let is_ending = |rest: &str| {
            ["", "s"].contains(&rest) || rest.strip_prefix(' ').is_some_and(|word| IDENTIFIER.contains(&word))
        };
        names.iter().position(|name| self.plain().strip_prefix(name).is_some_and(is_ending))
    }

    pub fn has_any(&self, names: &[&str]) -> bool {
        self.position_within(names).is_some()
    }

    /// Whether it is one of these names, and does not merely contain one.
    pub fn is_one_of(&self, names: &[&str]) -> bool {
        self.position_as_whole(names).is_some()
    }

    /// Whether it is, or contains, one of these names.
    pub fn names(&self, names: &[&str]) -> bool {
        self.rank(names).is_some()
    }

    /// How well it matches a list of names: lower is better. A whole match beats any partial one.
    pub fn rank(&self, names: &[&str]) -> Option<usize> {
        self.position_as_whole(names).or_else(|| Some(self.position_within(names)? + names.len()))
    }

    /// The word that says what it is: "product" in "Order Lines/Product" and in "Sales order product code".
    pub fn head_word(&self) -> Option<&str> {
        self.words().rev().find(|word| !IDENTIFIER.contains(word))
    }
}
