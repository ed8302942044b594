//! The LIS of a stream in bounded memory.

mod tails;
#[cfg(test)]
mod tests;

use lis_exact::Order;
use tails::{Side, Tails};

/// Limits below this are raised to it.
const LEAST_MEMORY: usize = 1 << 10;

/// The length of a longest chain in values that are seen once, in a fixed amount of memory.
///
/// It keeps the tails of patience sorting: for each length, the best value that ends a chain so
/// long. While they fit in the memory given, the answer is exact. Past that it thins them, as
/// Gopalan, Jayram, Krauthgamer and Kumar (2007) do, and goes on with two copies. One forgets the
/// chains between the tails that it keeps, and the other takes them to be as good as they could
/// be. So `lower ≤ LIS ≤ upper` for certain, on every input.
///
/// With room for m tails, each thinning moves a bound by O(LIS / m), and there are O(n / m) of
/// them, so O(√(n / ε)) tails give a factor of 1 + ε. The longest chains are never thinned, so on
/// nearly sorted input the bounds usually stay equal.
///
/// ```
/// use lis_core::{OnePass, Order};
///
/// let mut pass = OnePass::new(Order::Increasing, 64 << 10);
/// pass.extend((0..1_000_000u64).map(|i| i ^ 3));
/// assert!(pass.is_thinned());
/// assert_eq!((pass.lower(), pass.upper()), (250_000, 250_000));
/// ```
#[derive(Clone, Debug)]
pub struct OnePass<T> {
    order: Order,
    max_memory: usize,
    heap_bytes: fn(&T) -> usize,
    low: Tails<T>,
    /// `None` until the first thinning.
    high: Option<Tails<T>>,
}

impl<T> OnePass<T> {
    /// An empty pass whose tails may take `max_memory` bytes, and up to half as much again while
    /// they are thinned.
    pub fn new(order: Order, max_memory: u64) -> Self {
        Self::resume(order, max_memory, Vec::new())
    }

    /// Carries on from the [tails](lis_exact::Stream::tails) of an exact stream in the same order.
    pub fn resume(order: Order, max_memory: u64, tails: Vec<T>) -> Self {
        let max_memory = usize::try_from(max_memory).unwrap_or(usize::MAX).max(LEAST_MEMORY);
        Self { order, max_memory, heap_bytes: |_| 0, low: Tails::new(tails), high: None }
    }

    /// Says how much memory a value holds outside itself, as a string does.
    #[must_use]
    pub fn heap_bytes(mut self, heap_bytes: fn(&T) -> usize) -> Self {
        for tails in std::iter::once(&mut self.low).chain(&mut self.high) {
            tails.weigh(heap_bytes);
        }
        Self { heap_bytes, ..self }
    }

    /// The length of a chain that is there for certain.
    pub fn lower(&self) -> u64 {
        self.low.longest()
    }

    /// A length that no chain exceeds.
    pub fn upper(&self) -> u64 {
        self.high.as_ref().unwrap_or(&self.low).longest()
    }

    /// Whether the tails have outgrown the memory, so that the bounds may differ.
    pub fn is_thinned(&self) -> bool {
        self.high.is_some()
    }

    /// The bytes that the tails take.
    pub fn memory(&self) -> u64 {
        self.high.as_ref().map_or(self.low.packed_bytes(), |high| self.low.bytes() + high.bytes())
            as u64
    }

    /// The values that are kept, in the order in which [`map`](Self::map) visits them.
    pub fn kept(&self) -> impl Iterator<Item = &T> {
        std::iter::once(&self.low).chain(&self.high).flat_map(Tails::entries).map(|entry| entry.1)
    }

    /// The same pass over another type, for a stream whose values outgrow theirs. `convert` must
    /// keep every comparison. [`heap_bytes`](Self::heap_bytes) has to be set anew.
    pub fn map<U>(self, mut convert: impl FnMut(T) -> U) -> OnePass<U> {
        let low = self.low.map(&mut convert);
        let high = self.high.map(|high| high.map(convert));
        OnePass { order: self.order, max_memory: self.max_memory, heap_bytes: |_| 0, low, high }
    }
}

impl<T: Ord + Clone> OnePass<T> {
    /// Takes the next value.
    #[inline]
    pub fn push(&mut self, value: T) {
        let Self { order, max_memory, heap_bytes, ref mut low, ref mut high } = *self;
        let thinned = |tails: &Tails<T>, side| tails.thinned(side, max_memory / 16, heap_bytes);
        let Some(high) = high else {
            low.place(value, order, heap_bytes);
            if low.packed_bytes() > max_memory {
                *high = Some(thinned(low, Side::High));
                *low = thinned(low, Side::Low);
            }
            return;
        };
        for (tails, side, value) in [(low, Side::Low, value.clone()), (high, Side::High, value)] {
            tails.place(value, order, heap_bytes);
            if tails.bytes() > max_memory / 2 {
                *tails = thinned(tails, side);
            }
        }
    }
}

impl<T: Ord + Clone> Extend<T> for OnePass<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, values: I) {
        values.into_iter().for_each(|value| self.push(value));
    }
}
