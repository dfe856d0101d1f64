//! One line of a bill of materials.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Line {
    pub parent: Mention,
    pub component: Mention,
    pub quantity: String,
}

/// A product, as a line names it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Mention {
    /// By position, so that it follows a name through every keystroke of a renaming, even past another's name.
    Product(usize),
    /// What was not exactly a product's name when it was typed.
    Typed(String),
}

impl Default for Mention {
    fn default() -> Self {
        Self::Typed(String::new())
    }
}

impl Mention {
    pub fn is_blank(&self) -> bool {
        matches!(self, Self::Typed(text) if text.trim().is_empty())
    }
}

impl Line {
    pub fn is_blank(&self) -> bool {
        self.parent.is_blank() && self.component.is_blank() && self.quantity.trim().is_empty()
    }

    pub fn fits(&self, products: usize) -> bool {
        [&self.parent, &self.component].iter().all(|mention| !matches!(mention, Mention::Product(i) if *i >= products))
    }
}
