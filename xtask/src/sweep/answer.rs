//! The answer of any method, the baselines included.

use serde::{Deserialize, Serialize};

/// What a method says. The two sampling baselines give no bounds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Answer {
    pub(super) reads: u64,
    pub(super) estimate: u64,
    pub(super) bounds: Option<(u64, u64)>,
}
