//! The value of each family at an index.

use crate::family::{Family, MAX_LEN};
use crate::noise::Noise;
use crate::times;

/// The block length of a decoy lane.
const DECOY_STAIRS: u64 = 64;

/// The block length around the sorted stretch of `pocket`.
const POCKET_STAIRS: u64 = 128;

/// How many times the share of `patchy` changes along the input.
const PATCHES: u64 = 200;

#[inline(always)]
pub(crate) fn value(family: Family, n: u64, noise: Noise, i: u64) -> u64 {
    let chosen = |share: f64| noise.other().unit(i) < share;
    let planted = |share: f64| if chosen(share) { i } else { noise.below(i, n) };
    match family {
        Family::Sorted => i,
        Family::Reversed => n - 1 - i,
        Family::Constant => 0,
        Family::FewValues(k) => noise.below(i, k),
        Family::Random => noise.below(i, n),
        Family::Planted(share) => planted(share),
        Family::Curved(share) if chosen(share) => i + scale(3 * i, i, n),
        Family::Curved(_) => noise.below(i, n.saturating_mul(4)),
        Family::Rough(share) if chosen(share) => i + cascade(n, noise.other().other(), i),
        Family::Rough(_) => noise.below(i, 1 << 62),
        Family::Stairs(block) => stairs(block, i),
        Family::Xor(mask) => i ^ mask,
        Family::Jitter(width) => {
            let fraction_bits = (n + width).leading_zeros().min(16);
            (i << fraction_bits) + noise.below(i, width << fraction_bits)
        }
        Family::Runs(k) => {
            let run = n.div_ceil(k);
            i % run * k + (k - 1 - i / run)
        }
        Family::Burst(share) => match stretch(n, noise, share) {
            (start, len) if i.wrapping_sub(start) < len => scale(i - start, n, len),
            _ => noise.below(i, n),
        },
        Family::Island(share) => match stretch(n, noise, share) {
            (start, len) if i.wrapping_sub(start) < len => i,
            _ => noise.below(i, n),
        },
        Family::Pocket(share) => match stretch(n, noise, share) {
            (start, len) if i.wrapping_sub(start) < len => i,
            _ => stairs(POCKET_STAIRS, i),
        },
        Family::Lanes(k) => i % k * n.div_ceil(k) + i / k,
        Family::Decoys(k) => decoys(n, noise, k, noise.below(u64::MAX, k), i),
        Family::Handover(k) => decoys(n, noise, k, scale(i, k, n), i),
        Family::Walk(drift) => walk(n, noise, drift, i),
        Family::Patchy(share) => planted(2.0 * share * noise.unit(!scale(i, PATCHES, n))),
        Family::Batches(size) => cascade(n.div_ceil(size), noise, i / size) + i / size,
        Family::Late(share) if chosen(share) => {
            let longest = 1 << noise.below(!i, 21);
            i + (1 << 20) - noise.below(i, longest)
        }
        Family::Late(_) => i + (1 << 20),
        Family::Events(share) => times::event(n, noise, chosen(share), i),
        Family::Overlap(k) => times::overlap(n, noise, k, i),
        Family::Jumps(k) => times::jumps(n, noise, k, i),
    }
}

/// `value * times / over`, without overflow on the way.
fn scale(value: u64, times: u64, over: u64) -> u64 {
    (u128::from(value) * u128::from(times) / u128::from(over)) as u64
}

fn stairs(block: u64, i: u64) -> u64 {
    i - i % block + (block - 1 - i % block)
}

/// The start and the length of the one sorted stretch.
fn stretch(n: u64, noise: Noise, share: f64) -> (u64, u64) {
    let len = stretch_len(n, share);
    (noise.below(u64::MAX, n - len + 1), len)
}

pub(crate) fn stretch_len(n: u64, share: f64) -> u64 {
    n.min((share * n as f64) as u64)
}

fn decoys(n: u64, noise: Noise, k: u64, true_lane: u64, i: u64) -> u64 {
    let (lane, step) = (i % k, i / k);
    let band = n.div_ceil(k).next_multiple_of(DECOY_STAIRS.min(MAX_LEN / k));
    let height = match lane == true_lane {
        false => stairs(DECOY_STAIRS, step),
        true if noise.other().unit(i) < 0.5 => step,
        true => noise.below(i, band),
    };
    lane * band + height
}

/// The levels of a binary tree over `0..n` from the top. Each gives a name for the node above `i`
/// and whether `i` is in its right half.
fn descent(n: u64, i: u64) -> impl Iterator<Item = (u64, bool)> {
    let levels = n.next_power_of_two().trailing_zeros();
    (0..levels).rev().map(move |level| (((i >> level) | 1) << level, (i >> level) & 1 == 1))
}

/// A rising curve below 2^62: each node gives 35% to 65% of its values to its left half.
fn cascade(n: u64, noise: Noise, i: u64) -> u64 {
    const PERCENT: u64 = u64::MAX / 100;
    let (mut low, mut height) = (0u64, 1u64 << 62);
    for (node, right) in descent(n, i) {
        let share = 35 * PERCENT + noise.below(node, 30 * PERCENT);
        let left = ((u128::from(height) * u128::from(share)) >> 64) as u64;
        (low, height) = if right { (low + left, height - left) } else { (low, left) };
    }
    low
}

/// The walk is built from the top: a node's rise is split between its halves as in a Brownian
/// bridge. Values are in fixed point, with as many of 16 fraction bits as fit.
fn walk(n: u64, noise: Noise, drift: f64, i: u64) -> u64 {
    const ONE: f64 = 65_536.0;
    let width = n.next_power_of_two() as f64;
    let mut spread = width.sqrt() * ONE;
    let (mut start, mut rise) = (0i64, (noise.bell(0) * spread) as i64);
    spread /= 2.0;
    for (node, right) in descent(n, i) {
        let left = rise / 2 + (noise.bell(node) * spread) as i64;
        (start, rise) = if right { (start + left, rise - left) } else { (start, left) };
        spread *= std::f64::consts::FRAC_1_SQRT_2;
    }
    let step = (drift * ONE) as i64;
    let reach = u128::from(step.unsigned_abs()) * u128::from(n);
    let excess_bits = 67u32.saturating_sub(reach.leading_zeros());
    (((i128::from(step) * i128::from(i) + i128::from(start)) >> excess_bits) + (1 << 63)) as u64
}
