//! The kernel for local disorder: a frame of consecutive tails stays in `R` registers.
//!
//! Slot `base + lane * R + r` lives in lane `lane` of register `r`. The tail before any tail is
//! then in the same lane of the register before, and only register 0 needs a shuffle.
//!
//! ```text
//! for each value:
//!     compare every tail of the frame with the value's threshold
//!     if all are less, and the frame holds the last tail:  slide the frame up by a quarter
//!     else if all are less, or none is:                    load another frame
//!     replace the first tail that is not less
//! ```
//!
//! Every value is also written to memory, so no register is ever stored. The registers therefore
//! need only hold *proxies*: numbers that compare with the chunk's values as the tails do. Where
//! 64-bit values lie close together, their 32-bit offsets serve, and a frame holds twice as many.

use super::chunk::{CHUNK, Chunk};
use super::extremes::extremes;
use super::simd::{FrameOps, Lane, MOST_LANES, Simd};
use core::hint::{black_box, cold_path};

/// The most registers in a frame. AVX2 has 16, and the comparisons need the others.
const MOST_REGISTERS: usize = 8;

/// It stops after more than one load of a frame in this many values. A load is a search and a
/// gather of every tail in the frame; any more often, and a larger frame or another kernel wins.
const VALUES_PER_LOAD: usize = 24;

/// Loads that are allowed on top of that, for the frame to find its place at the start of a chunk.
const SPARE_LOADS: usize = 3;

/// The 32-bit proxies that a chunk's values may span. The least and the greatest stand for the
/// tails below and above all of them.
const PROXY_SPAN: u64 = u32::MAX as u64 - 2;

impl<L: Lane> Chunk<'_, L> {
    /// Places values that lie in `least..=greatest`, until the frame has had to move too often.
    #[inline(always)]
    pub(super) fn frame<S, const R: usize>(&mut self, simd: S, least: L, greatest: L)
    where
        S: FrameOps<L> + FrameOps<i32>,
    {
        let (low, high): (i64, i64) = (least.into(), greatest.into());
        if size_of::<L>() == 4 || high.abs_diff(low) >= PROXY_SPAN {
            // The values are their own proxies. Hiding that from the compiler makes it broadcast
            // each from memory, which is faster than from a scalar register.
            let proxies = black_box(self.values);
            return Simd::<L>::run(
                simd,
                #[inline(always)]
                || self.place_by_proxies::<L, S, R>(simd, proxies, |tail| tail),
            );
        }
        Simd::<L>::run(
            simd,
            #[inline(always)]
            || {
                let proxy_of =
                    |value: L| (value.into().wrapping_sub(low) as i32).wrapping_sub(i32::MAX);
                let mut proxies = [0; CHUNK];
                for (proxy, &value) in proxies.iter_mut().zip(self.values) {
                    *proxy = proxy_of(value);
                }
                self.place_by_proxies::<i32, S, R>(
                    simd,
                    &proxies,
                    #[inline(always)]
                    |tail| {
                        let proxy = if tail < least { i32::MIN } else { proxy_of(tail) };
                        if tail > greatest { i32::MAX } else { proxy }
                    },
                );
            },
        );
    }

    /// The same, given each value's proxy and the way to find a tail's.
    #[inline(always)]
    fn place_by_proxies<P: Lane, S: FrameOps<P>, const R: usize>(
        &mut self,
        simd: S,
        proxies: &[P],
        proxy_of: impl Fn(L) -> P,
    ) {
        let (width, first) = (R * S::LANES, self.done);
        let (mut loads, mut highest) = (0, usize::MAX);
        while self.done < self.values.len()
            && loads <= SPARE_LOADS + (self.done - first) / VALUES_PER_LOAD
        {
            let slot = self.tails.slot_of(self.values[self.done] + self.bias);
            // Most of the frame goes below the value, since late values land there. But values that
            // left the frame at its top, with more tails above, are likely to go on rising.
            let climbing = slot >= highest && slot + width / 4 < self.tails.len;
            let base = slot.saturating_sub(if climbing { width / 4 } else { width * 3 / 4 });
            // While all the tails fit in one frame it does not slide: when they outgrow it, the
            // next larger frame takes over and may hold them all again.
            let holds_all = R < MOST_REGISTERS && base == 0 && self.tails.len <= width;
            let end = if holds_all { width } else { self.tails.slots.len() };
            let slots = &mut self.tails.slots[..end];
            let registers = load::<L, P, S, R>(simd, &slots[base..], &proxy_of);
            let from = self.done;
            let stretch = Stretch {
                values: &self.values[from..],
                proxies: &proxies[from..],
                bias: self.bias,
            };
            self.done += stretch.place(simd, registers, slots, base, &mut self.ranks[from..]);
            highest = extremes(&self.ranks[from..self.done]).map_or(0, |(_, rank)| rank as usize);
            self.tails.len = self.tails.len.max(highest);
            self.tails.refresh(base..highest);
            loads += 1;
            if holds_all && self.done < self.values.len() {
                return;
            }
        }
    }
}

