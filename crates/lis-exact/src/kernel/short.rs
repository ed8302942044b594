//! The kernel for a whole short sequence: all its tails stay in a frame that grows with them.

use super::extremes::extremes;
use super::frame::{Stretch, load};
use super::simd::{FrameOps, Lane, Simd};
use core::hint::black_box;

/// The most values in a short sequence. Unless they are nearly sorted, their tails fit the largest
/// frame, and their indices fit a byte.
pub(crate) const SHORT: usize = 128;

/// Writes the ranks of `values` and returns the highest. Declines without vector registers, and
/// if a threshold would overflow.
#[inline(always)]
pub(super) fn rank<L: Lane, S: Simd<L>>(
    simd: S,
    strict: bool,
    values: &[L],
    ranks: &mut [u32],
) -> Option<usize> {
    if !S::KEEPS_STATE_IN_VECTORS {
        return None;
    }
    let simd = simd.for_frames();
    Simd::<L>::run(
        simd,
        #[inline(always)]
        || {
            if !strict && values.iter().fold(false, |any, &value| any | (value == L::MAX)) {
                return None;
            }
            let (mut slots, bias) = ([L::MAX; SHORT], L::from(i32::from(!strict)));
            let ranks = &mut ranks[..values.len()];
            let mut done = fill::<L, _, 4>(simd, &mut slots, bias, values, ranks);
            if done < values.len() {
                done +=
                    fill::<L, _, 8>(simd, &mut slots, bias, &values[done..], &mut ranks[done..]);
            }
            // If the tails outgrew both frames, the textbook loop finishes.
            let mut len = extremes(&ranks[..done]).map_or(0, |(_, rank)| rank as usize);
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

/// Places values until the tails outgrow `R` registers, and returns how many it placed.
#[inline(always)]
fn fill<L: Lane, S: FrameOps<L>, const R: usize>(
    simd: S,
    slots: &mut [L],
    bias: L,
    values: &[L],
    ranks: &mut [u32],
) -> usize {
    let registers = load::<L, L, S, R>(simd, slots, |tail| tail);
    let stretch = Stretch { values, proxies: black_box(values), bias };
    stretch.place(simd, registers, &mut slots[..R * S::LANES], 0, ranks)
}
