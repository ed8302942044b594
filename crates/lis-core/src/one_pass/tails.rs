//! Patience sorting's tails, with gaps in their lengths.

use lis_exact::Order;

/// Which bound the tails stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Low,
    High,
}

/// Tails of consecutive lengths. A run grows at its end until it meets the next.
#[derive(Clone, Debug)]
struct Run<T> {
    /// The length that `first` stands for.
    length: u64,
    first: T,
    rest: Vec<T>,
}

impl<T> Run<T> {
    fn next_length(&self) -> u64 {
        self.length + self.rest.len() as u64 + 1
    }
}

/// A step function from a value to the length of the longest chain that it may follow.
#[derive(Clone, Debug)]
pub(super) struct Tails<T> {
    runs: Vec<Run<T>>,
    count: usize,
    heap: usize,
}

impl<T> Tails<T> {
    /// From the tails of every length from 1 up.
    pub(super) fn new(mut tails: Vec<T>) -> Self {
        let count = tails.len();
        let run = (count > 0).then(|| Run { length: 1, first: tails.remove(0), rest: tails });
        Self { runs: Vec::from_iter(run), count, heap: 0 }
    }

    pub(super) fn weigh(&mut self, heap_bytes: fn(&T) -> usize) {
        self.heap = self.entries().map(|(_, value)| heap_bytes(value)).sum();
    }

    pub(super) fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Tails<U> {
        let map_run = |run: Run<T>| Run {
            length: run.length,
            first: convert(run.first),
            rest: run.rest.into_iter().map(&mut convert).collect(),
        };
        Tails { runs: self.runs.into_iter().map(map_run).collect(), count: self.count, heap: 0 }
    }

    pub(super) fn longest(&self) -> u64 {
        self.runs.last().map_or(0, |run| run.next_length() - 1)
    }

    /// The memory of a single run, whose spare capacity is never touched.
    pub(super) fn packed_bytes(&self) -> usize {
        self.count * size_of::<T>() + self.heap
    }

    /// The memory of many runs, each of which may be half empty.
    pub(super) fn bytes(&self) -> usize {
        self.packed_bytes() + self.count * size_of::<T>() + self.runs.len() * size_of::<Run<T>>()
    }

    /// Each tail with its length, the shortest first.
    pub(super) fn entries(&self) -> impl Iterator<Item = (u64, &T)> {
        self.runs
            .iter()
            .flat_map(|run| (run.length..).zip(std::iter::once(&run.first).chain(&run.rest)))
    }
}

impl<T: Ord + Clone> Tails<T> {
    #[inline]
    pub(super) fn place(&mut self, value: T, order: Order, heap_bytes: fn(&T) -> usize) {
        let precedes = |tail: &T| order.allows(tail.cmp(&value));
        let next = count_leading(&self.runs, |run| precedes(&run.first));
        let (before, after) = self.runs.split_at_mut(next);
        let length = before.last().map_or(1, Run::next_length);
        let within = before.last_mut().and_then(|run| {
            let slot = count_leading(&run.rest, precedes);
            run.rest.get_mut(slot)
        });
        let adjoining = after.first_mut().filter(|run| run.length == length);
        self.heap += heap_bytes(&value);
        if let Some(tail) = within.or(adjoining.map(|run| &mut run.first)) {
            self.heap -= heap_bytes(&std::mem::replace(tail, value));
            return;
        }
        self.count += 1;
        match before.last_mut() {
            Some(run) => run.rest.push(value),
            None => self.runs.insert(0, Run { length, first: value, rest: Vec::new() }),
        }
    }

    /// Keeps `share` bytes of the longest tails whole, and up to three times as much of the others,
    /// evenly spaced in length. Of those that one tail replaces, it takes the best value, with the
    /// least length on the low side and the greatest on the high side.
    #[cold]
    pub(super) fn thinned(&self, side: Side, share: usize, heap_bytes: fn(&T) -> usize) -> Self {
        let tail_bytes = 2 * size_of::<T>() + self.heap / self.count + 1;
        let whole = (share / tail_bytes).max(1) as u64;
        let spaced = (3 * share / (tail_bytes + size_of::<Run<T>>())).max(1) as u64;
        let last_spaced = self.longest().saturating_sub(whole);
        let step = last_spaced.div_ceil(spaced).max(1);
        let mut thin = Self { runs: Vec::new(), count: 0, heap: 0 };
        let mut group_end = 0;
        for (length, value) in self.entries() {
            match thin.runs.last_mut() {
                Some(run) if length <= group_end => {
                    run.length = if side == Side::High { length } else { run.length };
                    continue;
                }
                Some(run) if length > last_spaced && length == run.next_length() => {
                    run.rest.push(value.clone());
                }
                _ => thin.runs.push(Run { length, first: value.clone(), rest: Vec::new() }),
            }
            group_end = length.next_multiple_of(step).min(last_spaced);
            thin.count += 1;
            thin.heap += heap_bytes(value);
        }
        thin
    }
}

/// The partition point, found at once where it lies near the end, as it does in sorted data.
#[inline]
fn count_leading<T>(items: &[T], holds: impl Fn(&T) -> bool) -> usize {
    const NEAR: usize = 32;
    match items.len().checked_sub(NEAR) {
        _ if items.last().is_none_or(&holds) => items.len(),
        Some(near) if holds(&items[near]) => near + items[near..].partition_point(holds),
        _ => items.partition_point(holds),
    }
}
