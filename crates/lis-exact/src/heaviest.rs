//! The chain of greatest total weight.
//!
//! Values get distinct slots in sorted order, and a Fenwick tree over the slots holds the heaviest
//! chain so far that ends in each prefix of them.

use crate::key::Key;
use crate::solver::Solver;
use crate::sorted;
use alloc::vec;
use alloc::vec::Vec;

/// The weight of a value: any [`Key`]. Integers are summed exactly, in 128 bits; floats as `f64`.
pub trait Weight: sealed::Summand {}

mod sealed {
    pub trait Summand {
        type Sum: Copy + Default + PartialOrd + core::ops::Add<Output = Self::Sum>;

        /// The weight as a sum, if it is above zero.
        fn gain(self) -> Option<Self::Sum>;
    }
}

macro_rules! weights {
    ($sum:ty: $($weight:ty)*) => {$(
        impl Weight for $weight {}
        impl sealed::Summand for $weight {
            type Sum = $sum;

            fn gain(self) -> Option<$sum> {
                (self > Self::default()).then_some(self as $sum)
            }
        }
    )*};
}
weights!(u128: u8 u16 u32 u64 usize i8 i16 i32 i64 isize);
weights!(f64: f32 f64);

/// A chain's total weight and the index of its last value.
type End<Sum> = (Sum, Option<usize>);

fn heavier<Sum: PartialOrd>(held: End<Sum>, other: End<Sum>) -> End<Sum> {
    if other.0 > held.0 { other } else { held }
}

/// The heaviest chain that ends in one of the first `slots` slots.
fn heaviest_below<Sum: Copy + Default + PartialOrd>(
    tree: &[End<Sum>],
    mut slots: usize,
) -> End<Sum> {
    let mut best = End::default();
    while slots > 0 {
        best = heavier(best, tree[slots - 1]);
        slots &= slots - 1;
    }
    best
}

impl Solver {
    /// The indices, ascending, of a chain of greatest total weight, in O(n log n) time.
    ///
    /// `weight` gives the weight at an index and is called at most once for each. A value whose
    /// weight is zero, negative or NaN is left out.
    ///
    /// ```
    /// let weights = [1, 1, 5, 1];
    /// assert_eq!(lis_exact::Solver::default().heaviest(&[1, 2, 0, 3], |i| weights[i]), [2, 3]);
    /// ```
    pub fn heaviest<T: Key, W: Weight>(
        &mut self,
        values: &[T],
        mut weight: impl FnMut(usize) -> W,
    ) -> Vec<usize> {
        let slots = self.slots(values);
        let mut tree = vec![End::<W::Sum>::default(); values.len()];
        let mut previous = vec![None; values.len()];
        for (index, slot) in slots.into_iter().enumerate() {
            let Some(mut slot) = slot else { continue };
            let Some(gain) = weight(index).gain() else { continue };
            let (total, last) = heaviest_below(&tree, slot);
            previous[index] = last;
            while let Some(node) = tree.get_mut(slot) {
                *node = heavier(*node, (total + gain, Some(index)));
                slot |= slot + 1;
            }
        }
        let (_, last) = heaviest_below(&tree, tree.len());
        let mut chain: Vec<usize> = core::iter::successors(last, |&i| previous[i]).collect();
        chain.reverse();
        chain
    }

    /// Numbers the values so that a later one may follow an earlier one just if its slot is higher.
    fn slots<T: Key>(&self, values: &[T]) -> Vec<Option<usize>> {
        let mut slots = vec![None; values.len()];
        for (slot, index) in sorted::indices(self.order(), values).enumerate() {
            slots[index] = Some(slot);
        }
        slots
    }
}
