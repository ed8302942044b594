//! How large things may be, and how the memory that is allowed is shared out.

/// The longest row, which may be the header. A list of values on one line has no limit.
pub(super) const MAX_ROW_BYTES: usize = 16 << 20;
pub(super) const MAX_COLUMNS: usize = 100_000;
/// The text that one thread parses at a time, and that makes one chunk. It fits a core's cache.
pub(super) const BLOCK_BYTES: usize = 256 << 10;

/// The bytes for each use of memory that grows with the input.
#[derive(Clone, Copy, Debug)]
pub(super) struct Allowance {
    /// For the cells of all columns that wait for their reading to be settled.
    pub(super) held: usize,
    /// For the text that is parsed at once. As much again is being read, and its values take up to
    /// four times as much.
    pub(super) text: usize,
}

impl Allowance {
    /// Together the uses stay within about half of `max_memory`.
    pub(super) fn new(max_memory: Option<u64>) -> Self {
        let all = max_memory.and_then(|bytes| bytes.try_into().ok()).unwrap_or(usize::MAX);
        Self {
            held: (all / 4).clamp(1 << 20, 160 << 20),
            text: (all / 32).clamp(BLOCK_BYTES, MAX_ROW_BYTES / 2),
        }
    }
}
