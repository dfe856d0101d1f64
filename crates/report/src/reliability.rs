//! Whether a result speaks of the plant, or only of how far its solver got.

use hedgeplan_core::{Estimate, Method, MethodResult, Report, Status};

/// Two solves of much the same plant differ by about this share of profit, however exactly that is scored.
const SOLVER_NOISE_SHARE: f64 = 1e-4;

/// A method's result, if it ran to its end and was not stopped early.
pub fn finished_result(report: &Report, method: Method) -> Option<&MethodResult> {
    report.result(method).filter(|result| result.solution.status != Status::Stopped)
}

/// Whether every method that the report's plant asks for ran to its end.
pub fn is_finished(report: &Report) -> bool {
    Method::defaults_for(&report.plant).iter().all(|method| finished_result(report, *method).is_some())
}

/// The difference from this profit that the solvers' tolerance alone can make.
pub fn solver_noise(profit: Estimate) -> f64 {
    SOLVER_NOISE_SHARE * profit.mean.abs()
}

/// Whether a gain over this profit could be chance, or solver noise. Where demand is certain, any sliver is "clear".
pub(crate) fn is_negligible(gain: Estimate, profit: Estimate) -> bool {
    !gain.is_clear() || gain.mean.abs() < solver_noise(profit)
}
