//! One sample, evaluated several times: in two directions, or in the two orders of coarse keys.

use crate::error::Result;
use crate::input::Keyed;
use lis_core::{Estimate, Estimator, Layout, Plan, Sample, Source, SourceError, Value};
use std::ops::Range;

/// The bounds from a sample of `column`, which has not been read since.
pub(super) fn evaluate<V: Value>(
    settings: &Estimator,
    column: &dyn Keyed,
    plan: &Plan,
    sample: &Sample<V>,
) -> Result<Estimate> {
    // A sample of text holds values and not rows. To bound those the estimator must ask a source.
    Ok(match column.most_rows_per_position() {
        Some(_) => settings.estimate(&Replay { column, sample })?,
        None => settings.evaluate(plan, sample)?,
    })
}

/// A column that answers from its sample. The same settings draw the same plan again.
struct Replay<'a, V> {
    column: &'a dyn Keyed,
    sample: &'a Sample<V>,
}

impl<V: Value> Source for Replay<'_, V> {
    type Value = V;

    fn len(&self) -> u64 {
        self.column.len()
    }

    /// Any other plan would get too few values, which the estimator refuses.
    fn read(&self, spans: &[Range<u64>], out: &mut Vec<V>) -> Result<(), SourceError> {
        spans.iter().for_each(|span| out.extend_from_slice(self.sample.values_in(span.clone())));
        Ok(())
    }

    fn layout(&self) -> Option<&Layout> {
        self.column.layout()
    }

    fn most_rows_per_position(&self) -> Option<u64> {
        self.column.most_rows_per_position()
    }

    fn rows_in(&self, span: Range<u64>) -> Option<u64> {
        self.column.rows_in(span)
    }
}
