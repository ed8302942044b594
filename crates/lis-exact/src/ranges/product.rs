//! The product of two braids of seaweeds, in O(n log n): Tiskin's "steady ant".
//!
//! The braids meet along a middle line. Two seaweeds that would cross in both cross only once, so
//! the product is not the composition of the permutations. With D(i, j) the number of seaweeds
//! that enter at i or later and leave before j, the product has
//!
//! ```text
//! D(i, j) = min over k of  D₁(i, k) + D₂(k, j).
//! ```
//!
//! The seaweeds through the left half of the middle line are multiplied apart from those through
//! the right half. The minimum comes from the left half on one side of a monotone path through the
//! (i, j) plane, and from the right half on the other. The ant walks that path.

use alloc::vec::Vec;
use core::hint::select_unpredictable;

/// Up to this many seaweeds, the quadratic method beats another level of halving.
const DIRECT: usize = 32;

/// Set in the entry or exit of a seaweed of the right half. Positions are below 2³¹.
const RIGHT: u32 = 1 << 31;

/// For each exit, the entry of its seaweed in the product. `by_entry` and `by_exit` are
/// permutations: the places on the middle line that each entry leads to and each exit comes from.
pub(super) fn multiply(mut by_entry: Vec<u32>, mut by_exit: Vec<u32>) -> Vec<u32> {
    // Four arrays on each level. Their lengths halve, rounding up, at most 32 times.
    let mut scratch = alloc::vec![0; 4 * (2 * by_entry.len() + 32)];
    multiply_in_place(&mut by_entry, &mut by_exit, &mut scratch);
    by_exit
}

/// Leaves the result in `by_exit`.
fn multiply_in_place(by_entry: &mut [u32], by_exit: &mut [u32], scratch: &mut [u32]) {
    let (count, half) = (by_entry.len(), by_entry.len() / 2);
    if count <= DIRECT {
        return multiply_directly(by_entry, by_exit);
    }
    let (entries, scratch) = scratch.split_at_mut(count);
    let (exits, scratch) = scratch.split_at_mut(count);
    let (halves_by_entry, scratch) = scratch.split_at_mut(count);
    let (halves_by_exit, scratch) = scratch.split_at_mut(count);
    halve(by_entry, halves_by_entry, entries);
    halve(by_exit, halves_by_exit, exits);

    // The inputs are spent. They now take each entry's exit and each exit's entry, in the halves.
    for (part, side) in [(0..half, 0), (half..count, RIGHT)] {
        let product = &mut halves_by_exit[part.clone()];
        multiply_in_place(&mut halves_by_entry[part.clone()], product, scratch);
        let entries = &entries[part.clone()];
        for (&exit, &entry) in exits[part].iter().zip(&*product) {
            let entry = entries[entry as usize];
            (by_entry[entry as usize], by_exit[exit as usize]) = (exit | side, entry | side);
        }
    }
    walk(by_entry, by_exit);
}

/// Lists the `places` in the left half of the middle line and then those in the right half, each
/// counted from the start of its half, along with their `indices` in `places`.
fn halve(places: &[u32], halves: &mut [u32], indices: &mut [u32]) {
    let half = places.len() as u32 / 2;
    let (mut left, mut right) = (0, half as usize);
    for (index, &place) in (0..).zip(places) {
        let is_left = place < half;
        let to = select_unpredictable(is_left, left, right);
        (halves[to], indices[to]) = (place.min(place.wrapping_sub(half)), index);
        (left, right) = (left + usize::from(is_left), right + usize::from(!is_left));
    }
}

/// Turns the two halves' products, laid over each other, into the whole product in `entry_of`.
///
/// The ant keeps to where the right half's seaweeds that enter and leave before it are as many as
/// the left half's that enter and leave after it. It passes the exits in order. One whose seaweed
/// upsets that balance gets the first entry, going down, whose seaweed restores it.
fn walk(exit_of: &[u32], entry_of: &mut [u32]) {
    // Whether a marked position is one of the right half before `ant`, or of the left from it on.
    let counts = |marked: u32, ant: u32| (marked.wrapping_sub(ant) as i32) >= 0;
    let mut ant = exit_of.len() as u32;
    for (exit, entry) in (0..).zip(entry_of) {
        if counts(*entry, ant) {
            ant -= 1;
            while !counts(exit_of[ant as usize], exit + 1) {
                ant -= 1;
            }
            *entry = ant;
        }
        *entry &= !RIGHT;
    }
}

/// Sorts the seaweeds into their exits by swapping neighbours. Each swap is a crossing of the
/// second braid, and it takes place in the product unless the two have crossed already.
fn multiply_directly(by_entry: &[u32], by_exit: &mut [u32]) {
    let (mut entries, mut exits) = ([0; DIRECT], [0; DIRECT]);
    for (index, (&of_entry, &of_exit)) in (0..).zip(by_entry.iter().zip(&*by_exit)) {
        (entries[of_entry as usize], exits[of_exit as usize]) = (index, index);
    }
    for next in 1..by_exit.len() {
        let passed = exits[..next].iter().filter(|&&exit| exit > exits[next]).count();
        let mut moving = entries[next];
        for place in (next - passed..next).rev() {
            (moving, entries[place + 1]) = (moving.max(entries[place]), moving.min(entries[place]));
        }
        entries[next - passed] = moving;
    }
    by_exit.copy_from_slice(&entries[..by_exit.len()]);
}
