//! What is wrong with a scenario, and where.

use super::fault_kind::FaultKind;
use super::field::{Field, Owner};
use std::fmt;

/// One thing wrong with a scenario: where, and why.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fault {
    /// What the field belongs to.
    pub owner: Owner,
    /// The name of the product or machine, or empty.
    pub owner_name: String,
    /// The field at fault.
    pub field: Field,
    /// The machine that a `usage`, `setup_time` or `own_plan` entry is for.
    pub machine: Option<String>,
    /// The entry of `steps` that it is in, counted from 0.
    pub step: Option<usize>,
    /// The product that a `components` entry is for.
    pub component: Option<String>,
    /// Counted from 0.
    pub period: Option<usize>,
    /// Why, for programs.
    pub kind: FaultKind,
    /// Why, in English.
    pub cause: String,
}

impl Fault {
    /// A fault of the caller's own, whose kind is [`FaultKind::Other`].
    pub fn new(owner: Owner, owner_name: &str, field: Field, cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), ..Self::of_kind(owner, owner_name, field, FaultKind::Other) }
    }

    pub(super) fn of_kind(owner: Owner, owner_name: &str, field: Field, kind: FaultKind) -> Self {
        let (owner_name, cause) = (owner_name.to_owned(), kind.to_string());
        Self { owner, owner_name, field, machine: None, step: None, component: None, period: None, kind, cause }
    }
}

/// Faults are equal if they say the same of the same place, so that one made by [`Fault::new`] can equal one found.
impl PartialEq for Fault {
    fn eq(&self, other: &Self) -> bool {
        (self.owner, &self.owner_name, self.field, &self.machine, self.period, &self.cause)
            == (other.owner, &other.owner_name, other.field, &other.machine, other.period, &other.cause)
            && (self.step, &self.component) == (other.step, &other.component)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let owner = match self.owner {
            Owner::Scenario => None,
            Owner::Machine(index) => Some(("machine", index)),
            Owner::Product(index) => Some(("product", index)),
        };
        if let Some((noun, index)) = owner {
            write!(f, "{noun}s[{index}].")?;
        }
        write!(f, "{}", self.field)?;
        let context: Vec<String> = [
            owner.filter(|_| !self.owner_name.is_empty()).map(|(noun, _)| format!("{noun} \"{}\"", self.owner_name)),
            self.step.map(|step| format!("step {}", step + 1)),
            self.component.as_ref().map(|component| format!("component \"{component}\"")),
            self.machine.as_ref().map(|machine| format!("machine \"{machine}\"")),
            self.period.map(|period| format!("period {}", period + 1)),
        ]
        .into_iter()
        .flatten()
        .collect();
        if !context.is_empty() {
            write!(f, " ({})", context.join(", "))?;
        }
        write!(f, ": {}", self.cause)
    }
}

/// Everything found wrong with a scenario; never empty.
#[derive(Clone, Debug, PartialEq)]
pub struct Faults(pub Vec<Fault>);

impl fmt::Display for Faults {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const SHOWN: usize = 10;
        let lines: Vec<String> = self.0.iter().take(SHOWN).map(Fault::to_string).collect();
        f.write_str(&lines.join("\n"))?;
        if self.0.len() > SHOWN {
            write!(f, "\nand {} more", self.0.len() - SHOWN)?;
        }
        Ok(())
    }
}

impl std::error::Error for Faults {}
