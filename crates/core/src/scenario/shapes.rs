//! Fields that JSON may spell in more than one way. Hand-written visitors keep the
//! parser's own error, with its position, where `#[serde(untagged)]` would discard it.

use serde::de::{self, Deserializer, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Serialize, Serializer};
use std::fmt;
use std::marker::PhantomData;

/// One number for all periods, or one for each.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Series {
    /// The same in every period.
    All(f64),
    /// By period.
    Each(Vec<f64>),
}

impl Series {
    /// Its value in a period, counted from 0; `None` if its list is too short.
    pub fn at(&self, period: usize) -> Option<f64> {
        match self {
            Self::All(value) => Some(*value),
            Self::Each(values) => values.get(period).copied(),
        }
    }
}

/// One list for all periods, or one for each.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Lists {
    /// The same in every period.
    All(Vec<f64>),
    /// By period.
    Each(Vec<Vec<f64>>),
}

/// The horizon.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Periods {
    /// So many periods, labelled from 1.
    Count(usize),
    /// A label for each period.
    Labels(Vec<String>),
}

impl Periods {
    /// How many there are.
    pub fn count(&self) -> usize {
        match self {
            Self::Count(count) => *count,
            Self::Labels(labels) => labels.len(),
        }
    }

    /// One for each period.
    pub fn labels(&self) -> Vec<String> {
        match self {
            Self::Count(count) => (1..=*count).map(|period| period.to_string()).collect(),
            Self::Labels(labels) => labels.clone(),
        }
    }
}

/// A JSON object keyed by machine name, in the order written and with any repeats kept.
#[derive(Clone, Debug, PartialEq)]
pub struct ByMachine<T>(pub Vec<(String, T)>);

impl<T> ByMachine<T> {
    /// Whether no machine is listed.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<T> Default for ByMachine<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

/// A JSON object of numbers keyed by product name, in the order written and with any repeats kept.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ByProduct(pub Vec<(String, f64)>);

impl ByProduct {
    /// Whether no product is listed.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

fn collect<'de, T: Deserialize<'de>, A: SeqAccess<'de>>(mut items: A) -> Result<Vec<T>, A::Error> {
    std::iter::from_fn(|| items.next_element().transpose()).collect()
}

impl<'de> Deserialize<'de> for Series {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Shape;
        impl<'de> Visitor<'de> for Shape {
            type Value = Series;
            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("a number or a list of numbers")
            }
            fn visit_f64<E>(self, value: f64) -> Result<Series, E> {
                Ok(Series::All(value))
            }
            fn visit_i64<E>(self, value: i64) -> Result<Series, E> {
                Ok(Series::All(value as f64))
            }
            fn visit_u64<E>(self, value: u64) -> Result<Series, E> {
                Ok(Series::All(value as f64))
            }
            fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Series, A::Error> {
                collect(items).map(Series::Each)
            }
        }
        deserializer.deserialize_any(Shape)
    }
}

impl<'de> Deserialize<'de> for Lists {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (mut numbers, mut lists) = (Vec::new(), Vec::new());
        for item in Vec::<Series>::deserialize(deserializer)? {
            match item {
                Series::All(number) => numbers.push(number),
                Series::Each(list) => lists.push(list),
            }
        }
        match (numbers.is_empty(), lists.is_empty()) {
            (_, true) => Ok(Self::All(numbers)),
            (true, false) => Ok(Self::Each(lists)),
            (false, false) => Err(de::Error::custom("mixes numbers and lists; give one list, or a list per period")),
        }
    }
}

impl<'de> Deserialize<'de> for Periods {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Shape;
        impl<'de> Visitor<'de> for Shape {
            type Value = Periods;
            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("a whole number of periods or a list of labels")
            }
            fn visit_u64<E>(self, count: u64) -> Result<Periods, E> {
                Ok(Periods::Count(usize::try_from(count).unwrap_or(usize::MAX)))
            }
            fn visit_f64<E: de::Error>(self, count: f64) -> Result<Periods, E> {
                if count >= 0.0 && count.fract() == 0.0 {
                    Ok(Periods::Count(count as usize))
                } else {
                    Err(E::invalid_value(de::Unexpected::Float(count), &self))
                }
            }
            fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Periods, A::Error> {
                collect(items).map(Periods::Labels)
            }
        }
        deserializer.deserialize_any(Shape)
    }
}

impl<T: Serialize> Serialize for ByMachine<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(machine, value)| (machine, value)))
    }
}

impl Serialize for ByProduct {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(product, value)| (product, value)))
    }
}

/// Reads an object's entries. Its text is what they are named for.
struct Entries<T>(&'static str, PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Entries<T> {
    type Value = Vec<(String, T)>;
    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "an object whose keys are {} names", self.0)
    }
    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| entries.next_entry().transpose()).collect()
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for ByMachine<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Entries("machine", PhantomData)).map(Self)
    }
}

impl<'de> Deserialize<'de> for ByProduct {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Entries("product", PhantomData)).map(Self)
    }
}
