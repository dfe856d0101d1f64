//! The engines. They see a rescaled problem and a sample, and know nothing of methods.

pub(crate) mod lp;
