//! The reusable entry point, and its methods for numbers.

use crate::kernel::{Backend, CHUNK, Engine};
use crate::key::Key;
use crate::lanes::Direction;
use crate::order::Order;
use crate::piles::Piles;
use crate::rank_log::{self, RankLog};
use crate::textbook::{self, OrdStream};
use crate::{monotone, pages, short};
use alloc::vec::Vec;

/// Finds longest chains in one order.
///
/// It keeps the tails of numbers, and the ranks that a chain is traced from, between calls, so
/// `len`, `indices`, `ranks` and `ranks_into` soon allocate nothing but their results. The `_by`,
/// `_by_key`, `par_` and `block_` forms and `heaviest` allocate on each call.
///
/// A *chain* is a subsequence that follows the order. NaN joins no chain and keeps its index.
/// Every method takes O(n log L) time for a longest chain of L values, unless it says otherwise.
///
/// ```
/// use lis_exact::{Order, Solver};
///
/// let mut solver = Solver::new(Order::NonIncreasing);
/// assert_eq!(solver.values(&[3, 3, 2, 3, 1]), [3, 3, 3, 1]);
/// assert_eq!(solver.ranks(&[2.0, f64::NAN, 1.0]), [1, 0, 2]);
/// ```
#[derive(Clone, Debug)]
pub struct Solver {
    pub(crate) engine: Engine,
    pub(crate) piles: Piles,
    pub(crate) log: RankLog,
}

impl Default for Solver {
    #[inline]
    fn default() -> Self {
        Self::new(Order::default())
    }
}

impl Solver {
    /// A solver for chains in `order`, on the widest vectors the processor has. It allocates
    /// nothing until it is used.
    #[inline]
    pub fn new(order: Order) -> Self {
        Self::with_engine(order, Engine::widest())
    }

    /// A solver on the given back end, or `None` if the processor lacks it.
    pub fn with_backend(order: Order, backend: Backend) -> Option<Self> {
        Engine::new(backend).map(|engine| Self::with_engine(order, engine))
    }

    #[inline]
    pub(crate) fn with_engine(order: Order, engine: Engine) -> Self {
        Self {
            engine,
            piles: Piles::new(engine, order, Direction::Forward),
            log: RankLog::default(),
        }
    }

    /// The order that its chains follow.
    #[inline]
    pub fn order(&self) -> Order {
        self.piles.order()
    }

    /// The length of a longest chain, in O(L) memory.
    pub fn len<T: Key>(&mut self, values: &[T]) -> usize {
        if let Some(chain) = monotone::chain(self.engine, self.order(), values) {
            return chain.len();
        }
        if let Some(len) = short::len(self.engine, self.order(), values) {
            return len;
        }
        self.piles.clear();
        self.piles.feed(values, |_, _| ());
        self.piles.len()
    }

    /// The indices, ascending, of one longest chain: the one that is latest, counting from its end.
    ///
    /// Beyond the tails and the result this takes at most 4.05 bytes a value, and 8 if there are
    /// 2³² values or more.
    pub fn indices<T: Key>(&mut self, values: &[T]) -> Vec<usize> {
        if let Some(chain) = monotone::chain(self.engine, self.order(), values) {
            let mut all = pages::with_capacity(chain.len());
            all.extend(chain);
            return all;
        }
        if let Some(chain) = short::indices(self.engine, self.order(), values) {
            return chain;
        }
        if values.len() > rank_log::MAX_VALUES {
            return textbook::trace(&self.ranks(values));
        }
        if values.len() <= CHUNK {
            return self.indices_in_one_chunk(values);
        }
        self.log.record(self.engine, &mut self.piles, values);
        let mut chain = pages::zeroed(self.piles.len());
        self.log.trace(self.engine, &mut chain);
        chain
    }

    fn indices_in_one_chunk<T: Key>(&mut self, values: &[T]) -> Vec<usize> {
        let mut chain = Vec::new();
        self.piles.clear();
        self.piles.feed(values, |ranks, _| chain = textbook::trace(ranks));
        chain
    }

    /// The values of the chain that [`indices`](Self::indices) finds.
    pub fn values<T: Key>(&mut self, values: &[T]) -> Vec<T> {
        self.indices(values).into_iter().map(|index| values[index]).collect()
    }

    /// For each value, the length of the longest chain that ends in it; 0 for NaN.
    pub fn ranks<T: Key>(&mut self, values: &[T]) -> Vec<usize> {
        if values.len() > rank_log::MAX_VALUES {
            let mut stream = OrdStream::new(self.order());
            return values
                .iter()
                .map(|value| value.ordinal().map_or(0, |o| stream.push(o)))
                .collect();
        }
        let mut all = pages::with_capacity(values.len());
        self.piles.clear();
        self.piles.feed(values, |ranks, _| all.extend(ranks.iter().map(|&rank| rank as usize)));
        all
    }

    /// Replaces the contents of `ranks` with the [`ranks`](Self::ranks), in half the memory, and
    /// returns the highest. If there are 2³² values or more it leaves none and returns `None`.
    pub fn ranks_into<T: Key>(&mut self, values: &[T], ranks: &mut Vec<u32>) -> Option<usize> {
        ranks.clear();
        (values.len() <= rank_log::MAX_VALUES).then(|| {
            ranks.reserve(values.len());
            self.piles.clear();
            self.piles.feed(values, |chunk, _| ranks.extend_from_slice(chunk));
            self.piles.len()
        })
    }
}
