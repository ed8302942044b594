//! Files, folders and pipes.

use super::{InputArgs, Loaded};
use crate::budget::Budget;
use crate::finding::{self, Finding, Label};
use crate::pass::{self, Limit};
use crate::plot::Excerpt;
use crate::progress::{self, Gauge};
use crate::report;
use anyhow::{Result, bail};
use lis_exact::Order;
use lis_io::{Column, Options, Selection, Stream};
use same_file::Handle;
use std::io::{self, IsTerminal};

pub(crate) struct Files {
    input: lis_io::Input,
    selection: Selection,
    /// Opened at once, since it tells the columns.
    stream: Box<dyn Stream>,
}

impl Files {
    pub(super) fn open(args: &InputArgs, unnamed: Selection) -> Result<Self> {
        if args.files.iter().any(|path| path.as_os_str() == "-") && io::stdin().is_terminal() {
            progress::hide();
        }
        let mut options = Options::default();
        options.dtype.clone_from(&args.dtype);
        options.text = args.text.options();
        let selection = args.column.clone().map_or(unnamed, Selection::Named);
        progress::spin("opening", || {
            let input = lis_io::Input::open(&args.files, &options)?;
            Ok(Self { stream: input.stream(&selection)?, input, selection })
        })
    }

    /// The bytes in all the files, or `None` if one is a pipe.
    pub(crate) fn size(&self) -> Option<u64> {
        self.input.size()
    }

    pub(crate) fn bytes_read(&self) -> u64 {
        self.input.meter().bytes()
    }

    /// Whether `file` is one of those read, under whatever name.
    pub(crate) fn include(&self, file: &Handle) -> bool {
        let mut handles = self.input.paths().filter_map(|path| match path {
            // Opening a named pipe a second time could block.
            Some(path) => path.is_file().then(|| Handle::from_path(path)),
            None => Some(Handle::stdin()),
        });
        handles.any(|handle| handle.is_ok_and(|handle| handle == *file))
    }

    /// The selected columns, if they can be read at any position.
    pub(crate) fn columns(&self) -> Result<Option<Vec<Column>>> {
        Ok(progress::spin("opening", || self.input.columns(&self.selection))?)
    }

    /// The only selected column, if it can be read at any position and its keys tell all.
    pub(super) fn exact_column(&self) -> Result<Option<Column>> {
        if self.stream.columns().len() > 1 {
            return Ok(None);
        }
        Ok(self.columns()?.and_then(|mut columns| columns.pop()).filter(Column::has_exact_keys))
    }

    /// Measures every selected column in one pass, which fails if `budget` does not cover it.
    pub(crate) fn pass(
        &mut self,
        order: Order,
        limit: Limit,
        budget: &Budget,
        excerpt: Option<&Excerpt>,
    ) -> Result<Vec<Finding>> {
        let orders = finding::orders(order, self.stream.columns().len());
        let (size, meter) = (self.size(), self.input.meter());
        let measured = self.watch(|stream| {
            pass::measure(&mut budget.cap(stream, size, meter)?, &orders, limit, excerpt)
        })?;
        let findings: Vec<Finding> = measured.into_iter().map(Finding::from).collect();
        if findings.iter().all(|finding| finding.lengths.is_err())
            && let Some(Finding { lengths: Err(why), .. }) = findings.first()
        {
            bail!("{why}");
        }
        Ok(findings)
    }

    pub(super) fn collect(&mut self, bytes_per_row: u64, max_memory: u64) -> Result<Loaded> {
        let chunk = self.watch(|stream| pass::collect(stream, max_memory))?;
        Loaded::check_memory(chunk.rows() as u64, bytes_per_row, max_memory)?;
        let column = self.stream.columns().first().cloned();
        let label = Label { column, read_as: self.stream.describe(0) };
        let keys = progress::spin("ranking", || pass::keys(&chunk.values));
        Ok(Loaded::new(label, keys, chunk.missing))
    }

    /// Runs a pass under a progress bar, then tells of the reader's guesses.
    fn watch<T>(&mut self, pass: impl FnOnce(&mut dyn Stream) -> Result<T>) -> Result<T> {
        let (gauge, meter) = (Gauge::Bytes(self.size()), self.input.meter());
        let result =
            progress::watch("reading", gauge, || meter.bytes(), || pass(&mut *self.stream))?;
        self.stream.notes().iter().for_each(|note| report::remark("note", note));
        Ok(result)
    }
}
