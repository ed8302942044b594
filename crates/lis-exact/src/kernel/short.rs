//! The kernel for a whole short sequence: all its tails stay in a window that widens as they grow.

use super::window::place;
use super::{Lane, Simd};

/// The most values in a short sequence.
pub(crate) const SHORT: usize = 128;

/// Writes the ranks of `values` and returns the highest. Declines without vector registers, and
/// if a value has no probe.
#[inline(always)]
pub(super) fn rank<L: Lane, S: Simd<L>>(
    simd: S,
    strict: bool,
    values: &[L],
    ranks: &mut [u32],
) -> Option<usize> {
    if !S::HAS_REGISTERS {
        return None;
    }
    let simd = simd.windows();
    simd.run(
        #[inline(always)]
        || {
            if !strict && values.iter().fold(false, |any, &value| any | (value == L::MAX)) {
                return None;
            }
            let (mut slots, bias) = ([L::MAX; SHORT], L::from(i32::from(!strict)));
            let (ranks, lanes) = (&mut ranks[..values.len()], <S::Windows as Simd<L>>::LANES);
            let mut done = place::<L, _, 4>(simd, &mut slots[..4 * lanes], 0, bias, values, ranks);
            if done < values.len() {
                let (values, ranks) = (&values[done..], &mut ranks[done..]);
                done += place::<L, _, 8>(simd, &mut slots[..8 * lanes], 0, bias, values, ranks);
            }
            let mut len = ranks[..done].iter().fold(0, |a, &b| a.max(b)) as usize;
            for (&value, rank) in values.iter().zip(ranks).skip(done) {
                let slot = match slots[..len] {
                    [.., top] if top < value + bias => len,
                    ref tails => tails.partition_point(|&tail| tail < value + bias),
                };
                (slots[slot], *rank) = (value, slot as u32 + 1);
                len = len.max(slot + 1);
            }
            Some(len)
        },
    )
}
