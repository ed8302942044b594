//! `liskit._native`, the compiled half of the Python package.
//!
//! The Python half, in `python/liskit`, turns the caller's objects into paths or columns and its
//! keyword arguments into the command's flags. This half hands them to `lis-table`, away from the
//! GIL. Neither decides anything. `python/liskit/_native.pyi` gives the types of what is here.

mod cluster;
mod dynamic;
mod errors;
mod kernels;
mod outcome;
mod question;
mod series;
mod worker;

use pyo3::prelude::*;
use std::ffi::OsString;

/// Runs the `lis` command and gives its exit status.
#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| lis_cli::run(arguments))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<dynamic::DynLis>()?;
    module.add_class::<outcome::Outcome>()?;
    module.add_class::<question::Question>()?;
    module.add_class::<series::Storage>()?;
    module.add_function(wrap_pyfunction!(cluster::estimate_on, module)?)?;
    module.add_function(wrap_pyfunction!(cluster::exact_on, module)?)?;
    module.add_function(wrap_pyfunction!(cluster::outliers_on, module)?)?;
    module.add_function(wrap_pyfunction!(cluster::serve, module)?)?;
    module.add_function(wrap_pyfunction!(cluster::serve_outliers, module)?)?;
    module.add_function(wrap_pyfunction!(kernels::indices, module)?)?;
    module.add_function(wrap_pyfunction!(kernels::length, module)?)?;
    module.add_function(wrap_pyfunction!(run_command, module)?)
}
