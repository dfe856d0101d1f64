//! SBO's engine for coupled plants, in which a start is in several rows of capacity and stock.

mod ascent;
mod engine;
mod supply_model;

pub(crate) use engine::CoupledEngine;
