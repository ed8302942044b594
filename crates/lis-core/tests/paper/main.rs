//! The tests of `lis_core::paper` and `Method::Paper`, in one binary.

mod deep;
mod genuine;
mod lemmas;
mod method;
mod on_demand;
mod promise;
mod recursion;
mod soundness;

use lis_core::paper::Constants;

/// The calibrated preset with some fields changed.
fn constants(change: impl FnOnce(&mut Constants)) -> Constants {
    let mut constants = Constants::calibrated();
    change(&mut constants);
    constants
}

/// Block-LIS by the quadratic table, on the values that `keep` accepts with their block.
fn block_lis_by_table(blocks: &[Vec<u64>], keep: impl Fn(u64, u64) -> bool) -> u64 {
    let mut ends: Vec<(u64, u64, u64)> = Vec::new();
    for (block, values) in (0..).zip(blocks) {
        for &value in values.iter().filter(|&&value| keep(block, value)) {
            let before = ends.iter().filter(|end| end.0 < block && end.1 < value);
            ends.push((block, value, 1 + before.map(|end| end.2).max().unwrap_or(0)));
        }
    }
    ends.iter().map(|end| end.2).max().unwrap_or(0)
}
