//! What the columns of one input share.

use crate::origin::Origin;
use crate::text::options::{DecimalMark, ReadAs, Separator, TextOptions};
use crate::text::stamp::Hints;
use std::sync::Arc;

/// What the rest of a file suggests about a number such as `1,234`.
#[derive(Clone, Copy, Debug)]
pub(in crate::text) struct Locale {
    pub(in crate::text) separator: Separator,
    /// The decimal mark of the other columns.
    pub(in crate::text) mark: Option<DecimalMark>,
}

impl Default for Locale {
    fn default() -> Self {
        Self { separator: Separator::None, mark: None }
    }
}

pub(in crate::text) struct Context {
    pub(in crate::text) origins: Arc<[Origin]>,
    pub(in crate::text) options: TextOptions,
    pub(in crate::text) locale: Locale,
    pub(in crate::text) is_log: bool,
    /// Whether the spaces around a field are part of its text.
    pub(in crate::text) keeps_spaces: bool,
    /// Whether they are there to line the fields up.
    pub(in crate::text) is_framed: bool,
    /// The memory for the cells of one column that wait for their reading to be settled.
    pub(in crate::text) most_held_bytes: usize,
}

impl Context {
    pub(super) fn hints(&self) -> Hints {
        let is_date = self.options.read_as == Some(ReadAs::Dates);
        Hints { order: self.options.date_order, is_date, is_in_log: self.is_log }
    }
}