/// The frame over the first of `slots`.
#[inline(always)]
pub(super) fn load<L: Lane, P: Lane, S: FrameOps<P>, const R: usize>(
    simd: S,
    slots: &[L],
    proxy_of: impl Fn(L) -> P,
) -> [S::Vector; R] {
    let (slots, mut registers) = (&slots[..R * S::LANES], [simd.splat(P::MAX); R]);
    for (r, register) in registers.iter_mut().enumerate() {
        let mut lanes = [P::MAX; MOST_LANES];
        for lane in 0..S::LANES {
            lanes[lane] = proxy_of(slots[lane * R + r]);
        }
        *register = simd.load(&lanes);
    }
    registers
}

/// Values to place, and their proxies.
pub(super) struct Stretch<'a, L, P> {
    pub(super) values: &'a [L],
    pub(super) proxies: &'a [P],
    pub(super) bias: L,
}

impl<L: Lane, P: Lane> Stretch<'_, L, P> {
    /// Places values in the frame that starts at `base`, which slides as far as `slots` allows.
    /// Returns how many came before the first that may land outside it.
    #[inline(always)]
    pub(super) fn place<S: FrameOps<P>, const R: usize>(
        self,
        simd: S,
        mut registers: [S::Vector; R],
        slots: &mut [L],
        mut base: usize,
        ranks: &mut [u32],
    ) -> usize {
        let (width, count, mut index) = (R * S::LANES, self.values.len(), 0);
        let (proxies, ranks) = (&self.proxies[..count], &mut ranks[..count]);
        let bias = simd.splat(P::from(self.bias.into() as i32));
        loop {
            // A value that reaches the frame's first slot may belong lower, unless that is slot 0.
            let floor = usize::from(base > 0);
            let open = &mut slots[base + floor..base + width];
            let outside = loop {
                let Some(&proxy) = proxies.get(index) else { return count };
                let new = simd.splat(proxy);
                let threshold = simd.add(new, bias);
                let mut earlier = simd.less_shifted(registers[R - 1], threshold);
                let mut below = [earlier; R];
                for r in 0..R {
                    below[r] = simd.less(registers[r], threshold);
                    registers[r] = simd.replace(registers[r], new, earlier, below[r]);
                    earlier = below[r];
                }
                let offset = simd.count(below);
                let Some(tail) = open.get_mut(offset.wrapping_sub(floor)) else { break offset };
                (*tail, ranks[index]) = (self.values[index], (base + offset + 1) as u32);
                index += 1;
            };
            cold_path();
            // Sliding fills the frame with `MAX`, which is right only if no tail lies above it.
            if outside == 0 || slots.len() < base + width * 5 / 4 || slots[base + width] != L::MAX {
                return index;
            }
            for register in &mut registers {
                *register = simd.slide(*register);
            }
            base += width / 4;
        }
    }
}
