//! A column as the estimator sees it: in the type that interpolates rightly, and with a count of
//! what is read.

use crate::input::Keyed;
use crate::monitor::{Monitor, Unit};
use crate::report::{Finding, Missing};
use lis_core::{Bounds, Estimate, Layout, Source, SourceError, Value};
use lis_exact::Key;
use std::marker::PhantomData;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

type Read = Result<(), SourceError>;

/// A type in which a sample holds a column's keys. Its ordinal is the key.
pub(super) trait Cell: Value {
    fn read(column: &dyn Keyed, spans: &[Range<u64>], out: &mut Vec<Self>) -> Read;
}

impl Cell for Option<u64> {
    fn read(column: &dyn Keyed, spans: &[Range<u64>], out: &mut Vec<Self>) -> Read {
        column.read(spans, out)
    }
}

impl Cell for u64 {
    fn read(column: &dyn Keyed, spans: &[Range<u64>], out: &mut Vec<Self>) -> Read {
        column.dense().ok_or("the column may have missing values")?.read(spans, out)
    }
}

impl Cell for f64 {
    fn read(column: &dyn Keyed, spans: &[Range<u64>], out: &mut Vec<Self>) -> Read {
        let mut keys = Vec::new();
        column.read(spans, &mut keys)?;
        out.extend(keys.into_iter().map(|key| key.map_or(f64::NAN, f64::from_ordinal)));
        Ok(())
    }
}

pub(super) struct Watched<'a, C> {
    column: &'a dyn Keyed,
    monitor: &'a Monitor,
    /// The rows read, and those of them that had no value.
    rows: AtomicU64,
    missing: AtomicU64,
    cell: PhantomData<C>,
}

impl<'a, C: Cell> Watched<'a, C> {
    pub(super) fn new(column: &'a dyn Keyed, monitor: &'a Monitor) -> Self {
        let (rows, missing) = Default::default();
        Self { column, monitor, rows, missing, cell: PhantomData }
    }

    pub(super) fn rows_read(&self) -> u64 {
        self.rows.load(Relaxed)
    }

    /// There is one estimate for each order.
    pub(super) fn finding(&self, estimates: &[Estimate]) -> Finding {
        let first = &estimates[0];
        let lengths = estimates.iter().map(Estimate::bounds).collect();
        let missing = self.missing.load(Relaxed);
        if first.exact && (self.rows_read() == first.n || missing == 0) {
            let counted = Finding::counted(self.column.label(), first.n, missing, lengths);
            return Finding { tie_share: first.tie_share, ..counted };
        }
        let n = first.rows.unwrap_or(Bounds::exact(first.n));
        // A guess at the rows is of no use below the guess at how many of them are in order.
        let longest = estimates.iter().map(|estimate| estimate.estimate).fold(0, u64::max);
        let values = first.present.unwrap_or(Bounds::new(first.lower, n.estimate, n.upper));
        let guess = n.estimate.max(longest).max(values.estimate);
        Finding {
            rows: first.rows.map(|rows| Bounds::new(rows.lower, guess, rows.upper)),
            values: Bounds::new(values.lower, values.estimate.max(longest), values.upper),
            missing: if missing == 0 { Missing::NotMet } else { Missing::Met },
            tie_share: first.tie_share,
            ..Finding::counted(self.column.label(), guess.min(n.upper), 0, lengths)
        }
    }
}

impl<C: Cell> Source for Watched<'_, C> {
    type Value = C;

    fn len(&self) -> u64 {
        self.column.len()
    }

    fn read(&self, spans: &[Range<u64>], out: &mut Vec<C>) -> Read {
        self.monitor.count("sampling", Unit::Values, self.rows_read(), None)?;
        let start = out.len();
        C::read(self.column, spans, out)?;
        let present = out[start..].iter().filter(|value| value.ordinal().is_some()).count() as u64;
        let rows = match self.most_rows_per_position() {
            Some(_) => spans.iter().filter_map(|span| self.rows_in(span.clone())).sum(),
            None => (out.len() - start) as u64,
        };
        self.rows.fetch_add(rows.max(present), Relaxed);
        self.missing.fetch_add(rows.saturating_sub(present), Relaxed);
        Ok(())
    }

    fn layout(&self) -> Option<&Layout> {
        self.column.layout()
    }

    fn bytes_read(&self) -> Option<u64> {
        self.column.bytes_read()
    }

    fn most_rows_per_position(&self) -> Option<u64> {
        self.column.most_rows_per_position()
    }

    fn rows_in(&self, span: Range<u64>) -> Option<u64> {
        self.column.rows_in(span)
    }
}
