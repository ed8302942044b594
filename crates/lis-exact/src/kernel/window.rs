//! The kernel for local disorder: a window of tails stays in `R` registers.
//!
//! Slot `base + lane * R + r` lives in lane `lane` of register `r`. The tail before any tail is
//! then in the same lane of the register before, and only register 0 needs a shuffle.
//!
//! ```text
//! for each value:
//!     below = tails < value                                        in every register
//!     if it is set nowhere or everywhere: move the window to the value
//!     store the value where `below` is clear, and set one slot earlier
//! ```
//!
//! Every value is also written to memory, so no register is ever stored.

use super::{Lane, Pass, Window};
use core::hint::black_box;

impl<L: Lane> Pass<'_, L> {
    /// Places values until the window has had to move too often.
    #[inline(always)]
    pub(super) fn window<S: Window<L>, const R: usize>(&mut self, simd: S) {
        simd.run(
            #[inline(always)]
            || {
                let (width, first) = (R * S::LANES, self.done);
                let (mut moves, mut end) = (0, 0);
                while self.done < self.values.len() && moves <= 3 + (self.done - first) / 24 {
                    let slot = self.tails.slot_of(self.values[self.done] + self.bias);
                    if moves > 0 && slot == end && end == width && slot == self.tails.len && R < 8 {
                        // All the tails have just outgrown the window, and a wider one holds them.
                        return;
                    }
                    let rising = moves > 0 && slot >= end || slot == self.tails.len;
                    let base = slot.saturating_sub(if rising { width * 5 / 8 } else { width / 3 });
                    let from = self.done;
                    self.done += place::<L, S, R>(
                        simd,
                        &mut self.tails.slots[base..][..width],
                        base,
                        self.bias,
                        &self.values[from..],
                        &mut self.ranks[from..],
                    );
                    let highest = self.ranks[from..self.done].iter().fold(0, |a, &b| a.max(b));
                    self.tails.len = self.tails.len.max(highest as usize);
                    end = base + width;
                    self.tails.refresh(base..end);
                    moves += 1;
                }
            },
        );
    }
}

/// Places values in `window`, which starts at slot `base`, and returns how many came before the
/// first that may land outside it.
#[inline(always)]
pub(super) fn place<L: Lane, S: Window<L>, const R: usize>(
    simd: S,
    window: &mut [L],
    base: usize,
    bias: L,
    values: &[L],
    ranks: &mut [u32],
) -> usize {
    let mut registers = [simd.splat(L::MAX); R];
    for (r, register) in registers.iter_mut().enumerate() {
        let mut lanes = [L::MAX; 16];
        for lane in 0..S::LANES {
            lanes[lane] = window[lane * R + r];
        }
        *register = simd.load(&lanes);
    }
    // The first slot only stands for those below it, if there are any.
    let floor = usize::from(base > 0);
    let open = &mut window[floor..];
    // Read apart from `values`, these go straight from memory to every lane.
    let (again, bias) = (&black_box(values)[..values.len()], simd.splat(bias));
    for (index, (&value, rank)) in values.iter().zip(ranks).enumerate() {
        let new = simd.splat(again[index]);
        let probe = simd.add(new, bias);
        let mut earlier = simd.less_shifted(registers[R - 1], probe);
        let mut below = [earlier; R];
        for r in 0..R {
            below[r] = simd.less(registers[r], probe);
            registers[r] = simd.replace(registers[r], new, earlier, below[r]);
            earlier = below[r];
        }
        let offset = simd.count(below);
        let Some(tail) = open.get_mut(offset.wrapping_sub(floor)) else { return index };
        (*tail, *rank) = (value, (base + offset + 1) as u32);
    }
    values.len()
}
