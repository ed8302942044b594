//! Combing: following the seaweeds through the grid, one row at a time.
//!
//! Name each seaweed by its origin. Two have crossed before exactly if the one from the left has
//! the greater name, so at an empty cell the lesser goes right and the greater goes down. The 0
//! that enters a row changes nothing until it turns down at the row's value. The seaweed that it
//! displaces runs right, swapping with each lesser one, until it swaps with a 0.
//!
//! That is a few steps a row for nearly sorted values, O(√n) for random ones, and O(n) at worst.

use crate::kernel::Engine;
use alloc::vec::Vec;

/// Columns that are passed over at once if none has a lesser seaweed.
const BLOCK: usize = 16;

/// What it costs to swap along a block, in blocks passed over.
const SWAP_COST: u64 = 8;

/// The cost that is allowed for each row, in blocks passed over. Beyond it, halving the grid saves
/// more than joining the halves takes.
const BUDGET: u64 = 256;

/// The origins of the grid whose rows hold their values in `columns`, a permutation, unless that
/// turns out to cost too much. It always succeeds for one block of columns.
pub(super) fn comb(columns: &[u32]) -> Option<Vec<u32>> {
    let width = columns.len();
    // The padding lets a block start at any column. Its seaweeds are never the lesser.
    let mut origins: Vec<u32> = (1..=(width + BLOCK) as u32).collect();
    let is_cheap = Engine::widest().vectorised(
        #[inline(always)]
        || {
            // Past the last column that has had its value, the seaweeds are greater than any other.
            let (mut end, mut cost, mut allowed) = (0, 0, 0);
            for (row, &column) in (1..).zip(columns) {
                end = end.max(column as usize + 1);
                cost += comb_row(&mut origins[column as usize..end + BLOCK - 1]);
                if cost > allowed {
                    // The early rows are the dearest, as zeros are still scarce: on random values
                    // the cost grows as the root of the rows. Judging by that gives up early.
                    allowed = BUDGET * (row * width as u64).isqrt();
                    if cost > allowed {
                        return false;
                    }
                }
            }
            true
        },
    );
    origins.truncate(width);
    is_cheap.then_some(origins)
}

/// Follows a row whose value is in the first of these columns, through the whole blocks after it.
/// Returns the cost.
#[inline(always)]
fn comb_row(origins: &mut [u32]) -> u64 {
    let (mut running, mut cost) = (core::mem::take(&mut origins[0]), 0);
    for block in origins[1..].as_chunks_mut::<BLOCK>().0 {
        cost += 1;
        if block.iter().fold(false, |any, &origin| any | (origin < running)) {
            cost += SWAP_COST;
            for origin in block {
                (running, *origin) = (running.min(*origin), running.max(*origin));
            }
            if running == 0 {
                break;
            }
        }
    }
    cost
}
