//! Where values come from.

use crate::layout::Layout;
use std::ops::Range;

/// Why a source could not be read.
pub type SourceError = Box<dyn std::error::Error + Send + Sync>;

/// A sequence that can be read in batches: a closure, a slice, a file or your own storage.
///
/// ```
/// use ptree::{Plan, Source, SourceError};
/// use std::ops::Range;
///
/// struct Squares;
///
/// impl Source for Squares {
///     type Value = u64;
///
///     fn len(&self) -> u64 {
///         1 << 32
///     }
///
///     fn read(&self, spans: &[Range<u64>], out: &mut Vec<u64>) -> Result<(), SourceError> {
///         out.extend(spans.iter().cloned().flatten().map(|i| i * i));
///         Ok(())
///     }
/// }
///
/// let sample = Plan::from_spans([3..5, 10..11]).gather(&Squares)?;
/// assert_eq!(sample.values(), [9, 16, 100]);
/// # Ok::<(), ptree::GatherError>(())
/// ```
pub trait Source: Sync {
    /// What a position holds.
    type Value: Send + Sync;

    /// The number of positions.
    fn len(&self) -> u64;

    /// Whether there are no positions.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Appends one value to `out` for each position of `spans`, in order.
    ///
    /// The spans are sorted, disjoint, not empty and within the length. Several threads may call
    /// this at once. A source with a [`layout`](Self::layout) gets all of a plan in one call, so
    /// that it can merge and announce its reads.
    fn read(&self, spans: &[Range<u64>], out: &mut Vec<Self::Value>) -> Result<(), SourceError>;

    /// The pages that hold the values, if reading one value costs a whole page.
    fn layout(&self) -> Option<&Layout> {
        None
    }

    /// The bytes fetched from storage so far, if the source counts them.
    fn bytes_read(&self) -> Option<u64> {
        None
    }

    /// The most rows that start at one position, if positions are not rows.
    ///
    /// A text file can be presented as slots of a few bytes, so short that at most one row with a
    /// value starts in each. A slot in which none starts holds a missing value. The number of rows
    /// is then unknown, and is bounded from this and [`rows_in`](Self::rows_in).
    fn most_rows_per_position(&self) -> Option<u64> {
        None
    }

    /// How many rows, with or without a value, start in `span`.
    ///
    /// It is asked only if [`most_rows_per_position`](Self::most_rows_per_position) is given, and
    /// only of a part of one span of the latest [`read`](Self::read). `None` means unknown.
    fn rows_in(&self, span: Range<u64>) -> Option<u64> {
        let _ = span;
        None
    }
}

/// The source that [`from_fn`] returns.
#[derive(Clone, Copy, Debug)]
pub struct FromFn<F> {
    len: u64,
    value_at: F,
}

/// A source of `len` values that are computed from their position.
pub fn from_fn<V, F: Fn(u64) -> V + Sync>(len: u64, value_at: F) -> FromFn<F> {
    FromFn { len, value_at }
}

impl<V: Send + Sync, F: Fn(u64) -> V + Sync> Source for FromFn<F> {
    type Value = V;

    fn len(&self) -> u64 {
        self.len
    }

    fn read(&self, spans: &[Range<u64>], out: &mut Vec<V>) -> Result<(), SourceError> {
        for span in spans {
            out.extend(span.clone().map(&self.value_at));
        }
        Ok(())
    }
}

/// Slices, vectors and arrays share one implementation.
macro_rules! in_memory_source {
    ($owner:ty $(, const $size:ident)?) => {
        impl<V: Clone + Send + Sync $(, const $size: usize)?> Source for $owner {
            type Value = V;

            fn len(&self) -> u64 {
                <[V]>::len(self) as u64
            }

            fn read(&self, spans: &[Range<u64>], out: &mut Vec<V>) -> Result<(), SourceError> {
                for span in spans {
                    let values = self.get(span.start as usize..span.end as usize);
                    out.extend_from_slice(values.ok_or("a span ends past the last value")?);
                }
                Ok(())
            }
        }
    };
}

in_memory_source!([V]);
in_memory_source!(&[V]);
in_memory_source!(Vec<V>);
in_memory_source!([V; N], const N);
