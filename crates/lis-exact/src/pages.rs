//! A hint to the operating system about large buffers.

use alloc::vec::Vec;

/// An empty vector that is about to be filled with `len` items.
#[inline]
pub(crate) fn with_capacity<T>(len: usize) -> Vec<T> {
    let buffer = Vec::with_capacity(len);
    prefer_huge(&buffer);
    buffer
}

/// `len` zeros that are about to be overwritten.
#[inline]
pub(crate) fn zeroed(len: usize) -> Vec<usize> {
    let buffer = alloc::vec![0; len];
    prefer_huge(&buffer);
    buffer
}

/// Asks Linux to back the capacity of a large `buffer` with huge pages. Page faults and TLB misses
/// are otherwise most of the time that a long chain takes.
#[inline]
#[cfg_attr(
    not(all(feature = "std", target_os = "linux")),
    expect(unused_variables, clippy::ptr_arg)
)]
pub fn prefer_huge<T>(buffer: &Vec<T>) {
    // Huge pages are aligned and 2 MiB each, so 4 MiB is the least that is sure to hold one.
    #[cfg(all(feature = "std", target_os = "linux"))]
    if buffer.capacity() * size_of::<T>() >= 4 << 20 {
        advise(buffer.as_ptr().cast(), buffer.capacity() * size_of::<T>());
    }
}

#[cfg(all(feature = "std", target_os = "linux"))]
#[allow(unsafe_code)]
fn advise(start: *const u8, bytes: usize) {
    // SAFETY: this advice changes no contents and no permissions, on any range. It may fail.
    unsafe {
        let before = start.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
        let page = start.wrapping_sub(before).cast_mut().cast();
        libc::madvise(page, before + bytes, libc::MADV_HUGEPAGE);
    }
}
