//! An answer in each of the forms that the command has for it.

use lis_cli::Answer;
use pyo3::prelude::*;

/// What `liskit.Result` is made from.
#[pyclass(frozen, get_all, module = "liskit._native")]
pub(crate) struct Outcome {
    json: String,
    text: String,
    hints: Vec<String>,
    notes: Vec<String>,
    svg: Option<String>,
}

impl From<Answer<'_>> for Outcome {
    fn from(answer: Answer<'_>) -> Self {
        Self {
            json: answer.json(),
            text: answer.text(),
            hints: answer.hints(),
            notes: answer.report().notes.clone(),
            svg: answer.svg(),
        }
    }
}
