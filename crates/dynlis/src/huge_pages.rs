//! Buffers in huge pages.
//!
//! Large buffers that are read and written in no order spend much of their time on page faults and
//! address translation, unless the system backs them with huge pages.

/// An empty vector with capacity for `len` items, in huge pages where that is possible.
pub(crate) fn buffer<T>(len: usize) -> Vec<T> {
    let buffer = Vec::with_capacity(len);
    lis_exact::prefer_huge_pages(&buffer);
    buffer
}

/// Replaces a vector whose contents do not matter with a [`buffer`], if its capacity is below
/// `len`.
pub(crate) fn ensure_capacity<T>(scratch: &mut Vec<T>, len: usize) {
    if scratch.capacity() < len {
        *scratch = Vec::new();
        *scratch = buffer(len);
    }
}

/// Collects `items` into a [`buffer`].
pub(crate) fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Vec<T> {
    let mut collected = buffer(items.len());
    collected.extend(items);
    collected
}
