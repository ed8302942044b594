//! Errors for damaged Parquet files.

use crate::{Error, Result, escape};
use parquet::errors::ParquetError;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Calls into the `parquet` crate, which answers some kinds of damage with a panic.
pub(super) fn guarded<T>(call: impl FnOnce() -> Result<T, ParquetError>) -> Result<T> {
    match catch_unwind(AssertUnwindSafe(call)) {
        Ok(Ok(value)) => Ok(value),
        Ok(Err(ParquetError::General(fault))) => Err(damaged(fault)),
        Ok(Err(fault)) => Err(damaged(fault)),
        Err(_) => Err(damaged("its contents contradict each other")),
    }
}

pub(super) fn damaged(fault: impl std::fmt::Display) -> Error {
    Error::Malformed(format!("the Parquet file cannot be read: {}", escape(&fault.to_string())))
}

pub(super) fn short_page() -> Error {
    damaged("a page ends before its last value")
}
