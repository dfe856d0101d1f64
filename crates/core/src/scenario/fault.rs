use std::fmt;

/// One thing wrong with a scenario: where, and why.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fault {
    pub owner: Owner,
    /// The name of the product or machine, or empty.
    pub owner_name: String,
    pub field: Field,
    /// The machine that a `usage` or `own_plan` entry is for.
    pub machine: Option<String>,
    /// Counted from 0.
    pub period: Option<usize>,
    pub cause: String,
}

impl Fault {
    pub fn new(owner: Owner, owner_name: &str, field: Field, cause: impl Into<String>) -> Self {
        Self { owner, owner_name: owner_name.to_owned(), field, machine: None, period: None, cause: cause.into() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Owner {
    Scenario,
    Machine(usize),
    Product(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Field {
    Version,
    Name,
    Periods,
    Machines,
    Products,
    MarginToHolding,
    FillRateTarget,
    Capacity,
    Cost,
    Margin,
    HoldingCost,
    BackorderCost,
    InitialStock,
    EndValue,
    Usage,
    OwnPlan,
    Kind,
    Mean,
    Sd,
    Cv,
    Values,
    Weights,
    Setting(&'static str),
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Version => "version",
            Self::Name => "name",
            Self::Periods => "periods",
            Self::Machines => "machines",
            Self::Products => "products",
            Self::MarginToHolding => "margin_to_holding",
            Self::FillRateTarget => "fill_rate_target",
            Self::Capacity => "capacity",
            Self::Cost => "cost",
            Self::Margin => "margin",
            Self::HoldingCost => "holding_cost",
            Self::BackorderCost => "backorder_cost",
            Self::InitialStock => "initial_stock",
            Self::EndValue => "end_value",
            Self::Usage => "usage",
            Self::OwnPlan => "own_plan",
            Self::Kind => "demand.kind",
            Self::Mean => "demand.mean",
            Self::Sd => "demand.sd",
            Self::Cv => "demand.cv",
            Self::Values => "demand.values",
            Self::Weights => "demand.weights",
            Self::Setting(name) => return write!(f, "settings.{name}"),
        })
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
