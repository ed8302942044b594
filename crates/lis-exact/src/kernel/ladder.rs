//! The choice of kernel.
//!
//! The kernels form a ladder, from cheap and particular to dear and general. Each gives up when
//! its bet fails too often, and the next takes over at that value. A chunk starts on the rung
//! that finished the one before, and now and then on the lowest. So the choice follows the data,
//! and never changes the result.

use super::{Lane, Pass, Simd};

/// Chunks before the lower rungs are tried again. It doubles while they keep failing, three times.
const PATIENCE: u8 = 8;

/// The ways to place a chunk. Those from `Follow` to `Crowded` are the rungs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kernel {
    /// Each value went one slot higher than the one before.
    Chain,
    /// Every value went to the same slot.
    OneSlot,
    #[default]
    Follow,
    NarrowWindow,
    Window,
    WideWindow,
    Scattered,
    Split,
    Crowded,
    /// The ranks were put together one by one.
    OneByOne,
}

/// Which kernel has been working, and for how many chunks.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Ladder {
    rung: Kernel,
    age: u8,
    doublings: u8,
}

impl<L: Lane> Pass<'_, L> {
    /// Places values in `least..=greatest` and returns the kernel that placed the last. The first
    /// ladder is theirs; a second is for the upper part of a split.
    #[inline(always)]
    pub(super) fn climb<S: Simd<L>>(
        &mut self,
        simd: S,
        ladders: &mut [Ladder],
        least: L,
        greatest: L,
    ) -> Kernel {
        let (ladder, inner) = ladders.split_first_mut().expect("a pass has a ladder");
        ladder.age += 1;
        let before = ladder.rung;
        if ladder.age == PATIENCE << ladder.doublings {
            *ladder = Ladder { doublings: (ladder.doublings + 1).min(3), ..Ladder::default() };
        }
        loop {
            let next = match ladder.rung {
                Kernel::Follow => {
                    self.follow();
                    if S::HAS_REGISTERS { Kernel::NarrowWindow } else { Kernel::Scattered }
                }
                Kernel::NarrowWindow if S::HAS_REGISTERS => {
                    self.window::<_, 2>(simd.windows(), least, greatest);
                    Kernel::Window
                }
                Kernel::Window if S::HAS_REGISTERS => {
                    self.window::<_, 4>(simd.windows(), least, greatest);
                    Kernel::WideWindow
                }
                Kernel::WideWindow if S::HAS_REGISTERS => {
                    self.window::<_, 8>(simd.windows(), least, greatest);
                    Kernel::Scattered
                }
                Kernel::Scattered => {
                    self.scattered(simd, self.reach(least, greatest), usize::MAX);
                    Kernel::Split
                }
                Kernel::Split => {
                    let held =
                        !inner.is_empty() && self.split(simd, self.reach(least, greatest), inner);
                    if held && self.done < self.values.len() {
                        self.crowded(simd, self.reach(least, greatest));
                    }
                    Kernel::Crowded
                }
                _ => {
                    self.crowded(simd, self.reach(least, greatest));
                    Kernel::Crowded
                }
            };
            if self.done == self.values.len() {
                if ladder.rung != before {
                    (ladder.age, ladder.doublings) = (0, 0);
                }
                return ladder.rung;
            }
            ladder.rung = next;
        }
    }
}
