//! Our errors as Python's ordinary exceptions.

use lis_io::RemoteFault;
use lis_table::Error;
use pyo3::exceptions::{PyIndexError, PyKeyError, PyMemoryError, PyValueError};
use pyo3::prelude::*;
use std::io::{self, ErrorKind};

pub(crate) fn to_python(py: Python<'_>, error: &Error) -> PyErr {
    let message = error.to_string();
    // PyO3 picks the subclass of `OSError` by the kind.
    let os_error = |kind| io::Error::new(kind, message.clone()).into();
    match (error, error.input_cause()) {
        (_, Some(lis_io::Error::Io(cause))) => {
            match cause.get_ref().and_then(|inner| inner.downcast_ref::<PyErr>()) {
                Some(raised) => raised.clone_ref(py),
                None => os_error(cause.kind()),
            }
        }
        (_, Some(lis_io::Error::Remote { fault, .. })) => os_error(match fault {
            RemoteFault::NotFound => ErrorKind::NotFound,
            RemoteFault::Refused => ErrorKind::PermissionDenied,
            RemoteFault::TimedOut => ErrorKind::TimedOut,
            _ => ErrorKind::Other,
        }),
        (_, Some(lis_io::Error::UnknownColumn { .. })) => PyKeyError::new_err(message),
        (Error::Memory { .. } | Error::GroupMemory { .. } | Error::TooManyRows { .. }, _) => {
            PyMemoryError::new_err(message)
        }
        _ => PyValueError::new_err(message),
    }
}

/// Carries an exception through `lis-table`. [`to_python`] takes it out again.
pub(crate) fn carried(raised: PyErr) -> lis_io::Error {
    lis_io::Error::Io(io::Error::other(raised))
}

pub(crate) fn of_list(error: dynlis::Error) -> PyErr {
    match error {
        dynlis::Error::Index { .. } => PyIndexError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}
