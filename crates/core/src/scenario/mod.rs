//! A scenario as its author wrote it. [`Scenario::validate`] turns it into a [`Plant`](crate::Plant).

mod advance;
mod fault;
mod fault_kind;
mod field;
#[doc(hidden)]
pub mod fields;
mod history;
mod labels;
pub mod limits;
mod settings;
mod shapes;
mod sources;
mod spec;
mod validation;

pub use crate::demand::Correlation;
pub use crate::model::{EngineChoice, StopRule};
pub use advance::Actual;
pub use fault::{Fault, Faults};
pub use fault_kind::{Counted, FaultKind};
pub use field::{Field, Owner};
pub use history::{History, Oddity, ProductHistory};
pub use settings::Settings;
pub use shapes::{ByMachine, ByProduct, Lists, Periods, Series};
pub use sources::Sources;
pub use spec::{DEFAULT_MARGIN_TO_HOLDING, DemandKind, DemandSpec, FORMAT_VERSION, MachineSpec, ProductSpec, Scenario};
