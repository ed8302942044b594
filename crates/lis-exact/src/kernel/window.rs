//! The kernel for local disorder: the top tails stay in registers.
//!
//! Slot `base + lane * R + r` lives in lane `lane` of register `r`. The tail before any tail is
//! then in the same lane of the register before, and only register 0 needs a shuffle.
//!
//! ```text
//! for each value:
//!     below = tails < value                                        in every register
//!     store the value where `below` is clear, and set one slot earlier
//!     if the last slot is now taken: slide up by a quarter of the window
//! ```
//!
//! Unless `base` is 0, the first slot is a floor that never changes. A value that does not get
//! past it ends the pass. Every value is also written to memory, so no register is stored.

use super::{Lane, PADDING, Pass, Simd};
use core::array::from_fn;

impl<L: Lane> Pass<'_, L> {
    /// Places the values that land in the window, which starts at slot `base`. Returns how
    /// many came before the first that did not.
    #[inline(always)]
    pub(super) fn window<S: Simd<L>, const R: usize>(&mut self, simd: S, mut base: usize) -> usize {
        let width = R * S::LANES;
        let (values, bias) = (&self.chunk[..self.count], self.probe(L::from(false)));
        let (tails, ranks) = (&mut *self.tails, &mut *self.ranks);
        let mut registers = [simd.splat(L::MAX); R];
        for (r, register) in registers.iter_mut().enumerate() {
            let slots = &tails[base..][..width];
            *register = simd.load(&from_fn::<L, 16, _>(|lane| slots[lane % S::LANES * R + r]));
        }
        let mut index = 0;
        while index < values.len() {
            let slots = &mut tails[base..][..PADDING];
            let (floor, has_floor) = (slots[0], base > 0);
            let mut top = 0;
            while index < values.len() && top < width - 1 {
                let value = values[index];
                if has_floor && value + bias <= floor {
                    self.len = self.len.max(base + top + 1);
                    return index;
                }
                let (new, probe) = (simd.splat(value), simd.splat(value + bias));
                let mut below = [simd.less(registers[0], probe); R];
                for r in 1..R {
                    below[r] = simd.less(registers[r], probe);
                }
                let mut earlier = simd.carry(below[R - 1], !has_floor);
                for r in 0..R {
                    registers[r] = simd.replace(registers[r], new, earlier, below[r]);
                    earlier = below[r];
                }
                let offset = simd.count(below);
                slots[offset % PADDING] = value;
                ranks[index] = (base + offset + 1) as u32;
                top = top.max(offset);
                index += 1;
            }
            self.len = self.len.max(base + top + 1);
            if top == width - 1 {
                for register in &mut registers {
                    *register = simd.slide(*register);
                }
                base += width / 4;
            }
        }
        index
    }
}
