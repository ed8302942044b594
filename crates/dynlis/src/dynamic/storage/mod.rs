//! Containers that know nothing of chains.

pub(super) mod index_set;
mod prefix_sums;
pub(super) mod rope;
pub(super) mod sequence;
pub(super) mod slab;
