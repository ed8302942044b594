//! Bounds from samples of columns.

mod coarse;
mod draw;
mod gathered;
mod text;
mod watched;

pub(crate) use draw::{Sampled, draw};
pub(crate) use text::{in_bytes, text_columns};
