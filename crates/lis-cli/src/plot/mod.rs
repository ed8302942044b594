//! `lis estimate --plot`: the scene of a run as SVG.
//!
//! ```text
//! scene ─> axis, with ticks at round numbers or times ─> drawing
//! ```

mod axis;
mod drawing;
mod numbers;
mod times;

pub(crate) use drawing::svg;
