//! Buffers in huge pages.
//!
//! Large buffers that are read and written in no order spend much of their time on page faults and
//! address translation, unless the system backs them with huge pages.

/// An empty vector with room for `len` items, in huge pages where that is possible.
pub(crate) fn buffer<T>(len: usize) -> Vec<T> {
    #[cfg_attr(not(target_os = "linux"), expect(unused_mut))]
    let mut buffer = Vec::with_capacity(len);
    #[cfg(target_os = "linux")]
    request(buffer.spare_capacity_mut());
    buffer
}

/// Replaces a vector whose contents do not matter with a [`buffer`], if it has no room for `len`.
pub(crate) fn make_room<T>(scratch: &mut Vec<T>, len: usize) {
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

#[cfg(target_os = "linux")]
#[allow(unsafe_code, reason = "a system call")]
fn request<T>(memory: &mut [T]) {
    const HUGE_PAGE: usize = 2 << 20;
    let start = memory.as_mut_ptr().cast::<libc::c_void>();
    let lead = start.addr().wrapping_neg() % HUGE_PAGE;
    let whole_pages = size_of_val(memory).saturating_sub(lead) / HUGE_PAGE;
    if whole_pages > 0 {
        // SAFETY: the range lies within `memory`, and the advice leaves its contents as they are.
        // If the system declines, nothing changes.
        unsafe {
            libc::madvise(start.byte_add(lead), whole_pages * HUGE_PAGE, libc::MADV_HUGEPAGE)
        };
    }
}
