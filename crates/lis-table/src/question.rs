//! Everything that a query has been told.

use crate::amount::Amount;
use crate::monitor::Monitor;
use crate::rows::Collation;
use lis_exact::Order;

/// With no stated limit. Most machines that hold a huge column have several times this.
pub(crate) const DEFAULT_MAX_MEMORY: u64 = 4 << 30;

#[derive(Clone, Default)]
pub(crate) struct Question {
    /// A column, or several keys, as the user wrote them.
    pub(crate) column: Option<String>,
    pub(crate) group_by: Option<String>,
    pub(crate) collation: Collation,
    pub(crate) order: Option<Order>,
    pub(crate) max_memory: Option<u64>,
    pub(crate) budget: Option<Amount>,
    pub(crate) io_budget: Option<Amount>,
    pub(crate) max_requests: Option<u64>,
    pub(crate) sample: bool,
    pub(crate) plot: bool,
    pub(crate) monitor: Monitor,
}
