//! The kernel for a trend among noise: values near the top are parted from those far below.
//!
//! A value above the tail just under some boundary slot lands at or past the boundary, whatever
//! happens below it. The others land below it, unless they push each other over. Until one does,
//! the two parts do not affect each other, so each goes to the kernel that suits it.

use super::locate::Reach;
use super::{CHUNK, Ladder, Lane, Pass, Simd};
use core::hint::select_unpredictable;

/// How far the boundary lies below the highest slot in reach.
const DEPTH: usize = 320;

impl<L: Lane> Pass<'_, L> {
    /// Places values until one of the lower part is pushed over the boundary. Returns whether the
    /// lower part was scattered.
    #[inline(never)]
    pub(super) fn split<S: Simd<L>>(
        &mut self,
        simd: S,
        reach: Reach,
        upper: &mut [Ladder],
    ) -> bool {
        if reach.high - reach.low < 4 * DEPTH {
            return false;
        }
        let boundary = reach.high - DEPTH;
        let (values, bias, divide) =
            (&self.values[self.done..], self.bias, self.tails.slots[boundary - 1]);

        // The lower part fills the first half of `parts`, and the upper part the second.
        let (mut parts, mut ranks) = ([L::MAX; 2 * CHUNK], [0; 2 * CHUNK]);
        let (mut places, mut lows) = ([0u16; CHUNK], 0);
        for (index, (&value, place)) in values.iter().zip(&mut places).enumerate() {
            let is_low = value + bias <= divide;
            let to = select_unpredictable(is_low, lows, CHUNK + index - lows);
            (parts[to % (2 * CHUNK)], *place) = (value, to as u16);
            lows += usize::from(is_low);
        }

        let (mut count, mut held) = (values.len(), true);
        if lows > 0 {
            let mut lower = self.part(&parts[..lows], &mut ranks);
            held = lower.scattered(simd, Reach { low: reach.low, high: boundary - 1 }, boundary);
            if lower.done < lows {
                lows = lower.done;
                count = places.iter().take_while(|&&place| usize::from(place) != lows).count();
            }
        }
        if count > lows {
            self.part(&parts[CHUNK..][..count - lows], &mut ranks[CHUNK..]).run(simd, upper);
        }
        for (rank, &place) in self.ranks[self.done..].iter_mut().zip(&places[..count]) {
            *rank = ranks[usize::from(place) % (2 * CHUNK)];
        }
        self.done += count;
        held
    }

    /// A pass of some of the values over the same tails.
    pub(super) fn part<'a>(&'a mut self, values: &'a [L], ranks: &'a mut [u32]) -> Pass<'a, L> {
        Pass::new(self.tails, self.bias == L::from(0), values, ranks)
    }
}
