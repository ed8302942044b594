//! Python's columns as [`Series`], which `lis-table` reads a piece at a time.

mod arrow;
mod fetched;

use crate::errors::carried;
use arrow::ArrowColumn;
use fetched::Fetched;
use lis_table::{Chunk, Series};
use pyo3::prelude::*;
use std::ops::Range;
use std::sync::OnceLock;

enum Backing {
    Arrow(ArrowColumn),
    Fetched(Fetched),
}

/// The values of one column, where their owner keeps them.
#[pyclass(frozen, module = "liskit._native")]
pub(crate) struct Storage {
    backing: Backing,
    description: String,
}

#[pymethods]
impl Storage {
    /// An Arrow array, or a stream of tables of one column. With `as_labels` the values name groups,
    /// and are kept in the form that prints best.
    #[staticmethod]
    fn of_arrow(data: &Bound<'_, PyAny>, description: String, as_labels: bool) -> PyResult<Self> {
        let column = ArrowColumn::import(data, as_labels)?;
        let description = match column.calendar {
            Some(kind) => format!("{kind} ({description})"),
            None => description,
        };
        Ok(Self { backing: Backing::Arrow(column), description })
    }

    /// A column whose rows come from `fetch(starts, stops)`.
    #[staticmethod]
    fn of_function(fetch: Py<PyAny>, description: String) -> Self {
        Self { backing: Backing::Fetched(Fetched(fetch)), description }
    }
}

/// A column whose [`Storage`] is made when it is first read, so that the other columns of a frame
/// cost nothing and may be of any type.
pub(crate) struct LazySeries {
    name: String,
    rows: u64,
    make: Py<PyAny>,
    storage: OnceLock<Py<Storage>>,
}

impl LazySeries {
    pub(crate) fn new(name: String, rows: u64, make: Py<PyAny>) -> Self {
        Self { name, rows, make, storage: OnceLock::new() }
    }

    fn storage(&self) -> lis_io::Result<&Storage> {
        if let Some(storage) = self.storage.get() {
            return Ok(storage.get());
        }
        let made = attached(|py| Ok(self.make.bind(py).call0()?.cast_into()?.unbind()))?;
        Ok(self.storage.get_or_init(|| made).get())
    }
}

impl Series for LazySeries {
    fn name(&self) -> String {
        self.name.clone()
    }

    fn describe(&self) -> String {
        // If the storage cannot be made, reading it tells why.
        self.storage().map(|storage| storage.description.clone()).unwrap_or_default()
    }

    fn rows(&self) -> u64 {
        self.rows
    }

    fn read(&self, spans: &[Range<u64>]) -> lis_io::Result<Chunk> {
        match &self.storage()?.backing {
            Backing::Arrow(column) => column.read(spans),
            Backing::Fetched(column) => attached(|py| column.read(py, spans)),
        }
    }
}

/// Runs `call` with the GIL. Work that Ctrl-C has left behind may find the interpreter gone.
fn attached<T>(call: impl FnOnce(Python<'_>) -> PyResult<T>) -> lis_io::Result<T> {
    Python::try_attach(call).ok_or(lis_io::Error::Cancelled)?.map_err(carried)
}
