//! The state that the kernels work on and hand to each other.

use super::simd::Lane;
use super::tails::Tails;

/// The most values in a chunk: enough to repay the choice of a kernel, and few enough that the
/// kernels' buffers fit on the stack and in the first-level cache.
pub(crate) const CHUNK: usize = 256;

/// The ways to place a chunk. Those from `Follow` to `Crowded` are the rungs of the ladder.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kernel {
    /// Each value went one slot higher than the one before.
    Chain,
    /// Every value went to the same slot.
    OneSlot,
    #[default]
    Follow,
    /// A frame of 2 registers, then of 4, then of 8.
    FrameOf2,
    FrameOf4,
    FrameOf8,
    Scattered,
    Split,
    Crowded,
    /// The ranks were put together one by one.
    OneByOne,
}

/// One chunk of values, the tails that it goes onto, and how far that has got.
pub(crate) struct Chunk<'a, L> {
    pub(super) tails: &'a mut Tails<L>,
    /// What a value needs added to be its threshold: 0 in a strict order, else 1. With thresholds
    /// one comparison serves both kinds of order.
    pub(super) bias: L,
    pub(super) values: &'a [L],
    pub(super) ranks: &'a mut [u32],
    /// How many values have been placed.
    pub(super) done: usize,
}

impl<'a, L: Lane> Chunk<'a, L> {
    /// `values` holds 1 to `CHUNK` values. `ranks` receives their ranks, modulo 2³².
    #[inline]
    pub(crate) fn new(
        tails: &'a mut Tails<L>,
        strict: bool,
        values: &'a [L],
        ranks: &'a mut [u32],
    ) -> Self {
        let (bias, ranks) = (L::from(i32::from(!strict)), &mut ranks[..values.len()]);
        Self { tails, bias, values, ranks, done: 0 }
    }

    /// A chunk of some of these values, onto the same tails.
    pub(super) fn part<'b>(&'b mut self, values: &'b [L], ranks: &'b mut [u32]) -> Chunk<'b, L> {
        Chunk::new(self.tails, self.bias == L::from(0), values, ranks)
    }
}
