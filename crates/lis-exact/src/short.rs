//! Sequences so short that the heap and the ladder of kernels would cost more than they save.

use crate::kernel::{Engine, Entry, SHORT};
use crate::key::Key;
use crate::lanes::{Direction, Reading, origin_around};
use crate::order::Order;
use alloc::vec::Vec;

/// The longest sequence that vectors do not pay for: filling their buffers takes longer.
pub(crate) const TINY: usize = 16;
/// The longest sequence whose length is first sought by [`nearly_sorted`]. Past two chunks the
/// ladder has repaid its allocation.
const NEARLY_SHORT: usize = 4 * SHORT;

/// The length of a longest chain, unless this is a case for the ladder.
#[inline(always)]
pub(crate) fn len<T: Key>(engine: Engine, order: Order, values: &[T]) -> Option<usize> {
    match values.len() {
        n if n <= TINY => Some(tiny_len(order, values)),
        n if n <= SHORT => nearly_sorted(order, values, |_, _| ())
            .or_else(|| by_vectors(engine, order, values, &mut [0; SHORT])),
        n if n <= NEARLY_SHORT => nearly_sorted(order, values, |_, _| ()),
        _ => None,
    }
}

/// The indices of a longest chain, unless this is a case for the ladder.
#[inline(always)]
pub(crate) fn indices<T: Key>(engine: Engine, order: Order, values: &[T]) -> Option<Vec<usize>> {
    match values.len() {
        n if n <= TINY => Some(tiny_indices(order, values)),
        n if n <= SHORT => {
            let mut links = Links::<SHORT>::NONE;
            let len = nearly_sorted(order, values, |index, rank| links.add(index, rank)).or_else(
                || {
                    let mut ranks = [0; SHORT];
                    let len = by_vectors(engine, order, values, &mut ranks)?;
                    for (index, &rank) in ranks[..values.len()].iter().enumerate() {
                        links.add(index, rank as usize);
                    }
                    Some(len)
                },
            )?;
            Some(links.chain(len))
        }
        _ => None,
    }
}

#[inline(always)]
pub(crate) fn tiny_len<T: Key>(order: Order, values: &[T]) -> usize {
    tiny(order, values, |_, _| ())
}

#[inline(always)]
pub(crate) fn tiny_indices<T: Key>(order: Order, values: &[T]) -> Vec<usize> {
    let mut links = Links::<TINY>::NONE;
    let len = tiny(order, values, |index, rank| links.add(index, rank));
    links.chain(len)
}

/// Each value's predecessor, among at most `N` values.
struct Links<const N: usize> {
    /// The latest index of each rank, modulo `N`.
    latest: [u8; N],
    previous: [u8; N],
}

impl<const N: usize> Links<N> {
    const NONE: Self = Self { latest: [0; N], previous: [0; N] };

    #[inline(always)]
    fn add(&mut self, index: usize, rank: usize) {
        self.previous[index % N] = self.latest[rank.wrapping_sub(1) % N];
        self.latest[rank % N] = index as u8;
    }

    #[inline(always)]
    fn chain(&self, len: usize) -> Vec<usize> {
        let (mut chain, mut index): (Vec<_>, _) = ((0..len).collect(), self.latest[len % N]);
        for link in chain.iter_mut().rev() {
            *link = usize::from(index);
            index = self.previous[*link % N];
        }
        chain
    }
}

#[inline(always)]
fn by_vectors<T: Key>(
    engine: Engine,
    order: Order,
    values: &[T],
    ranks: &mut [u32],
) -> Option<usize> {
    let reading = Reading { engine, order, direction: Direction::Forward };
    if reading.has_gaps(values) {
        return None;
    }
    let narrow = &mut [0; SHORT][..values.len()];
    if reading.narrow(values, origin_around(values[0].to_code() ^ order.flip()), narrow) {
        return Entry::rank_short(engine, order.is_strict(), narrow, ranks);
    }
    let wide = &mut [0; SHORT][..values.len()];
    reading.wide(values, wide);
    Entry::rank_short(engine, order.is_strict(), wide, ranks)
}

/// The index and the height of each value that is present.
#[inline(always)]
fn heights<T: Key>(order: Order, values: &[T]) -> impl Iterator<Item = (usize, u64)> {
    let present = values.iter().enumerate().filter(|(_, value)| !value.lacks_code());
    present.map(move |(index, value)| (index, value.to_code() ^ order.flip()))
}

/// Passes on each value's index and rank, and returns the length of a longest chain.
#[inline(always)]
fn tiny<T: Key>(order: Order, values: &[T], ranked: impl FnMut(usize, usize)) -> usize {
    match order.is_strict() {
        true => from_the_top(heights(order, values), |a, b| a < b, ranked),
        false => from_the_top(heights(order, values), |a, b| a <= b, ranked),
    }
}

/// As [`tiny`], but gives up unless most values land beside the one before.
#[inline(always)]
fn nearly_sorted<T: Key>(
    order: Order,
    values: &[T],
    ranked: impl FnMut(usize, usize),
) -> Option<usize> {
    match order.is_strict() {
        true => from_the_last(heights(order, values), |a, b| a < b, ranked),
        false => from_the_last(heights(order, values), |a, b| a <= b, ranked),
    }
}

/// Steps down from the top of the tails to each value's slot.
#[inline(always)]
fn from_the_top(
    heights: impl Iterator<Item = (usize, u64)>,
    precedes: impl Fn(u64, u64) -> bool,
    mut ranked: impl FnMut(usize, usize),
) -> usize {
    let (mut tails, mut len) = ([0; TINY], 0);
    for (index, height) in heights {
        let mut slot = len;
        if slot == 0 || precedes(tails[(slot - 1) % TINY], height) {
            len += 1;
        } else {
            slot -= 1;
            while slot > 0 && !precedes(tails[(slot - 1) % TINY], height) {
                slot -= 1;
            }
        }
        tails[slot % TINY] = height;
        ranked(index, slot + 1);
    }
    len
}

/// Steps from the slot of the value before to each value's own, and gives up if that takes long.
fn from_the_last(
    mut heights: impl Iterator<Item = (usize, u64)>,
    precedes: impl Fn(u64, u64) -> bool,
    mut ranked: impl FnMut(usize, usize),
) -> Option<usize> {
    /// What a wrong guess costs besides its steps: a mispredicted branch takes about this many.
    const SURPRISE: usize = 6;
    /// How many of the top tails are kept, in a ring. A value that lands deeper ends the attempt.
    const KEPT: usize = 16;
    let Some((first, mut before)) = heights.next() else { return Some(0) };
    let (mut tails, mut top, mut slot, mut cost) = ([before; KEPT], 0, 0, 0);
    ranked(first, 1);
    for (index, height) in heights {
        let guess;
        if precedes(before, height) {
            slot += 1;
            guess = slot;
            while slot <= top && precedes(tails[slot % KEPT], height) {
                slot += 1;
            }
            top = top.max(slot);
        } else {
            guess = slot;
            while slot > 0 && !precedes(tails[(slot - 1) % KEPT], height) {
                slot -= 1;
                if top - slot == KEPT - 1 {
                    return None;
                }
            }
        }
        if slot != guess {
            cost += SURPRISE + slot.abs_diff(guess);
            // At two steps a value the vectors are faster.
            if cost > 2 + 2 * index {
                return None;
            }
        }
        (tails[slot % KEPT], before) = (height, height);
        ranked(index, slot + 1);
    }
    Some(top + 1)
}
