//! A column that a Python function hands over in pieces. NumPy does the work on strides, byte
//! orders and widths there, and the GIL is held for one piece at a time.

use lis_table::{Chunk, Values};
use numpy::{PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use std::ops::Range;

/// `fetch(starts, stops)` gives the values that are present in those spans, as an array of 64-bit
/// numbers or as a list of strings, and an array of the places that have none.
pub(super) struct Fetched(pub(super) Py<PyAny>);

impl Fetched {
    pub(super) fn read(&self, py: Python<'_>, spans: &[Range<u64>]) -> PyResult<Chunk> {
        let starts = PyArray1::from_iter(py, spans.iter().map(|span| span.start as i64));
        let stops = PyArray1::from_iter(py, spans.iter().map(|span| span.end as i64));
        let (values, missing): (Bound<'_, PyAny>, PyReadonlyArray1<'_, isize>) =
            self.0.bind(py).call1((starts, stops))?.extract()?;
        let missing = missing.as_slice()?.iter().map(|&row| row as usize).collect();
        Ok(Chunk::new(copied(&values)?, missing))
    }
}

fn copied(values: &Bound<'_, PyAny>) -> PyResult<Values> {
    if let Ok(array) = values.cast::<PyArray1<i64>>() {
        return Ok(Values::Signed(array.to_vec()?));
    }
    if let Ok(array) = values.cast::<PyArray1<u64>>() {
        return Ok(Values::Unsigned(array.to_vec()?));
    }
    if let Ok(array) = values.cast::<PyArray1<f64>>() {
        return Ok(Values::Floats(array.to_vec()?));
    }
    let mut strings = lis_io::Strings::default();
    for string in values.try_iter()? {
        let string = string?;
        match string.cast::<PyBytes>() {
            Ok(bytes) => strings.push(bytes.as_bytes()),
            Err(_) => strings.push(string.extract::<&str>()?.as_bytes()),
        }
    }
    Ok(Values::Strings(strings))
}
