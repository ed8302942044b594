//! What formulas say about the strict LIS of each family.

use crate::family::Family;
use crate::noise::Noise;
use crate::times;
use crate::values::stretch_len;
use std::ops::RangeInclusive;

pub(crate) fn lis(family: Family, n: u64, noise: Noise) -> Option<RangeInclusive<u64>> {
    let exactly = |len: u64| Some(len..=len);
    // An increasing subsequence of noise is shorter than e·√n but for a tail that falls faster
    // than exponentially. Noise is spread over n values or more, so ties only shorten it.
    let in_noise = 3 * n.isqrt() + 30;
    match family {
        _ if n <= 1 => exactly(n),
        Family::Sorted => exactly(n),
        Family::Reversed | Family::Constant => exactly(1),
        Family::Stairs(block) => exactly(n.div_ceil(block)),
        Family::Runs(k) => exactly(n.div_ceil(k)),
        Family::Batches(size) => exactly(n.div_ceil(size)),
        Family::Xor(mask) => {
            let varying = mask & (n.next_power_of_two() - 1);
            n.is_multiple_of((varying + 1).next_power_of_two())
                .then(|| n >> varying.count_ones())
                .and_then(exactly)
        }
        Family::Lanes(k) => Some(n.div_ceil(k)..=n.min(n.div_ceil(k) + k - 1)),
        Family::Planted(share) | Family::Curved(share) | Family::Rough(share) => {
            let mean = share * n as f64;
            let spread = 7.0 * mean.sqrt() + 20.0;
            Some((mean - spread) as u64..=n.min((mean + spread) as u64 + in_noise))
        }
        Family::Burst(share) | Family::Island(share) => {
            let len = stretch_len(n, share);
            Some(len..=n.min(len + in_noise))
        }
        Family::Overlap(k) => exactly(times::exported(n, noise, k)),
        _ => None,
    }
}
