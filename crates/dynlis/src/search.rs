//! Searching a slice from a place known to be near the answer.

/// `items.partition_point(holds)` in time logarithmic in the answer.
#[inline]
pub(crate) fn gallop<T>(items: &[T], mut holds: impl FnMut(&T) -> bool) -> usize {
    let (mut passed, mut probe) = (0, 0);
    while items.get(probe).is_some_and(&mut holds) {
        passed = probe + 1;
        probe += 1 + probe / 2;
    }
    passed + items[passed..probe.min(items.len())].partition_point(holds)
}
