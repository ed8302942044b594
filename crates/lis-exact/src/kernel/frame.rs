//! The kernel for local disorder: a window of tails stays in `R` registers.
//!
//! Slot `base + lane * R + r` lives in lane `lane` of register `r`. The tail before any tail is
//! then in the same lane of the register before, and only register 0 needs a shuffle.
//!
//! ```text
//! for each value:
//!     below = tails < value                                        in every register
//!     if it is set everywhere and there are no more tails: slide up by a quarter
//!     else if it is set nowhere or everywhere: load another window
//!     store the value where `below` is clear, and set one slot earlier
//! ```
//!
//! Every value is also written to memory, so no register is ever stored. The registers hold *keys*,
//! which need only compare as the values of the chunk do, and so can often be narrower.

use super::{CHUNK, Lane, Pass, Simd, Window, extremes};
use core::hint::{black_box, cold_path};

impl<L: Lane> Pass<'_, L> {
    /// Places values that lie in `least..=greatest`, until the window has had to move too often.
    #[inline(always)]
    pub(super) fn window<S, const R: usize>(&mut self, simd: S, least: L, greatest: L)
    where
        S: Window<L> + Window<i32>,
    {
        let (low, high): (i64, i64) = (least.into(), greatest.into());
        if size_of::<L>() == 4 || high.abs_diff(low) >= u64::from(u32::MAX - 2) {
            // Read apart from the values, the keys go straight from memory to every lane.
            let keys = black_box(self.values);
            return Simd::<L>::run(
                simd,
                #[inline(always)]
                || self.place_by_keys::<L, S, R>(simd, keys, |tail| tail),
            );
        }
        Simd::<L>::run(
            simd,
            #[inline(always)]
            || {
                let key_of =
                    |value: L| (value.into().wrapping_sub(low) as i32).wrapping_sub(i32::MAX);
                let mut keys = [0; CHUNK];
                for (key, &value) in keys.iter_mut().zip(self.values) {
                    *key = key_of(value);
                }
                self.place_by_keys::<i32, S, R>(
                    simd,
                    &keys,
                    #[inline(always)]
                    |tail| {
                        let key = if tail < least { i32::MIN } else { key_of(tail) };
                        if tail > greatest { i32::MAX } else { key }
                    },
                );
            },
        );
    }

    #[inline(always)]
    fn place_by_keys<K: Lane, S: Window<K>, const R: usize>(
        &mut self,
        simd: S,
        keys: &[K],
        key_of: impl Fn(L) -> K,
    ) {
        let (width, first) = (R * S::LANES, self.done);
        let (mut loads, mut highest) = (0, usize::MAX);
        while self.done < self.values.len() && loads <= 3 + (self.done - first) / 24 {
            let slot = self.tails.slot_of(self.values[self.done] + self.bias);
            // Deep in the tails, values that left the window at the top are likely to go on rising.
            let climbing = slot >= highest && slot + width / 4 < self.tails.len;
            let base = slot.saturating_sub(if climbing { width / 4 } else { width * 3 / 4 });
            // Tails that outgrow the first window are better off in a wider one.
            let is_all = R < 8 && base == 0 && self.tails.len <= width;
            let end = if is_all { width } else { self.tails.slots.len() };
            let slots = &mut self.tails.slots[..end];
            let registers = load::<L, K, S, R>(simd, &slots[base..], &key_of);
            let from = self.done;
            let stretch =
                Stretch { values: &self.values[from..], keys: &keys[from..], bias: self.bias };
            self.done += stretch.place(simd, registers, slots, base, &mut self.ranks[from..]);
            highest = extremes(&self.ranks[from..self.done]).map_or(0, |(_, rank)| rank as usize);
            self.tails.len = self.tails.len.max(highest);
            self.tails.refresh(base..highest);
            loads += 1;
            if is_all && self.done < self.values.len() {
                return;
            }
        }
    }
}

/// The window over the first of `slots`.
#[inline(always)]
pub(super) fn load<L: Lane, K: Lane, S: Window<K>, const R: usize>(
    simd: S,
    slots: &[L],
    key_of: impl Fn(L) -> K,
) -> [S::Vector; R] {
    let (slots, mut registers) = (&slots[..R * S::LANES], [simd.splat(K::MAX); R]);
    for (r, register) in registers.iter_mut().enumerate() {
        let mut lanes = [K::MAX; 16];
        for lane in 0..S::LANES {
            lanes[lane] = key_of(slots[lane * R + r]);
        }
        *register = simd.load(&lanes);
    }
    registers
}

/// Values to place, and their keys.
pub(super) struct Stretch<'a, L, K> {
    pub(super) values: &'a [L],
    pub(super) keys: &'a [K],
    pub(super) bias: L,
}

impl<L: Lane, K: Lane> Stretch<'_, L, K> {
    /// Places values in the window that starts at `base`, which slides as far as `slots` allows.
    /// Returns how many came before the first that may land outside it.
    #[inline(always)]
    pub(super) fn place<S: Window<K>, const R: usize>(
        self,
        simd: S,
        mut registers: [S::Vector; R],
        slots: &mut [L],
        mut base: usize,
        ranks: &mut [u32],
    ) -> usize {
        let (width, count, mut index) = (R * S::LANES, self.values.len(), 0);
        let (keys, ranks) = (&self.keys[..count], &mut ranks[..count]);
        let bias = simd.splat(K::from(self.bias.into() as i32));
        loop {
            // The first slot only stands for those below it, if there are any.
            let floor = usize::from(base > 0);
            let open = &mut slots[base + floor..base + width];
            let outside = loop {
                let Some(&key) = keys.get(index) else { return count };
                let new = simd.splat(key);
                let probe = simd.add(new, bias);
                let mut earlier = simd.less_shifted(registers[R - 1], probe);
                let mut below = [earlier; R];
                for r in 0..R {
                    below[r] = simd.less(registers[r], probe);
                    registers[r] = simd.replace(registers[r], new, earlier, below[r]);
                    earlier = below[r];
                }
                let offset = simd.count(below);
                let Some(tail) = open.get_mut(offset.wrapping_sub(floor)) else { break offset };
                (*tail, ranks[index]) = (self.values[index], (base + offset + 1) as u32);
                index += 1;
            };
            cold_path();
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
