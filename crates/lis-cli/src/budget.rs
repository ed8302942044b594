//! The stated limits on reading, and holding a run to them.

use crate::failure::Usage;
use crate::quantity::{self, Amount};
use crate::report::figures::{counted, grouped, size};
use anyhow::Result;
use lis_core::{Estimator, Layout, Source};
use lis_io::{Chunk, Error, Meter, Stream};

/// The bytes that a value of a pattern counts as.
pub(crate) const PATTERN_VALUE_BYTES: u64 = 8;

#[derive(clap::Args, Default)]
pub(crate) struct Budget {
    /// The most values to read, such as 5M or 1%
    #[arg(long = "budget", value_name = "N|P%", value_parser = quantity::count_or_share)]
    values: Option<Amount>,
    /// The most bytes to read, in 4 KiB pages, such as 64MiB or 2% [default: 1% of a large file]
    #[arg(long = "io-budget", value_name = "SIZE|P%", value_parser = quantity::bytes_or_share)]
    bytes: Option<Amount>,
}

impl Budget {
    pub(crate) fn is_stated(&self) -> bool {
        self.values.is_some() || self.bytes.is_some()
    }

    /// `settings` with an even part of the budget for each of `columns`, or `None` if the budget
    /// covers reading all of them. `file_size` is that of the files that hold them.
    pub(crate) fn share_out(
        &self,
        settings: &Estimator,
        columns: &[impl Source],
        file_size: Option<u64>,
    ) -> Result<Option<Estimator>> {
        let (first, parts) = (&columns[0], columns.len() as u64);
        let all_values = first.len().saturating_mul(parts);
        let all_bytes = match (first.layout(), file_size) {
            (Some(_), Some(size)) if parts > 1 => size,
            // A layout errs high, and may count a header twice.
            (Some(layout), size) => layout.bytes().min(size.unwrap_or(u64::MAX)),
            (None, _) => all_values.saturating_mul(PATTERN_VALUE_BYTES),
        };
        let binding =
            |budget: Option<Amount>, all| Some(budget?.of(all)).filter(|&most| most < all);
        let (values, bytes) = (binding(self.values, all_values), binding(self.bytes, all_bytes));
        if self.is_stated() && values.is_none() && bytes.is_none() {
            return Ok(None);
        }
        let mut settings = settings.clone();
        if let Some(values) = values {
            if values < parts {
                let why = format!(
                    "--budget comes to {} of the {}; it must allow one read for each column",
                    grouped(values),
                    counted(all_values, "value")
                );
                return Err(Usage(why).into());
            }
            settings = settings.budget(values / parts);
        }
        if let Some(bytes) = bytes {
            // Headers and indices are read once, and every column's layout counts them.
            let shared = columns.iter().filter_map(Source::layout).map(Layout::overhead).min();
            let shared = shared.unwrap_or(0).min(bytes);
            settings = settings.io_budget(shared + (bytes - shared) / parts);
        }
        Ok(Some(settings))
    }

    /// `stream`, failing as soon as it is clear that a whole pass would go past the budget.
    pub(crate) fn cap<'a>(
        &self,
        stream: &'a mut dyn Stream,
        file_size: Option<u64>,
        meter: Meter,
    ) -> Result<Capped<'a>> {
        let limit = |amount: Option<Amount>, flag: &str| match amount {
            Some(share @ Amount::Share(_)) if share.of(1) == 0 => Err(exceeded(flag)),
            _ => Ok(amount.map_or(u64::MAX, |amount| amount.of(u64::MAX))),
        };
        let (values, bytes) = (limit(self.values, "--budget")?, limit(self.bytes, "--io-budget")?);
        if let Some(file_size) = file_size.filter(|&file_size| file_size > bytes) {
            return Err(exceeded(&format!("--io-budget, being {}", size(file_size))).into());
        }
        Ok(Capped { stream, values_left: values, bytes, meter })
    }
}

fn exceeded(flag: &str) -> Error {
    Error::Unsupported(format!(
        "text, pipes and files of mixed types cannot be sampled, and the whole input exceeds \
         {flag}; leave the budget out, or convert the input to .npy or Parquet"
    ))
}

/// A pass that fails once it is past a budget.
pub(crate) struct Capped<'a> {
    stream: &'a mut dyn Stream,
    values_left: u64,
    bytes: u64,
    meter: Meter,
}

impl Stream for Capped<'_> {
    fn columns(&self) -> &[String] {
        self.stream.columns()
    }

    fn next_chunk(&mut self) -> lis_io::Result<Option<(usize, Chunk)>> {
        let next = self.stream.next_chunk()?;
        let rows = next.as_ref().map_or(0, |(_, chunk)| chunk.rows() as u64);
        self.values_left =
            self.values_left.checked_sub(rows).ok_or_else(|| exceeded("--budget"))?;
        if self.meter.bytes() > self.bytes { Err(exceeded("--io-budget")) } else { Ok(next) }
    }

    fn describe(&self, column: usize) -> String {
        self.stream.describe(column)
    }

    fn failure(&self, column: usize) -> Option<&Error> {
        self.stream.failure(column)
    }

    fn notes(&self) -> Vec<String> {
        self.stream.notes()
    }
}
