//! What the kernels need of a number and of an instruction set.

use core::ops::Add;

/// A signed integer that fills one lane of a vector.
pub(crate) trait Lane: Copy + Ord + From<bool> + Add<Output = Self> {
    /// The greatest value, which also fills the slots past the last tail.
    const MAX: Self;
}

impl Lane for i32 {
    const MAX: Self = Self::MAX;
}

impl Lane for i64 {
    const MAX: Self = Self::MAX;
}

/// Vector operations on lanes of type `L`. A value is proof that the processor has them.
pub(crate) trait Simd<L: Lane>: Copy {
    type Vector: Copy;
    /// One flag for each lane.
    type Mask: Copy;
    /// Lanes in a vector: 4, 8 or 16.
    const LANES: usize;

    /// The first `LANES` values of `from`.
    fn load(self, from: &[L]) -> Self::Vector;

    fn splat(self, value: L) -> Self::Vector;

    fn less(self, left: Self::Vector, right: Self::Vector) -> Self::Mask;

    /// `old`, with `new` in the lanes where `wanted` is set and `barred` is not.
    fn replace(
        self,
        old: Self::Vector,
        new: Self::Vector,
        wanted: Self::Mask,
        barred: Self::Mask,
    ) -> Self::Vector;

    /// Moves each flag up one lane and puts `first` in lane 0. The last flag must be clear.
    fn carry(self, mask: Self::Mask, first: bool) -> Self::Mask;

    /// Drops the lowest quarter of the lanes, moves the rest down and fills up with `L::MAX`.
    fn slide(self, vector: Self::Vector) -> Self::Vector;

    /// The number of flags set in an even number of masks.
    fn count<const N: usize>(self, masks: [Self::Mask; N]) -> usize;
}
