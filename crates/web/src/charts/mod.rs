//! Charts as plain data, drawn by plotters on a canvas or into SVG.

mod canvas;
mod chart;
mod draw;
mod frame;
mod palette;
mod tools;
mod view;

pub use chart::{Axis, Chart, Ink, Mark, Point, Scale, Series};
pub use tools::ChartTools;
pub use view::{ChartView, Marker};
