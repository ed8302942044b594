//! What one plan shows.

use super::census::Counts;
use crate::bounds::Bounds;
use crate::picture::Trace;

pub(crate) struct Outcome {
    pub(crate) bounds: Bounds,
    pub(crate) trace: Trace,
    pub(crate) counts: Counts,
}
