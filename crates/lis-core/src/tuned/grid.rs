//! The units that windows are made of: single positions, or the pages of a layout.

use ptree::Layout;
use std::ops::Range;

#[derive(Clone, Debug)]
pub(super) enum Grid {
    Positions(u64),
    Pages(Layout),
}

impl Grid {
    pub(super) fn n(&self) -> u64 {
        match self {
            Self::Positions(n) => *n,
            Self::Pages(layout) => layout.len(),
        }
    }

    pub(super) fn units(&self) -> u64 {
        match self {
            Self::Positions(n) => *n,
            Self::Pages(layout) => layout.pages(),
        }
    }

    /// The positions of a unit; past the last, the empty span at the end.
    pub(super) fn unit(&self, index: u64) -> Range<u64> {
        match self {
            Self::Positions(n) => index.min(*n)..(index + 1).min(*n),
            Self::Pages(layout) => layout.page(index),
        }
    }

    pub(super) fn unit_of(&self, position: u64) -> u64 {
        match self {
            Self::Positions(_) => position,
            Self::Pages(layout) => layout.page_of(position),
        }
    }

    /// Up to `len` positions around `centre`, which stay on its page if there are pages.
    pub(super) fn around(&self, centre: u64, len: u64) -> Range<u64> {
        let room = match self {
            Self::Positions(n) => 0..*n,
            Self::Pages(layout) => layout.page(layout.page_of(centre)),
        };
        let start = centre.saturating_sub(len / 2).max(room.start);
        start..room.end.min(start + len)
    }
}
