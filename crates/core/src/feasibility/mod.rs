//! Plans that keep every rule, whatever they earn: what locks need, and the repair of a solver's rough plan.

mod locks;
mod postponement;
mod repair;
mod repairer;
mod requirements;
mod sharing;
mod shaving;

pub(crate) use locks::{UnmetLock, base_plan, first_unmet_lock};
pub(crate) use repair::{repaired, within_components};
pub(crate) use repairer::Repairer;
pub(crate) use requirements::forecast_requirements;
pub(crate) use shaving::{Headroom, shave_loads};
