//! From a method's name to its code.

use super::det::Det;
use super::own::Own;
use super::planner::Planner;
use super::safety::SafetyStock;
use super::sbo::{DIS_SBO, SBO, TARGET_SBO};
use crate::model::Method;

pub(crate) fn planner(method: Method) -> &'static dyn Planner {
    match method {
        Method::Det => &Det,
        Method::Sbo => &SBO,
        Method::Dis => &DIS_SBO,
        Method::Safety => &SafetyStock,
        Method::Target => &TARGET_SBO,
        Method::Own => &Own,
    }
}
