//! Plants with stages, whose decisions are tied by general sparse rows: their program, its bound, and SBO's engine.

mod bound;
mod ceilings;
mod engine;
mod program;

pub(crate) use engine::NetworkEngine;
pub(crate) use program::NetworkProgram;
