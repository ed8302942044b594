//! An input and the command's flags, and the answers that `lis-table` gives about them.

use crate::errors::to_python;
use crate::outcome::Outcome;
use crate::series::LazySeries;
use crate::worker::{Caller, interruptible};
use lis_cli::{Answer, Flags};
use lis_table::{Cancel, Estimator, Query, Result, Series, Table};
use numpy::{IntoPyArray, PyArray1};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::Arc;

/// Paths or columns, with flags. It opens nothing until it is answered.
#[pyclass(frozen, module = "liskit._native")]
pub(crate) struct Question {
    paths: Vec<PathBuf>,
    /// They are the input if there are any.
    columns: Vec<Arc<dyn Series>>,
    flags: Arc<Flags>,
    storage_options: Vec<(String, String)>,
    /// 0 is one for each core.
    threads: usize,
}

/// What the work on a question has at hand.
pub(crate) struct Opened<'a> {
    pub(crate) query: Query<'a>,
    pub(crate) estimator: Estimator,
    pub(crate) caller: Caller,
}

#[pymethods]
impl Question {
    #[new]
    fn new(
        paths: Vec<PathBuf>,
        columns: Vec<(String, u64, Py<PyAny>)>,
        words: Vec<String>,
        storage_options: Vec<(String, String)>,
        threads: usize,
    ) -> PyResult<Self> {
        let refusal = |why: String| match why.starts_with("unexpected argument") {
            true => PyTypeError::new_err(why),
            false => PyValueError::new_err(why),
        };
        let flags = Arc::new(Flags::from_words(&words).map_err(refusal)?);
        let series = |(name, rows, make)| Arc::new(LazySeries::new(name, rows, make)) as _;
        let columns = columns.into_iter().map(series).collect();
        Ok(Self { paths, columns, flags, storage_options, threads })
    }

    fn exact(&self, py: Python<'_>, plot: bool) -> PyResult<Outcome> {
        self.answer(py, move |it| Ok(Answer::Exact(&it.query.plot(plot).exact_each()?).into()))
    }

    fn estimate(&self, py: Python<'_>, plot: bool) -> PyResult<Outcome> {
        self.answer(py, move |it| {
            Ok(Answer::Estimate(&it.query.plot(plot).estimate_each(&it.estimator)?).into())
        })
    }

    fn check(&self, py: Python<'_>, min: f64) -> PyResult<Outcome> {
        self.answer(py, move |it| Ok(Answer::Check(&it.query.check(min, &it.estimator)?).into()))
    }

    fn chains(&self, py: Python<'_>, epsilon: f64, min_len: u64) -> PyResult<Outcome> {
        self.answer(py, move |it| Ok(Answer::Chains(&it.query.chains(epsilon, min_len)?).into()))
    }

    /// The length in the one column, and the readers' notes.
    fn length(&self, py: Python<'_>) -> PyResult<(u64, Vec<String>)> {
        self.answer(py, |it| it.query.exact().map(|found| (found.lis, found.report.notes)))
    }

    /// The rows of one longest subsequence or else its outliers, and the readers' notes.
    fn rows<'py>(
        &self,
        py: Python<'py>,
        outliers: bool,
    ) -> PyResult<(Bound<'py, PyArray1<i64>>, Vec<String>)> {
        let (rows, notes) = self.answer(py, move |it| {
            let witness = it.query.witness()?;
            let rows: Vec<i64> = match outliers {
                true => witness.outliers().map(u64::cast_signed).collect(),
                false => witness.rows().map(u64::cast_signed).collect(),
            };
            Ok((rows, witness.report.notes))
        })?;
        Ok((rows.into_pyarray(py), notes))
    }
}

impl Question {
    /// Opens the input and runs `work`, both without the GIL and open to Ctrl-C.
    pub(crate) fn answer<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(Opened<'_>) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let (paths, flags, threads) = (self.paths.clone(), self.flags.clone(), self.threads);
        let mut options = flags.options();
        options.remote.settings.clone_from(&self.storage_options);
        let held = (!self.columns.is_empty()).then(|| Table::from_series(self.columns.clone()));
        let held = held.transpose().map_err(|error| to_python(py, &error))?;
        let cancel: Cancel = held.as_ref().map_or(options.cancel.clone(), Table::cancel_flag);
        let answer = interruptible(py, &cancel, move |caller| {
            // The global pool would have no threads in a process that `multiprocessing` has forked.
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            pool.map_err(std::io::Error::other)?.install(|| {
                let table = held.map_or_else(|| Table::open_with(&paths, &options), Ok)?;
                work(Opened { query: flags.query(&table), estimator: flags.estimator(), caller })
            })
        })?;
        answer.map_err(|error| to_python(py, &error))
    }
}
