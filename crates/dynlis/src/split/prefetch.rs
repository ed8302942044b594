//! A hint to the processor's cache.

/// Starts loading `items[place]`, without waiting for it. `place` may be out of range.
#[inline]
#[cfg_attr(target_arch = "x86_64", allow(unsafe_code, reason = "an SSE instruction"))]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
pub(super) fn prefetch<T>(items: &[T], place: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE, and a prefetch never faults, whatever the address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(items.as_ptr().wrapping_add(place).cast());
    }
}
