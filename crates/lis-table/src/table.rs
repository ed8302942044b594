//! The way in: files, folders, URLs, patterns or the caller's own columns, as one table.

use crate::error::{Error, Result};
use crate::input::{NamedPattern, Opener, Series};
use crate::query::Query;
use crate::question::Question;
use lis_io::{Cancel, Options};
use lis_patterns::Pattern;
use std::path::Path;
use std::sync::Arc;

/// One sequence of rows, to put questions to.
///
/// Each question reads the input afresh, so a table holds no data and no open file. A pipe can
/// answer only one.
pub struct Table {
    opener: Opener,
    /// What every question starts from.
    defaults: Question,
}

impl Table {
    /// Files, folders and URLs, as one sequence in the order given. `-` is standard input.
    ///
    /// # Errors
    /// There is no file, one cannot be opened or is of no known format, or text and binary files are
    /// mixed.
    pub fn open(paths: impl IntoIterator<Item: AsRef<Path>>) -> Result<Self> {
        Self::open_with(paths, &Options::default())
    }

    /// As [`open`](Self::open), with what the files cannot say about themselves, and with limits.
    ///
    /// # Errors
    /// As for `open`, or an option does not apply to the format.
    pub fn open_with(
        paths: impl IntoIterator<Item: AsRef<Path>>,
        options: &Options,
    ) -> Result<Self> {
        let paths = paths.into_iter().map(|path| path.as_ref().to_owned()).collect();
        let mut table = Self::new(Opener::files(paths, options)?);
        table.defaults.max_memory = options.max_memory;
        table.defaults.max_requests = options.remote.max_requests;
        table.defaults.monitor.cancel = options.cancel.clone();
        Ok(table)
    }

    /// One column of `n` values that are computed, such as `planted:0.1`, with this seed for their
    /// noise.
    ///
    /// # Errors
    /// There is no such pattern, or `n` is above 2^62.
    pub fn pattern(name: &str, n: u64, seed: u64) -> Result<Self> {
        Ok(Self::new(Opener::Pattern(NamedPattern::new(name, Pattern::new(name, n, seed)?))))
    }

    /// Columns that the caller holds.
    ///
    /// # Errors
    /// There are none, or they differ in length.
    pub fn from_series(columns: Vec<Arc<dyn Series>>) -> Result<Self> {
        let first = columns.first().ok_or_else(|| Error::Usage("there are no columns".into()))?;
        if columns.iter().any(|column| column.rows() != first.rows()) {
            return Err(Error::Usage("the columns differ in length".into()));
        }
        Ok(Self::new(Opener::Series(columns)))
    }

    fn new(opener: Opener) -> Self {
        Self { opener, defaults: Question::default() }
    }

    /// A question about the column with this name or, if none has it, with this index from 0.
    ///
    /// `"year,month:desc"` orders rows by several keys, each of which rises unless it ends in
    /// `:desc`. A column that really has the whole name wins. A row that lacks a key has no value.
    pub fn column(&self, name: impl Into<String>) -> Query<'_> {
        Query::new(&self.opener, Question { column: Some(name.into()), ..self.defaults.clone() })
    }

    /// A question that names no column: about the only one, or for
    /// [`exact_each`](Query::exact_each) and [`estimate_each`](Query::estimate_each) about all.
    pub fn query(&self) -> Query<'_> {
        Query::new(&self.opener, self.defaults.clone())
    }

    /// The flag that ends this table's questions, from any thread, with [`Error::Cancelled`]. It is
    /// that of the options, if there were any.
    pub fn cancel_flag(&self) -> Cancel {
        self.defaults.monitor.cancel.clone()
    }

    /// The files, in the order in which they are read, with `None` for standard input.
    pub fn files(&self) -> impl Iterator<Item = Option<&Path>> {
        let found = if let Opener::Files(files) = &self.opener { &files.found[..] } else { &[] };
        found.iter().map(Option::as_deref)
    }
}
