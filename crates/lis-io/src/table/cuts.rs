//! How writers cut shards into pages.

use std::collections::HashMap;

/// The pages of a shard, or its first ones.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cuts {
    /// The rows and bytes of each.
    pub(crate) pages: Vec<(u64, u64)>,
    pub(crate) dictionary_bytes: u64,
    /// How many pages need the dictionary. Writers give one up once it is full, so those come first.
    pub(crate) dictionary_pages: usize,
}

/// For each program that wrote shards of a column, the cuts that were found in the first of them.
pub(crate) type Precedents = HashMap<String, Vec<Cuts>>;
