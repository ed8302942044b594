//! What the kernels need of a number and of an instruction set.

use core::ops::Add;

/// The bytes in a cache line, and in the widest vector.
pub(super) const CACHE_LINE: usize = 64;

/// The most lanes in a vector.
pub(super) const MOST_LANES: usize = CACHE_LINE / size_of::<i32>();

/// A signed integer that fills one lane of a vector.
pub(crate) trait Lane: Copy + Ord + From<i32> + Into<i64> + Add<Output = Self> {
    const MIN: Self;
    /// The greatest value, which also fills the slots past the last tail.
    const MAX: Self;
    /// Lanes in a cache line, which is one node of the search tree.
    const NODE: usize = CACHE_LINE / size_of::<Self>();
    /// An array of `NODE` lanes.
    type Node: AsRef<[Self]> + AsMut<[Self]>;

    /// The whole nodes in `lanes`.
    fn nodes(lanes: &[Self]) -> &[Self::Node];

    fn nodes_mut(lanes: &mut [Self]) -> &mut [Self::Node];

    fn from_slot(slot: usize) -> Self;

    /// The slot that this lane holds.
    #[inline(always)]
    fn slot(self) -> usize {
        self.into() as u32 as usize
    }
}

macro_rules! lanes {
    ($($lane:ty),*) => {$(
        impl Lane for $lane {
            const MIN: Self = Self::MIN;
            const MAX: Self = Self::MAX;
            type Node = [Self; Self::NODE];

            #[inline(always)]
            fn from_slot(slot: usize) -> Self {
                slot as Self
            }

            #[inline(always)]
            fn nodes_mut(lanes: &mut [Self]) -> &mut [Self::Node] {
                lanes.as_chunks_mut().0
            }

            #[inline(always)]
            fn nodes(lanes: &[Self]) -> &[Self::Node] {
                lanes.as_chunks().0
            }
        }
    )*};
}
lanes!(i32, i64);

/// Vector operations on lanes of type `L`. A value is proof that the processor has them.
pub(crate) trait Simd<L: Lane>: Copy {
    type Vector: Copy;
    /// One flag for each lane.
    type Mask: Copy;
    /// The vectors that frames are fastest in.
    type ForFrames: FrameOps<L> + FrameOps<i32>;
    /// Lanes in a vector: 4, 8 or 16.
    const LANES: usize;
    /// The most entries that the root of a search may have. Each costs one comparison for a whole
    /// vector of values, while one more level costs a load and a comparison for each value.
    const ROOT: usize = 2 * Self::LANES + 8;
    /// Whether to keep state in vectors from one value to the next. That only pays in real vector
    /// registers.
    const KEEPS_STATE_IN_VECTORS: bool = true;

    /// Runs `work` as a function of its own; what is inlined into it may use these instructions.
    fn run<R>(self, work: impl FnOnce() -> R) -> R;

    fn for_frames(self) -> Self::ForFrames;

    /// The first `LANES` values of `from`.
    fn load(self, from: &[L]) -> Self::Vector;

    /// Writes the first `LANES` values of `to`.
    fn store(self, vector: Self::Vector, to: &mut [L]);

    /// `counts`, with one more where `mask` is set. Counts stay below 2³¹.
    fn tally(self, counts: Self::Vector, mask: Self::Mask) -> Self::Vector;

    fn splat(self, value: L) -> Self::Vector;

    fn add(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;

    fn less(self, left: Self::Vector, right: Self::Vector) -> Self::Mask;

    /// The flags as the low bits of a number.
    fn bits(self, mask: Self::Mask) -> u16;

    /// Writes `LANES` values to `to`: first the lanes whose bit is set, in order, then anything.
    fn compress(self, vector: Self::Vector, bits: u16, to: &mut [L]);

    /// How many of the `L::NODE` sorted values of `node` are less than `threshold`. The last is not.
    fn count_less(self, node: &[L], threshold: L) -> usize;

    /// One more than the slot in `lane`: in every lane, and as a number. Slots are below 2³¹ − 1.
    fn rank_in(self, slots: Self::Vector, lane: usize) -> (Self::Vector, u32);

    /// `slots`, raised to at least `floor` where `mask` is set.
    fn raise(self, slots: Self::Vector, floor: Self::Vector, mask: Self::Mask) -> Self::Vector;
}

/// The further operations that keep a frame of tails in registers.
pub(crate) trait FrameOps<L: Lane>: Simd<L> {
    /// [`less`](Simd::less) with each flag moved up one lane and the first one set.
    fn less_shifted(self, left: Self::Vector, right: Self::Vector) -> Self::Mask;

    /// `old`, with `new` where `wanted` is set and `lower` is not. `lower` is set where `old` is
    /// less than `new`, and may be where they are equal.
    fn replace(
        self,
        old: Self::Vector,
        new: Self::Vector,
        wanted: Self::Mask,
        lower: Self::Mask,
    ) -> Self::Vector;

    /// Drops the lowest quarter of the lanes, moves the rest down and fills up with `L::MAX`.
    fn slide(self, vector: Self::Vector) -> Self::Vector;

    /// The number of flags set in 2, 4 or 8 masks.
    fn count<const N: usize>(self, masks: [Self::Mask; N]) -> usize;
}
