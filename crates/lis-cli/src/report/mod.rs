//! Answers in words and as JSON.

mod answer;
mod chains;
mod facts;
mod grid;
mod hints;
pub(crate) mod json;
mod plain;
mod shares;

pub use answer::Answer;
