//! Both ends of `lis_table::shards`, for `liskit.spark`, which only carries the bytes.

use crate::outcome::Outcome;
use crate::question::Question;
use crate::worker::Caller;
use lis_cli::Answer;
use lis_table::shards::{Cluster, Driver};
use lis_table::{Error, Query, Result};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use std::sync::Arc;

/// A Python function from a round's requests to their replies. It runs on the caller's thread,
/// which holds Spark's job group and gets Ctrl-C.
struct Rounds {
    ask: Arc<Py<PyAny>>,
    caller: Caller,
}

impl Cluster for Rounds {
    fn ask(&self, requests: Vec<(usize, Vec<u8>)>) -> Result<Vec<Vec<u8>>> {
        let ask = self.ask.clone();
        let round = move |py: Python<'_>| {
            let replies: Vec<PyBackedBytes> = ask.bind(py).call1((requests,))?.extract()?;
            Ok(replies.iter().map(|reply| reply.to_vec()).collect())
        };
        self.caller.call(round).ok_or(Error::Cancelled)
    }
}

fn driver(query: Query<'_>, caller: Caller, ask: Py<PyAny>, shards: usize) -> Driver<'_> {
    Driver::new(query, Arc::new(Rounds { ask: Arc::new(ask), caller }), shards)
}

#[pyfunction]
pub(crate) fn exact_on(
    py: Python<'_>,
    question: &Question,
    ask: Py<PyAny>,
    shards: usize,
) -> PyResult<Outcome> {
    question.answer(py, move |it| {
        Ok(Answer::Exact(&driver(it.query, it.caller, ask, shards).exact()?).into())
    })
}

#[pyfunction]
pub(crate) fn estimate_on(
    py: Python<'_>,
    question: &Question,
    ask: Py<PyAny>,
    shards: usize,
) -> PyResult<Outcome> {
    question.answer(py, move |it| {
        let report = driver(it.query, it.caller, ask, shards).estimate(&it.estimator)?;
        Ok(Answer::Estimate(&report).into())
    })
}

/// One request for each shard, for [`serve_outliers`].
#[pyfunction]
pub(crate) fn outliers_on(
    py: Python<'_>,
    question: &Question,
    ask: Py<PyAny>,
    shards: usize,
) -> PyResult<Vec<Vec<u8>>> {
    question.answer(py, move |it| driver(it.query, it.caller, ask, shards).outliers())
}

#[pyfunction]
pub(crate) fn serve(py: Python<'_>, question: &Question, request: &[u8]) -> PyResult<Vec<u8>> {
    let request = request.to_vec();
    question.answer(py, move |it| lis_table::shards::serve(&it.query, &request))
}

#[pyfunction]
pub(crate) fn serve_outliers<'py>(
    py: Python<'py>,
    question: &Question,
    request: &[u8],
) -> PyResult<Bound<'py, PyArray1<i64>>> {
    let request = request.to_vec();
    let rows = question.answer(py, move |it| lis_table::shards::outliers(&it.query, &request))?;
    Ok(rows.into_iter().map(u64::cast_signed).collect::<Vec<_>>().into_pyarray(py))
}
