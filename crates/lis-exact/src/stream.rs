//! Lengths of sequences of numbers that arrive in chunks.

use crate::kernel::Engine;
use crate::key::Key;
use crate::lanes::Direction;
use crate::meet::meet;
use crate::order::Order;
use crate::piles::Piles;
use alloc::vec::Vec;
use core::marker::PhantomData;

/// The length of a longest chain in a sequence that arrives in chunks, first to last.
///
/// It keeps one value for each link of that chain. Chunks of a few hundred values or more run at
/// full speed; for single values use [`OrdStream`](crate::OrdStream).
///
/// ```
/// use lis_exact::{Order, Stream};
///
/// let mut stream = Stream::new(Order::Increasing);
/// stream.extend(&[1, 3]);
/// stream.extend(&[2, 4]);
/// assert_eq!((stream.len(), stream.tails()), (3, vec![1, 2, 4]));
/// ```
#[derive(Clone, Debug)]
pub struct Stream<T: Key>(Piles, PhantomData<T>);

impl<T: Key> Stream<T> {
    /// An empty stream for chains in `order`.
    pub fn new(order: Order) -> Self {
        Self(Piles::new(Engine::widest(), order, Direction::Forward), PhantomData)
    }

    /// Takes the values that follow all those taken so far.
    pub fn extend(&mut self, values: &[T]) {
        self.0.feed(values, |_, _| ());
    }

    /// The length of a longest chain so far.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether it has taken nothing but NaN.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// For each length from 1 up, the best value that ends a chain so long.
    ///
    /// They are the stream's whole state: a new stream that takes them carries on as this one
    /// would. They are not, in general, a subsequence of the input. A zero comes back unsigned.
    pub fn tails(&self) -> Vec<T> {
        (0..self.len()).map(|slot| T::from_code(self.0.code(slot))).collect()
    }

    /// The [`tails`](Self::tails), in the stream's own memory where they are as wide as it keeps
    /// them.
    pub fn into_tails(self) -> Vec<T> {
        self.0.into_tails()
    }

    /// The length of a longest chain in this stream's values followed by those of `rest`, or
    /// `None` if the two were made for different orders.
    pub fn join(&self, rest: &BackStream<T>) -> Option<usize> {
        (self.0.order() == rest.0.order().reversed()).then(|| {
            let (from_first, from_second) = meet(&self.0, &rest.0);
            from_first + from_second
        })
    }
}

/// A [`Stream`] whose chunks arrive last to first.
///
/// With one of each, two threads can work towards each other from the ends of a sequence and stop
/// wherever they meet.
///
/// ```
/// use lis_exact::{BackStream, Order, Stream};
///
/// let mut front = Stream::new(Order::Increasing);
/// let mut back = BackStream::new(Order::Increasing);
/// std::thread::scope(|scope| {
///     scope.spawn(|| front.extend(&[1, 4, 2]));
///     back.prepend(&[3, 6]);
///     back.prepend(&[5]);
/// });
/// assert_eq!(front.join(&back), Some(4));
/// ```
#[derive(Clone, Debug)]
pub struct BackStream<T: Key>(Piles, PhantomData<T>);

impl<T: Key> BackStream<T> {
    /// An empty stream for chains that follow `order` when read first to last.
    pub fn new(order: Order) -> Self {
        Self(Piles::new(Engine::widest(), order, Direction::Backward), PhantomData)
    }

    /// Takes the values, first to last, that precede all those taken so far.
    pub fn prepend(&mut self, values: &[T]) {
        self.0.feed(values, |_, _| ());
    }

    /// The length of a longest chain so far.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether it has taken nothing but NaN.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}
